package conditional

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

// Worst is the conditional probability in the worst of some windows, as a [method.Problem].
type Worst struct {
	Sampler
	// Solution is that of the window with the lowest proxy β. If there is none, Err says why.
	Solution method.Solution
	Err      error

	// ByFORM is set by FirstOrder.
	ByFORM DesignPoint
	// Window is where the last probability holds that FirstOrder or Sample returned.
	Window Window
	// Probability is that of the conditions before they were known, as the last of those two found it.
	// It is NaN if the integral has none.
	Probability float64

	windows []Window
	solved  []windowEvents // of the windows in which the structure can fail
}

// A DesignPoint is the joint one of failure and the conditions.
type DesignPoint struct {
	Window Window
	U      []float64
	// Members has the design points of each limit state by itself, up to the end of the window.
	Members [][]form.Point
	// Modes has the joint design point of each way to fail, the nearest first.
	Modes []form.Point
	// Conditions is the probability that they had before they were known.
	Conditions float64
}

// Solve searches for the design points of each window. The first window must be the earliest.
func (s Structure) Solve(windows []Window) *Worst {
	w := &Worst{Sampler: Sampler{Structure: s}, windows: windows}
	w.Err = w.solve()
	if w.Err != nil {
		w.Solution, w.solved = method.Solution{}, nil
	}
	return w
}

func (w *Worst) solve() error {
	known, err := w.solveJoint(0)
	if err != nil {
		return err
	}
	if err := w.requirePossible(gauss.CDF(-known.proxyBeta)); err != nil {
		return err
	}
	for _, window := range w.windows {
		events, err := eventsIn(window, known, w.solveJoint)
		if err != nil {
			return err
		}
		if events.late.proxyBeta < -farthest {
			return form.ErrAlwaysFails
		}
		beta, terms := events.proxyBeta()
		if math.IsNaN(beta) || math.IsInf(beta, 0) {
			continue
		}
		if w.solved == nil || beta < w.Solution.ProxyBeta {
			w.Solution = method.Solution{Points: events.late.linearised.Points(), ProxyBeta: beta, Terms: terms}
		}
		w.solved = append(w.solved, events)
	}
	if w.solved == nil {
		return errRuledOut
	}
	return nil
}

// FirstOrder returns the probability of the linearised events in the window where that is highest.
// Its α is the limit state's own normal, which tells resistances from loads as the direction of a joint point may not.
func (w *Worst) FirstOrder() (method.FirstOrder, error) {
	if w.Err != nil {
		return method.FirstOrder{}, w.Err
	}
	var worst windowEvents
	var highest linearPf
	bound := 0.0 // on the probability in any window
	for _, events := range w.solved {
		first := events.firstOrder()
		if events.From == w.windows[0].From {
			if err := w.requirePossible(first.known); err != nil {
				return method.FirstOrder{}, err
			}
		}
		bound = max(bound, first.pf+first.error)
		if first.pf > highest.pf*(1+tie.Tolerance) {
			worst, highest = events, first
		}
	}
	highest.error = bound - highest.pf
	beta := highest.beta()
	if math.IsNaN(beta) {
		return method.FirstOrder{}, errUnclear
	}

	failure, linearised := w.FailureBy(worst.To), worst.late.linearised
	w.Window = worst.Window
	w.ByFORM = DesignPoint{
		Window:  worst.Window,
		U:       linearised.Points()[0].U,
		Members: linearised.Components[:len(failure.Members)],
		Modes:   linearised.Points(),
	}
	w.ByFORM.Conditions, _ = worst.known.probability(system.UsualTolerance)
	w.Probability = w.ByFORM.Conditions

	alpha := make([]float64, failure.Dimensions)
	failure.G.Gradient(w.ByFORM.U, alpha)
	floats.Scale(1/floats.Norm(alpha, 2), alpha)
	return method.FirstOrder{Beta: beta, Pf: highest.pf, Alpha: alpha}, nil
}

// SecondOrder does not apply, since the surface has a corner at the joint design point.
func (w *Worst) SecondOrder() (method.SecondOrder, error) {
	return method.SecondOrder{}, errors.New("SORM does not apply to a conditional probability")
}
