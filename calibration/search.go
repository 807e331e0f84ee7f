package calibration

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/optimum"
	"github.com/codecalibration/calibrate/internal/parallel"
)

const (
	roughTolerance = 1e-7 // of the objective, for telling local minima apart
	finalTolerance = 1e-13
)

// A search looks for the best values of the free factors.
type search struct {
	*model
	optimum.Problem
	free        []int     // positions among the factors
	values      []float64 // of all factors, with the free ones as last tried
	trails      []trail
	corrections []correction // nil if β is FORM's in every situation
	sums        []sums       // by chunk
	stage       string
	failure     error // of the last factors that left a situation without an answer
}

// A trail is a situation's last answer, from which the next is found in a few steps.
type trail struct {
	z float64   // 0 if all of its range has to be searched
	u []float64 // nil if the answer may jump, so that it has to be searched for each time
}

// sums holds Σ w d², Σ w d ∇d and the lower triangle of Σ w ∇d ∇dᵀ.
type sums struct {
	squares            float64
	gradient, products []float64
	slopes             []float64
}

// calibrate returns the set with the best factors.
func (m *model) calibrate(current *Set) (*Set, error) {
	s := m.newSearch(current)
	if len(s.free) == 0 {
		m.warn("nothing-to-calibrate", "no factor is free, so none was calibrated; write one as {value: 1.5, min: 1, max: 2} to free it")
		return s.finalSet(current)
	}
	if err := s.startCorrections(current); err != nil {
		return nil, err
	}
	// A trail can follow a design point or a size that is no longer the right
	// one. The thorough sweep at the end shows that, and the search is repeated without it.
	for range 2 {
		best, err := s.findBest()
		if err != nil {
			return nil, err
		}
		if set, err := s.settle(best, current); set != nil || err != nil {
			return set, err
		}
		clear(s.trails)
	}
	return nil, fmt.Errorf("%w: the objective at the calibrated factors could not be reproduced", ErrNoAnswer)
}

// settle computes the set at the best factors. While that changes the corrections enough to move
// the optimum, it follows. It returns nil if the search's own figures prove to be wrong.
func (s *search) settle(best optimum.Point, current *Set) (*Set, error) {
	for round := range mostRounds {
		s.place(best.X)
		set, err := s.finalSet(current)
		if err != nil {
			return nil, err
		}
		precision, isCorrected := s.updateCorrections(set)
		if isCorrected {
			if best, err = s.evaluate(best.X); err != nil {
				return nil, err
			}
		}
		if !(math.Abs(set.Objective-best.Value) <= 1e-7*set.Objective+1e-12) {
			return nil, nil
		}
		next := best
		if isCorrected {
			if next, err = s.polish(best); err != nil {
				return nil, err
			}
		}
		step := mat.NewVecDense(len(best.X), floats.SubTo(make([]float64, len(best.X)), next.X, best.X))
		// This is the root-mean-square change in β that the step would bring.
		if move := math.Sqrt(max(0, mat.Inner(step, best.Curvature, step)/2)); move <= precision.settled || (round == mostRounds-1 && move <= precision.enough) {
			s.diagnose(best)
			return set, nil
		}
		best = next
	}
	return nil, fmt.Errorf("%w: the factors did not settle in %d rounds of the method %s", ErrNoAnswer, mostRounds, s.method)
}

func (s *search) finalSet(current *Set) (*Set, error) {
	situations, err := s.describeAll("calibrated factors", s.values, (*bench).check)
	if err != nil {
		return nil, s.atFactors(err)
	}
	return s.newSet(slices.Clone(s.values), situations, current.Situations), nil
}

func (s *search) atFactors(err error) error {
	if !errors.Is(err, ErrNoAnswer) {
		return err
	}
	var values []string
	for _, i := range s.free {
		values = append(values, fmt.Sprintf("%s = %.6g", s.factors[i].Name, s.values[i]))
	}
	return fmt.Errorf("%w\nThe calibration had come to %s; narrow the bounds of the factors, or widen the range under design", err, strings.Join(values, ", "))
}

func (m *model) newSearch(current *Set) *search {
	s := &search{model: m, values: m.currentFactors(), trails: make([]trail, len(m.situations))}
	for i, f := range m.factors {
		if f.IsFree() {
			s.free, s.Lo, s.Hi = append(s.free, i), append(s.Lo, f.Min), append(s.Hi, f.Max)
		} else if f.Min == f.Max {
			s.values[i] = f.Min
		}
	}
	s.Evaluate = s.evaluate
	n := len(s.free)
	for range parallel.Chunks(len(m.situations)) {
		s.sums = append(s.sums, sums{gradient: make([]float64, n), products: make([]float64, n*n), slopes: make([]float64, n)})
	}
	for i := range current.Situations {
		c, p := &current.Situations[i], m.situations[i].plan
		if len(c.OtherBetas) > 0 || c.hasRivals || c.hasOtherSizes || !p.isSmooth || c.Alpha.of == nil {
			continue
		}
		if s.trails[i].u = make([]float64, p.variables*max(1, len(p.timed))); p.timed == nil {
			floats.ScaleTo(s.trails[i].u, -c.index, c.Alpha.numbers)
		}
	}
	return s
}

func (s *search) place(x []float64) {
	for k, i := range s.free {
		s.values[i] = x[k]
	}
}

// starts returns the current factors within their bounds, and then a Latin hypercube of further points.
func (s *search) starts() [][]float64 {
	extra := min(3, 60_000/len(s.situations))
	if slices.ContainsFunc(s.situations, func(each situation) bool { return each.plan.hasKinks }) {
		extra = min(max(12_000/len(s.situations), 6), 48)
	}
	starts := make([][]float64, 1+extra)
	random := rand.New(rand.NewPCG(1, 2))
	for k, i := range s.free {
		starts[0] = append(starts[0], min(max(s.factors[i].Current, s.Lo[k]), s.Hi[k]))
		for j, stratum := range random.Perm(extra) {
			starts[j+1] = append(starts[j+1], s.Lo[k]+(s.Hi[k]-s.Lo[k])*(float64(stratum)+0.5)/float64(extra))
		}
	}
	return starts
}

// findBest keeps the minimum that the current factors lead to, unless another start finds a clearly lower one.
func (s *search) findBest() (optimum.Point, error) {
	starts := s.starts()
	best := optimum.Point{Value: math.Inf(1)}
	for i, x := range starts {
		s.stage = fmt.Sprintf("calibrating, start %d of %d", i+1, len(starts))
		point, err := s.evaluate(x)
		if err == nil && isFinite(point.Value) {
			point, err = s.Descend(point, roughTolerance)
		}
		if err != nil && !errors.Is(err, optimum.ErrBlocked) && !errors.Is(err, optimum.ErrTooSlow) {
			return best, err
		}
		if point.Value < best.Value*(1-30*roughTolerance)-1e-14 {
			best = point
		}
	}
	if !isFinite(best.Value) {
		return best, s.failure
	}
	best, err := s.polish(best)
	if err != nil {
		return best, err
	}
	return s.restoreIdle(best, starts[0])
}

func (s *search) polish(best optimum.Point) (optimum.Point, error) {
	s.stage = "calibrating"
	best, err := s.Descend(best, finalTolerance)
	if errors.Is(err, optimum.ErrTooSlow) { // the last digits of a minimum in a sharp corner are not worth a refusal
		best, err = s.Descend(best, roughTolerance)
	}
	switch {
	case errors.Is(err, optimum.ErrBlocked):
		return best, s.failure
	case errors.Is(err, optimum.ErrTooSlow):
		return best, fmt.Errorf("%w: %w", ErrNoAnswer, err)
	}
	return best, err
}

// restoreIdle gives each factor that has no effect its current value back, if that does no harm.
func (s *search) restoreIdle(best optimum.Point, current []float64) (optimum.Point, error) {
	for k := range s.free {
		if !isIdle(best, k) || best.X[k] == current[k] {
			continue
		}
		x := slices.Clone(best.X)
		x[k] = current[k]
		restored, err := s.evaluate(x)
		if err != nil {
			return best, err
		}
		if restored.Value <= best.Value*(1+1e-10) {
			best = restored
		}
	}
	return best, nil
}
