package page

import (
	"math"
	"slices"
	"testing"
)

func TestALogarithmicScaleEndsAtRoundValuesAndPassesOverWhatItCannotShow(t *testing.T) {
	for _, c := range []struct{ values, ticks []float64 }{
		{[]float64{80, 200}, []float64{50, 70, 100, 150, 200}},
		{[]float64{1.05, 0, -3, math.NaN(), 90}, []float64{1, 2, 5, 10, 20, 50, 100}},
		{[]float64{math.Nextafter(100, 0), math.Nextafter(500, 501)}, []float64{100, 150, 200, 300, 400, 500}},
		{[]float64{1e3, 1e9}, []float64{1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}},
		{[]float64{20, 20}, []float64{20, 30, 40, 50}},
		{[]float64{0}, []float64{1, 1.5, 2, 3, 4, 5, 7, 10}},
	} {
		if ticks := LogScaleFor(c.values).Ticks(); !slices.Equal(ticks, c.ticks) {
			t.Errorf("%v has the ticks %v, want %v", c.values, ticks, c.ticks)
		}
	}
}
