package method_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/system"
	"github.com/codecalibration/calibrate/reliability/expr"
)

var cornerFormulas = flag.Int("corners", 30, "how many random formulas with corners to solve")

// A formula is a limit state of the standard normal variables a, b, c and d, and of a number z.
type formula struct {
	program                   *expr.Program
	z                         *float64
	inputs, byInputs, scratch []float64
}

const formulaVariables = 4

func formulaOf(program *expr.Program, z *float64) *formula {
	return &formula{
		program:  program,
		z:        z,
		inputs:   make([]float64, formulaVariables+1),
		byInputs: make([]float64, formulaVariables+1),
		scratch:  make([]float64, program.ScratchSize()),
	}
}

func (f *formula) Value(u []float64) float64 { return f.Gradient(u, nil) }

func (f *formula) Gradient(u, gradient []float64) float64 {
	copy(f.inputs, u)
	f.inputs[formulaVariables] = *f.z
	g := f.program.Gradient(f.inputs, f.byInputs, f.scratch)
	copy(gradient, f.byInputs)
	return g
}

// componentOf returns a formula with its branches as hints.
func componentOf(t *testing.T, text string, z *float64) system.Component {
	t.Helper()
	parsed, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	program, err := expr.Compile(parsed, func(name string) (expr.Binding, error) {
		return expr.Binding{Input: strings.Index("abcdz", name)}, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	c := system.Component{Name: text, G: formulaOf(program, z)}
	isRandom := func(input int) bool { return input < formulaVariables }
	for _, branch := range program.Branches(isRandom, 32) {
		c.Hints = append(c.Hints, formulaOf(branch, z))
	}
	c.Piece = system.Remembered(func(sides uint64) system.Piece {
		g, margins := program.Piece(isRandom, sides)
		piece := system.Piece{G: formulaOf(g, z)}
		for _, margin := range margins {
			piece.Margins = append(piece.Margins, formulaOf(margin, z))
		}
		return piece
	})
	return c
}

func eventOfFormula(t *testing.T, text string, z *float64) *method.Event {
	t.Helper()
	members := []system.Component{componentOf(t, text, z)}
	return method.NewEvent(formulaVariables, form.NewSolver(formulaVariables), members, nil)
}

func TestCornersInClosedForm(t *testing.T) {
	for text, beta := range map[string]float64{
		"max(1 - a, 2 - b, 2 - c)":                        3,
		"max(1 - a, 2 - b, 2 - c, 4 - d)":                 5,
		"max(1000*(1 - a), 2 - b, (2 - c)/1000)":          3,
		"max(exp(1) - exp(a), 8 - b^3, 1 - exp(c - 2))":   3,
		"min(a - 1, b - 2, c - 2)":                        -3,
		"min(max(3 - a, 3 - b, 3 - c), 5.3 + d)":          math.Sqrt(27), // a smooth point is a little farther
		"max(1 - a, 2 - b, min(2 + c, 2.1 - d))":          3,
		"max(1 - a, 2 - abs(b), 2 - abs(c))":              3,
		"3 - a + 2*abs(b - 1) + 2*abs(c + 1) + abs(d)":    math.Sqrt(11),
		"max(3 - a, 2*a - b - 2, 1 - c)":                  math.Sqrt(26), // the origin fails the second plane
		"max(if(a < b - 1, 1 - a, 2 - b), 2 - c)":         3,
		"max(3 - a + b^2/4, 1 - b, 2 - c + (a - 3.25)^2)": math.Sqrt(3.25*3.25 + 1 + 4),

		// This has too many pieces for all to be searched.
		"max(1 - a, 2 - b, 2 - c, -1 - a, -2 - b, -3 - c, -4 - d, -5 + a, -6 + b, -7 + c, -8 + d)": 3,
	} {
		event := eventOfFormula(t, text, new(float64))
		solution, err := event.Solve()
		if err != nil || !solution.IsCorner {
			t.Errorf("%s: no corner, but β = %v: %v", text, solution.ProxyBeta, err)
			continue
		}
		near.Absolute(t, text, solution.ProxyBeta, beta, 1e-7)
		near.Absolute(t, text+": |u|", floats.Norm(solution.Points[0].U, 2), math.Abs(beta), 1e-7)
	}
}

// β = ±√(z² + 4z² + 4), so dβ/dz = ±5/3 at z = 1.
func TestTheSlopeOfBetaAtACornerOfThreeFaces(t *testing.T) {
	for text, slope := range map[string]float64{
		"max(z - a, 3*(2*z - b), 2 - c)": 5.0 / 3,
		"min(a - z, 3*(b - 2*z), c - 2)": -5.0 / 3,
	} {
		const step = 1e-6
		z := 1.0
		solution, err := eventOfFormula(t, text, &z).Solve()
		if err != nil {
			t.Fatal(err)
		}
		before := solution.Shift()
		z += step
		near.Absolute(t, text, (solution.Shift()-before)/step, slope, 1e-6)
	}
}

func TestAMemberOfASystemMayHaveACorner(t *testing.T) {
	z := new(float64)
	members := []system.Component{componentOf(t, "max(1 - a, 2 - b, 2 - c)", z), componentOf(t, "3.5 - d", z)}
	event := method.NewEvent(formulaVariables, form.NewSolver(formulaVariables), members, pair(false))
	pf := 1 - unit.CDF(3)*unit.CDF(3.5)
	near.Absolute(t, "Pf", applied(t, method.FORM{}, event).Pf, pf, 1e-3*pf)
}

// The joint design point is (z, 2z, 2, 1), so β = √(5z² + 5) and dβ/dz = 5/√10 at z = 1.
func TestAJointDesignPointMayLieOnACornerOfAMember(t *testing.T) {
	const step = 1e-6
	z := 1.0
	members := []system.Component{
		componentOf(t, "min(max(z - a, 3*(2*z - b), exp(2) - exp(c)), 3.2 + a)", &z),
		componentOf(t, "1 - d", &z),
	}
	solution, err := method.NewEvent(formulaVariables, form.NewSolver(formulaVariables), members, pair(true)).Solve()
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "β", solution.ProxyBeta, math.Sqrt(10), 1e-7)
	before := solution.Shift()
	z += step
	near.Absolute(t, "dβ/dz", (solution.Shift()-before)/step, 5/math.Sqrt(10), 1e-5)
}

// The second plane is the nearer, although the first governs at the origin and its design point is right beside.
func TestTheNearerOfTwoPointsSideBySide(t *testing.T) {
	solution, err := eventOfFormula(t, "min(4 - a, 2*(4.0004 - a - 0.02*b))", new(float64)).Solve()
	if err != nil || len(solution.Points) != 1 {
		t.Fatalf("%d points, %v", len(solution.Points), err)
	}
	near.Absolute(t, "β", solution.ProxyBeta, 4.0004/math.Hypot(1, 0.02), 1e-9)
}

func TestBranchesDoNotSufficeWhereOnePieceHasTwoDesignPoints(t *testing.T) {
	for text, suffice := range map[string]bool{
		"min(max(2 - a, 2 - b), 3 + a)":     true,
		"min((3 - a)*(3.5 + a), 5 - b + c)": false,
	} {
		solution, err := eventOfFormula(t, text, new(float64)).Solve()
		if err != nil || solution.BranchesSuffice != suffice {
			t.Errorf("%s: BranchesSuffice is %v: %v", text, solution.BranchesSuffice, err)
		}
	}
}

func TestAJumpIsNotTakenForACorner(t *testing.T) {
	for _, text := range []string{"if(a < 2, 5 - a, -1 - a)", "max(1 - a, 2 - b, if(c < 2, 5 - c, -1 - c))"} {
		if solution, err := eventOfFormula(t, text, new(float64)).Solve(); err == nil {
			t.Errorf("%s has β = %v", text, solution.ProxyBeta)
		}
	}
}

func TestBranchesThatMeetNowhereNearNeedNoAllocation(t *testing.T) {
	event := eventOfFormula(t, "min(3 - a, 4 - b)", new(float64))
	if count := testing.AllocsPerRun(5, func() { _, _ = event.Solve() }); count > 0 {
		t.Errorf("%v allocations", count)
	}
}

// nearestOfPolyhedron returns the distance to the set where every β + α·u ≤ 0, or +Inf. It tries the nearest point
// of the intersection of each subset of the planes.
func nearestOfPolyhedron(alphas [][]float64, betas []float64) float64 {
	least := math.Inf(1)
	for subset := 1; subset < 1<<len(betas); subset++ {
		var rows, right []float64
		for j := range betas {
			if subset>>j&1 == 1 {
				rows = append(rows, alphas[j]...)
				right = append(right, -betas[j])
			}
		}
		var u mat.VecDense
		if u.SolveVec(mat.NewDense(len(right), formulaVariables, rows), mat.NewVecDense(len(right), right)) != nil {
			continue
		}
		failsAll := true
		for j := range betas {
			failsAll = failsAll && betas[j]+floats.Dot(alphas[j], u.RawVector().Data) < 1e-9
		}
		if failsAll {
			least = min(least, u.Norm(2))
		}
	}
	return least
}

// randomPolyhedron returns the greatest of two to four terms, each of which is zero on a plane, and its β.
func randomPolyhedron(random *rand.Rand) (text string, beta float64) {
	var alphas [][]float64
	var betas []float64
	var terms []string
	for range 2 + random.IntN(3) {
		alpha := []float64{random.NormFloat64() - 1, random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}
		floats.Scale(1/floats.Norm(alpha, 2), alpha)
		beta := 0.5 + 2.5*random.Float64()
		margin := fmt.Sprintf("%v + (%v)*a + (%v)*b + (%v)*c + (%v)*d", beta, alpha[0], alpha[1], alpha[2], alpha[3])
		shape := []string{"%v*(%s)", "%v*(exp((%s)/4) - 1)", "%v*exp(b/5)*(%s)"}[random.IntN(3)]
		terms = append(terms, fmt.Sprintf(shape, math.Exp(random.NormFloat64()), margin))
		alphas = append(alphas, alpha)
		betas = append(betas, beta)
	}
	return "max(" + strings.Join(terms, ", ") + ")", nearestOfPolyhedron(alphas, betas)
}

func TestRandomUnionsOfPolyhedra(t *testing.T) {
	const farthest = 8
	for seed := range uint64(*cornerFormulas) {
		random := rand.New(rand.NewPCG(seed, 1))
		first, firstBeta := randomPolyhedron(random)
		second, secondBeta := randomPolyhedron(random)
		text, beta := "min("+first+", "+second+")", min(firstBeta, secondBeta)
		if beta > farthest {
			continue
		}
		if seed%3 == 0 {
			text, beta = "-"+text, -beta
		}
		solution, err := eventOfFormula(t, text, new(float64)).Solve()
		if err != nil || math.Abs(solution.ProxyBeta-beta) > 2e-6*math.Abs(beta) {
			t.Errorf("seed %d: β = %v, want %v: %v", seed, solution.ProxyBeta, beta, err)
		}
	}
}
