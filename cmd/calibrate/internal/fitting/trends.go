package fitting

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// This file draws the tests against their predictions, and their ratio against each column.

const (
	// mostTrendPlots includes the one against the prediction.
	mostTrendPlots = 9
	// mostColours is how many groups can be told apart. The rest share a grey.
	mostColours = 6
)

// clouds returns the tests as points: a series for each group, and one for its tests that did not fail.
func clouds(groups []dataset.Sample, x, y coordinate) (series []page.Series) {
	shades := [mostColours]int{2, 3, 1, 4, 5, 6}
	total := 0
	for _, s := range groups {
		total += len(s.Values)
	}

	for k, s := range groups {
		if k <= mostColours {
			failed := page.Series{Name: "Other groups", IsPoints: true}
			if k < mostColours {
				failed.Name, failed.Shade = page.Plain(s.Name), shades[k]
			}
			held := boundsSeries(failed.Shade)
			if len(groups) == 1 {
				failed.Name = "Tests"
			} else {
				held.Name = failed.Name + ", did not fail"
			}
			series = append(series, failed, held)
		}

		failed, held := &series[len(series)-2], &series[len(series)-1]
		share := (mostInCloud*len(s.Values) + total - 1) / total
		for _, i := range plottedRows(s.Values, share) {
			if isCensored(s, i) {
				addPoint(held, x(s)[i], y(s)[i])
			} else {
				addPoint(failed, x(s)[i], y(s)[i])
			}
		}
	}
	return series
}

// againstPredictions draws the tests of some groups against their predictions, with lines through the origin.
// Each of those has its slope as its one value.
func (t *task) againstPredictions(groups []dataset.Sample, lines ...page.Series) page.Curves {
	greatest, n := 0.0, 0
	for _, s := range groups {
		greatest = max(greatest, slices.Max(s.Predictions))
		n += len(s.Values)
	}

	series := clouds(groups, predictions, tests)
	for _, line := range lines {
		line.X = []float64{0, greatest}
		line.Values = []float64{0, line.Values[0] * greatest}
		series = append(series, line)
	}
	label := "Prediction: " + page.Plain(t.prediction())
	return page.Curves{
		Caption: "The tests against their predictions" + thinningInWords(n),
		YLabel:  t.columnLabel(),
		IsTall:  true,
		Panels:  []page.Panel{{XLabel: label, Target: math.NaN(), Series: series}},
	}
}

// modelPlot draws one group, with its bias and its two values.
func (t *task) modelPlot(s dataset.Sample, bias float64, v designValues) page.Curves {
	return t.againstPredictions([]dataset.Sample{s},
		page.Series{Name: "Bias × prediction", IsOutcome: true, Values: []float64{bias}},
		page.Series{Name: "Characteristic value", Shade: 1, Values: []float64{v.characteristic}},
		page.Series{Name: "Design value", Shade: 3, Values: []float64{v.design}},
	)
}

// groupsPlot draws all groups together.
func (t *task) groupsPlot() page.Curves {
	return t.againstPredictions(t.set.Groups, page.Series{Name: "Test = prediction", Values: []float64{1}})
}

// A trend is how the ratio changes with a column.
type trend struct {
	label       string
	column      coordinate
	isInFormula bool

	correlation float64     // NaN for a column that is the same throughout
	line        page.Series // by least squares
}

// trendPlots draw the ratio against the prediction, and then against the columns: first those of the formula,
// and of each kind the strongest trends.
func (t *task) trendPlots() page.Curves {
	groups := t.set.Groups
	var trends []trend
	for k, covariate := range groups[0].Covariates {
		column := func(s dataset.Sample) []float64 { return s.Covariates[k].Values }
		own := trendWithin(groups, page.Plain(covariate.Header), column)
		own.isInFormula = namesColumn(t.Predicted, covariate.Header)
		if !math.IsNaN(own.correlation) {
			trends = append(trends, own)
		}
	}
	trends = tie.Descending(trends, func(own trend) float64 {
		if own.isInFormula {
			return 2 + math.Abs(own.correlation)
		}
		return math.Abs(own.correlation)
	})
	trends = slices.Insert(trends, 0, trendWithin(groups, "Prediction", predictions))

	c := page.Curves{YLabel: t.valueLabel(), SharesY: true, IsTall: true}
	for _, own := range firstOf(trends, mostTrendPlots) {
		panel := page.Panel{XLabel: own.label, Target: math.NaN(), Series: clouds(groups, own.column, values)}
		if !math.IsNaN(own.correlation) {
			panel.Series = append(panel.Series, own.line)
			panel.Title = "r = " + page.TwoDecimals.Of(own.correlation).String()
		}
		c.Panels = append(c.Panels, panel)
	}

	c.Caption = "Test over prediction against each column. A model with no trend gives level lines, " +
		"and a correlation r near 0"
	if len(groups) > 1 {
		c.Caption += " within the groups"
	}
	if len(trends) > mostTrendPlots {
		c.Caption += fmt.Sprintf(". Of %d columns, these are those of the formula and those with the strongest trends",
			len(trends)-1)
	}
	c.Caption += thinningInWords(t.count())
	return c
}

// trendWithin takes the ratio and the column each from the mean of its group, so that a difference between the groups
// does not pass for a trend. The line goes through the mean of all tests.
func trendWithin(groups []dataset.Sample, label string, column coordinate) trend {
	var xx, yy, xy float64
	var allX, allY []float64
	for _, s := range groups {
		first := len(allX)
		for i, value := range column(s) {
			if !math.IsNaN(value) {
				allX = append(allX, value)
				allY = append(allY, s.Values[i])
			}
		}
		if x, y := allX[first:], allY[first:]; varies(x) {
			dof := float64(len(x) - 1)
			xx += dof * stat.Variance(x, nil)
			yy += dof * stat.Variance(y, nil)
			xy += dof * stat.Covariance(x, y, nil)
		}
	}

	own := trend{label: label, column: column, line: page.Series{Name: "Trend", IsOutcome: true}}
	switch {
	case !varies(allX):
		own.correlation = math.NaN()
	case xx > 0 && yy > 0:
		own.correlation = xy / math.Sqrt(xx*yy)
		for _, x := range []float64{slices.Min(allX), slices.Max(allX)} {
			addPoint(&own.line, x, stat.Mean(allY, nil)+xy/xx*(x-stat.Mean(allX, nil)))
		}
	}
	return own
}

// varies reports whether some values differ by more than rounding error.
func varies(x []float64) bool {
	if len(x) < 2 {
		return false
	}
	least, greatest := slices.Min(x), slices.Max(x)
	return greatest-least > 1e-9*max(-least, greatest)
}

// namesColumn reports whether a formula holds the name of a header: what stands before its unit, in any letter case.
// It only decides the order of the charts.
func namesColumn(formula, header string) bool {
	isWithinName := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }
	words := func(text string) []string {
		return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !isWithinName(r) })
	}
	if unit := strings.IndexAny(header, "(["); unit > 0 {
		header = header[:unit]
	}
	return slices.Contains(words(formula), strings.Join(words(header), "_"))
}
