package formula

import (
	"math"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// termOf takes z for itself, and any other name for the one factor.
func termOf(t *testing.T, text string) (*Term, *expr.Program) {
	parsed, err := expr.Parse(text)
	if err != nil {
		return nil, nil
	}
	program, err := expr.Compile(parsed, func(name string) (expr.Binding, error) {
		return expr.Binding{Input: min(len(name)-1, 1)}, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return expr.Fold(program, func(i int) *Term { return [...]*Term{Z, Factor(0)}[i] }, Number, Apply), program
}

func TestASpreadsheetReadsWhatWasMeant(t *testing.T) {
	for text, want := range map[string]string{
		"-z^2.5":                             "-(z^2.5)",
		"(-z)^ff":                            "(-z)^f",
		"z^ff^2.5":                           "z^(f^2.5)",
		"(z^ff)^2.5":                         "(z^f)^2.5",
		"z - (ff - 1)":                       "z-(f-1)",
		"z/(ff*z)":                           "z/(f*z)",
		"z^-1":                               "z^(-1)",
		"1*z + 0*ff + 2*(3*ff)":              "z+6*f",
		"max(z, max(ff, z), 1e-9)":           "MAX(z,f,1E-09)",
		"if(z != 1, ln(z), if(1 < 2, 3, z))": "IF(z<>1,LN(z),3)",
	} {
		if term, _ := termOf(t, text); term.Text([]string{"f"}, "z") != want {
			t.Errorf("%s is written %s, want %s", text, term.Text([]string{"f"}, "z"), want)
		}
	}
}

// FuzzFormula wants no panic from the parser, and the same value from a program, its term and the term's line.
func FuzzFormula(f *testing.F) {
	for _, text := range []string{
		"z*ff/2 - 3*(ff + z)",
		"if(ff < 2, z, 2*z) + 5 %",
		"max(0,5, z)",
		"−z² × sqrt(ff)",
		"((",
		"1e999",
		"z^z^z",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = expr.ParseInequality(text)
		term, program := termOf(t, text)
		if term == nil || term.Size() > 12 { // in a longer one, rounding can grow without bound
			return
		}
		inputs, scratch := []float64{0.7, 1.3}, make([]float64, program.ScratchSize())
		want, got := program.Eval(inputs, scratch), term.Value(inputs[1:], inputs[0])
		if again := program.Gradient(inputs, make([]float64, 2), scratch); again != want && !math.IsNaN(want) {
			t.Fatalf("Gradient gives %v, and Eval %v", again, want)
		}
		if a, b, isLine := term.Line(); isLine && math.Abs(got+want) < 1e6 {
			size := math.Abs(a.Value(inputs[1:], 0)) + math.Abs(b.Value(inputs[1:], 0))
			if line := a.Value(inputs[1:], 0) + 0.7*b.Value(inputs[1:], 0); !math.IsNaN(line) {
				near.Absolute(t, text, line, want, 1e-6*(1+size))
			}
		}
	})
}
