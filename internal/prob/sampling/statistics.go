package sampling

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// leastRelativeError is the error of the roots that an estimator finds, and so a floor on its standard error.
const leastRelativeError = 1e-6

// statistics are the first four moments of an estimator's values, with how they were come by.
type statistics struct {
	estimator  string
	stop       string // StoppedAtPrecision or StoppedAtLimit
	isBinomial bool   // each sample is a hit or a miss
	// mayHaveRareLines is true if values that all agree do not show that the next would.
	mayHaveRareLines bool

	count     int // of the values
	samples   int // behind those values
	undefined int // evaluations at which g was NaN

	// sums[k] is Σ dᵏ⁺¹, with d = value/unit − centre. So scaled and shifted, they neither underflow nor cancel.
	unit, centre float64
	sums         [4]float64
}

// add takes in a round of values. The mean size in the first round that is not all 0 becomes the unit.
func (s *statistics) add(values []float64) {
	if s.unit == 0 {
		for _, v := range values {
			s.unit += math.Abs(v) / float64(len(values))
		}
		if s.count == 0 && s.unit > 0 {
			s.centre = 1
		}
	}
	s.count += len(values)
	if s.unit == 0 {
		return
	}

	inverse := 1 / s.unit
	for _, v := range values {
		d := v*inverse - s.centre
		s.sums[0] += d
		s.sums[1] += d * d
		s.sums[2] += d * d * d
		s.sums[3] += d * d * d * d
	}
}

// mean is the estimate of the probability.
func (s *statistics) mean() float64 { return s.unit * (s.centre + s.sums[0]/float64(s.count)) }

// sumOfSquares is Σ(d − d̄)².
func (s *statistics) sumOfSquares() float64 {
	return max(0, s.sums[1]-s.sums[0]*s.sums[0]/float64(s.count))
}

// standardError is that of the mean.
func (s *statistics) standardError() float64 {
	n := float64(s.count)
	return max(s.unit*math.Sqrt(s.sumOfSquares()/(n*(n-1))), s.leastError())
}

// leastError is the floor on the standard error. By the rule of three, a share of up to 3/n of the lines may be of a
// kind that n draws have not met, such as those that pass a corner. The 95 % interval must have room for those.
func (s *statistics) leastError() float64 {
	const standardErrors = 2 // in half that interval
	relative := leastRelativeError
	if s.mayHaveRareLines {
		relative = max(relative, 3/float64(s.count)/standardErrors)
	}
	return relative * s.mean()
}

// betaError is three standard errors of β, by δβ = δp/φ(β).
func (s *statistics) betaError() float64 {
	return 3 * s.standardError() / gauss.PDF(gauss.Quantile(s.mean()))
}

// isVarianceReliable is false while a few values dominate the variance, which is then likely to be too small.
// The measure is the relative variance of the variance, Σ(d − d̄)⁴/(Σ(d − d̄)²)² − 1/n.
func (s *statistics) isVarianceReliable() bool {
	const limit = 0.1
	if s.standardError() <= 2*s.leastError() {
		return true
	}
	n := float64(s.count)
	m := s.sums[0] / n
	fourth := s.sums[3] - 4*m*s.sums[2] + 6*m*m*s.sums[1] - 3*n*m*m*m*m
	return fourth/(s.sumOfSquares()*s.sumOfSquares())-1/n < limit
}

// student returns the fractile p of Student's t, for the degrees of freedom of the mean.
// It is NaN without two values, as after work that was cancelled.
func (s *statistics) student(p float64) float64 {
	if s.count < 2 {
		return math.NaN()
	}
	return distuv.StudentsT{Sigma: 1, Nu: float64(min(s.count-1, 10_000))}.Quantile(p)
}

// confidenceInterval is that of the probability, at 95 %. For a count with few hits or few misses it is that of
// Clopper and Pearson (1934). Otherwise it is Student's on ln(p/(1 − p)), which allows for skew.
func (s *statistics) confidenceInterval() (lower, upper float64) {
	const few = 200
	p := s.mean()
	n := float64(s.samples)
	hits := math.Round(p * n)
	if s.isBinomial && min(hits, n-hits) < few {
		lower = distuv.Beta{Alpha: hits, Beta: n - hits + 1}.Quantile(0.025)
		upper = distuv.Beta{Alpha: hits + 1, Beta: n - hits}.Quantile(0.975)
		return lower, upper
	}

	oddsRatio := math.Exp(s.student(0.975) * s.standardError() / (p * (1 - p)))
	lower = p / (p + (1-p)*oddsRatio)
	upper = p / (p + (1-p)/oddsRatio)
	return lower, upper
}

// discrepancy is above 1 if a's probability exceeds b's by more than chance allows, at a level of 99.99 %.
func discrepancy(a, b statistics) float64 {
	const level = 0.9999
	allowed := math.Hypot(a.student(level)*a.standardError(), b.student(level)*b.standardError())
	return (a.mean() - b.mean()) / allowed
}
