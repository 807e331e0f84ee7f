package system

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

const shifts = 8 // copies of the lattice, whose scatter gives the error

// A region is where all of some planes fail, outside some other such sets. Its probability is
// integrated by Genz's separation of variables, tilted towards its nearest point, on a shifted lattice.
type region struct {
	basis [][]float64
	// limits lists, for each vector of the basis, the planes whose last coordinate it is. Planes are in these coordinates.
	limits   [][]plane
	tilt     []float64
	excluded [][]plane

	steps   []float64 // of the lattice
	offsets [shifts][]float64
	points  int
	sums    [shifts]float64
	moment  []float64 // the sum of the weighted coordinates
}

// newRegion returns nil if the planes cannot all fail.
func newRegion(planes []plane, excluded [][]plane) *region {
	_, pulls, ok := nearestCorner(planes)
	if !ok {
		return nil
	}
	// The planes that bind most come first, which leaves least to the lattice.
	order := make([]int, len(planes))
	floats.ArgsortStable(floats.ScaleTo(make([]float64, len(pulls)), -1, pulls), order)
	r := &region{}
	for _, j := range order {
		p := r.express(planes[j])
		last := len(p.alpha) - 1
		r.limits[last] = append(r.limits[last], p)
		floats.AddScaled(r.tilt[:last], -pulls[j], p.alpha[:last])
	}
	for _, cut := range excluded {
		var own []plane
		for _, p := range cut {
			own = append(own, r.express(p))
		}
		r.excluded = append(r.excluded, own)
	}
	random := rand.New(rand.NewPCG(7, 11))
	for candidate := int64(2); len(r.steps) < len(r.basis); candidate++ {
		if big.NewInt(candidate).ProbablyPrime(0) {
			r.steps = append(r.steps, math.Sqrt(float64(candidate)))
			for s := range r.offsets {
				r.offsets[s] = append(r.offsets[s], random.Float64())
			}
		}
	}
	r.moment = make([]float64, len(r.basis))
	r.refine()
	return r
}

// express returns a plane in the region's coordinates, up to its last that is not 0, and extends the basis if it must.
func (r *region) express(p plane) plane {
	const negligible = 1e-7
	rest, coordinates := slices.Clone(p.alpha), make([]float64, len(r.basis))
	for range 2 { // the second pass removes the rounding error of the first
		for k, vector := range r.basis {
			part := floats.Dot(rest, vector)
			coordinates[k] += part
			floats.AddScaled(rest, -part, vector)
		}
	}
	if length := floats.Norm(rest, 2); length > negligible {
		floats.Scale(1/length, rest)
		r.basis, r.limits, r.tilt = append(r.basis, rest), append(r.limits, nil), append(r.tilt, 0)
		return plane{append(coordinates, length), p.beta}
	}
	for math.Abs(coordinates[len(coordinates)-1]) <= negligible {
		coordinates = coordinates[:len(coordinates)-1]
	}
	return plane{coordinates, p.beta}
}

// refine doubles the points.
func (r *region) refine() {
	y := make([]float64, len(r.basis))
	more := max(r.points, 32)
	for i := r.points; i < r.points+more; i++ {
		for s, offset := range r.offsets {
			if weight := r.sample(float64(i), offset, y); weight > 0 {
				r.sums[s] += weight
				floats.AddScaled(r.moment, weight, y)
			}
		}
	}
	r.points += more
}

// sample draws each coordinate within the limits that the earlier ones leave it.
func (r *region) sample(index float64, offset, y []float64) float64 {
	weight := 1.0
	for k, limits := range r.limits {
		lo, hi := math.Inf(-1), math.Inf(1)
		for _, p := range limits {
			if edge := -(p.beta + floats.Dot(p.alpha[:k], y[:k])) / p.alpha[k]; p.alpha[k] > 0 {
				hi = min(hi, edge)
			} else {
				lo = max(lo, edge)
			}
		}
		tilt, side := r.tilt[k], 1.0
		if lo, hi = lo-tilt, hi-tilt; lo > 0 || (math.IsInf(hi, 1) && !math.IsInf(lo, -1)) {
			lo, hi, side = -hi, -lo, -1
		}
		below := gauss.CDF(lo)
		mass := gauss.CDF(hi) - below
		if !(mass > 1e-300) {
			return 0
		}
		_, fraction := math.Modf(index*r.steps[k] + offset[k])
		y[k] = tilt + side*gauss.Quantile(below+mass*min(max(math.Abs(2*fraction-1), 1e-12), 1-1e-12))
		weight *= mass * math.Exp(tilt*(tilt/2-y[k]))
	}
	holds := func(p plane) bool { return p.at(y[:len(p.alpha)]) > 0 }
	if slices.ContainsFunc(r.excluded, func(cut []plane) bool { return !slices.ContainsFunc(cut, holds) }) {
		return 0
	}
	return weight
}

func (r *region) probability() float64 { return floats.Sum(r.sums[:]) / float64(shifts*r.points) }

// deviation is the standard error of the probability, in the given unit.
func (r *region) deviation(unit float64) float64 {
	squares, mean := 0.0, r.probability()
	for _, sum := range r.sums {
		d := (sum/float64(r.points) - mean) / unit
		squares += d * d
	}
	return math.Sqrt(squares / (shifts * (shifts - 1)))
}

// integrate refines the least certain region until the sum of their probabilities has the
// given relative standard error, or the work is spent. It returns the sum and that error.
func integrate(regions []*region, tolerance float64, work int) (sum, relativeError float64) {
	deviations := make([]float64, len(regions))
	for len(regions) > 0 {
		sum = 0
		for _, r := range regions {
			sum += r.probability()
		}
		for i, r := range regions {
			deviations[i] = r.deviation(max(min(sum, 1-sum), 1e-9*sum, 1e-300))
		}
		if relativeError = floats.Norm(deviations, 2); relativeError <= tolerance || work <= 0 {
			break
		}
		worst := regions[floats.MaxIdx(deviations)]
		work -= worst.points * shifts * len(worst.basis)
		worst.refine()
	}
	return sum, relativeError
}

// intersection returns the probability that all planes fail.
func intersection(planes []plane) float64 {
	r := newRegion(planes, nil)
	if r == nil {
		return 0
	}
	p, _ := integrate([]*region{r}, 2e-4, 20_000)
	return p
}

// union returns the probability that any of the cuts fails, with its relative standard error, and the mean of u where one does.
// Each cut counts only outside those before it.
func union(cuts [][]plane, dimensions int, tolerance float64) (p, relativeError float64, centre []float64) {
	var regions []*region
	var outside []plane
	var excluded [][]plane
	for _, cut := range cuts {
		if r := newRegion(slices.Concat(cut, outside), excluded); r != nil {
			regions = append(regions, r)
		}
		if len(cut) == 1 {
			outside = append(outside, cut[0].opposite())
		} else {
			excluded = append(excluded, cut)
		}
	}
	for _, r := range regions {
		r.refine() // enough points to give the centre two digits
		r.refine()
	}
	p, relativeError = integrate(regions, tolerance, 3_000_000)
	centre = make([]float64, dimensions)
	for _, r := range regions {
		for k, vector := range r.basis {
			floats.AddScaled(centre, r.moment[k]/float64(shifts*r.points)/p, vector)
		}
	}
	return p, relativeError, centre
}

// ditlevsen returns the bounds on the union from the probabilities of the cuts and of their pairs.
func ditlevsen(cuts [][]plane) (lo, hi float64) {
	for i, cut := range cuts {
		own, sum, most := intersection(cut), 0.0, 0.0
		for _, earlier := range cuts[:i] {
			both := min(intersection(slices.Concat(cut, earlier)), own)
			sum, most = sum+both, max(most, both)
		}
		lo, hi = lo+max(0, own-sum), hi+own-most
	}
	return lo, min(hi, 1)
}
