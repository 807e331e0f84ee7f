package calibration

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/internal/render/formula"
	"github.com/codecalibration/calibrate/reliability/expr"
)

var errTooLong = errors.New("the rules are too long for a spreadsheet's cell")

// A translator turns one situation's formulas into a spreadsheet's.
type translator struct {
	*bench
	terms []*formula.Term // by slot of the frame; nil for the number that it holds
}

func (t translator) term(slot int) *formula.Term {
	if t.terms[slot] == nil {
		return formula.Number(t.frame[slot])
	}
	return t.terms[slot]
}

func (t translator) fold(p *expr.Program) *formula.Term {
	if p == nil {
		return formula.Number(0)
	}
	return expr.Fold(p, t.term, formula.Number, formula.Apply)
}

// translate writes the rules for z. Unless isEnumerated, each action takes the factor that is worst at the present size.
func (l *liveSheet) translate(b *bench, s *Situation, span Span, isEnumerated bool) (row detail.Row, err error) {
	t := translator{b, make([]*formula.Term, b.frameSize)}
	t.fitCharacteristics(span)
	if err := b.setZ(s.Z); err != nil {
		return row, err
	}
	t.terms[b.zSlot] = formula.Z
	var held, margins []*formula.Term
	for i, place := range l.shownAt {
		if slot := b.factorSlot + i; place >= 0 {
			if t.terms[slot] = formula.Factor(place); slices.Contains(b.limitInputs, slot) {
				held = append(held, formula.Apply("-", formula.Number(1e-12), formula.Apply("abs", formula.Apply("-", t.terms[slot], formula.Number(b.frame[slot])))))
			}
		}
	}
	for _, r := range b.rules {
		own, err := t.marginsOf(r, s.Z, isEnumerated)
		if margins = append(margins, own...); err != nil {
			return row, err
		}
	}
	row = solvedFor(margins, l.shownOf(l.trials[0]), s)
	if row.Held, row.Amount = extreme("min", held), formula.Z; b.cost != nil {
		row.Amount = t.fold(b.cost)
	}
	for _, term := range []*formula.Term{row.Direct, row.Margin, row.Guard, row.Amount} {
		if term != nil && term.IsTooLong() {
			return row, errTooLong
		}
	}
	if row.Direct == nil && row.Margin == nil {
		return row, errors.New("no rule changes with z at the present size")
	}
	return row, nil
}

// extreme returns nil for no terms.
func extreme(operation string, terms []*formula.Term) *formula.Term {
	if terms == nil {
		return nil
	}
	return formula.Apply(operation, terms...)
}

// solvedFor sorts margins into those that size the structure and those that only limit the choice, and solves the first if all are lines.
func solvedFor(margins []*formula.Term, factors []float64, s *Situation) detail.Row {
	row := detail.Row{IsLow: !s.ZIsLargest}
	var sizing, guards, roots []*formula.Term
	for _, m := range margins {
		rise := m.Value(factors, s.Z+1e-3*math.Abs(s.Z)) - m.Value(factors, s.Z-1e-3*math.Abs(s.Z))
		if rise == 0 || (rise > 0) != row.IsLow {
			if !m.IsNumber() {
				guards = append(guards, m)
			}
			continue
		}
		sizing = append(sizing, m)
		if a, b, isLine := m.Line(); isLine {
			roots = append(roots, formula.Apply("/", formula.Apply("neg", a), b))
		}
	}
	switch row.Guard = extreme("min", guards); {
	case len(roots) < len(sizing):
		row.Margin = extreme("min", sizing)
	case row.IsLow:
		row.Direct = extreme("max", roots)
	default:
		row.Direct = extreme("min", roots)
	}
	return row
}

// marginsOf returns a rule's margin in each of its combinations.
func (t translator) marginsOf(r rule, z float64, isEnumerated bool) (margins []*formula.Term, err error) {
	const mostCombinations = 64
	if r.cases == nil {
		return []*formula.Term{t.fold(r.margin)}, nil
	}
	worst := t.worstAt(r, z)
	t.margin(&worst, z)
	clear(t.byRule)
	r.margin.Gradient(t.frame, t.byRule, t.scratch)
	var choose func(c *loadCase, k int)
	choose = func(c *loadCase, k int) {
		if k == len(r.actions) {
			margins = append(margins, t.fold(r.margin))
			return
		}
		i := r.actions[k]
		var choices []*formula.Term
		for _, f := range c.choices[k] {
			choices = append(choices, t.fold(f.program))
		}
		if !isEnumerated && t.byRule[2*t.variables+i]*t.frame[t.variables+i] > 0 {
			choices = []*formula.Term{extreme("min", choices)}
		} else if !isEnumerated {
			choices = []*formula.Term{extreme("max", choices)}
		}
		for j := 0; j < len(choices) && len(margins) <= mostCombinations; j++ {
			t.terms[2*t.variables+i] = formula.Apply("*", t.term(t.variables+i), choices[j])
			choose(c, k+1)
		}
	}
	for _, c := range r.cases {
		choose(c, 0)
	}
	if len(margins) > mostCombinations {
		return nil, errTooLong
	}
	return margins, nil
}

// fitCharacteristics writes each characteristic value that follows z as a line, a power or a polynomial. Whether that is close enough is tested with the whole row.
func (t translator) fitCharacteristics(span Span) {
	const points = 9
	for i := range t.recipes {
		isRead := slices.Contains(t.ruleInputs, t.variables+i) || slices.Contains(t.ruleInputs, 2*t.variables+i)
		if !t.recipes[i].moves || !isRead {
			continue
		}
		var zs, values []float64
		for k := range points {
			z := span.Min + (span.Max-span.Min)*(1-math.Cos(math.Pi*(float64(k)+0.5)/points))/2
			if t.setZ(z) == nil {
				zs, values = append(zs, z), append(values, t.frame[t.variables+i])
			}
		}
		if len(zs) > 2 {
			t.terms[t.variables+i] = fitted(zs, values)
		}
	}
}

func fitted(zs, values []float64) *formula.Term {
	last := len(zs) - 1
	slope, power := (values[last]-values[0])/(zs[last]-zs[0]), math.Log(values[last]/values[0])/math.Log(zs[last]/zs[0])
	times := func(factor float64, t *formula.Term) *formula.Term {
		return formula.Apply("*", formula.Number(factor), t)
	}
	for _, t := range []*formula.Term{times(values[0]/zs[0], formula.Z), formula.Apply("+", formula.Number(values[0]-slope*zs[0]), times(slope, formula.Z)),
		times(values[0]/math.Pow(zs[0], power), formula.Apply("^", formula.Z, formula.Number(power)))} {
		if slices.EqualFunc(zs, values, func(z, value float64) bool { return math.Abs(t.Value(nil, z)-value) <= 1e-9*math.Abs(value) }) {
			return t
		}
	}
	middle, reach := (zs[0]+zs[last])/2, (zs[last]-zs[0])/2
	powers := mat.NewDense(len(zs), len(zs), nil)
	powers.Apply(func(i, j int, _ float64) float64 { return math.Pow((zs[i]-middle)/reach, float64(j)) }, powers)
	x, sum := times(1/reach, formula.Apply("-", formula.Z, formula.Number(middle))), formula.Number(0)
	for _, coefficient := range slices.Backward(optimum.LeastSquares(powers, values, 1e-14)) {
		sum = formula.Apply("+", formula.Number(coefficient), formula.Apply("*", x, sum))
	}
	return sum
}
