package sizing

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/edges"
)

// A sectionSizer takes the cheapest section that meets every rule.
// The rule that governs is the one that the next cheaper section fails.
type sectionSizer struct {
	*Workspace
	costs []float64
	order []int // of the sections, by cost
}

func (s *sectionSizer) governing(c choice) string {
	switch {
	case c.rule >= 0:
		return s.active[c.rule].Name
	case c.IsLow:
		return "the smallest section"
	}
	return "the largest section"
}

// byFactors gives 0, since a section changes with the factors only by jumps.
func (s *sectionSizer) byFactors(_ choice, _ []int, slopes [][]float64) error {
	for _, row := range slopes {
		clear(row)
	}
	return nil
}

func (s *sectionSizer) size([]float64) (choice, error) {
	sections := s.family.Sections
	wantsLargest := s.family.Design.Cost == nil && s.wantsLargestZ()
	if err := s.sortByCost(wantsLargest); err != nil {
		return choice{}, err
	}
	c := choice{Edge: edges.Edge{IsLow: !wantsLargest, IsJump: true}, rule: -1}
	for _, i := range s.order {
		failed, hasFailed := s.firstFailed(sections[i].Sizes)
		if !hasFailed {
			c.X = sections[i].Sizes[0]
			c.section = i
			return c, s.frame.SetSizes(sections[i].Sizes)
		}
		if err := s.requireFactors(&failed); err != nil {
			return c, err
		}
		s.active = append(s.active[:0], failed)
		c.rule = 0
	}
	return c, fmt.Errorf("none of the %d sections meets all the rules; the last that was tried fails the rule %q",
		len(sections), s.active[0].Name)
}

func (s *sectionSizer) sortByCost(isDescending bool) error {
	s.costs = s.costs[:0]
	s.order = s.order[:0]
	for i, section := range s.family.Sections {
		copy(s.frame.Sizes(), section.Sizes)
		cost := s.material()
		if !model.IsFinite(cost) {
			return fmt.Errorf("the cost has no value at %s = %g", s.family.ZName(), section.Sizes[0])
		}
		if isDescending {
			cost = -cost
		}
		s.costs = append(s.costs, cost)
		s.order = append(s.order, i)
	}
	slices.SortStableFunc(s.order, func(i, j int) int { return cmp.Compare(s.costs[i], s.costs[j]) })
	return nil
}

// wantsLargestZ reports whether safety only falls as z grows, so that a larger z is the more economical,
// as a spacing is.
func (s *sectionSizer) wantsLargestZ() bool {
	byZ := func(a, b model.Section) int { return cmp.Compare(a.Sizes[0], b.Sizes[0]) }
	smallest := slices.MinFunc(s.family.Sections, byZ).Sizes
	largest := slices.MaxFunc(s.family.Sections, byZ).Sizes

	var rules trend
	for i := range s.family.Design.Rules {
		if rule := &s.family.Design.Rules[i]; rule.IsVerification {
			rules.add(s.leastMargin(rule, smallest), s.leastMargin(rule, largest))
		}
	}
	return s.safetyTrend(rules, smallest, largest).onlyFalls()
}

func (s *sectionSizer) leastMargin(rule *model.Rule, sizes []float64) float64 {
	copy(s.frame.Sizes(), sizes)
	worst := s.worstAt(rule, sizes[0])
	return s.margin(&worst, sizes[0])
}

// firstFailed returns a rule that the sizes fail, in its worst combination.
func (s *sectionSizer) firstFailed(sizes []float64) (activeRule, bool) {
	for i := range s.family.Design.Rules {
		copy(s.frame.Sizes(), sizes)
		worst := s.worstAt(&s.family.Design.Rules[i], sizes[0])
		// A section that meets a rule exactly must not fail it by a rounding error.
		holds := func(ratio float64) bool {
			floats.ScaleTo(s.frame.Sizes(), ratio, sizes)
			return s.margin(&worst, ratio*sizes[0]) >= 0
		}
		if !holds(1) && !holds(1+tie) && !holds(1-tie) {
			return worst, true
		}
	}
	return activeRule{}, false
}
