// Package library finds the built-in model that a variable names with from, and says which of its keys are taken.
package library

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// None is the value of a key that a model leaves to the study.
const None = "none"

var models = sync.OnceValue(codes.Models)

// Find returns the model with a name, in any letter case. Its keys are shared, and must not be changed.
func Find(name string) (codes.Model, error) {
	var names, longer []string
	for _, m := range models() {
		if strings.EqualFold(m.Name, name) {
			return m, nil
		}
		names = append(names, m.Name)
		if strings.Contains(strings.ToLower(m.Name), strings.ToLower(name)) {
			longer = append(longer, m.Name)
		}
	}

	hint := "calibrate codes lists them"
	if len(longer) == 1 {
		hint = fmt.Sprintf("did you mean %q?", longer[0])
	} else if longer != nil {
		const mostListed = 15
		hint = "names with that in them are " + suggest.List(longer, mostListed)
	} else if meant := suggest.Nearest(name, names); meant != "" {
		hint = fmt.Sprintf("did you mean %q?", meant)
	}
	return codes.Model{}, fmt.Errorf("the library has no model %q; %s", name, hint)
}

// Taken returns the keys of a model that a variable's own keys leave in force, with those that are [None].
func Taken(m codes.Model, own []string) (keys []string) {
	has := func(key string) bool { return slices.Contains(own, key) }
	hasLocation := has("mean") || has("bias") || (has("nominal") && has("fractile"))
	hasSpread := has("cov") || has("std")

	for _, k := range []struct {
		name       string
		isReplaced bool
	}{
		{"dist", has("dist")},
		{"mean", hasLocation},
		{"bias", hasLocation},
		// Beside a mean alone, the fractile still gives the characteristic value.
		{"fractile", has("fractile") || (hasLocation && has("nominal"))},
		{"cov", hasSpread},
		{"std", hasSpread},
		{"period", has("period")},
	} {
		if m.Keys[k.name] != "" && !k.isReplaced {
			keys = append(keys, k.name)
		}
	}
	return keys
}
