package sampling

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/num/quick"
)

// A cloud is three normal densities with one mean and the same principal axes. The first
// follows the failed samples, and the second their tails. The third is nowhere narrower
// than the standard normal, which keeps the weights bounded.
type cloud struct {
	mean   []float64
	axes   [][]float64
	layers [3]layer
	share  float64

	square  float64   // of the mean
	centres []float64 // the mean along each axis
}

// A layer has a standard deviation along each of its cloud's axes, and one for all other directions.
type layer struct {
	share     float64
	along     []float64
	rest      float64
	logHeight float64
}

func newCloud(mean []float64, axes [][]float64, along []float64, rest float64) *cloud {
	n := float64(len(mean))
	// The more dimensions are widened, the less each may be, or the layer would miss the samples altogether.
	widen := 1 + 1/math.Sqrt(float64(len(axes)+3))
	c := &cloud{mean: mean, axes: axes, layers: [3]layer{{share: 0.5, rest: rest}, {share: 0.3, rest: rest * (1 + 0.5/math.Sqrt(n))}, {share: 0.2, rest: max(rest, 1)}}}
	c.square = floats.Dot(mean, mean)
	for _, axis := range axes {
		c.centres = append(c.centres, floats.Dot(mean, axis))
	}
	for k := range c.layers {
		l := &c.layers[k]
		l.logHeight = math.Log(l.share) - (n-float64(len(axes)))*math.Log(l.rest)
		for _, spread := range along {
			l.along = append(l.along, [...]float64{1.05 * spread, widen * spread, max(1.2*spread, 1.1)}[k])
			l.logHeight -= math.Log(l.along[len(l.along)-1])
		}
	}
	return c
}

// density is relative to the standard normal density at u, whose squared length is given.
func (c *cloud) density(u []float64, square float64) float64 {
	var exponents [3]float64
	rest := square - 2*quick.Dot(u, c.mean) + c.square
	for k, axis := range c.axes {
		t := quick.Dot(u, axis) - c.centres[k]
		rest -= t * t
		for j := range exponents {
			scaled := t / c.layers[j].along[k]
			exponents[j] += scaled * scaled
		}
	}
	sum := 0.0
	for j, exponent := range exponents {
		l := &c.layers[j]
		if power := l.logHeight + (square-exponent-max(rest, 0)/(l.rest*l.rest))/2; power > -30 {
			sum += quick.Exp(min(power, 700))
		}
	}
	return sum
}

func (c *cloud) draw(w *worker, u []float64) {
	l, left := &c.layers[0], w.random.Float64()
	for k := 1; k < len(c.layers) && left >= l.share; k++ {
		l, left = &c.layers[k], left-l.share
	}
	normal := w.normals(w.w)
	quick.Step(u, c.mean, l.rest, normal)
	for k, axis := range c.axes {
		quick.Step(u, u, (l.along[k]-l.rest)*quick.Dot(normal, axis), axis)
	}
}

// refit returns the cloud that fits weighted points, as far as their effective
// number allows. Each point counts as worth independent ones.
func (c *cloud) refit(points [][]float64, weights []float64, worth float64) *cloud {
	n, total := len(c.mean), floats.Sum(weights)
	floats.Scale(1/total, weights)
	effective := worth / floats.Dot(weights, weights)
	if !(effective >= 12) {
		return c
	}
	mean, offset, variance := make([]float64, n), make([]float64, n), 0.0
	for i, u := range points {
		floats.AddScaled(mean, weights[i], u)
	}
	for i, u := range points {
		floats.SubTo(offset, u, mean)
		variance += weights[i] * floats.Dot(offset, offset)
	}
	// In many dimensions a sample's mean is mostly noise, so move only by what exceeds that (James and Stein).
	floats.SubTo(offset, mean, c.mean)
	moved := floats.AddScaledTo(make([]float64, n), c.mean, max(0, 1-variance/effective/(floats.Dot(offset, offset)+1e-300)), offset)
	if n > 128 || effective < float64(6*n+12) {
		return newCloud(moved, nil, nil, max(math.Sqrt(variance/float64(n))*(1+1/math.Sqrt(effective*float64(n))), 0.02))
	}
	offsets, covariance := mat.NewDense(len(points), n, nil), mat.NewSymDense(n, nil)
	for i, u := range points {
		floats.Scale(math.Sqrt(weights[i]), floats.SubTo(offsets.RawRowView(i), u, mean))
	}
	covariance.SymOuterK(1, offsets.T())
	if fitted := principalCloud(moved, covariance, effective); fitted != nil {
		return fitted
	}
	return c
}

// principalCloud keeps, of many axes, only those whose variance stands out from what sampling alone would scatter.
func principalCloud(mean []float64, covariance *mat.SymDense, effective float64) *cloud {
	const fewDimensions, leastVariance = 8, 1e-8
	var eigen mat.EigenSym
	if !eigen.Factorize(covariance, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	n, variances := len(mean), eigen.Values(nil)
	noise := 1.2*math.Sqrt(float64(n)/effective) + 0.03
	var axes [][]float64
	var along, usual []float64
	for k, variance := range variances {
		if ratio := math.Sqrt(variance / variances[n/2]); n > fewDimensions && math.Abs(ratio-1) < noise {
			usual = append(usual, variance)
		} else {
			axes, along = append(axes, mat.Col(nil, k, &vectors)), append(along, math.Sqrt(max(variance, leastVariance)))
		}
	}
	rest := 1.0
	if len(usual) > 0 {
		rest = math.Sqrt(max(floats.Sum(usual)/float64(len(usual)), leastVariance))
	}
	return newCloud(mean, axes, along, rest)
}
