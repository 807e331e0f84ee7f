// Package resolve says what a study and its options ask for, and what each name means.
//
//  1. The reference period, the factors, the method and the goal are read, with the options laid over them.
//  2. The codes add their factors.
//  3. Each family is laid over the top level of the study, and its variables take their models from the library.
//  4. Each name of a family is given one meaning, and a slot in its layout.
//
// Package compile then turns the formulas into programs.
package resolve

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A Study is a model in the making. It has mistakes if its reader has.
type Study struct {
	*reader.Reader
	Model    *model.Model
	Families []*Family
	// IsWhole is true if the families are whole enough to look for further mistakes in their formulas.
	IsWhole bool
	// GroupedFactors are those with the key per.
	GroupedFactors []GroupedFactor

	options Options
	listed  []listedFactor   // the first of the model's factors
	codes   map[string]*Code // nil for one that cannot be read
	// needed has the names that some family's computation needs. used has also those that only its idle variables use.
	needed, used map[string]bool
	// readFactor has the places of the factors that a compiled formula reads.
	readFactor map[int]bool
}

// Resolve does all that comes before compiling. [Study.Finish] does what comes after.
func Resolve(written *study.Study, options Options) *Study {
	s := &Study{
		Reader:     reader.New(written),
		Model:      &model.Model{Study: written, Sources: written.Sources()},
		options:    options,
		readFactor: map[int]bool{},
	}
	s.readPeriod()
	s.readTime()
	s.readFactors()
	s.readMethod()
	s.loadCodes()
	top, forced := s.applyOptions()
	s.requireFactorValues()
	s.replaceFactors()
	s.readGoal()
	s.IsWhole = s.layFamilies(top, forced)
	if s.IsWhole {
		s.checkActionLists()
		s.applyDottedSettings()
		for _, f := range s.Families {
			s.insertNominals(f)
		}
		s.traceNames()
		for _, f := range s.Families {
			s.checkModels(f)
			s.refuseMissingMarks(f)
		}
		s.readSections()
	}
	return s
}

// Finish completes the model, once compiling has shown which of the codes' factors are used.
func (s *Study) Finish() {
	if s.IsWhole {
		s.readPull()
		s.warnOfUnusedNames()
		s.warnOfUnusedCodeSettings()
	}
	for i, value := range s.options.Held {
		s.Model.Factors[i].Min = value
		s.Model.Factors[i].Max = value
	}
	s.Model.Warnings = s.Warnings
}

func (s *Study) readPeriod() {
	period := &s.Model.Period
	combination := s.Study.Combination
	period.IsExact = strings.EqualFold(combination.Text, "exact")
	if combination.Given() && !period.IsExact && !strings.EqualFold(combination.Text, "turkstra") {
		s.Fail(combination.Pos, "unknown combination %q; the choices are turkstra and exact", combination.Text)
	}

	period.Years = 1
	amount, unit, ok := s.Period(s.Study.Period)
	if !ok {
		return
	}
	if years := unit * s.Number(amount, "the length of the period"); years > 0 {
		period.Years = years
	} else {
		s.Fail(amount.Pos, "the period must be longer than 0")
	}
}

// The aims of a study with time.
const (
	CumulativeAim = "cumulative"
	YearlyAim     = "yearly"
)

func (s *Study) readTime() {
	period, time := &s.Model.Period, s.Study.Time
	aim := optionOr(s.options.Aim, "--aim", time.Aim)
	period.HasTime = time != study.Time{} || aim.Given()
	period.IsYearly = strings.EqualFold(aim.Text, YearlyAim)
	switch {
	case aim.Given() && !period.IsYearly && !strings.EqualFold(aim.Text, CumulativeAim):
		s.Fail(aim.Pos, "unknown aim %q; the choices are cumulative and yearly", aim.Text)
	case period.IsYearly && period.Years < 1:
		s.Fail(aim.Pos, "a yearly β needs a period of at least 1 year")
	}
	if amount, unit, ok := s.Period(time.Survived); ok {
		period.Start = unit * s.Number(amount, "the time survived")
	}
	if period.Start < 0 {
		s.Fail(time.Survived.Pos, "the time survived cannot be negative")
	}
	period.End = period.Start + period.Years
}

func (s *Study) readFactors() {
	s.listFactors()
	free := 0
	for _, written := range s.listed {
		name, bounds := written.Name, written.Bounds
		f := model.Factor{
			Name:    name.Text,
			Current: s.Number(written.Value, "the value of "+name.Text),
			Min:     s.Number(bounds.Lo, "min"),
			Max:     s.Number(bounds.Hi, "max"),
			IsShown: true,
			Group:   written.group,
		}
		switch {
		case bounds.Lo.Given() != bounds.Hi.Given():
			s.Lack(name.Pos, "the factor %s needs both min and max to be calibrated, or neither to be fixed", f.Name)
		case f.Min > f.Max:
			s.Fail(bounds.Lo.Pos, "the min of %s, %g, is above its max, %g", f.Name, f.Min, f.Max)
		case f.IsFree():
			free++
			if free == limits.FreeFactors+1 {
				s.Fail(name.Pos, "more factors are free than the limit of %d", limits.FreeFactors)
			}
		}
		s.Model.Factors = append(s.Model.Factors, f)
	}
}

// IsOfCode reports whether a factor comes from a code alone, and is not listed in the study.
func (s *Study) IsOfCode(factor int) bool { return factor >= len(s.listed) }

// UseFactor notes that a formula reads a factor. It returns false instead if that is a code's, and has no value.
func (s *Study) UseFactor(factor int) bool {
	f := &s.Model.Factors[factor]
	if s.IsOfCode(factor) && math.IsNaN(f.Current) {
		return false
	}
	f.IsShown = true
	s.readFactor[factor] = true
	return true
}

func (s *Study) readMethod() {
	written := optionOr(s.options.Method, "--method", s.Study.Method)
	name := strings.ToLower(cmp.Or(written.Text, model.FORM))
	s.Model.Method = model.Method{Name: name, Seed: s.readSeed(), Samples: s.options.Samples, COV: s.options.COV}

	names := []string{model.FORM, model.SORM, model.Integral}
	if s.options.Command == Analyse {
		names = append(names, sampling.Methods...)
	}
	isSampling := slices.Contains(sampling.Methods, name)
	flag := study.Pos{File: "--method"}
	switch {
	case isSampling && s.options.Command != Analyse:
		s.Fail(written.Pos, "the method %s is for calibrate analyse; "+
			"for the full probability here, use the method integral", name)
	case !slices.Contains(names, name):
		s.Fail(written.Pos, "unknown method %q; %s", written.Text, suggest.Hint(name, names))
	case !isSampling && (s.options.Samples != 0 || s.options.COV != 0):
		s.Fail(flag, "--samples and --cov stop a sampling method, and %s has its own precision; choose one of %s",
			name, suggest.List(sampling.Methods, len(sampling.Methods)))
	case s.options.Samples < 0 || !(s.options.COV >= 0):
		s.Fail(flag, "the samples and the c.o.v. cannot be negative")
	}
}

func (s *Study) readSeed() uint64 {
	const bits = 53 // which a number in the JSON result holds exactly
	written := cmp.Or(s.Study.Seed, study.Value{Text: "1"})
	if s.options.Seed != nil {
		written = study.Value{Text: strconv.FormatUint(*s.options.Seed, 10), Pos: study.Pos{File: "--seed"}}
	}
	seed, err := strconv.ParseUint(written.Text, 10, bits)
	if err != nil {
		s.Fail(written.Pos, "the seed must be a whole number of at most 15 digits, not %q", written.Text)
	}
	return seed
}
