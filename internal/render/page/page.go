// Package page is the content of a report, before it is laid out for a terminal,
// a PDF or a workbook. Text may hold subscripts, made with [Subscript].
package page

import (
	"fmt"
	"iter"
)

// A Document opens with its Cover, which has no heading.
type Document struct {
	Title, Subtitle, Footer string
	Cover                   []Block
	Sections                []Section
	Attachments             []File
}

// A File travels within a document.
type File struct {
	Name string
	Data []byte
}

// A Section has a numbered heading and a place in the contents.
type Section struct {
	Title  string
	Blocks []Block
	// IsShort keeps a section of a third of a page on one.
	IsShort bool
}

// A Block is a Heading, a Paragraph, a Notice, a Listing, Facts, a Table, Curves, a Histogram, Bars, a Tornado
// or Contours.
type Block interface{ isBlock() }

type (
	// A Heading divides a section.
	Heading string
	// A Paragraph is running text.
	Paragraph string
	// A Notice is a paragraph that must not be missed.
	Notice string
	// Facts are labels, each with its text.
	Facts [][2]string
)

// A Listing is lines to paste, below the words that introduce them. A terminal neither wraps nor shortens the lines.
type Listing struct {
	Label string
	Lines []string
}

// A Table makes its rows when they are needed, since there may be a million.
type Table struct {
	Caption string
	Columns []string
	Count   int
	// Row returns a string or a Number for each column.
	Row func(i int) []any
	// Most is how many rows a PDF shows; 0 means a page of them.
	Most int
}

// NewTable returns a table of rows that are at hand.
func NewTable(caption string, columns []string, rows [][]any) Table {
	return Table{Caption: caption, Columns: columns, Count: len(rows), Row: func(i int) []any { return rows[i] }}
}

// Rows yields the first rows, at most the given number.
func (t Table) Rows(most int) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		for i := range min(most, t.Count) {
			if !yield(t.Row(i)) {
				return
			}
		}
	}
}

// Text returns what a cell shows.
func Text(cell any) string { return fmt.Sprint(cell) }

// A Series is one named quantity of a chart. One that is not the outcome is drawn muted, unless it has a Shade
// from 1 up.
type Series struct {
	Name      string
	IsOutcome bool
	Shade     int
	IsPoints  bool // it is not joined by a line
	// AreBounds draws the points as open triangles: each is known only to be exceeded, as a run-out is.
	AreBounds bool
	// X are the positions of the Values, or nil for those of the panel.
	X []float64
	// A curve passes over a value that is NaN.
	Values []float64
	// Lows and Highs are a band around the Values, or nil.
	Lows, Highs []float64
}

// Curves are small charts that share a legend.
type Curves struct {
	Caption, YLabel string
	SharesY         bool
	// IsLogX and IsLogY make an axis logarithmic. It passes over values that are not positive.
	IsLogX, IsLogY bool
	// IsTall gives the panels more height, as a cloud of points needs.
	IsTall bool
	Panels []Panel
}

// A Panel shows its series against X, and a line at Target unless that is NaN.
type Panel struct {
	Title, XLabel string
	X             []float64
	Series        []Series
	Target        float64
	Marks         []Mark
}

// Positions returns where the values of one of the panel's series stand.
func (p Panel) Positions(s Series) []float64 {
	if s.X != nil {
		return s.X
	}
	return p.X
}

// IsCrowded reports whether the panel has so many points that they must be small.
func (p Panel) IsCrowded() bool {
	const most = 150

	points := 0
	for _, s := range p.Series {
		if s.IsPoints {
			points += len(s.Values)
		}
	}
	return points > most
}

// A Mark is a named point in a panel.
type Mark struct {
	Name string
	X, Y float64
	// Side is where a PDF writes the name. A workbook has it in the legend.
	Side Side
}

// A Side is a place beside a mark.
type Side int

// The sides. Below suits a falling curve, and Nowhere a panel with no room for the name.
const (
	Above Side = iota
	Below
	Nowhere
)

// Contours has Values and Margins on a grid, with X varying fastest. Where a margin is below 0, the values are
// not allowed.
type Contours struct {
	Caption, XLabel, YLabel string
	X, Y, Values, Margins   []float64
	Levels                  []float64
	Marks                   []Mark
}

// A Tornado has two bars for each label: the change with the input lowered, and with it raised.
type Tornado struct {
	Caption, XLabel string
	Labels          []string
	Lowered, Raised []float64
}

// Series returns the two kinds of bar.
func (t Tornado) Series() []Series {
	return []Series{
		{Name: "Assumption lowered", Values: t.Lowered},
		{Name: "Assumption raised", IsOutcome: true, Values: t.Raised},
	}
}

// A Histogram has shares of the weight in bins of equal Width, of which the first begins at Start.
type Histogram struct {
	Caption, XLabel      string
	Start, Width, Target float64
	Series               []Series
}

// Bars has one share for each label and series.
type Bars struct {
	Caption, XLabel string
	Labels          []string
	Series          []Series
}

func (Heading) isBlock()   {}
func (Paragraph) isBlock() {}
func (Notice) isBlock()    {}
func (Listing) isBlock()   {}
func (Facts) isBlock()     {}
func (Table) isBlock()     {}
func (Curves) isBlock()    {}
func (Histogram) isBlock() {}
func (Bars) isBlock()      {}
func (Tornado) isBlock()   {}
func (Contours) isBlock()  {}
