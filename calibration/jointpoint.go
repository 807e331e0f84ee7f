package calibration

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

// A tangent is the plane normal·δ = 1 in which a situation, sized to its target, fails. own is the δ of its design point.
type tangent struct{ normal, own []float64 }

// tangentAt works with each variable's own normal value, which unlike u does not depend on the order of correlated variables.
func (b *bench) tangentAt(point form.Point) tangent {
	t := tangent{slices.Clone(b.joint.Importance(point.Alpha)), slices.Clone(point.Alpha)}
	b.moveTo(point.U)
	for i, d := range b.marginals {
		if b.pairs != nil && !d.IsConstant() && point.Beta != 0 {
			t.own[i] = -d.ToNormal(b.x[i]) / point.Beta
		}
	}
	floats.Scale(1/floats.Dot(t.normal, t.own), t.normal)
	return t
}

func (m *model) findTangents() ([]tangent, error) {
	tangents := make([]tangent, len(m.situations))
	return tangents, m.sweep("finding the joint point", nil, m.currentFactors(), func(b *bench, _, i int) error {
		var all []tangent
		governing, err := b.eachTurkstraLeader(func(s solution) (float64, error) {
			all = append(all, b.tangentAt(s.points[0]))
			return b.frame[b.zSlot], nil
		})
		if err == nil {
			tangents[i] = all[governing]
		}
		return err
	})
}

// findJointPoint returns the δ that minimises Σ w (β α·δ − β)², where α is that of a situation sized to its
// target β (Lemaire 2009, section 10.4.2). Of many such δ it returns the nearest to the mean design point.
func (m *model) findJointPoint() (Values, error) {
	tangents, err := m.findTangents()
	if err != nil {
		return Values{}, err
	}
	delta, places := Values{of: &valueNames{}}, map[string]int{}
	for _, f := range m.families {
		for _, v := range f.Variables {
			if _, isKnown := places[v.Name.Text]; !isKnown {
				places[v.Name.Text], delta.of.names = len(places), append(delta.of.names, v.Name.Text)
			}
		}
	}
	n := len(places)
	products, sums, mean, weights := mat.NewDense(n, n, nil), make([]float64, n), make([]float64, n), make([]float64, n)
	for i, t := range tangents {
		s := &m.situations[i]
		weight := s.weight * s.plan.target * s.plan.target
		for a, name := range s.plan.names {
			k := places[name]
			sums[k], mean[k], weights[k] = sums[k]+weight*t.normal[a], mean[k]+weight*t.own[a], weights[k]+weight
			for b, other := range s.plan.names {
				products.RawRowView(k)[places[other]] += weight * t.normal[a] * t.normal[b]
			}
		}
	}
	for k := range mean {
		mean[k] /= cmp.Or(weights[k], 1)
	}
	for ridge := 0.0; ; ridge = max(4*ridge, 1e-8) {
		delta.numbers = nearestSolution(products, sums, mean, ridge*floats.Max(weights))
		isSound := true
		for k, part := range delta.numbers {
			isSound = isSound && part*mean[k] >= -1e-9 && math.Abs(part) <= 1.2
		}
		if isSound || ridge > 1e3 {
			return delta, nil
		}
		m.warn("joint-point-unsound", "the δ that fits best has a part beyond ±1.2 or on the wrong side of the median, so it was drawn towards the mean design point until it had none; calibrate run finds the factors directly")
	}
}

// nearestSolution solves (products + ridge·I)·(δ − mean) = sums − products·mean.
func nearestSolution(products *mat.Dense, sums, mean []float64, ridge float64) []float64 {
	system, right := mat.DenseCopyOf(products), slices.Clone(sums)
	for k := range right {
		right[k] -= floats.Dot(products.RawRowView(k), mean)
		system.Set(k, k, products.At(k, k)+ridge)
	}
	delta := optimum.LeastSquares(system, right, 1e-12)
	for k := range delta {
		if delta[k] += mean[k]; products.At(k, k) == 0 {
			delta[k] = mean[k]
		}
	}
	return delta
}

func (b *bench) jointValues(delta Values) designValues {
	v := designValues{sigmaRatio: math.NaN()}
	for _, name := range b.names {
		v.alpha = append(v.alpha, delta.Number(name))
	}
	return v
}
