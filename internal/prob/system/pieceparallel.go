package system

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/prob/form"
)

// A parallel is a set of components that fail together, taken piece by piece, since their joint design point may lie
// on a corner of one of them. Its choices are those of all its members, one after the other.
type parallel struct {
	components []Component
	set        []int
	owners     []int // for each choice, the place of its member in the set
}

func parallelOf(set []int, components []Component) *parallel {
	p := &parallel{components: components, set: set}
	for j, i := range set {
		if c := components[i]; c.hasExactPieces() {
			p.owners = append(p.owners, slices.Repeat([]int{j}, len(c.Piece(0).Margins))...)
		}
	}
	return p
}

// betterCorner returns the nearest joint design point that the starts lead to, with its sensitivities. It reports false
// if that does not improve on the point, if any, that a search without pieces has found.
func (p *parallel) betterCorner(starts [][]float64, withoutPieces []float64) (corner, []Term, bool) {
	const mostChoices = 64 // the bits of the sides
	if len(p.owners) == 0 || len(p.owners) > mostChoices {
		return corner{}, nil, false
	}
	best := piecePoint{distance: math.Inf(1)}
	for _, start := range starts {
		point, ok := p.solve(p.sidesAt(start), start)
		for ok {
			if isNearer(point.distance, best.distance) {
				best = point
			}
			point, ok = point.improved(p.solve)
		}
	}
	toBeat := math.Inf(1)
	switch {
	case withoutPieces == nil:
	case best.neighbours() == nil:
		toBeat = floats.Norm(withoutPieces, 2) - sameDistance
	default: // on a corner of a member, only its pieces give the right plane and sensitivities
		toBeat = floats.Norm(withoutPieces, 2) + sameDistance
	}
	if !(best.distance < toBeat) {
		return corner{}, nil, false
	}

	owners := make([]int, len(p.set)) // of each member of the point's corner
	for j := range owners {
		owners[j] = j
	}
	for _, k := range best.choices {
		owners = append(owners, p.owners[k])
	}
	_, terms := best.designPoint(owners)
	for t := range terms {
		terms[t].Component = p.set[terms[t].Component]
	}
	return p.merged(best.corner, owners), terms, true
}

func (p *parallel) sidesAt(u []float64) (sides uint64) {
	for j, i := range p.set {
		if first := slices.Index(p.owners, j); first >= 0 {
			sides |= p.components[i].sidesAt(u) << first
		}
	}
	return sides
}

// solve finds the joint design point with each member in one of its pieces.
func (p *parallel) solve(sides uint64, start []float64) (piecePoint, bool) {
	var surfaces, margins []form.LimitState
	for _, i := range p.set {
		piece := Piece{G: p.components[i].G}
		if c := p.components[i]; c.hasExactPieces() {
			own := uint64(1)<<len(c.Piece(0).Margins) - 1
			piece = c.Piece(sides >> len(margins) & own)
		}
		surfaces = append(surfaces, piece.G)
		margins = append(margins, piece.Margins...)
	}
	point, ok := nearestWithin(surfaces, margins, start, math.Inf(1))
	point.sides = sides
	return point, ok
}

// merged leaves one plane for each member of the set. Its normal is the sum Σ λᵢ·αᵢ over the member's surface and its
// margins, so that the planes keep the same joint design point.
func (p *parallel) merged(c corner, owners []int) corner {
	n := len(p.set)
	merged := corner{
		u:           c.u,
		members:     c.members[:n],
		planes:      slices.Clone(c.planes[:n]),
		slopes:      c.slopes[:n],
		multipliers: make([]float64, n),
	}
	for j := range n {
		normal := make([]float64, len(c.u))
		for i, owner := range owners {
			if owner == j {
				floats.AddScaled(normal, c.multipliers[i], c.planes[i].alpha)
			}
		}
		merged.multipliers[j] = floats.Norm(normal, 2)
		if merged.multipliers[j] > 0 {
			floats.Scale(1/merged.multipliers[j], normal)
			merged.planes[j] = plane{alpha: normal, beta: -floats.Dot(normal, c.u)}
		}
	}
	return merged
}
