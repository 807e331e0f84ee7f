package pairs

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// The precision of one β, from docs/methods.md, docs/evidence.md and docs/workbooks.md.
const (
	// FORM's design point is within 10⁻⁷ of the normal, and a search by SORM goes on to 10⁻⁶.
	smoothPrecision = 1e-6
	// The multinormal integral of a system or of a conditional β is good to 0.1 % of Pf, and dPf/Pf > 2 dβ.
	compoundPrecision = 0.001 / 2
	// The work is repeated only if more instants, or another year, change β by more than this.
	agePrecision = 0.004
	// These are three standard errors of the integral, and of the default check by it.
	integralPrecision, defaultCheckPrecision = 0.005, 0.015
	// The What-if sheet interpolates to this, on top of the method's own error.
	whatIfPrecision = 0.005
	// A sampled β may be off by so many of its own standard errors. With three, one in 370 comparisons would fail.
	standardErrors = 4
	// A size is solved to rounding error, and several to where the cost stops changing, which is its square root.
	sizePrecision = 1e-6
)

// isCompound is true for a system and for a conditional β.
func (m *model) isCompound() bool {
	return m.inSeries != "" || m.given != nil || m.aim == "yearly" || m.survived > 0
}

// precision is that of a β of the model. The errors of the method and of the instants add up.
func (m *model) precision() float64 {
	precision := smoothPrecision
	if m.isCompound() {
		precision = compoundPrecision
	}
	if m.method == "integral" {
		precision = integralPrecision
	}
	if m.aim != "" {
		precision += agePrecision
	}
	return precision
}

// tolerance is for two computations of one β, each of which has its error. It holds for the free factor and for
// ln z too, since β changes by more than either does.
func (m *model) tolerance() float64 { return 2 * m.precision() }

// samplingError is how far a sampled β may be off, or 0 for any other method.
func (m *model) samplingError(s calibration.Situation) float64 {
	if !m.isSampled() {
		return 0
	}
	return standardErrors * s.Sampling.COV * s.Pf / distuv.UnitNormal.Prob(s.Beta)
}

// named finds a situation wherever the order of the study has put it.
func named(t *testing.T, situations []calibration.Situation, name string) calibration.Situation {
	t.Helper()
	i := slices.IndexFunc(situations, func(s calibration.Situation) bool { return s.Name == name })
	if i < 0 {
		t.Fatalf("there is no situation %q", name)
	}
	return situations[i]
}

func (m *model) sameBetas(t *testing.T, what string, got, want []calibration.Situation) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: %d situations, want %d", what, len(got), len(want))
	}
	for _, g := range got {
		w := named(t, want, g.Name)
		tolerance := m.tolerance() + math.Hypot(m.samplingError(g), m.samplingError(w))
		near.Absolute(t, what+": β of "+g.Name, g.Beta, w.Beta, tolerance)
	}
}

// sameSizes takes got in the units of m, and want in those of the plain model.
func (m *model) sameSizes(t *testing.T, what string, got, want []calibration.Situation, tolerance float64) {
	t.Helper()
	for _, g := range got {
		have := m.sectionOf(g)
		should := plainModel().sectionOf(named(t, want, g.Name))
		near.Relative(t, what+": z of "+g.Name, have.z, should.z, tolerance)
		near.Relative(t, what+": h of "+g.Name, have.h, should.h, tolerance)
	}
}

// sameSummary compares what a trial says of a set with the set.
func (m *model) sameSummary(t *testing.T, what string, got calibration.Statistics, want *calibration.Set) {
	t.Helper()
	near.Absolute(t, what+": the mean β", got.Mean, want.Beta.Mean, m.tolerance())
	near.Absolute(t, what+": the std of β", got.Std, want.Beta.Std, m.tolerance())
	near.Absolute(t, what+": the lowest β", got.Min, want.Beta.Min, m.tolerance())
	near.Absolute(t, what+": the highest β", got.Max, want.Beta.Max, m.tolerance())
}

// sameObjective compares two values of Σ w d² by their roots, which are off by no more than a β is.
func (m *model) sameObjective(t *testing.T, what string, got, want float64) {
	t.Helper()
	near.Absolute(t, what+": the root of the objective", math.Sqrt(got), math.Sqrt(want), m.tolerance())
}

// sameOptimum compares a calibrated factor with the set of a fresh run, and returns the set that belongs to the factor.
//
// Plain FORM has exact slopes, and must find the same factor. Any other β steers the search by lines, which end
// only "close to the optimum" (docs/evidence.md), and with sections a span of factors is equally good. There a
// factor that differs must have the same objective in a fresh check.
func (m *model) sameOptimum(t *testing.T, what string, factor float64, want *calibration.Set) *calibration.Set {
	t.Helper()
	if m.method == "form" && !m.isCompound() && m.sections == nil {
		near.Absolute(t, what+": "+freeFactor, factor, factorOf(want.Factors), m.tolerance())
		return want
	}
	if m.isSameFactor(factor, want) {
		return want
	}
	own := checkAt(t, m, factor)
	what = fmt.Sprintf("%s, with %s = %.5f for %.5f", what, freeFactor, factor, factorOf(want.Factors))
	m.sameObjective(t, what, own.Objective, want.Objective)
	return own
}

// isSameFactor is true if a factor is so near to that of a set that the set's figures must hold for it.
func (m *model) isSameFactor(factor float64, set *calibration.Set) bool {
	const steepest = 4 // of β by the factor
	if m.sections != nil {
		return factor == factorOf(set.Factors)
	}
	return math.Abs(factor-factorOf(set.Factors)) <= m.tolerance()/steepest
}
