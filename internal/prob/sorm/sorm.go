// Package sorm corrects FORM's probability for the curvature of the surface at the design point.
package sorm

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

// A Shape is the surface at a design point, to second order.
type Shape struct {
	Beta float64
	// Curvatures ascend. A positive one bends the surface towards failure, which makes Pf smaller than FORM's.
	Curvatures []float64
	// Axes are the principal directions, if they were asked for.
	Axes [][]float64
}

// Measure takes the curvatures from central differences of the gradient along the tangent plane.
func Measure(g form.LimitState, p form.Point, withAxes bool) (Shape, error) {
	const step = 1e-4
	n := len(p.U)
	shape := Shape{Beta: p.Beta}
	if n == 1 {
		return shape, nil
	}
	tangents := Tangents(p.Alpha)
	hessian := mat.NewSymDense(n-1, nil)
	u, above, below := make([]float64, n), make([]float64, n), make([]float64, n)
	for i, tangent := range tangents {
		g.Gradient(floats.AddScaledTo(u, p.U, step, tangent), above)
		g.Gradient(floats.AddScaledTo(u, p.U, -step, tangent), below)
		floats.Sub(above, below)
		for j := range i + 1 {
			hessian.SetSym(i, j, floats.Dot(above, tangents[j])/(2*step*p.Slope))
		}
	}
	var eigen mat.EigenSym
	if !(math.Abs(floats.Sum(hessian.RawSymmetric().Data)) < math.Inf(1)) || !eigen.Factorize(hessian, withAxes) {
		return shape, errors.New("the limit state has no curvature at the design point, since it is undefined close by")
	}
	if shape.Curvatures = eigen.Values(nil); withAxes {
		var vectors mat.Dense
		eigen.VectorsTo(&vectors)
		for k := range tangents {
			axis := make([]float64, n)
			for j, tangent := range tangents {
				floats.AddScaled(axis, vectors.At(j, k), tangent)
			}
			shape.Axes = append(shape.Axes, axis)
		}
	}
	return shape, nil
}

// Tangents completes a unit vector to an orthonormal basis, by the reflection that takes the first axis to it.
func Tangents(normal []float64) [][]float64 {
	n := len(normal)
	lead := normal[0] + math.Copysign(1, normal[0])
	tangents, values := make([][]float64, n-1), make([]float64, n*(n-1))
	for i := range tangents {
		share := -normal[i+1] / math.Abs(lead)
		tangents[i] = floats.ScaleTo(values[i*n:(i+1)*n], share, normal)
		tangents[i][0] = share * lead
		tangents[i][i+1]++
	}
	return tangents
}

// Probabilities are three estimates of Pf, with the index of Tvedt's.
type Probabilities struct{ Breitung, Hohenbichler, Tvedt, Beta float64 }

// Probabilities applies the formulas of Breitung (1984), Hohenbichler and Rackwitz (1988) and
// Tvedt's three terms (1983) to the side of the surface that the origin is not on.
func (s Shape) Probabilities() (Probabilities, error) {
	side := math.Copysign(1, s.Beta)
	beta := math.Abs(s.Beta)
	hazard := gauss.Hazard(beta)
	for _, curvature := range s.Curvatures {
		if k := side * curvature; 1+beta*k <= 1e-6 {
			return Probabilities{}, fmt.Errorf("SORM is undefined, because a curvature of %.3g at β = %.3f gives 1 + βκ ≤ 0", curvature, s.Beta)
		} else if 1+(beta+1)*k <= 1e-6 {
			return Probabilities{}, fmt.Errorf("SORM is undefined, because a curvature of %.3g at β = %.3f gives 1 + (β + 1)κ ≤ 0 in Tvedt's formula", curvature, s.Beta)
		}
	}
	product := func(at complex128) float64 {
		result := complex(1, 0)
		for _, k := range s.Curvatures {
			result /= cmplx.Sqrt(1 + at*complex(side*k, 0))
		}
		return real(result)
	}
	breitung := product(complex(beta, 0))
	tvedt := breitung + (beta-hazard)*(breitung-product(complex(beta+1, 0))+(beta+1)*(breitung-product(complex(beta, 1))))
	logFORM := gauss.LogCDF(-beta)
	if logP := logFORM + math.Log(tvedt); !(logP < 0 && logP > math.Inf(-1)) {
		return Probabilities{}, errors.New("SORM is undefined, because the surface is so curved that Tvedt's formula gives no probability")
	}
	pf := func(factor float64) float64 {
		if side < 0 {
			return 1 - factor*math.Exp(logFORM)
		}
		return factor * math.Exp(logFORM)
	}
	return Probabilities{pf(breitung), pf(product(complex(hazard, 0))), pf(tvedt), -side * gauss.QuantileOfLog(logFORM+math.Log(tvedt))}, nil
}
