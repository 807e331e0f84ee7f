package optimum

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/num/near"
)

func box2(lo, hi float64, evaluate func(x, y float64) Point) Problem {
	return Problem{Lo: []float64{lo, lo}, Hi: []float64{hi, hi}, Evaluate: func(x []float64) (Point, error) {
		p := evaluate(x[0], x[1])
		p.X, p.Curvature = x, mat.NewSymDense(2, nil)
		return p, nil
	}}
}

// The least x + 2y on the unit disc is −√5, on a curved limit and at no vertex.
func TestALinearObjectiveOnACurvedLimit(t *testing.T) {
	p := box2(-2, 2, func(x, y float64) Point {
		disc := Piece{Value: x*x + y*y - 1, Gradient: []float64{2 * x, 2 * y}}
		return Point{Value: x + 2*y, Gradient: []float64{1, 2}, Limits: []Piece{disc}}
	})
	for _, start := range [][]float64{{2, 2}, {0.1, 0}, {-2, 1}} {
		best, _ := p.Explore(start, 1e-11)
		near.Absolute(t, "value", best.Value, -math.Sqrt(5), 1e-7)
		sharp, ok := p.Sharpen(best)
		near.Absolute(t, "x", sharp.X[0], -1/math.Sqrt(5), 1e-12)
		if !ok || !sharp.IsFeasible() {
			t.Errorf("from %v: %v, %v", start, ok, sharp)
		}
	}
}

func TestLimitsThatCannotBeKept(t *testing.T) {
	best, _ := box2(0, 1, func(x, y float64) Point {
		return Point{Value: x + y, Gradient: []float64{1, 1}, Limits: []Piece{{0, 3 - x - y, []float64{-1, -1}}}}
	}).Explore([]float64{0.5, 0.2}, 1e-9)
	if best.IsFeasible() || !slices.Equal(best.X, []float64{1, 1}) {
		t.Errorf("got %v", best)
	}
}

// The line nearest to t² on [0, 1] in the largest error is t − 1/8 (Chebyshev).
func TestTheLowestPeak(t *testing.T) {
	best, _ := box2(-3, 3, func(a, b float64) (p Point) {
		for i := range 42 {
			at, sign := float64(i/2)/20, float64(2*(i%2)-1)
			peak := Piece{i, sign * (a + b*at - at*at), []float64{sign, sign * at}}
			p.Peaks = append(p.Peaks, peak)
			if peak.Value >= p.Value {
				p.Value, p.Gradient = peak.Value, peak.Gradient
			}
		}
		return p
	}).Explore([]float64{2, -2}, 1e-13)
	near.Absolute(t, "a", best.X[0], -0.125, 1e-10)
	near.Absolute(t, "b", best.X[1], 1, 1e-10)
}

// randomSquares is a narrow, oblique valley in the unit box, cut by a plane.
func randomSquares(random *rand.Rand, n int) Problem {
	rows, wall := mat.NewDense(n+2, n, nil), make([]float64, n)
	rows.Apply(func(int, int, float64) float64 { return 1 + random.Float64() }, rows)
	aims := make([]float64, n+2)
	for i := range aims {
		aims[i] = floats.Sum(rows.RawRowView(i))/2 + 0.05*random.NormFloat64()
		wall[i%n] = random.NormFloat64()
	}
	curvature := mat.NewSymDense(n, nil)
	curvature.SymOuterK(2, rows.T())
	evaluate := func(x []float64) (Point, error) {
		limit := Piece{Value: floats.Dot(wall, x) - floats.Sum(wall)/2, Gradient: wall}
		p := Point{X: x, Gradient: make([]float64, n), Curvature: curvature, Limits: []Piece{limit}}
		for i, aim := range aims {
			miss := floats.Dot(rows.RawRowView(i), x) - aim
			p.Value += miss * miss
			floats.AddScaled(p.Gradient, 2*miss, rows.RawRowView(i))
		}
		return p, nil
	}
	return Problem{Lo: make([]float64, n), Hi: slices.Repeat([]float64{1}, n), Evaluate: evaluate}
}

func TestBranchAndScatterAgainstEveryPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 15 {
		n := 2 + trial%5
		p, step := randomSquares(random, n), [...]float64{0.02, 0.05, 0.1, 0.2, 0.25}[n-2]
		var values []float64
		perAxis := int(math.Round(1/step)) + 1
		for code := range int(math.Pow(float64(perAxis), float64(n))) {
			x := make([]float64, n)
			for i := range x {
				x[i], code = step*float64(code%perAxis), code/perAxis
			}
			if point, _ := p.Evaluate(x); point.IsFeasible() {
				values = append(values, point.Value)
			}
		}
		slices.Sort(values)
		lattice := Lattice{Problem: p, Steps: slices.Repeat([]float64{step}, n), Home: p.Lo, Keep: 4, Budget: 1e6}
		best, isExact, err := lattice.Branch([][]float64{p.Lo})
		if err != nil || !isExact || len(best) != 4 {
			t.Fatalf("%d points, exact %v, %v", len(best), isExact, err)
		}
		for k, point := range best {
			near.Relative(t, "branch", point.Value, values[k], 1e-9)
		}
		if n <= 3 {
			lattice.Budget = 8000
			best, _, _ = lattice.Scatter(nil)
			near.Relative(t, "scatter", best[0].Value, values[0], 1e-9)
		}
	}
}

func TestASpentBudgetIsNotExact(t *testing.T) {
	p := randomSquares(rand.New(rand.NewPCG(2, 2)), 8)
	lattice := Lattice{Problem: p, Steps: slices.Repeat([]float64{0.05}, 8), Home: p.Lo, Keep: 4, Budget: 50}
	best, isExact, err := lattice.Branch([][]float64{p.Lo})
	if err != nil || isExact || len(best) == 0 {
		t.Errorf("%d points, exact %v, %v", len(best), isExact, err)
	}
}
