// Package polyline tabulates a function of one variable so that straight lines between the points can stand for it.
// The lines are straight in ln x if all x are positive, and else in x.
package polyline

import (
	"math"
	"sort"
)

// A Line has ascending Xs. A Y is NaN where the function has no value, or could not be followed.
type Line struct{ Xs, Ys []float64 }

// IsLogarithmic reports whether it is straight in ln x.
func (l Line) IsLogarithmic() bool { return l.Xs[0] > 0 }

// At interpolates at an x between the first and the last.
func (l Line) At(x float64) float64 {
	next := sort.Search(len(l.Xs), func(i int) bool { return l.Xs[i] > x })
	k := min(max(next-1, 0), len(l.Xs)-2)
	share := (x - l.Xs[k]) / (l.Xs[k+1] - l.Xs[k])
	if l.IsLogarithmic() {
		share = math.Log(x/l.Xs[k]) / math.Log(l.Xs[k+1]/l.Xs[k])
	}
	return l.Ys[k] + share*(l.Ys[k+1]-l.Ys[k])
}

// Cut returns the ends of pieces from lo to hi, with one end at x. If lo is positive the pieces are no longer than
// longest in ln x, up to 12 on each side; else there are 4 on each side.
func Cut(lo, x, hi, longest float64) []float64 {
	const evenPieces, mostPieces = 4, 12
	ends := []float64{lo}
	for _, end := range [...]float64{x, hi} {
		start := ends[len(ends)-1]
		if !(end > start) {
			continue
		}
		count := float64(evenPieces)
		if lo > 0 {
			count = min(math.Ceil(math.Log(end/start)/longest), mostPieces)
		}
		for i := 1.0; i < count; i++ {
			if lo > 0 {
				ends = append(ends, start*math.Pow(end/start, i/count))
			} else {
				ends = append(ends, start+(end-start)*i/count)
			}
		}
		ends = append(ends, end)
	}
	return ends
}

// Sample halves each piece between the ends until f at its middle is within the tolerance of the straight line.
// A piece that still is not after so many halvings gets a gap.
func Sample(f func(float64) float64, ends []float64, tolerance float64, halvings int) Line {
	s := sampler{f: f, tolerance: tolerance, halvings: halvings}
	s.Xs = []float64{ends[0]}
	s.Ys = []float64{f(ends[0])}
	for _, end := range ends[1:] {
		s.extend(end, f(end), 0)
	}
	return s.Line
}

type sampler struct {
	Line
	f         func(float64) float64
	tolerance float64
	halvings  int
}

func (s *sampler) extend(end, atEnd float64, depth int) {
	const undefinedHalvings = 3 // towards an end of f's domain
	start, atStart := s.Xs[len(s.Xs)-1], s.Ys[len(s.Ys)-1]
	middle := (start + end) / 2
	if s.IsLogarithmic() {
		middle = math.Sqrt(start * end)
	}
	atMiddle := s.f(middle)
	miss := math.Abs(atMiddle - (atStart+atEnd)/2)
	isPartlyDefined := math.IsNaN(miss) && (!math.IsNaN(atStart) || !math.IsNaN(atEnd))
	if depth < s.halvings && (miss > s.tolerance || (isPartlyDefined && depth < undefinedHalvings)) {
		s.extend(middle, atMiddle, depth+1)
		s.extend(end, atEnd, depth+1)
		return
	}
	if !(miss <= s.tolerance) {
		atMiddle = math.NaN()
	}
	s.Xs = append(s.Xs, middle, end)
	s.Ys = append(s.Ys, atMiddle, atEnd)
}
