package fitting

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// In this file, \u00a0 is a space at which no line may break.

// percent writes a probability with two decimals at most, or with more if it is close to 0 or to 1.
func percent(p float64) string {
	leadingZeros := int(-math.Log10(min(p, 1-p)))
	decimals := 2 + max(0, leadingZeros-1)
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(100*p, 'f', decimals, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64) + "\u00a0%"
}

// finding is the start of every report: what was fitted, the two values, and what they rest on.
func (r *Result) finding() []page.Block {
	columns := []string{"", "Value", "Fractile"}
	rows := [][]any{
		{"Characteristic value", page.Significant.Of(r.Characteristic), percent(r.Fractile)},
		{"Design value", page.Significant.Of(r.Design), percent(r.DesignFractile)},
		{"Partial factor", page.ThreeDecimals.Of(r.PartialFactor()), ""},
	}
	if !math.IsNaN(r.K) {
		columns = append(columns, "k")
		for i, k := range []float64{r.K, r.KDesign, math.NaN()} {
			rows[i] = append(rows[i], page.ThreeDecimals.Of(k))
		}
	}

	opening := r.sampleInWords()
	caption := "The characteristic and the design value"
	if r.isModel() {
		opening = r.modelInWords() +
			" The values below are multiples of the prediction at the means of those variables."
		caption = "The resistance over its prediction"
	}

	return []page.Block{
		page.Paragraph(opening),
		page.NewTable(caption, columns, rows),
		page.Paragraph(r.basisInWords() + r.designValueInWords()),
	}
}

func (r *Result) modelInWords() string {
	text := fmt.Sprintf("Over %d tests, the model has a bias of b\u00a0=\u00a0%s by least squares, "+
		"and its error a c.o.v. of V%s\u00a0=\u00a0%s. ",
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

	text := fmt.Sprintf("The %d %s have a mean of %s and a standard deviation of %s",
		len(r.Values), kind, page.Significant.Of(r.Mean), page.Significant.Of(r.Std))
	if len(r.Values) == 1 {
		text = fmt.Sprintf("The one value is %s", page.Significant.Of(r.Mean))
	} else if r.Mean > r.Std {
		text += fmt.Sprintf(", a c.o.v. of %s", page.ThreeDecimals.Of(r.Std/r.Mean))
	}
	return fmt.Sprintf("%s. The distribution is %s, %s.", text, page.LawInWords(r.Law), r.methodInWords())
}

// methodInWords says how the parameters were estimated.
func (r *Result) methodInWords() string {
	var known []string
	k := r.Known
	if k.COV > 0 {
		known = append(known, fmt.Sprintf("a known c.o.v. of %g", k.COV))
	}
	if k.N > 0 {
		known = append(known, fmt.Sprintf("a prior mean of %g that is worth %g tests", k.Mean, k.N))
	}
	if k.PriorCOV > 0 {
		known = append(known, fmt.Sprintf("a prior c.o.v. of %g with %g degrees of freedom", k.PriorCOV, k.DOF))
	}

	switch {
	case known != nil:
		return "with " + strings.Join(known, " and ")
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

// basisInWords says of which distribution the two values are fractiles.
func (r *Result) basisInWords() string {
	switch {
	case r.isModel():
		return "Both values follow EN 1990, D.8. "
	case !math.IsNaN(r.K) && r.Known.N+r.Known.DOF == 0:
		return "Both values allow for the size of the sample, by EN 1990, D.7. "
	case r.IsPredictive:
		return "Both values allow for the size of the sample: they are fractiles of the predictive distribution. "
	}
	return "Both values are fractiles of the fitted distribution. "
}

// designValueInWords says where the design value's fractile comes from.
func (r *Result) designValueInWords() string {
	switch {
	case r.AreMaxima:
		return fmt.Sprintf("The fractiles are of one year's maximum. "+
			"The design value is at α\u00a0=\u00a0−0.7 and β\u00a0=\u00a0%g over %g years.", r.Target, r.Years)
	case r.IsLoad:
		return fmt.Sprintf("The design value is at α\u00a0=\u00a0−0.7 and β\u00a0=\u00a0%g.", r.Target)
	case r.Target != 0:
		return fmt.Sprintf("The design value is at α\u00a0=\u00a00.8 and β\u00a0=\u00a0%g. "+
			"No conversion factor η is applied.", r.Target)
	}
	return "The design value is at 0.1\u00a0%, as in table D2, and not at Φ(−0.8\u00a0×\u00a03.8). " +
		"No conversion factor η is applied."
}

// candidateTable compares the distributions, if more than one could be fitted.
func (r *Result) candidateTable() []page.Block {
	if len(r.Candidates) < 2 {
		return nil
	}

	var rows [][]any
	for _, c := range r.Candidates {
		mean, std := c.Distribution.Moments()
		rows = append(rows, []any{
			page.LawInWords(c.Law),
			page.TwoDecimals.Of(c.AIC - r.Candidates[0].AIC),
			page.TwoDecimals.Of(c.AndersonDarling),
			page.Significant.Of(mean),
			page.Significant.Of(std),
			page.Significant.Of(c.Distribution.Quantile(r.Fractile)),
		})
	}

	caption := fmt.Sprintf("Candidates by maximum likelihood for all values, the best first; "+
		"a ΔAIC below %d is no clear difference", clearlyWorse)
	columns := []string{"Distribution", "ΔAIC", "A²", "Mean", "Standard deviation", "Fitted " + percent(r.Fractile)}
	return []page.Block{page.NewTable(caption, columns, rows)}
}
