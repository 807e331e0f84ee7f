package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/pflag"

	"github.com/codecalibration/calibrate/reliability/expr"
)

// gathers is the annotation of a flag that keeps all its values, although the parser does not know it as a list.
const gathers = "gathers"

var (
	// flagsByName take NAME=VALUE, and may be repeated for other names.
	flagsByName = []string{"set", "range"}
	// flagsOfNumbers are those for which 3.8 and 3.80 are one value. As folders or headers they would be two.
	flagsOfNumbers = []string{"set", "target", "beta-min", "step", "pull", "samples", "cov"}

	// adviceOnRepeats says what to do instead of giving a flag twice, where there is more to say than "once".
	adviceOnRepeats = map[string]string{
		"sweep":    "one sweep is made at a time",
		"code":     "give it once, or set codes side by side with calibrate compare",
		"where":    "join the conditions by and, or by or",
		"censored": "join the conditions by and, or by or",
	}
)

// A flagWatch notes what the parser lets pass: a second value that would replace the first, and a flag in the place
// of a value.
type flagWatch struct {
	flags *pflag.FlagSet
	given map[string]string // the value of each flag, or of each flag and name, as in "--set gamma_Q"
	fault error             // the first
}

// set gives a flag the value that was typed for it.
func (w *flagWatch) set(flag *pflag.Flag, typed string) error {
	rest, hasHyphens := strings.CutPrefix(typed, "--")
	if hasHyphens && strings.IndexFunc(rest, unicode.IsLetter) == 0 {
		w.fault = cmp.Or(w.fault, fmt.Errorf("--%s needs a value", flag.Name))
		return nil
	}

	w.fault = cmp.Or(w.fault, w.note(flag, typed))
	return w.flags.Set(flag.Name, typed)
}

// note records a value, and refuses it if it would replace another.
func (w *flagWatch) note(flag *pflag.Flag, typed string) error {
	subject, value := "--"+flag.Name, typed
	_, isList := flag.Value.(pflag.SliceValue)
	_, isGathered := flag.Annotations[gathers]

	switch name, ofName, hasName := strings.Cut(typed, "="); {
	case hasName && slices.Contains(flagsByName, flag.Name):
		subject += " " + strings.TrimSpace(name)
		value = strings.TrimSpace(ofName)
	case isList || isGathered:
		return nil
	}

	earlier, isRepeated := w.given[subject]
	w.given[subject] = value
	if !isRepeated || isSameValue(flag.Name, earlier, value) {
		return nil
	}
	advice := cmp.Or(adviceOnRepeats[flag.Name], "give it once")
	return fmt.Errorf("%s is given twice, as %q and as %q; %s", subject, earlier, value, advice)
}

func isSameValue(flag, a, b string) bool {
	x, isNumberA := expr.Number(a)
	y, isNumberB := expr.Number(b)
	if isNumberA && isNumberB && slices.Contains(flagsOfNumbers, flag) {
		return x == y
	}
	return a == b
}
