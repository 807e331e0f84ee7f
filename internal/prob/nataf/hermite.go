package nataf

import (
	"errors"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/reliability/dist"
)

const degree = 120

// A hermiteSeries writes the standardised variable as Σ cₖ·Heₖ(u)/√k!. By
// Mehler's formula the Nataf integral of two variables is then Σ aₖ·bₖ·ρ₀ᵏ.
type hermiteSeries struct {
	coefficients [degree + 1]float64
	rest         float64 // 1 − Σ cₖ², which bounds the terms left out; NaN without a variance
}

func expand(d dist.Distribution) *hermiteSeries {
	const perUnit, reach = 16, 36
	var s hermiteSeries
	var root [degree + 2]float64
	for k := range root {
		root[k] = math.Sqrt(float64(k))
	}
	mean, std := d.Moments()
	for i := -perUnit * reach; i <= perUnit*reach; i++ {
		u := float64(i) / perUnit
		x, _ := d.FromNormal(u)
		previous, term := 0.0, (x-mean)/std*gauss.PDF(u)/perUnit
		for k := range s.coefficients {
			s.coefficients[k] += term
			previous, term = term, (u*term-root[k]*previous)/root[k+1]
		}
	}
	if s.rest = 1; math.IsInf(std, 0) {
		s.rest = math.NaN()
	}
	for _, c := range s.coefficients[1:] {
		s.rest -= c * c
	}
	return &s
}

// normalCorrelation returns the ρ₀ of the normal variables that gives the physical ones the correlation rho.
func normalCorrelation(a, b *hermiteSeries, rho float64) (float64, error) {
	if math.IsNaN(a.rest + b.rest) {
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
	if math.Sqrt(math.Abs(a.rest*b.rest))*math.Pow(math.Abs(rho0), degree+1) > 1e-6 {
		return 0, fmt.Errorf("a correlation as strong as %g cannot be computed accurately for these two distributions", rho)
	}
	return rho0, nil
}
