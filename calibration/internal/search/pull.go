package search

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/design"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/calibration/internal/sizing"
	"github.com/codecalibration/calibrate/internal/num/optimum"
)

// A pull is Σ weight·(factor − centre)² + rest. The zero value is none.
type pull struct {
	weights, centres []float64 // by factor
	rest             float64
}

func (p pull) at(factors []float64) float64 {
	sum := p.rest
	for i, weight := range p.weights {
		if gap := factors[i] - p.centres[i]; weight > 0 && model.IsFinite(gap) {
			sum += weight * gap * gap
		}
	}
	return sum
}

func (p pull) addTo(point *optimum.Point, free []int, factors []float64) {
	if p.weights == nil {
		return
	}
	point.Value += p.at(factors)
	for k, i := range free {
		point.Gradient[k] += 2 * p.weights[i] * (factors[i] - p.centres[i])
		point.Curvature.SetSym(k, k, point.Curvature.At(k, k)+2*p.weights[i])
	}
}

// findPull gathers δ Σ w (γ − γ*)² (Sørensen 2004, note 8, equation 19), where γ* is the factor that a situation has
// when it is sized to the target by FORM. A factor is pulled only by the situations whose β it changes under the
// current factors.
func (s *Search) findPull() (pull, error) {
	designs, err := design.All(s.ctx, s.runner.Quietly(s.model.WithMethod(model.FORM)), design.ByDesignPoint)
	if err != nil {
		return pull{}, err
	}
	slopes, err := s.currentSlopes()
	if err != nil {
		return pull{}, err
	}

	multipliers, err := s.codeMultipliers()
	if err != nil {
		return pull{}, err
	}

	p := pull{weights: make([]float64, len(s.factors)), centres: make([]float64, len(s.factors))}
	for k, i := range s.free {
		var sum, squares float64
		for j, d := range designs.Situations {
			own := factorAtDesignPoint(d, s.model.Goal.Pulled[i], slopes[j][k]) / multipliers[j][k]
			if slopes[j][k] == 0 || !model.IsFinite(own) {
				continue
			}
			weight := s.model.Goal.Pull * d.Situation().Weight
			p.weights[i] += weight
			sum += weight * own
			squares += weight * own * own
		}
		if p.weights[i] > 0 {
			p.centres[i] = sum / p.weights[i]
			p.rest += squares - sum*sum/p.weights[i]
		}
	}
	return p, nil
}

// currentSlopes returns each situation's dβ/dγ under the current factors.
func (s *Search) currentSlopes() ([][]float64, error) {
	slopes, factors := make([][]float64, len(s.model.Situations)), s.model.CurrentFactors()
	const stage = "finding where the factors act"
	return slopes, s.runner.All(s.ctx, stage, func(w *sets.Worker, at *model.Situation) error {
		e := &s.sums[w.Chunk].estimate
		err := s.estimate(w, at, factors, e)
		slopes[at.Index] = slices.Clone(e.slopes)
		return err
	})
}

// codeMultipliers returns that of each free factor in each situation.
func (s *Search) codeMultipliers() ([][]float64, error) {
	multipliers := make([][]float64, len(s.model.Situations))
	return multipliers, s.runner.All(s.ctx, "", func(w *sets.Worker, at *model.Situation) error {
		for _, i := range s.free {
			multipliers[at.Index] = append(multipliers[at.Index], s.codeMultiplier(&w.Sizer, at, i))
		}
		return nil
	})
}

// codeMultiplier returns what else the governing combination of a code puts on a factor's action, such as K_FI or ξ.
// That is the slope of the action's load factor, or else 1. It is NaN for an action in time that accompanies there,
// since its partial factor is that as the leader.
func (s *Search) codeMultiplier(sizer *sizing.Workspace, at *model.Situation, factor int) float64 {
	const step = 1e-6
	f := at.Family
	variables := placesOf(f, s.model.Goal.Pulled[factor])
	if f.Code == nil || variables == nil {
		return 1
	}
	governing := func(change float64) *sizing.Combination {
		factors := slices.Clone(s.model.CurrentFactors())
		factors[factor] += change
		sized, err := sizer.Size(at, factors)
		if err != nil || sized.Governing == nil {
			return nil
		}
		return sized.Governing.Combination
	}
	before, after := governing(0), governing(step)
	if before == nil || after == nil || after.LoadCase != before.LoadCase {
		return 1
	}
	for _, i := range variables {
		slope := (after.LoadFactors[i] - before.LoadFactors[i]) / step
		switch {
		case !(slope > 0):
		case slices.Contains(f.Actions, i) && !slices.Contains(before.Leading, f.VariableNames[i]):
			return math.NaN()
		default:
			return slope
		}
	}
	return 1
}

// placesOf returns those of some variables that a family has.
func placesOf(f *model.CompiledFamily, variables []string) (places []int) {
	for _, name := range variables {
		if i := slices.Index(f.VariableNames, name); i >= 0 {
			places = append(places, i)
		}
	}
	return places
}

// factorAtDesignPoint returns the value of a factor that takes some variables from their characteristic values to a
// design point, given its slope dβ/dγ. It leaves out variables that the situation does not have, and returns NaN if it
// has none, or one has no effect.
//
// That is the product of their partial factors if a greater factor is safer, as γ_M and γ_Q are. It is the reciprocal
// for one such as φ or γ_G,inf.
func factorAtDesignPoint(d *design.Design, variables []string, slope float64) float64 {
	f := d.Case.Family()
	places := placesOf(f, variables)
	if places == nil {
		return math.NaN()
	}

	product := 1.0
	for _, i := range places {
		isInOther := func(other int) bool { return other != i && f.Variables[other].CharacteristicIncludes(i) }
		switch {
		case slices.ContainsFunc(places, isInOther): // whose formula counts it
		case f.Variables[i].CharacteristicIncludes(i):
			product *= d.FormulaFactors[i]
		default:
			product *= d.PartialFactors[i]
		}
	}
	if slope < 0 {
		return 1 / product
	}
	return product
}

// curvedInRules returns a variable that is named once for a factor, although a rule is not linear in its
// characteristic value. It returns "" if there is none.
func (s *Search) curvedInRules(factor int) string {
	names := s.model.Goal.Pulled[factor]
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		return ""
	}
	for _, family := range s.model.Families {
		f := s.model.Situations[family.First].Family
		for _, i := range placesOf(f, names) {
			isOwn := func(slot int) bool { return slot == f.CharacteristicSlot(i) || slot == f.DesignValueSlot(i) }
			if slices.ContainsFunc(f.Design.Rules, func(rule model.Rule) bool { return !rule.Margin.IsLinear(isOwn) }) {
				return f.VariableNames[i]
			}
		}
	}
	return ""
}
