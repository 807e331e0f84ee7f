package sizing

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
)

// worstAt returns a rule in the combination that leaves it the least margin at z. Of equal ones it keeps the first.
func (w *Workspace) worstAt(rule *model.Rule, z float64) activeRule {
	if rule.Cases == nil {
		return activeRule{Rule: rule}
	}
	s := caseSearch{Workspace: w, worst: activeRule{Rule: rule}, chosen: make([]*model.LoadFactor, len(rule.Actions))}
	for _, action := range rule.Actions {
		w.setDesignValue(action, 1)
	}
	w.margin(&s.worst, z)
	if rule.IsLinearInActions {
		s.searchLinear()
	} else {
		s.branchAndBound()
	}
	return s.worst
}

// A caseSearch looks for the worst combination of one rule.
type caseSearch struct {
	*Workspace
	worst  activeRule
	least  float64             // its margin
	chosen []*model.LoadFactor // in the combination that is being tried
	// lo and hi are inputs that enclose the design values of the combinations which are still open.
	lo, hi []float64
}

// isWorse takes an undefined margin as the worst.
func (s *caseSearch) isWorse(margin float64) bool {
	const rounding = 1e-13
	return s.worst.loadCase == nil || (!(margin >= s.least-rounding*math.Abs(s.least)) && !math.IsNaN(s.least))
}

func (s *caseSearch) consider(c *model.LoadCase, margin float64) {
	if s.isWorse(margin) {
		s.least = margin
		s.worst.loadCase = c
		s.worst.factors = append(s.worst.factors[:0], s.chosen...)
	}
}

// searchLinear picks each action's worst factor by itself, which is exact for a rule that is linear in the design
// values.
func (s *caseSearch) searchLinear() {
	s.differentiate(s.worst.Rule)
	for _, c := range s.worst.Cases {
		sum := 0.0
		for k, action := range s.worst.Actions {
			effect, least := s.byLoadFactor(action), 0.0
			for j, factor := range c.Choices[k] {
				if part := effect * s.valueOf(factor); j == 0 || part < least {
					s.chosen[k] = factor
					least = part
				}
			}
			sum += least
		}
		s.consider(c, sum)
	}
}

// branchAndBound passes over the combinations for which interval arithmetic shows that they are no worse.
func (s *caseSearch) branchAndBound() {
	s.lo = slices.Clone(s.frame.Inputs)
	s.hi = slices.Clone(s.frame.Inputs)
	for _, c := range s.worst.Cases {
		for k, choices := range c.Choices {
			s.enclose(k, choices...)
		}
		if s.isWorse(s.bound()) {
			s.descend(c, 0)
		}
	}
}

// enclose lets the k-th action take any of some factors.
func (s *caseSearch) enclose(k int, choices ...*model.LoadFactor) {
	action := s.worst.Actions[k]
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, factor := range choices {
		value := s.valueOf(factor) * s.frame.Characteristic()[action]
		lo, hi = min(lo, value), max(hi, value)
	}
	slot := s.family.DesignValueSlot(action)
	s.lo[slot], s.hi[slot] = lo, hi
}

func (s *caseSearch) bound() float64 {
	margin := s.worst.Margin
	return margin.LowerBound(s.lo, s.hi, s.frame.Scratch(margin))
}

// descend tries the most promising choice for the k-th action first, so that the others can mostly be passed over.
func (s *caseSearch) descend(c *model.LoadCase, k int) {
	if k == len(s.chosen) {
		margin := s.worst.Margin
		s.consider(c, margin.Eval(s.lo, s.frame.Scratch(margin)))
		return
	}
	choices := c.Choices[k]
	bounds := make([]float64, 0, 4)
	first := 0
	for j, factor := range choices {
		s.enclose(k, factor)
		bounds = append(bounds, s.bound())
		if bounds[j] < bounds[first] {
			first = j
		}
	}
	for step := range choices {
		if j := (first + step) % len(choices); s.isWorse(bounds[j]) {
			s.chosen[k] = choices[j]
			s.enclose(k, choices[j])
			s.descend(c, k+1)
		}
	}
	s.enclose(k, choices...)
}
