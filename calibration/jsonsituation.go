package calibration

import (
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/reliability"
)

func (w resultWriter) situations(situations []Situation) {
	w.Items("situations", len(situations), w.workers, func(own *jsonout.Writer, i int) {
		own.Inline("", func() { resultWriter{Writer: own, isAnalysis: w.isAnalysis}.situation(&situations[i]) })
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
	w.values("sizes", s.Sizes)
	w.OptionalText("section", s.Section)
	w.Number("cost", s.Cost)
	w.OptionalText("rule", s.Rule)
	w.OptionalText("combination", s.Combination)
	w.OptionalText("leading", s.Leading)
	w.values("load_factors", s.LoadFactors)
	w.values("design_point", s.DesignPoint)
	w.values("alpha", s.Alpha)
	w.values("characteristic", s.Characteristic)
	w.values("partial_factors", s.PartialFactors)
	w.values("formula_factors", s.FormulaFactors)
	w.values("design_alpha", s.DesignAlpha)
	w.Number("sigma_ratio", s.SigmaRatio)
	if w.isAnalysis || slices.Compare(s.Importance.numbers, s.Alpha.numbers) != 0 {
		w.values("importance", s.Importance)
	}
	w.Numbers("other_betas", s.OtherBetas)
	if w.isAnalysis {
		w.Text("method", s.Method)
		w.Number("evaluations", float64(s.Evaluations))
	}
	if s.Method != model.FORM {
		w.Number("form_beta", s.FORMBeta)
	}
	w.sorm(s.SORM)
	w.sampling(s.Sampling)
	w.system(s.System, s.Method)
	w.sensitivity(s.Sensitivity)
	w.inTime(s.Time)
	if s.Given != nil {
		w.Inline("given", func() {
			w.Number("probability", s.Given.Probability) // see conditional.Sampler.sampleKnown
			if s.Method != model.FORM {
				w.Number("form_probability", s.Given.formProbability)
			}
			w.Number("beta_without", s.Given.BetaWithout)
		})
	}
	w.life(s.Life)
}

func (w resultWriter) life(l *Life) {
	if l == nil {
		return
	}
	w.Inline("life", func() {
		w.Text("method", l.Method)
		w.Number("below_target", l.BelowTarget)
		w.List("years", func() {
			for i, age := range l.Ages {
				w.Inline("", func() {
					w.Number("age", age)
					w.Number("cumulative", l.Cumulative[i])
					w.Number("yearly", l.Yearly[i]) // internal/prob/conditional/conditional.go has its equation
					if l.Instant != nil {
						w.Number("instant", l.Instant[i])
						w.Number("phi2_bound", l.Bound[i])
					}
				})
			}
		})
	})
}

func (w resultWriter) inTime(t *InTime) {
	if t == nil {
		return
	}
	w.List("combinations", func() {
		for _, c := range t.Combinations {
			w.Inline("", func() {
				w.Text("leading", c.Leading)
				w.Number("z", c.Z)
				w.Number("beta", c.Beta)
				w.values("design_point", c.DesignPoint)
			})
		}
	})
	if t.IsExact {
		w.Number("turkstra_beta", t.TurkstraBeta)
		w.Number("turkstra_z", t.TurkstraZ)
	}
	w.values("psi", t.Psi)
	w.values("design_value_factors", t.DesignValueFactors)
	w.values("design_value_psi", t.DesignValuePsi)
}

func (w resultWriter) sorm(s *reliability.SecondOrder) {
	if s == nil {
		return
	}
	w.Inline("sorm", func() {
		w.Number("breitung", s.Breitung)
		w.Number("hohenbichler", s.Hohenbichler)
		w.Number("tvedt", s.Tvedt)
	})
	w.List("curvatures", func() {
		for _, curvature := range s.Curvatures {
			w.Number("", curvature)
		}
	})
}

func (w resultWriter) sampling(e *reliability.Estimate) {
	if e == nil {
		return
	}
	w.Number("cov", e.COV)
	w.Numbers("interval", e.Interval[:])
	w.Text("estimator", e.Estimator)
	w.Number("samples", float64(e.Samples))
	w.Text("stop", e.Stop)
	w.Number("undefined", float64(e.UndefinedCount))
	w.Number("beta_error", e.BetaError)
	w.OptionalText("checked_by", e.CheckedBy)
	w.Number("check_beta", e.CheckBeta)
}

func (w resultWriter) system(s *System, method string) {
	if s == nil {
		return
	}
	w.Inline("components", func() {
		for _, c := range s.Components {
			w.Inline(c.Name, func() {
				w.Number("beta", c.Beta)
				w.Number("pf", c.Pf)
				w.values("design_point", c.DesignPoint)
				w.values("alpha", c.Alpha)
				if !slices.Equal(c.Importance.numbers, c.Alpha.numbers) {
					w.values("importance", c.Importance)
				}
				w.Numbers("other_betas", c.OtherBetas)
			})
		}
	})
	if method == model.FORM { // they need not enclose any other method's Pf
		w.Numbers("bounds", s.Bounds)
	}
}

func (w resultWriter) sensitivity(s *Sensitivity) {
	if s == nil {
		return
	}
	w.Inline("elasticity", func() {
		for i, name := range s.ByMean.of.Names {
			w.Inline(name, func() {
				w.Number("mean", s.ByMean.numbers[i])
				w.Number("std", s.ByStd.numbers[i])
			})
		}
	})
	w.values("parameter_elasticity", s.ByParameter)
	w.values("omission", s.Omission)
	w.Number("cornell", s.Cornell)
	if s.SweptValues != nil {
		w.Inline("sweep", func() {
			w.Text("parameter", s.Swept)
			w.Numbers("values", s.SweptValues)
			w.Numbers("form_betas", s.SweptBetas)
		})
	}
}
