package calibration

import (
	"fmt"
	"math"
	"strconv"

	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// noteUnmet says which stated requirements the outcome does not meet.
func (m *model) noteUnmet(r *Result) {
	note := func(code, format string, args ...any) {
		r.Unmet = append(r.Unmet, Warning{code, fmt.Sprintf(format, args...)})
	}
	floor := fmt.Sprintf("the floor of β = %.4g", m.betaMin)
	if m.floorIsTarget {
		floor = "the target, as the floor,"
	}
	situations := r.Situations
	if r.Current != nil {
		situations = r.Current.Situations
	}
	switch {
	case r.Calibrated == nil && m.countBelowFloor(situations) > 0:
		lowest := m.farthestBelowFloor(situations)
		note("below-floor", "%s is broken in %d of %d situations; β is lowest in %q, at %s", floor, m.countBelowFloor(situations), len(situations), lowest.ID, roundedDown(lowest.Beta))
	case r.Calibrated != nil && m.countBelowFloor(r.Calibrated.Situations) > 0:
		blocking := []string{strconv.Quote(m.farthestBelowFloor(r.Calibrated.Situations).ID)}
		for i, id := range r.Blocking {
			blocking = append(blocking[:i], strconv.Quote(id))
		}
		note("floor-out-of-reach", "%s is out of reach within the bounds of the factors: %s, and it is held there by %s. The factors shown are the best for that floor",
			floor, m.bestFloorInWords(r.Calibrated), suggest.List(blocking, 6))
	case r.Rounded != nil && m.countBelowFloor(r.Rounded.Situations) > 0:
		note("floor-out-of-reach", "%s is met by the calibrated factors, but by no multiples of %g that were found: with those, %s", floor, m.step, m.bestFloorInWords(r.Rounded))
	}
	if r.Calibrated != nil && !math.IsNaN(m.step) && r.Rounded == nil {
		note("constraint-broken", "no multiples of %g were found that meet the constraints and size every situation, so there is no rounded set", m.step)
	}
	if r.Calibrated == nil && r.Current != nil && brokenConstraint(r.Current) >= 0 {
		note("constraint-broken", "the factors do not meet the constraint %s", m.constraints[brokenConstraint(r.Current)].Text)
	}
}

func (m *model) farthestBelowFloor(situations []Situation) *Situation {
	farthest := &situations[0]
	for i := range situations {
		if s := &situations[i]; s.Beta-m.floorOf(s.Target) < farthest.Beta-m.floorOf(farthest.Target) {
			farthest = s
		}
	}
	return farthest
}

func (m *model) bestFloorInWords(set *Set) string {
	lowest := m.farthestBelowFloor(set.Situations)
	if lowest.Beta > set.Beta.Min+1e-4 { // the floors differ
		return fmt.Sprintf("at best β stays %.3f below it", lowest.Target-lowest.Beta)
	}
	return "the best floor possible is " + roundedDown(lowest.Beta)
}

// roundedDown never shows a β that could not be asked for as a floor.
func roundedDown(beta float64) string { return fmt.Sprintf("%.3f", math.Floor(1000*beta)/1000) }
