package fitting

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// modelName is what a study calls the uncertainty of a model.
const modelName = "theta"

// A ratioFit is the ratios of test to prediction, fitted as any sample is.
// Its bias and its scatter are the mean and the c.o.v. of the fitted distribution.
type ratioFit struct {
	*sampleFit
	bias, scatter float64
}

func fitRatios(t *task, s dataset.Sample) (member, error) {
	f, err := newSampleFit(t, s, "ratios of test to prediction")
	if err != nil {
		return nil, err
	}
	mean, std := f.estimate.Fit.Distribution.Moments()
	return ratioFit{sampleFit: f, bias: mean, scatter: std / math.Abs(mean)}, nil
}

func (f ratioFit) subject() string { return "The uncertainty of a model" }

// routeInWords says why D.8 was not followed.
func (f ratioFit) routeInWords() string {
	cause := "some tests did not fail"
	if flag := f.flagAgainstD8(); flag != "" {
		cause = "--" + flag + " is given"
	}
	return "The ratios are fitted as a sample, and not by EN 1990, D.8, since " + cause + "."
}

// phi is the resistance factor: the design value over the prediction. A model of a load's effect has none.
func (f ratioFit) phi() float64 {
	if f.IsLoad {
		return math.NaN()
	}
	return f.values.design
}

func (f ratioFit) finding() []page.Block {
	bias := fmt.Sprintf("That gives the model a bias of %s and a c.o.v. of %s.",
		page.ThreeDecimals.Of(f.bias), page.ThreeDecimals.Of(f.scatter))
	return []page.Block{
		page.Paragraph(sentences(f.sampleInWords(), f.routeInWords(), f.lawInWords(), bias,
			"The values below are multiples of the prediction.")),
		f.fractiles.table("The test over its prediction", f.values, f.floored),
		page.Paragraph(sentences(f.allowanceInWords(), f.fractiles.inWords, phiInWords(f.phi(), f.bias))),
	}
}

func (f ratioFit) basis() []string {
	const meaning = "The bias and the c.o.v. are those of the fitted distribution, " +
		"and the values are multiples of the prediction."
	return append([]string{f.routeInWords(), meaning}, f.sampleFit.basis()...)
}

func (f ratioFit) entries() []entry {
	designTitle := "Design, φ"
	if f.IsLoad {
		designTitle = "Design"
	}
	return slices.Concat(
		[]entry{
			{"Did not fail", countIfAny(countCensored(f.sample))},
			{"Bias", page.ThreeDecimals.Of(f.bias)},
			{"C.o.v.", page.ThreeDecimals.Of(f.scatter)},
		},
		valueEntries(f.values, designTitle),
		[]entry{{"φ/bias", page.ThreeDecimals.Of(f.phi() / f.bias)}},
	)
}

func (f ratioFit) charts() []page.Curves {
	charts := []page.Curves{f.modelPlot(f.sample, f.bias, f.values), f.trendPlots()}
	return append(charts, f.sampleFit.charts()...)
}

func (f ratioFit) snippets() []snippet {
	return []snippet{f.fittedSnippet(modelName, f.variable(1)), f.dataSnippet(modelName, "nominal: 1")}
}

func (f ratioFit) writeJSON(w *jsonout.Writer) {
	f.writeWith(w, f.variable(1))
	w.Text("route", "sample")
	writeBias(w, f.bias, f.scatter, f.phi())
}

// phiInWords is "" if there is no resistance factor.
func phiInWords(phi, bias float64) string {
	if !(phi > 0) {
		return ""
	}
	return fmt.Sprintf("The resistance factor on the prediction is φ\u00a0=\u00a0%s, which is %s times the bias.",
		page.ThreeDecimals.Of(phi), page.ThreeDecimals.Of(phi/bias))
}

func writeBias(w *jsonout.Writer, bias, scatter, phi float64) {
	w.Number("bias", bias)
	w.Number("model_cov", scatter)
	w.Number("phi", phi)
	w.Number("phi_over_bias", phi/bias)
}
