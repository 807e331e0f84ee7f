package fitting

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// returnPeriods are those of the table of return levels, in years.
var returnPeriods = []float64{2, 10, 50, 100, 500, 1000}

// A recordFit is a sample of yearly maxima or minima.
type recordFit struct{ *sampleFit }

func fitRecord(t *task, s dataset.Sample) (member, error) {
	noun := "yearly maxima"
	if t.AreMinima {
		noun = "yearly minima"
	}
	f, err := newSampleFit(t, s, noun)
	return recordFit{f}, err
}

// fractileOf returns the probability below the level that is passed once in a return period, on average.
func (f recordFit) fractileOf(period float64) float64 {
	if f.AreMinima {
		return 1 / period
	}
	return 1 - 1/period
}

// periodOf is the inverse of fractileOf.
func (f recordFit) periodOf(p float64) float64 {
	if f.AreMinima {
		return 1 / p
	}
	return 1 / (1 - p)
}

// levels returns the return level of the fitted distribution, and that of the predictive one or NaN.
func (f recordFit) levels(period float64) (fitted, predictive float64) {
	p := f.fractileOf(period)
	predictive = math.NaN()
	if f.estimate.IsPredictive {
		predictive = f.estimate.Distribution.Quantile(p)
	}
	return f.quantileOf(f.estimate.Fit)(p), predictive
}

func (f recordFit) zeroYears() int {
	return int(math.Round(f.estimate.ZeroShare * float64(len(f.sample.Values))))
}

func (f recordFit) subject() string { return "From a record to a design value" }

func (f recordFit) finding() []page.Block {
	opening := f.sampleInWords()
	if years := f.sample.Years; len(years) > 1 {
		opening += fmt.Sprintf(" They run from %s to %s.", f.yearInWords(years[0]), f.yearInWords(years[len(years)-1]))
	}
	if zero := f.zeroYears(); zero > 0 {
		opening += fmt.Sprintf(" In %d of the years there was no load at all. The other %d are fitted, "+
			"and the fractiles are of all years.", zero, len(f.sample.Values)-zero)
	}
	return []page.Block{
		page.Paragraph(opening + " " + f.lawInWords()),
		f.fractiles.table("The characteristic and the design value", f.values, f.floored),
		page.Paragraph(sentences(f.allowanceInWords(), f.fractiles.inWords, f.factorInWords())),
	}
}

func (f recordFit) basis() []string { return append(f.sampleFit.basis(), f.factorInWords()) }

// factorInWords says which way the factor of minima works, since that depends on their sign.
func (f recordFit) factorInWords() string {
	const needsTrueZero = " It means nothing on a scale whose zero is arbitrary, such as °C."
	switch {
	case !f.AreMinima:
		return ""
	case math.IsNaN(f.values.factor):
		return "The two values differ in sign, so no factor leads from the one to the other."
	case f.values.design < 0:
		return "The factor multiplies the negative characteristic value." + needsTrueZero
	}
	return "The factor divides the characteristic value." + needsTrueZero
}

func (f recordFit) entries() []entry {
	return append([]entry{{"Years of 0", countIfAny(f.zeroYears())}}, f.sampleFit.entries()...)
}

func (f recordFit) charts() []page.Curves {
	return append([]page.Curves{f.panel()}, f.sampleFit.charts()...)
}

// panel is the return-level plot. It reaches to the design value.
func (f recordFit) panel() page.Curves {
	const steps, shortest = 60, 1.02

	record := page.Series{Name: "Record", IsPoints: true, Shade: 2}
	bounds := boundsSeries(2)
	positions := f.positions()
	for _, i := range plottedRanks(len(positions)) {
		at := positions[i]
		if at.IsCensored {
			addPoint(&bounds, f.periodOf(plottedProbability(at, len(positions))), at.Value)
		} else {
			addPoint(&record, f.periodOf(at.P), at.Value)
		}
	}

	marks := []page.Mark{
		{Name: "Characteristic value", X: f.periodOf(f.fractiles.characteristic), Y: f.values.characteristic},
		{Name: "Design value", X: f.periodOf(f.fractiles.design), Y: f.values.design},
	}
	if f.AreMinima {
		marks[0].Side, marks[1].Side = page.Below, page.Below
	}
	longest := max(marks[0].X, marks[1].X, float64(len(positions)+1))

	fitted := page.Series{Name: "Fitted " + page.LawInWords(f.estimate.Law), Shade: 1}
	predictive := page.Series{Name: "Predictive, for the length of the record", IsOutcome: true}
	for i := range steps + 1 {
		// The steps are shortest where the curve bends, near a period of one year.
		period := shortest * math.Pow(longest/shortest, math.Pow(float64(i)/steps, 2))
		ofFit, ofPrediction := f.levels(period)
		addPoint(&fitted, period, ofFit)
		addPoint(&predictive, period, ofPrediction)
	}
	fitted.IsOutcome = !f.estimate.IsPredictive

	series := []page.Series{record, bounds, fitted, predictive}
	return page.Curves{
		Caption: "Return levels. The year of rank i from the most severe has a return period of (n + 1)/i",
		YLabel:  f.valueLabel(),
		IsLogX:  true,
		IsTall:  true,
		Panels:  []page.Panel{{XLabel: "Return period in years", Target: math.NaN(), Series: series, Marks: marks}},
	}
}

func (f recordFit) tables() []page.Block {
	columns := []string{"Return period in years"}
	fitted, predictive := []any{"Fitted level"}, []any{"Predictive level"}
	for _, period := range returnPeriods {
		ofFit, ofPrediction := f.levels(period)
		columns = append(columns, fmt.Sprint(period))
		fitted = append(fitted, page.Significant.Of(ofFit))
		predictive = append(predictive, page.Significant.Of(ofPrediction))
	}

	caption, rows := "Return levels", [][]any{fitted}
	if f.estimate.IsPredictive {
		caption += "; the predictive ones allow for the length of the record"
		rows = append(rows, predictive)
	}
	return slices.Concat([]page.Block{page.NewTable(caption, columns, rows)}, f.sampleFit.tables())
}

// variable is the extreme of one year. A load that some years lack is a square wave that is present in the others.
func (f recordFit) variable() variable {
	v := f.sampleFit.variable(f.values.characteristic)
	v = append(v, key{name: "period", text: "1 year"})
	if extreme := f.extreme(); extreme != "" && !f.estimate.IsMirrored {
		v = append(v, key{name: "extreme", text: extreme})
	}
	if zeroShare := f.estimate.ZeroShare; zeroShare > 0 {
		v = append(v, key{name: "interval", text: "1 year"}, key{name: "present", number: 1 - zeroShare})
	}
	return v
}

// extreme is the value of that key in a study, or "" where maxima go without saying.
func (f recordFit) extreme() string {
	switch {
	case f.AreMinima:
		return "min"
	case f.estimate.Law == "gumbel_min":
		return "max"
	}
	return ""
}

func (f recordFit) snippets() []snippet {
	name := f.variableName()
	keys := []string{fmt.Sprint("fractile: ", f.fractiles.characteristic), "period: 1 year"}
	if extreme := f.extreme(); extreme != "" {
		keys = append(keys, "extreme: "+extreme)
	}

	fitted := f.fittedSnippet(name, f.variable())
	if f.estimate.IsMirrored {
		fitted = f.fittedSnippet("minus_"+name, f.variable())
		fitted.label += ". It has the opposite sign, since a study's GEV distribution is one of maxima"
	}
	return []snippet{fitted, f.dataSnippet(name, keys...)}
}

func (f recordFit) writeJSON(w *jsonout.Writer) {
	f.writeWith(w, f.variable())
	if f.estimate.IsMirrored {
		w.Bool("mirrored", true)
	}
	w.Number("zero_years", float64(f.zeroYears()))
	if f.sample.Years != nil {
		w.List("years", func() {
			for i, year := range f.sample.Years {
				w.Inline("", func() {
					w.Number("year", float64(year))
					w.Number("value", f.sample.Values[i])
					w.Number("row", float64(f.sample.Lines[i]))
				})
			}
		})
	}
	w.List("return_levels", func() {
		for _, period := range returnPeriods {
			fitted, predictive := f.levels(period)
			w.Inline("", func() {
				w.Number("period", period)
				w.Number("fitted", fitted)
				w.Number("predictive", predictive)
			})
		}
	})
}
