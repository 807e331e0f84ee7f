package reliability

import (
	"context"
	"errors"
	"fmt"

	"github.com/codecalibration/calibrate/internal/prob/form"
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
		if names = append(names, c.Name); c.LimitState == nil {
			return system.Structure{}, fmt.Errorf("the component %s has no limit state", c.Name)
		}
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
	// Bounds are Ditlevsen's on Pf. They are nil for a purely parallel system, and for more than 60 ways to fail.
	Bounds []float64
	// Components has each one's own design point. Beta is infinite, and the maps nil, for one that cannot fail or must.
	Components map[string]DesignPoint
}

// SystemFORM linearises each component, those in parallel at their joint design point, and integrates the multinormal density.
func SystemFORM(ctx context.Context, s System) (SystemResult, error) {
	structure, err := s.structure()
	if err != nil {
		return SystemResult{}, err
	}
	var g *standardised
	var components []system.Component
	for _, c := range s.Components {
		if g, err = standardise(ctx, Problem{s.Variables, s.Correlations, c.LimitState, c.Gradient}); err != nil {
			return SystemResult{}, err
		}
		components = append(components, system.Component{Name: c.Name, G: g})
	}
	linearised, err := system.Linearise(structure, components, form.NewSolver(len(s.Variables)))
	if err := g.unsolved(err); err != nil {
		return SystemResult{}, err
	}
	first, err := linearised.FirstOrder()
	if err != nil {
		return SystemResult{}, err
	}
	result := SystemResult{first.Pf, first.Beta, g.named(first.Alpha), first.Bounds, map[string]DesignPoint{}}
	for i, points := range linearised.Components {
		if points != nil {
			result.Components[s.Components[i].Name] = g.describe(points[0])
		}
	}
	return result, nil
}
