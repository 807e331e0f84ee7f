package calibration

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
)

// A variation is an input with the values at which the study is to be calibrated again.
type variation struct {
	name   study.Value
	values []float64
}

// readVariations reads the ranges that are in force and the sweep, and checks that the study takes their ends.
func (m *model) readVariations() (ranges []variation, sweep variation, err error) {
	add := func(v variation) {
		if len(v.values) != 2 || !(v.values[0] < v.values[1]) {
			m.fail(v.name.Pos, "the range of %s needs two numbers, the lower first", v.name.Text)
		}
		ranges = append(slices.DeleteFunc(ranges, func(other variation) bool { return other.name.Text == v.name.Text }), v)
	}
	for _, r := range m.study.Ranges {
		add(variation{r.Name, []float64{m.number(r.Lo, "the end of a range"), m.number(r.Hi, "the end of a range")}})
	}
	for _, text := range m.options.Ranges {
		add(m.readVariation(text, "--range", "NAME=LOW:HIGH, as in V_Q=0.2:0.4"))
	}
	if !m.options.Firmness && len(m.options.Ranges) == 0 {
		ranges = nil
	}
	if m.options.Sweep != "" {
		sweep = m.readSweep()
	}
	if len(m.mistakes) > 0 {
		return nil, sweep, m.mistakes
	}
	for _, v := range append(slices.Clone(ranges), sweep) {
		for i := 0; i < len(v.values); i += max(1, len(v.values)-1) {
			if _, err := m.variant([]variation{v}, []int{i}); err != nil {
				return nil, sweep, err
			}
		}
	}
	return ranges, sweep, nil
}

func (m *model) readVariation(text, flag, shape string) variation {
	name, list, _ := strings.Cut(text, "=")
	v := variation{name: study.Value{Text: strings.TrimSpace(name), Pos: study.Pos{File: flag + " " + name}}}
	for _, part := range strings.FieldsFunc(list, func(r rune) bool { return r == ':' || (r == ',' && flag == "--sweep" && !strings.Contains(list, ":")) }) {
		v.values = append(v.values, m.number(study.Value{Text: strings.TrimSpace(part), Pos: v.name.Pos}, "a value"))
	}
	if !v.name.Given() || len(v.values) < 2 {
		m.fail(study.Pos{File: flag}, "%s takes %s, not %q", flag, shape, text)
		v.values = []float64{0, 1}
	}
	return v
}

func (m *model) readSweep() variation {
	const usual, most = 7, 200
	v := m.readVariation(m.options.Sweep, "--sweep", "NAME=FROM:TO:COUNT or NAME=A,B,C, as in V_Q=0.2:0.4:5")
	if !strings.Contains(m.options.Sweep, ":") {
		slices.Sort(v.values)
		return v
	}
	from, to, count := min(v.values[0], v.values[1]), max(v.values[0], v.values[1]), append(v.values, usual)[2]
	if len(v.values) > 3 || !(count >= 2 && count <= most && count == math.Floor(count)) {
		m.fail(v.name.Pos, "a sweep is FROM:TO:COUNT, where the count is a whole number from 2 to %d", most)
		return v
	}
	v.values = nil
	for i := range int(count) {
		v.values = append(v.values, gridValue(from, to, i, int(count)))
	}
	return v
}

// variant returns the model in which each variation has its value at a place. A factor is held at its value.
func (m *model) variant(variations []variation, places []int) (*model, error) {
	o, held := m.options, map[int]float64{}
	o.Set, o.Progress, o.MaterialCurve = map[string]string{}, nil, false
	maps.Copy(o.Set, m.options.Set)
	for k, v := range variations {
		name, value := v.name.Text, v.values[places[k]]
		switch text := strconv.FormatFloat(value, 'g', -1, 64); {
		case m.factorsNamed(name) != nil:
			for _, i := range m.factorsNamed(name) {
				held[i] = value
			}
		case name == "target":
			o.Target = text
		case name == "beta_min":
			o.BetaMin = text
		default:
			o.Set[name] = text
		}
	}
	variant, err := newModel(m.ctx, m.study, o, runCommand)
	if mistakes, ok := errors.AsType[study.Mistakes](err); ok {
		for i := range mistakes {
			if mistakes[i].Pos.Line == 0 { // an option that the user did not type
				mistakes[i].Pos = variations[0].name.Pos
			}
		}
	}
	if err != nil {
		return nil, err
	}
	for i, value := range held {
		variant.factors[i].Min, variant.factors[i].Max = value, value
	}
	if slices.ContainsFunc(variant.warnings, func(w Warning) bool { return w.Code == "overridden" && !slices.Contains(m.warnings, w) }) && len(variations) == 1 {
		m.warn("overridden", "%s is varied at the top level, but families and situations that have their own keep it", variations[0].name.Text)
	}
	return variant, nil
}

func (m *model) trialWith(variations []variation, places []int) (Trial, error) {
	variant, err := m.variant(variations, places)
	if err != nil {
		return Trial{}, err
	}
	at := variations[0].values[places[0]]
	trial, err := m.calibrateAfresh(variant, at)
	if _, isClash := errors.AsType[study.Mistakes](err); isClash { // a factor is held where the constraints forbid it
		return failedTrial(at, fmt.Errorf("%w: %s", ErrNoAnswer, err.Error()))
	}
	return trial, err
}

func (m *model) sweepOver(v variation, r *Result) error {
	r.Swept = v.name.Text
	for i := range v.values {
		m.report("sweeping "+r.Swept, i, len(v.values))
		trial, err := m.trialWith([]variation{v}, []int{i})
		if err != nil {
			return err
		}
		m.noteLimits(&trial, r, r.Swept)
		if r.Sweep = append(r.Sweep, trial); trial.Failure != "" {
			m.warn("no-trial", "there is no calibration at some values of %s, which are left out", r.Swept)
		}
	}
	return nil
}

// tryRanges calibrates at each end of each range, and then at their corners.
func (m *model) tryRanges(ranges []variation, r *Result) error {
	if len(ranges) == 0 {
		return nil
	}
	r.Lowest, r.Highest = m.shown(r.Calibrated.values), m.shown(r.Calibrated.values)
	try := func(variations []variation, places []int) (Trial, error) {
		trial, err := m.trialWith(variations, places)
		m.noteLimits(&trial, r, variations[0].name.Text)
		for i, value := range trial.Factors.numbers {
			r.Lowest.numbers[i], r.Highest.numbers[i] = min(r.Lowest.numbers[i], value), max(r.Highest.numbers[i], value)
		}
		if trial.Failure != "" {
			m.warn("no-trial", "there is no calibration at some ends of the ranges, so the factors' intervals may be too narrow")
		}
		return trial, err
	}
	for i, v := range ranges {
		m.report("trying the ranges", i, len(ranges))
		low, lowErr := try([]variation{v}, []int{0})
		high, highErr := try([]variation{v}, []int{1})
		if err := errors.Join(lowErr, highErr); err != nil {
			return err
		}
		r.Ranges = append(r.Ranges, withMove(Assumption{Kind: "range", Name: v.name.Text, Low: low, High: high}, r.Calibrated))
	}
	corners := cornersFor(r.Ranges)
	for i, corner := range corners {
		m.report("trying the ranges together", i, len(corners))
		if _, err := try(ranges, corner); err != nil {
			return err
		}
	}
	m.rank(r.Ranges)
	return nil
}

// cornersFor returns all corners of a few ranges. Of many, it returns for each factor the two in which all push it the same way.
func cornersFor(ranges []Assumption) (corners [][]int) {
	const few = 5
	add := func(side func(k int) bool) {
		corner := make([]int, len(ranges))
		for k := range corner {
			if side(k) {
				corner[k] = 1
			}
		}
		if !slices.ContainsFunc(corners, func(other []int) bool { return slices.Equal(other, corner) }) {
			corners = append(corners, corner)
		}
	}
	if len(ranges) <= few {
		for bits := 0; bits < 1<<len(ranges) && len(ranges) > 1; bits++ {
			add(func(k int) bool { return bits>>k&1 == 1 })
		}
		return corners
	}
	for _, a := range ranges {
		for name := range a.Low.Factors.All() {
			rises := func(k int) bool { return ranges[k].High.Factors.Number(name) > ranges[k].Low.Factors.Number(name) }
			add(rises)
			add(func(k int) bool { return !rises(k) })
		}
	}
	return corners
}

// traceMaterial finds the least material for floors from below the current lowest β up to the target, or as far as the bounds allow.
func (m *model) traceMaterial(r *Result) error {
	const beyond = 0.3
	lowest, highest := r.Current.Beta.Min, r.Current.Beta.Min
	floors := []float64{lowest}
	for _, f := range m.families {
		lowest, highest = min(lowest, f.target), max(highest, f.target)
	}
	spacing := 0.1 * math.Ceil((highest-lowest+2*beyond)/1.5)
	for k := math.Ceil((lowest - beyond) / spacing); k*spacing <= highest+beyond+1e-9; k++ {
		floors = append(floors, math.Round(10*k*spacing)/10)
	}
	slices.Sort(floors)
	for i, floor := range floors {
		m.report("tracing the least material", i, len(floors))
		least := m.fork()
		least.demands = demands{objective: materialObjective, betaMin: floor, constraints: m.constraints}
		least, own, err := m.reviewTrial(least, func(least *model) (*Result, error) { return least.calibrateAgainst(r.Current) })
		if errors.Is(err, ErrNoAnswer) {
			m.warn("no-trial", "there is no calibration at some floors, which the curve of least material leaves out")
			continue
		} else if err != nil {
			return err
		}
		trial := least.trialOf(floor, own.Calibrated)
		if !trial.IsMet { // the curve ends at the best floor possible
			trial.At, trial.IsMet = trial.Beta.Min, true
			r.MaterialCurve = append(r.MaterialCurve, trial)
			break
		}
		r.MaterialCurve = append(r.MaterialCurve, trial)
	}
	return nil
}
