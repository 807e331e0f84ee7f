package explain

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/internal/render/formula"
	"github.com/codecalibration/calibrate/reliability/expr"
)

var errTooLong = errors.New("the rules are too long for a spreadsheet's cell")

// A translator turns the formulas of one situation into a spreadsheet's.
type translator struct {
	*sets.Worker
	outcome *sets.Outcome
	family  *model.CompiledFamily
	// terms are by slot, with nil for one that stays the number in inputs.
	terms  []*formula.Term
	inputs []float64
}

func (t *translator) term(slot int) *formula.Term {
	if t.terms[slot] == nil {
		return formula.Number(t.inputs[slot])
	}
	return t.terms[slot]
}

// fold takes a load factor that lacks its value as 0, as sizing does.
func (t *translator) fold(p *expr.Program) *formula.Term {
	if p == nil {
		return formula.Number(0)
	}
	return expr.Fold(p, t.term, formula.Number, formula.Apply)
}

// translate writes the rules for z. Unless it lists all combinations, each action takes the factor that is worst at the
// present size.
func (s *whatIf) translate(w *sets.Worker, o *sets.Outcome, span model.Span, listsCombinations bool) (
	detail.Row, error,
) {
	f := o.Case.Family()
	t := &translator{Worker: w, outcome: o, family: f, terms: make([]*formula.Term, f.SlotCount)}
	t.fitCharacteristics(span)
	frame, err := w.Assessor.Frame(o.Case)
	if err != nil {
		return detail.Row{}, err
	}
	t.inputs = frame.Inputs
	t.terms[f.FirstSize] = formula.Z
	held := t.nameFactors()

	var margins []*formula.Term
	for i := range f.Design.Rules {
		own, err := t.marginsOf(&f.Design.Rules[i], listsCombinations)
		if err != nil {
			return detail.Row{}, err
		}
		margins = append(margins, own...)
	}
	row := solvedFor(margins, s.shown(s.final), o)
	row.Held = extreme("min", held)
	row.Amount = formula.Z
	if f.Design.Cost != nil {
		row.Amount = t.fold(f.Design.Cost)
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

// nameFactors lets each factor that is shown stand for its cell. It returns, for each that enters β itself, a margin
// that is 0 or more only while it keeps its value.
func (t *translator) nameFactors() (held []*formula.Term) {
	const rounding = 1e-12
	place := 0
	for i, factor := range t.family.Factors {
		if !factor.IsShown {
			continue
		}
		slot := t.family.FirstFactor + i
		t.terms[slot] = formula.Factor(place)
		place++
		if t.family.EntersBeta(slot) {
			change := formula.Apply("abs", formula.Apply("-", t.terms[slot], formula.Number(t.inputs[slot])))
			held = append(held, formula.Apply("-", formula.Number(rounding), change))
		}
	}
	return held
}

// extreme returns nil for no terms.
func extreme(operation string, terms []*formula.Term) *formula.Term {
	if terms == nil {
		return nil
	}
	return formula.Apply(operation, terms...)
}

// solvedFor sorts margins into those that size the structure and those that only limit the choice, and solves the
// first for z if all are straight lines in it.
func solvedFor(margins []*formula.Term, factors []float64, o *sets.Outcome) detail.Row {
	row := detail.Row{IsLow: !o.Sizing.Governing.IsLargest}
	step := 1e-3 * math.Abs(o.Z)
	var sizing, guards, roots []*formula.Term
	for _, m := range margins {
		rise := m.Value(factors, o.Z+step) - m.Value(factors, o.Z-step)
		if rise == 0 || (rise > 0) != row.IsLow {
			if !m.IsNumber() {
				guards = append(guards, m)
			}
			continue
		}
		sizing = append(sizing, m)
		if height, slope, isLine := m.Line(); isLine {
			roots = append(roots, formula.Apply("/", formula.Apply("neg", height), slope))
		}
	}
	row.Guard = extreme("min", guards)
	switch {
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
func (t *translator) marginsOf(rule *model.Rule, listsCombinations bool) (margins []*formula.Term, err error) {
	const mostCombinations = 64
	if rule.Cases == nil {
		return []*formula.Term{t.fold(rule.Margin)}, nil
	}
	helps, err := t.Sizer.ActionsHelp(t.outcome.Situation(), t.outcome.Case.Factors, rule, t.outcome.Z)
	if err != nil {
		return nil, err
	}
	var choose func(c *model.LoadCase, k int)
	choose = func(c *model.LoadCase, k int) {
		if k == len(rule.Actions) {
			margins = append(margins, t.fold(rule.Margin))
			return
		}
		var choices []*formula.Term
		for _, factor := range c.Choices[k] {
			choices = append(choices, t.fold(factor.Program))
		}
		switch {
		case listsCombinations:
		case helps[k]:
			choices = []*formula.Term{extreme("min", choices)}
		default:
			choices = []*formula.Term{extreme("max", choices)}
		}
		action := rule.Actions[k]
		characteristic := t.term(t.family.CharacteristicSlot(action))
		for j := 0; j < len(choices) && len(margins) <= mostCombinations; j++ {
			t.terms[t.family.DesignValueSlot(action)] = formula.Apply("*", characteristic, choices[j])
			choose(c, k+1)
		}
	}
	for _, c := range rule.Cases {
		choose(c, 0)
	}
	if len(margins) > mostCombinations {
		return nil, errTooLong
	}
	return margins, nil
}

// fitCharacteristics writes each characteristic value that follows z as a formula through Chebyshev's points.
// Whether that is close enough is tested with the whole row.
func (t *translator) fitCharacteristics(span model.Span) {
	const points = 9
	f := t.family
	for i := range f.Variables {
		isOwn := func(slot int) bool { return slot == f.CharacteristicSlot(i) || slot == f.DesignValueSlot(i) }
		if !f.Variables[i].DependsOnZ || !slices.ContainsFunc(f.Design.RuleInputs, isOwn) {
			continue
		}
		var zs, values []float64
		for k := range points {
			z := span.Min + (span.Max-span.Min)*(1-math.Cos(math.Pi*(float64(k)+0.5)/points))/2
			if frame, err := t.Assessor.Frame(t.outcome.Case.WithSize(0, z)); err == nil {
				zs = append(zs, z)
				values = append(values, frame.Characteristic()[i])
			}
		}
		if len(zs) > 2 {
			t.terms[f.CharacteristicSlot(i)] = fitted(zs, values)
		}
	}
}

func times(factor float64, t *formula.Term) *formula.Term {
	return formula.Apply("*", formula.Number(factor), t)
}

// fitted returns a multiple of z, a straight line or a power if one passes through all points, and else a polynomial.
func fitted(zs, values []float64) *formula.Term {
	last := len(zs) - 1
	slope := (values[last] - values[0]) / (zs[last] - zs[0])
	power := math.Log(values[last]/values[0]) / math.Log(zs[last]/zs[0])
	for _, t := range []*formula.Term{
		times(values[0]/zs[0], formula.Z),
		formula.Apply("+", formula.Number(values[0]-slope*zs[0]), times(slope, formula.Z)),
		times(values[0]/math.Pow(zs[0], power), formula.Apply("^", formula.Z, formula.Number(power))),
	} {
		passes := func(z, value float64) bool { return math.Abs(t.Value(nil, z)-value) <= 1e-9*math.Abs(value) }
		if slices.EqualFunc(zs, values, passes) {
			return t
		}
	}
	return polynomial(zs, values)
}

// polynomial is in Horner's form, of z scaled to lie between −1 and 1.
func polynomial(zs, values []float64) *formula.Term {
	last := len(zs) - 1
	middle, reach := (zs[0]+zs[last])/2, (zs[last]-zs[0])/2
	powers := mat.NewDense(len(zs), len(zs), nil)
	powers.Apply(func(i, j int, _ float64) float64 { return math.Pow((zs[i]-middle)/reach, float64(j)) }, powers)

	x := times(1/reach, formula.Apply("-", formula.Z, formula.Number(middle)))
	sum := formula.Number(0)
	for _, coefficient := range slices.Backward(optimum.LeastSquares(powers, values, 1e-14)) {
		sum = formula.Apply("+", formula.Number(coefficient), formula.Apply("*", x, sum))
	}
	return sum
}
