package model

import (
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/prob/system"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A Family is the top level of the study with one of its families laid over it.
// A study without families is one family with no name.
type Family struct {
	Name string
	// Index is its place among the families. Its situations are those from First up to, but not including, End.
	Index, First, End int
	// Weight is that of all its situations.
	Weight  float64
	Written study.Part

	// Period and Factors are the model's.
	Period  ReferencePeriod
	Factors []Factor
	// Code is nil if there is none.
	Code *codes.Code
	// Structure is nil if there is one limit state.
	Structure *system.Structure

	// IsSized is true if z is to be found, and false if it is a parameter like any other, or does not exist.
	IsSized bool
	// Sections is nil unless the sizes come from a list.
	Sections []Section

	Layout
	Symbols map[string]Symbol
	// SizeNames has z first.
	VariableNames, SizeNames, ParameterNames []string

	Summaries []VariableSummary
}

// String names the family in a message.
func (f *Family) String() string {
	if f.Name == "" {
		return "the study"
	}
	return fmt.Sprintf("the family %q", f.Name)
}

// ZName is the name of the first design variable.
func (f *Family) ZName() string { return f.Written.Design.Variable.Text }

// A Section has a value for each design variable.
type Section struct {
	Name  string
	Sizes []float64
}

// A VariableSummary is the values that a variable, as it is written, takes across a family's situations.
type VariableSummary struct {
	Name                           string
	Distributions                  []string
	IsConditional, DependsOnZ      bool
	Mean, Std, COV, Characteristic Span
}

// A CompiledFamily is a family with its formulas. Its situations only fill in the parameters. A family is compiled
// more than once if a parameter holds text, since that may stand for a formula or a distribution.
type CompiledFamily struct {
	*Family
	// Groups has the label of its situations' group, by each parameter that chooses a factor or a sample.
	Groups map[string]string

	Variables    []VariableSpec
	Correlations []Correlation
	// JointInputs are the slots of the parameters on which the joint distribution depends, in ascending order.
	JointInputs []int

	// LimitStates has the one limit state, or the members of the system.
	LimitStates []LimitState
	// Conditions are margins that are known to have been 0 or more.
	Conditions []LimitState
	// FailureInputs are the slots that the limit states read, and ConditionInputs those that the conditions read.
	FailureInputs, ConditionInputs []int

	// Actions are the variables that take turns to lead. It is nil unless there are two or more.
	Actions []int
	Time    TimeDependence
	Design  Design

	// IsSmooth is true if there is one limit state, with no kink or jump as a function of u.
	// AreConditionsSmooth is true if no condition has one.
	IsSmooth, AreConditionsSmooth bool
	// HasKinks is true if β may have kinks as a function of the factors.
	HasKinks bool
	// VariablesDependOnZ and CorrelationsDependOnZ say that a distribution, or a correlated one, does.
	VariablesDependOnZ, CorrelationsDependOnZ bool
}

// A LimitState is a formula g, of which failure is g ≤ 0.
type LimitState struct {
	Name string
	G    *expr.Program
	// Branches each follow one side of a min, max, abs or if.
	Branches []*expr.Program
}

// A Correlation is Pearson's, of two variables by their places.
type Correlation struct {
	A, B int
	Rho  *expr.Program
	Pos  study.Pos
}

// TimeDependence is how the limit states change during the life.
type TimeDependence struct {
	// IsFollowed is true if they are followed through time at all.
	IsFollowed bool
	// AgeSlot is −1 if the age has no name. HasAgeing is true if a limit state reads it.
	AgeSlot   int
	HasAgeing bool
	// Jumps are zero at an age where a limit state may jump, such as that of a repair.
	// HasRandomJumps is true if there are others, at a random age.
	Jumps          []*expr.Program
	HasRandomJumps bool
	// HasSeasons is true if a limit state has a sine or a cosine of the age.
	HasSeasons bool
	// Varying are the variables of the limit states that vary in time.
	Varying []int
}

// SingleLoad returns the one variable that is followed through time, or −1. If actions take turns, it is the leading
// one that varies.
func (f *CompiledFamily) SingleLoad() int {
	if f.Time.IsFollowed && len(f.Time.Varying) == 1 && f.Actions == nil {
		return f.Time.Varying[0]
	}
	return -1
}

// IsConditional reports whether β is given conditions or survival.
func (f *CompiledFamily) IsConditional() bool {
	return len(f.Conditions) > 0 || f.Period.IsGivenSurvival()
}

// IsCompound reports whether FORM's β is more than the distance to one design point.
func (f *CompiledFamily) IsCompound() bool { return f.Structure != nil || f.IsConditional() }

// IsCorrelated reports whether a variable has a correlation with another.
func (f *CompiledFamily) IsCorrelated(variable int) bool {
	return slices.ContainsFunc(f.Correlations, func(c Correlation) bool { return c.A == variable || c.B == variable })
}

// DependsOnZ reports whether a slot holds a design variable, or a value of a variable that depends on one.
func (f *CompiledFamily) DependsOnZ(slot int) bool {
	return f.IsSize(slot) || (f.IsOfVariable(slot) && f.Variables[f.VariableAt(slot)].DependsOnZ)
}

// EntersBeta reports whether a limit state or a condition reads a slot.
func (f *CompiledFamily) EntersBeta(slot int) bool {
	return slices.Contains(f.FailureInputs, slot) || slices.Contains(f.ConditionInputs, slot)
}

// FreeFactorEntersBeta reports whether a free factor changes β in another way than through the sizes.
func (f *CompiledFamily) FreeFactorEntersBeta() bool {
	isFree := func(slot int) bool { return f.IsFactor(slot) && f.Factors[slot-f.FirstFactor].IsFree() }
	return slices.ContainsFunc(f.FailureInputs, isFree) || slices.ContainsFunc(f.ConditionInputs, isFree)
}

// PastLoadAdvice is the message for a condition on a load that varies in time.
func PastLoadAdvice(load string) string {
	return load + " is the load of the period to come, not that of the past; " +
		"give the past load a variable of its own, or for survival so far give survived under time"
}
