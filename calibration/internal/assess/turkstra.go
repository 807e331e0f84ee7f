package assess

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/prob/system"
	"github.com/codecalibration/calibrate/loadcombo"
)

// A combination is how the actions that vary in time meet. Above 0, it is Turkstra's with the first, the second or a
// later action leading.
type combination int

const (
	asStudySays combination = 0
	exactSum    combination = -1
)

// leader returns the place of the leading action among the actions.
func (c combination) leader() (place int, ok bool) { return int(c) - 1, c > 0 }

// Leading returns the variable that leads, if the case is in one of Turkstra's combinations, and else −1.
func (c Case) Leading() int {
	if place, ok := c.combination.leader(); ok {
		return c.Family().Actions[place]
	}
	return -1
}

// EachLeading returns the case with each action leading in turn, or the case alone if it has no actions that take
// turns or is in one combination already.
func (c Case) EachLeading() []Case {
	if c.Family().Actions == nil || c.combination != asStudySays {
		return []Case{c}
	}
	cases := make([]Case, len(c.Family().Actions))
	for k := range cases {
		cases[k] = c
		cases[k].combination = combination(k + 1)
	}
	return cases
}

// SummedExactly returns the case with its actions summed exactly, and false unless the study says so.
func (c Case) SummedExactly() (Case, bool) {
	if c.Family().Actions == nil || !c.Family().Period.IsExact || c.combination != asStudySays {
		return c, false
	}
	c.combination = exactSum
	return c, true
}

// combinations returns the case in each of those that can decide its β.
func (c Case) combinations() []Case {
	if summed, ok := c.SummedExactly(); ok {
		return []Case{summed}
	}
	return c.EachLeading()
}

// WithLeading says in an error which action led, if one did.
func (c Case) WithLeading(err error) error {
	if c.Leading() < 0 || err == nil {
		return err
	}
	return fmt.Errorf("with %s leading, %w", c.Family().VariableNames[c.Leading()], err)
}

// InTime is how two or more actions that vary in time were combined.
type InTime struct {
	// Combinations are Turkstra's, with each action leading in turn.
	Combinations []Combination
	// TurkstraBeta is the lowest of their β.
	TurkstraBeta float64
	// MissedPf is about what the rule leaves out, where the structure fails in different ways under different leaders.
	MissedPf float64
}

// A Combination is a case with one action leading.
type Combination struct {
	Leading     int // the variable
	Beta        float64
	Sizes       []float64
	DesignPoint []float64
}

// AsCombination returns in brief an assessment in which one action leads.
func (a *Assessment) AsCombination() Combination {
	return Combination{Leading: a.Governing().Leading(), Beta: a.Beta, Sizes: a.Case.Sizes, DesignPoint: a.DesignPoint}
}

// turkstra lets each action lead in turn, and takes the lowest β (Turkstra and Madsen 1980; Sørensen 2004, note 10).
type turkstra struct{ inner route }

func (r turkstra) assess(ctx context.Context, c Case) (Assessment, error) {
	var all []Assessment
	governing := 0
	for k, leading := range c.EachLeading() {
		a, err := r.inner.assess(ctx, leading)
		if err != nil {
			return a, leading.WithLeading(err)
		}
		a.Case = leading
		all = append(all, a)
		if a.Beta < all[governing].Beta-tie.Tolerance {
			governing = k
		}
	}

	lowest := all[governing]
	lowest.InTime = &InTime{TurkstraBeta: lowest.Beta}
	var members []Member
	for _, a := range all {
		lowest.proxy = min(lowest.proxy, a.proxy)
		lowest.hasRivals = lowest.hasRivals || a.OtherBetas != nil
		lowest.Favourable = cmp.Or(lowest.Favourable, a.Favourable)
		lowest.InTime.Combinations = append(lowest.InTime.Combinations, a.AsCombination())
		members = weakerOf(members, a.System)
	}
	if lowest.System == nil {
		lowest.InTime.MissedPf = missedInBranches(all, governing)
		return lowest, nil
	}
	lowest.InTime.MissedPf = missedInSeries(c.Family().Structure, lowest.System.Members, members)
	lowest.System.Members = members
	return lowest, nil
}

// missedInBranches returns the probability of the combinations that fail in another way than the one that governs, as
// those of max(Wx, Wy) do. In such a pair, neither leader has an effect where the other leads.
func missedInBranches(all []Assessment, governing int) (pf float64) {
	isIdle := func(action, in int) bool {
		variable, a := all[action].Case.Leading(), &all[in]
		return a.Importance != nil && math.Abs(a.Importance[variable]) <= NoEffect && a.DesignPoint[variable] != 0
	}
	for k := range all {
		if isIdle(k, governing) && isIdle(governing, k) && !isIdle(k, k) {
			pf += all[k].Pf
		}
	}
	return pf
}

// weakerOf gives each member of a system its own worst combination, which need not be the system's.
func weakerOf(members []Member, next *System) []Member {
	if next == nil {
		return members
	}
	if members == nil {
		return slices.Clone(next.Members)
	}
	for i, own := range next.Members {
		if own.Beta < members[i].Beta-tie.Tolerance {
			members[i] = own
		}
	}
	return members
}

// missedInSeries returns how much likelier the members in series are to fail, each in its worst combination, than in
// the one that governs.
func missedInSeries(structure *system.Structure, governing, worst []Member) (pf float64) {
	for i, own := range worst {
		isBeside := func(other Member) bool { return structure.AreInParallel(own.component, other.component) }
		if !slices.ContainsFunc(worst, isBeside) {
			pf += own.Pf - governing[i].Pf
		}
	}
	return pf
}

func (r turkstra) approximate(c Case, warm *WarmStart) (l linearisation, err error) {
	cases := c.EachLeading()
	lowest, least := 0, math.Inf(1)
	for k, leading := range cases {
		l, err = r.inner.approximate(leading, warm)
		if err != nil {
			return l, err
		}
		if l.ProxyBeta < least {
			lowest, least = k, l.ProxyBeta
		}
	}
	if lowest == len(cases)-1 { // which the workspace still holds
		return l, nil
	}
	return r.inner.approximate(cases[lowest], warm)
}

// combineInTime gives the actions their distributions in the combination of a case.
func (w *workspace) combineInTime(c Case) error {
	if c.combination == asStudySays {
		return nil
	}
	if c.combination == exactSum {
		return w.sumExactly(c)
	}
	actions, err := w.frame.Actions()
	if err != nil {
		return err
	}
	f := w.family
	leader, _ := c.combination.leader()
	for k, marginal := range loadcombo.Turkstra(actions, leader, f.Period.Years) {
		if err := marginal.Err(); err != nil {
			return fmt.Errorf("the variable %s: %w", f.VariableNames[f.Actions[k]], err)
		}
		w.frame.Marginals[f.Actions[k]] = f.Variables[f.Actions[k]].Mirror(marginal)
	}
	if slices.ContainsFunc(f.Actions, f.IsCorrelated) {
		return w.frame.Correlate()
	}
	return nil
}
