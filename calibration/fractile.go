package calibration

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/gauss"
	"github.com/codecalibration/calibrate/internal/marginal"
	"github.com/codecalibration/calibrate/internal/roots"
	"github.com/codecalibration/calibrate/internal/sorm"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A formulaFractile defines a characteristic value as a fractile of a formula of variables over a basic period.
type formulaFractile struct {
	formula, fractile *expr.Program
	period            duration
	variables         []int
	pos               study.Pos
}

func (s *scope) compileFractile(p *plan, r *recipe, v study.Variable, index int) {
	const mostVariables = 4
	c := v.Characteristic
	if c == nil {
		return
	}
	f := &formulaFractile{pos: c.Of.Pos, fractile: p.describesVariables(s.program(c.Fractile, useOfParameters("a fractile"))),
		formula: p.describesVariables(s.program(c.Of, use{"a characteristic value", []symbolKind{variableSymbol}, index + 1}))}
	if !c.Of.Given() || !c.Fractile.Given() {
		s.lack(v.Name.Pos, "characteristic needs of and fractile, as in {of: theta*Q, fractile: 98%%, period: 1 year}")
	}
	if !s.compileDuration(p, c.Period, &f.period) || f.formula == nil || f.fractile == nil {
		r.isWhole = false
		return
	}
	f.variables = slices.DeleteFunc(f.formula.Inputs(), func(slot int) bool { return !p.isRandom(slot) })
	recipeOf := func(i int) *recipe {
		if i == index {
			return r
		}
		return &p.recipes[i]
	}
	names := func(name study.Value) bool { return slices.Contains(f.variables, p.symbols[name.Text].index) }
	if len(f.variables) > mostVariables || r.moves || slices.ContainsFunc(f.variables, func(i int) bool { return recipeOf(i).moves || recipeOf(i).parents != nil }) ||
		slices.ContainsFunc(p.Correlation, func(c study.Correlation) bool { return names(c.A) && names(c.B) }) {
		s.fail(f.pos, "a characteristic value can be the fractile of a formula of up to %d variables that are independent of each other and of z", mostVariables)
		r.isWhole = false
	}
	r.fractileOf, r.isWhole = f, r.isWhole && !slices.ContainsFunc(f.variables, func(i int) bool { return !recipeOf(i).isWhole })
}

// characteristicOf returns a variable's characteristic value, given the distribution just built from numbers.
func (p *plan) characteristicOf(r *recipe, written dist.Distribution, frame, scratch []float64, numbers *marginal.Numbers) (float64, error) {
	f := r.fractileOf
	if f == nil {
		return r.Characteristic(written, numbers), nil
	}
	fractile := f.fractile.Eval(frame, scratch)
	if err := marginal.Fractile.Check(fractile); err != nil {
		return 0, err
	}
	var marginals []dist.Distribution
	for _, i := range f.variables {
		own := &p.recipes[i]
		d, err := own.build(frame, scratch, &marginal.Numbers{})
		if err != nil {
			return 0, err
		}
		if (own.period.amount != nil || own.interval.amount != nil) && f.period.amount != nil {
			d = own.action(d, frame, scratch).Over(f.period.or(0, frame, scratch))
		}
		marginals = append(marginals, d)
	}
	frame = slices.Clone(frame)
	return fractileOf(len(marginals), fractile, func(u []float64) float64 {
		for k, i := range f.variables {
			frame[i], _ = marginals[k].FromNormal(u[k])
		}
		return f.formula.Eval(frame, scratch)
	})
}

// fractileOf integrates exactly along the direction in which f rises at the medians, and by Gauss–Hermite quadrature across it.
func fractileOf(n int, fractile float64, f func(u []float64) float64) (float64, error) {
	const reach = 9
	u, direction := make([]float64, n), make([]float64, n)
	median := f(u)
	for i := range n {
		u[i] = 0.5
		direction[i] = f(u)
		u[i] = -0.5
		direction[i] -= f(u)
		u[i] = 0
	}
	spread := 0.0
	if n > 0 {
		spread = floats.Norm(direction, 2)
	}
	if spread == 0 && isFinite(median) && f(slices.Repeat([]float64{1}, n)) == median {
		return median, nil
	}
	floats.Scale(1/spread, direction)
	bases, weights := across(direction)
	isRising := true
	excess := func(value float64) float64 {
		below := 0.0
		for k, base := range bases {
			along := func(t float64) float64 { return f(floats.AddScaledTo(u, base, t, direction)) - value }
			t, ok := roots.Between(along, -reach, reach)
			if !ok {
				t = math.Copysign(math.Inf(1), -along(0))
			}
			isRising = isRising && (weights[k] < 1e-7 || (!math.IsNaN(along(0)) && (!ok || (along(t-1) <= 0 && along(t+1) >= 0))))
			below += weights[k] * gauss.CDF(t)
		}
		return below - fractile
	}
	value, ok := roots.Near(excess, median+gauss.Quantile(fractile)*spread, spread/2)
	if !ok || !isRising {
		return 0, errors.New("the fractile of this formula cannot be computed; it must rise or fall steadily with each variable")
	}
	return value, nil
}

// across returns the nodes of a product rule in the plane at right angles to a unit vector.
func across(direction []float64) (nodes [][]float64, weights []float64) {
	order := [...]int{1, 1, 24, 14, 10}[len(direction)]
	x, w := make([]float64, order), make([]float64, order)
	quad.Hermite{}.FixedLocations(x, w, math.Inf(-1), math.Inf(1))
	nodes, weights = [][]float64{make([]float64, len(direction))}, []float64{1}
	for _, tangent := range sorm.Tangents(direction) {
		var wider [][]float64
		var widerWeights []float64
		for k, node := range nodes {
			for j := range x {
				wider = append(wider, floats.AddScaledTo(make([]float64, len(node)), node, math.Sqrt2*x[j], tangent))
				widerWeights = append(widerWeights, weights[k]*w[j]/math.SqrtPi)
			}
		}
		nodes, weights = wider, widerWeights
	}
	return nodes, weights
}
