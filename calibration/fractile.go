package calibration

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/internal/prob/sorm"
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
	if !(f.period.or(1, frame, scratch) > 0) {
		return 0, errors.New("its period must be longer than 0")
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

// fractileOf integrates exactly along lines in the direction in which f changes most, with
// every crossing, and across them by the trapezoidal rule.
func fractileOf(n int, fractile float64, f func(u []float64) float64) (float64, error) {
	u, direction := make([]float64, n), make([]float64, n)
	median := f(u)
	if n == 0 && isFinite(median) {
		return median, nil
	}
	undefined := errors.New("the formula is undefined for likely values of its variables")
	for i := range n {
		u[i] = 2.5
		direction[i] = f(u)
		u[i] = -2
		direction[i] -= f(u)
		u[i] = 0
	}
	spread := floats.Norm(direction, 2)
	if n == 0 || !isFinite(spread+median) {
		return 0, undefined
	}
	if spread == 0 {
		direction[0], spread = 1, 1
	}
	floats.Scale(1/spread, direction)
	bases, weights := across(direction)
	stations, values, unknown := floats.Span(make([]float64, 49), -7.2, 7.2), make([][]float64, len(bases)), 0.0
	for k, base := range bases {
		for _, t := range stations {
			value := f(floats.AddScaledTo(u, base, t, direction))
			if values[k] = append(values[k], value); math.IsNaN(value) {
				unknown += weights[k] * gauss.PDF(t)
			}
		}
	}
	excess := func(value float64) (below float64) {
		for k, base := range bases {
			margin := func(t float64) float64 { return value - f(floats.AddScaledTo(u, base, t, direction)) }
			below += weights[k] * massWhere(margin, stations, func(i int) float64 { return value - values[k][i] })
		}
		return below - fractile
	}
	value, ok := roots.Near(excess, median+gauss.Quantile(fractile)*spread/4.5, spread/8)
	if !ok || unknown > 1e-4*min(fractile, 1-fractile) {
		return 0, undefined
	}
	return value, nil
}

// massWhere returns the normal probability of the stretches in which f is 0 or more. at gives f at each station.
func massWhere(f func(float64) float64, stations []float64, at func(i int) float64) (mass float64) {
	from := math.Inf(-1)
	for i := 1; i < len(stations); i++ {
		last, next := roots.Point{X: stations[i-1], F: at(i - 1)}, roots.Point{X: stations[i], F: at(i)}
		if !(last.F >= 0) && next.F >= 0 {
			edge, _ := roots.Refine(f, next, last, -1)
			from = edge.X
		} else if last.F >= 0 && !(next.F >= 0) {
			edge, _ := roots.Refine(f, last, next, -1)
			mass += gauss.Between(from, edge.X)
		}
	}
	if at(len(stations)-1) >= 0 {
		mass += gauss.CDF(-from)
	}
	return mass
}

// across returns the nodes of a product rule in the plane at right angles to a unit vector. Its steps are fine enough for a kink.
func across(direction []float64) (nodes [][]float64, weights []float64) {
	const reach = 6.5
	step := [...]float64{0, 0, 0.05, 0.25, 0.7}[len(direction)]
	nodes, weights = [][]float64{make([]float64, len(direction))}, []float64{1}
	for _, tangent := range sorm.Tangents(direction) {
		var wider [][]float64
		var widerWeights []float64
		for k, node := range nodes {
			for t := -step * math.Floor(reach/step); t <= reach; t += step {
				if weight := weights[k] * step * gauss.PDF(t); weight > 1e-11 {
					wider, widerWeights = append(wider, floats.AddScaledTo(make([]float64, len(node)), node, t, tangent)), append(widerWeights, weight)
				}
			}
		}
		nodes, weights = wider, widerWeights
	}
	return nodes, weights
}
