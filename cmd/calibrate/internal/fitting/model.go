package fitting

import (
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reliability/fit"
)

const (
	// largeSample is the number of tests from which EN 1990:2002, D.8 makes no allowance for the size of the sample.
	largeSample = 100
	// lowestUnknownCOV is the least that EN 1990:2002, D.7.1 advises for a c.o.v. that is not known beforehand.
	lowestUnknownCOV = 0.1
)

// A modelFit is the bias and the scatter of a resistance model by EN 1990:2002, D.8.
// The characteristic and the design value are multiples of the prediction.
type modelFit struct {
	*task
	sample  dataset.Sample
	model   fit.Model
	values  designValues
	floored *designValues // with an error's c.o.v. of 0.10, or nil
	// inStudy is what a study makes of the same ratios: Student's prediction of their logarithm.
	inStudy *estimate.Estimate
	doubts  []dataset.Warning // the same as in that study
}

func fitModel(t *task, s dataset.Sample) (member, error) {
	model, err := fit.Compare(s.Tests, s.Predictions)
	if err != nil {
		return nil, err
	}
	inStudy, err := estimate.Of(s, t.estimating(t.set.Header))
	if err != nil {
		return nil, err
	}

	valuesOf := func(m fit.Model) designValues {
		return t.fractiles.valuesOf(func(p float64) float64 { return m.Fractile(p, t.basicCOV()) })
	}
	f := &modelFit{task: t, sample: s, model: model, values: valuesOf(model), inStudy: inStudy}
	if model.COV < lowestUnknownCOV {
		f.floored = new(valuesOf(fit.Model{N: model.N, Bias: model.Bias, COV: lowestUnknownCOV}))
	}
	_, f.doubts = inStudy.Review()
	return f, nil
}

func (f *modelFit) subject() string { return "The uncertainty of a resistance model" }

func (f *modelFit) warnings() []dataset.Warning { return f.doubts }

func (f *modelFit) finding() []page.Block {
	opening := fmt.Sprintf("Over %d tests, the model has a bias of b\u00a0=\u00a0%s by least squares, "+
		"and its error a c.o.v. of V%s\u00a0=\u00a0%s. "+
		"The ratios of test to prediction have a mean of %s and a c.o.v. of %s.",
		f.model.N, page.ThreeDecimals.Of(f.model.Bias), page.Subscript("δ"), page.ThreeDecimals.Of(f.model.COV),
		page.ThreeDecimals.Of(f.inStudy.Mean), page.ThreeDecimals.Of(f.inStudy.Std/f.inStudy.Mean))

	return []page.Block{
		page.Paragraph(sentences(opening, f.basicVariablesInWords(),
			"The values below are multiples of the prediction at the means of those variables.")),
		f.fractiles.table("The resistance over its prediction", f.values, f.floored),
		page.Paragraph(sentences("Both values follow EN 1990, D.8.", f.fractiles.inWords,
			phiInWords(f.values.design, f.model.Bias))),
	}
}

func (f *modelFit) basicVariablesInWords() string {
	if f.BasicCOVs == nil {
		return "The scatter of the basic variables is left out; --basic-cov adds it."
	}
	return fmt.Sprintf("The basic variables add a c.o.v. of %s.", page.ThreeDecimals.Of(f.basicCOV()))
}

func (f *modelFit) basis() []string {
	return []string{
		"The mean and the c.o.v. are those of test over prediction.",
		"The bias b by least squares, the error's c.o.v. V" + page.Subscript("δ") +
			" and both values follow EN 1990, D.8.",
		"The values are multiples of the prediction, so the design value is the resistance factor φ.",
		f.basicVariablesInWords(),
		f.fractiles.inWords,
	}
}

func (f *modelFit) entries() []entry {
	return slices.Concat(
		[]entry{
			{"Mean", page.ThreeDecimals.Of(f.inStudy.Mean)},
			{"C.o.v.", page.ThreeDecimals.Of(f.inStudy.Std / f.inStudy.Mean)},
			{"Bias b", page.ThreeDecimals.Of(f.model.Bias)},
			{"V" + page.Subscript("δ"), page.ThreeDecimals.Of(f.model.COV)},
		},
		valueEntries(f.values, "Design, φ"),
		[]entry{{"φ/b", page.ThreeDecimals.Of(f.values.design / f.model.Bias)}},
	)
}

func (f *modelFit) withFloor() *designValues { return f.floored }

func (f *modelFit) charts() []page.Curves { return []page.Curves{f.panel(), f.trendPlots()} }

func (f *modelFit) panel() page.Curves { return f.modelPlot(f.sample, f.model.Bias, f.values) }

func (f *modelFit) tables() []page.Block { return nil }

func (f *modelFit) variable() variable {
	return variable{
		{name: "dist", text: "lognormal"},
		{name: "mean", number: f.model.Bias},
		{name: "cov", number: f.model.COV},
		{name: "nominal", number: 1},
	}
}

func (f *modelFit) snippets() []snippet {
	fitted := snippet{
		label: "The fitted variable, to paste into a study; it leaves out the size of the sample",
		lines: []string{f.lineOf(modelName, f.sample, f.variable())},
	}

	withoutBasic := f.model.Fractile(f.fractiles.design, 0)
	comparison := fmt.Sprintf("a design value of %s, where D.8 gives the model alone %s",
		page.Significant.Of(f.valuesOf(f.inStudy).design), page.Significant.Of(withoutBasic))
	if f.By != "" {
		comparison = f.groupName(f.sample) + " " + comparison
	}
	fromData := snippet{
		label: "Or point at the data, so that β allows for the size of the sample",
		lines: []string{f.dataLine(modelName, "lognormal", "nominal: 1")},
		note: "The two differ: from the data, a study takes Student's prediction of ln(test/prediction), " +
			"and not the bias by least squares. That gives " + comparison + ".",
	}
	return []snippet{fitted, fromData}
}

func (f *modelFit) writeJSON(w *jsonout.Writer) {
	writeCounts(w, f.sample)
	writeMoments(w, f.inStudy.Mean, f.inStudy.Std)

	w.Text("dist", "lognormal")
	f.fractiles.writeJSON(w)
	f.values.writeJSON(w)
	w.Bool("predictive", f.model.N < largeSample)
	writeFloored(w, f.floored)
	f.variable().writeJSON(w)

	w.Text("route", "D.8")
	writeBias(w, f.model.Bias, f.model.COV, f.values.design)
	w.Number("basic_cov", f.basicCOV())
}
