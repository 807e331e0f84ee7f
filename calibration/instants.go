package calibration

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/internal/prob/passage"
)

var gaussNodes, gaussWeights = func() (nodes, weights [6]float64) {
	quad.Legendre{}.FixedLocations(nodes[:], weights[:], 0, 1)
	slices.Sort(nodes[:]) // the weights are symmetric
	return nodes, weights
}()

// moment is the share of the life that counts as no time. The life starts at it, since a formula such as ln(t) has no value at 0.
const moment = 1e-9

func (b *bench) addInstant(age, duration float64) {
	b.times, b.instants = append(b.times, age), append(b.instants, passage.Instant{Duration: duration})
}

// fineness multiplies the number of instants.
func (b *bench) fineness() float64 {
	if b.isChecking {
		return 8 * b.model.fineness()
	}
	return b.model.fineness()
}

// layInstants lists the ages at which g is looked at, each with the time that it stands for, and returns how many of the first belong to
// whole intervals of the load. Earlier instants do not depend on the horizon, so that the difference between two years is free of their error.
func (b *bench) layInstants() (inIntervals int) {
	const allIntervals, firstIntervals = 60, 12
	b.times, b.instants = b.times[:0], b.instants[:0]
	interval, life := b.renewal(), b.model.clock.end
	b.addInstant(moment*life, 0)
	start, jumps := 0.0, b.agesOfJumps()
	switch {
	case interval >= 1 || (b.ages && interval > 0 && life <= allIntervals*b.fineness()*interval):
		b.layIntervals(interval, b.horizon, jumps)
		return len(b.instants)
	case !b.ages:
		b.instants[0].Duration = b.horizon
		return 0
	case interval > 0: // a young structure may change much within one interval
		start = min(firstIntervals*b.fineness()*interval, b.horizon)
		jumps = b.layIntervals(interval, start, jumps)
		inIntervals = len(b.instants)
	}
	b.layPanels(start, jumps)
	if b.fixedJumps != nil { // of which one may be at the horizon
		b.addInstant(b.horizon-moment*life, 0)
	}
	b.addInstant(b.horizon, 0)
	return inIntervals
}

// layPanels puts Gauss points on even panels, cut at the jumps. The first is cut finer, since curing and a root of the age are quickest there.
func (b *bench) layPanels(start float64, jumps []float64) {
	const panels, grading = 4, 8
	width := b.model.clock.end / panels / b.fineness()
	if b.hasOtherJumps {
		width /= 4
	}
	edge := width / grading
	if b.fineness() > 1 {
		edge /= grading * grading
	}
	for start < b.horizon*(1-moment) {
		for edge <= start {
			edge = min(grading*edge, width*math.Floor(edge/width+1.001))
		}
		end := min(edge, b.horizon)
		isCut := len(jumps) > 0 && jumps[0] <= end
		if isCut {
			end, jumps = jumps[0], jumps[1:]
		}
		for i := 0; i < len(gaussNodes) && end > start; i++ {
			b.addInstant(start+gaussNodes[i]*(end-start), gaussWeights[i]*(end-start))
		}
		if start = end; isCut {
			b.addJump(end)
		}
	}
}

func (b *bench) addJump(age float64) {
	b.addInstant(age-moment*b.model.clock.end, 0)
	b.addInstant(age+moment*b.model.clock.end, 0)
}

// layIntervals ends each interval up to an age with an instant that has its duration, and returns the jumps that are left.
func (b *bench) layIntervals(interval, until float64, jumps []float64) []float64 {
	parts := max(1, math.Floor(min(b.fineness(), b.fineness()*60*interval/until)))
	for k := 0.0; k*interval < until*(1-moment); k++ {
		end := min((k+1)*interval, until)
		for ; len(jumps) > 0 && jumps[0] <= end; jumps = jumps[1:] {
			b.addJump(jumps[0])
		}
		for part := 1.0; part < parts && b.ages; part++ {
			b.addInstant(k*interval+part/parts*(end-k*interval), 0)
		}
		b.addInstant(end, interval)
	}
	return jumps
}

// agesOfJumps returns those up to the horizon, in ascending order.
func (b *bench) agesOfJumps() (ages []float64) {
	const steps = 32
	for _, jump := range b.fixedJumps {
		f := func(age float64) float64 {
			b.setAge(age)
			return jump.Eval(b.frame, b.scratch)
		}
		for k := 0.0; k < steps; k++ {
			if age, ok := roots.Between(f, k/steps*b.horizon, (k+1)/steps*b.horizon); ok && age > 0 && age < b.horizon*(1-moment) {
				ages = append(ages, age)
			}
		}
	}
	if len(ages) > 1 {
		slices.Sort(ages)
	}
	return slices.Compact(ages)
}
