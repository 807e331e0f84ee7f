package pairs

import (
	"errors"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
)

// refused has every pair that gets no answer, with the words by which the message names its two features.
// Any other pair must get one.
var refused = map[string][]string{
	"record,process":    {"process Q", "only variable that varies"},
	"record,cumulative": {"Y", "several loads that vary in time"},
	"record,yearly":     {"Y", "several loads that vary in time"},
	"record,survived":   {"Y", "several loads that vary in time"},
	"minima,process":    {"process Q", "only variable that varies"},
	"minima,cumulative": {"F", "several loads that vary in time"},
	"minima,yearly":     {"F", "several loads that vary in time"},
	"minima,survived":   {"F", "several loads that vary in time"},
	"turkstra,process":  {"interval", "Gaussian process"},
	"turkstra,yearly":   {"take turns to lead", "yearly"},
	"turkstra,survived": {"take turns to lead", "survived"},
	"exact,modes":       {"exact combination", "one limit state that adds the actions up"},
	"exact,system":      {"exact combination", "not a system"},
	"exact,process":     {"interval", "Gaussian process"},
	"exact,cumulative":  {"exact combination", "time"},
	"exact,yearly":      {"exact combination", "time"},
	"exact,survived":    {"exact combination", "time"},
	"sections,sizes":    {"sections", "variables"},
	"system,process":    {"system", "Q varies in time"},
	"system,cumulative": {"system", "Q varies in time"},
	"system,yearly":     {"system", "Q varies in time"},
	"system,survived":   {"system", "Q varies in time"},
	"system,sorm":       {"system", "SORM"},
	"given,sorm":        {"given", "SORM"},
	"yearly,sorm":       {"yearly", "SORM"},
	"survived,sorm":     {"survived", "SORM"},

	"yearly,line":          {"yearly", "method line"},
	"yearly,directional":   {"yearly", "method directional"},
	"survived,line":        {"survived", "method line"},
	"survived,directional": {"survived", "method directional"},
}

// checkRefused requires the refusal of every command that takes the method.
func checkRefused(t *testing.T, p *pair, words []string) {
	refuses := func(name string, do command, m *model) {
		_, err := try(t, do, m, calibration.Options{})
		if _, isMistake := errors.AsType[study.Mistakes](err); !isMistake && !errors.Is(err, calibration.ErrNoAnswer) {
			t.Fatalf("%s does not refuse the study: %v", name, err)
		}
		for _, word := range words {
			if !strings.Contains(err.Error(), word) {
				t.Errorf("%s does not say %q: %v", name, word, err)
			}
		}
	}
	refuses("analyse", calibration.Analyse, p.with(func(m *model) {
		m.sizes = map[string]section{"heavy": {1.4, 1}, "light": {1.4, 1}}
	}))
	if !p.isSampled() {
		refuses("check", calibration.Check, p.model)
		refuses("run", calibration.Run, p.model)
		refuses("design", calibration.Design, p.model)
	}
}
