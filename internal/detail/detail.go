// Package detail holds what a workbook or a PDF shows beyond the figures of a result. The engine computes it, only
// when one is written, and package reports lays it out.
//
// Programs outside this module can reach these types through Result.Details, so they may grow but not change.
package detail

import "context"

// An Explainer computes the details of one result. It is safe for concurrent use.
type Explainer interface {
	WhatIf(context.Context) (*WhatIf, error)
	// Contours returns nil if there are not two free factors, or the study is too large.
	Contours(context.Context) (*Contours, error)
	WorkedSituation(ctx context.Context, situation int) (*Worked, error)
	Evidence() Evidence
}

// A Source is an explainer in the form that Result.Details has always had.
type Source interface {
	WhatIf(context.Context) (*WhatIf, error)
	Contours(context.Context) (*Contours, error)
	// Worked cannot be cancelled.
	Worked(situation int) (*Worked, error)
}

// AsSource adapts an explainer.
func AsSource(e Explainer) Source { return adapter{e} }

// ExplainerOf returns the explainer that [AsSource] has adapted, or nil.
func ExplainerOf(s Source) Explainer {
	adapted, _ := s.(adapter)
	return adapted.Explainer
}

type adapter struct{ Explainer }

func (a adapter) Worked(situation int) (*Worked, error) {
	return a.WorkedSituation(context.Background(), situation)
}

// Contours has the objective and the least margin above the floor on a grid of two factors, with X varying fastest.
// They are the search's own estimates, for a picture. NaN has no answer.
type Contours struct {
	XName, YName    string
	X, Y            []float64
	Values, Margins []float64
	// IsApproximate is true if the estimates are β only at the optimum.
	IsApproximate bool
}

// Worked is one situation in steps that a calculator can follow.
type Worked struct {
	// Rule and LimitState have numbers in the place of names. RuleSides are what the sides of the rule come to.
	RuleName, Rule, LimitState string
	RuleSides                  [2]float64
	Variables                  []WorkedVariable
	// IsCorrelated is true if a variable's own normal value is not its u.
	IsCorrelated bool
}

// A WorkedVariable is one as the limit state has it. Map is its value as a formula of its normal value y, or "".
type WorkedVariable struct {
	Name, Map               string
	Mean, Std               float64
	U, Y, X, Slope, Stretch float64 // Slope is ∂g/∂x, and Stretch dx/dy
}
