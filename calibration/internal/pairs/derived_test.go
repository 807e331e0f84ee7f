package pairs

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// checkBuilt compares each β with that of the same structure where nothing is sized.
func checkBuilt(t *testing.T, p *pair) {
	reported := p.situations(t)
	p.sameBetas(t, "as built", reported, analyse(t, p.builtAs(reported)))
}

// checkRules requires that the rules alone decide the sizes, whatever the limit state.
func checkRules(t *testing.T, p *pair) {
	plain := p.with(func(m *model) {
		m.method, m.aim, m.given, m.combination = "form", "", nil, ""
		m.otherStrength, m.inSeries, m.inParallel = "", "", ""
		m.resistance = []string{"z", "R"}
		m.variable("Q").correlationTime = ""
	})
	want := compute(t, calibration.Check, plain).Current
	p.sameSizes(t, "by the rules", p.current(t).Situations, want.Situations, sizePrecision)
}

func checkCalibrated(t *testing.T, p *pair) {
	r := p.run(t)
	p.sameBetas(t, "the current set", r.Current.Situations, p.current(t).Situations)
	p.sameSet(t, "the calibrated set", r.Calibrated)
}

// sameSet compares a set with a fresh check of its factors.
func (p *pair) sameSet(t *testing.T, what string, got *calibration.Set) {
	want := checkAt(t, p.model, factorOf(got.Factors))
	p.sameBetas(t, what, got.Situations, want.Situations)
	p.sameSizes(t, what, got.Situations, want.Situations, sizePrecision)
	p.sameSummary(t, what, got.Beta, want)
	p.sameObjective(t, what, got.Objective, want.Objective)
	near.Relative(t, what+": the material", got.Material, p.materialOf(want, p.current(t)), sizePrecision)
}

// sameFigures compares a trial of the unchanged study with a fresh check of its factors.
func (p *pair) sameFigures(t *testing.T, what string, got calibration.Trial) *calibration.Set {
	requireAnswer(t, what, got)
	want := checkAt(t, p.model, factorOf(got.Factors))
	p.sameSummary(t, what, got.Beta, want)
	near.Relative(t, what+": the material", got.Material, p.materialOf(want, p.current(t)), sizePrecision)
	return want
}

// materialOf is Σ w z / z_current, or the same of the cost.
func (m *model) materialOf(set, current *calibration.Set) (material float64) {
	for i, s := range set.Situations {
		if m.cost == "" {
			material += s.Weight * s.Z / current.Situations[i].Z
		} else {
			material += s.Weight * s.Cost / current.Situations[i].Cost
		}
	}
	return material
}

func requireAnswer(t *testing.T, what string, trial calibration.Trial) {
	t.Helper()
	if trial.Failure != "" {
		t.Fatalf("%s: %s", what, trial.Failure)
	}
}

func checkRounded(t *testing.T, p *pair) {
	r := computeWith(t, calibration.Run, p.model, calibration.Options{Step: "0.1"})
	if len(r.Alternatives) < 2 || r.Nearest == nil {
		t.Fatalf("%d alternatives, and the nearest set is %v", len(r.Alternatives), r.Nearest)
	}
	p.sameSet(t, "the rounded set", r.Rounded)
	near.Absolute(t, "the nearest multiple", factorOf(r.Nearest.Factors), factorOf(r.Calibrated.Factors), 0.05+1e-9)
	for _, trial := range append(some(p, r.Alternatives[1:]), r.Alternatives[0], *r.Nearest) {
		what := fmt.Sprintf("the round value %.1f", factorOf(trial.Factors))
		want := r.Rounded
		if factorOf(trial.Factors) == factorOf(want.Factors) {
			p.sameSummary(t, what, trial.Beta, want)
		} else {
			want = p.sameFigures(t, what, trial)
		}
		p.sameObjective(t, what, trial.Objective, want.Objective)
		if math.Sqrt(want.Objective) < math.Sqrt(r.Rounded.Objective)-p.tolerance() {
			t.Errorf("%s has the objective %g, below the rounded set's %g", what, want.Objective, r.Rounded.Objective)
		}
	}
}

func checkFirmness(t *testing.T, p *pair) {
	r := p.firmness(t)
	type trial struct {
		calibration.Assumption
		calibration.Trial
	}
	kinds := []string{"cov", "bias", "target"}
	if p.families != nil {
		kinds = append(kinds, "weight")
	}
	for _, kind := range kinds {
		var trials []trial
		for _, a := range r.Assumptions {
			if a.Kind == kind {
				trials = append(trials, trial{a, a.Low}, trial{a, a.High})
			}
		}
		if trials == nil {
			t.Fatalf("no %s was changed", kind)
		}
		for _, trial := range some(p, trials) {
			what := fmt.Sprintf("the %s of %s %s at %.2f", kind, trial.Name, trial.Where, trial.At)
			requireAnswer(t, what, trial.Trial)
			changed := p.with(func(m *model) { m.assume(trial.Assumption, trial.At) })
			changed.sameOptimum(t, what, factorOf(trial.Factors), compute(t, calibration.Run, changed).Calibrated)
		}
	}
}

// assume writes into the model what a trial of the firmness changes, as docs/decisions.md describes it.
func (m *model) assume(a calibration.Assumption, at float64) {
	familyNamed := func(name string) *family {
		return &m.families[slices.IndexFunc(m.families, func(f family) bool { return f.name == name })]
	}
	var c change
	switch a.Kind {
	case "target":
		m.target += at
		return
	case "weight":
		familyNamed(a.Name).weight *= at
		return
	case "cov":
		c.cov = at - 1
	case "bias":
		c.bias = at - 1
	}
	if name, isOfFamily := strings.CutPrefix(a.Where, "in "); isOfFamily {
		changes := familyNamed(name).changes
		changes[a.Name] = changes[a.Name].and(c)
	} else {
		m.variable(a.Name).change = c
	}
}

func checkRange(t *testing.T, p *pair) {
	r := p.firmness(t)
	if len(r.Ranges) != 1 {
		t.Fatalf("%d ranges, want 1", len(r.Ranges))
	}
	low, high := r.Ranges[0].Low, r.Ranges[0].High
	for _, trial := range some(p, []calibration.Trial{low, high}) {
		p.sameScaled(t, trial)
	}
	factors := []float64{factorOf(low.Factors), factorOf(high.Factors), factorOf(r.Calibrated.Factors)}
	near.Absolute(t, "the lowest factor", factorOf(r.Lowest), slices.Min(factors), 0)
	near.Absolute(t, "the highest factor", factorOf(r.Highest), slices.Max(factors), 0)
}

func checkSweep(t *testing.T, p *pair) {
	r := computeWith(t, calibration.Run, p.model, calibration.Options{Sweep: "scale=0.85,1.05"})
	if len(r.Sweep) != 2 {
		t.Fatalf("%d trials, want 2", len(r.Sweep))
	}
	for _, trial := range some(p, r.Sweep) {
		p.sameScaled(t, trial)
	}
}

// sameScaled compares a trial with a fresh run under its scale of the variable load.
func (p *pair) sameScaled(t *testing.T, got calibration.Trial) {
	what := fmt.Sprintf("at the scale %g", got.At)
	requireAnswer(t, what, got)
	changed := p.with(func(m *model) { m.scale = got.At })
	fresh := compute(t, calibration.Run, changed)
	want := changed.sameOptimum(t, what, factorOf(got.Factors), fresh.Calibrated)
	changed.sameSummary(t, what, got.Beta, want)
	changed.sameObjective(t, what, got.Objective, want.Objective)
	near.Relative(t, what+": the material", got.Material, p.materialOf(want, fresh.Current), p.tolerance())
}

func checkMaterialCurve(t *testing.T, p *pair) {
	r := computeWith(t, calibration.Run, p.model, calibration.Options{MaterialCurve: true})
	if len(r.MaterialCurve) < 3 {
		t.Fatalf("the curve has %d points", len(r.MaterialCurve))
	}
	for _, trial := range some(p, r.MaterialCurve) {
		what := fmt.Sprintf("at the floor %.4f", trial.At)
		requireAnswer(t, what, trial)
		options := calibration.Options{Objective: "material", BetaMin: fmt.Sprint(trial.At)}
		want := computeWith(t, calibration.Run, p.model, options).Calibrated
		if p.sections == nil {
			near.Absolute(t, what+": "+freeFactor, factorOf(trial.Factors), factorOf(want.Factors), p.tolerance())
		} else {
			p.sameBetas(t, what, checkAt(t, p.model, factorOf(trial.Factors)).Situations, want.Situations)
		}
		p.sameSummary(t, what, trial.Beta, want)
		near.Relative(t, what+": the material", trial.Material, want.Material, p.tolerance())
	}
}

//nolint:staticcheck // Details is deprecated, but promised
func checkWhatIf(t *testing.T, p *pair) {
	sheet, err := p.run(t).Details.WhatIf(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	isSearched := p.sections != nil || p.cost != "" // which no formula repeats
	if isSearched != (sheet.Why != "") {
		t.Fatalf("the reason for having no sheet is %q", sheet.Why)
	}
	if isSearched {
		return
	}
	for _, factor := range some(p, []float64{1.13, 1.76}) {
		var typed []float64
		for _, f := range p.run(t).Factors {
			if f.Name == freeFactor {
				f.Current = factor
			}
			typed = append(typed, f.Current)
		}
		for i, want := range checkAt(t, p.model, factor).Situations {
			what := fmt.Sprintf(" of %s at %g", want.Name, factor)
			z := sheet.Rows[i].Size(typed)
			near.Relative(t, "z"+what, z, want.Z, 10*sizePrecision) // 22 steps of bisection over some ten times z
			near.Absolute(t, "β"+what, sheet.Rows[i].Beta(z), want.Beta, whatIfPrecision+p.tolerance())
		}
	}
}

func checkDesign(t *testing.T, p *pair) {
	designed := p.design(t)
	for _, s := range designed {
		near.Absolute(t, "β of "+s.Name, s.Beta, p.target, p.tolerance())
	}
	p.sameBetas(t, "as designed", designed, analyse(t, p.builtAs(designed)))
}

func checkWithout(t *testing.T, p *pair) {
	reported := p.situations(t)
	unknown := p.builtAs(reported).with(func(m *model) { m.given = nil })
	for _, want := range analyse(t, unknown) {
		got := named(t, reported, want.Name).Given.BetaWithout
		tolerance := p.tolerance() + math.Sqrt2*p.samplingError(want) // its own error is not reported
		near.Absolute(t, "β of "+want.Name+" without the condition", got, want.Beta, tolerance)
	}
}

// checkLife compares the curve with the reported β, and its second year with a study of just that time.
func checkLife(t *testing.T, p *pair) {
	const age = 2
	reported := p.situations(t)
	shorter := analyse(t, p.builtAs(reported).with(func(m *model) {
		if m.aim == "yearly" {
			m.survived = age - 1
		}
		m.years = age - m.survived
		if m.method == "sorm" { // whose curve is that of the integral
			m.method = "integral"
		}
	}))
	for _, s := range reported {
		if s.Life == nil {
			t.Fatalf("%s has no curve", s.Name)
		}
		curve := s.Life.Cumulative
		if p.aim == "yearly" {
			curve = s.Life.Yearly
		}
		tolerance := p.tolerance()
		if p.method != "form" { // the curve is then moved to the default check at three ages, which are all here
			tolerance += defaultCheckPrecision
		}
		near.Absolute(t, "the curve's lowest β of "+s.Name, slices.Min(curve), s.Beta, tolerance+p.samplingError(s))

		want := named(t, shorter, s.Name)
		got := curve[slices.Index(s.Life.Ages, age)]
		near.Absolute(t, "β of "+s.Name+" in its second year", got, want.Beta, tolerance+p.samplingError(want))
	}
}

// checkSampled compares a sampled β with the integral of the same structure.
func checkSampled(t *testing.T, p *pair) {
	for _, c := range p.analysis(t).Checks.Integrals {
		i := slices.IndexFunc(p.situations(t), func(s calibration.Situation) bool { return s.ID == c.ID })
		s := p.situations(t)[i]
		near.Absolute(t, "β of "+s.Name, s.Beta, c.Exact, p.samplingError(s)+defaultCheckPrecision)
	}
}
