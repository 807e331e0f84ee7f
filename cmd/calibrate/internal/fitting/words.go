package evidence

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reliability/expr"
	"github.com/codecalibration/calibrate/reliability/fit"
)

func percent(p float64) string {
	digits := 2 + max(0, int(-math.Log10(min(p, 1-p)))-1)
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(100*p, 'f', digits, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64) + "\u00a0%"
}

func (r *Result) finding() []page.Block {
	columns := []string{"", "Value", "Fractile"}
	rows := [][]any{{"Characteristic value", page.Significant.Of(r.Characteristic), percent(r.Fractile)}, {"Design value", page.Significant.Of(r.Design), percent(r.DesignFractile)},
		{"Partial factor", page.ThreeDecimals.Of(r.PartialFactor()), ""}}
	if !math.IsNaN(r.K) {
		columns = append(columns, "k")
		for i, k := range []float64{r.K, r.KDesign, math.NaN()} {
			rows[i] = append(rows[i], page.ThreeDecimals.Of(k))
		}
	}
	opening, caption := r.sampleInWords(), "The characteristic and the design value"
	if r.isModel() {
		opening, caption = r.modelInWords()+" The values below are multiples of the prediction at the means of those variables.", "The resistance over its prediction"
	}
	return []page.Block{page.Paragraph(opening), page.NewTable(caption, columns, rows), page.Paragraph(r.valuesInWords())}
}

func (r *Result) modelInWords() string {
	text := fmt.Sprintf("Over %d tests, the model has a bias of b\u00a0=\u00a0%s by least squares, and its error a c.o.v. of V%s\u00a0=\u00a0%s. ",
		len(r.Values), page.ThreeDecimals.Of(r.Model.Bias), page.Subscript("δ"), page.ThreeDecimals.Of(r.Model.COV))
	if r.BasicCOV == 0 {
		return text + "The scatter of the basic variables is left out; --basic-cov adds it."
	}
	return text + fmt.Sprintf("The basic variables add a c.o.v. of %s.", page.ThreeDecimals.Of(r.BasicCOV))
}

func (r *Result) sampleInWords() string {
	kind := "values"
	if r.AreMaxima {
		kind = "yearly maxima"
	}
	text := fmt.Sprintf("The %d %s have a mean of %s and a standard deviation of %s", len(r.Values), kind, page.Significant.Of(r.Mean), page.Significant.Of(r.Std))
	if len(r.Values) == 1 {
		text = fmt.Sprintf("The one value is %s", page.Significant.Of(r.Mean))
	} else if r.Mean > r.Std {
		text += fmt.Sprintf(", a c.o.v. of %s", page.ThreeDecimals.Of(r.Std/r.Mean))
	}
	return fmt.Sprintf("%s. The distribution is %s, %s.", text, page.LawInWords(r.Law), r.methodInWords())
}

func (r *Result) methodInWords() string {
	var parts []string
	k := r.Known
	if k.COV > 0 {
		parts = append(parts, fmt.Sprintf("a known c.o.v. of %g", k.COV))
	}
	if k.N > 0 {
		parts = append(parts, fmt.Sprintf("a prior mean of %g that is worth %g tests", k.Mean, k.N))
	}
	if k.PriorCOV > 0 {
		parts = append(parts, fmt.Sprintf("a prior c.o.v. of %g with %g degrees of freedom", k.PriorCOV, k.DOF))
	}
	switch {
	case parts != nil:
		return "with " + strings.Join(parts, " and ")
	case r.Method == ByTail && r.IsLoad:
		return "fitted to the highest " + percent(r.Share)
	case r.Method == ByTail:
		return "fitted to the lowest " + percent(r.Share)
	case r.Method == ByLikelihood:
		return "fitted by maximum likelihood"
	case r.Law == "gev":
		return "fitted by L-moments"
	}
	return "fitted by moments"
}

func (r *Result) valuesInWords() string {
	text := "Both values are fractiles of the fitted distribution. "
	switch {
	case r.isModel():
		text = "Both values follow EN 1990, D.8. "
	case !math.IsNaN(r.K) && r.Known.N+r.Known.DOF == 0:
		text = "Both values allow for the size of the sample, by EN 1990, D.7. "
	case r.IsPredictive:
		text = "Both values allow for the size of the sample: they are fractiles of the predictive distribution. "
	}
	switch {
	case r.AreMaxima:
		return text + fmt.Sprintf("The fractiles are of one year's maximum. The design value is at α\u00a0=\u00a0−0.7 and β\u00a0=\u00a0%g over %g years.", r.Target, r.Years)
	case r.IsLoad:
		return text + fmt.Sprintf("The design value is at α\u00a0=\u00a0−0.7 and β\u00a0=\u00a0%g.", r.Target)
	case r.Target != 0:
		return text + fmt.Sprintf("The design value is at α\u00a0=\u00a00.8 and β\u00a0=\u00a0%g. No conversion factor η is applied.", r.Target)
	}
	return text + "The design value is at 0.1\u00a0%, as in table D2, and not at Φ(−0.8\u00a0×\u00a03.8). No conversion factor η is applied."
}

func (r *Result) candidateTable() []page.Block {
	if len(r.Candidates) < 2 {
		return nil
	}
	var rows [][]any
	for _, c := range r.Candidates {
		mean, std := c.Distribution.Moments()
		rows = append(rows, []any{page.LawInWords(c.Law), page.TwoDecimals.Of(c.AIC - r.Candidates[0].AIC), page.TwoDecimals.Of(c.AndersonDarling),
			page.Significant.Of(mean), page.Significant.Of(std), page.Significant.Of(c.Distribution.Quantile(r.Fractile))})
	}
	return []page.Block{page.NewTable(fmt.Sprintf("Candidates by maximum likelihood for all values, the best first; a ΔAIC below %d is no clear difference", clearlyWorse),
		[]string{"Distribution", "ΔAIC", "A²", "Mean", "Standard deviation", "Fitted " + percent(r.Fractile)}, rows)}
}

// asYAML quotes text that could be anything but a word within braces.
func asYAML(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !strings.ContainsRune("._/", r) && !expr.IsName("a"+string(r)) }) {
		return strconv.Quote(text)
	}
	return text
}

// linesToPaste returns each with its label.
func (r *Result) linesToPaste() [][2]string {
	name := "X"
	if r.isModel() {
		name = "theta"
	} else if expr.IsName(r.Column) {
		name = r.Column
	}
	var keys []string
	for _, key := range r.Variable {
		if key.Text == "" {
			key.Text = strconv.FormatFloat(key.Number, 'g', 6, 64)
		}
		keys = append(keys, key.Name+": "+key.Text)
	}
	lines := [][2]string{{"The fitted variable, to paste into a study", name + ": {" + strings.Join(keys, ", ") + "}"}}
	if !r.IsPredictive || r.isModel() || len(r.Values) > limits.DataValues {
		return lines
	}
	keys = []string{"dist: " + r.Law, "data: " + asYAML(filepath.ToSlash(r.Source.Path)), "column: " + asYAML(r.Column), fmt.Sprint("fractile: ", r.Fractile)}
	if r.Known.COV > 0 {
		keys = append(keys, fmt.Sprint("cov: ", r.Known.COV))
	}
	if prior := priorAsYAML(r.Known); prior != "" {
		keys = append(keys, "prior: {"+prior+"}")
	}
	if r.AreMaxima {
		keys = append(keys, "period: 1 year")
	}
	return append(lines, [2]string{"Or point at the data, so that β allows for the size of the sample", page.Plain(name + ": {" + strings.Join(keys, ", ") + "}")})
}

func priorAsYAML(k fit.Knowledge) string {
	var keys []string
	if k.N > 0 {
		keys = append(keys, fmt.Sprintf("mean: %g, n: %g", k.Mean, k.N))
	}
	if k.PriorCOV > 0 {
		keys = append(keys, fmt.Sprintf("cov: %g, dof: %g", k.PriorCOV, k.DOF))
	}
	return strings.Join(keys, ", ")
}
