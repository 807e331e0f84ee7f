package view

import (
	"math"

	"github.com/codecalibration/calibrate/calibration"
)

// A Tally is the span and the weighted mean of some values.
type Tally struct {
	calibration.Span
	Count int

	sum, weightedSum, weight float64
}

// EmptyTally returns a tally whose span is NaN until a value is added.
func EmptyTally() Tally {
	return Tally{Span: calibration.Span{Min: math.NaN(), Max: math.NaN()}}
}

// TallyOf tallies a quantity over some situations, with their weights.
func TallyOf(situations []calibration.Situation, of Quantity) Tally {
	t := EmptyTally()
	for i := range situations {
		t.Add(of(&situations[i]), situations[i].Weight)
	}
	return t
}

// IsFinite reports whether a value is neither infinite nor NaN.
func IsFinite(value float64) bool { return math.Abs(value) < math.Inf(1) }

// Add counts a value in, unless it is not finite.
func (t *Tally) Add(value, weight float64) {
	if !IsFinite(value) {
		return
	}

	if t.Count == 0 {
		t.Min, t.Max = value, value
	}
	t.Min = min(t.Min, value)
	t.Max = max(t.Max, value)

	t.Count++
	t.sum += value
	t.weightedSum += weight * value
	t.weight += weight
}

// WeightedMean is Σ w x / Σ w, and NaN if the values have no weight.
func (t Tally) WeightedMean() float64 { return t.weightedSum / t.weight }

// Mean is the weighted mean, or the plain one if the values have no weight.
func (t Tally) Mean() float64 {
	if t.weight == 0 {
		return t.sum / float64(t.Count)
	}
	return t.WeightedMean()
}

// WeightOf sums the weights of the situations that have a property.
func WeightOf(situations []calibration.Situation, property Property) float64 {
	weight := 0.0
	for i := range situations {
		if property(&situations[i]) {
			weight += situations[i].Weight
		}
	}
	return weight
}

// DistanceFromTarget is the weighted root mean square of β − target.
func DistanceFromTarget(situations []calibration.Situation) float64 {
	squares := TallyOf(situations, func(s *calibration.Situation) float64 {
		return (s.Beta - s.Target) * (s.Beta - s.Target)
	})
	return math.Sqrt(squares.Mean())
}
