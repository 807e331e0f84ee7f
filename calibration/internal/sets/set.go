package sets

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/calibration/study"
)

// A Set is the outcome of one set of factors.
type Set struct {
	// Model has the targets and the floor as numbers.
	Model    *model.Model
	Factors  []float64
	Outcomes []*Outcome

	Summary
	Families []Summary
	// Objective is the value of the goal's objective, and Pull the term that a pull adds to it.
	Objective, Pull float64
	// Margins are those of the goal's constraints: 0 or more where one holds.
	Margins []float64
}

// A Summary is that of some situations.
type Summary struct {
	Beta Statistics
	// Material is the weighted mean of the material over that under the current factors.
	Material float64
}

// Statistics are weighted, and Std divides by the sum of the weights.
type Statistics struct{ Mean, Std, Min, Max float64 }

// Current computes the set of the current factors, and from it any target or floor that is "current".
func (r *Runner) Current(ctx context.Context) (*Set, error) {
	factors := r.Model.CurrentFactors()
	outcomes, err := r.CheckAll(ctx, "current factors", factors)
	if err != nil {
		return nil, err
	}
	if err := requireMaterial(r.Model, outcomes); err != nil {
		return nil, err
	}
	return newSet(withCurrentGoal(r.Model, outcomes), factors, outcomes, outcomes), nil
}

// At computes the set of some factors. The runner's model must have its targets and its floor as numbers.
func (r *Runner) At(ctx context.Context, factors []float64, current *Set) (*Set, error) {
	factors = slices.Clone(factors)
	outcomes, err := r.CheckAll(ctx, "calibrated factors", factors)
	if err != nil {
		return nil, err
	}
	return newSet(r.Model, factors, outcomes, current.Outcomes), nil
}

// withCurrentGoal fixes the targets and the floor that depend on the β under the current factors. The families that
// take such a target from the top level share the mean of them all.
func withCurrentGoal(m *model.Model, outcomes []*Outcome) *model.Model {
	goal := m.Goal
	if goal.FloorIsCurrent {
		goal.Floor = statistics(outcomes).Min
	}
	var sharing []*Outcome
	for i, f := range m.Families {
		if goal.Targets[i].IsCurrent && !goal.Targets[i].IsOwn {
			sharing = append(sharing, outcomes[f.First:f.End]...)
		}
	}
	shared := statistics(sharing).Mean

	goal.Targets = slices.Clone(goal.Targets)
	for i, f := range m.Families {
		switch target := &goal.Targets[i]; {
		case target.IsCurrent && target.IsOwn:
			target.Beta = statistics(outcomes[f.First:f.End]).Mean
		case target.IsCurrent:
			target.Beta = shared
		}
	}
	return m.WithGoal(goal)
}

// requireMaterial refuses to look for the least material where z is no measure of it.
func requireMaterial(m *model.Model, current []*Outcome) error {
	if m.Goal.MaterialAsked == nil {
		return nil
	}
	for _, o := range current {
		var cause string
		switch governing := o.Sizing.Governing; {
		case governing == nil:
			cause = "no rule sizes it; add rules under design"
		case governing.IsLargest && math.IsNaN(o.Cost):
			cause = "the rules give the largest z, as for a span, so a lower z is not less material; " +
				"add a cost under design, such as 1/z"
		case !(o.Material() > 0):
			cause = fmt.Sprintf("its material is %g, and must be above 0; give a cost under design", o.Material())
		default:
			continue
		}
		message := fmt.Sprintf("the material of %q cannot be minimised, because %s", o.Situation().ID, cause)
		return study.Mistakes{{Pos: *m.Goal.MaterialAsked, Message: message}}
	}
	return nil
}

func newSet(m *model.Model, factors []float64, outcomes, current []*Outcome) *Set {
	set := &Set{Model: m, Factors: factors, Outcomes: outcomes, Summary: summarise(outcomes, current)}
	for _, f := range m.Families {
		set.Families = append(set.Families, summarise(outcomes[f.First:f.End], current[f.First:f.End]))
	}
	set.Objective = m.Goal.Objective.Of(len(outcomes), func(i int) objective.Term {
		s := &m.Situations[i]
		return objective.Term{
			Weight:   s.Weight,
			Beta:     outcomes[i].Beta,
			Target:   m.Goal.TargetOf(s),
			Material: materialRatio(outcomes[i], current[i]),
		}
	})
	for _, constraint := range m.Goal.Constraints {
		set.Margins = append(set.Margins, constraint.Margin(factors, nil))
	}
	return set
}

func summarise(outcomes, current []*Outcome) Summary {
	material := weightedMean(outcomes, func(i int) float64 { return materialRatio(outcomes[i], current[i]) })
	return Summary{Beta: statistics(outcomes), Material: material}
}

func materialRatio(o, current *Outcome) float64 {
	if o.Material() == current.Material() { // even if both are 0
		return 1
	}
	return o.Material() / current.Material()
}

// weightedMean gives situations that all have the weight 0 equal weights.
func weightedMean(outcomes []*Outcome, value func(i int) float64) float64 {
	var weighted, weights, plain float64
	for i, o := range outcomes {
		v, weight := value(i), o.Situation().Weight
		weighted += weight * v
		weights += weight
		plain += v
	}
	if weights == 0 {
		return plain / float64(len(outcomes))
	}
	return weighted / weights
}

func statistics(outcomes []*Outcome) Statistics {
	span := model.NoSpan()
	for _, o := range outcomes {
		span.Include(o.Beta)
	}
	mean := weightedMean(outcomes, func(i int) float64 { return outcomes[i].Beta })
	variance := weightedMean(outcomes, func(i int) float64 {
		deviation := outcomes[i].Beta - mean
		return deviation * deviation
	})
	return Statistics{Mean: mean, Std: math.Sqrt(variance), Min: span.Min, Max: span.Max}
}

// AboveFloor returns by how much the β of an outcome exceeds its floor, or NaN if there is no floor.
func AboveFloor(m *model.Model, o *Outcome) float64 {
	return o.Beta - m.Goal.FloorOf(o.Case.Family().Index)
}

// CountBelowFloor returns how many outcomes miss the floor by more than rounding error.
func CountBelowFloor(m *model.Model, outcomes []*Outcome) (count int) {
	for _, o := range outcomes {
		if AboveFloor(m, o) < -model.Leeway {
			count++
		}
	}
	return count
}

// MeetsFloor is true if there is none.
func (s *Set) MeetsFloor() bool { return CountBelowFloor(s.Model, s.Outcomes) == 0 }

// BrokenConstraint returns the place of the first that the factors do not meet, or −1.
func (s *Set) BrokenConstraint() int {
	return slices.IndexFunc(s.Margins, func(margin float64) bool { return !(margin >= -model.Leeway) })
}

// A Brief is a set without its situations.
type Brief struct {
	// Names and Factors are those that a result shows.
	Names   []string
	Factors []float64
	Summary
	Objective float64
	// IsMet is true if it meets the floor and the constraints.
	IsMet bool
}

// Brief returns the set without its situations.
func (s *Set) Brief() Brief {
	b := Brief{Summary: s.Summary, Objective: s.Objective, IsMet: s.MeetsFloor() && s.BrokenConstraint() < 0}
	b.Names, b.Factors = s.Model.Shown(s.Factors)
	return b
}
