package dist_test

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/dist"
)

var inf = math.Inf(1)

// laws has the names and numbers of testdata/tails.py.
var laws = map[string]dist.Distribution{
	"normal":            dist.Normal(5, 2),
	"lognormal":         dist.LognormalNative(1, 0.4),
	"gumbel":            dist.GumbelNative(2, 0.5),
	"gumbel_min":        dist.GumbelMinNative(2, 0.5),
	"weibull":           dist.WeibullNative(3, 2.5),
	"frechet":           dist.FrechetNative(3, 6),
	"gev heavy":         dist.GEVNative(1, 2, 0.2),
	"gev bounded":       dist.GEVNative(1, 2, -0.02),
	"exponential":       dist.Exponential(4),
	"gamma":             dist.GammaNative(2, 3.5),
	"gamma skewed":      dist.GammaNative(1, 0.8),
	"gamma narrow":      dist.GammaNative(1, 400),
	"uniform":           dist.Uniform(0, 3),
	"beta":              dist.BetaNative(2, 45, 0, 1),
	"student":           dist.StudentNative(0, 1, 5),
	"normal maximum":    dist.Normal(0, 1).Maximum(1e6),
	"gamma maximum":     dist.GammaNative(2, 3.5).Maximum(1e6),
	"lognormal shorter": dist.LognormalNative(1, 0.4).Maximum(0.02),
	"normal truncated":  dist.Normal(0, 1).Truncate(8, inf),
}

func normalCDF(u float64) float64 { return math.Erfc(-u/math.Sqrt2) / 2 }

// resolves reports whether x is far enough from a bound for a float64 to tell its probability.
func resolves(d dist.Distribution, x float64) bool {
	lo, hi := d.Support()
	return min(x-lo, hi-x) > 1e-5*math.Abs(x)
}

func TestTailsAgainstMultiplePrecision(t *testing.T) {
	text, err := os.ReadFile("testdata/tails.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) != 1+7*len(laws) {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		d, name := laws[row[0]], row[0]+" at u = "+row[1]
		u, _ := strconv.ParseFloat(row[1], 64)
		x, _ := strconv.ParseFloat(row[2], 64)
		got, _ := d.FromNormal(u)
		near.Relative(t, name+": x", got, x, 1e-11)
		if resolves(d, x) {
			near.Relative(t, name+": CDF", d.CDF(x), normalCDF(u), 1e-9)
			near.Relative(t, name+": survival", d.Survival(x), normalCDF(-u), 1e-9)
		}
		if u < 1 {
			near.Relative(t, name+": quantile", d.Quantile(normalCDF(u)), x, 1e-11)
		}
	}
}

func TestRoundTripAndSlope(t *testing.T) {
	for name, d := range laws {
		for u := -30.0; u <= 30; u += 0.37 {
			x, slope := d.FromNormal(u)
			if lo, hi := d.Support(); !(x >= lo && x <= hi) {
				t.Fatalf("%s: u = %g gives %g, outside the support", name, u, x)
			}
			if !resolves(d, x) {
				continue
			}
			near.Absolute(t, name+": u → x → u", d.ToNormal(x), u, 1e-9)
			above, _ := d.FromNormal(u + 1e-5)
			below, _ := d.FromNormal(u - 1e-5)
			near.Relative(t, name+": slope", slope, (above-below)/2e-5, 1e-5)
		}
	}
}

// The maximum of n values that are each present with the probability p has F = (1 − p + p·G)ⁿ.
func TestMaximumOfAnIntermittentVariable(t *testing.T) {
	acting := dist.Mapped(func(u float64) (x, slope float64) { return math.Exp(u / 2), math.Exp(u/2) / 2 })
	d := acting.Intermittent(0.3).Maximum(5)
	for u := -0.8; u <= 5; u += 0.2 {
		x, slope := d.FromNormal(u)
		near.Relative(t, "F", math.Pow(0.7+0.3*normalCDF(2*math.Log(x)), 5), normalCDF(u), 1e-12)
		near.Relative(t, "slope", slope, (first(d.FromNormal(u+1e-6))-first(d.FromNormal(u-1e-6)))/2e-6, 1e-6)
	}
	if x, slope := d.FromNormal(-1); x != 0 || slope != 0 { // Φ(−1) is below 0.7⁵
		t.Errorf("where it is always absent, it is %g with the slope %g", x, slope)
	}
}

// integrate returns the mean and standard deviation from the density alone.
func integrate(d dist.Distribution) (mean, std float64) {
	moment := func(about, power float64) (sum float64) {
		for u := -14.0; u < 14; u += 0.25 {
			from, _ := d.FromNormal(u)
			to, _ := d.FromNormal(u + 0.25)
			if from < to {
				sum += quad.Fixed(func(x float64) float64 { return math.Pow(x-about, power) * d.PDF(x) }, from, to, 20, nil, 0)
			}
		}
		return sum
	}
	mean = moment(0, 1)
	return mean, math.Sqrt(moment(mean, 2))
}

func TestConstructorsDeliverTheirMoments(t *testing.T) {
	for _, std := range []float64{0.01, 1, 4} {
		for name, d := range map[string]dist.Distribution{
			"normal": dist.Normal(10, std), "lognormal": dist.Lognormal(10, std), "gumbel": dist.Gumbel(10, std),
			"gumbel_min": dist.GumbelMin(10, std), "weibull": dist.Weibull(10, std), "frechet": dist.Frechet(10, std),
			"gev": dist.GEV(10, std, 0.1), "gev near gumbel": dist.GEV(10, std, -1e-5), "gamma": dist.Gamma(10, std),
			"beta": dist.Beta(10, std, 1, 30), "student": dist.Student(10, std, 6), "shifted": dist.Lognormal(7, std).Shift(3),
		} {
			mean, spread := integrate(d)
			near.Relative(t, name+": mean", mean, 10, 1e-8)
			near.Relative(t, name+": std", spread, std, 1e-7)
		}
	}
}

func TestMomentsMatchTheDensity(t *testing.T) {
	for name, d := range laws {
		if name == "lognormal shorter" {
			continue // its density spans too many decades for the quadrature
		}
		mean, std := d.Moments()
		wantMean, wantStd := integrate(d)
		near.Absolute(t, name+": mean", mean, wantMean, 1e-7*wantStd)
		near.Relative(t, name+": std", std, wantStd, 1e-7)
	}
}

func TestClosedForms(t *testing.T) {
	mean, std := dist.Normal(0, 1).Truncate(0, inf).Moments()
	near.Relative(t, "half-normal mean", mean, math.Sqrt(2/math.Pi), 1e-10)
	near.Relative(t, "half-normal std", std, math.Sqrt(1-2/math.Pi), 1e-10)
	mean, _ = dist.Normal(0, 1).Maximum(2).Moments()
	near.Relative(t, "larger of two normals", mean, 1/math.Sqrt(math.Pi), 1e-10)
	near.Relative(t, "Gumbel over 50 years", dist.Gumbel(1, 0.2).Maximum(50).CDF(1.7), math.Pow(dist.Gumbel(1, 0.2).CDF(1.7), 50), 1e-12)
	near.Relative(t, "Cauchy quantile", dist.StudentNative(0, 1, 1).Quantile(0.9), math.Tan(0.4*math.Pi), 1e-12)
	near.Relative(t, "arcsine quantile", dist.BetaNative(0.5, 0.5, 0, 1).Quantile(0.2), math.Pow(math.Sin(0.1*math.Pi), 2), 1e-12)
	near.Absolute(t, "Student median", dist.Student(3, 1, 4).Quantile(0.5), 3, 1e-15)
	near.Relative(t, "beyond underflow", dist.Gumbel(0, 1).ToNormal(first(dist.Gumbel(0, 1).FromNormal(60))), 60, 1e-12)
	if _, std := dist.FrechetNative(1, 1.5).Maximum(3).Moments(); std != inf {
		t.Errorf("a Fréchet law of shape 1.5 has no variance, but got a std of %g", std)
	}
}

func first(x, _ float64) float64 { return x }

func TestANegatedVariableIsTheMirrorImage(t *testing.T) {
	for name, d := range laws {
		negated := d.Negated()
		for _, u := range []float64{-5, -0.5, 2} {
			x, slope := d.FromNormal(u)
			mirrored, mirroredSlope := negated.FromNormal(-u)
			near.Relative(t, name+": x", mirrored, -x, 1e-12)
			near.Relative(t, name+": slope", mirroredSlope, slope, 1e-10)
			near.Relative(t, name+": CDF", negated.CDF(-x), d.Survival(x), 1e-12)
			near.Relative(t, name+": density", negated.PDF(-x), d.PDF(x), 1e-12)
			near.Relative(t, name+": twice", first(negated.Negated().FromNormal(u)), x, 1e-12)
		}
		near.Relative(t, name+": quantile", negated.Quantile(0.25), -d.Quantile(0.75), 1e-11)
		near.Absolute(t, name+": mean", first(negated.Moments()), -first(d.Moments()), 1e-12)
	}
	if c := dist.Constant(2).Negated(); !c.IsConstant() || c.Quantile(0.3) != -2 {
		t.Errorf("the constant 2 becomes %v", c.Quantile(0.3))
	}
}

func TestNoSpreadIsAConstant(t *testing.T) {
	for i, d := range []dist.Distribution{
		dist.Constant(-2), dist.Normal(-2, 0), dist.Lognormal(-2, 0), dist.Weibull(-2, 0), dist.Uniform(-2, -2),
		dist.Gumbel(-3, 0).Shift(1).Maximum(50).Truncate(-5, 0),
	} {
		x, slope := d.FromNormal(3)
		if !d.IsConstant() || x != -2 || slope != 0 || d.Quantile(0.98) != -2 || d.CDF(-2) != 1 || d.CDF(-2.1) != 0 {
			t.Errorf("case %d is not the constant −2", i)
		}
	}
}

func TestImpossibleNumbersAreErrors(t *testing.T) {
	for says, d := range map[string]dist.Distribution{
		"standard deviation":  dist.Normal(1, -1),
		"finite":              dist.Gumbel(math.NaN(), 1),
		"mean cannot be -1":   dist.Lognormal(-1, 1).Shift(2).Maximum(3),
		"shape must be":       dist.WeibullNative(1, 0),
		"scale must be":       dist.GumbelNative(1, -1),
		"lower one first":     dist.Uniform(2, 1),
		"must be below 0.5":   dist.Beta(0.5, 0.6, 0, 1),
		"outside the bounds":  dist.Beta(2, 0.1, 0, 1),
		"more than 2 degrees": dist.Student(0, 1, 2),
		"shape is below 0.5":  dist.GEV(0, 1, 0.5),
		"never lies between":  dist.Lognormal(1, 1).Truncate(-2, -1),
		"repetitions":         dist.Normal(0, 1).Maximum(0),
	} {
		if d.Err() == nil || !strings.Contains(d.Err().Error(), says) || !math.IsNaN(d.Quantile(0.5)) || !math.IsNaN(d.CDF(1)) {
			t.Errorf("want an error about %q and NaN, got %v", says, d.Err())
		}
	}
}
