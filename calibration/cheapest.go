package calibration

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/num/optimum"
)

// sizeByCost minimises the cost of several design variables under the rules (Sørensen 2004, note 8, equation 17).
// If near is not nil, it looks only for the minimum that those sizes lead to.
func (b *bench) sizeByCost(near []float64) (size, error) {
	b.byRule, b.cheapestOf, b.active = atLeast(b.byRule, b.frameSize), optimum.Problem{}, nil
	for _, ends := range b.ranges {
		b.cheapestOf.Lo, b.cheapestOf.Hi = append(b.cheapestOf.Lo, ends[0].Eval(b.frame, b.scratch)), append(b.cheapestOf.Hi, ends[1].Eval(b.frame, b.scratch))
	}
	starts := [][]float64{near}
	if near == nil {
		starts = spreadOver(b.cheapestOf)
	}
	copy(b.frame[b.zSlot:], starts[0])
	b.activate(starts[0][0], true)
	for {
		isAmbiguous := b.findCheapest(starts)
		best := b.cheapest
		switch {
		case !best.IsFeasible() && near != nil:
			return b.sizeByCost(nil)
		case !best.IsDefined():
			return size{}, errors.New("the cost or a rule is undefined for all the sizes that were tried; check the ranges of the design variables")
		case !best.IsFeasible():
			worst := slices.MaxFunc(best.Limits, func(p, q optimum.Piece) int { return cmp.Compare(p.Value, q.Value) })
			return size{}, fmt.Errorf("no sizes within the ranges were found that meet all the rules; the nearest fail the rule %q", b.active[worst.ID].name)
		}
		if copy(b.frame[b.zSlot:], best.X); b.activate(best.X[0], false) {
			continue
		}
		chosen := size{edge: edge{z: best.X[0], isLow: true}, rule: append(best.Binding(), -1)[0], isAmbiguous: isAmbiguous}
		for _, i := range best.Binding() {
			if err := b.requireFactors(&b.active[i]); err != nil {
				return chosen, err
			}
		}
		return chosen, b.setSizes(best.X)
	}
}

// spreadOver returns the middle of the ranges and a Latin hypercube, in logarithms where the range is positive.
func spreadOver(p optimum.Problem) [][]float64 {
	extra := 2 + 2*len(p.Lo)
	starts, random := make([][]float64, 1+extra), rand.New(rand.NewPCG(1, 2))
	for k, lo := range p.Lo {
		at := func(share float64) float64 {
			if lo > 0 {
				return lo * math.Pow(p.Hi[k]/lo, share)
			}
			return lo + share*(p.Hi[k]-lo)
		}
		starts[0] = append(starts[0], at(0.5))
		for j, stratum := range random.Perm(extra) {
			starts[j+1] = append(starts[j+1], at((float64(stratum)+0.5)/float64(extra)))
		}
	}
	return starts
}

// findCheapest reports whether quite other sizes cost the same.
func (b *bench) findCheapest(starts [][]float64) (isAmbiguous bool) {
	b.cheapest = optimum.Undefined(starts[0])
	for _, x := range starts {
		b.scaleAt(x)
		point, _ := b.cheapestOf.Explore(x, 1e-6) // evaluating cannot fail
		if point.IsDefined() {                    // in the scale of the sizes found, the limits' tolerance means what it should
			b.scaleAt(point.X)
			point, _ = b.cheapestOf.Explore(point.X, 1e-12)
			point.Value = b.costAt(point.X)
		}
		if point.Beats(b.cheapest, 1e-7) {
			b.cheapest, isAmbiguous = point, false
		} else if point.IsFeasible() && !b.cheapest.Beats(point, 1e-7) {
			isAmbiguous = isAmbiguous || !slices.EqualFunc(point.X, b.cheapest.X, func(p, q float64) bool { return math.Abs(p-q) <= 0.01*(math.Abs(p)+math.Abs(q)) })
		}
	}
	if b.cheapest.IsFeasible() {
		b.scaleAt(b.cheapest.X)
		if sharp, ok := b.cheapestOf.Sharpen(b.cheapest); ok && sharp.IsFeasible() {
			b.cheapest = sharp
		}
	}
	return isAmbiguous
}

func (b *bench) costAt(sizes []float64) float64 {
	copy(b.frame[b.zSlot:], sizes)
	return b.amount()
}

// scaleAt makes the cost and the rules change by about 1 when the sizes double at x, whatever their units.
func (b *bench) scaleAt(x []float64) {
	scales := slices.Repeat([]float64{1}, 1+len(b.active))
	if at := b.costAndRules(x, scales); at.IsDefined() {
		for i, piece := range slices.Concat([]optimum.Piece{{Gradient: at.Gradient}}, at.Limits) {
			change := 0.0
			for k, slope := range piece.Gradient {
				change += math.Abs(slope) * max(math.Abs(x[k]), (b.cheapestOf.Hi[k]-b.cheapestOf.Lo[k])/1000)
			}
			scales[i] = 1 / cmp.Or(change, math.Abs(piece.Value), 1)
		}
	}
	b.cheapestOf.Evaluate = func(x []float64) (optimum.Point, error) { return b.costAndRules(x, scales), nil }
}

func (b *bench) costAndRules(x, scales []float64) optimum.Point {
	n := len(x)
	point := optimum.Point{X: x, Value: scales[0] * b.costAt(x), Gradient: make([]float64, n), Curvature: mat.NewSymDense(n, nil)}
	for k := range n {
		point.Gradient[k] = scales[0] * b.amountBySize(k)
	}
	sum := point.Value + floats.Sum(point.Gradient)
	for i := range b.active {
		r, gradient := &b.active[i], make([]float64, n)
		margin := b.margin(r, x[0])
		clear(b.byRule[b.zSlot:b.factorSlot])
		r.margin.Gradient(b.frame, b.byRule, b.scratch)
		copy(gradient, b.byRule[b.zSlot:])
		for k := 0; r.moves && k < n; k++ {
			gradient[k] = difference(x[k], func(size float64) float64 {
				b.frame[b.zSlot+k] = size
				return b.margin(r, b.frame[b.zSlot])
			})
		}
		floats.Scale(-scales[1+i], gradient)
		point.Limits, sum = append(point.Limits, optimum.Piece{ID: i, Value: -scales[1+i] * margin, Gradient: gradient}), sum+margin+floats.Sum(gradient)
	}
	if !isFinite(sum) {
		return optimum.Undefined(x)
	}
	return point
}

// sizesByFactors returns the derivatives of each design variable by some factors, by differences with the same rules binding.
func (b *bench) sizesByFactors(factors []int) ([][]float64, error) {
	best, bySizes := b.cheapest, make([][]float64, len(b.ranges))
	for _, i := range factors {
		value := b.frame[b.factorSlot+i]
		step := 1e-5 * max(math.Abs(value), 0.01)
		var ends [2][]float64
		for side := range ends {
			b.frame[b.factorSlot+i] = value + step*float64(2*side-1)
			point, ok := b.cheapestOf.Sharpen(best)
			if !ok {
				point, _ = b.cheapestOf.Explore(best.X, 1e-13)
			}
			ends[side] = point.X
		}
		b.frame[b.factorSlot+i] = value
		for k := range bySizes {
			slope := (ends[1][k] - ends[0][k]) / (2 * step)
			if math.Abs(slope) < 1e-8*math.Abs(best.X[k]) { // rounding, which would hide that a factor has no effect
				slope = 0
			}
			bySizes[k] = append(bySizes[k], slope)
		}
	}
	return bySizes, b.setSizes(best.X)
}
