// Package templates holds studies to start from. Their comments teach the format.
package templates

import (
	"embed"
	"slices"
)

//go:embed *.yaml *.csv
var studies embed.FS

// A Template is one starter study. Its Name is that of its file, and its Summary one line for a list.
type Template struct{ Name, Summary string }

// all must name every study that is embedded.
var all = []Template{
	{"member", "the smallest useful study: one member and one free factor"},
	{"eurocode", "EN 1990's load factors over 810 design situations"},
	{"eurocode-by-load", "the same, with one factor for each of wind, snow and imposed load"},
	{"eurocode-610ab", "the same for expressions 6.10a and 6.10b, from the library of codes"},
	{"check-member", "a real steel beam, checked against a class target"},
	{"two-actions", "office load with wind: a load factor and a combination factor"},
	{"uplift", "an anchor, where the weight of the roof helps"},
	{"asce", "a resistance factor under the combinations of ASCE 7"},
	{"danish", "load and material factors together, with two design rules"},
	{"belarus", "a national calibration of steel members, with yearly maxima raised to 50 years"},
	{"shear", "EN 1992's shear formula with its min and max, over 6,840 situations"},
	{"plastic-section", "a design variable that is the mean of a random variable"},
	{"existing-structure", "a material factor from ten cores and a proof load"},
	{"load-tests", "from a database of load tests to a resistance factor for each design method"},
	{"fatigue", "a design fatigue factor, with one- and two-slope S–N curves"},
	{"corrosion", "a beam that weakens with age under a varying load, year by year"},
}

// All returns the templates, the simplest first.
func All() []Template { return slices.Clone(all) }

// YAML returns the study with a name, and false if there is none.
func YAML(name string) ([]byte, bool) {
	data, err := studies.ReadFile(name + ".yaml")
	return data, err == nil
}

// Data returns the file that a template reads, which is named as the template, with .csv. It is nil if there is none.
func Data(name string) []byte {
	data, _ := studies.ReadFile(name + ".csv")
	return data
}
