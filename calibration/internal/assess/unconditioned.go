package assess

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/conditional"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
)

// unconditioned is the innermost route: the probability that one limit state, or a system, fails within the period.
type unconditioned struct {
	*Assessor
	by method.Method
}

func (r unconditioned) assess(ctx context.Context, c Case) (Assessment, error) {
	if err := r.load(c); err != nil {
		return Assessment{}, err
	}
	before := r.failure.Solver.Evaluations
	r.solved = method.Solved{Event: r.failure, Random: r.random(c)}
	r.solved.Solution, r.solved.Err = r.failure.Solve()
	if r.helpers != nil {
		r.solved.Copies = func() (events []*method.Event) {
			for _, helper := range r.loadHelpers(c) {
				events = append(events, helper.failure)
			}
			return events
		}
	}

	solution := r.solved.Solution
	a, err := r.apply(ctx, r.by, c, &r.solved, solution, r.failure.Solver.Evaluations-before)
	if err != nil {
		return a.Assessment, err
	}
	a.window = conditional.Window{To: r.family.Period.End}
	switch {
	case solution.System != nil:
		a.System = r.describeSystem(solution.System.Components, solution.Points, a.window.To)
		a.System.Bounds = a.byFORM.Bounds
	case solution.Points != nil:
		a.OtherBetas = otherBetas(solution.Points)
		a.branchesSuffice = solution.BranchesSuffice
	}
	return a.Assessment, nil
}

func (r unconditioned) approximate(c Case, warm *WarmStart) (linearisation, error) {
	if err := r.load(c); err != nil {
		return linearisation{}, err
	}
	if warm != nil && warm.followsBranches {
		solution, err := r.failure.SolveFromBranches()
		return linearisation{Solution: solution, governing: c}, err
	}
	start := warm.pointOf(c)
	solution, err := r.failure.Follow(start)
	if err == nil {
		copy(start, solution.Points[0].U)
	}
	return linearisation{Solution: solution, governing: c}, err
}

// An applied is an assessment that its route has yet to complete, with FORM's own answer.
type applied struct {
	Assessment
	byFORM method.FirstOrder
}

// apply applies a method to the problem of the loaded case, whose solution took so many evaluations.
func (w *workspace) apply(ctx context.Context, m method.Method, c Case, problem method.Problem,
	solution method.Solution, evaluations int,
) (applied, error) {
	a := Assessment{
		Characteristic: slices.Clone(w.frame.Characteristic()),
		proxy:          ProxyBeta(math.NaN()),
		combination:    c.combination,
		grid:           c.grid,
		carrier:        w.carrier,
		isCorner:       solution.IsCorner,
	}
	if solution.Points != nil {
		u := solution.Points[0].U
		a.DesignPoint = w.physical(u, w.family.Period.End)
		a.proxy = ProxyBeta(solution.ProxyBeta)
		if err := w.requireHarm(u); err != nil {
			return applied{}, c.AtZ(err)
		}
	}

	result, err := method.Apply(ctx, m, problem)
	if err != nil {
		return applied{}, c.AtZ(err)
	}
	a.Beta, a.Pf = result.Beta, result.Pf
	a.FORMBeta = result.FORM.Beta
	a.SORM = result.SORM
	a.Sampling = result.Estimate
	a.Evaluations = result.Evaluations
	if result.UsesSearch {
		a.Evaluations += evaluations
	}
	if result.FORMError == nil {
		a.Alpha = slices.Clone(result.FORM.Alpha)
		a.Importance = w.importanceOf(a.Alpha, a.DesignPoint)
	}
	return applied{Assessment: a, byFORM: result.FORM}, nil
}

// importanceOf returns the vector γ, whose parts have the signs of ∂g/∂x. The u of a Gaussian process stands for how
// far it strays, so its α is negative also where it does harm by falling.
func (w *workspace) importanceOf(alpha, designPoint []float64) []float64 {
	importance := w.frame.Joint.Importance(alpha)
	load := w.life.Load.Variable
	if !w.life.Load.Varies() || !w.family.Variables[load].IsProcess() || designPoint == nil {
		return importance
	}
	if mean, _ := w.frame.Marginals[load].Moments(); designPoint[load] < mean {
		importance = slices.Clone(importance)
		importance[load] = -importance[load]
	}
	return importance
}

// requireHarm refuses a varying load whose extreme makes g larger at a design point.
func (w *workspace) requireHarm(u []float64) error {
	load := &w.life.Load
	if !load.Varies() {
		return nil
	}
	w.failure.G.Gradient(u, w.byU)
	if v := &w.family.Variables[load.Variable]; v.Sign()*w.byU[load.Variable] > 0 {
		return fmt.Errorf("%s varies in time, but its %s is favourable, and so is not what matters; "+
			"give it the other extreme, or write it as a variable that does not vary", v.Name.Text, v.ExtremeInWords())
	}
	return nil
}

// physical returns the variables at a design point of failure by an age.
func (w *workspace) physical(u []float64, age float64) []float64 {
	if w.life.Load.Varies() {
		w.members[0][0].MoveToFailure(u, age)
	} else {
		w.frame.MoveTo(u)
	}
	return slices.Clone(w.frame.X())
}

// describeSystem takes the design points of each limit state by itself and of each way to fail, for failure by an age.
func (w *workspace) describeSystem(members [][]form.Point, modes []form.Point, age float64) *System {
	system := &System{}
	for _, mode := range modes {
		importance := w.frame.Joint.Importance(mode.Alpha)
		system.Modes = append(system.Modes, Mode{mode.Beta, w.physical(mode.U, age), importance})
	}
	for i, points := range members {
		if points == nil { // it is not part of the system
			continue
		}
		nearest := points[0]
		member := Member{
			Name:       w.family.LimitStates[i].Name,
			Beta:       nearest.Beta,
			Pf:         gauss.CDF(-nearest.Beta),
			OtherBetas: otherBetas(points),
			component:  i,
			weakestAge: w.weakestAge(i, nearest.U, age),
		}
		if nearest.U != nil {
			member.DesignPoint = w.physical(nearest.U, age)
			member.Alpha = nearest.Alpha
			member.Importance = w.frame.Joint.Importance(nearest.Alpha)
		}
		system.Members = append(system.Members, member)
	}
	return system
}

func otherBetas(points []form.Point) (betas []float64) {
	for _, other := range points[1:] {
		betas = append(betas, other.Beta)
	}
	return betas
}
