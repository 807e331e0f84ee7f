package comparison

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reports/internal/charts"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// Subtitle lists the results.
func (c Comparison) Subtitle() string {
	const mostLetters, mostNames = 60, 6

	var names []string
	for _, e := range c {
		names = append(names, page.Shorten(page.Plain(e.Name), mostLetters))
	}
	return suggest.List(names, mostNames)
}

// Terminal is the comparison as text.
func (c Comparison) Terminal() []page.Block {
	const mostDifferences = 15

	blocks := []page.Block{c.keyTable(), c.factorTable(), c.figureTable()}

	differences := c.differenceTable()
	differences.Most = mostDifferences
	if differences.Count > 0 {
		blocks = append(blocks, differences)
	} else {
		blocks = append(blocks, page.Paragraph("No input differs."))
	}
	return slices.DeleteFunc(blocks, isEmptyTable)
}

// Cover is the first page of a PDF, and opens the first sheet of a workbook.
func (c Comparison) Cover() []page.Block {
	blocks := []page.Block{c.keyTable(), page.Heading("Finding"), c.finding(), c.factorTable(), c.figureTable()}
	for _, warning := range c.Warnings() {
		blocks = append(blocks, page.Notice("Warning: "+page.Plain(warning.Message)+"."))
	}
	return slices.DeleteFunc(blocks, isEmptyTable)
}

func isEmptyTable(b page.Block) bool {
	t, isTable := b.(page.Table)
	return isTable && t.Count == 0
}

// finding has a sentence on each result's final factors.
func (c Comparison) finding() page.Paragraph {
	var text view.Sentences
	for i, e := range c {
		state := "as it stands"
		if e.Result.Rounded != nil {
			state = "with its rounded factors"
		} else if e.Result.Calibrated != nil {
			state = "calibrated"
		}

		situations := finalSet(e.Result).Situations
		sentence := fmt.Sprintf("%s, %s, gives %s", letter(i), state, view.BetaInWords(situations))
		distance := page.TwoDecimals.Of(view.DistanceFromTarget(situations))
		if distance.Exists() && len(situations) > 1 {
			sentence += fmt.Sprintf(", and a distance from its target of %s", distance)
		}
		text.Add(sentence + ".")
	}
	return text.Paragraph()
}

// Inputs is the section on the inputs that differ.
func (c Comparison) Inputs() page.Section {
	var content page.Block = page.Paragraph("No input differs, apart from any title and notes.")
	if t := c.differenceTable(); t.Count > 0 {
		content = t
	}
	return page.Section{Title: "What differs", Blocks: []page.Block{content}}
}

// Reliability is the section on β with each result's final factors. It may be empty.
func (c Comparison) Reliability() page.Section {
	const mostSeries = 7 // as there are colours

	var lists [][]calibration.Situation
	for _, e := range c {
		lists = append(lists, finalSet(e.Result).Situations)
	}

	section := page.Section{Title: "Reliability"}
	if len(lists[0]) > 1 && len(c) <= mostSeries {
		section.Blocks = append(section.Blocks, c.histogram(lists))
	}
	if t := familyTable(lists); t.Count > 0 {
		section.Blocks = append(section.Blocks, t)
	}
	return section
}

// histogram takes each result's situations. It shows the target if all have the same.
func (c Comparison) histogram(lists [][]calibration.Situation) page.Histogram {
	var series []page.Series
	for i, e := range c {
		series = append(series, page.Series{Name: letter(i) + ": " + page.Plain(e.Name), IsOutcome: i == 0, Shade: i})
	}

	target := c[0].Result.Target
	if slices.ContainsFunc(c, func(e Entry) bool { return e.Result.Target != target }) {
		target = math.NaN()
	}

	h := charts.HistogramOf(series, lists, target)
	h.Caption += " with each result's final factors"
	return h
}
