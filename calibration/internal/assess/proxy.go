package assess

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/edges"
	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/prob/method"
)

// A ProxyBeta follows β, quickly and smoothly, so that a search can steer by it. It is not β: it may follow a design
// point that is no longer the nearest, miss the worst year, take the members of a system as independent, and it is
// always of the first order. Only packages design and search use it, and they confirm by [Assessor.Assess] where it
// has led them.
type ProxyBeta float64

// A Proxy is a proxy β with its derivatives. Its slices are valid until the assessor's next call.
type Proxy struct {
	Beta ProxyBeta
	// BySizes is by z, and by each further design variable if a cost decides on them.
	BySizes []float64
	// ByFactors is at fixed sizes. It is nil if the factors reach β only through those.
	ByFactors []float64
}

// Proxy returns the proxy β of the assessed case, or NaN if FORM has found no design point.
func (a *Assessment) Proxy() ProxyBeta { return a.proxy }

// Approximate returns the proxy β of a case. If warm is nil, it searches for the design points from many starts.
func (a *Assessor) Approximate(ctx context.Context, c Case, warm *WarmStart) (Proxy, error) {
	if err := ctx.Err(); err != nil {
		return Proxy{}, err
	}
	return a.approximate(c, warm)
}

func (a *Assessor) approximate(c Case, warm *WarmStart) (Proxy, error) {
	l, err := a.routeOf(c, nil).approximate(c, warm)
	if err != nil {
		return Proxy{}, err
	}
	return a.differentiate(l), nil
}

// differentiate applies dβ/dθ = Σ factor·∂g/∂θ at the design points of the loaded case. Where a distribution depends
// on the sizes, ∂g/∂z at a fixed u is a central difference.
func (w *workspace) differentiate(l linearisation) Proxy {
	f := w.family
	sizes := 1
	if f.IsSizedByCost() {
		sizes = len(f.SizeNames)
	}
	p := w.emptyProxy(ProxyBeta(l.ProxyBeta), sizes, len(f.Factors))
	for k := 0; f.VariablesDependOnZ && k < sizes; k++ {
		p.BySizes[k] = edges.Slope(l.governing.Sizes[k], func(size float64) float64 {
			return w.shiftOf(l.Solution, l.governing.WithSize(k, size))
		})
	}
	for _, term := range l.Terms {
		term.G.Gradient(term.U, w.byU)
		if !f.VariablesDependOnZ {
			quick.Step(p.BySizes, p.BySizes, term.Factor, w.frame.ByInputs[f.FirstSize:])
		}
		quick.Step(p.ByFactors, p.ByFactors, term.Factor, w.frame.ByInputs[f.FirstFactor:])
	}
	copy(p.BySizes, l.bySizes)
	return p
}

// emptyProxy returns one whose derivatives, so many of each kind, are all 0.
func (w *workspace) emptyProxy(beta ProxyBeta, sizes, factors int) Proxy {
	if len(w.slopes) < sizes+factors {
		w.slopes = quick.Vector(sizes + factors)
	}
	clear(w.slopes)
	return Proxy{Beta: beta, BySizes: w.slopes[:sizes], ByFactors: w.slopes[sizes : sizes+factors]}
}

// shiftOf loads a case close to the one that was solved, and returns how far β moves to first order, or NaN.
func (w *workspace) shiftOf(solution method.Solution, changed Case) float64 {
	if w.load(changed) != nil {
		return math.NaN()
	}
	return solution.Shift()
}

// ApproximateByFORM returns FORM's β on the warm start's grid, as a proxy. It is slower than [Assessor.Approximate]
// and has no derivatives, but is close to β also for a system or a conditional probability.
func (a *Assessor) ApproximateByFORM(ctx context.Context, c Case, warm *WarmStart) (ProxyBeta, error) {
	if c.Family().Time.HasAgeing {
		c.grid = &timeGrid{multiple: warm.timeGrid().fineness(), years: warm.timeGrid().worstYears()}
	}
	assessment, err := a.routeOf(c, method.FORM{}).assess(ctx, c)
	return ProxyBeta(assessment.Beta), err
}

// AtMedians returns the limit state of a case in one combination with every variable at its median, or NaN.
func (a *Assessor) AtMedians(c Case, warm *WarmStart) float64 {
	c.grid = warm.timeGrid()
	if a.load(c) != nil {
		return math.NaN()
	}
	return a.failure.G.Value(a.origin)
}

// GainWithZ returns 1 if the β of an assessed case rises with z, −1 if it falls, and 0 if that cannot be told.
func (a *Assessor) GainWithZ(assessed *Assessment) int {
	switch proxy, err := a.approximate(assessed.governing(), nil); {
	case err == nil && proxy.BySizes[0] > 0:
		return 1
	case err == nil && proxy.BySizes[0] < 0:
		return -1
	}
	return 0
}

// A WarmStart is what a search remembers of one situation, so that its next proxy β takes few steps.
// The zero value, like nil, remembers nothing.
type WarmStart struct {
	// points has the last design point of each combination, or is nil if they may jump.
	points []float64
	curve  curve
	grid   *timeGrid
	// followsBranches is true if the design points are searched for anew, but only from the limit state's branches.
	followsBranches bool
}

// NewWarmStart starts from an assessment. It follows the design points only if they are sure to move smoothly, which
// needs sizes that do so too.
func NewWarmStart(a *Assessment, sizesMayJump bool) WarmStart {
	f := a.Case.Family()
	warm := WarmStart{grid: a.grid, followsBranches: a.branchesSuffice && f.Actions == nil}
	isSmooth := f.IsSmooth && f.AreConditionsSmooth && !sizesMayJump
	if !isSmooth || a.Alpha == nil || a.OtherBetas != nil || a.hasRivals {
		return warm
	}
	if f.IsSizedToEdge() && !f.FreeFactorEntersBeta() {
		warm.curve.anchor = a.Case.Sizes[0]
	}
	if !f.IsConditional() {
		warm.Restart(f)
	}
	if !f.IsConditional() && f.Actions == nil {
		floats.ScaleTo(warm.points, -a.FORMBeta, a.Alpha)
	}
	return warm
}

// Restart makes it follow the design points that a search from the origin leads to.
func (w *WarmStart) Restart(f *model.CompiledFamily) {
	w.points = make([]float64, f.VariableCount*max(1, len(f.Actions)))
}

// Forget drops the design points and the curve, so that each proxy β is searched for from many starts.
func (w *WarmStart) Forget() { *w = WarmStart{grid: w.grid} }

// Copy returns one for a slightly changed situation. It has the design points, but has yet to solve its curve.
func (w *WarmStart) Copy() WarmStart {
	other := *w
	other.points = slices.Clone(w.points)
	other.curve = curve{anchor: w.curve.anchor}
	return other
}

// Adopt takes over how an assessment has followed the life, and reports whether that changes the proxy β.
func (w *WarmStart) Adopt(a *Assessment) bool {
	if w.grid.isLike(a.grid) {
		return false
	}
	w.grid = a.grid
	w.curve = curve{anchor: w.curve.anchor}
	return true
}

// FollowsPoints reports whether it follows design points.
func (w *WarmStart) FollowsPoints() bool { return w.points != nil }

// HasCurve reports whether [Assessor.OnCurve] may serve.
func (w *WarmStart) HasCurve() bool { return w.curve.anchor > 0 }

// pointOf returns the start for a case in one combination, which the caller updates, or nil.
func (w *WarmStart) pointOf(c Case) []float64 {
	if w == nil || w.points == nil {
		return nil
	}
	place, _ := c.combination.leader()
	n := c.Family().VariableCount
	return w.points[max(place, 0)*n:][:n]
}

func (w *WarmStart) timeGrid() *timeGrid {
	if w == nil {
		return nil
	}
	return w.grid
}
