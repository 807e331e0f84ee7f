package design

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/num/optimum"
)

// A tangent is the plane normal·δ = 1 in which a situation, sized to its target, fails.
type tangent struct {
	normal []float64
	own    []float64 // the δ of its design point
}

// tangentAt works with each variable's own normal value, which unlike u does not depend on the order of correlated
// variables.
func (d *designer) tangentAt(a *assess.Assessment) (tangent, error) {
	t := tangent{normal: slices.Clone(a.Importance), own: slices.Clone(a.Alpha)}
	frame, err := d.Assessor.Frame(a.Case)
	if err != nil {
		return t, err
	}
	for i, marginal := range frame.Marginals {
		if a.Case.Family().Correlations != nil && !marginal.IsConstant() && a.Beta != 0 {
			t.own[i] = -marginal.ToNormal(a.DesignPoint[i]) / a.Beta
		}
	}
	floats.Scale(1/floats.Dot(t.normal, t.own), t.normal)
	return t, nil
}

// findTangents returns that of each situation's most demanding combination.
func findTangents(ctx context.Context, r *sets.Runner) ([]tangent, error) {
	tangents := make([]tangent, len(r.Model.Situations))
	return tangents, eachSituation(ctx, r, "finding the joint point", func(d *designer) error {
		var all []tangent
		governing, err := d.eachAtTarget(func(a *assess.Assessment) (float64, error) {
			t, err := d.tangentAt(a)
			all = append(all, t)
			return a.Case.Sizes[0], err
		})
		if err == nil {
			tangents[d.c.Situation.Index] = all[governing]
		}
		return err
	})
}

// findJointPoint finds the δ that minimises Σ w (β α·δ − β)², where α is that of a situation sized to its target β
// (Lemaire 2009, section 10.4.2). Of many such δ it takes the nearest to the mean design point.
func (d *Designs) findJointPoint(ctx context.Context, r *sets.Runner) error {
	tangents, err := findTangents(ctx, r)
	if err != nil {
		return err
	}
	places := map[string]int{}
	for _, f := range r.Model.Families {
		for _, name := range f.VariableNames {
			if _, isKnown := places[name]; !isKnown {
				places[name] = len(places)
				d.DeltaNames = append(d.DeltaNames, name)
			}
		}
	}
	equations := normalEquationsOf(r.Model, tangents, places)

	const firstRidge, lastRidge = 1e-8, 1e3
	for ridge := 0.0; ; ridge = max(4*ridge, firstRidge) {
		d.Delta = equations.solve(ridge)
		if equations.isSound(d.Delta) || ridge > lastRidge {
			return nil
		}
		d.Warnings.Add("joint-point-unsound", "the δ that fits best has a part beyond ±1.2 or on the wrong side of "+
			"the median, so it was drawn towards the mean design point until it had none; "+
			"calibrate run finds the factors directly")
	}
}

// normalEquations are products·δ = sums. mean is the mean design point, with so much weight behind each variable.
type normalEquations struct {
	products            *mat.Dense
	sums, mean, weights []float64
}

func normalEquationsOf(m *model.Model, tangents []tangent, places map[string]int) normalEquations {
	n := len(places)
	e := normalEquations{
		products: mat.NewDense(n, n, nil),
		sums:     make([]float64, n),
		mean:     make([]float64, n),
		weights:  make([]float64, n),
	}
	for i, t := range tangents {
		s := &m.Situations[i]
		target := m.Goal.TargetOf(s)
		weight := s.Weight * target * target
		for a, name := range s.Family.VariableNames {
			k := places[name]
			e.sums[k] += weight * t.normal[a]
			e.mean[k] += weight * t.own[a]
			e.weights[k] += weight
			for b, other := range s.Family.VariableNames {
				e.products.RawRowView(k)[places[other]] += weight * t.normal[a] * t.normal[b]
			}
		}
	}
	for k := range e.mean {
		e.mean[k] /= cmp.Or(e.weights[k], 1)
	}
	return e
}

// solve is ridge regression towards the mean: (products + ridge·I)·(δ − mean) = sums − products·mean.
func (e normalEquations) solve(ridge float64) []float64 {
	ridge *= floats.Max(e.weights)
	left, right := mat.DenseCopyOf(e.products), slices.Clone(e.sums)
	for k := range right {
		right[k] -= floats.Dot(e.products.RawRowView(k), e.mean)
		left.Set(k, k, e.products.At(k, k)+ridge)
	}
	delta := optimum.LeastSquares(left, right, 1e-12)
	for k := range delta {
		if e.products.At(k, k) == 0 { // the variable has no effect
			delta[k] = 0
		}
		delta[k] += e.mean[k]
	}
	return delta
}

func (e normalEquations) isSound(delta []float64) bool {
	const farthest = 1.2
	for k, part := range delta {
		if !(part*e.mean[k] >= -1e-9 && math.Abs(part) <= farthest) {
			return false
		}
	}
	return true
}

// jointValues takes δ for α.
func (d *Designs) jointValues(a *assess.Assessment) (*Values, error) {
	values := &Values{SigmaRatio: math.NaN()}
	for _, name := range a.Case.Family().VariableNames {
		values.Alpha = append(values.Alpha, d.Delta[slices.Index(d.DeltaNames, name)])
	}
	return values, nil
}
