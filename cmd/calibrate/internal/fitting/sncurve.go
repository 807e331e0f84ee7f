package fitting

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// A curveFit is an S–N curve, log₁₀ N = log₁₀ K − m·log₁₀ S, with its characteristic curve.
type curveFit struct {
	*task
	sample         dataset.Sample
	curve          *estimate.Curve
	characteristic estimate.Line
}

func fitCurve(t *task, s dataset.Sample) (member, error) {
	curve, err := estimate.SNCurve(s, t.Slope)
	if err != nil {
		return nil, err
	}
	characteristic := curve.Characteristic(t.fractiles.characteristic)
	return &curveFit{task: t, sample: s, curve: curve, characteristic: characteristic}, nil
}

func (f *curveFit) subject() string { return "From fatigue tests to an S–N curve" }

func (f *curveFit) warnings() []dataset.Warning { return f.curve.Warnings }

// referenceStress is the stress range with which a line gives two million cycles.
func referenceStress(l estimate.Line) float64 { return l.Stress(estimate.ReferenceCycles) }

func (f *curveFit) finding() []page.Block {
	c := f.curve
	tests := fmt.Sprintf("All %d tests failed.", c.Failures)
	if c.RunOuts > 0 {
		tests = fmt.Sprintf("Of the %d tests, %d ran out, and %s.",
			len(f.sample.Values), c.RunOuts, asBounds(c.RunOuts))
	}
	slope := fmt.Sprintf("The slope is fixed at m\u00a0=\u00a0%g.", c.Slope)
	if !c.IsSlopeFixed {
		slope = fmt.Sprintf("The slope is m\u00a0=\u00a0%s, with a standard error of %s; --slope fixes it.",
			page.ThreeDecimals.Of(c.Slope), page.ThreeDecimals.Of(c.SlopeStdError))
	}
	scatter := fmt.Sprintf("About the curve, log₁₀\u00a0N has a standard deviation of %s.",
		page.ThreeDecimals.Of(c.Log10Std))

	row := func(name string, p float64, l estimate.Line) []any {
		return []any{name, percent(p), page.ThreeDecimals.Of(l.Log10K), page.ThreeDecimals.Of(l.Slope),
			page.Significant.Of(referenceStress(l))}
	}
	columns := []string{"", "Fractile", "log₁₀\u00a0K", "Slope m", "Stress range at 2 million cycles"}
	rows := [][]any{
		row("Median curve", 0.5, c.Line),
		row("Characteristic curve", f.fractiles.characteristic, f.characteristic),
	}
	return []page.Block{
		page.Paragraph(sentences(tests, slope, scatter)),
		page.NewTable("The S–N curve", columns, rows),
		page.Paragraph(sentences(f.basis()...)),
	}
}

func (f *curveFit) basis() []string {
	const equation = "log₁₀\u00a0N\u00a0=\u00a0log₁₀\u00a0K\u00a0−\u00a0m·log₁₀\u00a0S"
	return []string{
		"The curve is " + equation + ", by maximum likelihood, with a normal scatter and no fatigue limit.",
		"A further test falls below the characteristic curve with a probability of " +
			percent(f.fractiles.characteristic) + ", which allows for the number of tests.",
	}
}

func (f *curveFit) entries() []entry {
	return []entry{
		{"Run-outs", countIfAny(f.curve.RunOuts)},
		{"Slope m", page.ThreeDecimals.Of(f.curve.Slope)},
		{"log₁₀\u00a0K", page.ThreeDecimals.Of(f.curve.Log10K)},
		{"Scatter", page.ThreeDecimals.Of(f.curve.Log10Std)},
		{"Char. log₁₀\u00a0K", page.ThreeDecimals.Of(f.characteristic.Log10K)},
		{"Median S at 2·10⁶", page.Significant.Of(referenceStress(f.curve.Line))},
		{"Char. S at 2·10⁶", page.Significant.Of(referenceStress(f.characteristic))},
	}
}

func (f *curveFit) withFloor() *designValues { return nil }

func (f *curveFit) charts() []page.Curves { return []page.Curves{f.panel()} }

// panel draws the stress range against the cycles, as the field does, although the cycles are what is fitted.
func (f *curveFit) panel() page.Curves {
	s := f.sample
	failures := page.Series{Name: "Failures", IsPoints: true, Shade: 2}
	runOuts := boundsSeries(3)
	runOuts.Name = "Run-outs"
	for _, i := range plottedRows(s.Values, mostInCloud) {
		if isCensored(s, i) {
			addPoint(&runOuts, s.Values[i], s.Stresses[i])
		} else {
			addPoint(&failures, s.Values[i], s.Stresses[i])
		}
	}

	// The lines span the lives that were seen, and reach two million cycles.
	ends := []float64{
		min(slices.Min(s.Values), estimate.ReferenceCycles),
		max(slices.Max(s.Values), estimate.ReferenceCycles),
	}
	median := page.Series{Name: "Median curve", IsOutcome: true}
	characteristic := page.Series{Name: "Characteristic curve", Shade: 1}
	for _, cycles := range ends {
		addPoint(&median, cycles, f.curve.Stress(cycles))
		addPoint(&characteristic, cycles, f.characteristic.Stress(cycles))
	}

	mark := page.Mark{
		Name: "Characteristic range at 2 million cycles",
		X:    estimate.ReferenceCycles,
		Y:    referenceStress(f.characteristic),
		Side: page.Below,
	}
	return page.Curves{
		Caption: "The fatigue tests and their S–N curve" + thinningInWords(len(s.Values)),
		YLabel:  page.Plain(f.set.StressHeader),
		IsLogX:  true,
		IsLogY:  true,
		IsTall:  true,
		Panels: []page.Panel{{
			XLabel: f.valueLabel(),
			Target: math.NaN(),
			Series: []page.Series{failures, runOuts, median, characteristic},
			Marks:  []page.Mark{mark},
		}},
	}
}

func (f *curveFit) tables() []page.Block { return nil }

// variable is ln K, as the template fatigue has it. Its nominal value is that of the characteristic curve.
func (f *curveFit) variable() variable {
	return variable{
		{name: "dist", text: "normal"},
		{name: "mean", number: f.curve.LnK()},
		{name: "std", number: f.curve.LnStd()},
		{name: "nominal", number: f.characteristic.LnK()},
	}
}

func (f *curveFit) snippets() []snippet {
	group := ""
	if f.By != "" {
		group = "  # " + page.Plain(f.sample.Name)
	}
	return []snippet{
		{
			label: "For the template fatigue, under parameters",
			lines: []string{"m: " + sixDigits(f.curve.Slope) + group},
		},
		{
			label: "And under variables; only its nominal value allows for the number of tests",
			lines: []string{"lnK: " + f.variable().String() + group},
			note:  "K holds for this slope, and for stresses in the unit of the file.",
		},
	}
}

func (f *curveFit) writeJSON(w *jsonout.Writer) {
	c := f.curve
	writeCounts(w, f.sample)
	w.Text("method", estimate.ByLikelihood)
	w.Number("log10_k", c.Log10K)
	w.Number("slope", c.Slope)
	w.Number("slope_error", c.SlopeStdError)
	w.Number("log10_std", c.Log10Std)
	w.Number("stress_at_2e6", referenceStress(c.Line))

	w.Number("fractile", f.fractiles.characteristic)
	w.Inline("characteristic_curve", func() {
		w.Number("log10_k", f.characteristic.Log10K)
		w.Number("slope", f.characteristic.Slope)
		w.Number("stress_at_2e6", referenceStress(f.characteristic))
	})
	f.variable().writeJSON(w)
}
