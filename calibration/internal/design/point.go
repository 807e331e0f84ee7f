package design

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/loadcombo"
)

// Combined is the design of a situation whose actions take turns to lead.
type Combined struct {
	// Combinations are Turkstra's, each sized to the target, and TurkstraZ is the most demanding of their z.
	Combinations []assess.Combination
	TurkstraZ    float64
	// These are by variable, with NaN for one that is no action or has no effect. Psi is nil for an exact sum. The
	// other two are by the design-value method of EN 1990, annex C.
	Psi, DesignValueFactors, DesignValuePsi []float64
}

// byDesignPoint takes the most demanding z of Turkstra's combinations, and each action's factor where it leads.
func (d *designer) byDesignPoint() (*Design, error) {
	var designs []*Design
	var zs []float64
	var gain float64
	for _, c := range d.c.EachLeading() {
		design, own, err := d.toTarget(c)
		if err != nil {
			return nil, c.WithLeading(err)
		}
		designs = append(designs, design)
		zs = append(zs, design.Z)
		gain = own
	}
	if len(designs) == 1 {
		return designs[0], nil
	}
	governing := mostDemanding(zs, gain)
	design, err := d.combine(designs, governing)
	summed, isExact := d.c.SummedExactly()
	if err != nil || !isExact {
		return design, err
	}

	exact, _, err := d.toTarget(summed)
	if err != nil {
		return nil, err
	}
	exact.Combined = design.Combined
	exact.Combined.Psi = nil
	if slices.ContainsFunc(designs, func(own *Design) bool { return own.FavourableAction() != nil }) {
		exact.Combined = &Combined{TurkstraZ: math.NaN()} // since the rule does not apply
	}
	for _, i := range d.c.Family().Actions {
		exact.takeAction(d.c.Family(), i, noFactors(d.c.Family()))
	}
	return exact, nil
}

// combine takes the design of each combination, and returns the one that governs with the factors of all actions.
func (d *designer) combine(designs []*Design, governing int) (*Design, error) {
	f := d.c.Family()
	design := *designs[governing]
	frame, err := d.Assessor.Frame(design.Case)
	if err != nil {
		return nil, err
	}
	actions, err := frame.Actions()
	if err != nil {
		return nil, err
	}
	standardValues, standardPsi := loadcombo.DesignValues(actions, f.Period.Years, d.target)

	acts := func(k int) bool { return math.Abs(designs[k].Importance[f.Actions[k]]) > assess.NoEffect }
	points := make([][]float64, len(designs))
	none := func() []float64 { return slices.Repeat([]float64{math.NaN()}, f.VariableCount) }
	combined := &Combined{TurkstraZ: design.Z, Psi: none(), DesignValueFactors: none(), DesignValuePsi: none()}
	for k, own := range designs {
		combined.Combinations = append(combined.Combinations, own.AsCombination())
		if acts(k) || k == governing {
			points[k] = actionsAt(own)
		}
	}
	psi := loadcombo.Psi(points)

	design.Combined = combined
	design.Factors = design.clone()
	for k, i := range f.Actions {
		if acts(k) {
			design.takeAction(f, i, designs[k].Factors)
			if !math.IsInf(psi[k], 0) {
				combined.Psi[i] = psi[k]
			}
			combined.DesignValueFactors[i] = f.Variables[i].Sign() * standardValues[k] / design.Characteristic[i]
			if resistance(designs[k].Importance[i], designs[k].DesignPoint[i]) > 0 {
				combined.DesignValueFactors[i] = 1 / combined.DesignValueFactors[i]
			}
			combined.DesignValuePsi[i] = standardPsi[k]
		}
	}
	return &design, nil
}

// actionsAt returns the actions at a design point, each as a maximum. One that is there but has no effect, as the
// lesser of two winds, is at no design value, and gets −∞.
func actionsAt(own *Design) (values []float64) {
	f := own.Case.Family()
	for _, i := range f.Actions {
		value := f.Variables[i].Sign() * own.DesignPoint[i]
		if value != 0 && math.Abs(own.Importance[i]) <= assess.NoEffect {
			value = math.Inf(-1)
		}
		values = append(values, value)
	}
	return values
}
