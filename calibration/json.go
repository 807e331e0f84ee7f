package calibration

import (
	"bytes"
	"io"

	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/internal/num/parallel"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/version"
)

const resultFormat = 1

// MarshalJSON returns what [Result.WriteJSON] writes.
func (r *Result) MarshalJSON() ([]byte, error) {
	var buffer bytes.Buffer
	err := r.WriteJSON(&buffer)
	return buffer.Bytes(), err
}

// WriteJSON writes the result as docs/results.md describes it, with one situation on each line.
func (r *Result) WriteJSON(out io.Writer) error {
	w := resultWriter{
		Writer:     jsonout.New(out),
		isAnalysis: r.Command == string(resolve.Analyse),
		workers:    parallel.Workers(r.Options.Workers),
	}
	w.Object("", func() {
		w.Number("format", resultFormat)
		w.Text("command", r.Command)
		w.Text("version", version.Number)
		w.basis(r)
		w.goal(r.Goal)
		jsonout.Notes(w.Writer, "warnings", r.Warnings)
		jsonout.Notes(w.Writer, "unmet", r.Unmet)
		w.data(r)
		w.decision(r)
		w.checks(r.Checks)
		if r.Current == nil {
			w.OptionalText("by", r.By)
			w.values("delta", r.Delta)
			w.situations(r.Situations)
		} else {
			w.Object("sets", func() {
				w.set("current", r.Current)
				w.set("calibrated", r.Calibrated)
				w.set("rounded", r.Rounded)
			})
		}
		w.sources(r.Sources)
	})
	return w.Close()
}

// A resultWriter writes the keys in the order in which docs/results.md lists them.
type resultWriter struct {
	*jsonout.Writer
	isAnalysis bool
	workers    int
}

func (w resultWriter) basis(r *Result) {
	w.OptionalText("title", r.Study.Title)
	w.Object("meta", func() {
		for _, e := range r.Study.Meta {
			w.Text(e.Name.Text, e.Value.Text)
		}
	})
	w.options(r.Options)
	w.Number("target", r.Target)
	w.Text("period", r.Period)
	w.OptionalText("aim", r.Aim)
	if r.Survived > 0 {
		w.Number("survived", r.Survived)
	}
	w.Text("method", r.Method)
	w.Number("seed", float64(r.Seed))
}

func (w resultWriter) set(key string, set *Set) {
	if set == nil {
		return
	}
	w.Object(key, func() {
		w.values("factors", set.Factors)
		w.Number("objective", set.Objective)
		if set.Pull != 0 {
			w.Number("pull", set.Pull)
		}
		w.Numbers("margins", set.Margins)
		w.statistics(set.Beta)
		w.Number("material", set.Material)
		w.List("families", func() {
			for _, f := range set.Families {
				w.Inline("", func() {
					w.Text("name", f.Name)
					w.statistics(f.Beta)
					w.Number("material", f.Material)
				})
			}
		})
		w.situations(set.Situations)
	})
}

func (w resultWriter) statistics(s Statistics) {
	w.Inline("beta", func() {
		w.Number("mean", s.Mean)
		w.Number("std", s.Std)
		w.Number("min", s.Min)
		w.Number("max", s.Max)
	})
}

func (w resultWriter) checks(c Checks) {
	summary := func(count int, bias, largest float64) {
		w.Number("situations", float64(count))
		w.Number("bias", bias)
		w.Number("largest", largest)
	}
	w.Object("checks", func() {
		w.Inline("sorm", func() {
			summary(c.SORMCount, c.SORMBias, c.SORMLargest)
			w.Number("undefined", float64(c.SORMUndefined))
		})
		w.Inline("integral", func() { summary(c.IntegralCount, c.IntegralBias, c.IntegralLargest) })
		w.List("integrals", func() {
			for _, each := range c.Integrals {
				w.Inline("", func() {
					w.Text("id", each.ID)
					w.Text("reason", each.Reason)
					w.Number("beta", each.Beta)
					w.Number("form", each.FORM)
					w.Number("sorm", each.SORM)
					w.Number("integral", each.Exact)
					w.OptionalText("failure", each.Failure)
				})
			}
		})
	})
}

func (w resultWriter) values(key string, v Values) {
	if v.of == nil {
		return
	}
	w.Inline(key, func() {
		for i, name := range v.of.Names {
			if v.of.Texts != nil {
				w.OptionalText(name, v.of.Texts[i])
			}
			w.Number(name, v.numbers[i])
		}
	})
}
