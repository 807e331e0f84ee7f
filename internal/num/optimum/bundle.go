package optimum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// modelAt returns the model that predicts the change of the merit as a function of the scaled step.
// It sets the scale of the variables, and the penalty if a run has none yet.
func (s *descent) modelAt(here Point) *model {
	n := len(s.scale)
	m := &model{curvature: mat.NewSymDense(n, nil), lo: make([]float64, n), hi: make([]float64, n)}
	largestCurvature := 0.0
	for i, x := range here.X {
		s.scale[i] = s.scaleOf(i, x)
		if s.Hi[i] > s.Lo[i] {
			m.lo[i] = (s.Lo[i] - x) / s.scale[i]
			m.hi[i] = (s.Hi[i] - x) / s.scale[i]
		}
		for j := range i + 1 {
			m.curvature.SetSym(i, j, here.Curvature.At(i, j)*s.scale[i]*s.scale[j])
		}
		largestCurvature = max(largestCurvature, m.curvature.At(i, i))
	}
	s.addPlanes(m, here)
	s.addCuttingPlanes(m)

	steepest := floats.Norm(s.scaled(here.Gradient), math.Inf(1))
	if largestCurvature == 0 { // a linear model has only its slopes to give the damping a size
		largestCurvature = max(steepest, 1e-3*math.Abs(here.Value))
	}
	if s.penalty == 0 {
		s.penalty = max(steepest/10, largestCurvature/1e3, 1e-9)
		s.maxPenalty = 1e7 * s.penalty
	}
	m.weights = [2]float64{objectiveGroup: 1, limitGroup: s.penalty}

	dampingUnit := max(largestCurvature, negligible, s.penalty*here.violation())
	for i := range n {
		m.curvature.SetSym(i, i, m.curvature.At(i, i)+s.damping*dampingUnit)
	}
	return m
}

// scaled returns a gradient by the scaled variables.
func (s *descent) scaled(gradient []float64) []float64 {
	return floats.MulTo(make([]float64, len(gradient)), gradient, s.scale)
}

// addPlanes gives a model the tangent planes at a point, with their heights measured from the best point's.
func (s *descent) addPlanes(m *model, here Point) {
	var objective []plane
	if here.Peaks == nil {
		objective = append(objective, plane{slope: s.scaled(here.Gradient)})
	}
	for _, p := range here.Peaks {
		objective = append(objective, plane{slope: s.scaled(p.Gradient), drop: s.best.Value - p.Value})
	}

	// The first plane of the limits is level, since a violation cannot fall below 0.
	violation := s.best.violation()
	limits := []plane{{slope: make([]float64, len(s.scale)), drop: violation}}
	for _, p := range here.Limits {
		limits = append(limits, plane{slope: s.scaled(p.Gradient), drop: violation - p.Value})
	}
	m.planes = [2][]plane{objectiveGroup: objective, limitGroup: limits}
}

// addCuttingPlanes gives a model a plane for the objective at each cut, and one for the worst limit that it breaks.
func (s *descent) addCuttingPlanes(m *model) {
	for _, cut := range s.cuts {
		toBest := floats.SubTo(make([]float64, len(s.scale)), s.best.X, cut.X)
		for i, scale := range s.scale {
			if scale > 0 {
				toBest[i] /= scale
			}
		}

		objective := Piece{Value: cut.Value, Gradient: cut.Gradient}
		p := s.cuttingPlane(objective, s.best.Value, toBest, times(m.curvature, toBest))
		m.planes[objectiveGroup] = append(m.planes[objectiveGroup], p)

		violation := cut.violation()
		if violation > 0 {
			worst := slices.IndexFunc(cut.Limits, func(limit Piece) bool { return limit.Value == violation })
			p = s.cuttingPlane(cut.Limits[worst], s.best.violation(), toBest, make([]float64, len(toBest)))
			m.planes[limitGroup] = append(m.planes[limitGroup], p)
		}
	}
}

// cuttingPlane extends a smooth piece from a cut to the best point, where its group has the given height.
// On the way its slope changes by slopeChange. The plane's drop is its linearisation error.
func (s *descent) cuttingPlane(cut Piece, height float64, toBest, slopeChange []float64) plane {
	slope := s.scaled(cut.Gradient)
	square := floats.Dot(toBest, slopeChange)
	linearisationError := height - (cut.Value + floats.Dot(slope, toBest) + square/2)
	floats.Add(slope, slopeChange)

	// The farther away a cut was taken, the less it may say about this point.
	const locality = 0.01
	if square == 0 {
		square = floats.Norm(slope, 2) * floats.Dot(toBest, toBest)
	}
	return plane{slope: slope, drop: max(math.Abs(linearisationError), locality*square)}
}
