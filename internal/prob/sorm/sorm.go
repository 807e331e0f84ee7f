// Package sorm is the second-order reliability method. It corrects FORM's probability for the curvature of the
// surface at the design point:
//
//  1. [Measure] finds the principal curvatures κᵢ, which are the eigenvalues of ∇²g/|∇g| in the tangent plane.
//  2. [Shape.Probabilities] gives the probability beyond the paraboloid that has those curvatures.
//
// See Lemaire (2009), Structural Reliability, chapter 7.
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
	n := len(p.U)
	shape := Shape{Beta: p.Beta}
	if n == 1 {
		return shape, nil
	}

	tangents := Tangents(p.Alpha)
	hessian := tangentHessian(g, p, tangents)
	isFinite := math.Abs(floats.Sum(hessian.RawSymmetric().Data)) < math.Inf(1)
	var eigen mat.EigenSym
	if !isFinite || !eigen.Factorize(hessian, withAxes) {
		return shape, errors.New("the limit state has no curvature at the design point, since it is undefined close by")
	}
	shape.Curvatures = eigen.Values(nil)
	if !withAxes {
		return shape, nil
	}

	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k := range tangents {
		axis := make([]float64, n)
		for j, tangent := range tangents {
			floats.AddScaled(axis, vectors.At(j, k), tangent)
		}
		shape.Axes = append(shape.Axes, axis)
	}
	return shape, nil
}

// tangentHessian returns the matrix tᵢ·∇²g·tⱼ/|∇g| at p, for the tangents t.
func tangentHessian(g form.LimitState, p form.Point, tangents [][]float64) *mat.SymDense {
	const step = 1e-4
	n := len(p.U)
	hessian := mat.NewSymDense(n-1, nil)
	u := make([]float64, n)
	above := make([]float64, n)
	below := make([]float64, n)
	for i, tangent := range tangents {
		floats.AddScaledTo(u, p.U, step, tangent)
		g.Gradient(u, above)
		floats.AddScaledTo(u, p.U, -step, tangent)
		g.Gradient(u, below)

		floats.Sub(above, below)
		for j := range i + 1 {
			hessian.SetSym(i, j, floats.Dot(above, tangents[j])/(2*step*p.Slope))
		}
	}
	return hessian
}

// Tangents completes a unit vector to an orthonormal basis, by the Householder
// reflection that takes the first axis to it.
func Tangents(normal []float64) [][]float64 {
	n := len(normal)
	lead := normal[0] + math.Copysign(1, normal[0])
	tangents := make([][]float64, n-1)
	storage := make([]float64, n*(n-1))
	for i := range tangents {
		share := -normal[i+1] / math.Abs(lead)
		tangents[i] = floats.ScaleTo(storage[i*n:(i+1)*n], share, normal)
		tangents[i][0] = share * lead
		tangents[i][i+1]++
	}
	return tangents
}

// Probabilities are three estimates of Pf, with the index of Tvedt's.
type Probabilities struct{ Breitung, Hohenbichler, Tvedt, Beta float64 }

// Probabilities applies three formulas to the side of the surface that the origin is not on.
// With P(b) = ∏(1 + b·κᵢ)^(−½) and ψ = φ(β)/Φ(−β), they give Pf/Φ(−β) as
//
//	P(β)                                                              Breitung (1984)
//	P(ψ)                                                              Hohenbichler and Rackwitz (1988)
//	P(β) + (β − ψ)·[P(β) − P(β + 1) + (β + 1)·(P(β) − Re P(β + i))]   Tvedt (1983), three terms
//
// See Lemaire (2009), section 7.4.
func (s Shape) Probabilities() (Probabilities, error) {
	side := math.Copysign(1, s.Beta)
	beta := math.Abs(s.Beta)
	if err := s.checkCurvatures(side, beta); err != nil {
		return Probabilities{}, err
	}

	product := func(b complex128) float64 {
		result := complex(1, 0)
		for _, k := range s.Curvatures {
			result /= cmplx.Sqrt(1 + b*complex(side*k, 0))
		}
		return real(result)
	}
	psi := gauss.Hazard(beta)
	breitung := product(complex(beta, 0))
	hohenbichler := product(complex(psi, 0))
	secondTerm := breitung - product(complex(beta+1, 0))
	thirdTerm := (beta + 1) * (breitung - product(complex(beta, 1)))
	tvedt := breitung + (beta-psi)*(secondTerm+thirdTerm)

	logFORM := gauss.LogCDF(-beta)
	logTvedt := logFORM + math.Log(tvedt)
	if !(logTvedt < 0 && logTvedt > math.Inf(-1)) {
		return Probabilities{}, errors.New(
			"SORM is undefined, because the surface is so curved that Tvedt's formula gives no probability")
	}

	pf := func(factor float64) float64 {
		if side < 0 {
			return 1 - factor*math.Exp(logFORM)
		}
		return factor * math.Exp(logFORM)
	}
	return Probabilities{
		Breitung:     pf(breitung),
		Hohenbichler: pf(hohenbichler),
		Tvedt:        pf(tvedt),
		Beta:         -side * gauss.QuantileOfLog(logTvedt),
	}, nil
}

// checkCurvatures refuses a surface that bends so far towards the origin that a formula has no real root.
func (s Shape) checkCurvatures(side, beta float64) error {
	const (
		least     = 1e-6
		undefined = "SORM is undefined, because a curvature of %.3g at β = %.3f gives "
	)
	for _, curvature := range s.Curvatures {
		k := side * curvature
		if 1+beta*k <= least {
			return fmt.Errorf(undefined+"1 + βκ ≤ 0", curvature, s.Beta)
		}
		if 1+(beta+1)*k <= least {
			return fmt.Errorf(undefined+"1 + (β + 1)κ ≤ 0 in Tvedt's formula", curvature, s.Beta)
		}
	}
	return nil
}
