package infer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// predictExtreme returns the prediction of a Gumbel, a Weibull or a Fréchet law.
func (l Law) predictExtreme(s *Sample) (Prediction, error) {
	o := s.mapped(l.sign(), l.Working) // a Gumbel sample of maxima
	all := summaryOf(o.telling())
	centre, spread := all.mean, all.std()
	o = o.standardised(centre, spread)
	best, ok := newLikelihood(gevKernel{}, o).maximum()
	if !ok {
		return Prediction{}, l.noMaximum()
	}

	const stepU = 0.05
	var table quantileTable
	if !s.IsCensored() {
		table = newScalePosterior(o, best.scale()).tabulate(stepU)
		return l.newPrediction(l.sign()*centre, spread, table.placed(l.sign())), nil
	}

	o = o.standardised(best.location(), best.scale())
	if len(o.above) == 0 {
		table = newScalePosterior(o, 1).tabulate(stepU)
	} else {
		table = newPosterior(newLikelihood(gevKernel{}, o), false, farTails).tabulate(gumbelTails)
	}
	centre += spread * best.location()
	return l.newPrediction(l.sign()*centre, spread*best.scale(), table.placed(l.sign())), nil
}

// newScalePosterior sums over the posterior of a Gumbel law's scale b under the prior 1/b, on an even grid of ln b
// about a likely one. The location integrates out (Lawless 1972), also if some values are only upper bounds.
// With r exact values yᵢ, and S = Σ exp(−y/b) over those and the bounds,
//
//	the density of ln b is in proportion to b^(1 − r)·exp(−Σ yᵢ/b)·S^(−r), and
//	given b, the next value has F(y) = (1 + exp(−y/b)/S)^(−r).
func newScalePosterior(o observations, likelyScale float64) predictive {
	exact := summaryOf(o.exact)
	r := exact.n
	all := slices.Concat(o.exact, o.below)
	least := slices.MinFunc(all, byValue).x
	step := 0.3 / math.Sqrt(r)
	start := math.Round(math.Log(likelyScale) / step)

	// For each point of the grid: b, ln S and the probability.
	var scales, logSums, weights []float64
	highest := math.Inf(-1)
	for _, direction := range [...]float64{1, -1} { // upwards, and then downwards from below the start
		for k := start + min(direction, 0); ; k += direction {
			b := math.Exp(k * step)
			sum := 0.0
			for _, p := range all {
				sum += p.weight * math.Exp((least-p.x)/b)
			}
			logSum := math.Log(sum) - least/b
			logWeight := -(r-1)*k*step - r*exact.mean/b - r*logSum

			scales = append(scales, b)
			logSums = append(logSums, logSum)
			weights = append(weights, logWeight)
			highest = max(highest, logWeight)
			if !(logWeight > highest-farTails) {
				break
			}
		}
	}
	logTotal := floats.LogSumExp(weights)
	for k, logWeight := range weights {
		weights[k] = math.Exp(logWeight - logTotal)
	}

	return func(y float64) (below, above, density float64) {
		for k, b := range scales {
			// ln F = −r·ln(1 + exp(exponent)), in a form that cannot overflow.
			exponent := -y/b - logSums[k]
			small := math.Exp(-math.Abs(exponent))
			logBelow := -r * (max(exponent, 0) + math.Log1p(small))
			share := small / (1 + small) // exp(exponent)/(1 + exp(exponent))
			if exponent > 0 {
				share = 1 - share
			}

			ownBelow, ownAbove := fromLog(logBelow)
			below += weights[k] * ownBelow
			above += weights[k] * ownAbove
			density += weights[k] * ownBelow * r / b * share
		}
		return below, above, density
	}
}

// fromLog returns p and 1 − p from ln p, each with all of its digits.
func fromLog(logP float64) (p, complement float64) {
	if logP < -math.Ln2 {
		p = math.Exp(logP)
		return p, 1 - p
	}
	complement = -math.Expm1(logP)
	return 1 - complement, complement
}
