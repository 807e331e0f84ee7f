package basis

import (
	"cmp"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// variableTable has the random variables as they were written.
func variableTable(r *view.Report) page.Table {
	titles := []string{"Variable", "Distribution", "Given by", "Characteristic value", "Period"}
	return byFamily(r, "Variables as the study gives them", titles, func(f calibration.Family) [][]any {
		var rows [][]any
		for _, v := range f.Part.Variables {
			rows = append(rows, []any{
				page.Symbol(v.Name.Text),
				page.Plain(v.Dist.Text),
				definitionInWords(v),
				characteristicInWords(v),
				page.Plain(cmp.Or(v.Period.Text, "–")),
			})
		}
		return rows
	})
}

// definitionInWords lists all that the study gives for a variable, beside its distribution.
func definitionInWords(v study.Variable) string {
	var parts []string
	addNumbers := func(numbers []study.Entry) {
		for _, e := range numbers {
			parts = append(parts, page.Symbol(e.Name.Text)+view.Equals+page.Formula(e.Value.Text))
		}
	}
	addIfGiven := func(label string, value study.Value) {
		if value.Text != "" {
			parts = append(parts, label+" "+page.Plain(value.Text))
		}
	}

	addIfGiven("from", v.From)
	if v.Data != nil {
		parts = append(parts, dataInWords(v))
	}
	addNumbers(v.Numbers)
	if v.Truncate.Lo.Given() {
		parts = append(parts, "truncated to the range "+intervalInWords(v.Truncate))
	}

	addIfGiven("extreme:", v.Extreme)
	addIfGiven("action", v.Action)
	addIfGiven("renewed every", v.Interval)
	addIfGiven("share of intervals present", v.Present)
	addIfGiven("a process with a correlation time of", v.CorrelationTime)

	if v.Companion != nil {
		parts = append(parts, "as a companion "+page.Plain(v.Companion.Dist.Text))
		addNumbers(v.Companion.Numbers)
	}
	return strings.Join(parts, ", ")
}

// characteristicInWords says which value of a variable is its characteristic one.
func characteristicInWords(v study.Variable) string {
	if c := v.Characteristic; c != nil {
		text := page.Formula(c.Fractile.Text) + " fractile of " + page.Formula(c.Of.Text)
		return strings.TrimSuffix(text+" over "+page.Plain(c.Period.Text), " over ")
	}

	characteristic := "mean"
	for _, e := range v.Numbers {
		switch e.Name.Text {
		case "nominal":
			return "nominal"
		case "fractile":
			characteristic = "fractile"
		}
	}
	return characteristic
}

// momentTable has what the random variables come to, as spans over each family's situations.
func momentTable(r *view.Report) page.Table {
	titles := []string{"Variable", "Distribution", "Mean", "Standard deviation", "C.o.v.", "Characteristic value"}
	return byFamily(r, "Values of the variables, before any change of period", titles, momentRows)
}

func momentRows(f calibration.Family) [][]any {
	var rows [][]any
	for i, v := range f.Variables {
		distribution := page.LawInWords(strings.Join(v.Distributions, ", "))
		if f.Part.Variables[i].Data != nil {
			distribution += ", from data; the moments are the sample's"
		}
		if v.IsConditional {
			distribution += ", given the characteristic values of others"
		}

		if v.DependsOnZ {
			follows := "follows " + page.Symbol(f.Part.Design.Variable.Text)
			rows = append(rows, []any{page.Symbol(v.Name), distribution, follows, "–", "as given", follows})
			continue
		}

		cov := view.SpanCell(v.COV, page.ThreeDecimals)
		if v.Mean.Min == 0 && v.Mean.Max == 0 {
			cov = ""
		}
		rows = append(rows, []any{
			page.Symbol(v.Name),
			distribution,
			view.SpanCell(v.Mean, page.Significant),
			view.SpanCell(v.Std, page.Significant),
			cov,
			view.SpanCell(v.Characteristic, page.Significant),
		})
	}
	return rows
}

func correlationTable(r *view.Report) page.Table {
	return byFamily(r, "Correlations", []string{"Variable", "With", "ρ"}, func(f calibration.Family) [][]any {
		var rows [][]any
		for _, c := range f.Part.Correlation {
			rows = append(rows, []any{page.Symbol(c.A.Text), page.Symbol(c.B.Text), inputCell(c.Rho.Text)})
		}
		return rows
	})
}
