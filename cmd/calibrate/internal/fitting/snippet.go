package fitting

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reliability/expr"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// A snippet is lines of YAML to paste into a study, with the label above them and a note below, which may be "".
type snippet struct {
	label, note string
	lines       []string
}

// A variable is a distribution as a study gives it.
type variable []key

// A key is one of a variable's, such as dist or mean. It has a text or a number.
type key struct {
	name, text string
	number     float64
}

func sixDigits(x float64) string { return strconv.FormatFloat(tie.Nudge(x), 'g', 6, 64) }

func (v variable) isFinite() bool {
	return !slices.ContainsFunc(v, func(k key) bool { return math.IsNaN(k.number) || math.IsInf(k.number, 0) })
}

// String writes the variable as YAML.
func (v variable) String() string {
	var keys []string
	for _, k := range v {
		value := k.text
		if value == "" {
			value = sixDigits(k.number)
		}
		keys = append(keys, k.name+": "+value)
	}
	return "{" + strings.Join(keys, ", ") + "}"
}

func (v variable) writeJSON(w *jsonout.Writer) {
	w.Inline("variable", func() {
		for _, k := range v {
			if k.text != "" {
				w.Text(k.name, k.text)
			} else {
				w.Number(k.name, k.number)
			}
		}
	})
}

// variableName is the header of the values if that can be a name.
func (t *task) variableName() string {
	name, _, _ := strings.Cut(t.set.Header, " [")
	name, _, _ = strings.Cut(name, " (")
	if expr.IsName(name) {
		return name
	}
	return "X"
}

// lineOf gives a fitted variable its name. That of a group ends in the group's name, or else in its number.
func (t *task) lineOf(name string, s dataset.Sample, v variable) string {
	if t.By == "" {
		return name + ": " + v.String()
	}
	if own := name + "_" + s.Name; expr.IsName(own) {
		return own + ": " + v.String()
	}
	k := slices.IndexFunc(t.set.Groups, func(other dataset.Sample) bool { return other.Name == s.Name })
	return fmt.Sprintf("%s%d: %s  # %s", name, k+1, v, page.Plain(s.Name))
}

// dataKeys are the flags that a study has as keys beside a variable's data, with _ for -.
var dataKeys = []string{
	"sheet", "decimal", "missing", "hidden-rows", "where", "by", "censored",
	"date", "year-starts", "coverage", "predicted", "method", "share", "min-cov",
}

// dataLine gives the variable by its file, and by all that was asked of that.
func (t *task) dataLine(name, law string, furtherKeys ...string) string {
	keys := []string{
		"dist: " + law,
		"data: " + quoteIfNeeded(filepath.ToSlash(t.source.Path)),
		"column: " + quoteIfNeeded(t.set.Header),
	}
	for _, s := range t.given() {
		if !slices.Contains(dataKeys, s.Name) {
			continue
		}
		var values []string
		for _, typed := range s.typed() {
			if _, isNumber := s.Value.(number); !isNumber {
				typed = quoteIfNeeded(typed)
			}
			values = append(values, typed)
		}
		value := values[0]
		if len(values) > 1 {
			value = "[" + strings.Join(values, ", ") + "]"
		}
		if s.Name == "method" && t.Method == estimate.ByTail {
			value = t.tail()
		}
		keys = append(keys, keyOf(s)+": "+value)
	}

	if t.KnownCOV > 0 {
		keys = append(keys, fmt.Sprint("cov: ", t.KnownCOV))
	}
	if prior := priorKeys(t.known); prior != "" {
		keys = append(keys, "prior: {"+prior+"}")
	}
	return name + ": {" + strings.Join(append(keys, furtherKeys...), ", ") + "}"
}

// tail is the method by which a study fits the same tail.
func (t *task) tail() string {
	if t.IsLoad || t.AreMaxima {
		return estimate.UpperTail
	}
	return estimate.LowerTail
}

// keyOf is a setting's name in a study and in the JSON result.
func keyOf(s Setting) string { return strings.ReplaceAll(s.Name, "-", "_") }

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
// Either kind of quotes keeps it whole, and the single ones leave a condition such as grade == "C24" easy to read.
func quoteIfNeeded(text string) string {
	isSpecial := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("._/", r)
	}
	_, isNumber := expr.Number(text)
	isWord := !slices.Contains([]string{"", "null", "true", "false", ".nan", ".inf"}, strings.ToLower(text))
	isPrintable := !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) })

	switch {
	case isWord && !isNumber && !strings.ContainsFunc(text, isSpecial):
		return text
	case isPrintable && strings.ContainsAny(text, `"\`):
		return "'" + strings.ReplaceAll(text, "'", "''") + "'"
	}
	return strconv.Quote(text)
}
