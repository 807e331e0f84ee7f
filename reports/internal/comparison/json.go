package comparison

import (
	"io"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/version"
)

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
				w.Inline(string(stage), func() { c.writeSet(w, i, set) })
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
