package calibration

import "github.com/codecalibration/calibrate/reliability"

// A Situation is one design situation with its reliability.
type Situation struct {
	// ID is made of the Family, the Name of the table's row and the values of the grid.
	ID, Family, Name string
	Parameters       Values
	// The weights of all situations sum to 1.
	Weight, Target float64
	Beta, Pf, Z    float64
	// Sizes has all design variables if there are several, of which Z is the first.
	// Section names the one chosen from a table.
	Sizes   Values
	Section string
	Cost    float64
	// Rule is the name of the governing rule.
	Rule string
	// Combination is the code's combination that governs, and LoadFactors the factor of each action in it.
	Combination string
	LoadFactors Values
	// Leading is the action that leads at the lowest β if several vary in time, and else the one that leads in
	// Combination.
	Leading string
	// ZIsLargest is true if Z is the largest that the rules allow, as a span is, and not the smallest.
	ZIsLargest bool
	// Alpha is signed so that u* = −β·α: it is positive for a resistance.
	DesignPoint, Alpha, Characteristic Values
	// OtherBetas are the indices of further design points, the nearest first.
	OtherBetas []float64

	// PartialFactors is set by Design: X_k/x* for a resistance, and x*/X_k for a load. docs/methods.md says which is
	// which, and where x* is from in a system. A variable with no effect has none.
	PartialFactors Values
	// FormulaFactors has, for a variable whose X_k is the characteristic value of a formula, that formula's factor.
	FormulaFactors Values
	// If Design takes its design values from standard α values or a joint point, DesignAlpha has those, and
	// DesignPoint the design values. SigmaRatio is σ_E/σ_R, which decides on the standard values.
	DesignAlpha Values
	SigmaRatio  float64

	// Importance is the unit vector γ. Without correlation it equals Alpha; with
	// it, unlike Alpha, it does not depend on the order of the variables.
	Importance Values

	// Method gave Beta and Pf. FORMBeta is the first-order value. Where FORM
	// fails and the method needs no design point, that is NaN and the design point is empty.
	Method   string
	FORMBeta float64
	// Evaluations counts the method's calls of the limit state.
	Evaluations int
	// Each of these is nil unless the method or the study has it. Sensitivity is set by Analyse.
	SORM        *reliability.SecondOrder
	Sampling    *reliability.Estimate
	System      *System
	Sensitivity *Sensitivity
	Time        *InTime
	// Given is nil without conditions. Life is set for the lowest situations of a study with time.
	Given *Given
	Life  *Life
}

// InTime is how two or more actions that vary in time were combined.
type InTime struct {
	// Combinations are Turkstra's, with each action leading in turn.
	Combinations []TimeCombination
	// IsExact is true if the situation's own figures are for the exact sum of the actions. Its design point then has
	// that sum as "actions", in the units of the action that counts most. TurkstraBeta, or for Design TurkstraZ, is
	// for comparison.
	IsExact                 bool
	TurkstraBeta, TurkstraZ float64
	// These are set by Design. Psi is an action's largest design point as a companion over that as
	// the leader. The other two are by the design-value method of EN 1990, annex C.
	Psi, DesignValueFactors, DesignValuePsi Values
}

// A TimeCombination is a situation with one action leading.
type TimeCombination struct {
	Leading     string
	Z, Beta     float64
	DesignPoint Values
}

// A System is the first-order picture of several limit states. Its situation's
// Alpha is that of the equivalent plane, and its DesignPoint the nearest point of failure.
type System struct {
	Components []Component
	// Bounds are Ditlevsen's on the linearised system's Pf, or nil.
	Bounds []float64
}

// A Component is one limit state of a system by itself. Beta is infinite if it cannot fail, or must.
type Component struct {
	Name                           string
	Beta, Pf                       float64
	DesignPoint, Alpha, Importance Values
	OtherBetas                     []float64
}

// A Sensitivity says how FORM's β responds to the input.
// An elasticity is the relative change in β per relative change in an input.
type Sensitivity struct {
	// ByMean and ByStd are elasticities to one moment of each variable, with the other held.
	ByMean, ByStd Values
	// ByParameter has the elasticities to the parameters and factors on which β depends.
	ByParameter Values
	// Omission is the factor by which β grows if a variable is fixed at its median.
	Omission Values
	// Cornell is the index of g linearised at the means.
	Cornell float64
	// In a study of one situation, Swept is the parameter with the greatest
	// elasticity, and SweptBetas is FORM's β at each of the SweptValues.
	Swept                   string
	SweptValues, SweptBetas []float64
}

// Life is a situation's reliability year by year.
// A β is NaN where the structure cannot fail, or FORM finds no design point.
type Life struct {
	// Ages are in years since the structure was built.
	Ages []float64
	// Cumulative is β from the start of the period until each age. Yearly is that of the year before it, given survival
	// until then, by the equation of internal/prob/conditional; it is all NaN if several loads take turns to lead.
	Cumulative, Yearly []float64
	// Method is "form", or "integral" if FORM's curves are moved to agree with the full integral at three ages.
	Method string
	// BelowTarget is the first of the ages at which the β that is aimed at is below the target, or NaN.
	BelowTarget float64
	// With a Gaussian process, Instant is FORM's β at one instant of each age. Bound is that of the PHI2
	// method, which the cumulative β cannot be below. Both leave out what is known of the past.
	Instant, Bound []float64
}

// Given says what the conditions do in a situation.
type Given struct {
	// Probability is that of the conditions before they were known: by FORM if that is the method, and else by the
	// full integral. It is NaN if that has no answer.
	Probability float64
	// BetaWithout is the β of the same structure without them, or NaN if it was not computed.
	BetaWithout float64

	formProbability float64
}
