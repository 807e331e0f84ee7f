// Package optimum minimises a sum of squares within bounds, also where it has kinks.
package optimum

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Point is the objective at X, with its gradient and a positive semi-definite
// estimate of its Hessian, such as 2JᵀJ. Value is +Inf where the objective is undefined.
type Point struct {
	X, Gradient []float64
	Value       float64
	Curvature   *mat.SymDense
}

// A Problem is an objective with Lo < Hi for every variable.
type Problem struct {
	// Evaluate may keep x. An error from it ends the search.
	Evaluate func(x []float64) (Point, error)
	Lo, Hi   []float64
}

// The reasons for which the best point found is not known to be a minimum.
var (
	ErrBlocked = errors.New("the objective still falls towards values at which it is undefined")
	ErrTooSlow = errors.New("the search for the factors did not converge")
)

const (
	negligible   = 1e-20 // a sum of squares whose terms are rounding errors
	leastDamping = 1e-11 // relative to the largest curvature
)

// Descend returns the local minimum that from leads to. It stops when the
// objective promises to fall by less than tolerance times its value.
//
// The steps are those of Levenberg and Marquardt. A rejected step leaves its
// gradient behind as a cutting plane, as in a proximal bundle method, which
// lets the next step follow a kink instead of crossing it again.
func (p Problem) Descend(from Point, tolerance float64) (Point, error) {
	s := search{Problem: p, best: from, tolerance: tolerance, budget: 600 + 100*len(from.X), scale: make([]float64, len(from.X))}
	for {
		before := s.best.Value
		err := s.run()
		// Old cuts and high damping can feign a minimum, so a run that met resistance must be confirmed by a fresh one.
		if err != nil || !s.wasResisted || before-s.best.Value <= 10*s.threshold() {
			if err == nil && s.isBlocked {
				err = ErrBlocked
			}
			return s.best, err
		}
	}
}

type search struct {
	Problem
	best      Point
	tolerance float64
	budget    int
	scale     []float64 // of each variable, so that damping does not depend on units

	cuts                   []Point
	damping                float64
	wasResisted, isBlocked bool
}

func (s *search) threshold() float64 { return s.tolerance*s.best.Value + negligible }

func (s *search) run() error {
	s.cuts, s.damping, s.wasResisted, s.isBlocked = nil, 1e-6, false, false
	rejections := 0
	for ; s.budget > 0; s.budget-- {
		model := s.model()
		step := model.minimise()
		promised := -model.at(step)
		if !(promised > s.threshold()) {
			if s.wasResisted || s.damping <= leastDamping {
				return nil
			}
			s.damping = leastDamping
			continue
		}
		trial, err := s.Evaluate(s.move(step))
		if err != nil {
			return err
		}
		if gain := (s.best.Value - trial.Value) / promised; gain > 0.05 {
			s.accept(trial, gain)
			rejections = 0
			continue
		}
		s.wasResisted, s.isBlocked = true, math.IsInf(trial.Value, 1)
		if rejections++; !s.isBlocked {
			s.keep(trial)
		}
		// Without a cut that rules this step out, only a shorter one can differ from it.
		if s.isBlocked || rejections > len(step)+1 || -s.model().at(step) > promised/2 {
			s.damping = max(4*s.damping, 1e-3)
		}
	}
	return ErrTooSlow
}

func (s *search) accept(trial Point, gain float64) {
	if len(s.cuts) > 0 {
		s.keep(s.best)
	}
	if s.best = trial; gain > 0.5 {
		s.damping = max(s.damping/8, leastDamping)
	}
}

func (s *search) keep(cut Point) {
	if s.cuts = append(s.cuts, cut); len(s.cuts) > 2*len(cut.X)+4 {
		s.cuts = s.cuts[1:]
	}
}

// move returns the point after a scaled step, exactly on a bound that it reaches.
func (s *search) move(step []float64) []float64 {
	x := slices.Clone(s.best.X)
	for i := range x {
		x[i] += step[i] * s.scale[i]
		if margin := 1e-12 * s.scale[i]; x[i] < s.Lo[i]+margin {
			x[i] = s.Lo[i]
		} else if x[i] > s.Hi[i]-margin {
			x[i] = s.Hi[i]
		}
	}
	return x
}

// model predicts the change of the objective as a function of the scaled step.
func (s *search) model() *model {
	n, here := len(s.scale), s.best
	m := &model{curvature: mat.NewSymDense(n, nil), lo: make([]float64, n), hi: make([]float64, n)}
	largest := 0.0
	for i, x := range here.X {
		width := s.Hi[i] - s.Lo[i]
		s.scale[i] = min(width, max(math.Abs(x), width/1000))
		m.lo[i], m.hi[i] = (s.Lo[i]-x)/s.scale[i], (s.Hi[i]-x)/s.scale[i]
		for j := range i + 1 {
			m.curvature.SetSym(i, j, here.Curvature.At(i, j)*s.scale[i]*s.scale[j])
		}
		largest = max(largest, m.curvature.At(i, i))
	}
	m.planes = []plane{{slope: floats.MulTo(make([]float64, n), here.Gradient, s.scale)}}
	for _, cut := range s.cuts {
		m.planes = append(m.planes, s.planeOf(cut, m.curvature))
	}
	for i := range n {
		m.curvature.SetSym(i, i, m.curvature.At(i, i)+s.damping*max(largest, negligible))
	}
	return m
}

// planeOf carries the smooth piece of the objective on which cut lies back to the best point.
func (s *search) planeOf(cut Point, curvature *mat.SymDense) plane {
	n := len(s.scale)
	back := floats.SubTo(make([]float64, n), s.best.X, cut.X)
	floats.Div(back, s.scale)
	slope := floats.MulTo(make([]float64, n), cut.Gradient, s.scale)
	bend := times(curvature, back)
	square := floats.Dot(back, bend)
	gap := s.best.Value - (cut.Value + floats.Dot(slope, back) + square/2)
	floats.Add(slope, bend)
	// The farther away a cut was taken, the less it may say about this point.
	return plane{slope: slope, drop: max(math.Abs(gap), 0.01*square)}
}

func times(m *mat.SymDense, v []float64) []float64 {
	product := mat.NewVecDense(len(v), nil)
	product.MulVec(m, mat.NewVecDense(len(v), v))
	return product.RawVector().Data
}
