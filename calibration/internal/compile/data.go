package compile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/origin"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/input/sealed"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// A sampleKey has all that a variable's estimate depends on, so that families and scopes can share it.
type sampleKey struct {
	data    *study.Data
	group   int
	keys    marginal.Set
	options estimate.Options
}

// A periodKey is data that are said to be extremes over so many years.
type periodKey struct {
	data  *study.Data
	years float64
}

// chooseFromData gives a variable the distribution of its test results, and reports whether it could.
func (s *scope) chooseFromData(v *model.VariableSpec, written study.Variable, keys marginal.Set) bool {
	data := written.Data
	if data.Values == nil {
		return false // which reading has reported
	}
	v.Origin = resolve.OriginOf(data)
	for _, w := range v.Origin.Set.Warnings {
		s.Warn(w.Code, "%s: the data of %s: %s", data.Pos, s.ownerOf(s.family, v, data), w.Message)
	}

	mistakes := len(s.Mistakes)
	options := s.estimateOptions(v, written)
	group, hasGroup := s.groupOfData(v, written)
	if len(s.Mistakes) > mistakes || !hasGroup || math.IsNaN(options.MinCOV+options.Share) {
		return false
	}
	v.Sample = &v.Origin.Set.Groups[group]

	key := sampleKey{data: data, group: group, keys: keys, options: options}
	spec, isKnown := s.estimates[key]
	if !isKnown {
		var err error
		spec, err = v.Law.FromSample(keys, *v.Sample, options)
		if err != nil {
			s.Fail(placeInData(v, data, group, err), "the variable %s%s: %v", v.Name.Text, inGroup(v.Sample), err)
			return false
		}
		s.estimates[key] = spec
		_, doubts := spec.Estimate().Review()
		for _, w := range doubts {
			s.warnOfSample(s.family, v, data, w)
		}
	}
	v.Spec = spec

	if spec.Estimate().ZeroShare > 0 {
		s.compiled.IsSmooth = false // it jumps from 0
	}
	return true
}

func (c *compiler) warnOfSample(f *resolve.Family, v *model.VariableSpec, data *study.Data, w dataset.Warning) {
	c.Warn(w.Code, "%s: the data of %s%s: %s", data.Pos, c.ownerOf(f, v, data), inGroup(v.Sample), w.Message)
}

// ownerOf names a variable in a message, with its family if that has changed the keys of the data above it.
func (c *compiler) ownerOf(f *resolve.Family, v *model.VariableSpec, data *study.Data) string {
	for _, top := range c.Model.Study.Variables {
		if top.Data != nil && top.Data.Pos == data.Pos && top.Data.Reading != data.Reading && f.Name != "" {
			return fmt.Sprintf("%s in %s", v.Name.Text, f)
		}
	}
	return v.Name.Text
}

// inGroup names a sample's group in a message, if it has one.
func inGroup(sample *dataset.Sample) string {
	if sample.Name == "" {
		return ""
	}
	return fmt.Sprintf(" in the group %q", sample.Name)
}

// placeInData returns the place of the value or the key that an error is about, or else that of the variable.
func placeInData(v *model.VariableSpec, data *study.Data, group int, err error) study.Pos {
	bad, isOfValue := errors.AsType[*fit.ValueError](err)
	if !isOfValue {
		return placeOf(v, err)
	}
	index := bad.Index
	for _, earlier := range v.Origin.Set.Groups[:group] {
		index += len(earlier.Values)
	}
	if index >= len(data.Places) {
		return data.Pos
	}
	return data.Places[index]
}

// groupOfData returns the place of the sample that the scope's situations take.
func (s *scope) groupOfData(v *model.VariableSpec, written study.Variable) (int, bool) {
	by := resolve.GroupParameter(written)
	if !by.Given() {
		return 0, true
	}
	symbol := s.family.Symbols[by.Text]
	if symbol.Kind != model.ParameterSymbol {
		return 0, false // which declaring it has reported
	}

	var labels []string
	for _, group := range v.Origin.Set.Groups {
		labels = append(labels, resolve.Label(group.Name))
	}
	label := s.cells[symbol.Index].label()
	group := slices.Index(labels, label)
	switch {
	case label == "":
		s.Fail(by.Pos, "%s has no value in %s, so it names no group of the data of %s",
			by.Text, s.situation, v.Name.Text)
	case group < 0:
		s.Fail(cmp.Or(s.cells[symbol.Index].text.Pos, by.Pos), "the data of %s have no %s %q; %s",
			v.Name.Text, by.Text, label, suggest.Hint(label, labels))
	}
	return group, group >= 0
}

// estimateOptions reads how the distribution is to be estimated.
func (s *scope) estimateOptions(v *model.VariableSpec, written study.Variable) estimate.Options {
	data := written.Data
	o := estimate.Options{
		Law:       v.Law.Name,
		IsLoad:    isWrittenAsLoad(v, written),
		AreMaxima: v.IsAtExtreme() && !v.IsMinimum,
		AreMinima: v.IsMinimum,
		Known:     s.prior(v, written.Prior),
		MinCOV:    s.share(resolve.DataKey(data, "min_cov"), "min_cov"),
		Share:     s.share(resolve.DataKey(data, "share"), "share"),
		Header:    data.Column,
		Spelling:  dataset.AsKey,
	}

	if cov := writtenNumber(written, "cov"); cov > 0 && marginal.COV.Check(cov) == nil {
		o.Known.COV = cov // so that the values can be held against it
	}

	method := resolve.DataKey(data, "method")
	o.Method = strings.ToLower(method.Text)
	switch o.Method {
	case "", estimate.ByMoments, estimate.ByLikelihood:
	case estimate.LowerTail, estimate.UpperTail:
		o.IsLoad = o.Method == estimate.UpperTail
		o.Method = estimate.ByTail
		if (o.IsLoad && o.AreMinima) || (!o.IsLoad && o.AreMaxima) {
			s.Fail(method.Pos, "%s is taken at its %s, so its other tail is the one to fit",
				v.Name.Text, v.ExtremeInWords())
		}
	case estimate.ByTail:
		if !o.IsLoad && !v.IsMinimum && !(writtenNumber(written, "fractile") < 0.5) {
			s.Fail(method.Pos, "neither a fractile, a period nor an action says which tail of %s matters; "+
				"write method: %s for a resistance, or method: %s for a load",
				v.Name.Text, estimate.LowerTail, estimate.UpperTail)
		}
	default:
		methods := []string{estimate.ByMoments, estimate.ByLikelihood, estimate.LowerTail, estimate.UpperTail}
		s.Fail(method.Pos, "unknown method %q for the data of %s; %s",
			method.Text, v.Name.Text, suggest.Hint(o.Method, methods))
	}

	if o.Share != 0 && o.Method != estimate.ByTail {
		s.Lack(resolve.DataKey(data, "share").Pos, "share is that of the tail, so it needs method: %s or %s",
			estimate.LowerTail, estimate.UpperTail)
	}
	if date := resolve.DataKey(data, "date"); date.Given() && v.Origin.Query.IsMinimum != v.IsMinimum {
		s.Fail(date.Pos, "with date, the variable itself must say which extreme is meant, and not a parameter; "+
			"write extreme: min or extreme: max")
	}
	return o
}

// isWrittenAsLoad reports whether a variable's keys show that its upper tail matters.
func isWrittenAsLoad(v *model.VariableSpec, written study.Variable) bool {
	return !v.IsMinimum && (v.IsAtExtreme() || written.Action.Given() || writtenNumber(written, "fractile") > 0.5)
}

// writtenNumber returns NaN unless a key of a variable is given, and with no names in it.
func writtenNumber(written study.Variable, key string) float64 {
	for _, e := range written.Numbers {
		if number, isNumber := reader.Constant(e.Value.Text); isNumber && e.Name.Text == key {
			return number
		}
	}
	return math.NaN()
}

// share reads a number between 0 and 1, or gives 0 if it is left out, and NaN after a mistake.
func (s *scope) share(written study.Value, key string) float64 {
	if !written.Given() {
		return 0
	}
	value := s.Number(written, key)
	if !(value > 0 && value < 1) {
		s.Fail(written.Pos, "%s must be above 0 and below 1, such as 0.1 or 10%%, not %s", key, written.Text)
		return math.NaN()
	}
	return value
}

func (s *scope) prior(v *model.VariableSpec, written []study.Entry) (prior fit.Knowledge) {
	if written == nil {
		return prior
	}
	numbers := map[string]float64{}
	for _, e := range written {
		numbers[e.Name.Text] = s.Number(e.Value, "the "+e.Name.Text+" of a prior")
	}
	prior, err := marginal.Prior(numbers)
	if err != nil {
		s.Fail(written[0].Value.Pos, "the variable %s: %v", v.Name.Text, err)
	}
	return prior
}

// checkRecord refuses data whose dates show that they are not extremes over the variable's period. A load with no
// period stands for the study's, of which this only warns.
func (e *expander) checkRecord(v *model.VariableSpec, written study.Variable, years float64) {
	if v.Origin == nil || (!v.IsAtExtreme() && !isWrittenAsLoad(v, written)) {
		return
	}
	key := periodKey{data: written.Data, years: years}
	if e.checkedPeriods[key] {
		return
	}
	e.checkedPeriods[key] = true

	doubts, err := v.Origin.Set.CheckPeriod(years)
	switch pos := written.Data.Pos; {
	case err != nil && v.Period.IsGiven():
		e.Fail(pos, "the data of %s: %v", v.Name.Text, err)
	case err != nil:
		e.Warn("suspect-input", "%s: %s has no period, so its data count as extremes over that of the study: %v",
			pos, v.Name.Text, err)
	case v.Period.IsGiven():
		for _, w := range doubts {
			e.Warn(w.Code, "%s: the data of %s: %s", pos, v.Name.Text, w.Message)
		}
	}
}

// checkKnownCOV holds the data of a variable that has just been built against its known c.o.v., if it has one.
// A situation is passed over if another has had a lower one.
func (e *expander) checkKnownCOV(v *model.VariableSpec, data *study.Data) {
	isCOV := func(number model.KeyFormula) bool { return number.Key == marginal.COV }
	if v.Sample == nil || !slices.ContainsFunc(v.Numbers, isCOV) {
		return
	}
	cov := e.numbers[marginal.COV]
	if lowest, isChecked := e.checkedCOVs[v.Sample]; isChecked && cov >= lowest {
		return
	}

	e.checkedCOVs[v.Sample] = cov
	for _, w := range v.Estimate().CheckKnownCOV(cov) {
		e.warnOfSample(e.family, v, data, w)
		e.checkedCOVs[v.Sample] = 0 // once is enough
	}
}

// warnOfTables passes on the doubts from reading a family's tables.
func (c *compiler) warnOfTables(f *resolve.Family) {
	for _, t := range []*study.Table{f.Written.Situations.Table, f.Written.Design.Sections} {
		if t == nil {
			continue
		}
		if read := sealed.Open[*origin.Table](t.Reading); read != nil {
			for _, w := range read.Warnings {
				c.Warn(w.Code, "%s: %s", study.Pos{File: cmp.Or(t.File, c.Model.Study.File)}, w.Message)
			}
		}
	}
}
