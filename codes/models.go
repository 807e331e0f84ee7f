package codes

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"go.yaml.in/yaml/v4"
)

// A Model is a random variable as a published source describes it. docs/library.md says how a study uses one.
type Model struct {
	Name, Title, Notes string
	// Status says how well the values are confirmed to be those of the Source.
	Source, Status string
	// Unit is that of the mean and the std. It is empty if the model holds in any units.
	Unit string
	// Keys has some of dist, mean, bias, fractile, cov, std and period, as a study writes them.
	// One that is "none" is left to the study. A mean may be a formula of the word nominal.
	Keys map[string]string
}

// Models returns the built-in models of variables.
func Models() []Model {
	models := slices.Clone(builtInModels())
	for i := range models {
		models[i].Keys = maps.Clone(models[i].Keys)
	}
	return models
}

var builtInModels = sync.OnceValue(func() (models []Model) {
	var sources []struct {
		Source, Status string
		Models         []Model
	}
	data, _ := library.ReadFile("library/models.yaml") // embedded, and read in full by the tests
	_ = yaml.Unmarshal(data, &sources)

	for _, s := range sources {
		for _, m := range s.Models {
			m.Source = s.Source
			m.Status = s.Status
			models = append(models, m)
		}
	}
	return models
})

// String lists the keys with their values, and then the unit.
func (m Model) String() string {
	var parts []string
	for _, key := range []string{"dist", "mean", "bias", "fractile", "cov", "std", "period"} {
		if value := m.Keys[key]; value != "" {
			parts = append(parts, key+": "+value)
		}
	}
	if m.Unit != "" {
		parts = append(parts, "in "+m.Unit)
	}
	return strings.Join(parts, ", ")
}
