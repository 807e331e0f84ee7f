// Package reliability computes the probability that a limit state fails. It
// knows nothing of design codes, factors or files.
package reliability

import (
	"errors"
	"fmt"

	"github.com/codecalibration/calibrate/internal/prob/nataf"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Variable is a named random variable.
type Variable struct {
	Name string
	Dist dist.Distribution
	// Given, if not nil, takes the place of Dist. It returns the distribution for the
	// values of the variables before this one (Rosenblatt). Such a variable has no Correlation.
	Given func(earlier []float64) dist.Distribution
}

// A Correlation is the Pearson correlation of two physical variables, in the Nataf model.
type Correlation struct {
	A, B string
	Rho  float64
}

// A Problem is a limit state with its random variables.
type Problem struct {
	Variables    []Variable
	Correlations []Correlation
	// LimitState takes the values in the order of Variables. Failure is g ≤ 0,
	// and NaN means that g is undefined. It must not change or keep x.
	LimitState func(x []float64) float64
	// Gradient stores the derivatives of LimitState by x. If it is nil, they are taken by central differences.
	Gradient func(x, gradient []float64)
}

// transform checks the problem and returns its map from the standard normal space.
func (p Problem) transform() (*nataf.Transform, error) {
	if p.LimitState == nil || len(p.Variables) == 0 {
		return nil, errors.New("a problem needs a limit state and at least one variable")
	}
	marginals := make([]dist.Distribution, len(p.Variables))
	position := map[string]int{}
	for i, v := range p.Variables {
		if err := v.Dist.Err(); err != nil {
			return nil, fmt.Errorf("variable %s: %w", v.Name, err)
		}
		if _, taken := position[v.Name]; taken {
			return nil, fmt.Errorf("two variables are named %q", v.Name)
		}
		marginals[i] = v.Dist
		position[v.Name] = i
	}
	pairs := make([]nataf.Pair, len(p.Correlations))
	seen := map[[2]int]bool{}
	for i, c := range p.Correlations {
		a, hasA := position[c.A]
		b, hasB := position[c.B]
		if !hasA || !hasB || a == b || seen[[2]int{a, b}] {
			return nil, fmt.Errorf("correlation of %s and %s: "+
				"it must name two different variables of the problem, once", c.A, c.B)
		}
		if p.Variables[a].Given != nil || p.Variables[b].Given != nil {
			return nil, fmt.Errorf("correlation of %s and %s: a variable that is given by others cannot have one",
				c.A, c.B)
		}
		pairs[i] = nataf.Pair{A: a, B: b, Rho: c.Rho}
		seen[[2]int{a, b}] = true
		seen[[2]int{b, a}] = true
	}
	transform, err := nataf.New(marginals, pairs)
	if bad, ok := errors.AsType[*nataf.PairError](err); ok {
		c := p.Correlations[bad.Index]
		return nil, fmt.Errorf("correlation of %s and %s: %w", c.A, c.B, err)
	}
	return transform, err
}
