package optimum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	negligible = 1e-20 // a sum of squares whose terms are rounding errors

	// The damping is relative to the largest curvature.
	leastDamping    = 1e-11
	firstDamping    = 1e-6
	rejectedDamping = 1e-3 // at least, after a step that was too long

	// The gain of a step is the actual fall of the merit over the fall that the model predicts.
	leastGain = 0.05 // for the step to be taken
	goodGain  = 0.5  // for the damping to be lowered
)

// A descent is the state of one search for a local minimum.
type descent struct {
	Problem
	best      Point
	tolerance float64
	stepsLeft int
	scale     []float64 // of each variable, so that damping does not depend on units

	// These start afresh with each run.
	cuts                []Point // earlier points, which serve as cutting planes
	damping             float64
	penalty, maxPenalty float64 // 0 until the first model sets them
	needsConfirming     bool    // a step was rejected, or the penalty is high
	isBlocked           bool    // the last rejected step ended where the objective is undefined
}

// Descend returns the local minimum that from leads to, or the point that comes nearest to keeping
// the limits. It stops when the objective is predicted to fall by less than tolerance times its value.
//
// The steps are those of Levenberg (1944) and Marquardt (1963), with an exact penalty on the highest limit (the
// S∞QP of Fletcher 1987). A rejected step leaves its gradient behind as a cutting plane, as in a proximal bundle
// method (Kiwiel 1990), which lets the next step follow a kink instead of crossing it again.
func (p Problem) Descend(from Point, tolerance float64) (Point, error) {
	n := len(from.X)
	s := descent{Problem: p, best: from, tolerance: tolerance, stepsLeft: 600 + 100*n, scale: make([]float64, n)}
	for {
		before := s.best
		err := s.run()
		if err != nil {
			return s.best, err
		}

		// Old cuts, high damping and a high penalty can feign a minimum, so such a run is confirmed by a fresh one.
		isSettled := s.merit(before)-s.merit(s.best) <= 10*s.leastFall()
		if s.needsConfirming && !isSettled {
			continue
		}
		if s.isBlocked {
			return s.best, ErrBlocked
		}
		return s.best, nil
	}
}

// merit is the exact penalty function, which a step must lower.
func (s *descent) merit(p Point) float64 { return p.Value + s.penalty*p.violation() }

// leastFall is the fall of the merit that is worth another step.
func (s *descent) leastFall() float64 {
	return s.tolerance*math.Abs(s.best.Value) + negligible + s.penalty*min(s.best.violation(), Tolerance, s.tolerance)
}

// run takes steps until the model predicts no further fall.
func (s *descent) run() error {
	s.cuts = nil
	s.damping = firstDamping
	s.penalty = 0
	s.needsConfirming = false
	s.isBlocked = false

	rejections := 0 // since the last step that was taken
	for ; s.stepsLeft > 0; s.stepsLeft-- {
		m := s.modelAt(s.best)
		step := s.chooseStep(m, rejections == 0)
		predicted := -m.at(step)
		if !s.isWorthTrying(m, step, predicted) {
			if s.needsConfirming || s.damping <= leastDamping {
				return nil
			}
			s.damping = leastDamping // it may be only the damping that keeps the step short
			continue
		}

		trial, err := s.try(step, predicted)
		if err != nil {
			return err
		}
		gain := (s.merit(s.best) - s.merit(trial)) / predicted
		if gain > leastGain {
			s.accept(trial, gain)
			rejections = 0
			continue
		}

		rejections++
		s.needsConfirming = true
		s.isBlocked = !trial.IsDefined()
		if !s.isBlocked {
			s.addCut(trial)
		}
		// Without a cut that rules this step out, only a shorter one can differ from it.
		if s.isBlocked || rejections > len(step)+1 || -s.modelAt(s.best).at(step) > predicted/2 {
			s.damping = max(4*s.damping, rejectedDamping)
		}
	}
	return ErrTooSlow
}

// isWorthTrying reports whether a step is predicted to lower the merit enough, or to halve a violation of the limits.
func (s *descent) isWorthTrying(m *model, step []float64, predicted float64) bool {
	if predicted > s.leastFall() {
		return true
	}
	if s.best.IsFeasible() || !(predicted > 0) {
		return false
	}
	_, change := m.highest(limitGroup, step)
	return !(change > -s.best.violation()/2)
}

// chooseStep returns the model's minimum. If it may, it first raises the penalty until that keeps the limits.
func (s *descent) chooseStep(m *model, mayRaisePenalty bool) []float64 {
	for {
		step := m.minimise()
		_, change := m.highest(limitGroup, step)
		keepsLimits := s.best.violation()+change <= Tolerance/100
		if !mayRaisePenalty || keepsLimits || s.penalty >= s.maxPenalty {
			return step
		}

		s.penalty *= 10
		m.weights[limitGroup] = s.penalty
		if s.penalty >= s.maxPenalty/1e4 {
			s.needsConfirming = true
		}
	}
}

// try evaluates a step. If curved limits or peaks spoil it, it aims again with the values
// that they proved to have, which is the second-order correction of Fletcher (1982).
func (s *descent) try(step []float64, predicted float64) (Point, error) {
	isGood := func(p Point) bool { return s.merit(s.best)-s.merit(p) > leastGain*predicted }
	trial, err := s.Evaluate(s.after(step))
	if err != nil || isGood(trial) || !trial.IsDefined() {
		return trial, err
	}
	if trial.violation() == 0 && trial.Peaks == nil {
		return trial, nil // there is nothing to correct
	}

	move := floats.SubTo(make([]float64, len(step)), trial.X, s.best.X)
	corrected := s.best
	corrected.Peaks = correctedPieces(s.best.Peaks, trial.Peaks, move)
	corrected.Limits = correctedPieces(s.best.Limits, trial.Limits, move)
	secondStep := s.modelAt(corrected).minimise()

	second, err := s.Evaluate(s.after(secondStep))
	if err != nil || isGood(second) {
		return second, err
	}
	return trial, nil
}

// correctedPieces returns linear pieces that take the values found after a move,
// with the slopes from before it where those are known.
func correctedPieces(before, after []Piece, move []float64) []Piece {
	pieces := slices.Clone(before)
	places := map[int]int{}
	for i, p := range before {
		places[p.ID] = i
	}
	for _, p := range after {
		i, isKnown := places[p.ID]
		if !isKnown {
			i = len(pieces)
			pieces = append(pieces, p)
		}
		pieces[i].Value = p.Value - floats.Dot(pieces[i].Gradient, move)
	}
	return pieces
}

// accept moves on to a better point. Once a kink has been met, the point that is left serves as a cut too.
func (s *descent) accept(trial Point, gain float64) {
	if len(s.cuts) > 0 {
		s.addCut(s.best)
	}
	s.best = trial
	if gain > goodGain {
		s.damping = max(s.damping/8, leastDamping)
	}
}

// addCut adds a cutting plane, and drops the oldest if there are many.
func (s *descent) addCut(cut Point) {
	s.cuts = append(s.cuts, cut)
	if len(s.cuts) > 2*len(cut.X)+4 {
		s.cuts = s.cuts[1:]
	}
}

// after returns the point after a scaled step, exactly on a bound that it reaches.
func (s *descent) after(step []float64) []float64 {
	x := slices.Clone(s.best.X)
	for i := range x {
		x[i] += step[i] * s.scale[i]
		margin := 1e-12 * s.scale[i]
		if x[i] < s.Lo[i]+margin {
			x[i] = s.Lo[i]
		} else if x[i] > s.Hi[i]-margin {
			x[i] = s.Hi[i]
		}
	}
	return x
}

// Deciding returns the IDs of the peaks that keep a minimum from being lower, which are those with a
// Lagrange multiplier above 0, and their equals. One that is as high only by chance is left out.
func (p Problem) Deciding(minimum Point) (ids []int) {
	const leastMultiplier, same = 1e-6, 1e-7
	s := descent{Problem: p, best: minimum, damping: 1, scale: make([]float64, len(minimum.X))}
	m := s.modelAt(minimum)
	m.weights[limitGroup] = s.maxPenalty
	solution := m.solve()
	_, multipliers, ok := solution.newtonStep()

	for _, peak := range minimum.Peaks {
		for k, place := range solution.active[objectiveGroup] {
			active := minimum.Peaks[place]
			decides := !ok || multipliers[objectiveGroup][k] > leastMultiplier
			isLevel := math.Abs(peak.Value-active.Value) < same
			if decides && isLevel && floats.EqualApprox(peak.Gradient, active.Gradient, same) {
				ids = append(ids, peak.ID)
				break
			}
		}
	}
	slices.Sort(ids)
	return ids
}
