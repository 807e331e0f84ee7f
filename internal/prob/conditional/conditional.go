// Package conditional gives the probability of failure within a window of time, given that some conditions have held
// and that the structure has survived until the window starts.
//
// With K the event that the conditions hold and F(t) that of failure by the age t, it is
//
//	Pf = [P(K ∩ F(to)) − P(K ∩ F(from))] / [P(K) − P(K ∩ F(from))]
//
// by the definition of a conditional probability. With no conditions and a window of one year this is the yearly Pf.
// To first order each of the three events is a parallel system (Madsen 1987; Sørensen 2004, note 12).
package conditional

import (
	"errors"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

// A Window is a stretch of time between two ages, with survival until its start.
type Window struct{ From, To float64 }

// A Structure is what can fail, with what is known of it. It serves one goroutine.
type Structure struct {
	// FailureBy returns the event of failure at any time up to an age.
	FailureBy func(age float64) *method.Event
	// Conditions are limit states that are known to have been 0 or more.
	Conditions []system.Component
	// Passage is nil unless a load varies in time.
	Passage Passage
	// IsSmooth is true if no limit state and no condition has a kink or a jump.
	IsSmooth bool
}

// A Passage is failure by a load that varies in time.
type Passage interface {
	// Within returns a limit state that fails with the probability of a first failure between two ages.
	Within(from, to float64) form.LimitState
	// LoadMatters reports whether the load can make the structure fail at u.
	LoadMatters(u []float64) bool
}

// pf is the equation of the package, from the probabilities of K, K ∩ F(from) and K ∩ F(to).
func pf(known, early, late float64) float64 {
	return (late - early) / (known - early)
}

// A windowEvents holds the three events of that equation for one window, to first order.
type windowEvents struct {
	Window
	known, early, late jointEvent
}

// eventsIn solves the events of a window, given that of the conditions alone.
func eventsIn(w Window, known jointEvent, failedBy func(age float64) (jointEvent, error)) (windowEvents, error) {
	events := windowEvents{Window: w, known: known, early: impossibleEvent()}
	var err error
	if w.From > 0 {
		events.early, err = failedBy(w.From)
	}
	if err == nil {
		events.late, err = failedBy(w.To)
	}
	return events, err
}

// farthest is a β beyond which a probability is taken as 0, or as 1.
const farthest = 30

// proxyBeta is the index of the conditional probability if each event had the probability Φ(−β) of its joint design
// point. It follows the true index, and its terms are the exact derivatives of the equation.
func (e windowEvents) proxyBeta() (beta float64, terms []method.Term) {
	const certain = -8 // a β at which the difference of probabilities has lost its digits
	known := gauss.CDF(-e.known.proxyBeta)
	early := gauss.CDF(-e.early.proxyBeta)
	late := gauss.CDF(-e.late.proxyBeta)
	p := pf(known, early, late)
	switch {
	case math.IsNaN(known + early + late):
		return math.NaN(), nil
	case e.late.proxyBeta > farthest:
		return e.late.proxyBeta, e.late.terms
	case late <= early*(1+1e-7) && late < known: // nothing new can happen within the window
		return math.Inf(1), nil
	case !(p < gauss.CDF(-certain)):
		return certain, nil
	}

	beta = -gauss.Quantile(p)
	byEvent := [...]float64{-p, p - 1, 1} // ∂Pf/∂P of each event, times (known − early)
	for k, event := range [...]jointEvent{e.known, e.early, e.late} {
		weight := byEvent[k] * gauss.PDF(event.proxyBeta) / (gauss.PDF(beta) * (known - early))
		for _, term := range event.terms {
			term.Factor *= weight
			terms = append(terms, term)
		}
	}
	return beta, terms
}

// A linearPf is the conditional probability of the linearised events.
type linearPf struct {
	pf float64
	// error is three standard errors of the multinormal integration.
	error float64
	// known is the probability of all that is known at the start of the window.
	known float64
}

// firstOrder integrates more finely where a year is a small difference of two probabilities.
func (e windowEvents) firstOrder() linearPf {
	const enough, refinement = 0.003, 20 // in β; of the tolerance
	first := e.integratedTo(system.UsualTolerance)
	if first.error < first.pf && first.error > enough*gauss.PDF(gauss.Quantile(first.pf)) {
		return e.integratedTo(system.UsualTolerance / refinement)
	}
	return first
}

func (e windowEvents) integratedTo(tolerance float64) linearPf {
	known, knownError := e.known.probability(tolerance)
	early, earlyError := e.early.probability(tolerance)
	late, lateError := e.late.probability(tolerance)
	p := pf(known, early, late)
	if beta, _ := e.proxyBeta(); math.IsInf(beta, 1) {
		p = 0
	}
	deviation := math.Hypot(math.Hypot(lateError, earlyError), p*knownError)
	return linearPf{pf: p, error: 3 * deviation / (known - early), known: known - early}
}

// beta is −Φ⁻¹(Pf), or NaN unless that is clear of the integration's error.
func (l linearPf) beta() float64 {
	const mostError = 0.02 // in β
	beta := -gauss.Quantile(l.pf)
	if !math.IsInf(beta, 0) && l.error < mostError*gauss.PDF(beta) {
		return beta
	}
	return math.NaN()
}

// A History gives FORM's β in any window of one structure, and solves each age only once.
type History struct {
	structure Structure
	joints    map[float64]jointEvent
}

// NewHistory returns the history of a structure, which must not change while that is in use.
func NewHistory(s Structure) *History {
	return &History{structure: s, joints: map[float64]jointEvent{}}
}

// failedBy gives an event that FORM cannot solve the proxy β NaN.
func (h *History) failedBy(age float64) jointEvent {
	event, isSolved := h.joints[age]
	if !isSolved {
		var err error
		event, err = h.structure.solveJoint(age)
		if err != nil {
			event = jointEvent{proxyBeta: math.NaN()}
		}
		h.joints[age] = event
	}
	return event
}

func (h *History) eventsIn(w Window) windowEvents {
	events, _ := eventsIn(w, h.failedBy(0), func(age float64) (jointEvent, error) { return h.failedBy(age), nil })
	return events
}

// Beta returns FORM's β in a window, or NaN if the structure cannot fail there or FORM has no answer.
func (h *History) Beta(w Window) float64 { return h.eventsIn(w).firstOrder().beta() }

// impossible is the probability below which what is known is refused.
const impossible = 1e-8

func (s Structure) requirePossible(probability float64) error {
	if probability >= impossible {
		return nil
	}
	what := "what is given"
	switch len(s.Conditions) {
	case 0:
		what = "the survival so far"
	case 1:
		what = fmt.Sprintf("the condition %q", s.Conditions[0].Name)
	}
	return method.ImpossibleError(fmt.Sprintf("%s is practically impossible, with a probability below %g by the "+
		"variables as they are written; check its direction and its units, or widen the variables", what, impossible))
}

var (
	errRuledOut = fmt.Errorf("%w, given what is known: a structure that has held can fail later only if it weakens "+
		"or meets a new load", form.ErrNeverFails)
	errUnclear = errors.New("FORM gives no clear probability of failure given what is known")
)
