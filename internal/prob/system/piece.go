package system

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/prob/form"
)

// A Piece is a smooth part of a limit state with min, max, abs or if, in which each of those choices has a fixed side.
// The limit state equals G where every margin is 0 or less. Margin k depends only on the choices up to k.
//
// So a limit state with choices is a system in disguise: its pieces are in series, and each piece has its G and its
// margins in parallel.
type Piece struct {
	G       form.LimitState
	Margins []form.LimitState
}

// Remembered returns pieces that are built only when they are first needed. It serves one goroutine.
func Remembered(build func(sides uint64) Piece) func(sides uint64) Piece {
	const mostPieces = 1024
	built := map[uint64]Piece{}
	return func(sides uint64) Piece {
		piece, isBuilt := built[sides]
		if isBuilt {
			return piece
		}
		if len(built) == mostPieces {
			clear(built)
		}
		built[sides] = build(sides)
		return built[sides]
	}
}

func (c Component) hasExactPieces() bool { return c.Piece != nil && !c.HasRoughPieces }

// sidesAt returns those of the piece that governs at u.
func (c Component) sidesAt(u []float64) (sides uint64) {
	for k := range c.Piece(0).Margins {
		if c.Piece(sides).Margins[k].Value(u) > 0 {
			sides |= 1 << k
		}
	}
	return sides
}

// A piecePoint is the nearest point at which some surfaces all fail within the margins of a piece.
// The members of its corner are those surfaces, and then the margins.
type piecePoint struct {
	corner
	sides    uint64
	choices  []int // of those margins
	distance float64
}

// nearestWithin minimises ½|u|² subject to every surface ≤ 0 and every margin ≤ 0. It reports false if it finds no
// such point within a distance.
func nearestWithin(surfaces, margins []form.LimitState, start []float64, within float64) (p piecePoint, ok bool) {
	members := slices.Clone(surfaces)

	// A margin without a slope compares two constants, or lies in a branch that is not taken.
	gradient := make([]float64, len(start))
	for k, margin := range margins {
		value := margin.Gradient(start, gradient)
		slope := floats.Norm(gradient, 2)
		switch {
		case value-floats.Dot(gradient, start) > within*slope, slope == 0 && value > 0:
			return p, false
		case slope > 0 && !math.IsNaN(value):
			members = append(members, margin)
			p.choices = append(p.choices, k)
		}
	}

	if p.corner, ok = findCornerWithin(members, start, within); !ok {
		return p, false
	}
	p.u, _, _ = nearestCorner(p.planes) // the last step, which squares the error in the distance
	p.distance = floats.Norm(p.u, 2)
	return p, p.distance > 0
}

// neighbours returns the sides of the pieces beyond each margin that holds the point back.
func (p *piecePoint) neighbours() (sides []uint64) {
	ofMargins := p.multipliers[len(p.members)-len(p.choices):]
	for j, k := range p.choices {
		if ofMargins[j] > 0 {
			sides = append(sides, p.sides^(1<<k))
		}
	}
	return sides
}

// improved searches the pieces that meet at the point, and returns the first nearer point that it finds.
// If there is none, the point is a local minimum of the distance.
func (p *piecePoint) improved(solve func(sides uint64, start []float64) (piecePoint, bool)) (piecePoint, bool) {
	const mostPieces = 1 << mostChoicesInFull
	meeting := append([]uint64{p.sides}, p.neighbours()...)
	for i := 1; i < min(len(meeting), mostPieces); i++ {
		other, ok := solve(meeting[i], p.u)
		if !ok {
			continue
		}
		if isNearer(other.distance, p.distance) {
			return other, true
		}
		for _, sides := range other.neighbours() {
			if !slices.Contains(meeting, sides) {
				meeting = append(meeting, sides)
			}
		}
	}
	return piecePoint{}, false
}

func isNearer(distance, than float64) bool { return distance < than*(1-1e-7) }

// inwards returns a unit vector that leads from the point into the failing part of its piece, or nil.
// That need not be the direction of the point: the ray from the origin may only touch the tip of a wedge.
func (p *piecePoint) inwards(step float64) []float64 {
	var near []plane
	for _, side := range p.planes {
		if side.at(p.u) > -step {
			near = append(near, plane{alpha: side.alpha, beta: 1})
		}
	}
	if near == nil {
		return nil
	}
	direction, _, ok := nearestCorner(near)
	if !ok {
		return nil
	}
	return scaled(1/floats.Norm(direction, 2), direction)
}
