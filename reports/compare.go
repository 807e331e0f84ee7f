package reports

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/pdf"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/internal/version"
)

// A Comparison sets two or more results side by side.
type Comparison []Entry

// An Entry is a result, which may come from [calibration.ReadResult], under the name that a comparison shows.
type Entry struct {
	Name   string
	Result *calibration.Result
}

// Summary writes the comparison as text.
func (c Comparison) Summary(w io.Writer) error {
	blocks := []page.Block{c.keyTable(), c.factorTable(), c.figureTable()}
	if t := c.differenceTable(); t.Count > 0 {
		t.Most = 15
		blocks = append(blocks, t)
	} else {
		blocks = append(blocks, page.Paragraph("No input differs."))
	}
	return page.Print(w, slices.DeleteFunc(blocks, isEmptyTable))
}

func isEmptyTable(b page.Block) bool {
	t, isTable := b.(page.Table)
	return isTable && t.Count == 0
}

const comparisonTitle = "Comparison of calibrations"

// PDF writes the comparison as a report.
func (c Comparison) PDF(w io.Writer, options Options) error {
	d := page.Document{Title: comparisonTitle, Subtitle: c.subtitle(), Footer: "calibrate " + version.Number, Cover: c.cover(),
		Sections: []page.Section{c.inputSection()}}
	if s := c.reliabilitySection(); s.Blocks != nil {
		d.Sections = append(d.Sections, s)
	}
	return pdf.Write(w, d, options.Letter)
}

// Workbook writes the comparison with a row for every situation.
func (c Comparison) Workbook(ctx context.Context, w io.Writer) error {
	inputs := c.inputSection()
	return workbook.Write(ctx, w, comparisonTitle, []workbook.Sheet{
		{Name: "Summary", Title: comparisonTitle, Blocks: append(c.cover(), c.reliabilitySection().Blocks...)},
		{Name: "Inputs", Title: inputs.Title, Blocks: inputs.Blocks}, {Name: "Situations", List: c.situationSheet()}})
}

// WriteJSON writes the comparison as docs/results.md describes it.
func (c Comparison) WriteJSON(out io.Writer) error {
	w := jsonout.New(out)
	w.Object("", func() {
		w.Number("format", 1)
		w.Text("command", "compare")
		w.Text("version", version.Number)
		jsonout.Notes(w, "warnings", c.Warnings())
		w.List("results", func() {
			for i := range c {
				w.Object("", func() { c.writeEntry(w, i) })
			}
		})
		w.List("differences", func() {
			for _, d := range c.differences() {
				w.Inline("", func() {
					w.Text("input", d.input)
					w.Texts("values", d.values)
				})
			}
		})
	})
	return w.Close()
}

func (c Comparison) writeEntry(w *jsonout.Writer, i int) {
	r := c[i].Result
	w.Text("name", c[i].Name)
	w.OptionalText("title", r.Study.Title)
	w.Text("command", r.Command)
	w.Number("target", r.Target)
	w.Text("period", r.Period)
	w.Text("method", r.Method)
	w.Bool("met", len(r.Unmet) == 0)
	w.Object("sets", func() {
		for _, stage := range stages {
			if set := stage.of(r); set != nil {
				w.Inline(stage.name, func() { c.writeSet(w, i, set) })
			}
		}
	})
}

func (c Comparison) writeSet(w *jsonout.Writer, i int, set *calibration.Set) {
	w.Inline("factors", func() {
		for name, value := range set.Factors.All() {
			w.Number(name, value)
		}
	})
	w.Number("objective", set.Objective)
	w.Inline("beta", func() {
		w.Number("mean", set.Beta.Mean)
		w.Number("std", set.Beta.Std)
		w.Number("min", set.Beta.Min)
		w.Number("max", set.Beta.Max)
	})
	w.Number("material", set.Material)
	w.Number("material_against_first", c.materialAgainstFirst(i, set))
}

// A stage is one of the sets that a result may have.
type stage struct {
	name string
	of   func(*calibration.Result) *calibration.Set
}

var stages = []stage{{"current", firstSet}, {"calibrated", func(r *calibration.Result) *calibration.Set { return r.Calibrated }},
	{"rounded", func(r *calibration.Result) *calibration.Set { return r.Rounded }}}

// firstSet makes a set of the situations of design or analyse, which have none.
func firstSet(r *calibration.Result) *calibration.Set {
	if r.Current != nil {
		return r.Current
	}
	t := tallyOf(r.Situations, betaOf)
	spread := tallyOf(r.Situations, func(s *calibration.Situation) float64 { return math.Pow(s.Beta-t.mean(), 2) })
	return &calibration.Set{Situations: r.Situations, Objective: math.NaN(), Material: math.NaN(),
		Beta: calibration.Statistics{Mean: t.mean(), Std: math.Sqrt(spread.mean()), Min: t.Min, Max: t.Max}}
}

func lastSet(r *calibration.Result) *calibration.Set {
	return cmp.Or(r.Rounded, r.Calibrated, firstSet(r))
}

// materialAgainstFirst is Σ w z / z_current of the first result, or NaN unless both size the same structures.
func (c Comparison) materialAgainstFirst(i int, set *calibration.Set) float64 {
	base := firstSet(c[0].Result).Situations
	if !c.haveSameStructures(i) {
		return math.NaN()
	}
	sum := 0.0
	for k := range base {
		s := &set.Situations[k]
		sum += s.Weight * amountOf(s) / amountOf(&base[k])
	}
	return sum
}
