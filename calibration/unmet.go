package calibration

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// unmet says which stated requirements the result does not meet.
func (c *computation) unmet() (unmet model.Warnings) {
	m := c.runner.Model
	floor := fmt.Sprintf("the floor of β = %.4g", m.Goal.Floor)
	if m.Goal.FloorIsTarget {
		floor = "the target, as the floor,"
	}
	if c.calibrated == nil {
		return c.unmetAsGiven(floor)
	}

	rounded := c.rounded()
	switch {
	case !c.calibrated.MeetsFloor():
		unmet.Add("floor-out-of-reach", "%s is out of reach within the bounds of the factors: %s, and it is held "+
			"there by %s. The factors shown are the best for that floor",
			floor, bestFloorInWords(c.calibrated), c.blockingInWords())
	case rounded != nil && !rounded.MeetsFloor():
		unmet.Add("floor-out-of-reach", "%s is met by the calibrated factors, but by no multiples of %g that were "+
			"found: with those, %s", floor, m.Goal.Step, bestFloorInWords(rounded))
	}
	if c.rounding != nil && rounded == nil {
		unmet.Add("constraint-broken", "no multiples of %g were found that meet the constraints and size every "+
			"situation, so there is no rounded set", m.Goal.Step)
	}
	return unmet
}

// unmetAsGiven is unmet for a command that leaves the factors as they are.
func (c *computation) unmetAsGiven(floor string) (unmet model.Warnings) {
	m, outcomes := c.runner.Model, c.lists()[0]
	if count := sets.CountBelowFloor(m, outcomes); count > 0 {
		lowest := farthestBelowFloor(m, outcomes)
		unmet.Add("below-floor", "%s is broken in %d of %d situations; β is lowest in %q, at %s",
			floor, count, len(outcomes), lowest.Situation().ID, roundedDown(lowest.Beta))
	}
	if c.current != nil && c.current.BrokenConstraint() >= 0 {
		broken := m.Goal.Constraints[c.current.BrokenConstraint()]
		unmet.Add("constraint-broken", "the factors do not meet the constraint %s", broken.Text)
	}
	return unmet
}

func (c *computation) blockingInWords() string {
	ids := slices.Clone(c.search.Blocking())
	if len(ids) == 0 {
		ids = []string{farthestBelowFloor(c.runner.Model, c.calibrated.Outcomes).Situation().ID}
	}
	for i, id := range ids {
		ids[i] = strconv.Quote(id)
	}
	return suggest.List(ids, 6)
}

func farthestBelowFloor(m *model.Model, outcomes []*sets.Outcome) *sets.Outcome {
	aboveFloor := func(o *sets.Outcome) float64 { return sets.AboveFloor(m, o) }
	return outcomes[tie.Lowest(outcomes, aboveFloor)]
}

func bestFloorInWords(set *sets.Set) string {
	lowest := farthestBelowFloor(set.Model, set.Outcomes)
	if lowest.Beta > set.Beta.Min+1e-4 { // the floors differ
		return fmt.Sprintf("at best β stays %.3f below it", -sets.AboveFloor(set.Model, lowest))
	}
	return "the best floor possible is " + roundedDown(lowest.Beta)
}

// roundedDown never shows a β that could not be asked for as a floor.
func roundedDown(beta float64) string {
	return fmt.Sprintf("%.3f", math.Floor(1000*tie.Nudge(beta))/1000)
}
