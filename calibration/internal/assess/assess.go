// Package assess takes a sized situation to its reliability. It is the only route to a β.
//
// [Assessor.Assess] returns a verified β, which depends on nothing but its [Case]. No caller has to know which features
// the case has, or check anything afterwards: route.go wraps the features around the method, and refuses the pairs of
// them that cannot be computed.
//
// [Assessor.Approximate] goes the same way faster, and with derivatives, to steer a search. It returns a [ProxyBeta],
// which is never reported.
package assess

import (
	"context"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/conditional"
	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
)

// A Case is all that a β depends on. Its slices are only read.
type Case struct {
	Situation *model.Situation
	Factors   []float64
	// Sizes has z first. It is nil if the situation is not sized.
	Sizes []float64
	// WithoutConditions sets aside what the study says is given.
	WithoutConditions bool

	// combination is how the actions meet in time, and grid how finely the life is followed. The route fills them in.
	combination combination
	grid        *timeGrid
}

// Family returns that of the situation.
func (c Case) Family() *model.CompiledFamily { return c.Situation.Family }

// WithSize returns the case with another value for the k-th design variable.
func (c Case) WithSize(k int, size float64) Case {
	c.Sizes = slices.Clone(c.Sizes)
	c.Sizes[k] = size
	return c
}

// AtZ says in an error at which size it arose.
func (c Case) AtZ(err error) error { return c.Family().AtZ(c.Sizes, err) }

func (c Case) isConditional() bool {
	if c.WithoutConditions {
		return c.Family().Period.IsGivenSurvival()
	}
	return c.Family().IsConditional()
}

// NoEffect is the importance up to which a variable has no effect but for rounding error.
const NoEffect = 1e-12

// An Assessment is the verified reliability of a case.
type Assessment struct {
	Case Case
	// Beta and Pf are by the method. FORMBeta is NaN where FORM has no answer and the method needs none.
	Beta, Pf, FORMBeta float64
	// Evaluations counts the method's calls of the limit state.
	Evaluations int

	// These have a number for each variable. All but Characteristic are nil where FORM has no answer.
	// Alpha is positive for a resistance. Importance is the unit vector γ, which without correlation is α.
	Characteristic, DesignPoint, Alpha, Importance []float64
	// OtherBetas are those of further design points, the nearest first.
	OtherBetas []float64

	// Each of these is nil unless the method or the case has it.
	SORM     *method.SecondOrder
	Sampling *sampling.Estimate
	System   *System
	Given    *Given
	InTime   *InTime
	// Favourable is a variable that was taken at an extreme which makes the structure, or one of its members, safer.
	// Beta is then too high.
	Favourable *model.VariableSpec

	proxy ProxyBeta
	// combination, grid and window are those in which Beta holds.
	combination combination
	grid        *timeGrid
	window      conditional.Window
	carrier     int // of an exact sum
	// isCorner is true if the design point is on one. hasRivals is true if any combination has several design points.
	isCorner, hasRivals bool
	// branchesSuffice is true if the branches of the limit state have led to all its design points.
	branchesSuffice bool
}

// A System is the first-order picture of several limit states.
type System struct {
	Members []Member
	// Modes are its ways to fail, the likeliest first.
	Modes []Mode
	// Bounds are Ditlevsen's on the linearised system's Pf, or nil.
	Bounds []float64
}

// A Mode is a member in series, or a set in parallel, with its design point.
type Mode struct {
	Beta                    float64
	DesignPoint, Importance []float64
}

// A Member is one limit state of a system by itself. Its β is infinite if it cannot fail, or must.
type Member struct {
	Name                           string
	Beta, Pf                       float64
	DesignPoint, Alpha, Importance []float64
	OtherBetas                     []float64

	component int // its place among the limit states
	// weakestAge is when it fails at its design point, or NaN if it does not age.
	weakestAge float64
}

// Given says what the conditions are worth.
type Given struct {
	// Probability is that of the conditions before they were known: by FORM if that is the method, and else by the
	// integral. ByFORM is FORM's in either case. Each is NaN where its method has no answer.
	Probability, ByFORM float64
}

// Governing returns the case in the combination of actions that gave β.
func (a *Assessment) Governing() Case {
	c := a.Case
	c.combination = a.combination
	return c
}

// governing is Governing on the grid that gave β. It holds only while nothing else of the case changes.
func (a *Assessment) governing() Case {
	c := a.Governing()
	c.grid = a.grid
	return c
}

// Rival returns the β of a nearest and a next design point, of the case or of one of its members, if the next has more
// than 1 % of the probability.
func (a *Assessment) Rival() (nearest, next float64, ok bool) {
	matters := func(others []float64) bool {
		return len(others) > 0 &&
			gauss.LogCDF(-math.Abs(others[0]))-gauss.LogCDF(-math.Abs(a.FORMBeta)) > math.Log(0.01)
	}
	if matters(a.OtherBetas) {
		return a.FORMBeta, a.OtherBetas[0], true
	}
	if a.System != nil {
		for _, member := range a.System.Members {
			if matters(member.OtherBetas) {
				return member.Beta, member.OtherBetas[0], true
			}
		}
	}
	return 0, 0, false
}

// An Assessor applies one method, on one goroutine.
type Assessor struct {
	*workspace
	method model.Method
}

// New returns an assessor. All that serve one model should share their exact sums.
func New(m model.Method, sums *ExactSums) *Assessor {
	return &Assessor{workspace: newWorkspace(sums), method: m}
}

// By returns the assessor for the method of another name, on the same goroutine.
func (a *Assessor) By(name string) *Assessor {
	other := *a
	other.method.Name = name
	return &other
}

// ShareSampling lets the assessor sample on the goroutines of some helpers, which must be idle, and tell the share of
// that work which is done. Either may be nil.
func (a *Assessor) ShareSampling(helpers []*Assessor, progress func(share float64)) {
	a.helpers = helpers
	a.progress = progress
}

// Assess returns the β of a case by the assessor's method, or an error if there is none that can be trusted.
func (a *Assessor) Assess(ctx context.Context, c Case) (Assessment, error) {
	if err := ctx.Err(); err != nil {
		return Assessment{}, err
	}
	if err := refuseMethod(c, a.method.Name); err != nil {
		return Assessment{}, c.AtZ(err)
	}
	assessment, err := a.routeOf(c, a.methodFor(c)).assess(ctx, c)
	assessment.Case = c
	return assessment, err
}

func (a *Assessor) methodFor(c Case) method.Method {
	switch m := a.method; m.Name {
	case model.FORM:
		return method.FORM{}
	case model.SORM:
		return method.SORM{}
	case model.Integral:
		// Each sample of a life is too costly for the widest search.
		return method.Integral{Demand: sampling.Full(m.IsThorough && !c.Family().Time.IsFollowed)}
	default:
		return method.Sampling{Name: m.Name, Goal: sampling.Goal{Samples: m.Samples, COV: m.COV}}
	}
}
