package method

import (
	"context"
	"errors"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
	"github.com/codecalibration/calibrate/internal/prob/sorm"
)

// A Problem is a probability that is asked for, after its design points have been searched for.
// [Solved] is the plain one; package conditional has another.
type Problem interface {
	FirstOrder() (FirstOrder, error)
	SecondOrder() (SecondOrder, error)
	Sample(context.Context, Estimator) (sampling.Estimate, error)
}

// FirstOrder is the answer of FORM.
type FirstOrder struct {
	Beta, Pf float64
	// Alpha is a unit vector, positive for a resistance. It may be valid only until the solver's next search.
	Alpha []float64
	// Bounds are Ditlevsen's on the Pf of a linearised system, or nil.
	Bounds []float64
}

// SecondOrder is the answer of SORM.
type SecondOrder struct {
	sorm.Probabilities
	Curvatures []float64
}

// Random chooses the random numbers of a sampling method.
type Random struct {
	Seed, Stream uint64
	// Progress, if not nil, is told the share of the work that is done.
	Progress func(share float64)
}

// Problem returns what package sampling needs to know of a limit state, of which there is a copy for each goroutine.
func (r Random) Problem(dimensions int, copies []form.LimitState) sampling.Problem {
	return sampling.Problem{
		Dimensions: dimensions,
		Copies:     copies,
		Seed:       r.Seed,
		Stream:     r.Stream,
		Progress:   r.Progress,
	}
}

// Solved is the probability of an event, with what [Event.Solve] returned for it.
type Solved struct {
	Event    *Event
	Solution Solution
	Err      error

	Random Random
	// Copies, if not nil, returns the same event for each further goroutine that sampling may use.
	Copies func() []*Event
}

// FirstOrder returns Pf = Φ(−β) (Hasofer and Lind 1974), or for a system the multinormal integral over its
// linearised members (Hohenbichler and Rackwitz 1983).
func (s *Solved) FirstOrder() (FirstOrder, error) {
	if s.Err != nil {
		return FirstOrder{}, s.Err
	}
	if s.Solution.System == nil {
		nearest := s.Solution.Points[0]
		return FirstOrder{Beta: nearest.Beta, Pf: gauss.CDF(-nearest.Beta), Alpha: nearest.Alpha}, nil
	}
	first, err := s.Solution.System.FirstOrder()
	return FirstOrder{Beta: first.Beta, Pf: first.Pf, Alpha: first.Alpha, Bounds: first.Bounds}, err
}

// SecondOrder allows for the curvature at the nearest design point, which must exist.
func (s *Solved) SecondOrder() (SecondOrder, error) {
	switch {
	case s.Event.Structure != nil:
		return SecondOrder{}, errors.New("SORM does not apply to a system")
	case s.Solution.IsCorner:
		return SecondOrder{}, errors.New("SORM is undefined, " +
			"because the design point is on a corner of the limit state")
	}
	shape, err := sorm.Measure(s.Event.G, s.Solution.Points[0], false)
	if err != nil {
		return SecondOrder{}, err
	}
	probabilities, err := shape.Probabilities()
	return SecondOrder{Probabilities: probabilities, Curvatures: shape.Curvatures}, err
}

// Sample starts from the design points, if there are any.
func (s *Solved) Sample(ctx context.Context, estimator Estimator) (sampling.Estimate, error) {
	copies := []form.LimitState{s.Event.G}
	if s.Copies != nil {
		for _, event := range s.Copies() {
			copies = append(copies, event.G)
		}
	}
	problem := s.Random.Problem(s.Event.Dimensions, copies)
	problem.Points = s.Solution.Points
	problem.Hints = s.Event.Hints
	problem.IsSmooth = s.Event.IsSmooth
	return estimator.Estimate(ctx, problem, estimator.Tolerance())
}
