package nataf

import (
	"errors"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// degree is that of the last Hermite polynomial of a series.
const degree = 120

// A hermiteSeries writes the standardised variable (x − μ)/σ as Σ cₖ·Heₖ(u)/√k!. By Mehler's formula (1866),
// two variables whose normal variables have the correlation ρ₀ then have the correlation ρ = Σ aₖ·bₖ·ρ₀ᵏ.
type hermiteSeries struct {
	coefficients [degree + 1]float64
	remainder    float64 // 1 − Σ cₖ², which bounds the terms left out; NaN without a variance
}

// expand integrates cₖ = E[(x − μ)/σ · Heₖ(u)/√k!] by the trapezoidal rule in u.
func expand(d dist.Distribution) *hermiteSeries {
	const (
		nodesPerUnit = 16
		maxU         = 36
	)
	var root [degree + 2]float64
	for k := range root {
		root[k] = math.Sqrt(float64(k))
	}

	var s hermiteSeries
	mean, std := d.Moments()
	for i := -nodesPerUnit * maxU; i <= nodesPerUnit*maxU; i++ {
		u := float64(i) / nodesPerUnit
		x, _ := d.FromNormal(u)

		// The polynomials hₖ = Heₖ/√k! follow the recurrence √(k + 1)·hₖ₊₁ = u·hₖ − √k·hₖ₋₁.
		previous := 0.0
		term := (x - mean) / std * gauss.PDF(u) / nodesPerUnit
		for k := range s.coefficients {
			s.coefficients[k] += term
			next := (u*term - root[k]*previous) / root[k+1]
			previous, term = term, next
		}
	}

	s.remainder = 1
	if math.IsInf(std, 0) {
		s.remainder = math.NaN()
	}
	for _, c := range s.coefficients[1:] {
		s.remainder -= c * c
	}
	return &s
}

// normalCorrelation returns the ρ₀ of the normal variables that gives the physical ones the correlation rho.
func normalCorrelation(a, b *hermiteSeries, rho float64) (float64, error) {
	const tolerance = 1e-6 // on ρ
	if math.IsNaN(a.remainder + b.remainder) {
		return 0, errors.New("a variable without a finite standard deviation cannot have a correlation")
	}

	physical := func(rho0 float64) float64 {
		sum := 0.0
		for k := degree; k >= 1; k-- {
			sum = (sum + a.coefficients[k]*b.coefficients[k]) * rho0
		}
		return sum
	}
	rho0, ok := roots.Between(func(rho0 float64) float64 { return physical(rho0) - rho }, -1, 1)
	if !ok {
		return 0, fmt.Errorf("these two distributions can only have a correlation from %.3f to %.3f, not %g",
			physical(-1), physical(1), rho)
	}

	// The Cauchy–Schwarz inequality bounds the terms left out.
	truncation := math.Sqrt(math.Abs(a.remainder*b.remainder)) * math.Pow(math.Abs(rho0), degree+1)
	if truncation > tolerance {
		return 0, fmt.Errorf(
			"a correlation as strong as %g cannot be computed accurately for these two distributions", rho)
	}
	return rho0, nil
}
