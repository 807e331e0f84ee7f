package calibration

import (
	"bytes"
	"io"
	"maps"
	"slices"

	"github.com/codecalibration/calibrate/internal/jsonout"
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
	w := resultWriter{jsonout.New(out)}
	w.Object("", func() {
		w.Number("format", resultFormat)
		w.Text("command", r.Command)
		w.Text("version", version.Number)
		w.basis(r)
		w.List("warnings", func() {
			for _, warning := range r.Warnings {
				w.Inline("", func() {
					w.Text("code", warning.Code)
					w.Text("message", warning.Message)
				})
			}
		})
		if r.Current == nil {
			w.situations(r.Situations)
			return
		}
		w.Object("sets", func() {
			w.set("current", r.Current)
			w.set("calibrated", r.Calibrated)
		})
	})
	return w.Close()
}

type resultWriter struct{ *jsonout.Writer }

func (w resultWriter) basis(r *Result) {
	w.OptionalText("title", r.Study.Title)
	w.Object("meta", func() {
		for _, e := range r.Study.Meta {
			w.Text(e.Name.Text, e.Value.Text)
		}
	})
	w.Inline("options", func() {
		w.OptionalText("target", r.Options.Target)
		w.Inline("set", func() {
			for _, name := range slices.Sorted(maps.Keys(r.Options.Set)) {
				w.Text(name, r.Options.Set[name])
			}
		})
	})
	w.Number("target", r.Target)
	w.Text("period", r.Period)
}

func (w resultWriter) set(key string, set *Set) {
	if set == nil {
		return
	}
	w.Object(key, func() {
		w.values("factors", set.Factors)
		w.Number("objective", set.Objective)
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

func (w resultWriter) situations(situations []Situation) {
	w.List("situations", func() {
		for i := 0; i < len(situations) && !w.Failed(); i++ {
			w.Inline("", func() { w.situation(&situations[i]) })
		}
	})
}

func (w resultWriter) situation(s *Situation) {
	w.Text("id", s.ID)
	w.Text("family", s.Family)
	w.OptionalText("name", s.Name)
	w.values("parameters", s.Parameters)
	w.Number("weight", s.Weight)
	w.Number("target", s.Target)
	w.Number("beta", s.Beta)
	w.Number("pf", s.Pf)
	w.Number("z", s.Z)
	w.OptionalText("rule", s.Rule)
	w.values("design_point", s.DesignPoint)
	w.values("alpha", s.Alpha)
	w.values("characteristic", s.Characteristic)
	w.values("partial_factors", s.PartialFactors)
	if s.Method != "" || !slices.Equal(s.Importance.numbers, s.Alpha.numbers) {
		w.values("importance", s.Importance)
	}
	w.Numbers("other_betas", s.OtherBetas)
	if s.Method != "" {
		w.Text("method", s.Method)
		w.Number("evaluations", float64(s.Evaluations))
	}
}

func (w resultWriter) values(key string, v Values) {
	if v.of == nil {
		return
	}
	w.Inline(key, func() {
		for i, name := range v.of.names {
			if v.of.texts != nil {
				w.OptionalText(name, v.of.texts[i])
			}
			w.Number(name, v.numbers[i])
		}
	})
}
