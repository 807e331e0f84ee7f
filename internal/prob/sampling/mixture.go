package sampling

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

const (
	defensiveShare = 0.05 // of the samples, spread over all directions
	equalShare     = 0.15 // of the rest, shared equally, so that every component gets some samples
	maxWeightRatio = 150  // a point whose weight is this many times the probability is not covered
)

// A mixture is an importance sampling density h(u) that adapts to where the event lies, by the cross-entropy
// method with a mixture of normal densities (Kurtz and Song 2013).
type mixture struct {
	*event
	components    []*component
	maxComponents int
	// defensive is a wide density about the origin, which bounds the weights everywhere (Hesterberg 1995).
	defensive   *component
	probability float64 // the last estimate
	solver      *form.Solver
}

// newMixture starts with a component at each design point, or with one at the origin.
func (e *event) newMixture() *mixture {
	n := e.Dimensions
	m := &mixture{event: e, maxComponents: 256}
	points := e.designPoints()
	for _, p := range points[:min(len(points), m.maxComponents)] {
		c := sphericalComponent(p.U, 1)
		c.share = gauss.CDF(-math.Abs(p.Beta))
		m.components = append(m.components, c)
		m.probability += c.share
	}
	if m.components == nil {
		m.components = []*component{sphericalComponent(make([]float64, n), 1)}
	}

	// The defensive density has E|u|² = n + β², as the samples about a design point have.
	beta := 3.0
	if len(points) > 0 {
		beta = math.Abs(points[0].Beta)
	}
	m.defensive = sphericalComponent(make([]float64, n), math.Sqrt(1+beta*beta/float64(n)))
	m.normaliseShares()
	return m
}

// normaliseShares turns the components' shares of the probability into their shares of the samples.
func (m *mixture) normaliseShares() {
	total := 0.0
	for _, c := range m.components {
		total += c.share
	}
	for _, c := range m.components {
		own := 1 / float64(len(m.components))
		if total > 0 {
			own = equalShare*own + (1-equalShare)*c.share/total
		}
		c.share = (1 - defensiveShare) * own
	}
}

// draw stores a sample of the mixture in u.
func (m *mixture) draw(w *worker, u []float64) {
	chosen := m.defensive
	left := w.random.Float64()
	for _, c := range m.components {
		left -= c.share
		if left < 0 {
			chosen = c
			break
		}
	}
	chosen.draw(w, u)
}

// weight returns the importance weight φ(u)/h(u). If parts is not nil, it gets each component's part of h/φ.
func (m *mixture) weight(u, parts []float64) float64 {
	const floor = 1e-14 // keeps the weight finite
	square := quick.Dot(u, u)
	sum := defensiveShare*m.defensive.density(u, square) + floor
	for k, c := range m.components {
		part := c.share * c.density(u, square)
		sum += part
		if parts != nil {
			parts[k] = part
		}
	}
	return 1 / sum
}

// importanceSampling averages I(u)·φ(u)/h(u) over samples of h, where I is the indicator of the event.
func (m *mixture) importanceSampling(rule stoppingRule) statistics {
	value := func(w *worker) float64 {
		m.draw(w, w.u)
		if w.margin(w.u) > 0 {
			return 0
		}
		return m.weight(w.u, nil)
	}
	return m.average(estimator{
		name:            "importance sampling",
		value:           value,
		samplesPerValue: 1,
		batchSize:       256,
		minValues:       2048,
	}, rule)
}

// adapt samples the mixture, fits it to the weighted hits, and adds components where they are not covered.
func (m *mixture) adapt(effort int) {
	const (
		batchSize      = 250
		maxCoordinates = 20_000_000 // bounds the memory of the hits
	)
	samples := effort * max(2000, 60*m.Dimensions, 150*len(m.components))
	batches := min(samples, maxCoordinates/m.Dimensions) / batchSize
	hitsByBatch := make([][][]float64, batches)
	weightsByBatch := make([][]float64, batches)
	m.batches(batches, func(w *worker, i int) {
		for range batchSize {
			m.draw(w, w.u)
			if w.margin(w.u) < 0 {
				hitsByBatch[i] = append(hitsByBatch[i], slices.Clone(w.u))
				weightsByBatch[i] = append(weightsByBatch[i], m.weight(w.u, nil))
			}
		}
	})
	hits := slices.Concat(hitsByBatch...)
	weights := slices.Concat(weightsByBatch...)
	total := floats.Sum(weights)
	if !(total > 0) {
		return
	}

	m.probability = total / float64(batches*batchSize)
	m.fit(hits, weights, 1)
	if m.hasManyComponents() {
		m.prune()
	}
	m.cover(hits)
}

func (m *mixture) hasManyComponents() bool { return len(m.components) > 8 }

// fit is one step of expectation maximisation (Dempster, Laird and Rubin 1977). It shares each point among the
// components by their densities there, and fits each component to its share. For efficiency, see refit.
func (m *mixture) fit(points [][]float64, weights []float64, efficiency float64) {
	const minResponsibility = 0.01
	members := make([][][]float64, len(m.components))
	memberWeights := make([][]float64, len(m.components))
	parts := make([]float64, len(m.components))
	for i, u := range points {
		m.weight(u, parts)
		total := floats.Sum(parts)
		for k, part := range parts {
			if part > minResponsibility*total && weights[i] > 0 {
				members[k] = append(members[k], u)
				memberWeights[k] = append(memberWeights[k], weights[i]*part/total)
			}
		}
	}

	for k, c := range m.components {
		share := floats.Sum(memberWeights[k])
		if share > 1e-300 {
			m.components[k] = c.refit(members[k], memberWeights[k], efficiency)
		}
		m.components[k].share = share
	}
	m.normaliseShares()
}

// fitToSeeds fits the mixture to points that are spread as the event's probability is. One
// component starts out over them all, for an event that surrounds the origin.
func (m *mixture) fitToSeeds(points [][]float64) {
	const efficiency = 0.1 // since they come from Markov chains
	equalWeights := func() []float64 { return slices.Repeat([]float64{1}, len(points)) }
	if len(m.designPoints()) > 0 {
		standard := sphericalComponent(make([]float64, m.Dimensions), 1)
		overall := standard.refit(points, equalWeights(), efficiency)
		overall.share = 1
		m.components = append(m.components, overall)
	}
	m.fit(points, equalWeights(), efficiency)
}

// prune drops the components that hold next to none of the probability, since each slows every sample.
func (m *mixture) prune() {
	const negligible = 2e-5
	minShare := (1 - defensiveShare) * (equalShare/float64(len(m.components)) + negligible)
	m.components = slices.DeleteFunc(m.components, func(c *component) bool { return c.share < minShare })
	m.normaliseShares()
}

// weightCost is the work of one weight, in evaluations of a simple limit state.
func (m *mixture) weightCost() int {
	const productsPerEvaluation = 40
	products := 0
	for _, c := range m.components {
		products += len(c.axes) + 1
	}
	return products / productsPerEvaluation
}

// weightBound is the greatest weight of a point that is covered. One with more would seldom be drawn.
func (m *mixture) weightBound() float64 { return maxWeightRatio * m.probability }

// covers reports whether none of the points has a weight above the bound.
func (m *mixture) covers(points [][]float64) bool {
	return !slices.ContainsFunc(points, func(u []float64) bool { return m.weight(u, nil) > m.weightBound() })
}

// unreachedShare returns the share of the points that so many samples of the mixture would practically never reach.
func (m *mixture) unreachedShare(points [][]float64, samples int) float64 {
	const maxContribution = 0.002 // of one sample to the estimate
	count := 0
	for _, u := range points {
		if m.weight(u, nil) > maxContribution*float64(samples)*m.probability {
			count++
		}
	}
	return float64(count) / float64(max(len(points), 1))
}

// cover adds components for those points of the event that are not covered, the worst first.
func (m *mixture) cover(points [][]float64) {
	const maxMisses = 20
	weights := make([]float64, len(points))
	for i, u := range points {
		weights[i] = m.weight(u, nil)
	}

	// The mixture grows step by step, since the next estimate of the probability may show that fewer components do.
	limit := min(2*len(m.components)+4, m.maxComponents)
	misses := 0
	for len(points) > 0 && misses < maxMisses && len(m.components) < limit && m.ctx.Err() == nil {
		worst := floats.MaxIdx(weights)
		if !(weights[worst] > m.weightBound()) {
			break
		}
		c := m.componentFor(points[worst], weights[worst])
		weights[worst] = 0
		if c == nil {
			misses++
			continue
		}

		m.add(c)
		for i, u := range points {
			if weights[i] > m.weightBound() {
				weights[i] = 1 / (1/weights[i] + c.share*c.density(u, floats.Dot(u, u)))
			}
		}
	}
}

// add gives a new component an average share of the samples, at the cost of the others.
func (m *mixture) add(c *component) {
	share := 1 / float64(len(m.components)+1)
	for _, other := range m.components {
		other.share *= 1 - share
	}
	c.share = share * (1 - defensiveShare)
	m.components = append(m.components, c)
}

// componentFor returns a component at the design point that u leads to, if that covers u much better. Failing that
// it takes u itself, unless there are so many dimensions that u says nothing of its neighbours. It may return nil.
func (m *mixture) componentFor(u []float64, weight float64) *component {
	const (
		minGain       = 8    // the factor by which the weight of u must fall
		negligible    = 1e-7 // as a share of the probability
		fewDimensions = 12
	)
	helps := func(c *component) bool {
		return c.density(u, floats.Dot(u, u))*weight > minGain*float64(len(m.components))
	}

	p, err := m.designPointFrom(u)
	if err == nil {
		c := sphericalComponent(slices.Clone(p.U), 1)
		if helps(c) && gauss.CDF(-math.Abs(p.Beta)) > negligible*m.probability {
			return c
		}
	}

	c := sphericalComponent(u, 1)
	if m.Dimensions <= fewDimensions && helps(c) {
		return c
	}
	return nil
}

// designPointFrom runs a local search of FORM, and counts its evaluations.
func (m *mixture) designPointFrom(start []float64) (form.Point, error) {
	if m.solver == nil {
		m.solver = form.NewSolver(m.Dimensions)
	}
	before := m.solver.Evaluations
	p, err := m.solver.Local(m.Copies[0], start)
	m.workers[0].evaluations += m.solver.Evaluations - before
	return p, err
}
