package system

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/tie"
)

// shifts is the number of randomly shifted copies of the lattice, whose scatter gives the error.
const shifts = 8

// A region is where all of some planes fail, outside some other such sets.
//
// Its probability is integrated by the separation of variables of Genz (1992). In a basis in which each plane
// involves only the coordinates up to one, each coordinate lies in an interval that the earlier ones give.
// The points are those of Richtmyer's lattice, and each coordinate is drawn from a normal density whose mean is
// moved towards the region's nearest point, as in importance sampling.
type region struct {
	// The planes of a region are in the coordinates y of its basis.
	basis    [][]float64
	limits   [][]plane // for each coordinate, the planes whose last it is
	means    []float64 // of the sampling density of each coordinate
	excluded [][]plane

	// Point i of the lattice is the fractional part of i·generator + offset.
	generator []float64
	offsets   [shifts][]float64

	points int             // taken from each copy so far
	sums   [shifts]float64 // of the weights
	moment []float64       // the sum of the weighted coordinates
}

// newRegion returns nil if the planes cannot all fail.
func newRegion(planes []plane, excluded [][]plane) *region {
	_, multipliers, ok := nearestCorner(planes)
	if !ok {
		return nil
	}

	// The planes with the greatest Lagrange multipliers come first, which leaves least to the lattice.
	order := make([]int, len(planes))
	for j := range order {
		order[j] = j
	}
	order = tie.Descending(order, func(j int) float64 { return multipliers[j] })

	r := &region{}
	for _, j := range order {
		p := r.inBasis(planes[j])
		last := len(p.alpha) - 1
		r.limits[last] = append(r.limits[last], p)
		floats.AddScaled(r.means[:last], -multipliers[j], p.alpha[:last])
	}
	for _, cut := range excluded {
		var own []plane
		for _, p := range cut {
			own = append(own, r.inBasis(p))
		}
		r.excluded = append(r.excluded, own)
	}

	r.makeLattice()
	r.moment = make([]float64, len(r.basis))
	r.refine()
	return r
}

// makeLattice takes the square roots of the primes as the generator, and draws the offsets from a fixed seed.
func (r *region) makeLattice() {
	random := rand.New(rand.NewPCG(7, 11))
	for candidate := int64(2); len(r.generator) < len(r.basis); candidate++ {
		if !big.NewInt(candidate).ProbablyPrime(0) {
			continue
		}
		r.generator = append(r.generator, math.Sqrt(float64(candidate)))
		for s := range r.offsets {
			r.offsets[s] = append(r.offsets[s], random.Float64())
		}
	}
}

// inBasis returns a plane in the region's coordinates, up to its last that is not 0.
// It extends the basis if it must, by the method of Gram and Schmidt.
func (r *region) inBasis(p plane) plane {
	const negligible = 1e-7
	rest := slices.Clone(p.alpha)
	coordinates := make([]float64, len(r.basis))
	for range 2 { // the second pass removes the rounding error of the first
		for k, vector := range r.basis {
			part := floats.Dot(rest, vector)
			coordinates[k] += part
			floats.AddScaled(rest, -part, vector)
		}
	}

	length := floats.Norm(rest, 2)
	if length > negligible {
		floats.Scale(1/length, rest)
		r.basis = append(r.basis, rest)
		r.limits = append(r.limits, nil)
		r.means = append(r.means, 0)
		return plane{alpha: append(coordinates, length), beta: p.beta}
	}

	for math.Abs(coordinates[len(coordinates)-1]) <= negligible {
		coordinates = coordinates[:len(coordinates)-1]
	}
	return plane{alpha: coordinates, beta: p.beta}
}

// refine doubles the points.
func (r *region) refine() {
	const firstPoints = 32
	y := make([]float64, len(r.basis))
	more := max(r.points, firstPoints)
	for i := r.points; i < r.points+more; i++ {
		for s, offset := range r.offsets {
			weight := r.sample(float64(i), offset, y)
			if weight > 0 {
				r.sums[s] += weight
				floats.AddScaled(r.moment, weight, y)
			}
		}
	}
	r.points += more
}

// sample stores one point of the lattice in y and returns its weight. It draws each coordinate within the limits
// that the earlier ones leave it. The weight is the product of the probabilities of those intervals, and of the
// ratios of the densities, φ(y)/φ(y − mean) = exp(mean·(mean/2 − y)).
func (r *region) sample(index float64, offset, y []float64) float64 {
	const margin = 1e-12 // keeps a point off the ends of its interval, which may be infinite
	weight := 1.0
	for k, limits := range r.limits {
		lo, hi := math.Inf(-1), math.Inf(1)
		for _, p := range limits {
			edge := -(p.beta + floats.Dot(p.alpha[:k], y[:k])) / p.alpha[k]
			if p.alpha[k] > 0 {
				hi = min(hi, edge)
			} else {
				lo = max(lo, edge)
			}
		}
		mean := r.means[k]
		lo -= mean
		hi -= mean

		// An interval in the upper tail is mirrored into the lower one, where Φ keeps its digits.
		side := 1.0
		if lo > 0 || (math.IsInf(hi, 1) && !math.IsInf(lo, -1)) {
			lo, hi = -hi, -lo
			side = -1
		}
		below := gauss.CDF(lo)
		mass := gauss.CDF(hi) - below
		if !(mass > 1e-300) {
			return 0
		}

		// The tent transformation |2x − 1| makes the integrand periodic, which a lattice rule needs.
		_, fraction := math.Modf(index*r.generator[k] + offset[k])
		uniform := min(max(math.Abs(2*fraction-1), margin), 1-margin)
		y[k] = mean + side*gauss.Quantile(below+mass*uniform)
		weight *= mass * math.Exp(mean*(mean/2-y[k]))
	}

	for _, cut := range r.excluded {
		if allFail(cut, y) {
			return 0
		}
	}
	return weight
}

// allFail reports whether no plane holds at the coordinates y.
func allFail(planes []plane, y []float64) bool {
	for _, p := range planes {
		if p.at(y[:len(p.alpha)]) > 0 {
			return false
		}
	}
	return true
}

func (r *region) probability() float64 { return floats.Sum(r.sums[:]) / float64(shifts*r.points) }

// standardError is that of the probability, in the given unit.
func (r *region) standardError(unit float64) float64 {
	mean := r.probability()
	squares := 0.0
	for _, sum := range r.sums {
		d := (sum/float64(r.points) - mean) / unit
		squares += d * d
	}
	return math.Sqrt(squares / (shifts * (shifts - 1)))
}
