package assess

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// extremes finds the variables whose extreme helps. It refuses such an action under Turkstra's rule, which takes each
// at an extreme, and so is on the unsafe side for one that relieves the structure.
type extremes struct {
	*workspace
	route
}

func (r extremes) assess(ctx context.Context, c Case) (Assessment, error) {
	const least = 1e-3 // importance, below which no extreme moves β by more than about 0.005
	a, err := r.route.assess(ctx, c)
	if err != nil {
		return a, err
	}
	f := c.Family()
	importances := r.importancesOf(&a)
	for i := range f.Variables {
		v := &f.Variables[i]
		helps := func(importance []float64) bool { return importance != nil && v.Sign()*importance[i] > least }
		if !v.IsAtExtreme() || !slices.ContainsFunc(importances, helps) {
			continue
		}
		if slices.Contains(f.Actions, i) && !f.Period.IsExact {
			return Assessment{}, fmt.Errorf("the action %s is favourable, and Turkstra's rule would take it at its "+
				"%s; use combination: exact, give it the other extreme, or leave it out, which is on the safe side "+
				"if it can be absent", v.Name.Text, v.ExtremeInWords())
		}
		a.Favourable = cmp.Or(a.Favourable, v)
	}
	return a, nil
}

// importancesOf returns the vector γ in each way that the loaded case can fail.
func (w *workspace) importancesOf(a *Assessment) [][]float64 {
	importances := [][]float64{a.Importance}
	if a.System != nil {
		importances = nil
		for _, member := range a.System.Members {
			importances = append(importances, member.Importance)
		}
	}
	if a.Importance == nil || !w.family.IsSmooth {
		importances = append(importances, w.importancesOnAxes()...)
	}
	return importances
}

// importancesOnAxes sees what design points do not: a branch of a limit state that the extreme keeps from governing.
// It takes each extreme in turn as mild and as severe, with the other variables at their medians.
func (w *workspace) importancesOnAxes() (importances [][]float64) {
	const severe = 3
	u := make([]float64, w.family.VariableCount)
	for _, member := range w.failure.Members {
		for i := range w.family.Variables {
			v := &w.family.Variables[i]
			if !v.IsAtExtreme() {
				continue
			}
			for _, u[i] = range []float64{v.Sign() * w.mild(v), v.Sign() * severe, 0} {
				member.G.Gradient(u, w.byU)
				floats.Scale(1/floats.Norm(w.byU, 2), w.byU)
				importances = append(importances, slices.Clone(w.frame.Joint.Importance(w.byU)))
			}
		}
	}
	return importances
}

// mild returns the normal value at which a variable's maximum over the study's period is as low as one of a hundred
// maxima over its own.
func (w *workspace) mild(v *model.VariableSpec) float64 {
	const fractile, lowest = 0.01, -30
	years := w.family.Period.Years
	periods := 1.0
	if !v.CanLead() {
		periods = years / v.Period.Or(years, &w.frame)
	}
	return max(gauss.Quantile(math.Pow(fractile, periods)), lowest)
}
