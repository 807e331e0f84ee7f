package calibration

import (
	"maps"
	"math"
	"slices"
)

// lessons are what a computation with time has found that it should have done. It is then repeated with them.
type lessons struct {
	// refinements counts how often the instants of a life have been made four times as many.
	refinements int
	// worstYears has, by situation, the ends of years that were worse than those that are always tried.
	worstYears map[int][]float64
}

func (l lessons) fineness() float64 { return math.Pow(4, float64(l.refinements)) }

// A flaw says how far a situation's first-order β moves with eight times as many instants, and which year has a clearly lower one.
type flaw struct {
	coarseness, worstYear float64
	isBlind               bool // FORM could not compare the years
}

const negligibleFlaw = 0.004 // in β

// outcomes returns each list of situations in a result with its factors.
func (m *model) outcomes(r *Result) []*Set {
	return slices.DeleteFunc([]*Set{{Situations: r.Situations, values: m.currentFactors()}, r.Current, r.Calibrated, r.Rounded},
		func(set *Set) bool { return set == nil || set.Situations == nil })
}

func (m *model) hasAgeing() bool { return m.hasPlan(func(p *plan) bool { return p.ages }) }

// untilReviewed returns the model that the work was done on. With ageing that is a fork, and a new one for as long as a review finds a better way.
func (m *model) untilReviewed(work func(*model) (*Result, error)) (*model, *Result, error) {
	const mostRepeats = 5
	if !m.hasAgeing() {
		r, err := work(m)
		return m, r, err
	}
	for repeats, learnt := 0, &m.lessons; ; repeats++ {
		own := m.fork()
		own.lessons, own.warnings, own.options = *learnt, slices.Clone(m.warnings), m.options
		r, err := work(own)
		if err == nil {
			learnt, err = own.review(r, repeats < mostRepeats)
		}
		if err != nil || learnt == nil {
			return own, r, err
		}
	}
}

// reviewTrial is untilReviewed for a changed model, of whose warnings this one takes only those of the review.
func (m *model) reviewTrial(changed *model, work func(*model) (*Result, error)) (*model, *Result, error) {
	own, r, err := changed.untilReviewed(work)
	for _, w := range own.warnings {
		isNew := !slices.ContainsFunc(m.warnings, func(other Warning) bool { return other.Code == w.Code })
		if isNew && (w.Code == "coarse-time" || w.Code == "worst-year") {
			m.warn(w.Code, "with an input changed, %s", w.Message)
		}
	}
	return own, r, err
}

// review looks for flaws in every situation, since a flaw makes β too high and so hides it among the others. It
// returns what to do better, or nil. If it may not, or has refined all that it can, it warns instead.
func (m *model) review(r *Result, mayRepeat bool) (*lessons, error) {
	const mostRefinements = 2
	outcome, _ := m.outcome(r)
	chosen := m.placesWith(func(p *plan) bool { return p.ages })
	next, hasLearnt := lessons{m.refinements, map[int][]float64{}}, false
	maps.Copy(next.worstYears, m.worstYears)
	var coarsest, worst, blind string
	var coarseness float64
	for _, set := range m.outcomes(r) {
		flaws := make([]flaw, len(outcome))
		if err := m.sweep("reviewing the years", chosen, set.values, func(b *bench, _, i int) error {
			err := b.resize(&set.Situations[i])
			flaws[i] = b.findFlaw()
			return err
		}); err != nil {
			return nil, err
		}
		for _, i := range chosen {
			if math.Abs(flaws[i].coarseness) > max(coarseness, negligibleFlaw) {
				coarsest, coarseness = outcome[i].ID, math.Abs(flaws[i].coarseness)
			}
			if flaws[i].isBlind {
				blind = outcome[i].ID
			}
			if year := flaws[i].worstYear; year > 0 && !slices.Contains(next.worstYears[i], year) {
				next.worstYears[i], worst, hasLearnt = append(slices.Clone(next.worstYears[i]), year), outcome[i].ID, true
			}
		}
	}
	if coarsest != "" && m.refinements < mostRefinements {
		next.refinements, hasLearnt = m.refinements+1, true
	}
	if hasLearnt && mayRepeat {
		return &next, nil
	}
	if coarseness > 0.01 {
		m.warn("coarse-time", "in %q the limit state changes too quickly with age to be followed, so β is off by %.2f or more; write it for its worst moments, or as a smooth trend", coarsest, coarseness)
	}
	if blind != "" {
		m.warn("worst-year", "in %q FORM cannot compare the years, so the yearly β is that of the first or the last; shorten the period to try another", blind)
	} else if worst != "" {
		m.warn("worst-year", "in %q the worst year kept moving with the factors, so the yearly β may be a little too high; compare it with the years in the report", worst)
	}
	return nil, nil
}

// worstBeta returns FORM's β in the worst of the windows that are tried, or NaN.
func (b *bench) worstBeta() float64 {
	betas, chanceOf := noSpan(), b.chanceFinder()
	for _, w := range b.windows() {
		betas.include(chanceOf(w).firstOrder().beta())
	}
	return betas.Min
}

func (b *bench) findFlaw() (f flaw) {
	beta := b.worstBeta()
	b.isChecking = true
	f.coarseness = b.worstBeta() - beta
	if b.isChecking = false; !b.model.clock.isYearly {
		return f
	}
	f.isBlind = math.IsNaN(beta) && b.model.period > 2
	f.worstYear = b.yearBelow(beta)
	return f
}

// yearBelow returns the end of the worst of all years if its first-order β is clearly below one that is known, and else 0.
func (b *bench) yearBelow(beta float64) (worst float64) {
	lowest, chanceOf := beta-negligibleFlaw, b.chanceFinder()
	for _, age := range b.model.ages() {
		if own := chanceOf(b.model.yearUntil(age)).firstOrder().beta(); own < lowest || (math.IsNaN(lowest) && !math.IsNaN(own)) {
			lowest, worst = own, age
		}
	}
	return worst
}

func (m *model) yearUntil(age float64) window { return window{max(m.clock.start, age-1), age} }

// chanceFinder returns a function that solves each age once. An event that FORM cannot solve has the index NaN.
func (b *bench) chanceFinder() func(window) chance {
	joints := map[float64]joint{}
	jointAt := func(age float64) joint {
		if _, isKnown := joints[age]; !isKnown {
			j, err := b.solveJoint(age)
			if joints[age] = j; err != nil {
				joints[age] = joint{index: math.NaN()}
			}
		}
		return joints[age]
	}
	return func(w window) chance {
		c := chance{window: w, known: jointAt(0), early: joint{index: math.Inf(1)}, late: jointAt(w.to)}
		if w.from > 0 {
			c.early = jointAt(w.from)
		}
		return c
	}
}
