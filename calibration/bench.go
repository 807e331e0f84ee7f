package calibration

import (
	"cmp"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/nataf"
	"github.com/codecalibration/calibrate/internal/prob/rosenblatt"
	"github.com/codecalibration/calibrate/internal/prob/system"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A bench is one worker's space, holding the situation that it is working on.
type bench struct {
	*plan
	situation *situation
	index     int // of the situation

	frame, byFrame, scratch []float64
	x, slope, byU, origin   []float64
	numbers                 marginal.Numbers
	marginals               []dist.Distribution
	joint                   nataf.Transform

	chain  rosenblatt.Chain
	tweak  tweak
	leader int

	solver     *form.Solver
	solvers    map[int]*form.Solver
	components []system.Component // one for each limit state
	known      []system.Component // one for each condition, which fails where that holds
	whole      form.LimitState
	hints      []form.LimitState // for the whole
	terms      []term
	followed   [1]form.Point
	byFactors  []float64

	model *model
	crew  []*bench // further workers, if this one has them to itself
	stage string
	// furtherYear is the end of one more year that may be the worst, or 0.
	furtherYear float64
	sizing
	watch
	_ quick.Apart
}

func (b *bench) load(s *situation, factors []float64) error {
	if b.plan != s.plan {
		b.prepare(s.plan)
	}
	b.situation, b.leader = s, allAtMaximum
	copy(b.frame[b.factorSlot:], factors)
	copy(b.frame[b.parameterSlot:], s.parameters.numbers)
	if s.random == nil {
		clear(b.marginals)
		return b.rebuild(func(r *recipe) bool { return !r.moves }, true)
	}
	copy(b.frame[b.variables:], s.random.characteristic)
	copy(b.marginals, s.random.transform.Marginals())
	b.joint = s.random.transform.With(b.marginals)
	return nil
}

func (b *bench) prepare(p *plan) {
	n := p.variables
	b.plan = p
	b.frame, b.byFrame, b.scratch = atLeast(b.frame, p.frameSize), atLeast(b.byFrame, p.frameSize), atLeast(b.scratch, p.scratchSize)
	if b.x = b.frame[:n]; len(b.slope) != n {
		b.slope, b.byU, b.origin, b.marginals = quick.Vector(n), quick.Vector(n), make([]float64, n), make([]dist.Distribution, n)
	}
	b.byFactors = atLeast(b.byFactors, p.parameterSlot-p.factorSlot)
	if b.solvers[n] == nil {
		b.solvers[n] = form.NewSolver(n)
	}
	b.solver, b.components, b.known, b.hints, b.chain, b.horizon = b.solvers[n], nil, nil, nil, nil, b.model.clock.end
	for _, l := range p.conditions {
		b.known = append(b.known, componentOf(l, func(g *expr.Program) form.LimitState { return opposite{b.surfaceOf(g)} }))
	}
	for i, l := range p.limits {
		c := componentOf(l, func(g *expr.Program) form.LimitState {
			if p.isFollowed {
				return b.lifeSurfaceOf(g)
			}
			return b.surfaceOf(g)
		})
		if b.components = append(b.components, c); p.structure == nil {
			b.whole, b.hints = c.G, c.Hints
		} else if p.structure.Uses(i) {
			b.whole, b.hints = systemSurface{b}, append(append(b.hints, c.G), c.Hints...)
		}
	}
	for i := range p.recipes {
		if r := &p.recipes[i]; r.parents != nil {
			b.chain = append(b.chain, rosenblatt.Conditional{Index: i, Parents: r.parents, Given: func() dist.Distribution {
				written, err := r.build(b.frame, b.scratch, &b.numbers)
				if err != nil {
					return dist.Constant(math.NaN())
				}
				return r.overPeriod(b.tweaked(i, written), b.frame, b.scratch)
			}})
		}
	}
}

func componentOf(l limit, surfaceOf func(*expr.Program) form.LimitState) system.Component {
	c := system.Component{Name: cmp.Or(l.name, "g"), G: surfaceOf(l.g)}
	for _, branch := range l.branches {
		c.Hints = append(c.Hints, surfaceOf(branch))
	}
	return c
}

// A tweak multiplies one variable's mean and standard deviation. The zero value does nothing.
type tweak struct {
	variable      int
	byMean, byStd float64
}

// tweaked returns a variable's distribution, just built, as the tweak changes it.
func (b *bench) tweaked(i int, written dist.Distribution) dist.Distribution {
	if r := &b.recipes[i]; r.byBias != 0 {
		return r.Biased(b.numbers, r.byBias)
	}
	if t := b.tweak; t.byMean != 0 && t.variable == i {
		return b.recipes[i].Rescaled(b.numbers, t.byMean, t.byStd)
	}
	return written
}

// rebuild makes the chosen variables' distributions anew, and with correlate the correlations too.
func (b *bench) rebuild(chosen func(*recipe) bool, correlate bool) error {
	copy(b.x, b.frame[b.variables:])
	for i := range b.recipes {
		r := &b.recipes[i]
		if !chosen(r) {
			continue
		}
		written, err := r.build(b.frame, b.scratch, &b.numbers)
		if err != nil {
			return fmt.Errorf("the variable %s: %w", r.name.Text, err)
		}
		characteristic, err := b.characteristicOf(r, written, b.frame, b.scratch, &b.numbers)
		if err != nil {
			return fmt.Errorf("the characteristic value of %s: %w", r.name.Text, err)
		}
		b.marginals[i], b.x[i], b.frame[b.variables+i] = r.marginal(b.tweaked(i, written), b.frame, b.scratch), characteristic, characteristic
	}
	if err := b.combineInTime(); err != nil || !correlate {
		return err
	}
	joint, err := b.transform(b.marginals, b.frame, b.scratch)
	if err == nil {
		b.joint = *joint
	}
	return err
}

func movesWithZ(r *recipe) bool { return r.moves }

// setZ readies the situation for a solve at z.
func (b *bench) setZ(z float64) error {
	if b.frame[b.zSlot] = z; !b.variablesMove {
		return nil
	}
	if err := b.rebuild(movesWithZ, b.pairsMove); err != nil {
		return fmt.Errorf("at %s = %.6g, %w", b.Design.Variable.Text, z, err)
	}
	return nil
}

// A surface is a formula of the bench's situation as a function of u.
type surface struct {
	*bench
	program *expr.Program
}

func (b *bench) surfaceOf(program *expr.Program) *surface { return &surface{b, program} }

func (b *bench) moveTo(u []float64) {
	b.joint.ToPhysical(u, b.x, b.slope)
	b.chain.ToPhysical(u, b.x, b.slope)
}

func (s *surface) Value(u []float64) float64 {
	if s.chain == nil {
		s.joint.ToPhysical(u, s.x, nil)
	} else {
		s.moveTo(u)
	}
	return s.program.Eval(s.frame, s.scratch)
}

// Gradient leaves the derivatives by z and by the factors in byFrame.
func (s *surface) Gradient(u, gradient []float64) float64 {
	s.moveTo(u)
	clear(s.byFrame[:s.parameterSlot])
	g := s.program.Gradient(s.frame, s.byFrame, s.scratch)
	s.chain.Pullback(u, s.x, s.slope, s.byFrame)
	s.joint.Pullback(s.byFrame, s.slope, gradient)
	return g
}

// A systemSurface is all of a system's limit states as one.
type systemSurface struct{ *bench }

func (s systemSurface) governing(u []float64) (float64, int) {
	if s.isFollowed {
		return s.structure.Governing(func(i int) float64 { return s.components[i].G.Value(u) })
	}
	s.moveTo(u)
	return s.structure.Governing(func(i int) float64 { return s.limits[i].g.Eval(s.frame, s.scratch) })
}

func (s systemSurface) Value(u []float64) float64 {
	g, _ := s.governing(u)
	return g
}

func (s systemSurface) Gradient(u, gradient []float64) float64 {
	g, i := s.governing(u)
	s.components[i].G.Gradient(u, gradient)
	return g
}
