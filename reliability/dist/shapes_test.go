package dist_test

import (
	"math"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/dist"
)

func TestTriangularAndParetoAgainstClosedForms(t *testing.T) {
	for _, c := range []struct {
		name         string
		d            dist.Distribution
		x, below, up float64
	}{
		{"triangular, low", dist.Triangular(0, 1, 4), 1e-100, 1e-200 / 4, 1},
		{"triangular, high", dist.Triangular(0, 1, 4), 4 - 0x1p-12, 1 - 0x1p-24/12, 0x1p-24 / 12},
		{"mode at min", dist.Triangular(0, 0, 1), 1e-100, 2e-100, 1},
		{"mode at max", dist.Triangular(0, 1, 1), 1 - 0x1p-14, 1 - 0x1p-13 + 0x1p-28, 0x1p-13 - 0x1p-28},
		{"pareto, low", dist.ParetoNative(0, 2, 0.25), 1e-100, 5e-101, 1},
		{"pareto, heavy", dist.ParetoNative(0, 2, 0.25), 8e40, 1, 1e-160},
		{"pareto, exponential", dist.ParetoNative(1, 2, 0), 601, 1, math.Exp(-300)},
		{"pareto, bounded", dist.ParetoNative(0, 1, -0.125), 7.875, 1 - 0x1p-48, 0x1p-48},
	} {
		near.Relative(t, c.name+": CDF", c.d.CDF(c.x), c.below, 1e-12)
		near.Relative(t, c.name+": survival", c.d.Survival(c.x), c.up, 1e-12)
		u := c.d.ToNormal(c.x)
		x, slope := c.d.FromNormal(u)
		near.Relative(t, c.name+": x", x, c.x, 1e-11)
		near.Relative(t, c.name+": density", c.d.PDF(x)*slope, math.Exp(-u*u/2)/math.Sqrt(2*math.Pi), 1e-9)
		near.Relative(t, c.name+": slope", slope,
			(first(c.d.FromNormal(u+1e-5))-first(c.d.FromNormal(u-1e-5)))/2e-5, 1e-6)
	}
}

func TestParetoAndHermiteDeliverTheirMoments(t *testing.T) {
	for _, d := range []dist.Distribution{dist.Pareto(10, 2, 0.2), dist.Pareto(10, 2, -0.3), dist.Hermite(10, 2, -1, 6)} {
		mean, std := integrate(d)
		near.Relative(t, "mean", mean, 10, 1e-9)
		near.Relative(t, "std", std, 2, 1e-9)
	}
}

// Each cubic's moments come from quadrature. It must be found again from them if it rises, and else be refused.
func TestHermiteFindsEveryRisingCubic(t *testing.T) {
	for _, h4 := range []float64{1e-4, 0.003, 0.02, 0.06, 0.1, 0.15, 0.2, 0.25, 0.3, 0.32, 0.333} {
		for _, share := range []float64{-1.02, -0.99, -0.5, 0, 0.2, 0.8, 0.99, 1.02} {
			h3 := share * math.Sqrt(3*h4*(1-3*h4))
			cubic := func(u float64) float64 { return u + h3*(u*u-1) + h4*(u*u*u-3*u) }
			moment := func(power float64) (sum float64) {
				for u := -14.0; u <= 14; u += 0.25 {
					sum += 0.25 * math.Pow(cubic(u), power) * math.Exp(-u*u/2) / math.Sqrt(2*math.Pi)
				}
				return sum
			}
			std := math.Sqrt(moment(2))
			d := dist.Hermite(0, std, moment(3)/(std*std*std), moment(4)/math.Pow(std, 4))
			if isRising := math.Abs(share) < 1; isRising != (d.Err() == nil) {
				t.Fatalf("h3 = %g, h4 = %g: %v", h3, h4, d.Err())
			} else if !isRising {
				continue
			}
			for _, u := range []float64{-30, -8, -2, 1.5, 8, 30} {
				near.Relative(t, "x", first(d.FromNormal(u)), cubic(u), 1e-9)
				near.Absolute(t, "u", d.ToNormal(cubic(u)), u, 1e-8)
			}
			near.Relative(t, "lower tail", d.CDF(cubic(-12)), normalCDF(-12), 1e-7)
			near.Relative(t, "upper tail", d.Survival(cubic(12)), normalCDF(-12), 1e-7)
		}
	}
	near.Relative(t, "normal", dist.Hermite(1, 2, 0, 3).CDF(-9), normalCDF(-5), 1e-12)
}

func TestImpossibleShapesSayWhy(t *testing.T) {
	for cause, d := range map[string]dist.Distribution{
		"outside the bounds":     dist.Triangular(1, 6, 5),
		"lower one first":        dist.Triangular(5, 2, 1),
		"below 0.5":              dist.Pareto(1, 1, 0.5),
		"shape must be a finite": dist.Pareto(1, 1, math.NaN()),
		"excess kurtosis, add 3": dist.Hermite(0, 1, 0, 0),
		"not monotone":           dist.Hermite(0, 1, 0.5, 3),
		"from 3.00 to 46.1":      dist.Hermite(0, 1, 0, 50),
		"beyond ±4.36":           dist.Hermite(0, 1, 4.37, 40),
	} {
		if err := d.Err(); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}
