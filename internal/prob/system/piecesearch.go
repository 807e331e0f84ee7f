package system

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/prob/form"
)

const (
	// With up to so many choices, every piece is searched.
	mostChoicesInFull = 8
	// A design point that is so much farther than the nearest adds little probability, and is not looked for.
	negligibleGap = 1.5
)

// Starts says how widely a component with pieces is searched.
type Starts int

const (
	// FromAllStarts takes every step of [form.Solver.Nearest].
	FromAllStarts Starts = iota
	// FromBranches leaves out its restarts, which take most of the time.
	FromBranches
)

// DesignPoints are those of one component. They are valid until the solver's next search.
type DesignPoints struct {
	// Points has the nearest first.
	Points []form.Point
	// Corner has the sensitivities of β if the nearest is a corner, and is nil otherwise.
	Corner []Term
	// BranchesSuffice is true if the component has pieces, and [FromBranches] finds all the points.
	BranchesSuffice bool
}

// Search is [form.Solver.Nearest], whose smooth steps cannot end on a corner. Whenever they stall, it searches the
// component's pieces, if it has any:
//
//  1. It finds the nearest failing point of every piece. Of very many pieces, it takes those in which the smooth search
//     has started, stalled or seen g change sign.
//  2. Where margins hold such a point back, it searches the pieces beyond them, and goes on from any nearer point.
//  3. A point that none of them improves on is a design point, if g changes sign there without a jump.
func (c Component) Search(solver *form.Solver, starts Starts) (found DesignPoints, err error) {
	if c.Piece != nil {
		s := pieceSearch{Component: c, solver: solver}
		found, err = s.run(starts)
		hasUsedPieces := s.solved != nil
		if !c.HasRoughPieces || !hasUsedPieces || found.Corner != nil {
			return found, err
		}
	}
	points, err := solver.Nearest(c.G, c.Hints)
	return DesignPoints{Points: points}, err
}

// A pieceSearch is the state of [Component.Search].
type pieceSearch struct {
	Component
	form.Findings
	solver *form.Solver

	solved  map[uint64]float64 // the least distance found in each piece
	open    []piecePoint       // those that have yet to be examined
	corners [][]Term           // of each corner that the solver has been given
}

// run takes the steps of [form.Solver.Nearest], and settles each.
func (s *pieceSearch) run(starts Starts) (found DesignPoints, err error) {
	const mostRepairs = 3
	solver := s.solver
	if err := solver.Begin(s.G, s.Hints, true); err != nil {
		return found, err
	}
	found.BranchesSuffice = s.restart(starts) && !s.HasRoughPieces
	found.Points, err = solver.Conclude(s.G)
	for round := 0; round < mostRepairs && err != nil; round++ {
		found.BranchesSuffice = false
		if !s.settle() {
			break
		}
		found.Points, err = solver.Conclude(s.G)
	}
	if err != nil {
		return DesignPoints{}, err
	}

	for _, terms := range s.corners {
		if slices.Equal(terms[0].U, found.Points[0].U) {
			found.Corner = terms
		}
	}
	return found, nil
}

// restart settles the first searches, and then those from further starts. It reports whether they were tried in vain.
func (s *pieceSearch) restart(starts Starts) (isInVain bool) {
	s.settle()
	if starts == FromBranches && s.solver.HasPoint() {
		return false
	}
	hasSmoothPoint := s.solver.Restart(s.G)
	hasPiecePoint := s.settle()
	return !hasSmoothPoint && !hasPiecePoint
}

// settle searches the pieces if the solver needs that, and reports whether it has found a further design point.
func (s *pieceSearch) settle() (hasFound bool) {
	if !s.solver.IsUnsettled() {
		return false
	}
	s.Findings = s.solver.HandOver()
	s.start()
	for len(s.open) > 0 {
		hasFound = s.examineNearest() || hasFound
	}
	return hasFound
}

// start is step 1.
func (s *pieceSearch) start() {
	if s.solved == nil {
		s.solved = map[uint64]float64{}
	}
	for _, u := range s.Starts {
		s.solve(s.sidesAt(u), u)
	}
	choices := len(s.Piece(0).Margins)
	if choices > mostChoicesInFull {
		return
	}
	for sides := range uint64(1) << choices {
		for _, u := range s.Starts {
			if _, isSolved := s.solved[sides]; !isSolved {
				s.solve(sides, u)
			}
		}
	}
}

// solve searches one piece, and keeps the point for examination if it is the nearest yet in that piece.
func (s *pieceSearch) solve(sides uint64, start []float64) (piecePoint, bool) {
	const misjudgement = 2 // of a distance, by tangent planes that are taken far from the point
	piece := s.Piece(sides)
	if s.OriginSign < 0 {
		piece.G = negated{piece.G}
	}
	p, ok := nearestWithin([]form.LimitState{piece.G}, piece.Margins, start, misjudgement*(s.Bound+negligibleGap))
	if !ok {
		return p, false
	}
	p.sides = sides
	if before, isSolved := s.solved[sides]; !isSolved || isNearer(p.distance, before) {
		s.solved[sides] = p.distance
		s.open = append(s.open, p)
	}
	return p, true
}

// examineNearest is steps 2 and 3, for the nearest point that is open. It reports whether that is a design point.
func (s *pieceSearch) examineNearest() bool {
	slices.SortStableFunc(s.open, func(a, b piecePoint) int { return cmp.Compare(a.distance, b.distance) })
	p := s.open[0]
	s.open = s.open[1:]
	if p.distance > s.Bound+negligibleGap || !s.solver.IsNew(p.u, p.distance) {
		return false
	}
	if !s.isCrossing(&p) {
		return false
	}
	s.Bound = min(s.Bound, p.distance)
	if !s.isLocalMinimum(&p) || !s.isContinuous(&p) {
		return false
	}

	point, terms := s.designPoint(&p)
	s.solver.Accept(point)
	if len(terms) > 1 {
		s.corners = append(s.corners, terms)
	}
	return true
}

// isCrossing reports whether the limit state itself has the other sign just inside the piece.
func (s *pieceSearch) isCrossing(p *piecePoint) bool {
	step := 1e-4 * max(1, p.distance)
	inside := p.inwards(step)
	if inside == nil {
		return false
	}
	floats.AddScaledTo(inside, p.u, step, inside)
	return s.solver.IsBeyond(s.G, inside)
}

// isLocalMinimum reports whether nothing around the point is both nearer and beyond the surface.
func (s *pieceSearch) isLocalMinimum(p *piecePoint) bool {
	_, isImproved := p.improved(s.solve)
	return !isImproved && !s.solver.IsBeyond(s.G, scaled(1-1e-4, p.u))
}

// isContinuous reports whether g is 0 at the point, as written, in its own piece, and in each piece beyond its margins.
func (s *pieceSearch) isContinuous(p *piecePoint) bool {
	tolerance := 1e-5 * max(1, p.distance)
	for _, sides := range p.neighbours() {
		beyond := s.Piece(sides)
		isOutside := func(margin form.LimitState) bool { return gapTo(margin, p.u) > tolerance }
		if !(math.Abs(gapTo(beyond.G, p.u)) < tolerance) || slices.ContainsFunc(beyond.Margins, isOutside) {
			return false
		}
	}
	return p.multipliers[0] > 0 && math.Abs(gapTo(s.G, p.u)) < tolerance
}

// gapTo returns g/|∇g|, which is the distance from u to the tangent plane, with the sign of g.
func gapTo(g form.LimitState, u []float64) float64 {
	gradient := make([]float64, len(u))
	return g.Gradient(u, gradient) / floats.Norm(gradient, 2)
}

// designPoint returns the point with the sensitivity ∂β/∂gⱼ = λⱼ/(β·|∇gⱼ|) to its G and to each margin that holds it
// back (Fiacco 1976).
func (s *pieceSearch) designPoint(p *piecePoint) (form.Point, []Term) {
	point, terms := p.designPoint(make([]int, len(p.members)))
	if s.OriginSign < 0 {
		point.Beta = -point.Beta
		floats.Scale(-1, point.Alpha)
		for j := range terms[1:] {
			terms[1+j].Factor *= -1
		}
	}
	terms[0].G = s.Piece(p.sides).G
	point.Slope = 1 / terms[0].Factor
	return point, terms
}

// negated is −g.
type negated struct{ g form.LimitState }

func (n negated) Value(u []float64) float64 { return -n.g.Value(u) }

func (n negated) Gradient(u, gradient []float64) float64 {
	value := n.g.Gradient(u, gradient)
	floats.Scale(-1, gradient)
	return -value
}
