package explain

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/origin"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/input/sealed"
)

// Evidence says which data the result rests on, and how its situations fall into groups.
func (e *Explainer) Evidence() detail.Evidence {
	return detail.Evidence{Readings: readingsOf(e.runner.Model), Groupings: e.groupings()}
}

// A readingList has each reading once, however many families share it.
type readingList struct {
	readings []detail.Reading
	places   map[any]int // by the data or the table
}

func readingsOf(m *model.Model) []detail.Reading {
	list := readingList{places: map[any]int{}}
	for _, f := range m.Compiled {
		for i := range f.Variables {
			list.addData(f, &f.Variables[i], f.Written.Variables[i].Data)
		}
	}
	for _, f := range m.Families {
		list.addTable(m, f, f.Written.Situations.Table, detail.ForSituations)
		list.addTable(m, f, f.Written.Design.Sections, detail.ForSections)
	}
	return list.readings
}

// add returns the reading of some data or a table, with a family among its users.
func (l *readingList) add(source any, account dataset.Account, f *model.Family) *detail.Reading {
	place, isKnown := l.places[source]
	if !isKnown {
		place = len(l.readings)
		l.places[source] = place
		l.readings = append(l.readings, readingOf(account))
	}
	r := &l.readings[place]
	if f.Name != "" && !slices.Contains(r.Families, f.Name) {
		r.Families = append(r.Families, f.Name)
	}
	return r
}

func readingOf(a dataset.Account) detail.Reading {
	r := detail.Reading{Sheet: a.Sheet, Column: a.Header, Rows: a.Rows.String(), Missing: a.Missing}
	if len(a.Rows) > 0 {
		r.InWords = a.InWords()
	}
	for _, o := range a.Omissions {
		omission := detail.Omission{Code: o.Code, Cause: o.Cause, Rows: o.Rows.String(), Count: len(o.Rows)}
		r.Omissions = append(r.Omissions, omission)
	}
	return r
}

func (l *readingList) addData(f *model.CompiledFamily, v *model.VariableSpec, data *study.Data) {
	if v.Origin == nil {
		return
	}
	type use struct {
		data     *study.Data
		variable string
	}
	r := l.add(use{data, v.Name.Text}, v.Origin.Set.Account, f.Family)
	r.Use = detail.ForVariable
	r.Variable = v.Name.Text
	r.File = data.File
	r.IsFileNeeded = !v.Origin.IsWrittenOut

	estimate := v.Estimate()
	sample := detail.Sample{
		Group:         v.Sample.Name,
		N:             len(v.Sample.Values),
		Mean:          estimate.Mean,
		Std:           estimate.Std,
		Law:           estimate.Law,
		Method:        estimate.Method,
		MethodInWords: estimate.MethodInWords(),
		IsPredictive:  estimate.IsPredictive,
		ZeroShare:     estimate.ZeroShare,
	}
	for _, isCensored := range v.Sample.IsCensored {
		if isCensored {
			sample.Censored++
		}
	}
	if hasVaryingCOV(v) {
		sample.MethodInWords = "with the c.o.v. of each situation taken as known"
		if sample.Censored > 0 { // whose moments rest on it
			sample.Mean, sample.Std = math.NaN(), math.NaN()
		}
	}
	isSame := func(other detail.Sample) bool {
		return other.Group == sample.Group && other.Law == sample.Law && other.MethodInWords == sample.MethodInWords
	}
	if !slices.ContainsFunc(r.Samples, isSame) {
		r.Samples = append(r.Samples, sample)
	}
}

// hasVaryingCOV reports whether a variable from data has a known c.o.v. that is a formula of names. Its one estimate
// then holds for no situation.
func hasVaryingCOV(v *model.VariableSpec) bool {
	return slices.ContainsFunc(v.Numbers, func(n model.KeyFormula) bool {
		return n.Key == marginal.COV && len(n.Program.Inputs()) > 0
	})
}

func (l *readingList) addTable(m *model.Model, f *model.Family, t *study.Table, use string) {
	if t == nil {
		return
	}
	read := sealed.Open[*origin.Table](t.Reading)
	if read == nil {
		return
	}
	r := l.add(t, read.Account, f)
	r.Use = use
	for _, source := range m.Sources[1:] {
		if source.Path == t.File {
			r.File = source.Name
		}
	}
}
