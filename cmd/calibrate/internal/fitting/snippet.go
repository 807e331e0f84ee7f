package fitting

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reliability/expr"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// A snippet is a line of YAML to paste into a study, with the label that introduces it.
type snippet struct {
	label, yaml string
}

// snippets returns the fitted variable, and the variable that points at the data if a study can take that.
func (r *Result) snippets() []snippet {
	name := "X"
	if r.isModel() {
		name = "theta"
	} else if expr.IsName(r.Column) {
		name = r.Column
	}

	fitted := snippet{
		label: "The fitted variable, to paste into a study",
		yaml:  name + ": {" + r.fittedKeys() + "}",
	}
	if !r.IsPredictive || r.isModel() || len(r.Values) > limits.DataValues {
		return []snippet{fitted}
	}

	fromData := snippet{
		label: "Or point at the data, so that β allows for the size of the sample",
		yaml:  page.Plain(name + ": {" + r.dataKeys() + "}"),
	}
	return []snippet{fitted, fromData}
}

// fittedKeys gives the variable by its parameters, to six digits.
func (r *Result) fittedKeys() string {
	var keys []string
	for _, key := range r.Variable {
		value := key.Text
		if value == "" {
			value = strconv.FormatFloat(key.Number, 'g', 6, 64)
		}
		keys = append(keys, key.Name+": "+value)
	}
	return strings.Join(keys, ", ")
}

// dataKeys gives the variable by its file and its column.
func (r *Result) dataKeys() string {
	keys := []string{
		"dist: " + r.Law,
		"data: " + quoteIfNeeded(filepath.ToSlash(r.Source.Path)),
		"column: " + quoteIfNeeded(r.Column),
		fmt.Sprint("fractile: ", r.Fractile),
	}
	if r.Known.COV > 0 {
		keys = append(keys, fmt.Sprint("cov: ", r.Known.COV))
	}
	if prior := priorKeys(r.Known); prior != "" {
		keys = append(keys, "prior: {"+prior+"}")
	}
	if r.AreMaxima {
		keys = append(keys, "period: 1 year")
	}
	return strings.Join(keys, ", ")
}

// priorKeys returns "" if there is no prior.
func priorKeys(k fit.Knowledge) string {
	var keys []string
	if k.N > 0 {
		keys = append(keys, fmt.Sprintf("mean: %g, n: %g", k.Mean, k.N))
	}
	if k.PriorCOV > 0 {
		keys = append(keys, fmt.Sprintf("cov: %g, dof: %g", k.PriorCOV, k.DOF))
	}
	return strings.Join(keys, ", ")
}

// quoteIfNeeded quotes text that YAML could read as anything but one word within braces.
func quoteIfNeeded(text string) string {
	for _, c := range text {
		isSafe := strings.ContainsRune("._/", c) || expr.IsName("a"+string(c))
		if !isSafe {
			return strconv.Quote(text)
		}
	}
	return text
}
