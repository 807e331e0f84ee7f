package trials

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/internal/num/tie"
)

// traceMaterial finds the least material for each of several floors, as far as the bounds allow.
func (t *trier) traceMaterial() error {
	if !t.plan.options.MaterialCurve {
		return nil
	}
	current := t.base.Search.Current()
	floors := floorsAround(current.Beta.Min, t.model.Goal.Targets)
	for i, floor := range floors {
		t.base.Runner.Report("tracing the least material", i, len(floors))
		least := t.model.WithGoal(model.Goal{
			Objective:   objective.Material,
			Targets:     t.model.Goal.Targets,
			Floor:       floor,
			Constraints: t.model.Goal.Constraints,
		})
		set, err := t.calibrate(least, current)
		trial, err := t.trialOf(floor, set, err)
		switch {
		case err != nil:
			return err
		case trial.Failure != "":
			t.Warnings.Add("no-trial", "there is no calibration at some floors, which the curve of least material "+
				"leaves out")
		case trial.IsMet:
			t.MaterialCurve = append(t.MaterialCurve, trial)
		default: // the curve ends at the best floor possible
			trial.At = trial.Beta.Min
			trial.IsMet = true
			t.MaterialCurve = append(t.MaterialCurve, trial)
			return nil
		}
	}
	return nil
}

// floorsAround returns the lowest current β, and up to about 15 round values from below that and the targets to above
// them, in ascending order.
func floorsAround(current float64, targets []model.Target) []float64 {
	const beyond = 0.3
	lowest, highest := current, current
	for _, target := range targets {
		lowest = min(lowest, target.Beta)
		highest = max(highest, target.Beta)
	}
	floors := []float64{current}
	spacing := 0.1 * math.Ceil((highest-lowest+2*beyond)/1.5-tie.Tolerance)
	for k := math.Ceil((lowest-beyond)/spacing - tie.Tolerance); k*spacing <= highest+beyond+1e-9; k++ {
		floors = append(floors, math.Round(10*k*spacing)/10)
	}
	slices.Sort(floors)
	return floors
}
