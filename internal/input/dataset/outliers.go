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
	isWide := wideGaps(sorted)
	most := max(1, n/5)

	from, to := 0, n
	for i := 1; i <= most; i++ {
		if isWide(sorted[i], sorted[i-1]) {
			from = i
		}
	}
	for i := n - 1; i >= n-most; i-- {
		if isWide(sorted[i-1], sorted[i]) {
			to = i
		}
	}
	return sorted[from:to]
}

// spreadOf estimates the standard deviation from the quartiles, after a transformation.
func spreadOf(sorted []float64, transform func(float64) float64) float64 {
	const betweenQuartiles = 1.349 // of the standard normal distribution

	if len(sorted) == 0 {
		return 0
	}
	quarter := len(sorted) / 4
	return (transform(sorted[len(sorted)-1-quarter]) - transform(sorted[quarter])) / betweenQuartiles
}

// wideGaps returns the test of whether the gap from one of some sorted values to the next one out is absurdly wide.
func wideGaps(sorted []float64) func(inner, outer float64) bool {
	const (
		leastFactor = 2.5 // between two positive values
		logSpreads  = 2.5 // and the spreads of the logarithms between them
		spreads     = 5   // between two values that are not both positive
		fewValues   = 10  // below which a spread is so uncertain that a gap must be twice as wide
	)

	positive := sorted[sort.Search(len(sorted), func(i int) bool { return sorted[i] > 0 }):]
	spread := spreadOf(sorted, func(x float64) float64 { return x })
	logSpread := spreadOf(positive, math.Log)
	isSigned := sorted[len(sorted)/5] < 0
	if len(positive) < fewValues && !isSigned {
		logSpread *= 2
	}

	return func(inner, outer float64) bool {
		gap := math.Abs(outer - inner)
		switch {
		case inner == 0 && !isSigned: // among years with no snow
			return false
		case isSigned || inner <= 0 || outer <= 0:
			return spread > 0 && gap > spreads*spread
		}
		// A small value is not far from the rest if they scatter down to near 0 anyway.
		return gap > spread && math.Abs(math.Log(outer/inner)) > max(math.Log(leastFactor), logSpreads*logSpread)
	}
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
			"another unit, or leave a mark out with %s", inGroup(s.Name), what, least, greatest, suggest.List(far, maxNamed),
			r.q.Spelling.Of("missing", "MARK"))
	}
}
