package reports

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
)

const (
	mostPanels = 24
	mostPoints = 40 // along one curve
)

func (r *report) charts() []page.Block {
	var curves []page.Block
	if r.isDesign() {
		curves = r.factorCurves()
	}
	if !r.isOnTarget() {
		curves = append(curves, r.betaCurves()...)
	}
	return slices.Concat(r.histogram(), curves, r.importanceBars())
}

// An axis places situations along the x of a chart.
type axis struct {
	name string // "" for the situations' own order
	of   func(index int, s *calibration.Situation) float64
}

func parameterAxis(name string) axis {
	return axis{name, func(_ int, s *calibration.Situation) float64 { return s.Parameters.Number(name) }}
}

// group tallies a quantity at each value of the axis, or in even bins if there are too many values.
func (a axis) group(situations []calibration.Situation, of quantity) (x []float64, tallies []tally) {
	var span tally
	distinct := map[float64]bool{}
	for i := range situations {
		position := a.of(i, &situations[i])
		if span.add(position, 1); len(distinct) <= mostPoints && !math.IsNaN(position) {
			distinct[position] = true
		}
	}
	type bin struct{ x, y tally }
	bins := map[float64]*bin{}
	for i := range situations {
		s := &situations[i]
		position, value := a.of(i, s), of(s)
		if !(math.Abs(position+value) < math.Inf(1)) {
			continue
		}
		key := position
		if len(distinct) > mostPoints {
			key = min(math.Floor((position-span.Min)/(span.Max-span.Min)*mostPoints), mostPoints-1)
		}
		if bins[key] == nil {
			bins[key] = &bin{}
		}
		bins[key].x.add(position, 1)
		bins[key].y.add(value, s.Weight)
	}
	for _, key := range slices.Sorted(maps.Keys(bins)) {
		x, tallies = append(x, bins[key].x.mean()), append(tallies, bins[key].y)
	}
	return x, tallies
}

// bestAxis returns the parameter that moves a quantity most: a key of the grid if there is one, and else a column of the table.
func bestAxis(f calibration.Family, situations []calibration.Situation, of quantity) axis {
	best := axis{of: func(i int, _ *calibration.Situation) float64 { return float64(i + 1) }}
	bestRank, bestSpread := 0, 0.0
	all := tallyOf(situations, of)
	consider := func(name string, rank int) {
		candidate := parameterAxis(name)
		_, tallies := candidate.group(situations, of)
		spread, covered := 0.0, 0
		for _, t := range tallies {
			spread, covered = spread+float64(t.count)*math.Pow(t.mean()-all.mean(), 2), covered+t.count
		}
		if len(tallies) > 2 { // a curve says more than two points
			rank += 2
		}
		if len(tallies) > 1 && covered == all.count && cmp.Or(cmp.Compare(rank, bestRank), cmp.Compare(spread, bestSpread)) > 0 {
			best, bestRank, bestSpread = candidate, rank, spread
		}
	}
	for _, a := range f.Part.Situations.Grid {
		consider(a.Name.Text, 2)
	}
	if table := f.Part.Situations.Table; table != nil {
		for _, c := range table.Columns {
			consider(c.Text, 1)
		}
	}
	return best
}

func (r *report) panel(title string, a axis, first, end int, of quantity) page.Panel {
	p := page.Panel{Title: title, XLabel: cmp.Or(page.Symbol(a.name), "Situation"), Target: math.NaN()}
	for i, v := range r.views {
		series := r.series(i, "mean")
		var tallies []tally
		p.X, tallies = a.group(v.situations[first:end], of)
		for _, t := range tallies {
			series.Values, series.Lows, series.Highs = append(series.Values, t.mean()), append(series.Lows, t.Min), append(series.Highs, t.Max)
		}
		if slices.Equal(series.Lows, series.Highs) || (i > 0 && !series.IsOutcome) {
			series.Lows, series.Highs = nil, nil
		}
		p.Series = append(p.Series, series)
	}
	return p
}

func (r *report) betaCurves() []page.Block {
	c := page.Curves{YLabel: "β", SharesY: true}
	for _, f := range r.Families {
		if f.End-f.First > 1 {
			p := r.panel(page.Plain(f.Name), bestAxis(f, r.views[0].situations[f.First:f.End], betaOf), f.First, f.End, betaOf)
			p.Target = f.Target
			c.Panels = append(c.Panels, p)
		}
		if len(c.Panels) > mostPanels {
			break
		}
	}
	return finishCurves(c, "β")
}

func (r *report) factorCurves() []page.Block {
	if len(r.outcome) == 1 {
		return nil
	}
	var c page.Curves
	first := r.Families[0]
	leading := partialFactorOf(r.byImportance()[0])
	a := bestAxis(first, r.outcome[first.First:first.End], leading)
	for _, name := range r.variables[:min(len(r.variables), mostPanels+1)] {
		if p := r.panel(page.Symbol(name), a, 0, len(r.outcome), partialFactorOf(name)); len(p.X) > 1 {
			c.Panels = append(c.Panels, p)
		}
	}
	c.YLabel = "Partial factor"
	return finishCurves(c, "The partial factor of each variable")
}

func finishCurves(c page.Curves, what string) []page.Block {
	if len(c.Panels) == 0 {
		return nil
	}
	c.Caption = what + " against the parameter that moves it most"
	if label := c.Panels[0].XLabel; label == "Situation" {
		c.Caption = what + " across the situations"
	} else if !slices.ContainsFunc(c.Panels, func(p page.Panel) bool { return p.XLabel != label }) {
		c.Caption = what + " against " + label
	}
	if len(c.Panels) > mostPanels {
		c.Panels, c.Caption = c.Panels[:mostPanels], fmt.Sprintf("%s (the first %d)", c.Caption, mostPanels)
	}
	return []page.Block{c}
}

func (r *report) histogram() []page.Block {
	const fewest = 8
	if len(r.outcome) < fewest || r.isOnTarget() {
		return nil
	}
	var series []page.Series
	var lists [][]calibration.Situation
	for i, v := range r.views {
		series, lists = append(series, r.series(i, "share of the weight")), append(lists, v.situations)
	}
	if !r.hasOneTarget() {
		return []page.Block{histogramOf(series, lists, math.NaN())}
	}
	return []page.Block{histogramOf(series, lists, r.Target)}
}

// histogramOf fills each series from its list of situations.
func histogramOf(series []page.Series, lists [][]calibration.Situation, target float64) page.Histogram {
	const mostBins = 30
	var span tally
	for _, situations := range lists {
		t := tallyOf(situations, betaOf)
		span.add(t.Min, 1)
		span.add(t.Max, 1)
	}
	h := page.Histogram{Caption: "The weighted distribution of β", XLabel: "β", Width: 0.01, Target: target, Series: series}
	bins := min(mostBins, 2*math.Sqrt(float64(len(lists[0])))+2)
	for i := 0; (span.Max-span.Min)/h.Width > bins; i++ {
		h.Width *= [...]float64{2, 2.5, 2}[i%3]
	}
	h.Start = math.Floor(span.Min/h.Width) * h.Width
	binOf := func(beta float64) int { return max(0, int((beta-h.Start)/h.Width)) }
	for i, situations := range lists {
		series[i].Values = make([]float64, binOf(span.Max)+1)
		for k := range situations {
			if s := &situations[k]; math.Abs(s.Beta) < math.Inf(1) {
				series[i].Values[binOf(s.Beta)] += s.Weight
			}
		}
	}
	return h
}

// meanImportance counts a variable as unimportant in a family that does not have it.
func meanImportance(situations []calibration.Situation) map[string]float64 {
	shares := map[string]float64{}
	for i := range situations {
		for name, part := range situations[i].Importance.All() {
			shares[name] += situations[i].Weight * part * part
		}
	}
	return shares
}

func (r *report) byImportance() []string {
	shares := meanImportance(r.outcome)
	return slices.SortedStableFunc(slices.Values(r.variables), func(a, b string) int { return cmp.Compare(shares[b], shares[a]) })
}

func (r *report) importanceBars() []page.Block {
	const most = 15
	if !r.has(hasDesignPoint) {
		return nil
	}
	b := page.Bars{Caption: "The importance of each variable", XLabel: "Importance, α²"}
	if r.hasCorrelation() {
		b.XLabel = "Importance, from the vector γ"
	}
	names := r.byImportance()
	if len(names) > most {
		names, b.Caption = names[:most], fmt.Sprintf("The %d most important variables", most)
	}
	if len(r.outcome) > 1 {
		b.Caption += ", as a weighted mean over the situations"
	}
	for _, name := range names {
		b.Labels = append(b.Labels, page.Symbol(name))
	}
	for i, v := range r.views {
		series, shares := r.series(i, "importance"), meanImportance(v.situations)
		for _, name := range names {
			series.Values = append(series.Values, shares[name])
		}
		b.Series = append(b.Series, series)
	}
	return []page.Block{b}
}
