package expr_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/codecalibration/calibrate/reliability/expr"
)

func TestNoValueLiesBelowTheLowerBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, text := range []string{"a - b*a", "-abs(a - b)", "abs(a) - (a + b)^2", "1 - sqrt(a^2 + b^2)", "a/b", "-a^b", "a^3 - exp(b)",
		"min(a, -b) - max(a, b)", "if(a < b, -a, b)", "if(ln(a) < b, 1, 2)", "-sqrt(a) + sin(b)", "-atan(a)*cos(b)"} {
		formula, _ := expr.Parse(text)
		program, err := expr.Compile(formula, func(name string) (expr.Binding, error) { return expr.Binding{Input: int(name[0] - 'a')}, nil })
		if err != nil {
			t.Fatal(err)
		}
		scratch, bounded := make([]float64, program.ScratchSize()), 0
		for i := range 2000 {
			lo := []float64{2 * random.NormFloat64(), 2 * random.NormFloat64()}
			hi := []float64{lo[0] + 2*random.Float64(), lo[1] + float64(i%2)*random.Float64()}
			x := []float64{lo[0] + random.Float64()*(hi[0]-lo[0]), lo[1] + random.Float64()*(hi[1]-lo[1])}
			if bound := program.LowerBound(lo, hi, scratch); !math.IsNaN(bound) {
				if bounded++; !(program.Eval(x, scratch) >= bound) {
					t.Fatalf("%s at %v is not at least %v", text, x, bound)
				}
			}
		}
		if bounded < 200 {
			t.Errorf("%s has a bound in only %d boxes", text, bounded)
		}
	}
}
