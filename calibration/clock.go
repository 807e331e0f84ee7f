package calibration

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/reliability/expr"
)

const cumulativeAim, yearlyAim = "cumulative", "yearly"

// A clock is what the study says of time, in years from the day that the structure was built.
type clock struct {
	isRunning  bool
	isYearly   bool    // β is that of the worst year, and not of the whole period
	start, end float64 // of the period. The structure has survived until the start
}

func (m *model) readClock() {
	t := m.study.Time
	aim := optionOr(m.options.Aim, "--aim", t.Aim)
	m.clock.isRunning, m.clock.isYearly = t != study.Time{} || aim.Given(), strings.EqualFold(aim.Text, yearlyAim)
	if aim.Given() && !m.clock.isYearly && !strings.EqualFold(aim.Text, cumulativeAim) {
		m.fail(aim.Pos, "unknown aim %q; the choices are cumulative and yearly", aim.Text)
	} else if m.clock.isYearly && m.period < 1 {
		m.fail(aim.Pos, "a yearly β needs a period of at least 1 year")
	}
	if amount, unit, ok := splitPeriod(t.Survived); ok {
		if m.clock.start = unit * m.number(amount, "the time survived"); m.clock.start < 0 {
			m.fail(t.Survived.Pos, "the time survived cannot be negative")
		}
	} else if t.Survived.Given() {
		m.fail(t.Survived.Pos, periodShape, t.Survived.Text)
	}
	m.clock.end = m.clock.start + m.period
	if m.clock.isRunning && m.isExact {
		m.fail(m.study.Combination.Pos, "the exact combination cannot be followed through time; use combination: turkstra")
	}
}

// targetYears is the period that a target is stated for.
func (m *model) targetYears() float64 {
	if m.clock.isYearly {
		return 1
	}
	return m.period
}

// addAge makes the age a parameter, which is that at the end of the period wherever nothing follows it through time.
func (m *model) addAge(f *family) {
	age := m.study.Time.Variable
	if !age.Given() {
		return
	}
	if _, isSet := m.options.Set[age.Text]; isSet || hasEntry(f.Parameters, age.Text) || m.isGivenBelowTop(age.Text) {
		m.fail(age.Pos, "%s is the age, which runs through the period, so it cannot be given a value as well; to end earlier, shorten the period", age.Text)
		return
	}
	f.Parameters = append(slices.Clone(f.Parameters), study.Entry{Name: age, Value: study.Value{Text: strconv.FormatFloat(m.clock.end, 'g', -1, 64), Pos: age.Pos}})
}

// A course is how a plan's limit state is followed through time.
type course struct {
	isFollowed bool
	ageSlot    int  // or −1
	ages       bool // the limit state reads the age
	// fixedJumps are zero at an age where it may jump, such as that of a repair. hasOtherJumps is true if any such age is random.
	fixedJumps    []*expr.Program
	hasOtherJumps bool
	// loneLoad is the one variable that varies in time, or −1. If several take turns, it is the leader that varies.
	loneLoad int
}

func (t *timing) isProcess() bool { return t.correlationTime.amount != nil }

func (s *scope) compileCourse(p *plan) {
	p.course = course{isFollowed: s.clock.isRunning, ageSlot: -1, loneLoad: -1}
	if age := p.symbols[s.study.Time.Variable.Text]; age.kind == parameterSymbol {
		p.ageSlot = p.slot(age)
	}
	var varying []int
	for i := range p.recipes {
		r := &p.recipes[i]
		if r.isProcess() {
			s.checkProcess(r, p.Variables[i])
		}
		if slices.Contains(p.limitInputs, i) && (r.isProcess() || r.isTimed() || r.period.amount != nil) {
			varying, p.isFollowed = append(varying, i), p.isFollowed || r.isProcess()
		}
	}
	if !p.isFollowed || p.isBroken {
		return
	}
	isAge := func(slot int) bool { return slot == p.ageSlot }
	for _, l := range p.limits {
		jumps, _ := l.g.Breaks(isAge)
		p.ages = p.ages || slices.Contains(l.g.Inputs(), p.ageSlot)
		for _, jump := range jumps {
			if expr.Fold(jump, func(slot int) bool { return slot < p.parameterSlot }, func(float64) bool { return false },
				func(_ string, moves ...bool) bool { return slices.Contains(moves, true) }) {
				p.hasOtherJumps = true
			} else {
				p.fixedJumps = append(p.fixedJumps, jump)
			}
		}
	}
	if slices.Contains(p.inputs, p.ageSlot) {
		s.fail(s.study.Time.Variable.Pos, "a variable cannot be a formula of the age %s; multiply it by that formula in the limit state", s.study.Time.Variable.Text)
	}
	for _, i := range varying {
		s.checkVaryingLoad(p, i, len(varying))
	}
	if p.timed != nil && (s.clock.isYearly || s.clock.start > 0) {
		t := s.study.Time
		s.fail(cmp.Or(t.Survived.Pos, t.Aim.Pos, s.start()), "%s and %s take turns to lead, which cannot allow for survival, as a yearly β and survived must; "+
			"add them up into one yearly maximum, or leave out time and check one year with the age as a parameter, which is on the safe side", p.names[p.timed[0]], p.names[p.timed[1]])
	}
	if len(varying) == 1 && p.timed == nil {
		p.loneLoad = varying[0]
	}
}

func (s *scope) checkProcess(r *recipe, v study.Variable) {
	if r.Law != nil && (r.Law != marginal.LawNamed("normal") || v.Data != nil || v.Truncate.Lo.Given() || r.isTimed() || r.period.amount != nil) {
		s.fail(r.correlationTime.pos, "a correlation_time makes %s a Gaussian process: give the normal distribution of its value at one instant, with no period, interval, data or truncation", v.Name.Text)
	}
}

func (s *scope) checkVaryingLoad(p *plan, i, count int) {
	r := &p.recipes[i]
	name, pos := r.name.Text, cmp.Or(r.correlationTime.pos, r.name.Pos)
	isTied := r.parents != nil || slices.ContainsFunc(p.pairs, func(c pair) bool { return c.a == i || c.b == i }) ||
		slices.ContainsFunc(p.recipes, func(other recipe) bool { return slices.Contains(other.parents, i) })
	switch {
	case count > 1 && r.isProcess():
		s.fail(pos, "the process %s must be the only variable that varies in time; add processes up into one, and give any other load as its maximum over the whole period, with no period of its own", name)
	case (count > 1 || p.timed != nil) && !r.isTimed():
		s.fail(pos, "%s is one of several loads that vary in time, so it needs an interval or a companion to say how they meet", name)
	case isTied:
		s.fail(pos, "%s varies in time, so it cannot be correlated with or depend on another variable, nor another on it; multiply them in the limit state", name)
	case p.structure != nil:
		s.fail(pos, "%s varies in time, which a system cannot follow; for members in series, write one limit_state as their min", name)
	}
}

// A window is a stretch of time, with survival until its start.
type window struct{ from, to float64 }

// windows returns the period, or else the years of it that can be the worst: the first, the last, that of the last
// renewal of a slow load, and any that a review has found.
func (b *bench) windows() []window {
	start, end := b.model.clock.start, b.model.clock.end
	if !b.model.clock.isYearly || b.model.period == 1 {
		return []window{{start, end}}
	}
	all := []window{{start, start + 1}, {end - 1, end}}
	if interval := b.renewal(); interval > 1 {
		if from := start + math.Floor(interval*math.Ceil(end/interval-1-1e-9)-start+1e-9); from > start && from < end-1 {
			all = append(all, window{from, from + 1})
		}
	}
	for _, age := range b.model.worstYears[b.index] {
		all = append(all, b.model.yearUntil(age))
	}
	if b.furtherYear > 0 {
		all = append(all, b.model.yearUntil(b.furtherYear))
	}
	return all
}
