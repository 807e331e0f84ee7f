package assess

import (
	"context"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/prob/conditional"
)

// A timeGrid is how closely the life of a case is followed. nil is the coarsest. It never changes once a case has it.
type timeGrid struct {
	// multiple is that of the number of instants.
	multiple float64
	// years has the ends of those that are worse than the years which are always tried.
	years []float64

	// discretisationError is how far FORM's β still moves with eight times as many instants.
	discretisationError float64
	// isUncompared is true if FORM could not compare the years.
	isUncompared bool
}

func (g *timeGrid) fineness() float64 {
	if g == nil {
		return 1
	}
	return g.multiple
}

func (g *timeGrid) worstYears() []float64 {
	if g == nil {
		return nil
	}
	return g.years
}

func (g *timeGrid) isLike(other *timeGrid) bool {
	return g.fineness() == other.fineness() && slices.Equal(g.worstYears(), other.worstYears())
}

// GridTolerance is the error in β that is accepted from too few instants, or from a year that is not quite the worst.
const GridTolerance = 0.004

// These are multiples of the number of instants.
const checking, refining, finest = 8, 4, 16

// ageing finds a grid on which the β of a limit state that changes with age is settled, and asks for β on that.
type ageing struct {
	*Assessor
	inner route
}

func (r ageing) assess(ctx context.Context, c Case) (Assessment, error) {
	const mostReviews = 6
	c.grid = &timeGrid{multiple: 1}
	if c.Family().Time.HasSeasons { // which two coarse grids can miss alike
		c.grid.multiple = finest
	}
	for range mostReviews {
		next, err := r.review(ctx, c)
		if err != nil {
			return Assessment{}, err
		}
		isSettled := next.isLike(c.grid)
		c.grid = next
		if isSettled {
			break
		}
	}
	return r.inner.assess(ctx, c)
}

// approximate keeps to the grid of the last assessment that the warm start has been shown.
func (r ageing) approximate(c Case, warm *WarmStart) (linearisation, error) {
	c.grid = warm.timeGrid()
	return r.inner.approximate(c, warm)
}

// review returns a grid with four times as many instants if eight times as many change FORM's β, and with the worst of
// all years if that is clearly worse than those of the case's grid.
func (r ageing) review(ctx context.Context, c Case) (*timeGrid, error) {
	next := &timeGrid{multiple: c.grid.multiple, years: c.grid.years}
	beta, history, err := r.lowestByFORM(ctx, c)
	if err != nil {
		return nil, err
	}
	finerBeta := math.NaN()
	if !math.IsNaN(beta) {
		finer := c
		finer.grid = &timeGrid{multiple: checking * c.grid.multiple, years: c.grid.years}
		finerBeta, _, err = r.lowestByFORM(ctx, finer)
		if err != nil {
			return nil, err
		}
		if err := r.load(c.combinations()[len(c.combinations())-1]); err != nil { // to which the history belongs
			return nil, err
		}
	}
	next.discretisationError = math.Abs(finerBeta - beta)
	if next.discretisationError > GridTolerance && next.multiple < finest {
		next.multiple *= refining
	}

	period := c.Family().Period
	if !period.IsYearly {
		return next, nil
	}
	next.isUncompared = math.IsNaN(beta) && period.Years > 2
	lowest, worstYear := beta-GridTolerance, 0.0
	for _, age := range agesOf(period) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		own := history.Beta(yearUntil(period, age))
		if own < lowest-tie.Tolerance || (math.IsNaN(lowest) && !math.IsNaN(own)) {
			lowest, worstYear = own, age
		}
	}
	if worstYear > 0 {
		next.years = append(slices.Clone(next.years), worstYear)
	}
	return next, nil
}

// lowestByFORM returns the lowest β among the combinations and the windows of a case, or NaN. It comes with the
// history of the last combination, which the workspace still holds.
func (r ageing) lowestByFORM(ctx context.Context, c Case) (beta float64, history *conditional.History, err error) {
	betas := model.NoSpan()
	for _, combined := range c.combinations() {
		if err := r.load(combined); err != nil {
			return 0, nil, combined.WithLeading(err)
		}
		history = conditional.NewHistory(r.structure(combined))
		for _, window := range r.windows(combined) {
			if err := ctx.Err(); err != nil {
				return 0, nil, err
			}
			betas.Include(history.Beta(window))
		}
	}
	return betas.Min, history, ctx.Err()
}

// agesOf returns the end of each year of the period, or of every few years of a long one.
func agesOf(period model.ReferencePeriod) (ages []float64) {
	const most = 120
	stride := math.Ceil(period.Years / most)
	for year := 1.0; year < period.Years-1e-9; year = stride * math.Floor(year/stride+1) {
		ages = append(ages, period.Start+year)
	}
	return append(ages, period.End)
}

// weakestAge returns when a limit state of a system is least at u, or NaN if it does not age or u is nil.
func (w *workspace) weakestAge(component int, u []float64, horizon float64) float64 {
	f := w.family
	if u == nil || !f.Time.HasAgeing || !slices.Contains(f.LimitStates[component].G.Inputs(), f.Time.AgeSlot) {
		return math.NaN()
	}
	return w.members[component][0].WeakestAge(u, horizon)
}

// FailingApart returns two members in parallel that are weakest at different ages, or nil. It then matters that a
// member which has failed stays failed.
func (a *Assessment) FailingApart() []string {
	if a.System == nil {
		return nil
	}
	f := a.Case.Family()
	for i, first := range a.System.Members {
		for _, second := range a.System.Members[:i] {
			areApart := math.Abs(first.weakestAge-second.weakestAge) > 1e-6*f.Period.End
			if areApart && f.Structure.AreInParallel(first.component, second.component) {
				return []string{second.Name, first.Name}
			}
		}
	}
	return nil
}

// A TimeDoubt is what the review of the ageing could not settle.
type TimeDoubt struct {
	// DiscretisationError is how far β moves at least with more instants, if that is more than 0.01, and else 0.
	DiscretisationError float64
	// IsUncompared is true if FORM could not compare the years, so that the yearly β is that of the first or the last.
	IsUncompared bool
}

// TimeDoubt returns the zero value if the review settled all, or there was nothing to review.
func (a *Assessment) TimeDoubt() (doubt TimeDoubt) {
	if a.grid == nil {
		return doubt
	}
	if a.grid.discretisationError > 0.01 {
		doubt.DiscretisationError = a.grid.discretisationError
	}
	doubt.IsUncompared = a.grid.isUncompared
	return doubt
}
