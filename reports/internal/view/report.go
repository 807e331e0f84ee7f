// Package view is what all the parts of a report share: a result seen as one to three stages, the questions that
// sections ask about it, tallies over its situations, the cells of tables, and recurring phrases.
package view

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/detail"
)

// A Report is a result with what its sections share.
type Report struct {
	*calibration.Result

	// Stages has the current, the calibrated and the rounded factors, as far as the result has them.
	// Design and analyse have one stage, with no factors.
	Stages []Stage
	// Outcome is the situations of the last stage.
	Outcome []calibration.Situation
	// Variables names the random variables of all families.
	Variables []string
	// Evidence is empty for a result that was read from a file.
	Evidence detail.Evidence

	// namesRules is true if a combination alone does not say what governs.
	namesRules bool
}

// A Stage is the situations under one set of factors.
type Stage struct {
	Name       string           // "" if there is only one stage
	Set        *calibration.Set // nil for design and analyse
	Situations []calibration.Situation
}

// New prepares a result for its reports.
func New(result *calibration.Result) *Report {
	r := &Report{Result: result, Stages: stagesOf(result)}
	r.Outcome = r.Final().Situations
	r.namesRules = r.hasSeveralRules()
	if explainer := r.Explainer(); explainer != nil {
		r.Evidence = explainer.Evidence()
	}

	r.Variables = r.NamesIn(func(s *calibration.Situation) calibration.Values { return s.Characteristic })
	if r.Has(IsExactSum) {
		r.Variables = append(r.Variables, "actions") // the exact sum is a variable of its own
	}
	return r
}

// Explainer returns the engine behind the result, or nil if that was read from a file.
func (r *Report) Explainer() detail.Explainer {
	return detail.ExplainerOf(r.Details) //nolint:staticcheck // the reports are what it serves
}

func stagesOf(result *calibration.Result) []Stage {
	stage := func(name string, set *calibration.Set) Stage {
		return Stage{Name: name, Set: set, Situations: set.Situations}
	}

	switch {
	case result.Calibrated != nil:
		stages := []Stage{stage("current", result.Current), stage("calibrated", result.Calibrated)}
		if result.Rounded != nil {
			stages = append(stages, stage("rounded", result.Rounded))
		}
		return stages
	case result.Current != nil:
		return []Stage{stage("", result.Current)}
	}
	return []Stage{{Situations: result.Situations}}
}

// Label tells a stage's quantity from the same one of the other stages, as in "β, calibrated".
func (s Stage) Label(quantity string) string {
	if s.Name == "" {
		return quantity
	}
	return quantity + ", " + s.Name
}

// Final returns the last stage, whose situations are the outcome.
func (r *Report) Final() Stage { return r.Stages[len(r.Stages)-1] }

// NamesIn returns the names that any family has among some values, in the order of their first appearance.
func (r *Report) NamesIn(values func(*calibration.Situation) calibration.Values) []string {
	var names []string
	seen := map[string]bool{}
	for _, f := range r.Families {
		for name := range values(&r.Outcome[f.First]).All() {
			if !seen[name] {
				seen[name] = true
				names = append(names, name)
			}
		}
	}
	return names
}

// FreeFactors names the factors that a calibration may move.
func (r *Report) FreeFactors() []string {
	var names []string
	for _, f := range r.Factors {
		if f.IsFree() {
			names = append(names, f.Name)
		}
	}
	return names
}

// Has reports whether any situation of the outcome has a property.
func (r *Report) Has(property Property) bool {
	for i := range r.Outcome {
		if property(&r.Outcome[i]) {
			return true
		}
	}
	return false
}

// IsDesign reports whether the situations were sized for a target, and not by the factors.
func (r *Report) IsDesign() bool { return r.Command == "design" }

// IsOnTarget reports whether every β is the target, by design.
func (r *Report) IsOnTarget() bool {
	return r.IsDesign() && r.By != "design-value" && r.By != "joint-point"
}

// IsByDesignValues reports whether the situations were sized by design values that are not their own design points,
// so that each β differs from the target.
func (r *Report) IsByDesignValues() bool { return r.IsDesign() && !r.IsOnTarget() }

// HasFamilies reports whether the study names families.
func (r *Report) HasFamilies() bool { return r.Families[0].Name != "" }

// HasTarget reports whether the study has a target β.
func (r *Report) HasTarget() bool { return !math.IsNaN(r.Target) }

// HasOneTarget reports whether all families have the study's target.
func (r *Report) HasOneTarget() bool {
	return !slices.ContainsFunc(r.Families, func(f calibration.Family) bool { return f.Target != r.Target })
}

// HasCorrelation reports whether any family has correlated variables.
func (r *Report) HasCorrelation() bool {
	return slices.ContainsFunc(r.Families, func(f calibration.Family) bool { return len(f.Part.Correlation) > 0 })
}

// HasZ reports whether any situation has a design variable.
func (r *Report) HasZ() bool {
	return r.Has(func(s *calibration.Situation) bool { return !math.IsNaN(s.Z) })
}

// HasCost reports whether any situation's material is measured by a cost, and not by z.
func (r *Report) HasCost() bool {
	return r.Has(func(s *calibration.Situation) bool { return !math.IsNaN(s.Cost) })
}

// HasRules reports whether design rules sized any situation.
func (r *Report) HasRules() bool {
	return r.Has(func(s *calibration.Situation) bool { return s.Rule != "" })
}

// HasCombinations reports whether a code's load combinations sized any situation.
func (r *Report) HasCombinations() bool {
	return r.Has(func(s *calibration.Situation) bool { return s.Combination != "" })
}

// HasChoiceOfRules reports whether more than one rule or combination could govern a size.
func (r *Report) HasChoiceOfRules() bool { return r.HasCombinations() || r.hasSeveralRules() }

func (r *Report) hasSeveralRules() bool {
	hasSeveral := func(f calibration.Family) bool { return len(f.Part.Design.Rules) > 1 }
	return r.HasRules() && slices.ContainsFunc(r.Families, hasSeveral)
}

// ZIsMaterial is false where a larger z, such as a span or a stress, does not mean more material, and where z is
// not positive.
func (r *Report) ZIsMaterial() bool {
	if r.Has(func(s *calibration.Situation) bool { return (s.ZIsLargest || s.Z <= 0) && math.IsNaN(s.Cost) }) {
		return false
	}

	hasNoAmount := func(s calibration.Situation) bool { return s.Z <= 0 && math.IsNaN(s.Cost) }
	return r.Current == nil || !slices.ContainsFunc(r.Current.Situations, hasNoAmount)
}

// Warns reports whether the result has a warning with the given code.
func (r *Report) Warns(code string) bool {
	return slices.ContainsFunc(r.Warnings, func(w calibration.Warning) bool { return w.Code == code })
}

// IsTooHigh reports whether β is known to be too high, since a variable was taken at an extreme that helps. Nothing
// may then be said to be met or confirmed.
func (r *Report) IsTooHigh() bool { return r.Warns("favourable-extreme") }
