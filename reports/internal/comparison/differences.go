package comparison

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// An input is one of the things that decide a result. Its value is "" if it was not given.
type input struct{ name, value string }

// A difference is an input with what each result has for it, or "".
type difference struct {
	input  string
	values []string
}

// settingsOf lists what was in force, and then the options.
func settingsOf(r *calibration.Result) []input {
	number := func(value float64) string {
		return strings.TrimSuffix(strconv.FormatFloat(value, 'g', 7, 64), "NaN")
	}

	inputs := []input{
		{"target", number(r.Target)},
		{"period", r.Period},
		{"aim", r.Aim},
		{"years survived", number(r.Survived)},
		{"method", r.Method},
		{"objective", r.Goal.Objective},
		{"beta_min", number(r.Goal.BetaMin)},
		{"step", number(r.Goal.Step)},
		{"pull", number(r.Goal.Pull)},
		{"constraints", strings.Join(r.Goal.Constraints, "; ")},
		{"design by", r.By},
		{"--code", r.Options.Code},
	}
	for _, name := range slices.Sorted(maps.Keys(r.Options.Set)) {
		inputs = append(inputs, input{"--set " + name, r.Options.Set[name]})
	}
	return inputs
}

// studyOf lists the study as it was written, and a checksum of each code file.
func studyOf(r *calibration.Result) []input {
	var inputs []input
	for path, text := range r.Study.Outline() {
		topKey, _, _ := strings.Cut(path, " / ")
		switch topKey {
		case "format", "title", "meta": // they decide nothing
		case "target", "period", "calibration": // the settings have them
		default:
			inputs = append(inputs, input{path, text})
		}
	}

	for _, source := range r.Sources[1:] {
		if strings.HasSuffix(source.Name, ".yaml") || strings.HasSuffix(source.Name, ".yml") {
			checksum := fmt.Sprintf("checksum %.4x", sha256.Sum256(source.Data))
			inputs = append(inputs, input{"the code file " + source.Name, checksum})
		}
	}
	return inputs
}

// canonical makes 5% the same as 0.05, and a + b the same as a+b.
func canonical(text string) string {
	withoutSpaces := strings.Join(strings.Fields(text), "")
	items := strings.Split(withoutSpaces, ";")
	for i, item := range items {
		if number, ok := expr.Number(item); ok {
			items[i] = strconv.FormatFloat(number, 'g', 14, 64)
		}
	}
	return strings.Join(items, ",")
}

// haveStudies reports whether every result holds the study that it came from.
func (c Comparison) haveStudies() bool {
	return !slices.ContainsFunc(c, func(e Entry) bool { return len(e.Result.Sources) == 0 })
}

// differences returns the inputs that are not the same in all results.
func (c Comparison) differences() []difference {
	var all []difference
	indices := map[string]int{}
	for i, e := range c {
		inputs := settingsOf(e.Result)
		if c.haveStudies() {
			inputs = append(inputs, studyOf(e.Result)...)
		}

		for _, in := range inputs {
			index, isKnown := indices[in.name]
			if !isKnown {
				index = len(all)
				indices[in.name] = index
				all = append(all, difference{input: in.name, values: make([]string, len(c))})
			}
			all[index].values[i] = in.value
		}
	}

	return slices.DeleteFunc(all, func(d difference) bool {
		first := canonical(d.values[0])
		return !slices.ContainsFunc(d.values, func(value string) bool { return canonical(value) != first })
	})
}

// definesZ matches the inputs that say what z is.
var definesZ = lazy.Regexp(`(^| / )(limit_states?|define|design / (variables?|cost|sections))( / |$)`)

// haveSameStructures reports whether the result at an index has the first's situations, and a z that means the same.
func (c Comparison) haveSameStructures(i int) bool {
	if i == 0 {
		return true
	}

	pair := Comparison{c[0], c[i]}
	sameID := func(a, b calibration.Situation) bool { return a.ID == b.ID }
	if !slices.EqualFunc(firstSet(c[0].Result).Situations, firstSet(c[i].Result).Situations, sameID) {
		return false
	}
	if !pair.haveStudies() {
		return false
	}

	usesZ := func(text string) bool { // as a variable's mean may
		formula, err := expr.Parse(text)
		return err == nil && slices.Contains(formula.Names(), c[0].Result.Study.Design.Variable.Text)
	}
	for _, d := range pair.differences() {
		isRule := strings.Contains(d.input, "design / rules")
		if definesZ().MatchString(d.input) || (!isRule && slices.ContainsFunc(d.values, usesZ)) {
			return false
		}
	}
	return true
}

// Warnings returns what makes the comparison doubtful, and each result's own warnings and unmet requirements under
// its name.
func (c Comparison) Warnings() []calibration.Warning {
	var warnings []calibration.Warning
	warn := func(code, format string, args ...any) {
		warnings = append(warnings, calibration.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
	}

	for _, d := range c.differences() {
		values := strings.Join(d.values, "; ")
		switch {
		case d.input == "period", d.input == "method", d.input == "aim" && slices.Contains(d.values, "yearly"):
			warn("not-comparable", "the %s differs (%s), so the values of β do not mean the same", d.input, values)
		case d.input == "years survived":
			warn("not-comparable", "the years survived differ (%s), so the values of β are for different ages", values)
		}
	}

	for _, e := range c {
		if len(e.Result.Sources) == 0 {
			warn("no-study", "%s does not hold its study, so only the settings are compared, not the inputs; "+
				"run the study again to save it", e.Name)
		}
		for _, own := range slices.Concat(e.Result.Unmet, e.Result.Warnings) {
			warn(own.Code, "%s: %s", e.Name, own.Message)
		}
	}
	return warnings
}
