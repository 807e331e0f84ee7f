package dataset

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Honest samples must seldom be doubted, and a slipped point must be found where the scatter lets it show.
func TestHowOftenValuesAreDoubted(t *testing.T) {
	const trials = 500

	var random *rand.Rand
	lognormal := func(sigma float64) float64 { return 30 * math.Exp(sigma*random.NormFloat64()) }
	gumbel := func() float64 { return -math.Log(random.ExpFloat64()) }
	for name, law := range map[string]struct {
		draw      func() float64
		showsSlip bool
	}{
		"strengths":  {func() float64 { return lognormal(0.15) }, true},
		"gusts":      {func() float64 { return 25 + 3*gumbel() }, true},
		"cycles":     {func() float64 { return lognormal(0.8) }, false},
		"snow":       {func() float64 { return max(0, 20+20*gumbel()) }, false},
		"rain":       {func() float64 { return random.ExpFloat64() }, false},
		"cold spell": {func() float64 { return -8 - 4*gumbel() }, false},
	} {
		for _, n := range []int{5, 12, 40} {
			random = rand.New(rand.NewPCG(3, uint64(n)))
			doubted, found := 0, 0
			for range trials {
				values := make([]float64, n)
				for i := range values {
					values[i] = law.draw()
				}
				if len(bodyOf(slices.Sorted(slices.Values(values)))) < n {
					doubted++
				}
				values[0] *= [...]float64{0.1, 10}[random.IntN(2)]
				if len(bodyOf(slices.Sorted(slices.Values(values)))) < n {
					found++
				}
			}
			if doubted > trials/25 || (law.showsSlip && found < trials*9/10) {
				t.Errorf("%s, n = %d: of %d samples, %d were doubted and %d slips found", name, n, trials, doubted, found)
			}
		}
	}
}
