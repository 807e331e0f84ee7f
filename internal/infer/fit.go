package infer

import (
	"errors"
	"math"

	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Fit is a law with its parameters, and how well it describes the whole sample.
type Fit struct {
	Distribution dist.Distribution
	Shape        float64 // ξ of a GEV law, and NaN for the others
	// AndersonDarling is NaN for a censored sample.
	LogLikelihood, AIC, AndersonDarling float64
	// IsRefitted says that the method first gave a GEV law with a bound that an observed value lies beyond.
	IsRefitted bool
}

// HasStd reports whether the fitted distribution has a standard deviation, which a Fréchet or a GEV one may lack.
func (f Fit) HasStd() bool {
	_, std := f.Distribution.Moments()
	return std < math.Inf(1)
}

// ByMoments matches the mean and the standard deviation, with n − 1, of a sample that is not censored.
// A GEV law matches three L-moments. If it then could not have given some value, it is refitted by likelihood.
func (l Law) ByMoments(s *Sample) (Fit, error) {
	if err := l.requireScatter(s); err != nil {
		return Fit{}, err
	}
	if !l.IsGEV() {
		values := summaryOf(s.exact)
		return l.Judge(l.byMoments(values.mean, values.std()), math.NaN(), s)
	}

	location, scale, shape := gevByLMoments(s.sorted, l.IsMirrored)
	if !(shape < ShapeBound) {
		return Fit{}, errors.New("the L-moments give a GEV distribution a shape of 0.5 or more, which means so " +
			"heavy a tail that it has no standard deviation; look for an outlier, or choose another distribution")
	}
	if d := l.gev(location, scale, shape); s.isWithin(d) {
		return l.Judge(d, shape, s)
	}
	f, err := l.ByLikelihood(s)
	f.IsRefitted = true
	return f, err
}

// gevByLMoments is the method of Hosking, Wallis and Wood (1985), with their approximation of the shape k = −ξ.
// For minima it returns the parameters of −X.
func gevByLMoments(sorted []float64, areMinima bool) (location, scale, shape float64) {
	// The probability-weighted moments bᵣ estimate E[X·F(X)ʳ].
	var b0, b1, b2 float64
	n := float64(len(sorted))
	for i, x := range sorted {
		below := float64(i)
		if areMinima {
			x, below = -x, n-1-below
		}
		b0 += x / n
		b1 += x * below / (n * (n - 1))
		b2 += x * below * (below - 1) / (n * (n - 1) * (n - 2))
	}

	c := (2*b1-b0)/(3*b2-b0) - math.Ln2/math.Log(3)
	k := 7.8590*c + 2.9554*c*c
	k = math.Copysign(max(math.Abs(k), 1e-7), k) // the formulas below are 0/0 at k = 0

	scale = (2*b1 - b0) * k / (math.Gamma(1+k) * -math.Expm1(-k*math.Ln2))
	location = b0 + scale*(math.Gamma(1+k)-1)/k
	return location, scale, -k
}

// Judge returns a distribution of the law with its measures, for n values xᵢ in ascending order, the lower bounds cⱼ
// among them, and k parameters:
//
//	ln L = Σ ln f(xᵢ) + Σ ln(1 − F(cⱼ))
//	A²   = −n − Σ [(2i − 1)·ln F(xᵢ) + (2n − 2i + 1)·ln(1 − F(xᵢ))]/n   Anderson and Darling (1954)
//	AIC  = 2k·n/(n − k − 1) − 2·ln L                                   Hurvich and Tsai (1989)
func (l Law) Judge(d dist.Distribution, shape float64, s *Sample) (Fit, error) {
	if err := d.Err(); err != nil {
		return Fit{}, err
	}

	n := float64(s.n)
	f := Fit{Distribution: d, Shape: shape, AndersonDarling: -n}
	for _, p := range s.exact {
		below, above := logTails(d, p.x)
		f.LogLikelihood += p.weight * logDensity(d, p.x)
		f.AndersonDarling -= (p.ranks*below + (2*n*p.weight-p.ranks)*above) / n
	}
	for _, p := range s.above {
		_, above := logTails(d, p.x)
		f.LogLikelihood += p.weight * above
		f.AndersonDarling = math.NaN()
	}

	parameters := 2.0
	if l.IsGEV() {
		parameters = 3
	}
	f.AIC = 2*parameters*n/max(n-parameters-1, 1) - 2*f.LogLikelihood
	return f, nil
}

// RoundingInAndersonDarling returns about how much of A² is owed to values that are equal because they were rounded.
// A² is n·∫(Fₙ − F)²/(F·(1 − F)) dF, and m equal values at the probability p make a saw tooth in Fₙ − F that adds
// (m³ − m)/(12·n²·p·(1 − p)) to it.
func (s *Sample) RoundingInAndersonDarling() (sum float64) {
	n := float64(len(s.sorted))
	for from, to := 0, 0; from < len(s.sorted); from = to {
		for to < len(s.sorted) && s.sorted[to] == s.sorted[from] {
			to++
		}
		m := float64(to - from)
		p := float64(from+to) / (2 * n)
		sum += (m*m*m - m) / (12 * n * n * p * (1 - p))
	}
	return sum
}
