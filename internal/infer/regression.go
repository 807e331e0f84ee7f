package infer

import (
	"errors"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Pair is one test for a regression.
type Pair struct {
	X, Y       float64
	IsCensored bool // Y is only a lower bound
}

// A Regression is y = Intercept + Slope·x with a normal scatter, by maximum likelihood.
type Regression struct {
	Intercept, Slope, Std float64
	// SlopeStdError is NaN for a slope that was given. It comes from the curvature of the likelihood,
	// times √(r/(r − 2)) for r exact values, which makes it that of least squares if nothing is censored.
	SlopeStdError float64
	LogLikelihood float64

	// The exact values are summed up, with the sum of the products of their deviations.
	x, y     summary
	products float64
	censored []Pair
}

// ErrNoScatter says that a regression cannot estimate its scatter.
var ErrNoScatter = errors.New("the values lie on one line")

// Regress fits a line to at least three exact values. A slope that is NaN is estimated, from exact values at more
// than one x.
func Regress(pairs []Pair, slope float64) (*Regression, error) {
	r := &Regression{Slope: slope, SlopeStdError: math.NaN()}
	var xs, ys []point
	for _, p := range pairs {
		if p.IsCensored {
			r.censored = append(r.censored, p)
			continue
		}
		xs = append(xs, point{x: p.X, weight: 1})
		ys = append(ys, point{x: p.Y, weight: 1})
	}
	r.x, r.y = summaryOf(xs), summaryOf(ys)
	for i := range xs {
		r.products += (xs[i].x - r.x.mean) * (ys[i].x - r.y.mean)
	}

	isFree := math.IsNaN(slope)
	if isFree {
		r.Slope = r.products / r.x.squares
	}
	exact, _ := r.residuals(r.Slope)
	if !(exact.squares > 1e-12*r.y.squares+1e-24*r.y.n) {
		return nil, ErrNoScatter
	}
	if isFree {
		r.SlopeStdError = math.Sqrt(exact.squares / (exact.n - 2) / r.x.squares)
	}
	if isFree && r.censored != nil {
		r.profileSlope()
	}

	atMean, std, logLikelihood := r.given(r.Slope)
	if math.IsNaN(logLikelihood) {
		return nil, errors.New("the likelihood of a straight line has no maximum for these values")
	}
	r.Intercept, r.Std, r.LogLikelihood = atMean-r.Slope*r.x.mean, std, logLikelihood
	return r, nil
}

// residuals returns the sample of y − slope·(x − x̄), where x̄ is the mean over the exact values.
func (r *Regression) residuals(slope float64) (exact summary, above []point) {
	exact = r.y
	exact.squares += slope * (slope*r.x.squares - 2*r.products)
	bounds := make([]float64, len(r.censored))
	for i, p := range r.censored {
		bounds[i] = p.Y - slope*(p.X-r.x.mean)
	}
	slices.Sort(bounds)
	return exact, condensed(bounds)
}

// given returns the most likely line with a slope: its y at x̄, its scatter, and ln L, which is NaN if there is none.
func (r *Regression) given(slope float64) (atMean, std, logLikelihood float64) {
	exact, above := r.residuals(slope)
	atMean, std, logLikelihood, ok := mostLikelyNormal(exact, above, exact.n)
	if !ok {
		return atMean, std, math.NaN()
	}
	return atMean, std, logLikelihood
}

// profileSlope moves the slope and its standard error from those of the exact values to those of all.
func (r *Regression) profileSlope() {
	profile := func(slope float64) float64 {
		_, _, logLikelihood := r.given(slope)
		return logLikelihood
	}
	r.Slope = peak(profile, r.Slope, r.SlopeStdError, -LargestValue, LargestValue)

	_, std, top := r.given(r.Slope)
	h := 1e-3 * std * math.Sqrt(r.x.n/r.x.squares)
	curvature := (2*top - profile(r.Slope-h) - profile(r.Slope+h)) / (h * h)
	r.SlopeStdError = math.Sqrt(r.x.n / (r.x.n - 2) / curvature)
}

// Predict returns, for each x, the y below which a further test there falls with the probability p.
// The prior is even in the line's parameters and in ln σ. If nothing is censored, that gives Student's
// prediction limit for r values, without the last term if the slope is given:
//
//	ŷ + t·s·√(1 + 1/r + (x − x̄)²/Σ(xᵢ − x̄)²)
func (r *Regression) Predict(p float64, xs ...float64) []float64 {
	var slopes []slopePosterior
	if r.censored != nil {
		slopes = r.posterior(15 - math.Log(min(p, 1-p)))
	}

	ys := make([]float64, len(xs))
	for i, x := range xs {
		n := r.x.n
		dof, variance := n-1, 1+1/n
		if !math.IsNaN(r.SlopeStdError) {
			dof--
			variance += (x - r.x.mean) * (x - r.x.mean) / r.x.squares
		}
		ys[i] = dist.StudentNative(r.Intercept+r.Slope*x, r.Std*math.Sqrt(variance*n/dof), dof).Quantile(p)

		if slopes != nil {
			miss := func(y float64) float64 { return probabilityBelow(slopes, x-r.x.mean, y) - p }
			ys[i], _ = roots.Near(miss, ys[i], r.Std/4)
		}
	}
	return ys
}

// A slopePosterior is the posterior for one slope, of the residuals less the centre and over the spread.
type slopePosterior struct {
	posterior
	slope, centre, spread float64
	factor                float64 // on the weights, which makes those of all slopes add up to 1
}

// posterior integrates over the slope by the trapezoidal rule in t, where it is the estimate plus sinh t standard
// errors. That tames its heavy tails. Nodes are left out that are so much less likely as depth says.
func (r *Regression) posterior(depth float64) (slopes []slopePosterior) {
	const step = 0.3
	total := 0.0
	add := func(slope, width float64) (isLikely bool) {
		centre, spread, logLikelihood := r.given(slope)
		remaining := depth + logLikelihood - r.LogLikelihood + math.Log(width*spread/r.Std)
		if !(remaining > 0) {
			return false
		}
		exact, above := r.residuals(slope)
		p := newPosterior(normalLikelihood(exact, above, exact.n, centre, spread), false, remaining)
		factor := width * spread * math.Exp(p.logPeak-exact.n*math.Log(spread)-r.LogLikelihood)
		slopes = append(slopes, slopePosterior{
			posterior: p, slope: slope, centre: centre, spread: spread, factor: factor,
		})
		total += factor * p.mass()
		return true
	}

	add(r.Slope, 1)
	for _, direction := range [...]float64{1, -1} {
		t := direction * step
		for !math.IsNaN(r.SlopeStdError) && add(r.Slope+r.SlopeStdError*math.Sinh(t), math.Cosh(t)) {
			t += direction * step
		}
	}
	for i := range slopes {
		slopes[i].factor /= total
	}
	return slopes
}

// probabilityBelow returns that of a further test, at a distance from x̄.
func probabilityBelow(slopes []slopePosterior, distance, y float64) (sum float64) {
	for _, s := range slopes {
		residual := (y - s.slope*distance - s.centre) / s.spread
		for _, n := range s.nodes {
			sum += s.factor * n.weight * gauss.CDF(n.gamma*residual-n.delta)
		}
	}
	return sum
}
