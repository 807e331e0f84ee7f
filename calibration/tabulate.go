package calibration

import (
	"errors"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/detail"
)

// A sampler makes a table of a function that can be interpolated, by halving each piece until its middle agrees.
type sampler struct {
	f         func(z float64) float64
	tolerance float64
	depth     int // of halving, after which a piece that still disagrees has a gap
	detail.Row
}

func (s *sampler) sample(ends []float64) detail.Row {
	s.Zs, s.Betas = []float64{ends[0]}, []float64{s.f(ends[0])}
	for _, end := range ends[1:] {
		s.extend(end, s.f(end), 0)
	}
	return s.Row
}

func (s *sampler) extend(end, atEnd float64, depth int) {
	const undefinedDepth = 3
	start, atStart := s.Zs[len(s.Zs)-1], s.Betas[len(s.Zs)-1]
	middle := (start + end) / 2
	if s.IsLogarithmic() {
		middle = math.Sqrt(start * end)
	}
	atMiddle := s.f(middle)
	miss := math.Abs(atMiddle - (atStart+atEnd)/2)
	if depth < s.depth && (miss > s.tolerance || (math.IsNaN(miss) && depth < undefinedDepth && !(math.IsNaN(atStart) && math.IsNaN(atEnd)))) {
		s.extend(middle, atMiddle, depth+1)
		s.extend(end, atEnd, depth+1)
		return
	}
	if !(miss <= s.tolerance) {
		atMiddle = math.NaN()
	}
	s.Zs, s.Betas = append(s.Zs, middle, end), append(s.Betas, atMiddle, atEnd)
}

// piecesOf cuts a span at z, and into pieces that are short enough not to hide a wave.
func piecesOf(span Span, z, longest float64) []float64 {
	ends := []float64{span.Min}
	for _, end := range [...]float64{z, span.Max} {
		start, count := ends[len(ends)-1], 4.0
		if span.Min > 0 {
			count = min(math.Ceil(math.Log(end/start)/longest), 12)
		}
		for i := 1.0; i < count && end > start; i++ {
			if span.Min > 0 {
				ends = append(ends, start*math.Pow(end/start, i/count))
			} else {
				ends = append(ends, start+(end-start)*i/count)
			}
		}
		if end > start {
			ends = append(ends, end)
		}
	}
	return ends
}

// tabulate returns β(z) across a span. It is the first-order index, plus a costly method's difference from that, which needs fewer points.
func (l *liveSheet) tabulate(b *bench, s *Situation, t *trail, span Span) (zs, betas []float64, err error) {
	const mostPoints = 400
	thorough := func(z float64) (index, beta float64) {
		var out Situation
		if b.setZ(z) != nil || b.analyseAsSized(&out) != nil || !isFinite(out.Beta) {
			return math.NaN(), math.NaN()
		}
		return out.index, out.Beta
	}
	index := func(z float64) float64 {
		if b.setZ(z) != nil {
			return math.NaN()
		}
		if t.anchor > 0 {
			if index, _, ok := b.onCurve(t, z); ok {
				return index
			}
		}
		if solution, err := b.followLeaders(t.u); err == nil {
			return solution.index
		}
		return math.NaN()
	}
	for _, z := range [...]float64{span.Min, span.Max} { // where a trail is most likely to have lost the nearest design point
		followed := index(z)
		if b.setZ(z) != nil || t.u == nil {
			continue
		}
		if solution, err := b.followLeaders(nil); err != nil || !(math.Abs(solution.index-followed) < curveError) {
			*t = trail{}
		}
	}
	if b.hasOtherWorstYear(span) {
		thorough = b.inWorstYear(thorough)
	}
	beta := index
	if l.method != formMethod || b.isCompound() {
		beta = withDifference(index, thorough, s, span, l.method == integralMethod)
	}
	table := (&sampler{f: func(z float64) float64 {
		if z == s.Z {
			return s.Beta
		}
		return beta(z)
	}, tolerance: 0.0025, depth: 8}).sample(piecesOf(span, s.Z, 0.3))
	if len(table.Zs) > mostPoints || math.IsNaN(table.Beta(s.Z)) || !slices.IsSorted(table.Zs) {
		return nil, nil, errors.New("β is too rough a function of z to be interpolated")
	}
	return table.Zs, table.Betas, nil
}

// hasOtherWorstYear reports whether at an end of the span a year is worst that is not among those tried.
func (b *bench) hasOtherWorstYear(span Span) bool {
	return b.ages && b.model.clock.isYearly && slices.ContainsFunc([]float64{span.Min, span.Max}, func(z float64) bool {
		return b.setZ(z) == nil && b.yearBelow(b.worstBeta()) > 0
	})
}

// inWorstYear makes β that of the worst of all years, and leaves the index that of the years which are tried.
func (b *bench) inWorstYear(thorough func(float64) (index, beta float64)) func(float64) (index, beta float64) {
	return func(z float64) (index, beta float64) {
		if index, beta = thorough(z); math.IsNaN(beta) {
			return index, beta
		}
		if b.furtherYear = b.yearBelow(b.worstBeta()); b.furtherYear > 0 {
			_, beta = thorough(z)
		}
		b.furtherYear = 0
		return index, beta
	}
}

func withDifference(index func(float64) float64, thorough func(float64) (index, beta float64), s *Situation, span Span, isSampled bool) func(float64) float64 {
	isBlind := math.IsNaN(s.index)
	differences := &sampler{tolerance: 0.002, depth: 6, f: func(z float64) float64 {
		index, beta := s.index, s.Beta
		if z != s.Z {
			index, beta = thorough(z)
		}
		if isBlind {
			return beta
		}
		return beta - index
	}}
	if isSampled { // whose own error must not be taken for curvature
		differences.tolerance, differences.depth = 0.006, 5
	}
	table := differences.sample(piecesOf(span, s.Z, 2))
	if isBlind {
		return table.Beta
	}
	return func(z float64) float64 { return index(z) + table.Beta(z) }
}
