package calibration

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/render/formula"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// Worked leaves out the design point of a system, of an exact sum of actions, and of a situation that has none.
func (d *details) Worked(index int) (*detail.Worked, error) {
	m, w := d.fork(context.Background()), &detail.Worked{}
	situations, factors := m.outcome(d.result)
	return w, m.sweep("", []int{index}, factors, func(b *bench, _, _ int) error {
		s := &situations[index]
		if s.Rule != "" {
			size, err := b.size(0)
			if err != nil {
				return err
			}
			if size.rule >= 0 {
				b.workRule(&b.active[size.rule], w)
			}
		}
		if err := b.resize(s); err != nil || b.isCompound() || b.isFollowed || b.isExact || math.IsNaN(s.FORMBeta) || s.isCorner {
			return err
		}
		b.workDesignPoint(s, w)
		return nil
	})
}

func (b *bench) workRule(r *rule, w *detail.Worked) {
	b.apply(r)
	for _, written := range b.Design.Rules {
		if written.Name.Text == r.name {
			w.RuleName, w.Rule = r.name, b.withNumbers(written.Value.Text, 0)
		}
	}
	type sides struct {
		value float64
		both  [2]float64
	}
	top := expr.Fold(r.margin, func(slot int) sides { return sides{value: b.frame[slot]} }, func(x float64) sides { return sides{value: x} },
		func(operation string, operands ...sides) sides {
			var terms []*formula.Term
			for _, operand := range operands {
				terms = append(terms, formula.Number(operand.value))
			}
			own := sides{formula.Apply(operation, terms...).Value(nil, 0), operands[0].both} // a rule with ≤ is the negative of a difference
			if operation == "-" {
				own.both = [2]float64{operands[0].value, operands[1].value}
			}
			return own
		})
	w.RuleSides = top.both
}

func (b *bench) workDesignPoint(s *Situation, w *detail.Worked) {
	u := make([]float64, b.variables)
	for i := range u {
		u[i] = -s.FORMBeta*s.Alpha.numbers[i] + 0
	}
	b.whole.Gradient(u, b.byU)
	w.LimitState, w.IsCorrelated = b.withNumbers(b.LimitState.Text, 0), b.pairs != nil
	for i, d := range b.marginals {
		v := detail.WorkedVariable{Name: b.names[i], U: u[i], Y: u[i], X: b.x[i], Slope: b.byFrame[i], Stretch: b.slope[i], Mean: math.NaN(), Std: math.NaN()}
		if b.recipes[i].parents == nil {
			v.Mean, v.Std = d.Moments()
			if v.Map = mapOf(d); w.IsCorrelated && !d.IsConstant() {
				v.Y = d.ToNormal(v.X)
			}
		}
		w.Variables = append(w.Variables, v)
	}
}

func rounded(x float64) string {
	value, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 4, 64), 64)
	return strconv.FormatFloat(value+0, 'g', 7, 64)
}

// mapOf recognises a distribution whose map from the normal value has a short formula, however it was given.
func mapOf(d dist.Distribution) string {
	if d.IsConstant() {
		x, _ := d.FromNormal(0)
		return rounded(x)
	}
	same := func(x float64) float64 { return x }
	gumbel := func(y float64) float64 { return -math.Log(-gauss.LogCDF(y)) }
	gumbelMin := func(y float64) float64 { return -gumbel(-y) }
	for _, form := range []struct {
		ofX, ofY func(float64) float64
		text     string
	}{{same, same, "%s + %s*y"}, {math.Log, same, "exp(%s + %s*y)"}, {same, gumbel, "%s - %s*ln(-ln Φ(y))"}, {math.Log, gumbel, "exp(%s - %s*ln(-ln Φ(y)))"},
		{same, gumbelMin, "%s + %s*ln(-ln Φ(-y))"}, {math.Log, gumbelMin, "exp(%s + %s*ln(-ln Φ(-y)))"}, {same, gauss.CDF, "%s + %s*Φ(y)"}} {
		at := func(y float64) float64 {
			x, _ := d.FromNormal(y)
			return form.ofX(x)
		}
		slope := (at(1) - at(0)) / (form.ofY(1) - form.ofY(0))
		base := at(0) - slope*form.ofY(0)
		if !slices.ContainsFunc([]float64{-5, -2, 2, 5}, func(y float64) bool { return !(math.Abs(base+slope*form.ofY(y)-at(y)) < 1e-8*slope) }) {
			return fmt.Sprintf(form.text, rounded(base), rounded(slope))
		}
	}
	return ""
}

// withNumbers puts the frame's values in the place of a formula's names, and writes out what stands for a formula.
func (b *bench) withNumbers(text string, depth int) string {
	const deepest, longest = 8, 400
	return namePattern.ReplaceAllStringFunc(text, func(name string) string {
		symbol, isKnown := b.symbols[name]
		inner := b.situation.parameters.Text(name)
		if symbol.kind == definitionSymbol {
			inner = b.Define[symbol.index].Value.Text
		}
		switch {
		case !isKnown || (inner != "" && (depth == deepest || len(text) > longest)):
			return name
		case inner != "":
			inner = b.withNumbers(inner, depth+1)
		default:
			inner = rounded(b.frame[b.slot(symbol)])
		}
		if _, isNumber := expr.Number(inner); isNumber && !strings.HasPrefix(inner, "-") {
			return inner
		}
		return "(" + inner + ")"
	})
}
