package fitting

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// A sampleFit is a distribution that is fitted to some values. Where it can, it takes the characteristic and the
// design value from the predictive distribution, as EN 1990:2002, D.7 does.
type sampleFit struct {
	*task
	sample   dataset.Sample
	noun     string // for the values, in the plural
	estimate *estimate.Estimate

	values     designValues
	floored    *designValues // with a c.o.v. of 0.10, or nil
	candidates []fit.Fit     // by maximum likelihood, the best first
	doubts     []dataset.Warning
}

func fitSample(t *task, s dataset.Sample) (member, error) { return newSampleFit(t, s, "values") }

func newSampleFit(t *task, s dataset.Sample, noun string) (*sampleFit, error) {
	e, err := estimate.Of(s, t.estimating(t.set.Header))
	if err != nil {
		return nil, err
	}

	f := &sampleFit{task: t, sample: s, noun: noun, estimate: e, values: t.valuesOf(e)}
	if e.Floored != nil {
		f.floored = new(t.valuesOf(e.Floored))
	}
	f.candidates, f.doubts = e.Review()
	f.doubts = append(f.doubts, e.CheckDesignValue(f.values.design)...)
	return f, nil
}

func (t *task) valuesOf(e *estimate.Estimate) designValues {
	v := t.fractiles.valuesOf(e.Distribution.Quantile)
	v.k = e.K(t.fractiles.characteristic)
	v.kDesign = e.K(t.fractiles.design)
	return v
}

// quantileOf returns the quantile function of all years, given a fit to those that have any load.
func (f *sampleFit) quantileOf(fitted fit.Fit) func(p float64) float64 {
	return fitted.Distribution.Intermittent(1 - f.estimate.ZeroShare).Quantile
}

func (f *sampleFit) subject() string { return "From test results to a design value" }

func (f *sampleFit) warnings() []dataset.Warning { return f.doubts }

func (f *sampleFit) finding() []page.Block {
	return []page.Block{
		page.Paragraph(f.sampleInWords() + " " + f.lawInWords()),
		f.fractiles.table("The characteristic and the design value", f.values, f.floored),
		page.Paragraph(sentences(f.allowanceInWords(), f.fractiles.inWords)),
	}
}

func (f *sampleFit) basis() []string {
	return []string{f.lawInWords(), f.allowanceInWords(), f.fractiles.inWords}
}

func (f *sampleFit) sampleInWords() string {
	e, n := f.estimate, len(f.sample.Values)
	if n == 1 {
		return fmt.Sprintf("The one value is %s.", page.Significant.Of(e.Mean))
	}

	text := fmt.Sprintf("The %d %s have", n, f.noun)
	if censored := countCensored(f.sample); censored > 0 {
		text = fmt.Sprintf("Of the %d %s, %d did not fail, and %s. The fitted distribution has",
			n, f.noun, censored, asBounds(censored))
	}
	text += fmt.Sprintf(" a mean of %s and a standard deviation of %s",
		page.Significant.Of(e.Mean), page.Significant.Of(e.Std))
	if e.Mean > e.Std {
		text += fmt.Sprintf(", a c.o.v. of %s", page.ThreeDecimals.Of(e.Std/e.Mean))
	}
	return text + "."
}

func (f *sampleFit) lawInWords() string {
	return fmt.Sprintf("The distribution is %s, %s.", page.LawInWords(f.estimate.Law), f.estimate.MethodInWords())
}

// allowanceInWords says of which distribution the two values are fractiles.
func (f *sampleFit) allowanceInWords() string {
	switch {
	case !math.IsNaN(f.values.k) && f.known.N+f.known.DOF == 0:
		return "Both values allow for the size of the sample, by EN 1990, D.7."
	case f.estimate.IsPredictive:
		return "Both values allow for the size of the sample: they are fractiles of the predictive distribution."
	}
	return "Both values are fractiles of the fitted distribution."
}

func (f *sampleFit) cov() float64 { return f.estimate.Std / math.Abs(f.estimate.Mean) }

func (f *sampleFit) entries() []entry {
	return slices.Concat(
		[]entry{
			{"Did not fail", countIfAny(countCensored(f.sample))},
			{"Mean", page.Significant.Of(f.estimate.Mean)},
			{"C.o.v.", page.ThreeDecimals.Of(f.cov())},
		},
		valueEntries(f.values, "Design"),
	)
}

func (f *sampleFit) withFloor() *designValues { return f.floored }

func (f *sampleFit) charts() []page.Curves { return []page.Curves{f.probabilityPlot(withRivals)} }

func (f *sampleFit) panel() page.Curves { return f.probabilityPlot(alone) }

// tables compare the distributions, if more than one could be fitted.
func (f *sampleFit) tables() []page.Block {
	if len(f.candidates) < 2 {
		return nil
	}

	var rows [][]any
	for _, c := range f.candidates {
		mean, std := c.Distribution.Moments()
		rows = append(rows, []any{
			page.LawInWords(c.Law),
			page.TwoDecimals.Of(c.AIC - f.candidates[0].AIC),
			page.TwoDecimals.Of(c.AndersonDarling),
			page.Significant.Of(mean),
			page.Significant.Of(std),
			page.Significant.Of(f.quantileOf(c)(f.fractiles.characteristic)),
		})
	}

	values := "all values"
	if f.estimate.ZeroShare > 0 {
		values = "the years with a load"
	}
	caption := fmt.Sprintf("Candidates by maximum likelihood for %s, the best first; "+
		"a ΔAIC below %d is no clear difference", values, estimate.ClearlyWorse)
	fitted := "Fitted " + percent(f.fractiles.characteristic)
	columns := []string{"Distribution", "ΔAIC", "A²", "Mean", "Standard deviation", fitted}
	return []page.Block{withoutEmptyColumns(caption, columns, rows)}
}

// variable gives the fitted distribution the keys that it would have in a study.
func (f *sampleFit) variable(nominal float64) variable {
	e := f.estimate
	mean, std := e.Fit.Distribution.Moments()
	if e.IsMirrored {
		mean, nominal = -mean, -nominal
	}
	spread := key{name: "std", number: std}
	if mean > std { // near a mean of zero, a c.o.v. says nothing
		spread = key{name: "cov", number: std / mean}
	}

	v := variable{{name: "dist", text: e.Law}, {name: "mean", number: mean}, spread}
	if !math.IsNaN(e.Fit.Shape) {
		v = append(v, key{name: "shape", number: e.Fit.Shape})
	}
	return append(v, key{name: "nominal", number: nominal})
}

func (f *sampleFit) snippets() []snippet {
	name := f.variableName()
	return []snippet{
		f.fittedSnippet(name, f.variable(f.values.characteristic)),
		f.dataSnippet(name, fmt.Sprint("fractile: ", f.fractiles.characteristic)),
	}
}

func (f *sampleFit) fittedSnippet(name string, v variable) snippet {
	if !v.isFinite() {
		return snippet{label: "The fitted distribution has no standard deviation, so it has no line to paste"}
	}
	label := "The fitted variable, to paste into a study"
	if f.estimate.IsPredictive {
		label += "; it leaves out the size of the sample"
	}
	return snippet{label: label, lines: []string{f.lineOf(name, f.sample, v)}}
}

func (f *sampleFit) dataSnippet(name string, furtherKeys ...string) snippet {
	label := "Or point at the data, so that the study follows the file"
	if f.estimate.IsPredictive {
		label = "Or point at the data, so that β allows for the size of the sample"
	}
	return snippet{label: label, lines: []string{f.dataLine(name, f.estimate.Law, furtherKeys...)}}
}

func (f *sampleFit) writeJSON(w *jsonout.Writer) {
	f.writeWith(w, f.variable(f.values.characteristic))
}

// writeWith writes the keys of any fitted sample, with the variable that its kind gives.
func (f *sampleFit) writeWith(w *jsonout.Writer, v variable) {
	e := f.estimate
	writeCounts(w, f.sample)
	writeMoments(w, e.Mean, e.Std)

	w.Text("dist", e.Law)
	f.fractiles.writeJSON(w)
	f.values.writeJSON(w)
	w.Bool("predictive", e.IsPredictive)
	writeFloored(w, f.floored)
	v.writeJSON(w)

	w.Text("method", e.Method)
	if e.Method == estimate.ByTail {
		w.Number("share", f.tailShare())
	}
	if f.hasKnowledge() {
		w.Inline("known", func() { writeKnowledge(w, f.known) })
	}
	if f.MinCOV != 0 {
		w.Bool("at_min_cov", e.IsFloored)
	}
	writeCandidates(w, f.candidates)
}
