package calibration

func (w resultWriter) goal(g Goal) {
	w.Inline("goal", func() {
		w.Text("objective", g.Objective)
		w.Number("beta_min", g.BetaMin)
		if g.FloorIsTarget {
			w.Bool("floor_is_target", true)
		}
		w.Number("step", g.Step)
		w.Number("pull", g.Pull)
		w.Texts("constraints", g.Constraints)
	})
}

func (w resultWriter) decision(r *Result) {
	if r.Blocking != nil {
		w.Inline("out_of_reach", func() {
			w.Number("best_floor", r.Calibrated.Beta.Min)
			w.Texts("situations", r.Blocking)
		})
	}
	if r.Rounded != nil {
		w.Object("rounding", func() {
			w.Bool("exact", r.RoundingIsExact)
			w.trials("alternatives", r.Alternatives)
			if r.Nearest != nil {
				w.trial("nearest", *r.Nearest)
			}
		})
	}
	if r.Assumptions != nil || r.Ranges != nil {
		w.Object("firmness", func() {
			w.assumptions("assumptions", r.Assumptions)
			w.assumptions("ranges", r.Ranges)
			w.values("lowest", r.Lowest)
			w.values("highest", r.Highest)
		})
	}
	if r.Sweep != nil {
		w.Object("sweep", func() {
			w.Text("name", r.Swept)
			w.trials("trials", r.Sweep)
		})
	}
	if r.MaterialCurve != nil {
		w.trials("material_curve", r.MaterialCurve)
	}
}

func (w resultWriter) trials(key string, trials []Trial) {
	w.List(key, func() {
		for _, t := range trials {
			w.trial("", t)
		}
	})
}

func (w resultWriter) trial(key string, t Trial) {
	w.Inline(key, func() {
		w.Number("at", t.At)
		w.values("factors", t.Factors)
		w.OptionalText("failure", t.Failure)
		if t.Failure == "" && t.Beta != (Statistics{}) {
			w.Number("objective", t.Objective)
			w.statistics(t.Beta)
			w.Number("material", t.Material)
		}
		w.Texts("at_bound", t.AtBound)
		if t.Failure == "" {
			w.Bool("met", t.IsMet)
		}
	})
}

func (w resultWriter) assumptions(key string, assumptions []Assumption) {
	w.List(key, func() {
		for _, a := range assumptions {
			w.Inline("", func() {
				w.Text("kind", a.Kind)
				w.Text("name", a.Name)
				w.OptionalText("where", a.Where)
				w.Number("move", a.Move)
				w.trial("low", a.Low)
				w.trial("high", a.High)
			})
		}
	})
}
