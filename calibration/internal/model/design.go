package model

import (
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// Design is how a family's sizes are found.
type Design struct {
	Rules []Rule
	// RuleInputs are the slots that the rules and their load factors read.
	RuleInputs []int
	// Jumps and Poles are zero at a z where a rule may have one.
	Jumps, Poles []*expr.Program

	// Range is where to look for z. Both ends are nil if it is not given.
	Range Range
	// Ranges has one for each of several design variables that a cost decides on, and is else nil.
	Ranges []Range
	// Cost is nil if z stands for it.
	Cost *expr.Program

	// GivenZ is not nil if z is a parameter.
	GivenZ *expr.Program
}

// A Range has formulas of the parameters for its ends.
type Range struct{ Lo, Hi *expr.Program }

// IsGiven reports whether it has both ends.
func (r Range) IsGiven() bool { return r.Lo != nil && r.Hi != nil }

// At returns the ends in a frame's situation. A range that is not given holds every positive number.
func (r Range) At(f *Frame) (lo, hi float64) {
	if !r.IsGiven() {
		return math.SmallestNonzeroFloat64, math.Inf(1)
	}
	return f.Eval(r.Lo), f.Eval(r.Hi)
}

// IsSizedToEdge reports whether z alone is sized, to where a rule is just met.
func (f *CompiledFamily) IsSizedToEdge() bool {
	return f.IsSized && f.Sections == nil && f.Design.Ranges == nil
}

// IsSizedBySections reports whether the sizes come from a list, so that β jumps with the factors.
func (f *CompiledFamily) IsSizedBySections() bool { return f.Sections != nil }

// IsSizedByCost reports whether each sizing is a search for the least cost.
func (f *CompiledFamily) IsSizedByCost() bool { return f.Design.Ranges != nil }

// RangeInWords says in a message where z was looked for.
func (f *CompiledFamily) RangeInWords(lo, hi float64) string {
	if !f.Design.Range.IsGiven() {
		return "positive " + f.ZName()
	}
	return fmt.Sprintf("%s from %g to %g", f.ZName(), lo, hi)
}

// A Rule is a design equation.
type Rule struct {
	Name string
	// Margin is 0 or more where the rule holds.
	Margin *expr.Program
	// IsLinear is true if it is a straight line in z.
	IsLinear bool
	// ReadsSizedVariable is true if it reads a characteristic value that depends on z.
	ReadsSizedVariable bool
	// IsVerification is true if it sets a resistance against an effect, as it does if it reads a factor, a design value
	// or two characteristic values. Other rules, such as a greatest depth, may only limit the choice.
	IsVerification bool

	// Actions are the variables whose design values it reads, and Cases the code's combinations of those.
	Actions []int
	Cases   []*LoadCase
	// IsLinearInActions is true if it is linear in the design values.
	IsLinearInActions bool
}

// A LoadCase is one of a code's combinations with one action leading. Each action may take one of several factors,
// such as the unfavourable and the favourable one, whatever the others take. The parts of one action have to take the
// same, so they have one choice here, and a load case for each.
type LoadCase struct {
	Name string
	// Leading has the parts of the action that leads, and is nil if none does.
	Leading []string
	Choices [][]*LoadFactor // by the rule's Actions
}

// A LoadFactor is a formula of the factors by which a characteristic value becomes a design value.
type LoadFactor struct {
	// Program is nil if the code has no value for the factor named by Lacks. It then counts as 0, which is an error if
	// it governs.
	Program *expr.Program
	Lacks   string
}

// Lacking is the message for a factor that a code has no value for.
func Lacking(code *codes.Code, factor string) string {
	return fmt.Sprintf("the code %s has no value for %s; give one under factors. "+
		"calibrate codes %[1]s lists those that it has", code.Name, factor)
}
