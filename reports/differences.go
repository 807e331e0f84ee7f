package reports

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

// A difference is an input with what each result has for it, or "".
type difference struct {
	input  string
	values []string
}

// inputsOf lists all that decides a result: first what was in force, then the options, then the study as written.
func inputsOf(r *calibration.Result, withStudy bool) (inputs [][2]string) {
	add := func(input, value string) { inputs = append(inputs, [2]string{input, value}) }
	number := func(input string, value float64) {
		add(input, strings.TrimSuffix(strconv.FormatFloat(value, 'g', 7, 64), "NaN"))
	}
	number("target", r.Target)
	add("period", r.Period)
	add("aim", r.Aim)
	number("years survived", r.Survived)
	add("method", r.Method)
	add("objective", r.Goal.Objective)
	number("beta_min", r.Goal.BetaMin)
	number("step", r.Goal.Step)
	number("pull", r.Goal.Pull)
	add("constraints", strings.Join(r.Goal.Constraints, "; "))
	add("design by", r.By)
	add("--code", r.Options.Code)
	for _, name := range slices.Sorted(maps.Keys(r.Options.Set)) {
		add("--set "+name, r.Options.Set[name])
	}
	if !withStudy {
		return inputs
	}
	for path, text := range r.Study.Outline() {
		if top, _, _ := strings.Cut(path, " / "); !slices.Contains([]string{"format", "title", "meta", "target", "period", "calibration"}, top) {
			add(path, text)
		}
	}
	for _, source := range r.Sources[1:] {
		if strings.HasSuffix(source.Name, ".yaml") || strings.HasSuffix(source.Name, ".yml") {
			add("the code file "+source.Name, fmt.Sprintf("checksum %.4x", sha256.Sum256(source.Data)))
		}
	}
	return inputs
}

// canonical makes 5% the same as 0.05, and a + b the same as a+b.
func canonical(text string) string {
	items := strings.Split(strings.Join(strings.Fields(text), ""), ";")
	for i, item := range items {
		if number, ok := expr.Number(item); ok {
			items[i] = strconv.FormatFloat(number, 'g', 14, 64)
		}
	}
	return strings.Join(items, ",")
}

func (c Comparison) haveStudies() bool {
	return !slices.ContainsFunc(c, func(e Entry) bool { return len(e.Result.Sources) == 0 })
}

func (c Comparison) differences() []difference {
	var all []difference
	places := map[string]int{}
	for i, e := range c {
		for _, input := range inputsOf(e.Result, c.haveStudies()) {
			if _, isKnown := places[input[0]]; !isKnown {
				places[input[0]], all = len(all), append(all, difference{input[0], make([]string, len(c))})
			}
			all[places[input[0]]].values[i] = input[1]
		}
	}
	return slices.DeleteFunc(all, func(d difference) bool {
		return !slices.ContainsFunc(d.values, func(value string) bool { return canonical(value) != canonical(d.values[0]) })
	})
}

var meaningOfZ = lazy.Regexp(`(^| / )(limit_states?|define|design / (variables?|cost|sections))( / |$)`)

// haveSameStructures reports whether a result has the first's situations, and a z that means the same.
func (c Comparison) haveSameStructures(i int) bool {
	pair := Comparison{c[0], c[i]}
	isSame := slices.EqualFunc(firstSet(c[0].Result).Situations, firstSet(c[i].Result).Situations, func(a, b calibration.Situation) bool { return a.ID == b.ID })
	usesZ := func(text string) bool { // as a variable's mean may
		formula, err := expr.Parse(text)
		return err == nil && slices.Contains(formula.Names(), c[0].Result.Study.Design.Variable.Text)
	}
	return i == 0 || (isSame && pair.haveStudies() && !slices.ContainsFunc(pair.differences(), func(d difference) bool {
		return meaningOfZ().MatchString(d.input) || (!strings.Contains(d.input, "design / rules") && slices.ContainsFunc(d.values, usesZ))
	}))
}

// Warnings returns what makes the comparison doubtful, and each result's own warnings and unmet requirements under its name.
func (c Comparison) Warnings() (warnings []calibration.Warning) {
	warn := func(code, format string, args ...any) {
		warnings = append(warnings, calibration.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
	}
	for _, d := range c.differences() {
		if d.input == "period" || (d.input == "aim" && slices.Contains(d.values, "yearly")) || d.input == "method" {
			warn("not-comparable", "the %s differs (%s), so the values of β do not mean the same", d.input, strings.Join(d.values, "; "))
		} else if d.input == "years survived" {
			warn("not-comparable", "the years survived differ (%s), so the values of β are for different ages", strings.Join(d.values, "; "))
		}
	}
	for _, e := range c {
		if len(e.Result.Sources) == 0 {
			warn("no-study", "%s does not hold its study, so only the settings are compared, not the inputs; run the study again to save it", e.Name)
		}
		for _, own := range slices.Concat(e.Result.Unmet, e.Result.Warnings) {
			warn(own.Code, "%s: %s", e.Name, own.Message)
		}
	}
	return warnings
}
