package compile

import (
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// warnOfForgottenLoads warns of a load that can make the structure fail, but takes no part in sizing it.
//
// A variable with an action is a load. Any other has to be told from a model uncertainty or a strength, which rules
// often leave out. It counts as a load if the limit state adds it to one that a rule has.
func (c *compiler) warnOfForgottenLoads() {
	for _, f := range c.Model.Compiled {
		if !f.IsSized || len(f.Design.Rules) == 0 {
			continue
		}
		isInRule := variablesInRules(f)
		for i, v := range f.Written.Variables {
			if isInRule[i] || !slices.Contains(f.FailureInputs, i) {
				continue
			}
			if v.Action.Given() || isAddedToLoads(f, i, isInRule) {
				c.Warn("suspect-input", "%s: %s is a load in the limit state, but no rule uses its characteristic "+
					"or design value, so the sizes do not allow for it", v.Name.Pos, v.Name.Text)
			}
		}
	}
}

// variablesInRules reports for each variable whether the rules allow for it: by its X_k or X_d, by z or a
// parameter that gives its magnitude, or through another variable that it depends on or is a part of.
func variablesInRules(f *model.CompiledFamily) []bool {
	isInRule := make([]bool, f.VariableCount)
	for _, slot := range f.Design.RuleInputs {
		if f.IsOfVariable(slot) {
			isInRule[f.VariableAt(slot)] = true
		}
	}
	standsForIt := func(slot int) bool {
		if f.IsRandom(slot) {
			return isInRule[slot]
		}
		isOwn := f.IsParameter(slot) && !slices.Contains(f.FailureInputs, slot) // which a load ratio is not
		return f.IsSize(slot) || (isOwn && slices.Contains(f.Design.RuleInputs, slot))
	}
	for i, v := range f.Variables {
		for _, number := range v.Numbers {
			if number.Key != marginal.COV && slices.ContainsFunc(number.Program.Inputs(), standsForIt) {
				isInRule[i] = true
			}
		}
	}

	// A variable is made only of those above it.
	for i, v := range slices.Backward(f.Variables) {
		if !isInRule[i] {
			continue
		}
		for _, parent := range v.Parents {
			isInRule[parent] = true
		}
		if v.Fractile != nil {
			for _, other := range v.Fractile.Variables {
				isInRule[other] = true
			}
		}
	}
	return isInRule
}

// isAddedToLoads multiplies out the limit states. It reports whether a variable is only in terms that do harm and that
// hold no variable of the rules, while another term that does harm holds one. In z·R − θ·(G + T), that is
// true of T and not of θ, if the rules have R and G.
func isAddedToLoads(f *model.CompiledFamily, variable int, isInRule []bool) bool {
	ofInput := func(slot int) terms {
		return terms{{
			hasVariable: slot == variable,
			isInRule:    f.IsRandom(slot) && isInRule[slot],
			isUnclear:   f.IsSize(slot),
		}}
	}
	ofNumber := func(x float64) terms { return terms{{isNegative: x < 0}} }
	var all terms
	for _, limitState := range f.LimitStates {
		all = all.with(expr.Fold(limitState.G, ofInput, ofNumber, multiplyOut)...)
	}

	own := slices.DeleteFunc(slices.Clone(all), func(t term) bool { return !t.hasVariable })
	isAlone := len(own) == 1 && !own[0].isInRule && !own[0].isUnclear
	if !isAlone || !slices.Contains(all, term{isNegative: true, isInRule: true}) {
		return false
	}
	mean := f.Summaries[variable].Mean
	if own[0].isNegative {
		return mean.Max > 0
	}
	return mean.Min < 0 // as suction may be written
}

// A term is a kind of product within a sum. Whatever else it holds is taken as a positive coefficient.
type term struct {
	isNegative bool
	// hasVariable is true if it holds the variable in question, and isInRule if it holds one of the rules.
	hasVariable, isInRule bool
	// isUnclear is true if it need be no load whatever its sign, as it holds z or a function such as ln.
	isUnclear bool
}

// terms has each kind in a sum once.
type terms []term

func (t terms) with(others ...term) terms {
	all := slices.Clone(t)
	for _, other := range others {
		if !slices.Contains(all, other) {
			all = append(all, other)
		}
	}
	return all
}

func (t terms) times(others terms) (product terms) {
	for _, a := range t {
		for _, b := range others {
			product = product.with(term{
				isNegative:  a.isNegative != b.isNegative,
				hasVariable: a.hasVariable || b.hasVariable,
				isInRule:    a.isInRule || b.isInRule,
				isUnclear:   a.isUnclear || b.isUnclear,
			})
		}
	}
	return product
}

// multiplyOut returns the terms of an operation, given those of its operands.
func multiplyOut(operation string, operands ...terms) terms {
	all := slices.Concat(operands...)
	hasVariable := func(t term) bool { return t.hasVariable }
	isCoefficient := !slices.ContainsFunc(all, func(t term) bool { return t.hasVariable || t.isInRule || t.isUnclear })
	first, minusOne := operands[0], terms{{isNegative: true}}
	switch {
	case operation == "neg":
		return first.times(minusOne)
	case operation == "*":
		return first.times(operands[1])
	case isCoefficient && operation != "/": // such as 1 − a
		return terms{{}}
	case operation == "-":
		return first.with(operands[1].times(minusOne)...)
	case slices.Contains([]string{"+", "min", "max", "abs", "sqrt"}, operation):
		return first.with(all...)
	case operation == "if" && !slices.ContainsFunc(first, hasVariable):
		return operands[1].with(operands[2]...)
	case (operation == "/" || operation == "^") && !slices.ContainsFunc(operands[1], hasVariable):
		return first
	}
	return terms{{hasVariable: slices.ContainsFunc(all, hasVariable), isUnclear: true}}
}
