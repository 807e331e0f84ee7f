package search

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/num/tie"
)

// A Landscape is the objective as the search estimates it, on a grid of two factors with X varying fastest.
// It is for a picture, and its numbers are not to be printed. NaN has no answer.
type Landscape struct {
	XName, YName string
	X, Y         []float64
	// Margins has the least margin above the floor and within the constraints.
	Values, Margins []float64
	// IsApproximate is true if the estimates are β only at the optimum.
	IsApproximate bool
}

// Landscape takes the two free factors that have moved most, and holds any others. It returns nil if there are not two,
// or each evaluation is a search itself. It leaves the search as it is.
func (s *Search) Landscape(ctx context.Context, calibrated *sets.Set) (*Landscape, error) {
	const large = 2000 // situations
	if len(s.free) < 2 || s.isStepwise() || s.sizesByCost() {
		return nil, nil
	}
	own := s.copyFor(ctx, s.model)
	own.goal = s.stated
	own.onCurves = true

	best, count := s.freeIn(calibrated), 21
	if len(s.model.Situations) > large {
		count = 11
	}
	a, b := s.movedMost(best)
	l := &Landscape{
		XName:         s.nameOf(a),
		YName:         s.nameOf(b),
		X:             s.axis(a, best[a], count),
		Y:             s.axis(b, best[b], count),
		IsApproximate: s.corrections != nil,
	}
	for i := range count * count {
		x := slices.Clone(best)
		x[a], x[b] = l.X[i%count], l.Y[i/count]
		point, err := own.evaluate(x)
		if err != nil {
			return nil, err
		}
		margin := math.Inf(1)
		for _, limit := range point.Limits {
			margin = min(margin, -limit.Value)
		}
		l.Values = append(l.Values, finiteOrNaN(point.Value))
		l.Margins = append(l.Margins, finiteOrNaN(margin))
	}
	return l, nil
}

func finiteOrNaN(x float64) float64 {
	if !model.IsFinite(x) {
		return math.NaN()
	}
	return x
}

// movedMost returns the two free factors that are farthest from their current values, in their order.
func (s *Search) movedMost(best []float64) (first, second int) {
	moved := func(k int) float64 { return math.Abs(best[k]-s.home[k]) / s.width(k) }
	order := make([]int, len(best))
	for k := range order {
		order[k] = k
	}
	order = tie.Descending(order, moved)
	return min(order[0], order[1]), max(order[0], order[1])
}

// axis spans the current and the best value of a free factor, with room on both sides.
func (s *Search) axis(k int, best float64, count int) []float64 {
	room := 0.4*math.Abs(best-s.home[k]) + 0.1*math.Abs(best) + 0.02*s.width(k)
	lo := max(min(best, s.home[k])-room, s.problem.Lo[k])
	hi := min(max(best, s.home[k])+room, s.problem.Hi[k])
	return floats.Span(make([]float64, count), lo, hi)
}
