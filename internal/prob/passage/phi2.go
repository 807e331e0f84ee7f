package passage

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/space"
)

// PHI2 returns, for each of some ascending ages, FORM's β at that instant, and the β of the upper bound
//
//	Pf(0, t) ≤ Pf(0) + ∫ν dt,  ν = φ(β)·[s·φ(β′/s) − β′·Φ(−β′/s)]
//
// where ν is the outcrossing rate, β′ = dβ/dt and s = |dα/dt| = |α of the load|·ω₀ (Sudret 2007, equation 6.103).
// The bound counts every crossing as a failure, so it is loose where much of the uncertainty does not vary in time.
//
// Both are nil unless the load is a Gaussian process that does harm on one side only, which is all that FORM sees.
func (m *Member) PHI2(solver *form.Solver, ages []float64) (instant, bound []float64) {
	if !m.Load.Process.isGaussian() {
		return nil, nil
	}
	start := make([]float64, len(m.Space.Slope))
	m.least(start, m.End)
	if m.instants.IsTwoSided() {
		return nil, nil
	}
	defer m.setAge(m.End)

	g := &space.Surface{Space: m.Space, G: m.G}
	gradient := make([]float64, len(start))
	at := func(age float64) (beta, rate float64) {
		m.setAge(age)
		point, err := solver.Local(g, start)
		if err != nil {
			return math.NaN(), math.NaN()
		}
		copy(start, point.U)
		speed := math.Abs(point.Alpha[m.Load.Variable]) * m.Load.Process.Frequency()
		drift := 0.0
		if m.HasAgeing {
			g.Gradient(start, gradient)
			drift = m.Space.ByInputs[m.Age] / point.Slope
		}
		return point.Beta, gauss.PDF(point.Beta) * (speed*gauss.PDF(drift/speed) - drift*gauss.CDF(-drift/speed))
	}

	initial, _ := at(moment * m.End)
	pf := gauss.CDF(-initial)
	before := 0.0
	for _, age := range ages {
		for i, node := range gaussNodes {
			_, rate := at(before + node*(age-before))
			pf += gaussWeights[i] * (age - before) * rate
		}
		beta, _ := at(age)
		instant = append(instant, beta)
		bound = append(bound, -gauss.Quantile(pf))
		before = age
	}
	return instant, bound
}
