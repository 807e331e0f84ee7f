package calibration

import (
	"math"

	"github.com/codecalibration/calibrate/internal/detail"
)

// data writes what was read from each file or list. A result that was read from a file does not know it.
func (w resultWriter) data(r *Result) {
	explainer := detail.ExplainerOf(r.Details)
	if explainer == nil {
		return
	}
	w.List("data", func() {
		for _, reading := range explainer.Evidence().Readings {
			w.Object("", func() { w.reading(reading) })
		}
	})
}

func (w resultWriter) reading(r detail.Reading) {
	w.Text("use", r.Use)
	w.OptionalText("variable", r.Variable)
	w.Texts("families", r.Families)
	w.OptionalText("file", r.File)
	w.OptionalText("sheet", r.Sheet)
	w.OptionalText("column", r.Column)
	w.OptionalText("rows", r.Rows)
	w.Number("left_out", float64(r.Missing))

	w.List("omitted", func() {
		for _, o := range r.Omissions {
			w.Inline("", func() {
				w.Text("code", o.Code)
				w.Text("cause", o.Cause)
				w.Number("count", float64(o.Count))
				w.Text("rows", o.Rows)
			})
		}
	})
	w.List("samples", func() {
		for _, s := range r.Samples {
			w.Inline("", func() { w.sample(s) })
		}
	})
}

func (w resultWriter) sample(s detail.Sample) {
	w.OptionalText("name", s.Group)
	w.Number("n", float64(s.N))
	if s.Censored > 0 {
		w.Number("censored", float64(s.Censored))
	}
	if s.ZeroShare > 0 {
		w.Number("zero_years", math.Round(s.ZeroShare*float64(s.N)))
	}
	w.Number("mean", s.Mean)
	w.Number("std", s.Std)
	w.Number("cov", s.Std/math.Abs(s.Mean))
	w.Text("dist", s.Law)
	w.Text("method", s.Method)
	w.Bool("predictive", s.IsPredictive)
}
