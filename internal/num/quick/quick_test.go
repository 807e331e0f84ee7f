package quick

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestExpAgreesWithTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200_000 {
		x := (2*random.Float64() - 1) * math.Pow(10, 2.87-6*random.Float64())
		if got, want := Exp(x), math.Exp(x); math.Abs(got-want) > 7e-16*want {
			t.Fatalf("Exp(%v) = %v, want %v", x, got, want)
		}
	}
	if Exp(0) != 1 || Exp(math.Inf(-1)) != 0 || Exp(710) != math.Inf(1) || !math.IsNaN(Exp(math.NaN())) {
		t.Error("a special value is wrong")
	}
}
