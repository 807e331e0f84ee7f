package form

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/quick"
)

const remembered = 10

// secants is a limited-memory BFGS estimate of the inverse Hessian of ½|u|² along the surface.
type secants struct {
	moves, changes [remembered + 1][]float64 // the oldest first, with room for a candidate
	curvatures     [remembered + 1]float64   // move·change
	count          int
}

func newSecants(n int) secants {
	var s secants
	for i := range s.moves {
		s.moves[i], s.changes[i] = make([]float64, n), make([]float64, n)
	}
	return s
}

// forget reports whether there was anything to forget.
func (s *secants) forget() bool {
	had := s.count > 0
	s.count = 0
	return had
}

func (s *secants) learn(from, to *state) {
	move, change := s.moves[s.count], s.changes[s.count]
	for i := range move {
		move[i], change[i] = to.u[i]-from.u[i], to.tangent[i]-from.tangent[i]
	}
	across := project(move, to.normal)
	project(change, to.normal)
	square, curvature := quick.Dot(move, move), quick.Dot(move, change)
	switch {
	case math.Sqrt(square) < math.Abs(across):
		return // a step towards the surface says little about its shape
	case curvature <= 1e-6*square:
		s.forget()
		return
	}
	s.curvatures[s.count] = curvature
	if s.count++; s.count > remembered {
		oldestMove, oldestChange := s.moves[0], s.changes[0]
		copy(s.moves[:], s.moves[1:])
		copy(s.changes[:], s.changes[1:])
		copy(s.curvatures[:], s.curvatures[1:])
		s.moves[remembered], s.changes[remembered], s.count = oldestMove, oldestChange, remembered
	}
}

// solve applies the inverse Hessian to gradient by the two-loop recursion.
func (s *secants) solve(gradient, result []float64) {
	var weights [remembered]float64
	copy(result, gradient)
	for k := s.count - 1; k >= 0; k-- {
		weights[k] = quick.Dot(s.moves[k], result) / s.curvatures[k]
		quick.Step(result, result, -weights[k], s.changes[k])
	}
	for k := range s.count {
		quick.Step(result, result, weights[k]-quick.Dot(s.changes[k], result)/s.curvatures[k], s.moves[k])
	}
}
