package conditional

import (
	"errors"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

// A jointEvent is, to first order, the event that the conditions hold and the structure fails by some age.
type jointEvent struct {
	linearised *system.Linearised // nil if the event is certain or impossible
	proxyBeta  float64
	terms      []method.Term
}

func impossibleEvent() jointEvent { return jointEvent{proxyBeta: math.Inf(1)} }
func certainEvent() jointEvent    { return jointEvent{proxyBeta: math.Inf(-1)} }

// probability comes with the standard error of its integration.
func (j jointEvent) probability(tolerance float64) (p, deviation float64) {
	const allButCertain = -7 // in β
	if j.linearised == nil || j.proxyBeta > farthest || j.proxyBeta < allButCertain {
		return gauss.CDF(-j.proxyBeta), 0
	}
	return j.linearised.Probability(tolerance)
}

// solveJoint puts failure by an age and all conditions in parallel. With an age of 0 it takes the conditions alone.
func (s Structure) solveJoint(age float64) (jointEvent, error) {
	failure := s.FailureBy(age)
	members := slices.Clone(failure.Members)
	all := system.Structure{IsParallel: true}
	switch {
	case age > 0 && failure.Structure != nil:
		all.Members = append(all.Members, *failure.Structure)
	case age > 0:
		all.Members = append(all.Members, system.Structure{Component: 0})
	}
	for _, condition := range s.Conditions {
		all.Members = append(all.Members, system.Structure{Component: len(members)})
		members = append(members, holds(condition))
	}
	if all.Members == nil {
		return certainEvent(), nil
	}

	linearised, err := system.Linearise(all, members, failure.Solver)
	switch {
	case errors.Is(err, form.ErrNeverFails):
		return impossibleEvent(), nil
	case errors.Is(err, form.ErrAlwaysFails):
		return certainEvent(), nil
	case err != nil:
		return jointEvent{}, err
	}

	beta, terms := linearised.ProxyBeta()
	joint := jointEvent{linearised: linearised, proxyBeta: beta}
	for _, t := range terms {
		term := method.Term{G: t.G, U: t.U, Factor: t.Factor}
		// The derivatives that a limit state leaves behind have its own sign, so a term must hold it as it is written.
		if condition, ok := term.G.(opposite); ok {
			term.G = condition.LimitState
			term.Factor = -term.Factor
		}
		joint.terms = append(joint.terms, term)
	}
	return joint, nil
}

// holds returns the component that "fails" where a condition holds.
func holds(condition system.Component) system.Component {
	c := system.Component{Name: condition.Name, G: opposite{condition.G}}
	for _, hint := range condition.Hints {
		c.Hints = append(c.Hints, opposite{hint})
	}
	if condition.Piece != nil {
		c.Piece = func(sides uint64) system.Piece {
			piece := condition.Piece(sides)
			piece.G = opposite{piece.G}
			return piece
		}
	}
	return c
}

// opposite fails where its limit state does not.
type opposite struct{ form.LimitState }

func (o opposite) Value(u []float64) float64 { return -o.LimitState.Value(u) }

func (o opposite) Gradient(u, gradient []float64) float64 {
	g := o.LimitState.Gradient(u, gradient)
	for i := range gradient {
		gradient[i] = -gradient[i]
	}
	return -g
}
