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
	guardShare  = 0.05 // of the samples, spread over all directions
	evenShare   = 0.15 // shared equally, so that no cloud starves
	hazardRatio = 150  // a point whose weight is this many times the probability is not covered
)

// A mixture is an importance sampling density that learns where the event lies.
type mixture struct {
	*event
	clouds      []*cloud
	guard       *cloud
	probability float64 // the last estimate
	mostClouds  int
	solver      *form.Solver
}

// newMixture starts with a cloud at each design point, or with one at the origin.
func (e *event) newMixture() *mixture {
	n := e.Dimensions
	m := &mixture{event: e, mostClouds: 256}
	radius := 3.0
	points := e.ownPoints()
	for i, p := range points[:min(len(points), m.mostClouds)] {
		if i == 0 {
			radius = math.Abs(p.Beta)
		}
		c := newCloud(p.U, nil, nil, 1)
		c.share = gauss.CDF(-math.Abs(p.Beta))
		m.clouds, m.probability = append(m.clouds, c), m.probability+c.share
	}
	if m.clouds == nil {
		m.clouds = []*cloud{newCloud(make([]float64, n), nil, nil, 1)}
	}
	m.guard = newCloud(make([]float64, n), nil, nil, math.Sqrt(1+radius*radius/float64(n)))
	m.balance()
	return m
}

// balance turns the clouds' shares of the probability into their shares of the samples.
func (m *mixture) balance() {
	total := 0.0
	for _, c := range m.clouds {
		total += c.share
	}
	for _, c := range m.clouds {
		own := 1 / float64(len(m.clouds))
		if total > 0 {
			own = evenShare*own + (1-evenShare)*c.share/total
		}
		c.share = (1 - guardShare) * own
	}
}

func (m *mixture) draw(w *worker, u []float64) []float64 {
	chosen, left := m.guard, w.random.Float64()
	for _, c := range m.clouds {
		if left -= c.share; left < 0 {
			chosen = c
			break
		}
	}
	chosen.draw(w, u)
	return u
}

// weight returns the standard normal density over the mixture's. If parts is not nil, it gets each cloud's part of the latter.
func (m *mixture) weight(u, parts []float64) float64 {
	square := quick.Dot(u, u)
	sum := guardShare*m.guard.density(u, square) + 1e-14
	for k, c := range m.clouds {
		part := c.share * c.density(u, square)
		if sum += part; parts != nil {
			parts[k] = part
		}
	}
	return 1 / sum
}

func (m *mixture) estimate(r rule) tally {
	return m.average(scheme{name: "importance sampling", samples: 1, batch: 256, least: 2048, value: func(w *worker) float64 {
		if w.margin(m.draw(w, w.u)) > 0 {
			return 0
		}
		return m.weight(w.u, nil)
	}}, r)
}

// adapt samples the mixture, fits it to the weighted hits, and adds clouds where they are not covered.
func (m *mixture) adapt(effort int) {
	const batch = 250
	size := min(effort*max(2000, 60*m.Dimensions, 150*len(m.clouds)), 20_000_000/m.Dimensions)
	hits, weights := make([][][]float64, size/batch), make([][]float64, size/batch)
	m.batches(len(hits), func(w *worker, i int) {
		for range batch {
			if w.margin(m.draw(w, w.u)) < 0 {
				hits[i], weights[i] = append(hits[i], slices.Clone(w.u)), append(weights[i], m.weight(w.u, nil))
			}
		}
	})
	points, all := slices.Concat(hits...), slices.Concat(weights...)
	if total := floats.Sum(all); total > 0 {
		m.probability = total / float64(len(hits)*batch)
		m.fit(points, all, 1)
		if len(m.clouds) > 8 {
			m.prune()
		}
		m.cover(points)
	}
}

// fit is one step of expectation maximisation.
func (m *mixture) fit(points [][]float64, weights []float64, worth float64) {
	members, memberWeights := make([][][]float64, len(m.clouds)), make([][]float64, len(m.clouds))
	parts := make([]float64, len(m.clouds))
	for i, u := range points {
		m.weight(u, parts)
		total := floats.Sum(parts)
		for k, part := range parts {
			if part > 0.01*total && weights[i] > 0 {
				members[k], memberWeights[k] = append(members[k], u), append(memberWeights[k], weights[i]*part/total)
			}
		}
	}
	for k, c := range m.clouds {
		share := floats.Sum(memberWeights[k])
		if share > 1e-300 {
			m.clouds[k] = c.refit(members[k], memberWeights[k], worth)
		}
		m.clouds[k].share = share
	}
	m.balance()
}

func (m *mixture) hazard() float64 { return hazardRatio * m.probability }

func (m *mixture) covers(points [][]float64) bool {
	return !slices.ContainsFunc(points, func(u []float64) bool { return m.weight(u, nil) > m.hazard() })
}

// unreached returns the share of the points that the mixture would practically never draw.
func (m *mixture) unreached(points [][]float64, samples int) float64 {
	count := 0
	for _, u := range points {
		if m.weight(u, nil) > 0.002*float64(samples)*m.probability {
			count++
		}
	}
	return float64(count) / float64(max(len(points), 1))
}

// cover adds clouds for those points of the event that would get so large a weight that they would seldom be drawn.
func (m *mixture) cover(points [][]float64) {
	weights := make([]float64, len(points))
	for i, u := range points {
		weights[i] = m.weight(u, nil)
	}
	most := min(2*len(m.clouds)+4, m.mostClouds) // the next estimate of the probability may show that fewer do
	for misses := 0; len(points) > 0 && misses < 20 && len(m.clouds) < most && m.ctx.Err() == nil; {
		worst := floats.MaxIdx(weights)
		if !(weights[worst] > m.hazard()) {
			break
		}
		c := m.cloudFor(points[worst], weights[worst])
		if weights[worst] = 0; c == nil {
			misses++
			continue
		}
		c.share = 1 / float64(len(m.clouds)+1)
		for _, other := range m.clouds {
			other.share *= 1 - c.share
		}
		c.share *= 1 - guardShare
		m.clouds = append(m.clouds, c)
		for i, u := range points {
			if weights[i] > m.hazard() {
				weights[i] = 1 / (1/weights[i] + c.share*c.density(u, floats.Dot(u, u)))
			}
		}
	}
}

// cloudFor returns a cloud at the design point that u leads to, if that covers u much better. Failing
// that it takes u itself, unless there are so many dimensions that u says nothing of its neighbours.
func (m *mixture) cloudFor(u []float64, weight float64) *cloud {
	if m.solver == nil {
		m.solver = form.NewSolver(m.Dimensions)
	}
	before := m.solver.Evaluations
	p, err := m.solver.Local(m.Copies[0], u)
	m.workers[0].evaluations += m.solver.Evaluations - before
	var c *cloud
	helps := func() bool { return c.density(u, floats.Dot(u, u))*weight > 8*float64(len(m.clouds)) }
	if err == nil {
		if c = newCloud(slices.Clone(p.U), nil, nil, 1); helps() && gauss.CDF(-math.Abs(p.Beta)) > 1e-7*m.probability {
			return c
		}
	}
	if c = newCloud(u, nil, nil, 1); m.Dimensions <= 12 && helps() {
		return c
	}
	return nil
}

// seed fits the mixture to points that are spread as the event's probability is. One
// cloud starts out over them all, for an event that surrounds the origin.
func (m *mixture) seed(points [][]float64) {
	const worth = 0.1 // since they come from Markov chains
	even := func() []float64 { return slices.Repeat([]float64{1}, len(points)) }
	if len(m.ownPoints()) > 0 {
		overall := newCloud(make([]float64, m.Dimensions), nil, nil, 1).refit(points, even(), worth)
		overall.share = 1
		m.clouds = append(m.clouds, overall)
	}
	m.fit(points, even(), worth)
}

// prune drops the clouds that hold next to none of the probability, since each slows every sample.
func (m *mixture) prune() {
	least := (1 - guardShare) * (evenShare/float64(len(m.clouds)) + 2e-5)
	m.clouds = slices.DeleteFunc(m.clouds, func(c *cloud) bool { return c.share < least })
	m.balance()
}

// cost is the work of one weight, in evaluations of a simple limit state.
func (m *mixture) cost() (cost int) {
	for _, c := range m.clouds {
		cost += len(c.axes) + 1
	}
	return cost / 40
}
