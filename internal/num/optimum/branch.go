package optimum

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const boundTolerance = 1e-6 // of the objective, in the search for a box's minimum

// A box is a part of the lattice, with the continuous minimum within it.
type box struct {
	lo, hi  []float64
	minimum Point
}

// lowerBound is the value of the continuous minimum, which no lattice point of the box is below.
func (b box) lowerBound() float64 {
	if !b.minimum.IsFeasible() {
		return math.Inf(1)
	}
	return b.minimum.Value
}

func byLowerBound(a, b box) int { return cmp.Compare(a.lowerBound(), b.lowerBound()) }

// freeVariables returns those that have more than one value in the box.
func (b box) freeVariables() (free []int) {
	for i := range b.lo {
		if b.lo[i] < b.hi[i] {
			free = append(free, i)
		}
	}
	return free
}

// Branch returns the best feasible points of the lattice, by branch and bound (Land and Doig 1960). A box
// is given up when its continuous minimum is too high. minima are the local ones of the whole problem,
// the best first. isExact is false if the budget ended the search.
func (l Lattice) Branch(minima [][]float64) (best []Point, isExact bool, err error) {
	s := l.newSearch()
	if s.count(s.Lo, s.Hi) <= l.Few {
		s.tryAll(s.Lo, s.Hi)
		return s.kept, true, s.err
	}

	root := s.minimiseIn(box{lo: s.Lo, hi: s.Hi, minimum: Undefined(nil)}, minima...)
	s.dive(root)

	// A quarter of the budget is left for a local search, in case the boxes are too many.
	s.Budget = 3 * l.Budget / 4
	open := []box{root} // the lowest last
	for len(open) > 0 && !s.mustStop() {
		lowest := open[len(open)-1]
		open = open[:len(open)-1]
		for _, child := range s.expand(lowest, minima) {
			place, _ := slices.BinarySearchFunc(open, child, func(a, b box) int { return byLowerBound(b, a) })
			open = slices.Insert(open, place, child)
		}
	}

	s.Budget = l.Budget
	if len(open) > 0 {
		s.searchNeighbours(1)
	}
	return s.kept, len(open) == 0, s.err
}

// minimiseIn lowers a box's minimum to the best that the starts lead to.
func (s *latticeSearch) minimiseIn(b box, starts ...[]float64) box {
	continuous := Problem{Evaluate: s.Evaluate, Lo: b.lo, Hi: b.hi}
	for _, x := range starts {
		point, err := continuous.Explore(x, boundTolerance)
		s.err = cmp.Or(s.err, err)
		if err == nil && (b.minimum.X == nil || point.Beats(b.minimum, 10*boundTolerance)) {
			b.minimum = point
		}
	}
	return b
}

// dive follows the lowest part down to a point of the lattice,
// so that there is an answer however early the budget ends.
func (s *latticeSearch) dive(b box) {
	for s.err == nil && b.minimum.IsFeasible() {
		rounded := s.visit(b.minimum.X)
		parts := s.split(b)
		if parts == nil || floats.EqualApprox(rounded.X, b.minimum.X, 1e-9) {
			return
		}
		b = slices.MinFunc(parts, byLowerBound)
	}
}

// isPromising reports whether a box may hold a point to keep that is not known yet.
// It visits the lattice point nearest the minimum of a box that is low enough.
func (s *latticeSearch) isPromising(b box) bool {
	const allowance = 1e-3 // for the error of the bound
	bound := b.lowerBound()
	if math.IsInf(bound, 1) || bound-allowance*math.Abs(bound) > s.valueToBeat() {
		return false
	}

	// Where only variables with no effect are left free, the other points are no different.
	rounded := s.visit(b.minimum.X)
	return !isTie(rounded, b.minimum) || slices.ContainsFunc(b.freeVariables(), b.minimum.dependsOn)
}

// expand returns the parts of a box that are still to be searched.
func (s *latticeSearch) expand(b box, minima [][]float64) []box {
	const fewPoints, restartsIfUndefined = 8, 4
	if s.count(b.lo, b.hi) <= fewPoints {
		s.tryAll(b.lo, b.hi)
		return nil
	}

	restarts := s.Restarts
	if !b.minimum.IsDefined() {
		restarts = max(restarts, restartsIfUndefined)
	} else if s.Relax != nil {
		restarts = 0
	}

	// A minimum that is too high may be only a local one. So the search starts
	// again from the other minima of the whole problem, and then from random points.
	fromMinima := min(len(minima)-1, restarts)
	for k := 0; !s.isPromising(b); k++ {
		switch {
		case k < fromMinima:
			b = s.minimiseIn(b, minima[k+1])
		case k < fromMinima+restarts:
			b = s.minimiseIn(b, s.randomIn(b.lo, b.hi))
		default:
			return s.halveOrDiscard(b)
		}
	}
	return s.split(b)
}

// halveOrDiscard halves a box whose local minimum is too high, unless its relaxation is too high as well.
func (s *latticeSearch) halveOrDiscard(b box) []box {
	if s.Relax == nil || !b.minimum.IsDefined() {
		return nil
	}
	free := b.freeVariables()
	relaxation, err := s.Relax(b.lo, b.hi)
	corners := 1 << len(free)
	s.evaluations += corners / 2 // what a relaxation is taken to cost
	if err != nil {
		s.err = cmp.Or(s.err, err)
		return nil
	}
	if !s.isRelaxationPromising(b, relaxation) {
		return nil
	}

	// The variable that makes the relaxation loosest is halved, or of equals the one with most values.
	looseness := func(i int) float64 { return relaxation.Looseness[i] + 1e-12*(b.hi[i]-b.lo[i])/s.Steps[i] }
	i := slices.MaxFunc(free, func(i, j int) int { return cmp.Compare(looseness(i), looseness(j)) })
	middle := multiple(math.Floor((b.lo[i]+b.hi[i])/2/s.Steps[i]+1e-6), s.Steps[i])
	lower := s.part(b, i, b.lo[i], middle)
	upper := s.part(b, i, s.neighbour(middle, i, 1), b.hi[i])
	return []box{lower, upper}
}

// isRelaxationPromising is isPromising for the minimum of a relaxation, sought from several starts.
func (s *latticeSearch) isRelaxationPromising(b box, relaxation Relaxation) bool {
	const searchCost = 8 // in evaluations of the objective
	relaxed := Problem{Evaluate: relaxation.Evaluate, Lo: b.lo, Hi: b.hi}
	start := b.minimum.X
	for k := 0; ; k++ {
		s.evaluations += searchCost
		minimum, err := relaxed.Explore(start, 100*boundTolerance)
		if err != nil {
			s.err = cmp.Or(s.err, err)
			return false
		}
		if s.isPromising(box{lo: b.lo, hi: b.hi, minimum: minimum}) {
			return true
		}
		if k == s.Restarts {
			return false
		}
		start = s.randomIn(b.lo, b.hi)
	}
}

// part returns the part of a box in which variable i has a narrower range.
func (s *latticeSearch) part(b box, i int, lo, hi float64) box {
	part := box{lo: slices.Clone(b.lo), hi: slices.Clone(b.hi)}
	part.lo[i] = lo
	part.hi[i] = hi

	x := b.minimum.X
	if x[i] < lo || x[i] > hi {
		return s.minimiseIn(part, x)
	}
	part.minimum = b.minimum
	return part
}

// split cuts a box at the variable whose rounding would cost most.
// If that is on the lattice already, its value gets a box of its own.
func (s *latticeSearch) split(b box) (parts []box) {
	const onLattice = 1e-3 // in steps
	free := b.freeVariables()
	if free == nil {
		return nil
	}

	x := b.minimum.X
	stepsOff := func(i int) float64 { return math.Abs(x[i]/s.Steps[i] - math.Round(x[i]/s.Steps[i])) }
	cost := func(i int) float64 {
		if !b.minimum.dependsOn(i) {
			return -1
		}
		sensitivity := math.Sqrt(b.minimum.Curvature.At(i, i)) + math.Abs(b.minimum.Gradient[i]) + 1e-3
		return (stepsOff(i) + onLattice) * s.Steps[i] * sensitivity
	}
	i := slices.MaxFunc(free, func(i, j int) int { return cmp.Compare(cost(i), cost(j)) })

	add := func(lo, hi float64) {
		if lo <= hi {
			parts = append(parts, s.part(b, i, lo, hi))
		}
	}
	if stepsOff(i) < onLattice {
		own := s.neighbour(x[i], i, 0)
		add(b.lo[i], s.neighbour(x[i], i, -1))
		add(s.neighbour(x[i], i, 1), b.hi[i])
		add(own, own)
		return parts
	}
	below := math.Floor(x[i] / s.Steps[i])
	add(b.lo[i], multiple(below, s.Steps[i]))
	add(multiple(below+1, s.Steps[i]), b.hi[i])
	return parts
}
