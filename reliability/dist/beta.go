package dist

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// Uniform returns the uniform distribution on [lo, hi].
func Uniform(lo, hi float64) Distribution {
	if lo == hi {
		return Constant(lo)
	}
	return between(uniform{}, lo, hi)
}

func between(l law, lo, hi float64) Distribution {
	if !finite(lo) || !finite(hi) || lo >= hi {
		return invalid("the bounds must be finite with the lower one first, not %g and %g", lo, hi)
	}
	d := place(l, lo, hi-lo, 0, 1)
	if d.err == nil {
		d.hi = hi
	}
	return d
}

type uniform struct{}

func (uniform) tails(y float64) tails        { return tails{math.Log(y), math.Log1p(-y)} }
func (uniform) quantile(p tails) float64     { return math.Exp(p.below) }
func (uniform) logPDF(float64) float64       { return 0 }
func (uniform) moments() (mean, std float64) { return 0.5, 1 / math.Sqrt(12) }

func (uniform) fromNormal(u float64) (y, slope float64) { return gauss.CDF(u), gauss.PDF(u) }

// Beta returns the beta distribution on [lo, hi] with the given mean and standard deviation.
func Beta(mean, std, lo, hi float64) Distribution {
	if lo < hi && (mean < lo || mean > hi) {
		return invalid("the mean %g is outside the bounds %g and %g", mean, lo, hi)
	}
	if d, ok := settledByMoments(mean, std); ok {
		return d
	}
	if d := between(uniform{}, lo, hi); d.err != nil {
		return d
	}
	largestVariance := (mean - lo) * (hi - mean)
	if std*std >= largestVariance {
		return invalid("between %g and %g with a mean of %g, the standard deviation must be below %.4g, not %g",
			lo, hi, mean, math.Sqrt(largestVariance), std)
	}
	sum := largestVariance/(std*std) - 1
	return BetaNative(sum*(mean-lo)/(hi-lo), sum*(hi-mean)/(hi-lo), lo, hi)
}

// BetaNative returns the distribution with density ∝ (x − lo)^(a − 1)·(hi − x)^(b − 1).
func BetaNative(a, b, lo, hi float64) Distribution {
	for _, shape := range [...]float64{a, b} {
		if d, ok := refusedShape(shape); ok {
			return d
		}
	}
	return between(betaLaw{a, b}, lo, hi)
}

type betaLaw struct{ a, b float64 }

func (l betaLaw) at(logit float64) (tails, float64) { return incompleteBeta(l.a, l.b, logit) }

func (l betaLaw) logitOf(p tails) float64 {
	return invert(p, math.Log(l.a/l.b), math.Sqrt(1/l.a+1/l.b), l.at)
}

func (l betaLaw) quantile(p tails) float64 { return math.Exp(-logSum(0, -l.logitOf(p))) }

func (l betaLaw) tails(y float64) tails {
	p, _ := l.at(math.Log(y) - math.Log1p(-min(y, 1)))
	return p
}

func (l betaLaw) logPDF(y float64) float64 {
	return (l.a-1)*math.Log(y) + (l.b-1)*math.Log1p(-y) - logBeta(l.a, l.b)
}

func (l betaLaw) fromNormal(u float64) (y, slope float64) {
	logit := l.logitOf(normal{}.tails(u))
	logY, logRest := -logSum(0, -logit), -logSum(0, logit)
	return math.Exp(logY), math.Exp(gauss.LogPDF(u) - (l.a-1)*logY - (l.b-1)*logRest + logBeta(l.a, l.b))
}

func (l betaLaw) moments() (mean, std float64) {
	sum := l.a + l.b
	return l.a / sum, math.Sqrt(l.a*l.b/(sum+1)) / sum
}

// Student returns Student's t distribution with the given mean, standard
// deviation and more than 2 degrees of freedom.
func Student(mean, std, dof float64) Distribution {
	if d, ok := settledByMoments(mean, std); ok {
		return d
	}
	if !(dof > 2) {
		return invalid("a Student distribution has a standard deviation only with more than 2 degrees of freedom, not %g", dof)
	}
	return StudentNative(mean, std*math.Sqrt(1-2/dof), dof)
}

// StudentNative returns the distribution of location + scale·T, where T has dof degrees of freedom.
func StudentNative(location, scale, dof float64) Distribution {
	if !(dof > 0 && dof <= 1e8) {
		return invalid("the degrees of freedom must be above 0 and at most 1e8, not %g", dof)
	}
	return place(student{dof}, location, scale, -inf, inf)
}

// student works through dof/(dof + T²), which is a beta variable with the logit ln(dof/T²).
type student struct{ dof float64 }

func (l student) logit(y float64) float64 { return math.Log(l.dof) - 2*math.Log(math.Abs(y)) }

func (l student) tails(y float64) tails {
	beyond, _ := betaLaw{l.dof / 2, 0.5}.at(l.logit(y))
	if y < 0 {
		return fromBelow(beyond.below - math.Ln2)
	}
	return fromAbove(beyond.below - math.Ln2)
}

func (l student) quantile(p tails) float64 {
	beyond := fromBelow(min(p.below, p.above) + math.Ln2)
	size := math.Sqrt(l.dof) * math.Exp(-betaLaw{l.dof / 2, 0.5}.logitOf(beyond)/2)
	return math.Copysign(size, p.below-p.above)
}

func (l student) logPDF(y float64) float64 {
	return -(l.dof+1)/2*logSum(0, -l.logit(y)) - 0.5*math.Log(l.dof) - logBeta(l.dof/2, 0.5)
}

func (l student) moments() (mean, std float64) {
	switch {
	case l.dof <= 1:
		return inf, inf
	case l.dof <= 2:
		return 0, inf
	}
	return 0, math.Sqrt(l.dof / (l.dof - 2))
}
