package calibration

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

const onTarget = 1e-10

// An aim is the search for the z at which a situation has its target β.
type aim struct {
	*bench
	target float64
	// start is the last design point, or nil if every solve is to search from many starts.
	start []float64
	last  solution
	seen  Span
	err   error // of the last solve that failed
	// isByFORM makes the index of the last solution its β by FORM.
	isByFORM bool
}

// sizeToIndex readies the bench at the z for which the first-order index is the target, and returns the solution there.
func (b *bench) sizeToIndex(target float64) (solution, error) {
	lo, hi := b.zBounds(b.frame, b.scratch)
	points := b.meshes.within(0, lo, hi)
	a := aim{bench: b, target: target, seen: noSpan()}
	var found solution
	confirm := func(z float64) bool {
		if b.setZ(z) != nil {
			return false
		}
		if nearest, err := b.solve(); err == nil && math.Abs(nearest.index-target) < 1e-7 {
			found = nearest
		}
		return found.points != nil
	}
	// β is 0 where the medians just fail, which tells the units of z.
	tries := 0
	scanEdges(a.atMedians, points, 0, func(e edge) bool {
		a.start = make([]float64, b.variables)
		z, ok := a.newton(e.z, lo, hi)
		tries++
		return (!ok || !confirm(z)) && tries < 4
	})
	if a.start = nil; found.points == nil {
		scanEdges(a.excess, points, onTarget, func(e edge) bool { return !confirm(e.z) })
	}
	if found.points == nil {
		return found, b.withOtherSizes(a.whyNot(b.rangeInWords(lo, hi)))
	}
	return found, nil
}

// sizeToFORM is sizeToIndex with FORM's β as the index. It is slower, and for where the two are far apart.
func (b *bench) sizeToFORM(target float64) (solution, error) {
	lo, hi := b.zBounds(b.frame, b.scratch)
	a, tolerance, isFound := aim{bench: b, target: target, seen: noSpan(), isByFORM: true}, b.model.precision(true).settled/4, false
	scanEdges(a.excess, b.meshes.within(0, lo, hi), tolerance, func(e edge) bool {
		isFound = math.Abs(a.excess(e.z)) <= 4*tolerance
		return !isFound
	})
	if !isFound {
		return solution{}, b.withOtherSizes(a.whyNot(b.rangeInWords(lo, hi)))
	}
	return a.last, nil
}

// sizeToTarget finds the z at which the method gives the target β.
func (b *bench) sizeToTarget(out *Situation) (solution, error) {
	isOutOfReach := false
	s, err := b.approachTarget(out, func(index float64) (solution, error) {
		s, err := b.sizeToIndex(index)
		isOutOfReach = err != nil
		return s, err
	})
	if isOutOfReach && b.isCompound() {
		return b.approachTarget(out, b.sizeToFORM)
	}
	return s, err
}

// approachTarget is the secant method on the index that a way of sizing reaches.
func (b *bench) approachTarget(out *Situation, sizeTo func(index float64) (solution, error)) (solution, error) {
	line := correction{index: b.target, beta: b.target, slope: 1}
	for round := range mostRounds {
		s, err := sizeTo(line.index + (b.target-line.beta)/line.slope)
		if err == nil {
			out.Z = b.frame[b.zSlot]
			err = b.atZ(b.assess(s, nil, out))
		}
		precision := b.precision()
		if miss := math.Abs(out.Beta - b.target); err != nil || miss <= precision.settled || (round == mostRounds-1 && miss <= precision.enough) {
			return s, err
		}
		if round == 0 {
			line.index, line.beta = s.index, out.Beta
		}
		line.moveTo(s.index, out.Beta, precision)
	}
	return solution{}, fmt.Errorf("the search for the z with β = %.4g did not converge", b.target)
}

func (a *aim) atMedians(z float64) float64 {
	if a.setZ(z) != nil {
		return math.NaN()
	}
	return a.whole.Value(a.origin)
}

// excess returns β − target, which is infinite where the structure cannot fail or must.
func (a *aim) excess(z float64) float64 {
	err := a.setZ(z)
	if err == nil {
		a.last, err = a.follow(a.start)
	}
	if err == nil && a.isByFORM {
		var out Situation
		err = a.firstOrder(a.last, &out)
		a.last.index = out.FORMBeta
	}
	switch {
	case err == nil:
		copy(a.start, a.last.points[0].U)
		a.seen.include(a.last.index)
		return a.last.index - a.target
	case errors.Is(err, form.ErrNeverFails):
		a.err = cmp.Or(a.err, err)
		return math.Inf(1)
	case errors.Is(err, form.ErrAlwaysFails):
		return math.Inf(-1)
	}
	a.err = err
	return math.NaN()
}

// newton follows dβ/dz from z until it has the target or has passed it.
func (a *aim) newton(z, lo, hi float64) (float64, bool) {
	here := roots.Point{X: z, F: a.excess(z)}
	for i := 0; i < 60 && isFinite(here.F); i++ {
		if math.Abs(here.F) <= onTarget {
			return here.X, true
		}
		z = min(max(here.X-here.F/a.indexByZ(a.last), lo), hi)
		if here.X > 0 && lo >= 0 {
			z = min(max(z, here.X/4), here.X*4)
		}
		if !isFinite(z) || z == here.X {
			break
		}
		next := roots.Point{X: z, F: a.excess(z)}
		if !(next.F*here.F > 0) && !(math.Abs(next.F) < math.Abs(here.F)/10) {
			if next.X < here.X {
				here, next = next, here
			}
			e, ok := edgeBetween(a.excess, here, next, onTarget)
			return e.z, ok
		}
		here = next
	}
	return 0, false
}

func (a *aim) whyNot(searched string) error {
	start := fmt.Sprintf("no %s gives the target β of %.4g", searched, a.target)
	switch {
	case a.err != nil && (math.IsNaN(a.seen.Max) || errors.Is(a.err, form.ErrNoConvergence) && !a.isSmooth):
		return fmt.Errorf("no %s was found for the target β of %.4g: %w", searched, a.target, a.err)
	case a.seen.Max < a.target:
		return fmt.Errorf("%s; the highest β found is %.3f", start, a.seen.Max)
	case a.seen.Min > a.target:
		return fmt.Errorf("%s; the lowest β found is %.3f", start, a.seen.Min)
	}
	return fmt.Errorf("%s; β jumps past it, or FORM finds no design point there", start)
}
