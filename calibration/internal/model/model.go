// Package model is a study after it has been compiled: its families with their formulas, its situations and its goal.
//
// Only packages resolve and compile write to a model. After that it never changes and holds no context, so that any
// number of goroutines may read it. A changed study is another model, made by the methods in change.go.
//
// A [Frame] is one goroutine's copy of the numbers that the formulas of a situation read.
package model

import (
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
)

// A Model is a study made ready for one command.
type Model struct {
	Study *study.Study
	// Sources are the study's files, and then its code files.
	Sources []study.Source

	Period  ReferencePeriod
	Method  Method
	Goal    Goal
	Factors []Factor

	Families []*Family
	// Compiled has each family once for every set of formulas that its situations use.
	Compiled   []*CompiledFamily
	Situations []Situation

	// Warnings are the doubts that the input gave rise to.
	Warnings Warnings
}

// Has reports whether any situation is of a compiled family with a property.
func (m *Model) Has(property func(*CompiledFamily) bool) bool {
	return slices.ContainsFunc(m.Compiled, property)
}

// SituationsWith returns the places of the situations whose compiled family has a property.
func (m *Model) SituationsWith(property func(*CompiledFamily) bool) []int {
	var places []int
	for i := range m.Situations {
		if property(m.Situations[i].Family) {
			places = append(places, i)
		}
	}
	return places
}

// A Situation is one design situation.
type Situation struct {
	Family *CompiledFamily
	// Index is its place among all situations. It chooses its random numbers too.
	Index    int
	ID, Name string
	// Weight is its share of all situations.
	Weight float64

	// Parameters has NaN for one that holds text.
	Parameters     []float64
	ParameterNames *Names

	// Joint is the distribution of its variables, or nil if a frame is to build that whenever it is needed.
	Joint *Joint
	// Perturbation is nil unless an assumption about one of its variables has been changed.
	Perturbation *Perturbation
}

// Names are what many lists of numbers share. Texts is nil, or has "" for each name that holds a number.
type Names struct{ Names, Texts []string }

// A ReferencePeriod is the time that β speaks of. Ages are in years from the day that the structure was built.
type ReferencePeriod struct {
	Years float64
	// Start and End are the ages at its ends. The structure has survived until the start.
	Start, End float64
	// HasTime is true if the study follows its limit states through the period.
	HasTime bool
	// IsYearly is true if β is that of the worst year, and not of the whole period.
	IsYearly bool
	// IsExact is true if actions that vary in time are summed exactly, and not by Turkstra's rule.
	IsExact bool
}

// IsGivenSurvival reports whether β is conditional on survival until some age.
func (p ReferencePeriod) IsGivenSurvival() bool { return p.IsYearly || p.Start > 0 }

// The methods that every command takes. Analyse takes the sampling methods too.
const (
	FORM     = "form"
	SORM     = "sorm"
	Integral = "integral"
)

// A Method says how β is computed.
type Method struct {
	Name string
	Seed uint64
	// Samples and COV stop a sampling method. Each is 0 if it is not given.
	Samples int
	COV     float64
	// IsThorough is true in a study so small that every integral can afford its widest search.
	IsThorough bool
}

// A Factor is a partial or a combination factor. Min and Max are NaN if it has no bounds.
type Factor struct {
	Name              string
	Current, Min, Max float64
	// Status says how well a value that comes from a code is confirmed. It is "" for the study's own.
	Status string
	// IsShown is false for a factor that a code has for other actions or materials.
	IsShown bool
	Group   FactorGroup
}

// A FactorGroup says which situations a factor such as phi_deep is for: those in which the parameter Per has the
// value Label, and whose formulas call it General. It is the zero value for a factor that holds in all situations.
type FactorGroup struct{ General, Per, Label string }

// IsFree reports whether a calibration may change the factor.
func (f Factor) IsFree() bool { return f.Min < f.Max }

// CurrentFactors returns the value of each factor in the current code.
func (m *Model) CurrentFactors() []float64 {
	values := make([]float64, len(m.Factors))
	for i, f := range m.Factors {
		values[i] = f.Current
	}
	return values
}

// FreeFactors returns the places of those that are free.
func (m *Model) FreeFactors() (places []int) {
	for i, f := range m.Factors {
		if f.IsFree() {
			places = append(places, i)
		}
	}
	return places
}

// Shown returns those of the values of all factors that a result shows, with their names.
func (m *Model) Shown(factors []float64) (names []string, values []float64) {
	for i, f := range m.Factors {
		if f.IsShown {
			names = append(names, f.Name)
			values = append(values, factors[i])
		}
	}
	return names, values
}

// FactorsNamed returns the places of a factor. There are several where the families' codes disagree on its value,
// and where it has one for each group.
func FactorsNamed(factors []Factor, name string) (places []int) {
	for i, f := range factors {
		if f.Name == name || (name != "" && f.Group.General == name) || strings.HasPrefix(f.Name, name+" (") {
			places = append(places, i)
		}
	}
	return places
}

// A Span is the least and the greatest of some numbers, or NaN if there are none.
type Span struct{ Min, Max float64 }

// NoSpan returns the span of no numbers.
func NoSpan() Span { return Span{Min: math.NaN(), Max: math.NaN()} }

// Include widens the span to take in a number, unless that is NaN.
func (s *Span) Include(x float64) {
	if math.IsNaN(s.Min) {
		*s = Span{Min: x, Max: x}
	} else if !math.IsNaN(x) {
		*s = Span{Min: min(s.Min, x), Max: max(s.Max, x)}
	}
}

// IsFinite reports whether x is neither NaN nor infinite.
func IsFinite(x float64) bool { return math.Abs(x) < math.Inf(1) }
