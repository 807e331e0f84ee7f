package search

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/internal/num/optimum"
)

// breakTies chooses among the factors that are as good as the best: for minimax those with the least scatter, and then
// the nearest to the current ones.
func (s *Search) breakTies(best optimum.Point) (optimum.Point, error) {
	own := s.goal
	defer func() { s.goal = own }()

	best, err := s.evenOut(best, own)
	if err != nil {
		return best, err
	}
	betas, err := s.estimatesAt(best.X)
	if err != nil {
		return best, err
	}
	if err := s.diagnose(best.X, betas); err != nil {
		return best, err
	}
	best, areHome, err := s.sendIdleHome(best, own)
	if err != nil || (areHome && s.diagnosis.undetermined == nil) {
		return best, err
	}

	nearest, err := s.nearestToCurrent(best.X, betas)
	if err != nil {
		return best, err
	}
	s.goal = own
	point, err := s.problem.Explore(nearest, finalTolerance)
	if err != nil {
		return best, err
	}
	return s.unlessWorse(point.X, best, own)
}

// evenOut takes, for minimax, the factors with the least Σ w (β − target)² that leave the largest distance as it is.
func (s *Search) evenOut(best optimum.Point, own goal) (optimum.Point, error) {
	if own.objective != objective.Minimax || own.pull.weights != nil {
		return best, nil
	}
	s.goal = goal{objective: objective.Beta, floors: own.floors, band: best.Value + optimum.Tolerance}
	even, err := s.problem.Explore(best.X, 1e-10)
	if err != nil {
		return best, err
	}
	return s.unlessWorse(even.X, best, own)
}

// sendIdleHome gives each factor that has no effect its current value, unless that is worse, and reports whether all
// have it.
func (s *Search) sendIdleHome(best optimum.Point, own goal) (_ optimum.Point, areHome bool, err error) {
	home := s.problem.Clip(s.home)
	for _, k := range s.diagnosis.idle {
		if best.X[k] == home[k] {
			continue
		}
		x := slices.Clone(best.X)
		x[k] = home[k]
		best, err = s.unlessWorse(x, best, own)
		if err != nil {
			return best, false, err
		}
	}
	return best, !slices.ContainsFunc(s.diagnosis.idle, func(k int) bool { return best.X[k] != home[k] }), nil
}

// unlessWorse returns the point at x, unless best is better under a goal.
func (s *Search) unlessWorse(x []float64, best optimum.Point, g goal) (optimum.Point, error) {
	s.goal = g
	point, err := s.evaluate(x)
	tolerance := 1e-9*math.Abs(best.Value) + 1e-14
	if best.Peaks != nil || best.Limits != nil {
		tolerance += 3 * optimum.Tolerance
	}
	if err != nil || !point.IsFeasible() || point.Value > best.Value+tolerance {
		return best, err
	}
	return point, nil
}

// nearestToCurrent holds every β while an ever weaker pull draws the factors to their current values. It holds the
// factors on which the study's own pull acts, too.
func (s *Search) nearestToCurrent(x, betas []float64) ([]float64, error) {
	problem := optimum.Problem{Evaluate: s.evaluate, Lo: slices.Clone(s.problem.Lo), Hi: slices.Clone(s.problem.Hi)}
	for k, i := range s.free {
		if weights := s.stated.pull.weights; weights != nil && weights[i] > 0 {
			problem.Lo[k], problem.Hi[k] = x[k], x[k]
		}
	}
	for _, strength := range [...]float64{1e-2, 1e-4, 1e-6, 1e-8} {
		home := pull{weights: slices.Repeat([]float64{strength}, len(s.factors)), centres: s.model.CurrentFactors()}
		s.goal = goal{objective: objective.Beta, aims: betas, pull: home}
		point, err := problem.Explore(x, finalTolerance)
		if err != nil || !point.IsFeasible() {
			return x, err
		}
		x = point.X
	}
	return x, nil
}
