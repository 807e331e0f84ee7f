package system

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

// A Component is one limit state of a system, with the hints for its search.
type Component struct {
	Name  string
	G     form.LimitState
	Hints []form.LimitState
}

// A Linearised system has a plane for each member of each of its ways to fail.
type Linearised struct {
	// Components has each component's own design points, the nearest first. One that cannot fail
	// has a single point with Beta = +Inf and no U, one that must fail has −Inf, and an unused one has none.
	Components [][]form.Point
	cuts       []cut // the nearest first

	tolerance, probability, deviation float64
}

// A cut is a way to fail, with its nearest point.
type cut struct {
	form.Point
	planes []plane
	terms  []Term
}

// A Term says that a change δg of a component at U changes an index by Factor·δg.
type Term struct {
	Component int
	U         []float64
	Factor    float64
}

// Linearise finds the design point of each component, and the joint one of each parallel set.
func Linearise(s Structure, components []Component, solver *form.Solver) (*Linearised, error) {
	sets, err := s.cuts()
	if err != nil {
		return nil, err
	}
	l := &Linearised{Components: make([][]form.Point, len(components))}
	for i, c := range components {
		if !s.Uses(i) {
			continue
		}
		points, err := solver.Nearest(c.G, c.Hints)
		switch {
		case errors.Is(err, form.ErrNeverFails):
			points = []form.Point{{Beta: math.Inf(1)}}
		case errors.Is(err, form.ErrAlwaysFails):
			points = []form.Point{{Beta: math.Inf(-1)}}
		case err != nil:
			return nil, fmt.Errorf("for the limit state %s, %w", c.Name, err)
		}
		l.Components[i] = form.Clones(points)
	}
	for _, set := range sets {
		if slices.ContainsFunc(set, func(i int) bool { return math.IsInf(l.Components[i][0].Beta, 1) }) {
			continue
		}
		if set = slices.DeleteFunc(set, func(i int) bool { return l.Components[i][0].U == nil }); len(set) == 0 {
			return nil, form.ErrAlwaysFails
		}
		if err := l.addCut(set, components, solver); err != nil {
			return nil, err
		}
	}
	if len(l.cuts) == 0 {
		return nil, form.ErrNeverFails
	}
	slices.SortStableFunc(l.cuts, func(a, b cut) int { return cmp.Compare(a.Beta, b.Beta) })
	return l, nil
}

// addCut linearises the members that bind at their joint design point. The others still
// cut probability off, and are linearised where their surfaces come nearest to it.
func (l *Linearised) addCut(set []int, components []Component, solver *form.Solver) error {
	var c cut
	var members []form.LimitState
	var starts [][]float64
	var names []string
	for _, i := range set {
		own := l.Components[i][0]
		c.planes, members, starts, names = append(c.planes, plane{own.Alpha, own.Beta}), append(members, components[i].G), append(starts, own.U), append(names, components[i].Name)
		if c.U == nil || own.Beta > c.Beta {
			c.Point, c.terms = own, []Term{{i, own.U, 1 / own.Slope}}
		}
	}
	if len(set) == 1 || c.Beta <= 1e-6 { // the origin fails all, so there is no joint point
		l.cuts = append(l.cuts, c)
		return nil
	}
	guess, _, canMeet := nearestCorner(c.planes)
	if canMeet {
		starts = append([][]float64{guess}, starts...)
	}
	var best corner
	for _, start := range starts {
		if found, ok := findCorner(members, start); ok && (best.u == nil || floats.Norm(found.u, 2) < floats.Norm(best.u, 2)-1e-5) {
			best = found
		}
	}
	// Surfaces that only touch, or run side by side, leave their planes next to nothing in common.
	if best.u == nil && (!canMeet || intersection(c.planes) < 1e-6*gauss.CDF(-c.Beta)) {
		return nil
	}
	if best.u == nil {
		return fmt.Errorf("no joint design point was found for the limit states %q in parallel", names)
	}
	c.Point, c.terms = best.designPoint(set)
	for j := range set {
		if best.pulls[j] > 0 {
			c.planes[j] = best.planes[j]
		} else if p, err := solver.Local(&recentred{members[j], best.u, slices.Clone(best.u)}, make([]float64, len(best.u))); err == nil {
			c.planes[j] = plane{slices.Clone(p.Alpha), p.Beta - floats.Dot(p.Alpha, best.u)}
		} else {
			c.planes[j] = best.planes[j]
		}
	}
	l.cuts = append(l.cuts, c)
	return nil
}

// recentred is a limit state with its origin moved.
type recentred struct {
	form.LimitState
	centre, u []float64
}

func (g *recentred) Value(u []float64) float64 {
	return g.LimitState.Value(floats.AddTo(g.u, g.centre, u))
}

func (g *recentred) Gradient(u, gradient []float64) float64 {
	return g.LimitState.Gradient(floats.AddTo(g.u, g.centre, u), gradient)
}

// Points returns the nearest point of each way to fail, the nearest first. Their Slope has no meaning.
func (l *Linearised) Points() (points []form.Point) {
	for _, c := range l.cuts {
		if (c.Beta < 0) == (l.cuts[0].Beta < 0) {
			points = append(points, c.Point)
		}
	}
	return points
}

// ProxyBeta returns an index that takes the ways to fail as independent planes. It is not the
// system's β, but follows it smoothly and has exact derivatives, so a search can steer by it.
func (l *Linearised) ProxyBeta() (index float64, terms []Term) {
	logSafe := 0.0
	for _, c := range l.cuts {
		logSafe += gauss.LogCDF(c.Beta)
	}
	switch index = -gauss.Quantile(-math.Expm1(logSafe)); {
	case logSafe < -1:
		index = gauss.QuantileOfLog(logSafe)
	case index > 35: // the sum has underflowed
		return l.cuts[0].Beta, l.cuts[0].terms
	}
	for _, c := range l.cuts {
		weight := math.Exp(gauss.LogPDF(c.Beta) - gauss.LogCDF(c.Beta) + logSafe - gauss.LogPDF(index))
		for _, t := range c.terms {
			terms = append(terms, Term{t.Component, t.U, weight * t.Factor})
		}
	}
	return index, terms
}

// A FirstOrder is the reliability of a linearised system.
type FirstOrder struct {
	Pf, Beta float64
	// Alpha is the equivalent plane's: a shift of the origin changes its β as it does the system's.
	// It is that of the nearest point where symmetry leaves no such direction.
	Alpha []float64
	// Bounds are Ditlevsen's, or nil if there is only one way to fail, or there are more than 60.
	Bounds []float64
}

func (l *Linearised) planes() (cuts [][]plane) {
	for _, c := range l.cuts {
		cuts = append(cuts, c.planes)
	}
	return cuts
}

// UsualTolerance is the relative standard error that the probability of a linearised system is integrated to.
const UsualTolerance = 3e-4

// Probability returns that of the linearised system with its standard error, even if that misses the tolerance. It remembers its finest answer.
func (l *Linearised) Probability(tolerance float64) (p, deviation float64) {
	if len(l.cuts) == 1 && len(l.cuts[0].planes) == 1 {
		return gauss.CDF(-l.cuts[0].Beta), 0
	}
	if l.tolerance == 0 || tolerance < l.tolerance {
		p, relativeError, _ := union(l.planes(), len(l.cuts[0].U), tolerance)
		l.tolerance, l.probability, l.deviation = tolerance, p, relativeError*min(p, 1-p)
	}
	return l.probability, l.deviation
}

// FirstOrder integrates the multinormal density over the linearised system.
func (l *Linearised) FirstOrder() (FirstOrder, error) {
	nearest := l.cuts[0]
	if len(l.cuts) == 1 && len(nearest.planes) == 1 {
		pf := gauss.CDF(-nearest.Beta)
		return FirstOrder{pf, nearest.Beta, nearest.Alpha, []float64{pf, pf}}, nil
	}
	cuts := l.planes()
	pf, relativeError, centre := union(cuts, len(nearest.U), UsualTolerance)
	if !(pf > 0 && pf < 1-1e-12 && relativeError < 0.005) {
		return FirstOrder{}, errors.New("the probability of the linearised system is too near 0 or 1, or too uncertain, to be computed")
	}
	result := FirstOrder{Pf: pf, Alpha: nearest.Alpha}
	if len(cuts) > 1 && len(cuts) <= 60 {
		lo, hi := ditlevsen(cuts)
		result.Pf, result.Bounds = min(max(pf, lo), hi), []float64{lo, hi}
	}
	result.Beta = -gauss.Quantile(result.Pf)
	if length := floats.Norm(centre, 2); length > 0.03*gauss.Hazard(result.Beta) {
		result.Alpha = floats.ScaleTo(centre, -1/length, centre)
	}
	return result, nil
}
