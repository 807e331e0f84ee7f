package form

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/quick"
)

// bfgsMemory is the number of past steps that the estimate of the Hessian rests on.
const bfgsMemory = 10

// bfgs is a limited-memory BFGS estimate of the Hessian of ½|u|² along the surface (Nocedal 1980).
// Its lists have the oldest step first, and room for one more than the memory.
type bfgs struct {
	steps      [bfgsMemory + 1][]float64 // s, the change of u within the tangent plane
	changes    [bfgsMemory + 1][]float64 // y, the change of the gradient within that plane
	curvatures [bfgsMemory + 1]float64   // s·y
	count      int
}

func newBFGS(n int) bfgs {
	var b bfgs
	for i := range b.steps {
		b.steps[i] = make([]float64, n)
		b.changes[i] = make([]float64, n)
	}
	return b
}

// clear makes the estimate the identity, which is exact for a plane surface.
func (b *bfgs) clear() { b.count = 0 }

func (b *bfgs) isIdentity() bool { return b.count == 0 }

// update adds the step between two iterates to the estimate.
func (b *bfgs) update(from, to *iterate) {
	const leastCurvature = 1e-6 // below this, the estimate would not stay positive definite

	step, change := b.steps[b.count], b.changes[b.count]
	for i := range step {
		step[i] = to.u[i] - from.u[i]
		change[i] = to.tangent[i] - from.tangent[i]
	}
	alongNormal := project(step, to.normal)
	project(change, to.normal)

	square := quick.Dot(step, step)
	curvature := quick.Dot(step, change)
	if math.Sqrt(square) < math.Abs(alongNormal) {
		return // a step towards the surface says little about its shape
	}
	if curvature <= leastCurvature*square {
		b.clear()
		return
	}

	b.curvatures[b.count] = curvature
	b.count++
	if b.count > bfgsMemory {
		b.dropOldest()
	}
}

// dropOldest forgets the oldest step, and keeps its slices for the next one.
func (b *bfgs) dropOldest() {
	step, change := b.steps[0], b.changes[0]
	copy(b.steps[:], b.steps[1:])
	copy(b.changes[:], b.changes[1:])
	copy(b.curvatures[:], b.curvatures[1:])
	b.steps[bfgsMemory] = step
	b.changes[bfgsMemory] = change
	b.count = bfgsMemory
}

// solve stores H⁻¹·gradient in result, by the two-loop recursion (Nocedal and Wright 2006, algorithm 7.4).
func (b *bfgs) solve(gradient, result []float64) {
	var weights [bfgsMemory]float64
	copy(result, gradient)
	for k := b.count - 1; k >= 0; k-- {
		weights[k] = quick.Dot(b.steps[k], result) / b.curvatures[k]
		quick.Step(result, result, -weights[k], b.changes[k])
	}
	for k := range b.count {
		correction := quick.Dot(b.changes[k], result) / b.curvatures[k]
		quick.Step(result, result, weights[k]-correction, b.steps[k])
	}
}
