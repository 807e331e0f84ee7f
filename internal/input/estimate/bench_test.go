package estimate_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

func drawn(n int) []float64 {
	random := rand.New(rand.NewPCG(5, 6))
	d := dist.Gumbel(30, 5)
	values := make([]float64, n)
	for i := range values {
		values[i] = d.Quantile(random.Float64())
	}
	return values
}

// BenchmarkEstimate is what compiling a study pays for each sample: the estimate, and all candidates.
func BenchmarkEstimate(b *testing.B) {
	for _, n := range []int{30, 1_000_000} {
		values := drawn(n)
		plain, censored := sampleOf(values), sampleOf(values[n/5:], values[:n/5]...)
		run := func(name string, isCensored bool, o options) {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				s := plain
				if isCensored {
					s = censored
				}
				for b.Loop() {
					of(b, s, o).Review()
				}
			})
		}
		run("resistance", false, options{})
		run("maxima", false, options{AreMaxima: true})
		run("tail", false, options{Method: "tail"})
		run("censored", true, options{})
		run("censored maxima", true, options{AreMaxima: true})
	}
}

// BenchmarkWithCOV is what each situation pays for a known c.o.v. of its own.
func BenchmarkWithCOV(b *testing.B) {
	for name, bounds := range map[string][]float64{"plain": nil, "censored": {40, 40, 45}} {
		e := of(b, sampleOf(drawn(100_000), bounds...), options{Known: fit.Knowledge{COV: 0.1}})
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := e.WithCOV(0.2); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkSNCurve(b *testing.B) {
	for b.Loop() {
		curveOf(b, welds, 0).Characteristic(0.05)
	}
}
