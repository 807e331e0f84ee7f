package calibration

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// sizing is the part of a bench that finds z.
type sizing struct {
	active     []rule // those that sizing looks at, each in one combination
	meshes     meshCache
	points     []float64
	breaks     []float64 // the values of z at which a rule may jump or have a pole
	lastPole   float64
	candidates []size
	byRule     []float64
	order      []int // of the sections, by cost
	lastFailed [1]rule
	cheapest   optimum.Point // of several design variables
	cheapestOf optimum.Problem
}

// A size is a value of z at which all rules hold, and one only just.
type size struct {
	edge
	rule        int // among the active ones, or −1 if none governs
	section     int
	isAmbiguous bool // another would do as well
	hasBreaks   bool // so that a search nearby could miss the right one
}

// margin returns NaN at a z for which a variable has no distribution.
func (b *bench) margin(r *rule, z float64) float64 {
	if b.frame[b.zSlot] = z; r.moves && b.rebuild(movesWithZ, false) != nil {
		return math.NaN()
	}
	b.apply(r)
	return r.margin.Eval(b.frame, b.scratch)
}

// size finds z by the rules, and readies the bench for a solve there. If near is above 0, it looks there first.
func (b *bench) size(near float64) (size, error) {
	switch b.byRule = atLeast(b.byRule, b.frameSize); {
	case b.sections != nil:
		return b.chooseSection()
	case b.ranges != nil:
		return b.sizeByCost(nil)
	case b.hasCases:
		return b.sizeByCode(near)
	}
	b.active = b.rules
	return b.sizeByActive(near)
}

func (b *bench) sizeByActive(near float64) (size, error) {
	lo, hi := b.zBounds(b.frame, b.scratch)
	b.candidates = b.candidates[:0]
	b.breaks, b.lastPole = b.breaks[:0], math.Inf(-1)
	if near > 0 {
		b.points = b.points[:0]
		for _, ratio := range [...]float64{0.4, 0.9, 1.1, 2.5} {
			b.points = append(b.points, min(max(near*ratio, lo), hi))
		}
		b.findSizes(lo, hi, b.points)
	}
	for level := 0; level < len(meshes) && len(b.candidates) == 0; level++ {
		b.findSizes(lo, hi, b.withBreaks(b.meshes.within(level, lo, hi)))
	}
	if len(b.candidates) == 0 {
		return size{}, b.whyNoSize(lo, hi)
	}
	chosen := b.chooseSize()
	chosen.hasBreaks = len(b.breaks) > 0
	return chosen, b.setZ(chosen.z)
}

// withBreaks adds a point to each side of every jump and pole, beside which a root could hide.
func (b *bench) withBreaks(points []float64) []float64 {
	b.breaks = b.breaks[:0]
	for i, programs := range [...][]*expr.Program{b.jumps, b.poles} {
		for _, program := range programs {
			r := b.active[0] // for the design values that a break may depend on
			r.margin, r.moves = program, b.variablesMove
			scanEdges(func(z float64) float64 { return b.margin(&r, z) }, points, 0, func(e edge) bool {
				if b.breaks = append(b.breaks, e.z-1e-9*math.Abs(e.z), e.z+1e-9*math.Abs(e.z)); i == 1 {
					b.lastPole = max(b.lastPole, e.z)
				}
				return true
			})
		}
	}
	if len(b.breaks) == 0 {
		return points
	}
	b.points = append(append(b.points[:0], points...), b.breaks...)
	slices.Sort(b.points)
	return slices.DeleteFunc(b.points, func(z float64) bool { return z < points[0] || z > points[len(points)-1] })
}

// findSizes collects the edges of each rule at which the others hold too.
func (b *bench) findSizes(lo, hi float64, points []float64) {
	for i := range b.active {
		r := &b.active[i]
		if !r.isLinear {
			scanEdges(func(z float64) float64 { return b.margin(r, z) }, points, 0, func(e edge) bool {
				b.candidates = append(b.candidates, size{edge: e, rule: i})
				return true
			})
			for _, end := range [...]edge{{z: lo, isLow: true}, {z: hi}} { // which a scan cannot see beyond
				if b.hasRange && isFinite(end.z) && end.z != 0 && b.margin(r, end.z) == 0 {
					b.candidates = append(b.candidates, size{edge: end, rule: i})
				}
			}
			continue
		}
		b.frame[b.zSlot], b.byRule[b.zSlot] = 0, 0
		b.apply(r)
		atZero := r.margin.Gradient(b.frame, b.byRule, b.scratch)
		slope := b.byRule[b.zSlot]
		if z := -atZero / slope; z >= lo && z <= hi && isFinite(z) && isFinite(slope) {
			b.candidates = append(b.candidates, size{edge: edge{z: z, isLow: slope > 0}, rule: i})
		}
	}
	b.candidates = slices.DeleteFunc(b.candidates, func(s size) bool { return !b.othersHold(s) })
}

// tie is the relative difference in z below which two rules count as equally demanding.
const tie = 1e-12

// inside returns a z just to the side on which the edge's rule holds.
func (e edge) inside() float64 {
	if e.isLow {
		return e.z + tie*math.Abs(e.z)
	}
	return e.z - tie*math.Abs(e.z)
}

// othersHold looks just to the side of z on which its own rule holds, since another may have a pole at z itself.
func (b *bench) othersHold(s size) bool {
	nudge := s.inside() - s.z
	for i := range b.active {
		r := &b.active[i]
		if i != s.rule && !(b.margin(r, s.z+nudge) >= 0) && (!r.isLinear || !(b.margin(r, s.z-nudge) >= 0)) {
			return false
		}
	}
	return true
}

// chooseSize returns the lowest edge beyond which the structure would be less
// safe. An edge on the safe side, such as a greatest depth, only limits the choice.
func (b *bench) chooseSize() size {
	// Of rules that tie, the first written governs.
	sizes := b.candidates[:1]
	for _, s := range b.candidates[1:] {
		if !slices.ContainsFunc(sizes, func(t size) bool { return t.isLow == s.isLow && math.Abs(t.z-s.z) <= 4*tie*math.Abs(s.z) }) {
			sizes = append(sizes, s)
		}
	}
	if len(sizes) == 1 {
		return sizes[0]
	}
	slices.SortFunc(sizes, func(s, t size) int { return cmp.Compare(s.z, t.z) })
	chosen, count := sizes[0], 0
	for _, s := range sizes {
		if gain := difference(s.z, b.roughBeta); (s.isLow && gain > 0) || (!s.isLow && gain < 0) {
			// Below a pole, such as a buckling load, a rule for a least size holds only by a change of sign.
			if count++; count == 1 || (chosen.isLow && s.isLow && chosen.z < b.lastPole) {
				chosen = s
			}
		}
	}
	chosen.isAmbiguous = count != 1
	return chosen
}

// roughBeta is the index of the limit state linearised at the medians.
func (b *bench) roughBeta(z float64) float64 {
	if b.setZ(z) != nil {
		return math.NaN()
	}
	return b.whole.Gradient(b.origin, b.byU) / floats.Norm(b.byU, 2)
}

// zByFactors returns the derivatives of z by the factors, from the governing rule. They are valid until the next sizing.
func (b *bench) zByFactors(s size) []float64 {
	r := &b.active[s.rule]
	byFactors := b.byRule[b.factorSlot:b.parameterSlot]
	if clear(byFactors); s.isJump {
		return byFactors
	}
	var byZ float64
	if r.moves {
		byZ = difference(s.z, func(z float64) float64 { return b.margin(r, z) })
	}
	b.apply(r)
	if r.margin.Gradient(b.frame, b.byRule, b.scratch); !r.moves {
		byZ = b.byRule[b.zSlot]
	}
	b.addFactorSlopes(r)
	floats.Scale(-1/byZ, byFactors)
	return byFactors
}

func (b *bench) rangeInWords(lo, hi float64) string {
	if !b.hasRange {
		return "positive " + b.Design.Variable.Text
	}
	return fmt.Sprintf("%s from %g to %g", b.Design.Variable.Text, lo, hi)
}

func (b *bench) whyNoSize(lo, hi float64) error {
	points, searched := b.meshes.within(0, lo, hi), b.rangeInWords(lo, hi)
	for i := range b.active {
		r := &b.active[i]
		switch {
		case !slices.ContainsFunc(points, func(z float64) bool { return !math.IsNaN(b.margin(r, z)) }):
			if err := b.setZ(min(max(1, lo), hi)); err != nil {
				return err
			}
			return fmt.Errorf("the rule %q is undefined for every %s; look for a division by zero or the root of a negative number", r.name, searched)
		case !slices.ContainsFunc(points, func(z float64) bool { return b.margin(r, z) >= 0 }):
			return fmt.Errorf("no %s meets the rule %q", searched, r.name)
		}
	}
	if slices.ContainsFunc(points, func(z float64) bool { return b.othersHold(size{edge: edge{z: z}, rule: -1}) }) {
		return fmt.Errorf("the rules are met, but for no %s only just, so they give no size; check that there is a load, and the range under design", searched)
	}
	return fmt.Errorf("no %s meets all the rules at once", searched)
}
