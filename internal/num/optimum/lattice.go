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

// Multiples returns the first and the last multiple of step within [lo, hi]. If there is none, the first is the greater.
func Multiples(lo, hi, step float64) (first, last float64) {
	return multiple(math.Ceil(lo/step-1e-9), step), multiple(math.Floor(hi/step+1e-9), step)
}

// multiple rounds to 14 digits, so that 23 × 0.05 is the number that a user would type.
func multiple(count, step float64) float64 {
	x, _ := strconv.ParseFloat(strconv.FormatFloat(count*step, 'e', 13, 64), 64)
	return x + 0 // never −0
}

// A latticeSearch has its bounds on the lattice.
type latticeSearch struct {
	Lattice
	kept        []Point // the best first
	seen        map[string]Point
	evaluations int
	random      *rand.Rand
	err         error
}

func (l Lattice) newSearch() *latticeSearch {
	s := &latticeSearch{Lattice: l, seen: map[string]Point{}, random: rand.New(rand.NewPCG(3, 4))}
	s.Lo, s.Hi = slices.Clone(l.Lo), slices.Clone(l.Hi)
	for i, step := range l.Steps {
		s.Lo[i], s.Hi[i] = Multiples(l.Lo[i], l.Hi[i], step)
	}
	s.Evaluate = func(x []float64) (Point, error) {
		s.evaluations++
		return l.Evaluate(x)
	}
	return s
}

func (s *latticeSearch) isSpent() bool { return s.err != nil || s.evaluations > s.Budget }

func (s *latticeSearch) round(x []float64) []float64 {
	rounded := s.Clip(x)
	for i, step := range s.Steps {
		rounded[i] = multiple(math.Round(rounded[i]/step), step)
	}
	return rounded
}

func (s *latticeSearch) count(lo, hi []float64) float64 {
	count := 1.0
	for i, step := range s.Steps {
		count *= math.Round((hi[i]-lo[i])/step) + 1
	}
	return count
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

func isTie(a, b Point) bool { return math.Abs(a.Value-b.Value) <= 1e-12*math.Abs(a.Value)+1e-18 }

func (s *latticeSearch) offer(x []float64) Point {
	point, err := s.Evaluate(x)
	if s.err = cmp.Or(s.err, err); s.err != nil {
		return Undefined(x)
	}
	twin := slices.IndexFunc(s.kept, func(p Point) bool { return isTie(p, point) })
	if !point.IsFeasible() || (twin < 0 && point.Value > s.threshold()) ||
		(twin >= 0 && floats.Distance(s.kept[twin].X, s.Home, 2) <= floats.Distance(x, s.Home, 2)) {
		return point
	}
	if s.Admit != nil {
		var isAdmitted bool
		if isAdmitted, s.err = s.Admit(point); !isAdmitted {
			return Undefined(x)
		}
	}
	if twin >= 0 {
		s.kept[twin] = point
		return point
	}
	place, _ := slices.BinarySearchFunc(s.kept, point, func(a, b Point) int { return cmp.Compare(a.Value, b.Value) })
	s.kept = slices.Insert(s.kept, place, point)
	s.kept = s.kept[:min(len(s.kept), s.Keep)]
	return point
}

// threshold is the value that a point has to beat in order to be kept.
func (s *latticeSearch) threshold() float64 {
	if len(s.kept) < s.Keep {
		return math.Inf(1)
	}
	return s.kept[s.Keep-1].Value
}

// tryAll offers every point of a box.
func (s *latticeSearch) tryAll(lo, hi []float64) {
	for x := slices.Clone(lo); s.err == nil; {
		s.offer(slices.Clone(x))
		i := 0
		for ; i < len(x) && x[i] == hi[i]; i++ {
			x[i] = lo[i]
		}
		if i == len(x) {
			return
		}
		x[i] = s.beside(x[i], i, 1)
	}
}

func (s *latticeSearch) beside(x float64, i int, steps float64) float64 {
	return multiple(math.Round(x/s.Steps[i])+steps, s.Steps[i])
}

// walk moves the best point by one or two variables at a time, for as long as that improves it.
func (s *latticeSearch) walk(stride float64) {
	for last := []float64(nil); len(s.kept) > 0 && !slices.Equal(last, s.kept[0].X) && !s.isSpent(); {
		last = s.kept[0].X
		n := len(last)
		for gap := range n { // single moves come first
			for move := 0; move < 4*(n-gap) && !s.isSpent(); move++ {
				i, x := move/4, slices.Clone(s.kept[0].X)
				x[i+gap] = s.beside(s.kept[0].X[i+gap], i+gap, stride*float64(move&2-1))
				x[i] = s.beside(s.kept[0].X[i], i, stride*float64(2*(move&1)-1))
				s.visit(x)
			}
		}
	}
}

func (s *latticeSearch) randomIn(lo, hi []float64) []float64 {
	x := make([]float64, len(lo))
	for i := range x {
		x[i] = lo[i] + s.random.Float64()*(hi[i]-lo[i])
	}
	return x
}

// Scatter searches an objective that has steps, and so no use for gradients, by differential evolution
// (Storn and Price 1997). It returns the best feasible points, and whether it tried every point.
func (l Lattice) Scatter(starts [][]float64) (best []Point, isExact bool, err error) {
	s := l.newSearch()
	if s.count(s.Lo, s.Hi) <= l.Few {
		s.tryAll(s.Lo, s.Hi)
		return s.kept, true, s.err
	}
	n := len(s.Lo)
	crowd := make([]Point, max(40+10*n, len(starts)))
	for k := range crowd {
		if k < len(starts) {
			crowd[k] = s.visit(starts[k])
		} else {
			crowd[k] = s.visit(s.randomIn(s.Lo, s.Hi))
		}
	}
	for turn := 0; turn < 3*l.Budget/4 && s.err == nil; turn++ {
		k, others, spread := turn%len(crowd), s.random.Perm(len(crowd)), 0.4+0.5*s.random.Float64()
		x := slices.Clone(crowd[k].X)
		for i := range x {
			if s.random.Float64() < 0.9 {
				x[i] = crowd[others[0]].X[i] + spread*(crowd[others[1]].X[i]-crowd[others[2]].X[i])
			}
		}
		if trial := s.visit(x); !crowd[k].Beats(trial, 0) {
			crowd[k] = trial
		}
	}
	for stride := 64.0; stride >= 1; stride /= 4 {
		s.walk(stride)
	}
	return s.kept, false, s.err
}

// Nearest returns the point of the lattice that is nearest to x.
func (l Lattice) Nearest(x []float64) []float64 { return l.newSearch().round(x) }
