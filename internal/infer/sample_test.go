package infer

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
)

// A condensed sample must give the fit, and the measures, of one in which every value is a point of its own.
func TestCondensingChangesNoFit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values := make([]float64, 5000)
	for i := range values {
		values[i] = math.Exp(0.3*random.NormFloat64()) + float64(i%2)
	}
	condensed := NewSample(values, nil)
	whole := *condensed
	whole.exact = nil
	for i, x := range whole.sorted {
		whole.exact = append(whole.exact, tied(x, i, i+1))
	}
	if len(condensed.exact) > len(values)/5 {
		t.Fatalf("there are still %d points", len(condensed.exact))
	}

	for _, l := range laws {
		got, err := l.ByLikelihood(condensed)
		want, errOfWhole := l.ByLikelihood(&whole)
		if err != nil || errOfWhole != nil {
			t.Fatal(err, errOfWhole)
		}
		for _, p := range []float64{0.05, 0.9999} {
			near.Relative(t, fmt.Sprint(l.Name, " at ", p), got.Distribution.Quantile(p), want.Distribution.Quantile(p), 1e-7)
		}
		near.Absolute(t, l.Name+" AIC", got.AIC, want.AIC, 1e-4)
		near.Absolute(t, l.Name+" A²", got.AndersonDarling, want.AndersonDarling, 1e-3)
	}
}
