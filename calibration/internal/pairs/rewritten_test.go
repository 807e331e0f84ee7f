package pairs

import (
	"testing"

	"github.com/codecalibration/calibrate/calibration"
)

// rewrites are ways of writing the same study differently.
var rewrites = []struct {
	name  string
	apply func(*model)
}{
	{"variables", reverse("variables")}, // with the loads, the correlations and the data
	{"members", reverse("members")},     // with the modes and the rules
	{"rows", reverse("rows")},
	{"sections", reverse("sections")},
	{"families", reverse("families")},
	{"forces", func(m *model) { m.forceUnit = 1000 }},
	{"sizes", func(m *model) { m.sizeUnit = 0.01 }},
}

func reverse(list string) func(*model) {
	return func(m *model) { m.reversed = append(m.reversed, list) }
}

// checkRewritten makes all rewrites at once. Only if that changes a figure does it try them singly, to name the cause.
func checkRewritten(t *testing.T, p *pair) {
	written := p.model
	if p.isSampled() {
		written = p.sized(t)
	}
	p.sameRewritten(t, written.with(func(m *model) {
		for _, r := range rewrites {
			r.apply(m)
		}
	}))
	if !t.Failed() {
		return
	}
	for _, r := range rewrites {
		if m := written.with(r.apply); m.yaml() != written.yaml() {
			t.Run(r.name, func(t *testing.T) { p.sameRewritten(t, m) })
		}
	}
}

func (p *pair) sameRewritten(t *testing.T, m *model) {
	if m.isSampled() {
		m.sameBetas(t, "analysed", analyse(t, m), p.situations(t))
		return
	}
	got, want := compute(t, calibration.Run, m), p.run(t)
	m.sameBetas(t, "current", got.Current.Situations, want.Current.Situations)
	m.sameSizes(t, "current", got.Current.Situations, want.Current.Situations, sizePrecision)
	optimum := p.sameOptimum(t, "calibrated", factorOf(got.Calibrated.Factors), want.Calibrated)
	m.sameBetas(t, "calibrated", got.Calibrated.Situations, optimum.Situations)
	m.sameSizes(t, "calibrated", got.Calibrated.Situations, optimum.Situations, m.tolerance())
	m.sameSizes(t, "designed", compute(t, calibration.Design, m).Situations, p.design(t), m.tolerance())
}
