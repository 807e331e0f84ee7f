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
	lo, hi []float64
	least  Point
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
	root := s.bound(box{lo: s.Lo, hi: s.Hi, least: Undefined(nil)}, minima...)
	s.dive(root)
	s.Budget = 3 * l.Budget / 4
	open := []box{root} // the lowest last
	for len(open) > 0 && !s.isSpent() {
		b := open[len(open)-1]
		open = open[:len(open)-1]
		for _, child := range s.expand(b, minima) {
			place, _ := slices.BinarySearchFunc(open, child, func(a, b box) int { return cmp.Compare(b.height(), a.height()) })
			open = slices.Insert(open, place, child)
		}
	}
	if s.Budget = l.Budget; len(open) > 0 {
		s.walk(1)
	}
	return s.kept, len(open) == 0, s.err
}

func (b box) height() float64 {
	if !b.least.IsFeasible() {
		return math.Inf(1)
	}
	return b.least.Value
}

// bound lowers a box's minimum to the best that the starts lead to.
func (s *latticeSearch) bound(b box, starts ...[]float64) box {
	for _, x := range starts {
		point, err := Problem{s.Evaluate, b.lo, b.hi}.Explore(x, boundTolerance)
		if s.err = cmp.Or(s.err, err); err == nil && (b.least.X == nil || point.Beats(b.least, 10*boundTolerance)) {
			b.least = point
		}
	}
	return b
}

// isPromising reports whether a box may hold a point to keep that is not known yet.
func (s *latticeSearch) isPromising(b box) bool {
	if height := b.height(); math.IsInf(height, 1) || height-1e-3*math.Abs(height) > s.threshold() {
		return false
	}
	// Where only variables with no effect are left open, the other points are no different.
	return !isTie(s.visit(b.least.X), b.least) || slices.ContainsFunc(s.openIn(b), b.least.feels)
}

func (s *latticeSearch) openIn(b box) (open []int) {
	for i := range b.lo {
		if b.lo[i] < b.hi[i] {
			open = append(open, i)
		}
	}
	return open
}

func (p Point) feels(i int) bool {
	moves := func(piece Piece) bool { return piece.Gradient[i] != 0 }
	return p.Gradient[i] != 0 || p.Curvature.At(i, i) != 0 || slices.ContainsFunc(p.Peaks, moves) || slices.ContainsFunc(p.Limits, moves)
}

// expand returns the parts of a box that are still to be searched.
func (s *latticeSearch) expand(b box, minima [][]float64) []box {
	if s.count(b.lo, b.hi) <= 8 {
		s.tryAll(b.lo, b.hi)
		return nil
	}
	restarts := s.Restarts
	if !b.least.IsDefined() {
		restarts = max(restarts, 4)
	} else if s.Relax != nil {
		restarts = 0
	}
	for k := 0; !s.isPromising(b); k++ {
		switch {
		case k < len(minima)-1 && k < restarts:
			b = s.bound(b, minima[k+1])
		case k < restarts+min(len(minima)-1, restarts):
			b = s.bound(b, s.randomIn(b.lo, b.hi))
		default:
			return s.doubt(b)
		}
	}
	return s.split(b)
}

// doubt halves a box whose local minimum is too high, unless its relaxation is too high as well.
func (s *latticeSearch) doubt(b box) []box {
	if s.Relax == nil || !b.least.IsDefined() {
		return nil
	}
	relaxation, err := s.Relax(b.lo, b.hi)
	s.evaluations += 1 << len(s.openIn(b)) / 2
	for k, start := 0, b.least.X; ; k, start = k+1, s.randomIn(b.lo, b.hi) {
		relaxed := b
		if s.evaluations += 8; err == nil {
			relaxed.least, err = Problem{relaxation.Evaluate, b.lo, b.hi}.Explore(start, 100*boundTolerance)
		}
		if s.err = cmp.Or(s.err, err); err == nil && s.isPromising(relaxed) {
			break
		} else if err != nil || k == s.Restarts {
			return nil
		}
	}
	looseness := func(i int) float64 { return relaxation.Looseness[i] + 1e-12*(b.hi[i]-b.lo[i])/s.Steps[i] }
	i := slices.MaxFunc(s.openIn(b), func(i, j int) int { return cmp.Compare(looseness(i), looseness(j)) })
	middle := multiple(math.Floor((b.lo[i]+b.hi[i])/2/s.Steps[i]+1e-6), s.Steps[i])
	return []box{s.part(b, i, b.lo[i], middle), s.part(b, i, s.beside(middle, i, 1), b.hi[i])}
}

// part returns the part of a box in which one variable has a narrower range.
func (s *latticeSearch) part(b box, i int, lo, hi float64) box {
	x, part := b.least.X, box{lo: slices.Clone(b.lo), hi: slices.Clone(b.hi)}
	if part.lo[i], part.hi[i] = lo, hi; x[i] < lo || x[i] > hi {
		return s.bound(part, x)
	}
	part.least = b.least
	return part
}

// split cuts a box at the variable whose rounding would cost most. If that is on the lattice already, its value gets a box of its own.
func (s *latticeSearch) split(b box) (parts []box) {
	x, open := b.least.X, s.openIn(b)
	if open == nil {
		return nil
	}
	off := func(i int) float64 { return math.Abs(x[i]/s.Steps[i] - math.Round(x[i]/s.Steps[i])) }
	cost := func(i int) float64 {
		if !b.least.feels(i) {
			return -1
		}
		return (off(i) + 1e-3) * s.Steps[i] * (math.Sqrt(b.least.Curvature.At(i, i)) + math.Abs(b.least.Gradient[i]) + 1e-3)
	}
	i := slices.MaxFunc(open, func(i, j int) int { return cmp.Compare(cost(i), cost(j)) })
	add := func(lo, hi float64) {
		if lo <= hi {
			parts = append(parts, s.part(b, i, lo, hi))
		}
	}
	if off(i) < 1e-3 {
		add(b.lo[i], s.beside(x[i], i, -1))
		add(s.beside(x[i], i, 1), b.hi[i])
		add(s.beside(x[i], i, 0), s.beside(x[i], i, 0))
		return parts
	}
	below := math.Floor(x[i] / s.Steps[i])
	add(b.lo[i], multiple(below, s.Steps[i]))
	add(multiple(below+1, s.Steps[i]), b.hi[i])
	return parts
}

// dive follows the lowest part down to a point of the lattice, so that there is an answer however early the budget ends.
func (s *latticeSearch) dive(b box) {
	for s.err == nil && b.least.IsFeasible() {
		point, parts := s.visit(b.least.X), s.split(b)
		if parts == nil || floats.EqualApprox(point.X, b.least.X, 1e-9) {
			return
		}
		b = slices.MinFunc(parts, func(a, b box) int { return cmp.Compare(a.height(), b.height()) })
	}
}
