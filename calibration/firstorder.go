package calibration

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

// A solution is a situation to first order. It is valid until the bench's next solve.
type solution struct {
	points []form.Point // the nearest first
	// index is FORM's β, or for a system the smooth index that follows it.
	index    float64
	terms    []term
	system   *system.Linearised
	chances  []chance // if it is conditional
	isCorner bool
}

// A term says that a change δg at u changes the index by factor·δg.
type term struct {
	g      form.LimitState
	u      []float64
	factor float64
}

func (b *bench) solutionAt(points []form.Point) solution {
	b.terms = append(b.terms[:0], term{b.whole, points[0].U, 1 / points[0].Slope})
	return solution{points: points, index: points[0].Beta, terms: b.terms}
}

// solve searches from many starts.
func (b *bench) solve() (solution, error) {
	if b.isConditional {
		return b.solveConditional()
	}
	if b.structure != nil {
		return b.solveSystem()
	}
	points, err := b.solver.Nearest(b.whole, b.hints)
	if err == nil {
		return b.solutionAt(points), nil
	}
	if corner, ok := b.solveCorner(); ok {
		return corner, nil
	}
	return solution{}, err
}

// solveCorner looks for the nearest point where the two sides of a min, max or abs meet.
func (b *bench) solveCorner() (best solution, ok bool) {
	for i := 0; i+1 < len(b.hints); i++ {
		point, terms, found := system.Corner(b.hints[i], b.hints[i+1], b.origin)
		if !found {
			continue
		}
		if points, err := b.solver.Offer(b.whole, point); err == nil && points[0].Beta == point.Beta {
			best, ok = solution{points: form.Clones(points), index: point.Beta, isCorner: true}, true
			for _, t := range terms {
				best.terms = append(best.terms, term{b.hints[i+t.Component], t.U, t.Factor})
			}
		}
	}
	return best, ok
}

func (b *bench) solveSystem() (solution, error) {
	linearised, err := system.Linearise(*b.structure, b.components, b.solver)
	if err != nil {
		return solution{}, err
	}
	index, terms := linearised.ProxyBeta()
	s := solution{points: linearised.Points(), index: index, system: linearised}
	for _, t := range terms {
		s.terms = append(s.terms, term{b.components[t.Component].G, t.U, t.Factor})
	}
	return s, nil
}

// follow returns the design point that an earlier one has moved to. If start is nil or leads nowhere, it solves.
func (b *bench) follow(start []float64) (solution, error) {
	if start != nil && !b.isCompound() {
		if point, err := b.solver.Local(b.whole, start); err == nil {
			b.followed[0] = point
			return b.solutionAt(b.followed[:]), nil
		}
	}
	return b.solve()
}

// shift returns the change in the index, to first order, since the solution was found.
func (s solution) shift() (sum float64) {
	for _, t := range s.terms {
		sum += t.factor * t.g.Value(t.u)
	}
	return sum
}

// indexByZ returns the derivative of the index by z, and leaves those by the factors, at a fixed z, in byFactors.
func (b *bench) indexByZ(s solution) float64 { return b.indexBySize(s, b.zSlot) }

// indexBySize is indexByZ for any of the design variables.
func (b *bench) indexBySize(s solution, slot int) (slope float64) {
	if b.variablesMove {
		slope = difference(b.frame[slot], func(size float64) float64 {
			if b.frame[slot] = size; b.setZ(b.frame[b.zSlot]) != nil {
				return math.NaN()
			}
			return s.shift()
		})
	}
	clear(b.byFactors)
	for _, t := range s.terms {
		if t.g.Gradient(t.u, b.byU); !b.variablesMove {
			slope += t.factor * b.byFrame[slot]
		}
		floats.AddScaled(b.byFactors[:b.parameterSlot-b.factorSlot], t.factor, b.byFrame[b.factorSlot:b.parameterSlot])
	}
	return slope
}

// slopes returns the differences of f below and above x. Its last call is f(x).
func slopes(x float64, f func(float64) float64) (below, above float64) {
	step := 1e-5 * math.Abs(x)
	if step == 0 {
		step = 1e-8
	}
	high, low, here := f(x+step), f(x-step), f(x)
	return (here - low) / step, (high - here) / step
}

// difference returns the slope of f at x, from one side if f is undefined on the other. Its last call is f(x).
func difference(x float64, f func(float64) float64) float64 {
	switch below, above := slopes(x, f); {
	case math.IsNaN(above):
		return below
	case math.IsNaN(below):
		return above
	default:
		return (below + above) / 2
	}
}
