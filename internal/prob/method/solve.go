package method

import (
	"errors"
	"slices"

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
	// IsCorner is true if the design point is where two or more branches of the limit state meet.
	IsCorner bool
	// BranchesSuffice is true if [Event.SolveFromBranches] is quicker, and finds the same design points.
	BranchesSuffice bool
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
func (e *Event) Solve() (Solution, error) { return e.solveFrom(system.FromAllStarts) }

// SolveFromBranches takes fewer starts for one limit state with pieces, and so may miss a second design point of one
// piece.
func (e *Event) SolveFromBranches() (Solution, error) { return e.solveFrom(system.FromBranches) }

func (e *Event) solveFrom(starts system.Starts) (Solution, error) {
	if e.Structure != nil {
		return e.solveSystem()
	}
	found, err := e.Members[0].Search(e.Solver, starts)
	if err != nil {
		if corner, ok := e.solveCorner(err); ok {
			return corner, nil
		}
		return Solution{}, err
	}

	solution := e.solutionAt(found.Points)
	solution.BranchesSuffice = found.BranchesSuffice
	if found.Corner != nil {
		solution.Terms = termsOf(found.Corner)
		solution.IsCorner = true
	}
	return solution, nil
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

func termsOf(terms []system.Term) (converted []Term) {
	for _, term := range terms {
		converted = append(converted, Term{G: term.G, U: term.U, Factor: term.Factor})
	}
	return converted
}

// solveCorner looks for the nearest point where the two sides of one min, max or abs meet. It needs no pieces, and so
// serves a limit state that is followed through time.
func (e *Event) solveCorner(cause error) (best Solution, ok bool) {
	if errors.Is(cause, form.ErrUndefined) {
		return Solution{}, false
	}
	for _, start := range slices.Backward(e.Solver.HandOver().Starts) {
		for i := 0; i+1 < len(e.Hints); i++ {
			corner, terms, isFound := system.Corner(e.Hints[i], e.Hints[i+1], start)
			if !isFound {
				continue
			}
			points, err := e.Solver.Offer(e.G, corner)
			if err != nil || points[0].Beta != corner.Beta {
				continue
			}
			best = Solution{Points: form.Clones(points), ProxyBeta: corner.Beta, Terms: termsOf(terms), IsCorner: true}
			ok = true
		}
	}
	return best, ok
}

func (e *Event) solveSystem() (Solution, error) {
	linearised, err := system.Linearise(*e.Structure, e.Members, e.Solver)
	if err != nil {
		return Solution{}, err
	}
	beta, terms := linearised.ProxyBeta()
	return Solution{Points: linearised.Points(), ProxyBeta: beta, Terms: termsOf(terms), System: linearised}, nil
}
