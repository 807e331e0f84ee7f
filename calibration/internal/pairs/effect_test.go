package pairs

import (
	"math"
	"slices"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
)

// A check could not fail if a feature did nothing in its study. These tests make sure that each does something.

// checkEffect requires that β or z changes if either feature is left out.
func checkEffect(t *testing.T, p *pair) {
	reported := p.situations(t)
	for _, s := range reported {
		if s.Method != p.method || (s.Sampling != nil) != (p.method != "form" && p.method != "sorm") {
			t.Errorf("%s has the method %q, and the sampling %+v", s.Name, s.Method, s.Sampling)
		}
	}
	for i, f := range p.features {
		// Sound methods may agree. The effect in a sampled pair is tested in the same pair by FORM.
		if f.group == "method" || p.isSampled() {
			continue
		}
		plain := plainModel()
		plain.rows = p.rows
		rest := newPairOn(plain, slices.Delete(slices.Clone(p.features), i, i+1)...)
		if !differ(reported, rest.situations(t), p.tolerance()) {
			t.Errorf("β and z are the same without %s", f.name)
		}
	}
}

func differ(a, b []calibration.Situation, tolerance float64) bool {
	return !slices.EqualFunc(a, b, func(a, b calibration.Situation) bool {
		return math.Abs(a.Beta-b.Beta) <= tolerance && math.Abs(a.Z/b.Z-1) <= tolerance
	})
}

func pairOf(names ...string) *pair {
	return newPair(slices.DeleteFunc(slices.Clone(features), func(f feature) bool {
		return !slices.Contains(names, f.name)
	})...)
}

func TestAlternativesDiffer(t *testing.T) {
	t.Parallel()
	for _, names := range [][2]string{{"exact", "turkstra"}, {"sorm", "form"}, {"integral", "form"}} {
		a, b := pairOf(names[0]), pairOf(names[1])
		if !differ(a.situations(t), b.situations(t), a.tolerance()) {
			t.Errorf("%s and %s give the same β", names[0], names[1])
		}
	}
}

func TestConditionMovesWorstYear(t *testing.T) {
	if testing.Short() {
		t.Skip("a yearly β is slow")
	}
	t.Parallel()
	worstYear := func(p *pair) float64 {
		life := p.situations(t)[0].Life
		return life.Ages[slices.Index(life.Yearly, slices.Min(life.Yearly))]
	}
	if got := worstYear(pairOf("yearly", "form")); got != 2 {
		t.Errorf("the worst year ends at %g, want 2, at the repair", got)
	}
	if got := worstYear(pairOf("given", "yearly")); got != 3 {
		t.Errorf("with the condition the worst year ends at %g, want 3, the last", got)
	}
}

func TestFactorChangesRatioOfLoads(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"sections", "sizes"} {
		p := pairOf(name)
		low, high := checkAt(t, p.model, 1.2).Situations[0], checkAt(t, p.model, 1.8).Situations[0]
		if a, b := p.sectionOf(low).h, p.sectionOf(high).h; math.Abs(a-b) < 0.03 {
			t.Errorf("with %s, h is %g under one factor and %g under another", name, a, b)
		}
	}
}
