package calibration

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

// A chance is the probability of failure within a window, given the conditions and survival until its start:
// (late − early)/(known − early), where early and late are failure by its two ends.
type chance struct {
	window
	known, early, late joint
}

func conditionalProbability(known, early, late float64) float64 {
	return (late - early) / (known - early)
}

// guide returns that probability's index as the joint design points give it. It follows the true one, and has exact derivatives.
func (c chance) guide() (index float64, terms []term) {
	const certain = -8
	known, early, late := gauss.CDF(-c.known.index), gauss.CDF(-c.early.index), gauss.CDF(-c.late.index)
	p := conditionalProbability(known, early, late)
	switch {
	case math.IsNaN(known + early + late):
		return math.NaN(), nil
	case c.late.index > 30:
		return c.late.index, c.late.terms
	case late <= early*(1+1e-7) && late < known:
		return math.Inf(1), nil
	case !(p < gauss.CDF(-certain)):
		return certain, nil
	}
	index = -gauss.Quantile(p)
	for k, j := range [...]joint{c.known, c.early, c.late} {
		weight := [...]float64{-p, p - 1, 1}[k] * gauss.PDF(j.index) / (gauss.PDF(index) * (known - early))
		for _, t := range j.terms {
			terms = append(terms, term{t.g, t.u, weight * t.factor})
		}
	}
	return index, terms
}

// A linearChance is a chance by its linearised events: pf within doubt, and the probability of all that is known at the window's start.
type linearChance struct{ pf, doubt, known float64 }

// firstOrder integrates more finely where a year is a small difference of two probabilities.
func (c chance) firstOrder() linearChance {
	l := c.integratedTo(system.UsualTolerance)
	if l.doubt < l.pf && l.doubt > 0.003*gauss.PDF(gauss.Quantile(l.pf)) {
		return c.integratedTo(system.UsualTolerance / 20)
	}
	return l
}

func (c chance) integratedTo(tolerance float64) linearChance {
	known, ofKnown := c.known.probability(tolerance)
	early, ofEarly := c.early.probability(tolerance)
	late, ofLate := c.late.probability(tolerance)
	pf := conditionalProbability(known, early, late)
	if index, _ := c.guide(); math.IsInf(index, 1) {
		pf = 0
	}
	return linearChance{pf, 3 * math.Hypot(math.Hypot(ofLate, ofEarly), pf*ofKnown) / (known - early), known - early}
}

// beta is NaN unless it is clear of the integration's error.
func (l linearChance) beta() float64 {
	const mostDoubt = 0.02
	if beta := -gauss.Quantile(l.pf); isFinite(beta) && l.doubt < mostDoubt*gauss.PDF(beta) {
		return beta
	}
	return math.NaN()
}

func (b *bench) solveChance(w window, known joint) (c chance, err error) {
	c = chance{window: w, known: known, early: joint{index: math.Inf(1)}}
	if w.from > 0 {
		if c.early, err = b.solveJoint(w.from); err != nil {
			return c, err
		}
	}
	c.late, err = b.solveJoint(w.to)
	return c, err
}

var errRuledOut = fmt.Errorf("%w, given what is known: a structure that has held can fail later only if it weakens or meets a new load", form.ErrNeverFails)

// solveConditional returns the solution of the worst window, with the chances of all in which the structure can fail.
func (b *bench) solveConditional() (s solution, err error) {
	known, err := b.solveJoint(0)
	if err == nil {
		err = b.requirePossible(gauss.CDF(-known.index))
	}
	if err != nil {
		return s, err
	}
	for _, w := range b.windows() {
		c, err := b.solveChance(w, known)
		if err != nil {
			return solution{}, err
		}
		if c.late.index < -30 {
			return solution{}, form.ErrAlwaysFails
		}
		if index, terms := c.guide(); isFinite(index) {
			if s.chances = append(s.chances, c); s.points == nil || index < s.index {
				s.points, s.index, s.terms = c.late.linearised.Points(), index, terms
			}
		}
	}
	if s.points == nil {
		return s, errRuledOut
	}
	return s, nil
}

// firstOrderGiven fills in the β and the design point of the window that is worst by FORM.
func (b *bench) firstOrderGiven(s solution, out *Situation) error {
	var worst chance
	var own linearChance
	most := 0.0 // that any window may have
	for _, c := range s.chances {
		l := c.firstOrder()
		if c.from == b.model.clock.start {
			if err := b.requirePossible(l.known); err != nil {
				return err
			}
		}
		if most = max(most, l.pf+l.doubt); l.pf > own.pf {
			worst, own = c, l
		}
	}
	if own.doubt = most - own.pf; math.IsNaN(own.beta()) {
		return errors.New("FORM gives no clear probability of failure given what is known")
	}
	out.Pf, out.Beta, out.FORMBeta, out.window = own.pf, own.beta(), own.beta(), worst.window
	defer b.watchUntil(worst.to)()
	linearised := worst.late.linearised
	u := linearised.Points()[0].U
	// The limit state's own normal tells resistances from loads, which the direction of a joint point may not.
	b.whole.Gradient(u, b.byU)
	b.setAlpha(floats.ScaleTo(make([]float64, len(u)), 1/floats.Norm(b.byU, 2), b.byU), out)
	if out.DesignPoint = b.physical(u); b.structure != nil {
		out.System = b.describeComponents(linearised.Components[:len(b.components)])
	} else if len(b.known) == 0 && worst.from == 0 {
		out.OtherBetas = otherBetas(linearised.Components[0])
	}
	if len(b.known) > 0 {
		probability, _ := worst.known.probability(system.UsualTolerance)
		out.Given = &Given{Probability: probability, BetaWithout: math.NaN()}
	}
	return nil
}

// chancesToSample returns the windows that a method other than FORM might find the worst. Without a solution they have no events.
func (b *bench) chancesToSample(s solution) (chances []chance) {
	const doubt = 0.4 // in β
	if s.chances == nil {
		for _, w := range b.windows() {
			chances = append(chances, chance{window: w})
		}
		return chances
	}
	lowest := noSpan()
	for _, c := range s.chances {
		lowest.include(c.firstOrder().beta())
	}
	return slices.DeleteFunc(slices.Clone(s.chances), func(c chance) bool {
		l := c.firstOrder()
		return l.pf+l.doubt < gauss.CDF(-lowest.Min-doubt)
	})
}
