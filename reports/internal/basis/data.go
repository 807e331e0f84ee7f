package basis

import (
	"fmt"
	"math"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// dataInWords describes a variable that comes from test results, as the study gives it.
func dataInWords(v study.Variable) string {
	const mostShown = 30

	text := view.Count(len(v.Data.Values), "value", "values")
	if v.Data.File != "" {
		text += page.Plain(fmt.Sprintf(" under “%s” in %s", v.Data.Column, v.Data.File))
	}

	var keys []string
	for _, e := range v.Data.Keys {
		if e.Name.Text != "column" {
			keys = append(keys, page.Plain(e.Name.Text+": "+e.Value.Text))
		}
	}
	if keys == nil && len(v.Data.Values) <= mostShown {
		var values []string
		for _, value := range v.Data.Values {
			values = append(values, page.AsWritten.Of(value).String())
		}
		text += " (" + suggest.List(values, mostShown) + ")"
	} else if keys != nil {
		text += " (" + strings.Join(keys, "; ") + ")"
	}

	var prior []string
	for _, e := range v.Prior {
		prior = append(prior, e.Name.Text+view.Equals+page.Formula(e.Value.Text))
	}
	if prior != nil {
		text += " and a prior with " + strings.Join(prior, ", ")
	}
	return text
}

// sampleTable has the statistics of each sample, and the distribution that it was given.
func sampleTable(r *view.Report) page.Table {
	var rows [][]any
	for _, reading := range r.Evidence.Readings {
		for _, s := range reading.Samples {
			rows = append(rows, []any{
				sampleName(r, reading, s),
				page.AsWritten.Of(float64(s.N)),
				page.Significant.Of(s.Mean),
				page.ThreeDecimals.Of(s.Std / math.Abs(s.Mean)),
				estimateInWords(s),
			})
		}
	}
	const caption = "The samples. A predictive distribution allows for the size of its sample"
	return page.NewTable(caption, []string{"Variable", "n", "Mean", "C.o.v.", "Distribution"}, rows)
}

func sampleName(r *view.Report, reading detail.Reading, s detail.Sample) string {
	name := page.Symbol(reading.Variable)
	if s.Group != "" {
		name += ", " + page.Plain(s.Group)
	}
	if r.HasFamilies() && len(reading.Families) < len(r.Families) {
		name += page.Plain(" (" + suggest.List(reading.Families, 3) + ")")
	}
	return name
}

func estimateInWords(s detail.Sample) string {
	text := page.LawInWords(s.Law) + ", " + s.MethodInWords
	if s.Censored > 0 {
		text += ", with " + view.Count(s.Censored, "value as a lower bound", "values as lower bounds")
	}
	if s.IsPredictive {
		return text + "; predictive"
	}
	return text + "; with no allowance for the size of the sample"
}
