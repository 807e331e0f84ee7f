package design

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/edges"
	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
)

// onTarget is the miss in a proxy β that counts as none.
const onTarget = 1e-10

// A sizeSearch looks for the z of one case, in one combination of its actions.
type sizeSearch struct {
	*designer
	c    assess.Case
	warm assess.WarmStart
	// isByFORM makes FORM's β the proxy. That is slower, and for where the usual proxy is far from β.
	isByFORM bool

	wanted assess.ProxyBeta
	// reached and gain are the last proxy and its derivative by z.
	reached assess.ProxyBeta
	gain    float64
	seen    model.Span // of the proxies
	err     error      // of the last z that had none
}

// toTarget returns the design whose verified β is the target, and a number with the sign of dβ/dz there.
func (d *designer) toTarget(c assess.Case) (design *Design, gain float64, err error) {
	s := &sizeSearch{designer: d, c: c}
	a, err := s.approachTarget()
	if _, isOutOfReach := errors.AsType[outOfReachError](err); isOutOfReach && c.Family().IsCompound() {
		s.isByFORM = true
		a, err = s.approachTarget()
		s.gain = 0
		if err == nil {
			s.gain = float64(d.Assessor.GainWithZ(&a))
		}
	}
	if err != nil {
		return nil, 0, err
	}
	return d.designOf(a), s.gain, nil
}

// approachTarget is the secant method on the proxy β that z is sized for, until the verified β is the target.
func (s *sizeSearch) approachTarget() (assess.Assessment, error) {
	const mostNewGrids = 4
	precision := assess.PrecisionOf(s.method, s.c.Family().IsCompound())
	precision.Enough += assess.TraitsOf(s.c.Family()).Jump
	exactly := assess.Correction{Proxy: assess.ProxyBeta(s.target), Beta: s.target, Slope: 1}
	line, newGrids := exactly, 0
	for round := 0; round < assess.MostRounds; round++ {
		z, err := s.sizeFor(line.ProxyFor(s.target))
		if err != nil {
			return assess.Assessment{}, err
		}
		a, err := s.assess(z)
		if err != nil {
			return a, err
		}
		if newGrids < mostNewGrids && s.warm.Adopt(&a) { // which changes the proxy, so that the search starts again
			newGrids++
			line, round = exactly, -1
			continue
		}
		miss := math.Abs(a.Beta - s.target)
		if miss <= precision.Settled || (round == assess.MostRounds-1 && miss <= precision.Enough) {
			return a, nil
		}
		if round == 0 {
			line.Proxy, line.Beta = s.reached, a.Beta
		}
		line.MoveTo(s.reached, a.Beta, precision)
	}
	return assess.Assessment{}, fmt.Errorf("the search for the z with β = %.4g did not converge", s.target)
}

// assess needs FORM to have an answer whatever the method, since the partial factors come from its design point.
func (s *sizeSearch) assess(z float64) (assess.Assessment, error) {
	c := s.c.WithSize(0, z)
	a, err := s.Assessor.Assess(s.ctx, c)
	if err == nil && math.IsNaN(a.FORMBeta) {
		_, err = s.Assessor.By(model.FORM).Assess(s.ctx, c)
	}
	return a, c.AtZ(causeOf(err))
}

// causeOf leaves out the advice to use a method that needs no design point.
func causeOf(err error) error {
	if unsolved, ok := errors.AsType[*method.NoDesignPointError](err); ok {
		return unsolved.Cause
	}
	return err
}

// sizeFor returns the z at which the proxy β is the one that is wanted.
func (s *sizeSearch) sizeFor(wanted assess.ProxyBeta) (float64, error) {
	s.wanted = wanted
	s.seen = model.NoSpan()
	s.err = nil
	points := s.Meshes.Within(edges.Coarse, s.lo, s.hi)
	z, isFound := s.sizeByNewton(points)
	if !isFound {
		z, isFound = s.sizeByScan(points)
	}
	if !isFound {
		return 0, s.whyNot()
	}
	return z, nil
}

// sizeByNewton starts where the medians just fail. β is 0 there, which tells the units of z.
func (s *sizeSearch) sizeByNewton(points []float64) (z float64, isFound bool) {
	const mostTries = 4
	if s.isByFORM {
		return 0, false
	}
	atMedians := func(z float64) float64 { return s.Assessor.AtMedians(s.c.WithSize(0, z), &s.warm) }
	tries := 0
	edges.Scan(atMedians, points, 0, func(start edges.Edge) bool {
		s.warm.Restart(s.c.Family())
		z, isFound = s.newton(start.X)
		s.warm.Forget()
		isFound = isFound && s.confirm(z)
		tries++
		return !isFound && tries < mostTries
	})
	return z, isFound
}

func (s *sizeSearch) sizeByScan(points []float64) (z float64, isFound bool) {
	edges.Scan(s.excess, points, s.tolerance(), func(e edges.Edge) bool {
		z, isFound = e.X, s.confirm(e.X)
		return !isFound
	})
	return z, isFound
}

// tolerance is the miss at which a root of the proxy is found.
func (s *sizeSearch) tolerance() float64 {
	if s.isByFORM {
		return assess.PrecisionOf(s.method, true).Settled / 4
	}
	return onTarget
}

// confirm reports whether a search from many starts, too, gives the wanted proxy at z.
func (s *sizeSearch) confirm(z float64) bool {
	return math.Abs(s.excess(z)) <= max(1e-7, 4*s.tolerance())
}

// excess returns the proxy at z minus the wanted one. That is infinite where the structure cannot fail, or must.
func (s *sizeSearch) excess(z float64) float64 {
	err := s.approximate(s.c.WithSize(0, z))
	switch {
	case err == nil:
		s.seen.Include(float64(s.reached))
		return float64(s.reached - s.wanted)
	case errors.Is(err, form.ErrNeverFails):
		s.err = cmp.Or(s.err, err)
		return math.Inf(1)
	case errors.Is(err, form.ErrAlwaysFails):
		return math.Inf(-1)
	}
	s.err = err
	return math.NaN()
}

func (s *sizeSearch) approximate(c assess.Case) (err error) {
	if s.isByFORM {
		s.reached, err = s.Assessor.ApproximateByFORM(s.ctx, c, &s.warm)
		return causeOf(err)
	}
	proxy, err := s.Assessor.Approximate(s.ctx, c, &s.warm)
	if err == nil {
		s.reached, s.gain = proxy.Beta, proxy.BySizes[0]
	}
	return err
}

// newton follows dβ/dz from z until it has the wanted proxy, or has passed it.
func (s *sizeSearch) newton(z float64) (float64, bool) {
	const mostSteps, mostRatio = 60, 4
	here := roots.Point{X: z, F: s.excess(z)}
	for i := 0; i < mostSteps && model.IsFinite(here.F); i++ {
		if math.Abs(here.F) <= onTarget {
			return here.X, true
		}
		z = min(max(here.X-here.F/s.gain, s.lo), s.hi)
		if here.X > 0 && s.lo >= 0 {
			z = min(max(z, here.X/mostRatio), here.X*mostRatio)
		}
		if !model.IsFinite(z) || z == here.X {
			break
		}
		next := roots.Point{X: z, F: s.excess(z)}
		if hasPassed := !(next.F*here.F > 0); hasPassed && !(math.Abs(next.F) < math.Abs(here.F)/10) {
			if next.X < here.X {
				here, next = next, here
			}
			edge, ok := edges.Between(s.excess, here, next, onTarget)
			return edge.X, ok
		}
		here = next
	}
	return 0, false
}

// An outOfReachError says why no z gives the wanted proxy.
type outOfReachError string

func (e outOfReachError) Error() string { return string(e) }

func (s *sizeSearch) whyNot() error {
	f := s.c.Family()
	searched, wanted := f.RangeInWords(s.lo, s.hi), float64(s.wanted)
	hasCorners := assess.TraitsOf(f).HasCorners
	why := fmt.Sprintf("no %s gives the target β of %.4g", searched, wanted)
	switch {
	case s.err != nil && (math.IsNaN(s.seen.Max) || (errors.Is(s.err, form.ErrNoConvergence) && hasCorners)):
		why = fmt.Sprintf("no %s was found for the target β of %.4g: %v", searched, wanted, s.err)
	case s.seen.Max < wanted:
		why += fmt.Sprintf("; the highest β found is %.3f", s.seen.Max)
	case s.seen.Min > wanted:
		why += fmt.Sprintf("; the lowest β found is %.3f", s.seen.Min)
	default:
		why += "; β jumps past it, or FORM finds no design point there"
	}
	if len(f.SizeNames) > 1 {
		why += fmt.Sprintf(". Only %s is sized to the target, and the others stay as the rules choose them; "+
			"list first a design variable that the limit state depends on and that is not at the end of its range",
			f.ZName())
	}
	return outOfReachError(why)
}
