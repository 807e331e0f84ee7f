package optimum

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
)

// A Lattice is a problem whose variables must be multiples of their Steps.
type Lattice struct {
	Problem
	Steps []float64
	// Of points that are equally good, the one nearest to Home is kept.
	Home []float64
	// Keep is how many of the best points are wanted.
	Keep int
	// Admit, if not nil, has the last word on a feasible point before it is kept.
	Admit func(Point) (bool, error)
	// A lattice of up to Few points is tried point by point.
	Few float64
	// Restarts is how many further starts must fail to find a lower value in a box before it is given up.
	Restarts int
	// Relax, if not nil, gives an objective that is nowhere higher within a box, and has no other local minima.
	Relax func(lo, hi []float64) (Relaxation, error)
	// After Budget evaluations, the search settles for the best that it has found.
	Budget int
}

// A Relaxation says with Looseness which variables' ranges keep it from the objective most.
type Relaxation struct {
	Evaluate  func(x []float64) (Point, error)
	Looseness []float64
}

// Nearest returns the point of the lattice that is nearest to x.
func (l Lattice) Nearest(x []float64) []float64 { return l.newSearch().round(x) }

// Multiples returns the first and the last multiple of step within [lo, hi].
// If there is none, the first is the greater.
func Multiples(lo, hi, step float64) (first, last float64) {
	const slack = 1e-9 // for the rounding error of the quotient
	first = multiple(math.Ceil(lo/step-slack), step)
	last = multiple(math.Floor(hi/step+slack), step)
	return first, last
}

// multiple rounds to 14 digits, so that 23 × 0.05 is the number that a user would type.
func multiple(count, step float64) float64 {
	x, _ := strconv.ParseFloat(strconv.FormatFloat(count*step, 'e', 13, 64), 64)
	return x + 0 // never −0
}

// A latticeSearch is the state of one search. Its bounds lie on the lattice.
type latticeSearch struct {
	Lattice
	kept        []Point          // the best first
	seen        map[string]Point // with no more than is needed to compare them
	evaluations int
	random      *rand.Rand
	err         error // the first, which ends the search
}

func (l Lattice) newSearch() *latticeSearch {
	s := &latticeSearch{Lattice: l, seen: map[string]Point{}, random: rand.New(rand.NewPCG(3, 4))}
	s.Lo = slices.Clone(l.Lo)
	s.Hi = slices.Clone(l.Hi)
	for i, step := range l.Steps {
		s.Lo[i], s.Hi[i] = Multiples(l.Lo[i], l.Hi[i], step)
	}
	s.Evaluate = func(x []float64) (Point, error) {
		s.evaluations++
		return l.Evaluate(x)
	}
	return s
}

// mustStop reports whether an error or the budget has ended the search.
func (s *latticeSearch) mustStop() bool { return s.err != nil || s.evaluations > s.Budget }

// round returns the point of the lattice that is nearest to x.
func (s *latticeSearch) round(x []float64) []float64 {
	rounded := s.Clip(x)
	for i, step := range s.Steps {
		rounded[i] = multiple(math.Round(rounded[i]/step), step)
	}
	return rounded
}

// neighbour returns the value of variable i that lies so many steps from the one nearest to x.
func (s *latticeSearch) neighbour(x float64, i int, steps float64) float64 {
	return multiple(math.Round(x/s.Steps[i])+steps, s.Steps[i])
}

// count returns the number of lattice points in a box.
func (s *latticeSearch) count(lo, hi []float64) float64 {
	count := 1.0
	for i, step := range s.Steps {
		count *= math.Round((hi[i]-lo[i])/step) + 1
	}
	return count
}

func (s *latticeSearch) randomIn(lo, hi []float64) []float64 {
	x := make([]float64, len(lo))
	for i := range x {
		x[i] = lo[i] + s.random.Float64()*(hi[i]-lo[i])
	}
	return x
}

// visit evaluates the lattice point nearest to x, once, and keeps it if it is among the best.
func (s *latticeSearch) visit(x []float64) Point {
	x = s.round(x)
	key := fmt.Sprint(x)
	point, isSeen := s.seen[key]
	if !isSeen {
		point = s.offer(x)
		s.seen[key] = Point{X: x, Value: point.Value, Limits: []Piece{{Value: point.violation()}}}
	}
	return point
}

// isTie reports whether two values differ by no more than rounding error.
func isTie(a, b Point) bool { return math.Abs(a.Value-b.Value) <= 1e-12*math.Abs(a.Value)+1e-18 }

// offer evaluates a lattice point, and keeps it if it is among the best. One that is not admitted is undefined.
func (s *latticeSearch) offer(x []float64) Point {
	point, err := s.Evaluate(x)
	s.err = cmp.Or(s.err, err)
	if s.err != nil {
		return Undefined(x)
	}

	tied := slices.IndexFunc(s.kept, func(p Point) bool { return isTie(p, point) })
	switch {
	case !point.IsFeasible():
		return point
	case tied < 0 && point.Value > s.valueToBeat():
		return point
	case tied >= 0 && floats.Distance(s.kept[tied].X, s.Home, 2) <= floats.Distance(x, s.Home, 2):
		return point
	}

	if s.Admit != nil {
		isAdmitted, err := s.Admit(point)
		s.err = err
		if !isAdmitted {
			return Undefined(x)
		}
	}

	if tied >= 0 {
		s.kept[tied] = point
		return point
	}
	place, _ := slices.BinarySearchFunc(s.kept, point, func(a, b Point) int { return cmp.Compare(a.Value, b.Value) })
	s.kept = slices.Insert(s.kept, place, point)
	s.kept = s.kept[:min(len(s.kept), s.Keep)]
	return point
}

// valueToBeat is the value that a point has to beat in order to be kept.
func (s *latticeSearch) valueToBeat() float64 {
	if len(s.kept) < s.Keep {
		return math.Inf(1)
	}
	return s.kept[s.Keep-1].Value
}

// tryAll offers every point of a box. It counts through them with the first variable changing fastest.
func (s *latticeSearch) tryAll(lo, hi []float64) {
	x := slices.Clone(lo)
	for s.err == nil {
		s.offer(slices.Clone(x))

		i := 0
		for i < len(x) && x[i] == hi[i] {
			x[i] = lo[i]
			i++
		}
		if i == len(x) {
			return
		}
		x[i] = s.neighbour(x[i], i, 1)
	}
}

// searchNeighbours moves the best point by stride steps in one or two variables at a time,
// for as long as that improves it.
func (s *latticeSearch) searchNeighbours(stride float64) {
	var last []float64
	for len(s.kept) > 0 && !slices.Equal(last, s.kept[0].X) && !s.mustStop() {
		last = s.kept[0].X
		for gap := range len(last) { // single moves come first
			for i := range len(last) - gap {
				s.visitMoves(i, i+gap, stride)
			}
		}
	}
}

// visitMoves moves variables i and j of the best point down and up. They may be one and the same.
func (s *latticeSearch) visitMoves(i, j int, stride float64) {
	for _, stepsOfJ := range [...]float64{-stride, stride} {
		for _, stepsOfI := range [...]float64{-stride, stride} {
			if s.mustStop() {
				return
			}
			best := s.kept[0].X
			x := slices.Clone(best)
			x[j] = s.neighbour(best[j], j, stepsOfJ)
			x[i] = s.neighbour(best[i], i, stepsOfI)
			s.visit(x)
		}
	}
}
