package reliability

import (
	"context"
	"errors"
	"fmt"

	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

// A Component is one limit state of a system, as in a [Problem].
type Component struct {
	Name       string
	LimitState func(x []float64) float64
	Gradient   func(x, gradient []float64)
}

// A System is several limit states of the same variables.
type System struct {
	Variables    []Variable
	Correlations []Correlation
	Components   []Component
	// Structure says how they fail together, as in "series(a, parallel(b, c))". If it is "", all are in series.
	Structure string
}

func (s System) structure() (system.Structure, error) {
	var names []string
	for _, c := range s.Components {
		if c.LimitState == nil {
			return system.Structure{}, fmt.Errorf("the component %s has no limit state", c.Name)
		}
		names = append(names, c.Name)
	}
	if names == nil {
		return system.Structure{}, errors.New("a system needs at least one component")
	}
	return system.Parse(s.Structure, names)
}

// Problem returns the system as one limit state, for [Integral] and [Sample].
func (s System) Problem() (Problem, error) {
	structure, err := s.structure()
	return Problem{Variables: s.Variables, Correlations: s.Correlations, LimitState: func(x []float64) float64 {
		g, _ := structure.Governing(func(i int) float64 { return s.Components[i].LimitState(x) })
		return g
	}}, err
}

// A SystemResult is the reliability of a system whose components are linearised.
type SystemResult struct {
	Pf, Beta float64
	// Alpha is that of the equivalent plane.
	Alpha map[string]float64
	// Bounds are Ditlevsen's (1979) on Pf. They are nil for a purely parallel system, and for more than 60 ways to
	// fail.
	Bounds []float64
	// Components has each one's own design point.
	// Beta is infinite, and the maps nil, for one that cannot fail or must.
	Components map[string]DesignPoint
}

// SystemFORM linearises each component, those in parallel at their joint design point, and integrates the
// multinormal density (Hohenbichler and Rackwitz 1983).
func SystemFORM(ctx context.Context, s System) (SystemResult, error) {
	whole, err := s.Problem()
	if err != nil {
		return SystemResult{}, err
	}
	a, err := newAnalysis(ctx, whole)
	if err != nil {
		return SystemResult{}, err
	}
	var members []system.Component
	for _, c := range s.Components {
		members = append(members, system.Component{Name: c.Name, G: a.surfaceOf(c.LimitState, c.Gradient)})
	}
	structure, _ := s.structure() // which Problem has checked
	solved := a.solve(members, &structure)
	result, err := a.apply(method.FORM{}, solved)
	if err != nil {
		return SystemResult{}, err
	}

	components := map[string]DesignPoint{}
	for i, points := range solved.Solution.System.Components {
		if points != nil {
			components[s.Components[i].Name] = a.describe(points[0])
		}
	}
	return SystemResult{
		Pf:         result.Pf,
		Beta:       result.Beta,
		Alpha:      a.named(result.FORM.Alpha),
		Bounds:     result.FORM.Bounds,
		Components: components,
	}, nil
}
