package optimum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	negligible   = 1e-20 // a sum of squares whose terms are rounding errors
	leastDamping = 1e-11 // relative to the largest curvature
	leastGain    = 0.05  // of the promised fall, for a step to be taken
)

// Descend returns the local minimum that from leads to, or the point that comes nearest to keeping
// the limits. It stops when the objective promises to fall by less than tolerance times its value.
//
// The steps are those of Levenberg and Marquardt, with an exact penalty on the highest limit (Fletcher's
// S∞QP). A rejected step leaves its gradient behind as a cutting plane, as in a proximal bundle
// method, which lets the next step follow a kink instead of crossing it again.
func (p Problem) Descend(from Point, tolerance float64) (Point, error) {
	s := descent{Problem: p, best: from, tolerance: tolerance, budget: 600 + 100*len(from.X), scale: make([]float64, len(from.X))}
	for {
		before := s.best
		err := s.run()
		// Old cuts, high damping and a high penalty can feign a minimum, so a run that met resistance must be confirmed by a fresh one.
		if err != nil || !s.wasResisted || s.merit(before)-s.merit(s.best) <= 10*s.threshold() {
			if err == nil && s.isBlocked {
				err = ErrBlocked
			}
			return s.best, err
		}
	}
}

type descent struct {
	Problem
	best      Point
	tolerance float64
	budget    int
	scale     []float64 // of each variable, so that damping does not depend on units

	cuts                          []Point
	damping, penalty, mostPenalty float64
	wasResisted, isBlocked        bool
}

func (s *descent) merit(p Point) float64 { return p.Value + s.penalty*p.violation() }

func (s *descent) threshold() float64 {
	return s.tolerance*math.Abs(s.best.Value) + negligible + s.penalty*min(s.best.violation(), Tolerance, s.tolerance)
}

func (s *descent) run() error {
	s.cuts, s.damping, s.penalty, s.wasResisted, s.isBlocked = nil, 1e-6, 0, false, false
	rejections := 0
	for ; s.budget > 0; s.budget-- {
		model := s.model(s.best)
		step := s.steer(model, rejections == 0)
		promised := -model.at(step)
		if _, change := model.highest(limitGroup, step); !(promised > s.threshold()) && (s.best.IsFeasible() || !(promised > 0) || change > -s.best.violation()/2) {
			if s.wasResisted || s.damping <= leastDamping {
				return nil
			}
			s.damping = leastDamping
			continue
		}
		trial, err := s.try(step, promised)
		if err != nil {
			return err
		}
		if gain := (s.merit(s.best) - s.merit(trial)) / promised; gain > leastGain {
			s.accept(trial, gain)
			rejections = 0
			continue
		}
		s.wasResisted, s.isBlocked = true, !trial.IsDefined()
		if rejections++; !s.isBlocked {
			s.keep(trial)
		}
		// Without a cut that rules this step out, only a shorter one can differ from it.
		if s.isBlocked || rejections > len(step)+1 || -s.model(s.best).at(step) > promised/2 {
			s.damping = max(4*s.damping, 1e-3)
		}
	}
	return ErrTooSlow
}

// steer returns the model's minimum. If it may, it first raises the penalty until that keeps the limits.
func (s *descent) steer(m *model, mayRaise bool) []float64 {
	for {
		step := m.minimise()
		if _, change := m.highest(limitGroup, step); !mayRaise || s.best.violation()+change <= Tolerance/100 || s.penalty >= s.mostPenalty {
			return step
		}
		s.penalty *= 10
		m.weights[limitGroup], s.wasResisted = s.penalty, s.wasResisted || s.penalty >= s.mostPenalty/1e4
	}
}

// try evaluates a step. If curved limits or peaks spoil it, it aims again with what they proved to be (a second-order correction).
func (s *descent) try(step []float64, promised float64) (Point, error) {
	isGood := func(p Point) bool { return s.merit(s.best)-s.merit(p) > leastGain*promised }
	trial, err := s.Evaluate(s.move(step))
	if err != nil || isGood(trial) || !trial.IsDefined() || (trial.violation() == 0 && trial.Peaks == nil) {
		return trial, err
	}
	moved := floats.SubTo(make([]float64, len(step)), trial.X, s.best.X)
	corrected := s.best
	corrected.Peaks, corrected.Limits = carryBack(s.best.Peaks, trial.Peaks, moved), carryBack(s.best.Limits, trial.Limits, moved)
	second, err := s.Evaluate(s.move(s.model(corrected).minimise()))
	if err != nil || isGood(second) {
		return second, err
	}
	return trial, nil
}

// carryBack returns pieces that have the values found after a move, with the slopes from before it where those are known.
func carryBack(before, after []Piece, move []float64) []Piece {
	pieces, places := slices.Clone(before), map[int]int{}
	for i, p := range before {
		places[p.ID] = i
	}
	for _, p := range after {
		i, isKnown := places[p.ID]
		if !isKnown {
			i, pieces = len(pieces), append(pieces, p)
		}
		pieces[i].Value = p.Value - floats.Dot(pieces[i].Gradient, move)
	}
	return pieces
}

func (s *descent) accept(trial Point, gain float64) {
	if len(s.cuts) > 0 {
		s.keep(s.best)
	}
	if s.best = trial; gain > 0.5 {
		s.damping = max(s.damping/8, leastDamping)
	}
}

func (s *descent) keep(cut Point) {
	if s.cuts = append(s.cuts, cut); len(s.cuts) > 2*len(cut.X)+4 {
		s.cuts = s.cuts[1:]
	}
}

// move returns the point after a scaled step, exactly on a bound that it reaches.
func (s *descent) move(step []float64) []float64 {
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

func (s *descent) scaled(gradient []float64) []float64 {
	return floats.MulTo(make([]float64, len(gradient)), gradient, s.scale)
}

// model predicts the change of the merit as a function of the scaled step.
func (s *descent) model(here Point) *model {
	n := len(s.scale)
	m := &model{curvature: mat.NewSymDense(n, nil), lo: make([]float64, n), hi: make([]float64, n)}
	largest := 0.0
	for i, x := range here.X {
		width := s.Hi[i] - s.Lo[i]
		if s.scale[i] = min(width, max(math.Abs(x), width/1000)); width > 0 {
			m.lo[i], m.hi[i] = (s.Lo[i]-x)/s.scale[i], (s.Hi[i]-x)/s.scale[i]
		}
		for j := range i + 1 {
			m.curvature.SetSym(i, j, here.Curvature.At(i, j)*s.scale[i]*s.scale[j])
		}
		largest = max(largest, m.curvature.At(i, i))
	}
	s.addPlanes(m, here)
	steepest := floats.Norm(s.scaled(here.Gradient), math.Inf(1))
	if largest == 0 { // a linear model has only its slopes to give the damping a size
		largest = max(steepest, 1e-3*math.Abs(here.Value))
	}
	if s.penalty == 0 {
		s.penalty = max(steepest/10, largest/1e3, 1e-9)
		s.mostPenalty = 1e7 * s.penalty
	}
	m.weights = [2]float64{1, s.penalty}
	for i := range n {
		m.curvature.SetSym(i, i, m.curvature.At(i, i)+s.damping*max(largest, negligible, s.penalty*here.violation()))
	}
	return m
}

func (s *descent) addPlanes(m *model, here Point) {
	violation := s.best.violation()
	objective, limits := []plane{{slope: s.scaled(here.Gradient)}}, []plane{{make([]float64, len(s.scale)), violation}}
	if here.Peaks != nil {
		objective = objective[:0]
	}
	for _, p := range here.Peaks {
		objective = append(objective, plane{s.scaled(p.Gradient), s.best.Value - p.Value})
	}
	for _, p := range here.Limits {
		limits = append(limits, plane{s.scaled(p.Gradient), violation - p.Value})
	}
	for _, cut := range s.cuts {
		back := floats.SubTo(make([]float64, len(s.scale)), s.best.X, cut.X)
		for i, scale := range s.scale {
			if scale > 0 {
				back[i] /= scale
			}
		}
		objective = append(objective, s.cutPlane(Piece{Value: cut.Value, Gradient: cut.Gradient}, s.best.Value, back, times(m.curvature, back)))
		if worst := cut.violation(); worst > 0 {
			limit := cut.Limits[slices.IndexFunc(cut.Limits, func(p Piece) bool { return p.Value == worst })]
			limits = append(limits, s.cutPlane(limit, violation, back, make([]float64, len(back))))
		}
	}
	m.planes = [2][]plane{objective, limits}
}

// cutPlane carries a smooth piece back from a cut to the best point, where its group has the given height.
func (s *descent) cutPlane(cut Piece, height float64, back, bend []float64) plane {
	slope, square := s.scaled(cut.Gradient), floats.Dot(back, bend)
	gap := height - (cut.Value + floats.Dot(slope, back) + square/2)
	floats.Add(slope, bend)
	if square == 0 {
		square = floats.Norm(slope, 2) * floats.Dot(back, back)
	}
	// The farther away a cut was taken, the less it may say about this point.
	return plane{slope: slope, drop: max(math.Abs(gap), 0.01*square)}
}

// Deciding returns the IDs of the peaks that keep a minimum from being lower. One that is as high only by chance is left out.
func (p Problem) Deciding(minimum Point) (ids []int) {
	s := descent{Problem: p, best: minimum, damping: 1, scale: make([]float64, len(minimum.X))}
	m := s.model(minimum)
	m.weights[limitGroup] = s.mostPenalty
	active := m.solve()
	_, shares, ok := active.newtonStep()
	for _, peak := range minimum.Peaks {
		for k, place := range active.touched[objectiveGroup] {
			twin := minimum.Peaks[place]
			if (!ok || shares[objectiveGroup][k] > 1e-6) && math.Abs(peak.Value-twin.Value) < 1e-7 && floats.EqualApprox(peak.Gradient, twin.Gradient, 1e-7) {
				ids = append(ids, peak.ID)
				break
			}
		}
	}
	slices.Sort(ids)
	return ids
}
