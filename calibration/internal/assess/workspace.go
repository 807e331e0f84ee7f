package assess

import (
	"cmp"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/prob/conditional"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/passage"
	"github.com/codecalibration/calibrate/internal/prob/space"
	"github.com/codecalibration/calibrate/internal/prob/system"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A workspace gives the kernels one case at a time. All that it holds follows from the last case that it loaded.
type workspace struct {
	_      quick.Apart
	frame  model.Frame
	family *model.CompiledFamily
	life   passage.Life
	// isLinearIn is true for each variable at an extreme in which all limit states are linear.
	isLinearIn []bool
	// carrier is the variable that stands for an exact sum of the actions.
	carrier int

	// failure is the event of failure by the end of the period.
	failure *method.Event
	// members has each limit state and then its branches, if they are followed through time.
	members    [][]*passage.Member
	conditions []system.Component

	solvers map[int]*form.Solver // by the number of variables
	origin  []float64
	byU     []float64
	solved  method.Solved
	slopes  []float64 // of the last proxy β

	sums     *ExactSums
	helpers  []*Assessor
	progress func(share float64)
	_        quick.Apart
}

func newWorkspace(sums *ExactSums) *workspace {
	return &workspace{solvers: map[int]*form.Solver{}, sums: sums}
}

// load makes the limit states those of a case.
func (w *workspace) load(c Case) error {
	if err := w.frame.Load(c.Situation, c.Factors); err != nil {
		return err
	}
	if w.family != c.Family() {
		w.prepare(c.Family())
	}
	if err := w.frame.SetSizes(c.Sizes); err != nil {
		return err
	}
	w.carrier = 0
	if err := w.combineInTime(c); err != nil {
		return err
	}
	w.life.Load = w.varyingLoad(c)
	w.life.Fineness = c.grid.fineness()
	return nil
}

// prepare builds the limit states of a family, which then read whatever the frame holds.
func (w *workspace) prepare(f *model.CompiledFamily) {
	w.family = f
	n := f.VariableCount
	if len(w.origin) != n {
		w.origin = make([]float64, n)
		w.byU = quick.Vector(n)
	}
	if w.solvers[n] == nil {
		w.solvers[n] = form.NewSolver(n)
	}
	w.isLinearIn = make([]bool, n)
	for i := range f.Variables {
		isCurved := func(l model.LimitState) bool { return !l.G.IsLinear(func(slot int) bool { return slot == i }) }
		w.isLinearIn[i] = f.Variables[i].IsAtExtreme() && !slices.ContainsFunc(f.LimitStates, isCurved)
	}
	w.conditions = nil
	for _, condition := range f.Conditions {
		w.conditions = append(w.conditions, w.component(condition))
	}

	w.members = nil
	if f.Time.IsFollowed {
		w.prepareLife()
		w.failure = w.followedUntil(f.Period.End)
		return
	}
	var components []system.Component
	var formulas []space.LimitState
	for _, limitState := range f.LimitStates {
		components = append(components, w.component(limitState))
		formulas = append(formulas, w.frame.LimitState(limitState.G))
	}
	w.failure = w.eventOf(components)
	if f.Structure != nil {
		w.failure.G = &space.Surface{Space: &w.frame.Space, G: method.System{Members: formulas, Structure: f.Structure}}
	}
}

func (w *workspace) surface(g *expr.Program) *space.Surface {
	return &space.Surface{Space: &w.frame.Space, G: w.frame.LimitState(g)}
}

func nameOf(limitState model.LimitState) string { return cmp.Or(limitState.Name, "g") }

func (w *workspace) component(limitState model.LimitState) system.Component {
	c := system.Component{Name: nameOf(limitState), G: w.surface(limitState.G)}
	for _, branch := range limitState.Branches {
		c.Hints = append(c.Hints, w.surface(branch))
	}
	if len(c.Hints) > 0 {
		c.Piece = system.Remembered(func(sides uint64) system.Piece { return w.piece(limitState.G, sides) })
	}
	return c
}

func (w *workspace) eventOf(components []system.Component) *method.Event {
	n := w.family.VariableCount
	event := method.NewEvent(n, w.solvers[n], components, w.family.Structure)
	event.IsSmooth = w.family.IsSmooth
	return event
}

func (w *workspace) prepareLife() {
	f := w.family
	w.life = passage.Life{
		Space:          &w.frame.Space,
		End:            f.Period.End,
		Age:            f.Time.AgeSlot,
		HasAgeing:      f.Time.HasAgeing,
		HasRandomJumps: f.Time.HasRandomJumps,
	}
	for _, jump := range f.Time.Jumps {
		w.life.Jumps = append(w.life.Jumps, w.frame.LimitState(jump))
	}
	for _, limitState := range f.LimitStates {
		members := []*passage.Member{w.member(limitState.G)}
		for _, branch := range limitState.Branches {
			members = append(members, w.member(branch))
		}
		w.members = append(w.members, members)
	}
}

func (w *workspace) member(g *expr.Program) *passage.Member {
	isLinear := make([]bool, w.family.VariableCount)
	m := &passage.Member{Life: &w.life, G: w.frame.LimitState(g), JumpsByLoad: map[int][]space.LimitState{}}
	m.IsLinearIn = func(i int) bool { return isLinear[i] }
	for _, load := range slices.Concat(w.family.Actions, w.family.Time.Varying) {
		isLoad := func(slot int) bool { return slot == load }
		isLinear[load] = g.IsLinear(isLoad)
		if isLinear[load] {
			continue
		}
		jumps, _ := g.Breaks(isLoad)
		for _, jump := range jumps {
			m.JumpsByLoad[load] = append(m.JumpsByLoad[load], w.frame.LimitState(jump))
		}
	}
	return m
}

// failureBy returns the event of failure at any time up to an age.
func (w *workspace) failureBy(age float64) *method.Event {
	if w.members == nil || age == w.family.Period.End {
		return w.failure
	}
	return w.followedUntil(age)
}

func (w *workspace) followedUntil(age float64) *method.Event {
	var components []system.Component
	for i, members := range w.members {
		c := system.Component{Name: nameOf(w.family.LimitStates[i]), G: members[0].Until(age)}
		for _, branch := range members[1:] {
			c.Hints = append(c.Hints, branch.Until(age))
		}
		if len(c.Hints) > 0 {
			c.Piece = system.Remembered(func(sides uint64) system.Piece { return w.pieceUntil(i, sides, age) })
			c.HasRoughPieces = true
		}
		components = append(components, c)
	}
	return w.eventOf(components)
}

// varyingLoad returns the one load that is followed through time: the only one that varies, or the one that leads.
func (w *workspace) varyingLoad(c Case) passage.Load {
	f := w.family
	load := f.SingleLoad()
	if leader, ok := c.combination.leader(); ok && f.Time.IsFollowed {
		load = f.Actions[leader]
	}
	if load < 0 || w.frame.Marginals[load].IsConstant() {
		return passage.NoLoad
	}
	v := &f.Variables[load]
	marginal := w.frame.Marginals[load]
	years := f.Period.Years
	if v.IsProcess() {
		correlationTime := v.CorrelationTime.Or(0, &w.frame)
		return passage.Load{Variable: load, Process: passage.Gaussian(marginal, years, correlationTime)}
	}
	renewed := passage.Renewed
	if v.IsMinimum {
		renewed = passage.RenewedMinima
	}
	return passage.Load{
		Variable: load,
		Process:  renewed(marginal, years, v.Period.Or(years, &w.frame)),
		Interval: v.Interval.Or(0, &w.frame),
	}
}

// structure returns the loaded case as the kernel for conditional probabilities takes it.
func (w *workspace) structure(c Case) conditional.Structure {
	s := conditional.Structure{FailureBy: w.failureBy, IsSmooth: w.family.IsSmooth}
	if !c.WithoutConditions {
		s.Conditions = w.conditions
		s.IsSmooth = s.IsSmooth && w.family.AreConditionsSmooth
	}
	if w.life.Load.Varies() && w.family.Structure == nil {
		s.Passage = w.members[0][0]
	}
	return s
}

// loadHelpers returns the workspaces of the helpers, each holding a case.
func (w *workspace) loadHelpers(c Case) (loaded []*workspace) {
	for _, helper := range w.helpers {
		if helper.load(c) == nil { // as it has been here
			loaded = append(loaded, helper.workspace)
		}
	}
	return loaded
}

// random gives each situation its own random numbers, which are the same at every z.
func (a *Assessor) random(c Case) method.Random {
	return method.Random{Seed: a.method.Seed, Stream: uint64(c.Situation.Index), Progress: a.progress}
}

// sampler returns one for the conditional probabilities of the loaded case.
func (a *Assessor) sampler(c Case) conditional.Sampler {
	copies := func() (structures []conditional.Structure) {
		for _, helper := range a.loadHelpers(c) {
			structures = append(structures, helper.structure(c))
		}
		return structures
	}
	return conditional.Sampler{Structure: a.structure(c), Random: a.random(c), Copies: copies}
}
