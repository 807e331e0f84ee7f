package calibration

import (
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/form"
	"github.com/codecalibration/calibrate/internal/marginal"
	"github.com/codecalibration/calibrate/internal/nataf"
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

	solver   *form.Solver
	solvers  map[int]*form.Solver
	surfaces []surface // the limit state, and then its branches
	hints    []form.LimitState

	sizing
}

func (b *bench) load(s *situation, factors []float64) error {
	if b.plan != s.plan {
		b.prepare(s.plan)
	}
	b.situation = s
	copy(b.frame[b.factorSlot:], factors)
	copy(b.frame[b.parameterSlot:], s.parameters.numbers)
	if s.random == nil {
		return b.rebuild(func(r *recipe) bool { return !r.moves }, true)
	}
	copy(b.frame[b.variables:], s.random.characteristic)
	if b.joint = *s.random.transform; b.variablesMove {
		copy(b.marginals, b.joint.Marginals())
		b.joint = b.joint.With(b.marginals)
	}
	return nil
}

func (b *bench) prepare(p *plan) {
	n := p.variables
	b.plan = p
	b.frame, b.byFrame, b.scratch = atLeast(b.frame, p.frameSize), atLeast(b.byFrame, p.frameSize), atLeast(b.scratch, p.scratchSize)
	if b.x = b.frame[:n]; len(b.slope) != n {
		b.slope, b.byU, b.origin, b.marginals = make([]float64, n), make([]float64, n), make([]float64, n), make([]dist.Distribution, n)
	}
	clear(b.marginals)
	clear(b.byFrame) // a program leaves the derivatives by what it does not read as they are
	if b.solvers[n] == nil {
		b.solvers[n] = form.NewSolver(n)
	}
	b.solver, b.surfaces, b.hints = b.solvers[n], append(b.surfaces[:0], surface{b, p.limit}), b.hints[:0]
	for _, branch := range p.branches {
		b.surfaces = append(b.surfaces, surface{b, branch})
	}
	for i := range p.branches {
		b.hints = append(b.hints, &b.surfaces[i+1])
	}
}

// rebuild makes the chosen variables' distributions anew, and with correlate the correlations too.
func (b *bench) rebuild(chosen func(*recipe) bool, correlate bool) error {
	for i := range b.recipes {
		r := &b.recipes[i]
		if !chosen(r) {
			if correlate && r.moves {
				b.marginals[i] = dist.Distribution{}
			}
			continue
		}
		written, characteristic, err := r.build(b.frame, b.scratch, &b.numbers)
		if err != nil {
			return fmt.Errorf("the variable %s: %w", r.name.Text, err)
		}
		b.marginals[i], b.frame[b.variables+i] = r.overPeriod(written, b.frame, b.scratch), characteristic
	}
	if !correlate {
		return nil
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

func (s *surface) Value(u []float64) float64 {
	s.joint.ToPhysical(u, s.x, s.slope)
	return s.program.Eval(s.frame, s.scratch)
}

func (s *surface) Gradient(u, gradient []float64) float64 {
	s.joint.ToPhysical(u, s.x, s.slope)
	g := s.program.Gradient(s.frame, s.byFrame, s.scratch)
	s.joint.Pullback(s.byFrame, s.slope, gradient)
	return g
}

func (b *bench) limitState() *surface { return &b.surfaces[0] }

// nearest returns the design points that a search from many starts finds, the nearest first.
func (b *bench) nearest() ([]form.Point, error) { return b.solver.Nearest(b.limitState(), b.hints) }

// follow returns the design point that an earlier one has moved to, or the nearest one if start is nil or leads nowhere.
func (b *bench) follow(start []float64) (form.Point, error) {
	if start != nil {
		if point, err := b.solver.Local(b.limitState(), start); err == nil {
			return point, nil
		}
	}
	points, err := b.nearest()
	if err != nil {
		return form.Point{}, err
	}
	return points[0], nil
}

// betaByZ returns dβ/dz, which is ∂g/∂z at the design point over |∇g|. It leaves
// the derivatives of g by the factors in byFrame.
func (b *bench) betaByZ(point form.Point) float64 {
	g, z := b.limitState(), b.frame[b.zSlot]
	var byZ float64
	if b.variablesMove {
		byZ = difference(z, func(z float64) float64 {
			if b.setZ(z) != nil {
				return math.NaN()
			}
			return g.Value(point.U)
		})
	}
	clear(b.byFrame[b.zSlot:b.parameterSlot])
	if g.Gradient(point.U, b.byU); !b.variablesMove {
		byZ = b.byFrame[b.zSlot]
	}
	return byZ / point.Slope
}

// difference returns the slope of f at z, from one side if f is undefined on the other. Its last call is f(z).
func difference(z float64, f func(float64) float64) float64 {
	step := 1e-5 * math.Abs(z)
	if step == 0 {
		step = 1e-8
	}
	above, below, here := f(z+step), f(z-step), f(z)
	switch {
	case math.IsNaN(above):
		return (here - below) / step
	case math.IsNaN(below):
		return (above - here) / step
	}
	return (above - below) / (2 * step)
}
