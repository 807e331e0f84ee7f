package calibration

import (
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/detail"
)

// A Result is all that one computation found. A number that does not exist,
// such as z in a study with no design variable, is NaN here and is left out of the JSON.
type Result struct {
	// Command is "run", "check", "design" or "analyse".
	Command string
	Study   *study.Study
	Options Options
	// Target is that of the study, or the weighted mean of the families' if each has its own.
	Target float64
	Period string
	// Aim is "cumulative" or "yearly" in a study with time, and else "".
	// Survived is the age at the start of the period, in years.
	Aim      string
	Survived float64
	Method   string
	Seed     uint64
	Checks   Checks
	Factors  []Factor
	Families []Family
	Warnings []Warning

	// Sources are the files that it was computed from, the study first.
	Sources []study.Source
	Goal    Goal
	// Unmet lists the requirements of the Goal that the outcome does not meet.
	Unmet []Warning

	// Current is set by Run and Check, Calibrated by Run, and Rounded by Run with a step.
	Current, Calibrated, Rounded *Set
	Decision
	// Situations is set by Design and Analyse.
	Situations []Situation
	// By is the way in which Design chose the design values, and Delta is the direction of the joint point.
	By    string
	Delta Values

	// Details computes what a report shows beyond these figures. It is nil in a result that was read from a file.
	//
	// Deprecated: it serves package reports, and its types are internal. Use that package.
	Details detail.Source
}

// A Warning is a doubt about a result. docs/results.md lists the codes.
type Warning struct{ Code, Message string }

// A Factor has NaN for Min and Max if it has no bounds.
type Factor struct {
	Name              string
	Current, Min, Max float64
	// Status says how well a value that comes from a code is confirmed. It is "" for the study's own.
	Status string
}

// IsFree reports whether a calibration may change the factor.
func (f Factor) IsFree() bool { return f.Min < f.Max }

// A Family is a family as it was computed. A study without families has one, with no name.
type Family struct {
	Name           string
	Weight, Target float64
	// Its situations are those from First up to, but not including, End.
	First, End int
	// Part is the family laid over the top level of the study.
	Part      study.Part
	Variables []VariableSummary
	// Code is nil if the family has none.
	Code *codes.Code
}

// A VariableSummary is the values that a variable, as it is written, takes across a family's situations.
type VariableSummary struct {
	Name          string
	Distributions []string
	// IsConditional is true if it depends on other random variables.
	// The spans take those at their characteristic values.
	IsConditional bool
	// DependsOnZ is true if the distribution changes with the design variable. The spans leave such situations out.
	DependsOnZ                     bool
	Mean, Std, COV, Characteristic Span
}

// A Span is the least and the greatest of some numbers, or NaN if there are none.
type Span struct{ Min, Max float64 }

// A Set is the outcome of one set of factors.
type Set struct {
	Factors Values
	// Objective is the value of the goal's objective, and Pull the term that a pull adds to it.
	Objective, Pull float64
	// Margins are those of the goal's constraints: 0 or more where one holds.
	Margins []float64
	Beta    Statistics
	// Material is Σ w z / z_current, with the cost in the place of z if the study gives one.
	Material   float64
	Families   []FamilyResult
	Situations []Situation
}

// A FamilyResult is a set's outcome within one family.
type FamilyResult struct {
	Name     string
	Beta     Statistics
	Material float64
}

// Statistics are weighted, and Std divides by the sum of the weights.
type Statistics struct{ Mean, Std, Min, Max float64 }

// Checks compare the outcome (the rounded or else the calibrated set, if there is one) with more exact methods.
type Checks struct {
	// SORMCount situations were computed by SORM, and in SORMUndefined others it does not apply.
	SORMCount, SORMUndefined int
	// SORMBias is the weighted mean of FORM's β minus SORM's, and SORMLargest the difference of greatest size.
	SORMBias, SORMLargest float64
	// IntegralCount situations were integrated. If the method is the integral, the
	// bias and the largest difference are FORM's from it; else they are the method's.
	IntegralCount                 int
	IntegralBias, IntegralLargest float64
	// Integrals lists the lowest and the most doubtful situation of each family.
	Integrals []IntegralCheck
}

// An IntegralCheck has NaN for a β that does not exist, and then Failure says why.
type IntegralCheck struct {
	ID, Reason, Failure     string
	Beta, FORM, SORM, Exact float64
}
