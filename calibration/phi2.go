package calibration

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// boundByPHI2 adds up the outcrossing rate that FORM gives at each instant (Sudret 2007, equation 6.103). That counts
// every crossing as a failure, so it bounds the probability from above, and loosely where much of the uncertainty does not vary in time.
func (b *bench) boundByPHI2(life *Life) {
	load := b.varyingLoad()
	if load < 0 || !b.recipes[load].isProcess() {
		return
	}
	if b.whole.Value(b.origin); b.instants.IsTwoSided() { // FORM sees one side, so its rate would be no bound
		return
	}
	defer b.setAge(b.model.clock.end)
	g, start := b.surfaceOf(b.limits[0].g), slices.Clone(b.origin)
	at := func(age float64) (beta, rate float64) {
		b.setAge(age)
		point, err := b.solver.Local(g, start)
		if err != nil {
			return math.NaN(), math.NaN()
		}
		copy(start, point.U)
		speed, drift := math.Abs(point.Alpha[load])*b.process(load).Frequency(), 0.0
		if g.Gradient(start, b.byU); b.ages {
			drift = b.byFrame[b.ageSlot] / point.Slope
		}
		return point.Beta, gauss.PDF(point.Beta) * (speed*gauss.PDF(drift/speed) - drift*gauss.CDF(-drift/speed))
	}
	initial, _ := at(moment * b.model.clock.end)
	bound, before := gauss.CDF(-initial), 0.0
	for _, age := range life.Ages {
		for i, node := range gaussNodes {
			_, rate := at(before + node*(age-before))
			bound += gaussWeights[i] * (age - before) * rate
		}
		instant, _ := at(age)
		life.Instant, life.Bound, before = append(life.Instant, instant), append(life.Bound, -gauss.Quantile(bound)), age
	}
}
