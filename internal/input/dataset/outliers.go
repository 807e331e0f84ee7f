package dataset

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// bodyOf returns sorted values without the few at either end that a wide gap parts from the rest.
// This is no test for outliers: it is meant to catch a slipped decimal point, and to pass any honest scatter.
func bodyOf(sorted []float64) []float64 {
	const fewest = 4

	n := len(sorted)
	if n < fewest {
		return sorted
	}
	most := max(1, n/5)

	// The quartiles of a few values are too uncertain, so the one at either end is judged by all the others.
	below, above := scatterOf(sorted), scatterOf(sorted)
	if n < fewValues {
		below, above = scatterOf(sorted[1:]), scatterOf(sorted[:n-1])
	}

	from, to := 0, n
	for i := 1; i <= most; i++ {
		if below.isWide(sorted[i], sorted[i-1]) {
			from = i
		}
		if above.isWide(sorted[n-1-i], sorted[n-i]) {
			to = n - i
		}
	}
	return sorted[from:to]
}

// fewValues is the size below which a sample's quartiles are not used.
const fewValues = 10

// A scatter is the spread of some values, and that of the logarithms of the positive ones.
type scatter struct {
	spread, logSpread float64
	isSigned          bool // negative values are usual
}

func scatterOf(sorted []float64) scatter {
	positive := sorted[sort.Search(len(sorted), func(i int) bool { return sorted[i] > 0 }):]
	return scatter{
		spread:    spreadOf(sorted, func(x float64) float64 { return x }),
		logSpread: spreadOf(positive, math.Log),
		isSigned:  sorted[len(sorted)/5] < 0,
	}
}

// spreadOf is a generous estimate of the standard deviation after a transformation, the more so the fewer the values.
func spreadOf(sorted []float64, transform func(float64) float64) float64 {
	const betweenQuartiles = 1.349 // of the standard normal distribution

	n := len(sorted)
	if n < 3 {
		return math.Inf(1)
	}
	if n < fewValues {
		return (transform(sorted[n-1]) - transform(sorted[0])) * math.Sqrt(4.5/float64(n))
	}
	return (transform(sorted[n-1-n/4]) - transform(sorted[n/4])) / betweenQuartiles * (1 + 6/float64(n))
}

// isWide reports whether the gap from a value to the next one out is absurdly wide.
func (s scatter) isWide(inner, outer float64) bool {
	const (
		leastFactor = 2.5 // between two positive values
		logSpreads  = 2.5 // and the spreads of the logarithms between them
		spreads     = 5   // between two values that are not both positive
	)

	gap := math.Abs(outer - inner)
	switch {
	case inner == 0 && !s.isSigned: // among years with no snow
		return false
	case s.isSigned || inner <= 0 || outer <= 0:
		return s.spread > 0 && gap > spreads*s.spread
	}
	// A small value is not far from the rest if they scatter down to near 0 anyway.
	isApart := gap > 1.5*s.spread
	return isApart && math.Abs(math.Log(outer/inner)) > max(math.Log(leastFactor), logSpreads*s.logSpread)
}

// warnOfOutliers warns of the values that stand absurdly far from the rest of their group.
// Cycles at different stresses do so by nature, and so do run-outs.
func (r *reading) warnOfOutliers() {
	const maxNamed = 5

	if r.stress >= 0 {
		return
	}
	for _, s := range r.set.Groups {
		isMeasured := func(i int) bool { return s.IsCensored == nil || !s.IsCensored[i] }
		sorted := make([]float64, 0, len(s.Values))
		for i, x := range s.Values {
			if isMeasured(i) {
				sorted = append(sorted, x)
			}
		}
		slices.Sort(sorted)
		body := bodyOf(sorted)
		if len(body) == len(sorted) {
			continue
		}

		var far []string
		least, greatest := body[0], body[len(body)-1]
		for i, x := range s.Values {
			if isMeasured(i) && (x < least || x > greatest) {
				far = append(far, fmt.Sprintf("%.6g in row %d", x, s.Lines[i]))
			}
		}
		what := fmt.Sprintf("values under %q", r.Headers[r.value])
		if r.prediction != nil {
			what = "ratios of test to prediction"
		}
		r.warn("suspect-input", "%sthe %s lie between %.4g and %.4g, but for %s; look for a slipped decimal point or "+
			"another unit, or leave a mark out with %s",
			inGroup(s.Name), what, least, greatest, suggest.List(far, maxNamed), r.q.Spelling.Of("missing", "MARK"))
	}
}
