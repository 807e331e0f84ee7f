package expr_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/expr"
)

var inputs = []string{"x", "y", "γ_G"}

func compile(text string, definitions map[string]string) (*expr.Program, error) {
	formula, err := expr.Parse(text)
	if err != nil {
		return nil, err
	}
	return expr.Compile(formula, func(name string) (expr.Binding, error) {
		if i := slices.Index(inputs, name); i >= 0 {
			return expr.Binding{Input: i}, nil
		}
		if definition, ok := definitions[name]; ok {
			formula, err := expr.Parse(definition)
			return expr.Binding{Formula: formula}, err
		}
		return expr.Binding{}, fmt.Errorf("unknown name %s", name)
	})
}

func mustCompile(t *testing.T, text string) *expr.Program {
	t.Helper()
	p, err := compile(text, nil)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return p
}

func eval(p *expr.Program, at ...float64) float64 {
	return p.Eval(at, make([]float64, p.ScratchSize()))
}

func TestValues(t *testing.T) {
	for text, want := range map[string]float64{
		"-x^2": -9, "2^3^2": 512, "2**-1": 0.5, "x - y - 1": 0, "12/x/y": 2, "-2^2": -4, "2*-x": -6,
		"5% + 15 %": 0.2, "1.5e-3*1E3": 1.5, ".5 + 1.": 1.5, "010": 10, "1e−3": 0.001,
		"x² + 2×10⁻¹ - MAX(1, 2)": 7.2,
		"x − y × γ_G · 2":         -2.4, "cos(pi)": -1, "log10(1000) + ln(exp(x))": 6, "max(1, x, y)": 3, "min(x,y)": 2,
		"if(x ≥ 3, 1, 2)": 1, "if(x < y, sqrt(-1), 7)": 7, "if(x = 3, 1, 0)": 1, "if(x <> 3, 1, 0)": 0,
		"if(0.1*x > 0.3, 1, 0)": 0, "abs(y - x)": 1, "(-x)^3": -27, "max(1,5)": 5,
	} {
		near.Absolute(t, text, eval(mustCompile(t, text), 3, 2, 1.35), want, 1e-14)
	}
}

func TestUndefinedStaysUndefined(t *testing.T) {
	for _, text := range []string{"sqrt(x)", "max(ln(x), 1)", "min(1, ln(x))", "if(sqrt(x) < 1, 1, 2)", "x^0.5"} {
		if got := eval(mustCompile(t, text), -1); !math.IsNaN(got) {
			t.Errorf("%s at −1 = %g, want NaN", text, got)
		}
	}
}

func TestSyntaxErrorsNameThePlaceAndCause(t *testing.T) {
	for _, c := range []struct {
		text, says string
		offset     int
	}{
		{"1 + log(x)", "ln or log10", 4}, {"2 x", "operator is missing", 2}, {"2(x)", "operator is missing", 1},
		{"(x + 1", "never closed", 0}, {"x +", "ends where", 3}, {"0,10", "comma", 1}, {"sqrt(0,5)", "comma", 6},
		{"if(x, 1, 2)", "comparison", 4}, {"x < 1", `found "<"`, 2}, {"1e999", "not a number", 0}, {"", "ends", 0},
		{strings.Repeat("(", 201) + "1" + strings.Repeat(")", 201), "200 deep", 201}, {strings.Repeat("-", 1e6), "200 deep", 201},
	} {
		_, err := expr.Parse(c.text)
		if e, ok := errors.AsType[*expr.Error](err); !ok || e.Offset != c.offset || !strings.Contains(e.Message, c.says) {
			t.Errorf("%.20s: got %#v, want %q at %d", c.text, err, c.says, c.offset)
		}
	}
	mustCompile(t, strings.Repeat("(", 200)+"1"+strings.Repeat(")", 200)+strings.Repeat("+x", 5000))
}

func TestInequalityIsItsMargin(t *testing.T) {
	for text, want := range map[string]float64{"5 >= 2": 3, "5 ≤ 2": -3, "1 + 1 < 2*3": 4} {
		formula, err := expr.ParseInequality(text)
		if err != nil {
			t.Fatal(err)
		}
		p, _ := expr.Compile(formula, nil)
		near.Absolute(t, text, eval(p), want, 0)
	}
	for _, text := range []string{"x", "x = 1", "1 <= x <= 2"} {
		if _, err := expr.ParseInequality(text); err == nil {
			t.Errorf("%s was accepted", text)
		}
	}
}

func TestCompileReportsEveryName(t *testing.T) {
	_, err := compile("p + q + a", map[string]string{"a": "b", "b": "2*a"})
	for _, says := range []string{"name p", "name q", "a → b → a"} {
		if err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestDefinitionsThatDoubleAreComputedOnce(t *testing.T) {
	definitions := map[string]string{"d0": "x"}
	for i := 1; i <= 100; i++ {
		definitions[fmt.Sprint("d", i)] = fmt.Sprintf("d%d + d%[1]d", i-1)
	}
	p, err := compile("d100", definitions)
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "d100", eval(p, 1), 0x1p100, 0)
}

// randomFormula keeps every function inside its domain.
func randomFormula(random *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"x", "y", "γ_G", "0.7"}[random.IntN(4)]
	}
	shapes := []string{"(A + B)", "(A - B)", "A*B", "A/(2 + B^2)", "(1 + A^2)^sin(B)", "(-A)", "sqrt(1 + A^2)", "exp(cos(A))",
		"ln(2 + sin(A))", "log10(1 + A^2)", "tan(sin(A))", "asin(sin(A)/2)", "acos(cos(A)/2)", "atan(A)", "abs(A + 0.1)",
		"min(A, B + 0.1)", "max(A, B + 0.1)", "if(A < 0.3, B, A)", "sin(A)^3"}
	return "(" + strings.NewReplacer("A", randomFormula(random, depth-1), "B", randomFormula(random, depth-1)).
		Replace(shapes[random.IntN(len(shapes))]) + ")"
}

func TestDerivativesMatchDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		text := randomFormula(random, 1+random.IntN(4))
		p := mustCompile(t, text)
		at, gradient := []float64{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}, make([]float64, 3)
		value := p.Gradient(at, gradient, make([]float64, p.ScratchSize()))
		for i := range at {
			above, below := slices.Clone(at), slices.Clone(at)
			above[i], below[i] = at[i]+1e-6, at[i]-1e-6
			want := (eval(p, above...) - eval(p, below...)) / 2e-6
			near.Absolute(t, text+" by "+inputs[i], gradient[i], want, 1e-7*(1+math.Abs(want)+math.Abs(value)))
		}
	}
}

func TestDerivativesAtAwkwardPoints(t *testing.T) {
	for text, want := range map[string]float64{
		"if(x > 0, sqrt(x), 2*x)": 2, "x^3": 3, "sqrt(y*x^2) + x": 1, "max(x, 0)^1.5": 0, "y^x^2": 0,
	} {
		p, gradient := mustCompile(t, text), make([]float64, 2)
		p.Gradient([]float64{-1, 0}, gradient, make([]float64, p.ScratchSize()))
		near.Absolute(t, text, gradient[0], want, 1e-15)
	}
}

func TestShapeOfAFormula(t *testing.T) {
	isX := func(input int) bool { return input == 0 }
	for text, want := range map[string][2]bool{
		"x*y/2 - sqrt(y)": {true, true}, "x*x": {false, true}, "y/x": {false, true}, "if(y < 1, x, 2*x)": {true, true},
		"if(x < 1, 1, 2)": {false, false}, "x*max(y, 1)": {true, true}, "abs(x)": {false, false},
	} {
		if p := mustCompile(t, text); p.IsLinear(isX) != want[0] || p.IsSmooth(isX) != want[1] {
			t.Errorf("%s: linear %v, smooth %v; want %v", text, p.IsLinear(isX), p.IsSmooth(isX), want)
		}
	}
}

func TestBranchesReachAMaskedOperand(t *testing.T) {
	var values []float64
	for _, branch := range mustCompile(t, "min(x + 30, x + 20, x + 10)").Branches(func(int) bool { return true }, 9) {
		values = append(values, eval(branch, 1))
	}
	slices.Sort(values)
	if got := slices.Compact(values); !slices.Equal(got, []float64{11, 21, 31}) {
		t.Errorf("the branches give %v", got)
	}
}
