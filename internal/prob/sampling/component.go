package sampling

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/num/quick"
)

// A component is the part of a mixture that samples one region of the event. It is itself three normal densities,
// its layers, with one mean and the same principal axes. The first follows the failed samples, and the second their
// tails. The third is nowhere narrower than the standard normal, which keeps the weights bounded.
type component struct {
	mean   []float64
	axes   [][]float64 // orthonormal; there may be fewer than dimensions, or none
	layers [3]layer
	share  float64 // of the mixture's samples

	meanSquare float64   // |mean|²
	meanOnAxes []float64 // the mean along each axis
}

// A layer is a normal density about the mean of its component.
type layer struct {
	share     float64   // of the component's samples
	axisStds  []float64 // the standard deviation along each of the component's axes
	otherStd  float64   // and in all other directions
	logHeight float64   // ln(share/∏σ)
}

// newComponent returns the component for samples that have the given mean and standard deviations.
func newComponent(mean []float64, axes [][]float64, axisStds []float64, otherStd float64) *component {
	n := float64(len(mean))
	c := &component{mean: mean, axes: axes, meanSquare: floats.Dot(mean, mean)}
	for _, axis := range axes {
		c.meanOnAxes = append(c.meanOnAxes, floats.Dot(mean, axis))
	}

	// The more dimensions are widened, the less each may be, or the layer would miss the samples altogether.
	widening := 1 + 1/math.Sqrt(float64(len(axes)+3))
	c.layers = [3]layer{
		{share: 0.5, otherStd: otherStd},
		{share: 0.3, otherStd: otherStd * (1 + 0.5/math.Sqrt(n))},
		{share: 0.2, otherStd: max(otherStd, 1)},
	}
	for k := range c.layers {
		l := &c.layers[k]
		l.logHeight = math.Log(l.share) - (n-float64(len(axes)))*math.Log(l.otherStd)
		for _, std := range axisStds {
			byLayer := [...]float64{1.05 * std, widening * std, max(1.2*std, 1.1)}
			l.axisStds = append(l.axisStds, byLayer[k])
			l.logHeight -= math.Log(byLayer[k])
		}
	}
	return c
}

// sphericalComponent returns a component that has one standard deviation in all directions.
func sphericalComponent(mean []float64, std float64) *component {
	return newComponent(mean, nil, nil, std)
}

// density is relative to the standard normal density at u, whose squared length is given.
func (c *component) density(u []float64, square float64) float64 {
	const negligible, overflow = -30, 700 // exponents

	// Split |u − mean|² into its parts on the axes, which each layer scales in its own way, and the rest.
	var onAxes [3]float64
	offAxes := square - 2*quick.Dot(u, c.mean) + c.meanSquare
	for k, axis := range c.axes {
		t := quick.Dot(u, axis) - c.meanOnAxes[k]
		offAxes -= t * t
		for j := range onAxes {
			scaled := t / c.layers[j].axisStds[k]
			onAxes[j] += scaled * scaled
		}
	}

	sum := 0.0
	for j, own := range onAxes {
		l := &c.layers[j]
		exponent := l.logHeight + (square-own-max(offAxes, 0)/(l.otherStd*l.otherStd))/2
		if exponent > negligible {
			sum += quick.Exp(min(exponent, overflow))
		}
	}
	return sum
}

// draw stores a sample of the component in u.
func (c *component) draw(w *worker, u []float64) {
	l := &c.layers[0]
	left := w.random.Float64()
	for k := 1; k < len(c.layers) && left >= l.share; k++ {
		left -= l.share
		l = &c.layers[k]
	}

	normal := w.scratch
	w.drawNormals(normal)
	quick.Step(u, c.mean, l.otherStd, normal)
	for k, axis := range c.axes {
		quick.Step(u, u, (l.axisStds[k]-l.otherStd)*quick.Dot(normal, axis), axis)
	}
}

// refit returns the component that fits weighted points, in as much detail as their effective sample size allows,
// which is (Σw)²/Σw² (Kish 1965). Each point counts as efficiency independent ones. It scales the weights to sum to 1.
func (c *component) refit(points [][]float64, weights []float64, efficiency float64) *component {
	const (
		minEffectiveSize = 12
		maxDimensions    = 128 // for a full covariance matrix
		minStd           = 0.02
	)
	n := len(c.mean)
	floats.Scale(1/floats.Sum(weights), weights)
	effectiveSize := efficiency / floats.Dot(weights, weights)
	if !(effectiveSize >= minEffectiveSize) {
		return c
	}

	sampleMean := make([]float64, n)
	for i, u := range points {
		floats.AddScaled(sampleMean, weights[i], u)
	}
	offset := make([]float64, n)
	totalVariance := 0.0
	for i, u := range points {
		floats.SubTo(offset, u, sampleMean)
		totalVariance += weights[i] * floats.Dot(offset, offset)
	}

	// In many dimensions a sample's mean is mostly noise, so move only by what exceeds that (James and Stein 1961).
	floats.SubTo(offset, sampleMean, c.mean)
	shrinkage := max(0, 1-totalVariance/effectiveSize/(floats.Dot(offset, offset)+1e-300))
	mean := floats.AddScaledTo(make([]float64, n), c.mean, shrinkage, offset)

	if n > maxDimensions || effectiveSize < float64(6*n+minEffectiveSize) {
		allowance := 1 + 1/math.Sqrt(effectiveSize*float64(n))
		std := math.Sqrt(totalVariance/float64(n)) * allowance
		return sphericalComponent(mean, max(std, minStd))
	}
	fitted := onPrincipalAxes(mean, covariance(points, weights, sampleMean), effectiveSize)
	if fitted == nil {
		return c
	}
	return fitted
}

// covariance returns Σ wᵢ·(uᵢ − mean)·(uᵢ − mean)ᵀ.
func covariance(points [][]float64, weights, mean []float64) *mat.SymDense {
	offsets := mat.NewDense(len(points), len(mean), nil)
	for i, u := range points {
		row := offsets.RawRowView(i)
		floats.SubTo(row, u, mean)
		floats.Scale(math.Sqrt(weights[i]), row)
	}
	matrix := mat.NewSymDense(len(mean), nil)
	matrix.SymOuterK(1, offsets.T())
	return matrix
}

// onPrincipalAxes returns the component with a covariance, or nil if that has no eigenvectors. Of many axes,
// it keeps only those whose variance differs from the median by more than sampling alone would make it.
func onPrincipalAxes(mean []float64, covariance *mat.SymDense, effectiveSize float64) *component {
	const fewDimensions, minVariance = 8, 1e-8
	var eigen mat.EigenSym
	if !eigen.Factorize(covariance, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	variances := eigen.Values(nil)

	// Sampling scatters the standard deviations by about ±√(n/N) (Marchenko and Pastur 1967).
	n := len(mean)
	noise := 1.2*math.Sqrt(float64(n)/effectiveSize) + 0.03
	var axes [][]float64
	var axisStds, otherVariances []float64
	for k, variance := range variances {
		ratio := math.Sqrt(variance / variances[n/2])
		if n > fewDimensions && math.Abs(ratio-1) < noise {
			otherVariances = append(otherVariances, variance)
			continue
		}
		axes = append(axes, mat.Col(nil, k, &vectors))
		axisStds = append(axisStds, math.Sqrt(max(variance, minVariance)))
	}

	otherStd := 1.0
	if len(otherVariances) > 0 {
		otherStd = math.Sqrt(max(floats.Sum(otherVariances)/float64(len(otherVariances)), minVariance))
	}
	return newComponent(mean, axes, axisStds, otherStd)
}
