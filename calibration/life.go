package calibration

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"github.com/codecalibration/calibrate/internal/prob/sampling"
)

// Life is a situation's reliability year by year. A β is NaN where the structure cannot fail, or FORM finds no design point.
type Life struct {
	// Ages are in years since the structure was built.
	Ages []float64
	// Cumulative is β from the start of the period until each age. Yearly is that of the year before it, given survival until then;
	// it is all NaN if several loads take turns to lead.
	Cumulative, Yearly []float64
	// Method is "form", or "integral" if FORM's curves are moved to agree with the full integral at three ages.
	Method string
	// BelowTarget is the first of the ages at which the β that is aimed at is below the target, or NaN.
	BelowTarget float64
	// With a Gaussian process, Instant is FORM's β at one instant of each age. Bound is that of the PHI2
	// method, which the cumulative β cannot be below. Both leave out what is known of the past.
	Instant, Bound []float64
}

// Given says what the conditions do in a situation.
type Given struct {
	// Probability is that of the conditions before they were known, by FORM.
	Probability float64
	// BetaWithout is the β of the same structure without them, or NaN if it was not computed.
	BetaWithout float64
}

// mostFollowed is how many situations are followed year by year.
const mostFollowed = 24

// placesWith returns those of the situations that have a property. It is never nil, which a sweep would take for all.
func (m *model) placesWith(has func(*plan) bool) []int {
	places := []int{}
	for i := range m.situations {
		if has(m.situations[i].plan) {
			places = append(places, i)
		}
	}
	return places
}

// lowestOf returns the places of the lowest situations that have a property, in ascending order.
func (m *model) lowestOf(situations []Situation, most int, has func(*plan) bool) []int {
	places := m.placesWith(has)
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(situations[a].Beta, situations[b].Beta) })
	places = places[:min(len(places), most)]
	slices.Sort(places)
	return places
}

// followLives adds what is too costly to have for every situation at every step: the years, and β without the conditions.
func (m *model) followLives(r *Result) error {
	const mostSampled = 4
	isWanted := func(p *plan) bool { return p.isFollowed || len(p.conditions) > 0 }
	if !m.hasPlan(isWanted) {
		return nil
	}
	outcome, _ := m.outcome(r)
	chosen := m.lowestOf(outcome, mostFollowed, isWanted)
	if m.method != formMethod {
		chosen = m.lowestOf(outcome, mostSampled, isWanted)
	}
	for _, set := range m.outcomes(r) {
		if err := m.sweep("following the years", chosen, set.values, func(b *bench, _, i int) error { return b.followLife(&set.Situations[i]) }); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) followLife(s *Situation) error {
	if err := b.resize(s); err != nil {
		return err
	}
	if s.Given != nil {
		s.Given.BetaWithout = b.betaWithoutConditions(s)
	}
	if !b.isFollowed {
		return nil
	}
	life := &Life{Ages: b.model.ages(), Method: formMethod, BelowTarget: math.NaN()}
	for k := range b.leaderCount() {
		if b.timed != nil {
			if err := b.lead(k); err != nil {
				return err
			}
		}
		cumulative, yearly := b.curves(life, s)
		life.Cumulative, life.Yearly = lowerOf(life.Cumulative, cumulative), lowerOf(life.Yearly, yearly)
	}
	aimed := life.Cumulative
	if b.model.clock.isYearly {
		aimed = life.Yearly
	}
	// What a report rounds to the target is not below it.
	if i := slices.IndexFunc(aimed, func(beta float64) bool { return beta < s.Target-max(0.0005, b.precision().enough) }); i >= 0 {
		life.BelowTarget = life.Ages[i]
	}
	if err := b.lead(s.leader); err != nil {
		return err
	}
	b.boundByPHI2(life)
	s.Life = life
	return nil
}

func lowerOf(a, b []float64) []float64 {
	for i := range a {
		if math.IsNaN(b[i]) || a[i] < b[i] {
			b[i] = a[i]
		}
	}
	return b
}

// ages returns the end of each year of the period, or of every few years of a long one.
func (m *model) ages() (ages []float64) {
	const most = 120
	stride := math.Ceil(m.period / most)
	for year := 1.0; year < m.period-1e-9; year = stride * math.Floor(year/stride+1) {
		ages = append(ages, m.clock.start+year)
	}
	return append(ages, m.clock.end)
}

func (b *bench) betaWithoutConditions(s *Situation) float64 {
	known := b.known
	defer func() { b.known = known }()
	b.known = nil
	without := Situation{Target: s.Target, leader: allAtMaximum}
	if b.analyseAsSized(&without) != nil || b.lead(s.leader) != nil {
		return math.NaN()
	}
	return without.Beta
}

// curves returns the cumulative and the yearly β for the action that leads.
func (b *bench) curves(life *Life, s *Situation) (cumulative, yearly []float64) {
	chanceOf := b.chanceFinder()
	curve := func(until func(age float64) window) []float64 {
		betas, chances := make([]float64, len(life.Ages)), make([]chance, len(life.Ages))
		for i, age := range life.Ages {
			chances[i] = chanceOf(until(age))
			betas[i] = chances[i].firstOrder().beta()
		}
		if b.model.method != formMethod && b.moveToIntegral(betas, chances, s) {
			life.Method = integralMethod
		}
		return betas
	}
	cumulative = curve(func(age float64) window { return window{b.model.clock.start, age} })
	if b.timed != nil { // whose companions keep one value, so that survival would seem to rule out their high ones
		return cumulative, slices.Repeat([]float64{math.NaN()}, len(cumulative))
	}
	return cumulative, curve(b.model.yearUntil)
}

// moveToIntegral adds to FORM's curve its difference from the full integral, which changes slowly, and reports whether it could.
func (b *bench) moveToIntegral(betas []float64, chances []chance, s *Situation) bool {
	const matters = 6 // a higher β is not worth an integral
	last := len(betas) - 1
	first := max(0, slices.IndexFunc(betas, func(beta float64) bool { return beta < matters }))
	var ages, differences []float64
	for _, i := range slices.Compact([]int{first, (first + last) / 2, last}) {
		exact, own := s.Beta, cmp.Or(s.window, window{0, b.model.clock.end})
		if math.IsNaN(betas[i]) {
			continue
		}
		if chances[i].window != own || b.leader != s.leader {
			e, err := b.sampleChance(chances[i], b.integrator(sampling.Check), sampling.Check.Tolerance)
			if exact = e.Beta; err != nil {
				continue
			}
		}
		ages, differences = append(ages, chances[i].to), append(differences, exact-betas[i])
	}
	if ages == nil {
		return false
	}
	var line interp.PiecewiseLinear
	_ = line.Fit(append(ages, math.MaxFloat32), append(differences, differences[len(differences)-1])) // the ages ascend
	for i := range betas {
		betas[i] += line.Predict(chances[i].to)
	}
	return true
}
