package detail

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/polyline"
	"github.com/codecalibration/calibrate/internal/render/formula"
)

// A WhatIf has a row for each situation, or else says why it has none.
// Its factors are the result's, in their order.
type WhatIf struct {
	Why  string
	Rows []Row
	// Opening and Objective are what the rows come to at the factors that the result ends with.
	Opening   []Outcome
	Objective float64
}

// An Outcome is what one row comes to. Material is relative to that under the current factors.
type Outcome struct{ Z, Beta, Material float64 }

// A Row gives a situation's z and β for any factors.
type Row struct {
	// Either Direct is z, or z is where Margin turns 0 or more: upwards if IsLow, and else downwards.
	Direct, Margin *formula.Term
	IsLow          bool
	// There is a size only where Guard, and a β only where Held, is 0 or more. Either may be nil.
	Guard, Held *formula.Term
	// Amount is the material at z.
	Amount *formula.Term
	// Zs ascend. A β is NaN where there is none.
	Zs, Betas []float64
}

// Halvings is how many steps of bisection find a z that is not Direct.
const Halvings = 22

// Bracket returns the middle and the half width of where the bisection looks.
// That is wider than Zs, so that it cannot end inside them by failing.
func (r *Row) Bracket() (middle, reach float64) {
	lo, hi := r.Zs[0], r.Zs[len(r.Zs)-1]
	return (lo + hi) / 2, 0.5001 * (hi - lo)
}

// Steps returns the values of z that the bisection passes, of which the last is its answer.
func (r *Row) Steps(factors []float64) []float64 {
	z, reach := r.Bracket()
	steps := make([]float64, Halvings)
	for i := range steps {
		reach /= 2
		if (r.Margin.Value(factors, z) >= 0) == r.IsLow {
			z -= reach
		} else {
			z += reach
		}
		steps[i] = z
	}
	return steps
}

// Size returns NaN if there is no size, or if bisection finds none among Zs.
func (r *Row) Size(factors []float64) (z float64) {
	if r.Direct != nil {
		z = r.Direct.Value(factors, 0)
	} else {
		z = r.Steps(factors)[Halvings-1]
	}
	if r.Direct == nil && !r.Covers(z) {
		return math.NaN()
	}
	if r.Guard != nil && !(r.Guard.Value(factors, z) >= 0) {
		return math.NaN()
	}
	return z
}

// Covers reports whether z is among the stored ones.
func (r *Row) Covers(z float64) bool { return z >= r.Zs[0] && z <= r.Zs[len(r.Zs)-1] }

// IsLogarithmic reports whether β is interpolated in ln z, and not in z.
func (r *Row) IsLogarithmic() bool { return r.table().IsLogarithmic() }

// Beta interpolates at a z that the row covers.
func (r *Row) Beta(z float64) float64 { return r.table().At(z) }

func (r *Row) table() polyline.Line { return polyline.Line{Xs: r.Zs, Ys: r.Betas} }
