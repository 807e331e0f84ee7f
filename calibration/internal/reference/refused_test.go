package reference

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
)

// refusals are the pairs that the engine refuses by name.
var refusals = []string{
	"SORM does not apply",
	"SORM is undefined, because the design point is on a corner",
	"without a finite standard deviation cannot have a correlation",
	"is 0 while it is absent",
	"can step over the failures of one stretch of time",
	"is favourable, and Turkstra's rule",
	"is favourable, and so is not what matters",
	"the exact combination cannot be followed through time",
	"the exact combination needs",
	"an action with an interval or a companion cannot be a formula of another",
	"take turns to lead, which cannot allow for survival",
	"must be the only variable that varies in time",
	"is one of several loads that vary in time",
	"cannot depend on it",
	"varies in time, so it cannot be correlated",
	"varies in time, which a system cannot follow",
}

// limits are the kinds of study for which the engine may say that it has no trustworthy answer, and why.
var limits = []struct {
	name           string
	message, study *regexp.Regexp
}{
	{
		"FORM on a jump",
		regexp.MustCompile(`a kink or a jump|FORM finds no design point`),
		regexp.MustCompile(`if\(abs\(Q\)|present:`),
	},
	{
		"FORM on a corner, given survival",
		regexp.MustCompile(`a kink or a jump`),
		regexp.MustCompile(`(?s)(min|max)\(.*(survived|yearly)`),
	},
	{
		"FORM on a mode that has survived its weakest age",
		regexp.MustCompile(`no clear probability of failure given|unable to fail|survival so far is practically impossible`),
		regexp.MustCompile(`title: .*(hardening|repair|two modes|series).*(survived|yearly)`),
	},
	{
		"a proof load that a trial size cannot have carried",
		regexp.MustCompile(`the condition .* is practically impossible`),
		regexp.MustCompile(`proof load`),
	},
	{
		"too few samples for a β far above 2",
		regexp.MustCompile(`none of \d+ samples failed`),
		regexp.MustCompile(`least depth|mildest year|companion|relieving action`),
	},
	{
		"a target beyond what any z gives",
		regexp.MustCompile(`the (highest|lowest) β found|β jumps past it|no positive z was found for the target`),
		regexp.MustCompile(`level\*2|self-weight|proof load`),
	},
}

func (c *comparison) refusal(err error) string {
	for _, refusal := range refusals {
		if strings.Contains(err.Error(), refusal) {
			return "refused: " + refusal
		}
	}
	for _, limit := range limits {
		if limit.message.MatchString(err.Error()) && limit.study.MatchString(c.text) {
			return "no answer: " + limit.name
		}
	}
	c.Errorf("no answer: %v", err)
	return ""
}

func warns(result *calibration.Result, code string) bool {
	return slices.ContainsFunc(result.Warnings, func(w calibration.Warning) bool { return w.Code == code })
}

// hasFavourableExtreme reports whether any variable is taken at an extreme that helps.
func (s *structure) hasFavourableExtreme() bool {
	s.size()
	sim := s.simulations()[0]
	return slices.ContainsFunc(sim.all, func(v *variable) bool { return v.varies() && sim.helps(v) })
}

var designAndFactors = regexp.MustCompile(`(?s)design:\n.*?\nfactors: [^\n]*\n|, action: \w+`)

// asBuilt writes the sizes as parameters, in place of the design.
func asBuilt(text string, built sizes) string {
	text = designAndFactors.ReplaceAllString(text, "")
	for _, name := range slices.Sorted(maps.Keys(built)) {
		text = strings.Replace(text, "\nparameters: {", fmt.Sprintf("\nparameters: {%s: %v, ", name, built[name]), 1)
	}
	return text
}
