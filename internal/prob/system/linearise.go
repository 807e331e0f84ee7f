package system

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

// A Component is one limit state of a system, with the hints for its search.
type Component struct {
	Name  string
	G     form.LimitState
	Hints []form.LimitState
	// Piece, if not nil, returns the smooth piece of G in which choice k takes the side that bit k names.
	Piece func(sides uint64) Piece
	// HasRoughPieces is true if they need not equal G, as where a choice changes sides in the course of a life.
	// Their search then counts only if it ends on a corner of G itself.
	HasRoughPieces bool
}

// A Linearised system has a plane for each member of each of its minimal cut sets, which are its ways to fail.
type Linearised struct {
	// Components has each component's own design points, the nearest first. One that cannot fail
	// has a single point with Beta = +Inf and no U, one that must fail has −Inf, and an unused one has none.
	Components [][]form.Point
	corners    [][]Term // of each component whose nearest point is a corner
	cuts       []cutSet // the nearest first

	// The finest answer of Probability so far. The tolerance is 0 before the first.
	tolerance, probability, standardError float64
}

// A cutSet is a set of components that fail the system together, with their joint design point.
type cutSet struct {
	form.Point
	planes []plane
	terms  []Term // the sensitivities of Beta
}

// A Term says that a change δg of G at U changes an index by Factor·δg. G is a component, or a part of one.
type Term struct {
	Component int
	G         form.LimitState
	U         []float64
	Factor    float64
}

// Linearise finds the design point of each component, and the joint one of each parallel set.
func Linearise(s Structure, components []Component, solver *form.Solver) (*Linearised, error) {
	sets, err := s.minimalCutSets()
	if err != nil {
		return nil, err
	}

	l := &Linearised{Components: make([][]form.Point, len(components)), corners: make([][]Term, len(components))}
	for i, c := range components {
		if !s.Uses(i) {
			continue
		}
		l.Components[i], l.corners[i], err = c.designPoints(solver)
		if err != nil {
			return nil, err
		}
	}

	neverFails := func(i int) bool { return math.IsInf(l.Components[i][0].Beta, 1) }
	alwaysFails := func(i int) bool { return l.Components[i][0].U == nil }
	for _, set := range sets {
		if slices.ContainsFunc(set, neverFails) {
			continue
		}
		set = slices.DeleteFunc(set, alwaysFails)
		if len(set) == 0 {
			return nil, form.ErrAlwaysFails
		}
		if err := l.addCutSet(set, components, solver); err != nil {
			return nil, err
		}
	}
	if len(l.cuts) == 0 {
		return nil, form.ErrNeverFails
	}

	if len(l.cuts) > 1 {
		l.cuts = tie.Ascending(l.cuts, func(c cutSet) float64 { return c.Beta })
	}
	return l, nil
}

// designPoints runs FORM on the component alone.
func (c Component) designPoints(solver *form.Solver) ([]form.Point, []Term, error) {
	found, err := c.Search(solver, FromAllStarts)
	switch {
	case errors.Is(err, form.ErrNeverFails):
		return []form.Point{{Beta: math.Inf(1)}}, nil, nil
	case errors.Is(err, form.ErrAlwaysFails):
		return []form.Point{{Beta: math.Inf(-1)}}, nil, nil
	case err != nil:
		return nil, nil, fmt.Errorf("for the limit state %s, %w", c.Name, err)
	}
	return form.Clones(found.Points), found.Corner, nil
}

// ownTerms returns the sensitivities of a component's own β.
func (l *Linearised) ownTerms(i int, g form.LimitState) []Term {
	if l.corners[i] == nil {
		own := l.Components[i][0]
		return []Term{{Component: i, G: g, U: own.U, Factor: 1 / own.Slope}}
	}
	terms := slices.Clone(l.corners[i])
	for j := range terms {
		terms[j].Component = i
	}
	return terms
}

// addCutSet linearises the members that are active at their joint design point. The inactive ones still
// cut probability off, and are linearised where their surfaces come nearest to it.
// A set whose members cannot fail together is left out.
func (l *Linearised) addCutSet(set []int, components []Component, solver *form.Solver) error {
	// At first each member has the plane of its own design point, and the set has the farthest of those points.
	var c cutSet
	var members []form.LimitState
	var starts [][]float64
	var names []string
	for _, i := range set {
		own := l.Components[i][0]
		c.planes = append(c.planes, plane{alpha: own.Alpha, beta: own.Beta})
		members = append(members, components[i].G)
		starts = append(starts, own.U)
		names = append(names, components[i].Name)
		if c.U == nil || own.Beta > c.Beta {
			c.Point = own
			c.terms = l.ownTerms(i, components[i].G)
		}
	}
	originFailsAll := c.Beta <= 1e-6 // so there is no joint design point
	if len(set) == 1 || originFailsAll {
		l.cuts = append(l.cuts, c)
		return nil
	}

	guess, _, canMeet := nearestCorner(c.planes)
	if canMeet {
		starts = append([][]float64{guess}, starts...)
	}
	starts = append(starts, l.otherStarts(set, c.planes)...)
	joint, found := bestCorner(members, starts)
	var terms []Term
	if better, itsTerms, ok := parallelOf(set, components).betterCorner(starts, joint.u); ok {
		joint, terms, found = better, itsTerms, true
	}
	if !found {
		// Surfaces that only touch, or run side by side, leave their planes next to nothing in common.
		if !canMeet || intersection(c.planes) < 1e-6*gauss.CDF(-c.Beta) {
			return nil
		}
		return fmt.Errorf("no joint design point was found for the limit states %q in parallel", names)
	}

	c.Point, c.terms = joint.designPoint(set)
	if terms != nil {
		c.terms = terms
	}
	for j := range members {
		c.planes[j] = joint.planes[j]
		if joint.multipliers[j] > 0 {
			continue
		}
		if nearest, ok := components[set[j]].planeNearest(joint.u, solver); ok {
			c.planes[j] = nearest
		}
	}
	l.cuts = append(l.cuts, c)
	return nil
}

// otherStarts returns a start for each further design point of each member. Of a member's two ways to fail, the
// farther may be the nearer together with the other members.
func (l *Linearised) otherStarts(set []int, planes []plane) (starts [][]float64) {
	for j, i := range set {
		for _, other := range l.Components[i][1:] {
			changed := slices.Clone(planes)
			changed[j] = plane{alpha: other.Alpha, beta: other.Beta}
			if guess, _, canMeet := nearestCorner(changed); canMeet {
				starts = append(starts, guess)
			}
		}
	}
	return starts
}

// sameDistance is how much nearer one joint design point must be to replace another.
const sameDistance = 1e-5

// bestCorner returns the nearest of the joint design points that the starts lead to.
func bestCorner(members []form.LimitState, starts [][]float64) (best corner, found bool) {
	for _, start := range starts {
		c, ok := findCorner(members, start)
		if !ok {
			continue
		}
		if best.u == nil || floats.Norm(c.u, 2) < floats.Norm(best.u, 2)-sameDistance {
			best = c
		}
	}
	return best, best.u != nil
}

// planeNearest returns the tangent plane at the point of the component's surface that is nearest u.
func (c Component) planeNearest(u []float64, solver *form.Solver) (plane, bool) {
	moved := c.centredAt(u)
	p, err := solver.Local(moved.G, make([]float64, len(u)))
	if err != nil && c.Piece != nil { // that point may be a corner
		var found DesignPoints
		if found, err = moved.Search(solver, FromBranches); err == nil {
			p = found.Points[0]
		}
	}
	if err != nil {
		return plane{}, false
	}
	return plane{alpha: slices.Clone(p.Alpha), beta: p.Beta - floats.Dot(p.Alpha, u)}, true
}

// centredAt returns the component with its origin moved to u, and without its hints.
func (c Component) centredAt(u []float64) Component {
	move := func(g form.LimitState) form.LimitState {
		return &recentred{LimitState: g, centre: u, u: slices.Clone(u)}
	}
	moved := Component{G: move(c.G), HasRoughPieces: c.HasRoughPieces}
	if c.Piece == nil {
		return moved
	}
	moved.Piece = func(sides uint64) Piece {
		own := c.Piece(sides)
		piece := Piece{G: move(own.G)}
		for _, margin := range own.Margins {
			piece.Margins = append(piece.Margins, move(margin))
		}
		return piece
	}
	return moved
}

// recentred is a limit state with its origin moved to centre.
type recentred struct {
	form.LimitState
	centre []float64
	u      []float64 // work space
}

func (g *recentred) Value(u []float64) float64 {
	floats.AddTo(g.u, g.centre, u)
	return g.LimitState.Value(g.u)
}

func (g *recentred) Gradient(u, gradient []float64) float64 {
	floats.AddTo(g.u, g.centre, u)
	return g.LimitState.Gradient(g.u, gradient)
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
