package fit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/reliability/dist"
)

// ByLikelihood returns the parameters under which the sample is most likely.
// The shape of the law gev stays between −0.5 and 0.5.
func ByLikelihood(name string, values []float64) (Fit, error) {
	l, err := lawToFit(name, values)
	if err != nil {
		return Fit{}, err
	}
	sorted := slices.Sorted(slices.Values(values))
	return l.maximiseLikelihood(sorted, func(d dist.Distribution) float64 { return logDensities(d, sorted) })
}

// ToTail is ByLikelihood for a share of the lowest or the highest values.
// The others are censored: they count only as lying beyond those.
func ToTail(name string, values []float64, share float64, isUpper bool) (Fit, error) {
	const fewest = 5
	l, err := lawToFit(name, values)
	if err != nil {
		return Fit{}, err
	}

	sorted := slices.Sorted(slices.Values(values))
	count := int(math.Round(share * float64(len(sorted))))
	if !(share > 0 && share <= 1) || count < fewest {
		return Fit{}, fmt.Errorf("there are too few values in the tail: a share of %g of %d, "+
			"where at least %d are needed", share, len(sorted), fewest)
	}

	tail := sorted[:count]
	edge := tail[count-1]
	beyond := dist.Distribution.Survival
	if isUpper {
		tail = sorted[len(sorted)-count:]
		edge = tail[0]
		beyond = dist.Distribution.CDF
	}
	if areEqual(tail) {
		return Fit{}, fmt.Errorf("all %d values in the tail are equal, to %g, so they show no scatter", count, edge)
	}

	censored := float64(len(sorted) - count)
	return l.maximiseLikelihood(sorted, func(d dist.Distribution) float64 {
		return logDensities(d, tail) + censored*finiteLog(beyond(d, edge))
	})
}

// finiteLog lets a search leave a start at which an outlier is all but impossible.
func finiteLog(p float64) float64 { return math.Log(max(p, 1e-300)) }

// logDensities is the log-likelihood Σ ln f(xᵢ).
func logDensities(d dist.Distribution, values []float64) (sum float64) {
	for _, x := range values {
		sum += finiteLog(d.PDF(x))
	}
	return sum
}

// maximiseLikelihood searches by the simplex of Nelder and Mead (1965), and again from where that ends.
func (l law) maximiseLikelihood(sorted []float64, logLikelihood func(dist.Distribution) float64) (Fit, error) {
	const farthest = 6 // a search that ends beyond this is running away
	mean, std := stat.MeanStdDev(sorted, nil)
	problem := optimize.Problem{Func: func(x []float64) float64 {
		d, _ := l.candidate(x, mean, std)
		if d.Err() != nil || d.IsConstant() {
			return math.Inf(1)
		}
		return -logLikelihood(d) / float64(len(sorted))
	}}
	isFar := func(x float64) bool { return math.Abs(x) > farthest }

	x := []float64{0, 0}
	if l.isGEV() {
		x = []float64{0, 0, 0}
	}
	for range 2 {
		settings := &optimize.Settings{
			FuncEvaluations: 4000,
			Converger:       &optimize.FunctionConverge{Absolute: 1e-14, Iterations: 25},
		}
		best, err := optimize.Minimize(problem, x, settings, &optimize.NelderMead{SimplexSize: 0.2})
		if err != nil || best.Status != optimize.FunctionConvergence || slices.ContainsFunc(best.X, isFar) {
			return Fit{}, fmt.Errorf("the likelihood of a %s distribution has no maximum for these values; "+
				"fit by moments, or choose another distribution", l.name)
		}
		x = best.X
	}

	d, shape := l.candidate(x, mean, std)
	return l.goodnessOfFit(d, shape, sorted)
}

// candidate returns the distribution at a point x of the search. The coordinates have no bounds and no units,
// and are 0 for the fit to the sample's mean and standard deviation.
func (l law) candidate(x []float64, mean, std float64) (d dist.Distribution, shape float64) {
	if !l.isGEV() {
		return l.byMoments(mean+std*x[0], std*math.Exp(x[1])), math.NaN()
	}

	// A Gumbel distribution has the location μ − 0.45·σ and the scale 0.78·σ.
	location := mean + std*(x[0]-0.45)
	scale := 0.78 * std * math.Exp(x[1])
	shape = math.Tanh(x[2]) / 2
	return dist.GEVNative(location, scale, shape), shape
}
