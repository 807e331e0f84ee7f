package charts

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// mostPoints is the limit along one curve.
const mostPoints = 40

// An axis places situations along the x of a chart, by the value of a parameter.
type axis struct {
	parameter string
	isOrder   bool // the situations stand in their own order, and there is no parameter
}

func (a axis) position(index int, s *calibration.Situation) float64 {
	if a.isOrder {
		return float64(index + 1)
	}
	return s.Parameters.Number(a.parameter)
}

// extent returns the span of the situations along the axis, and whether they have too many positions for a curve.
func (a axis) extent(situations []calibration.Situation) (span calibration.Span, isCrowded bool) {
	var positions view.Tally
	distinct := map[float64]bool{}
	for i := range situations {
		position := a.position(i, &situations[i])
		positions.Add(position, 1)
		if len(distinct) <= mostPoints && !math.IsNaN(position) {
			distinct[position] = true
		}
	}
	return positions.Span, len(distinct) > mostPoints
}

// group tallies a quantity at each position on the axis, or in even bins if there are too many positions.
func (a axis) group(situations []calibration.Situation, of view.Quantity) (x []float64, tallies []view.Tally) {
	span, isCrowded := a.extent(situations)

	type bin struct{ x, y view.Tally }
	bins := map[float64]*bin{}
	for i := range situations {
		s := &situations[i]
		position := a.position(i, s)
		value := of(s)
		if !view.IsFinite(position + value) {
			continue
		}

		key := position
		if isCrowded {
			key = min(math.Floor((position-span.Min)/(span.Max-span.Min)*mostPoints), mostPoints-1)
		}
		if bins[key] == nil {
			bins[key] = &bin{}
		}
		bins[key].x.Add(position, 1)
		bins[key].y.Add(value, s.Weight)
	}

	for _, key := range slices.Sorted(maps.Keys(bins)) {
		x = append(x, bins[key].x.Mean())
		tallies = append(tallies, bins[key].y)
	}
	return x, tallies
}

// bestAxis returns the parameter that moves a quantity most, by the sum of squares between its values. It is a key
// of the grid if there is one, and else a column of the table.
func bestAxis(f calibration.Family, situations []calibration.Situation, of view.Quantity) axis {
	const (
		tableRank  = 1
		gridRank   = 2
		curveBonus = 2 // a curve says more than two points
	)

	all := view.TallyOf(situations, of)
	best := axis{isOrder: true}
	bestRank := 0
	bestSpread := 0.0

	consider := func(parameter string, rank int) {
		candidate := axis{parameter: parameter}
		_, tallies := candidate.group(situations, of)

		spread := 0.0
		covered := 0
		for _, t := range tallies {
			spread += float64(t.Count) * math.Pow(t.Mean()-all.Mean(), 2)
			covered += t.Count
		}
		if len(tallies) < 2 || covered != all.Count {
			return
		}

		if len(tallies) > 2 {
			rank += curveBonus
		}
		if rank > bestRank || (rank == bestRank && cmp.Less(bestSpread, spread)) {
			best = candidate
			bestRank = rank
			bestSpread = spread
		}
	}

	for _, key := range f.Part.Situations.Grid {
		consider(key.Name.Text, gridRank)
	}
	if table := f.Part.Situations.Table; table != nil {
		for _, column := range table.Columns {
			consider(column.Text, tableRank)
		}
	}
	return best
}
