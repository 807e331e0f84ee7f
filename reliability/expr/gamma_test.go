package expr_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/expr"
)

func compileIn(text, name string) (*expr.Program, error) {
	formula, err := expr.Parse(text)
	if err != nil {
		return nil, err
	}
	return expr.Compile(formula, func(used string) (expr.Binding, error) {
		if used != name {
			return expr.Binding{}, errors.New("unknown")
		}
		return expr.Binding{}, nil
	})
}

func TestGammaFunctionsAgreeWithClosedForms(t *testing.T) {
	const euler, e1At1 = 0.5772156649015329, 0.21938393439552029 // E₁(1), Abramowitz and Stegun, table 5.1
	for _, c := range []struct {
		text           string
		x, want, slope float64
	}{
		{"gamma(x)", 5, 24, 24 * (25.0/12 - euler)},
		{"Γ(x)", 0.5, math.SqrtPi, -math.SqrtPi * (euler + 2*math.Ln2)},
		{"gamma_upper(3, x)", 2, 10 * math.Exp(-2), -4 * math.Exp(-2)},
		{"gamma_upper(1, x)", 50, math.Exp(-50), -math.Exp(-50)},
		{"GAMMA_LOWER(0.5, x)", 4, math.SqrtPi * math.Erf(2), math.Exp(-4) / 2},
		{"gamma_upper(x, 1)", 1, 1 / math.E, e1At1},
	} {
		p, err := compileIn(c.text, "x")
		if err != nil {
			t.Fatal(err)
		}
		slope := []float64{0}
		near.Relative(t, c.text, p.Gradient([]float64{c.x}, slope, make([]float64, p.ScratchSize())), c.want, 1e-12)
		near.Relative(t, "the slope of "+c.text, slope[0], c.slope, 1e-8)
	}
	for _, text := range []string{"gamma(-x)", "gamma_lower(0, x)", "gamma_upper(1, -x)"} {
		if p, _ := compileIn(text, "x"); !math.IsNaN(p.Eval([]float64{0.5}, make([]float64, p.ScratchSize()))) {
			t.Errorf("%s has a value", text)
		}
	}
}

func TestAFactorMayStillBeNamedGamma(t *testing.T) {
	if _, err := compileIn("gamma*Γ(2)", "gamma"); err != nil || !expr.IsName("gamma") {
		t.Error(err)
	}
	if _, err := compileIn("gamma(1 + 2)", "gamma"); err == nil || !strings.Contains(err.Error(), "write a product with *") {
		t.Errorf("a product without its sign gives %v", err)
	}
}
