package method

import (
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

// A Solution is an event to first order. It is valid until its solver's next search.
// The zero value has no design point.
type Solution struct {
	// Points are the design points, the nearest first.
	Points []form.Point
	// ProxyBeta is FORM's β for one limit state. For anything else it only follows that β, but smoothly.
	ProxyBeta float64
	// Terms give the exact derivatives of ProxyBeta.
	Terms []Term
	// System is nil for one limit state.
	System *system.Linearised
	// IsCorner is true if the design point is where two branches of the limit state meet.
	IsCorner bool
}

// A Term says that a change δg of a limit state at U changes β by Factor·δg. At a plain design point the factor is
// 1/|∇g| (Hohenbichler and Rackwitz 1986).
type Term struct {
	G      form.LimitState
	U      []float64
	Factor float64
}

// Shift returns the change in ProxyBeta, to first order, that any change in the limit states or in the distributions
// has made since the solution was found.
func (s Solution) Shift() float64 {
	sum := 0.0
	for _, term := range s.Terms {
		sum += term.Factor * term.G.Value(term.U)
	}
	return sum
}

// Solve searches for the design points from many starts.
func (e *Event) Solve() (Solution, error) {
	if e.Structure != nil {
		return e.solveSystem()
	}
	points, err := e.Solver.Nearest(e.G, e.Hints)
	if err == nil {
		return e.solutionAt(points), nil
	}
	if corner, ok := e.solveCorner(); ok {
		return corner, nil
	}
	return Solution{}, err
}

// Follow returns the design point that an earlier one has moved to, which need not be the nearest.
// If start is nil or leads nowhere, and for a system, it solves.
func (e *Event) Follow(start []float64) (Solution, error) {
	if start == nil || e.Structure != nil {
		return e.Solve()
	}
	point, err := e.Solver.Local(e.G, start)
	if err != nil {
		return e.Solve()
	}
	e.followed[0] = point
	return e.solutionAt(e.followed[:]), nil
}

func (e *Event) solutionAt(points []form.Point) Solution {
	nearest := &points[0]
	e.term[0] = Term{G: e.G, U: nearest.U, Factor: 1 / nearest.Slope}
	return Solution{Points: points, ProxyBeta: nearest.Beta, Terms: e.term[:]}
}

// solveCorner looks for the nearest point where the two sides of a min, max or abs meet.
func (e *Event) solveCorner() (best Solution, ok bool) {
	origin := make([]float64, e.Dimensions)
	for i := 0; i+1 < len(e.Hints); i++ {
		corner, terms, isFound := system.Corner(e.Hints[i], e.Hints[i+1], origin)
		if !isFound {
			continue
		}
		points, err := e.Solver.Offer(e.G, corner)
		if err != nil || points[0].Beta != corner.Beta {
			continue
		}
		best = Solution{Points: form.Clones(points), ProxyBeta: corner.Beta, IsCorner: true}
		for _, term := range terms {
			best.Terms = append(best.Terms, Term{G: e.Hints[i+term.Component], U: term.U, Factor: term.Factor})
		}
		ok = true
	}
	return best, ok
}

func (e *Event) solveSystem() (Solution, error) {
	linearised, err := system.Linearise(*e.Structure, e.Members, e.Solver)
	if err != nil {
		return Solution{}, err
	}
	beta, terms := linearised.ProxyBeta()
	s := Solution{Points: linearised.Points(), ProxyBeta: beta, System: linearised}
	for _, term := range terms {
		s.Terms = append(s.Terms, Term{G: e.Members[term.Component].G, U: term.U, Factor: term.Factor})
	}
	return s, nil
}
