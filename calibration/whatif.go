package calibration

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/codecalibration/calibrate/internal/detail"
)

const (
	mostLiveSituations = 20_000
	mostLiveTerms      = 8_000_000 // in all formulas of z together
)

// A liveSheet makes the rows of a what-if sheet.
type liveSheet struct {
	*search
	shownAt []int       // each factor's place among those that a result shows, or −1
	trials  [][]float64 // of all factors: the sets of the result, corners of the bounds, and points within them
}

func (d *details) WhatIf(ctx context.Context) (*detail.WhatIf, error) {
	m, r := d.fork(ctx), d.result
	if why := m.whyNotLive(r); why != "" {
		return &detail.WhatIf{Why: why}, nil
	}
	situations, factors := m.outcome(r)
	l := &liveSheet{search: m.bareSearch(r.Current)}
	for _, f := range m.factors {
		l.shownAt = append(l.shownAt, slices.IndexFunc(r.Factors, func(shown Factor) bool { return shown.Name == f.Name }))
	}
	l.chooseTrials(factors)
	rows, faults := make([]detail.Row, len(situations)), make([]error, len(situations))
	err := m.sweep("", nil, factors, func(b *bench, _, i int) error {
		rows[i], faults[i] = l.rowOf(b, &situations[i], &l.trails[i])
		return nil
	})
	terms := 0
	for i, row := range rows {
		if faults[i] != nil {
			return &detail.WhatIf{Why: fmt.Sprintf("in “%s”, %v", situations[i].ID, faults[i])}, err
		}
		if row.Direct != nil {
			terms += row.Direct.Size()
		} else if row.Margin != nil {
			terms += detail.Halvings * row.Margin.Size()
		}
	}
	if terms > mostLiveTerms {
		return &detail.WhatIf{Why: "its formulas would be too large for a spreadsheet to recalculate"}, err
	}
	return &detail.WhatIf{Rows: rows}, err
}

func (m *model) whyNotLive(r *Result) string {
	switch {
	case len(m.situations) > mostLiveSituations:
		return fmt.Sprintf("it would be too large: the study has %d situations, and the limit is %d", len(m.situations), mostLiveSituations)
	case len(r.Factors) == 0:
		return "the study has no factors"
	case m.hasPlan(func(p *plan) bool { return !p.isSized }):
		return "the factors change β through the size that the rules give, and not every situation has rules"
	case m.hasPlan(func(p *plan) bool { return !p.isPlain() }):
		return "the sizes come from a search among sections or several design variables, which no formula repeats"
	case m.hasPlan(m.entersLimitState):
		return "a free factor is in the limit state, so β does not follow from z alone"
	}
	return ""
}

func (l *liveSheet) chooseTrials(final []float64) {
	const allCorners, inside = 4, 6
	l.trials = [][]float64{final, l.currentFactors()}
	random, n := rand.New(rand.NewPCG(5, 6)), len(l.free)
	add := func(share func(k int) float64) {
		factors := slices.Clone(final)
		for k, i := range l.free {
			factors[i] = l.Lo[k] + share(k)*(l.Hi[k]-l.Lo[k])
		}
		l.trials = append(l.trials, factors)
	}
	for corner := range 1 << min(n, allCorners) {
		add(func(k int) float64 {
			if n <= allCorners || corner == 0 || corner == 1<<allCorners-1 {
				return float64(corner >> min(k, allCorners-1) & 1)
			}
			return float64(random.IntN(2))
		})
	}
	for range min(n, 1) * inside {
		add(func(int) float64 { return random.Float64() })
	}
	for range 2 { // a fixed factor can be typed over as well
		factors := slices.Clone(final)
		for i := range factors {
			if !slices.Contains(l.free, i) {
				factors[i] *= 0.85 + 0.3*random.Float64()
			}
		}
		l.trials = append(l.trials, factors)
	}
}

// extremes returns the two corners of the bounds at which z is likely to be least and greatest, by which way each factor moves it by itself.
func (l *liveSheet) extremes(sizeAt func([]float64) float64) [][]float64 {
	if len(l.free) <= 4 {
		return nil
	}
	least, greatest := slices.Clone(l.trials[0]), slices.Clone(l.trials[0])
	for k, i := range l.free {
		low, high := slices.Clone(l.trials[0]), slices.Clone(l.trials[0])
		low[i], high[i] = l.Lo[k], l.Hi[k]
		if least[i], greatest[i] = l.Lo[k], l.Hi[k]; sizeAt(low) > sizeAt(high) {
			least[i], greatest[i] = l.Hi[k], l.Lo[k]
		}
	}
	return [][]float64{least, greatest}
}

func (l *liveSheet) shownOf(factors []float64) (shown []float64) {
	for i, place := range l.shownAt {
		if place >= 0 {
			shown = append(shown, factors[i])
		}
	}
	return shown
}

// rowOf keeps a way of writing the rules only if it gives the same z as sizing does, at every trial.
func (l *liveSheet) rowOf(b *bench, s *Situation, t *trail) (detail.Row, error) {
	sizeAt := func(factors []float64) float64 {
		copy(b.frame[b.factorSlot:], factors)
		defer copy(b.frame[b.factorSlot:], l.trials[0])
		if size, err := b.size(0); err == nil {
			return size.z
		}
		return math.NaN()
	}
	trials, span := slices.Concat(l.trials, l.extremes(sizeAt)), noSpan()
	sizes := make([]float64, len(trials))
	for k, factors := range trials {
		sizes[k] = sizeAt(factors)
		span.include(sizes[k])
	}
	lo, hi := b.zBounds(b.frame, b.scratch)
	for _, ratio := range [...]float64{0.7, 1.4} {
		span.include(ratio * s.Z)
	}
	span = Span{max(span.Min-0.02*math.Abs(span.Min), lo), min(span.Max+0.02*math.Abs(span.Max), hi)}
	if !(span.Min < span.Max) {
		return detail.Row{}, errors.New("z does not change")
	}
	zs, betas, err := l.tabulate(b, s, t, span)
	if err != nil {
		return detail.Row{}, err
	}
	for _, isEnumerated := range [...]bool{false, true} {
		row, err := l.translate(b, s, span, isEnumerated)
		if row.Zs, row.Betas = zs, betas; err != nil {
			return row, err
		}
		isRight := true
		for k, factors := range trials {
			z := row.Size(l.shownOf(factors))
			isRight = isRight && (math.Abs(z-sizes[k]) <= 1e-5*math.Abs(z)+1e-6*(span.Max-span.Min) || (math.IsNaN(sizes[k]) && !row.Covers(z)))
		}
		if isRight {
			return row, nil
		}
	}
	return detail.Row{}, errors.New("no spreadsheet formula gave the size that the rules give throughout the bounds")
}
