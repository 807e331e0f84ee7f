package infer

import (
	"cmp"
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// The far tails of a prediction come from parameters that are very unlikely. So a grid goes on until
// the logarithm of the weight is this much below its peak, which serves to Φ(−9).
const farTails = 60

// A posterior is that of a location and a scale, as the nodes of the trapezoidal rule in δ and in ln σ.
// That rule converges geometrically for a smooth density that dies out.
//
// The prior is dμ·dσ/σ = dδ·d(ln σ)/γ. It is the one under which a predicted fractile holds on average,
// and for a normal sample it gives Student's prediction, as in EN 1990:2002, annex D.
type posterior struct {
	nodes []node
	// logPeak is the logarithm of the factor by which all weights were divided.
	logPeak float64
}

// A node is one distribution, with z = γ·y − δ.
type node struct{ delta, gamma, weight float64 }

func byValue(a, b point) int { return cmp.Compare(a.x, b.x) }

// newPosterior takes a likelihood whose maximum is near δ = 0 and γ = 1. It leaves out nodes that are so much less
// likely as depth says. With a fixed scale, γ stays 1.
func newPosterior(l *likelihood, isScaleFixed bool, depth float64) posterior {
	top, _ := l.climb(0, 1, true)
	p := posterior{logPeak: top.value}
	if isScaleFixed {
		p.addRow(l, top, 1, depth)
		return p
	}

	// ln σ has a standard deviation of about 1/√(2r) after r failures, and less if the others say much.
	curvature := -top.byGammaTwice + top.byBoth*top.byBoth/top.byDeltaTwice
	step := 0.6 / math.Sqrt(max(curvature, 2*l.power)+2)
	for _, direction := range [...]float64{1, -1} {
		row := top
		for k := min(direction, 0); ; k += direction {
			gamma := math.Exp(-k * step)
			row, _ = l.climb(row.delta, gamma, true)
			if !p.addRow(l, row, step/gamma, depth) {
				break
			}
		}
	}
	return p
}

// addRow adds the nodes of one scale, to both sides of its most likely location, with a factor on their weights.
// It reports whether any was likely enough.
func (p *posterior) addRow(l *likelihood, top trial, factor, depth float64) bool {
	const spacing = 0.75 // in standard deviations of δ, given one more value
	before := len(p.nodes)
	step := spacing / math.Sqrt(1-top.byDeltaTwice)
	least := math.Exp(-depth)
	for _, direction := range [...]float64{1, -1} {
		for k := min(direction, 0); ; k += direction {
			delta := top.delta + k*step
			likelihood := math.Exp(l.at(delta, top.gamma).value - p.logPeak)
			if !(likelihood/top.gamma > least) {
				break
			}
			p.nodes = append(p.nodes, node{delta: delta, gamma: top.gamma, weight: likelihood * step * factor})
		}
	}
	return len(p.nodes) > before
}

// mass is the sum of the weights.
func (p posterior) mass() (sum float64) {
	for _, n := range p.nodes {
		sum += n.weight
	}
	return sum
}

// tabulate returns the quantiles of the next value. tails is the law with the location 0 and the scale 1.
func (p posterior) tabulate(tails predictive) quantileTable {
	const stepU = 0.125
	mass := p.mass()
	return predictive(func(y float64) (below, above, density float64) {
		for _, n := range p.nodes {
			ownBelow, ownAbove, ownDensity := tails(n.gamma*y - n.delta)
			below += n.weight * ownBelow
			above += n.weight * ownAbove
			density += n.weight * ownDensity * n.gamma
		}
		return below / mass, above / mass, density / mass
	}).tabulate(stepU)
}

func normalTails(z float64) (below, above, density float64) {
	const farOut = 12 // beyond which a node adds nothing to a tail of Φ(−9)
	var tail float64
	if math.Abs(z) < farOut {
		tail, density = gauss.CDF(-math.Abs(z)), gauss.PDF(z)
	}
	if z < 0 {
		return tail, 1 - tail, density
	}
	return 1 - tail, tail, density
}

func gumbelTails(z float64) (below, above, density float64) {
	const farBelow, farAbove = -4.3, 75 // as in normalTails
	switch {
	case z < farBelow:
		return 0, 1, 0
	case z > farAbove:
		return 1, 0, 0
	}
	exceedances := math.Exp(-z)
	below, above = fromLog(-exceedances)
	return below, above, below * exceedances
}
