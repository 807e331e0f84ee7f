package tie_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/tie"
)

func TestTheLastBitDecidesNothing(t *testing.T) {
	for _, noise := range []float64{-1e-9, -1e-15, 0, 1e-15, 1e-9} {
		betas := map[string]float64{"a": 4, "b": 3, "c": 4 + noise, "d": 3 + noise, "e": 3.001}
		names := []string{"a", "b", "c", "d", "e"}
		beta := func(name string) float64 { return betas[name] }

		if lowest, highest := tie.Lowest(names, beta), tie.Highest(names, beta); lowest != 1 || highest != 0 {
			t.Errorf("with %g, the lowest is at %d and the highest at %d", noise, lowest, highest)
		}
		if got := tie.Ascending(names, beta); !slices.Equal(got, []string{"b", "d", "e", "a", "c"}) {
			t.Errorf("with %g, they ascend as %v", noise, got)
		}
		if got := tie.Descending(names, beta); !slices.Equal(got, []string{"a", "c", "e", "b", "d"}) {
			t.Errorf("with %g, they descend as %v", noise, got)
		}
	}
}

func TestLowestPassesOverNaNAndTakesInfinity(t *testing.T) {
	itself := func(x float64) float64 { return x }
	nan, infinity := math.NaN(), math.Inf(1)
	for want, values := range [][]float64{{nan, nan}, {nan, infinity}, {nan, 1, -infinity, -infinity}} {
		if got := tie.Lowest(values, itself); got != want {
			t.Errorf("the lowest of %v is at %d, want %d", values, got, want)
		}
	}
}

func TestAHalfRoundsOneWay(t *testing.T) {
	for _, x := range []float64{math.Nextafter(1.3125, 0), 1.3125, math.Nextafter(1.3125, 2)} {
		if got := strconv.FormatFloat(tie.Nudge(x), 'f', 3, 64); got != "1.313" {
			t.Errorf("%v shows as %s", x, got)
		}
	}
}
