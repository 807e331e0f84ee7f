package explain

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/detail"
)

// mostTerms bounds all formulas of z together.
const mostTerms = 8_000_000

// A whatIf makes the rows of a what-if sheet.
type whatIf struct {
	model *model.Model
	free  []int
	// final has all factors of the set that the result ends with.
	final []float64
	// trials are the factors at which a row's formula for z is tested: those of the result's sets, corners of the
	// bounds, and points within them.
	trials [][]float64
}

// WhatIf returns each situation's z as a formula of the factors and its β as a table of z, or says why it cannot.
func (e *Explainer) WhatIf(ctx context.Context) (*detail.WhatIf, error) {
	m := e.runner.Model
	if why := e.whyNoWhatIf(); why != "" {
		return &detail.WhatIf{Why: why}, nil
	}
	sheet := &whatIf{model: m, free: m.FreeFactors(), final: e.final.Factors}
	sheet.chooseTrials()
	rows, faults := make([]detail.Row, len(m.Situations)), make([]error, len(m.Situations))
	err := e.newRunner().All(ctx, "", func(w *sets.Worker, s *model.Situation) error {
		rows[s.Index], faults[s.Index] = sheet.rowOf(ctx, w, e.final.Outcomes[s.Index])
		return nil
	})
	if err != nil {
		return nil, err
	}

	terms := 0
	for i, row := range rows {
		switch {
		case faults[i] != nil:
			why := fmt.Sprintf("in “%s”, %v", m.Situations[i].ID, faults[i])
			return &detail.WhatIf{Why: why}, nil //nolint:nilerr // the report goes without the sheet, and says why
		case row.Direct != nil:
			terms += row.Direct.Size()
		default:
			terms += detail.Halvings * row.Margin.Size()
		}
	}
	if terms > mostTerms {
		return &detail.WhatIf{Why: "its formulas would be too large for a spreadsheet to recalculate"}, nil
	}
	return e.opened(rows, sheet.shown(sheet.final)), nil
}

func (e *Explainer) whyNoWhatIf() string {
	m := e.runner.Model
	switch {
	case len(m.Situations) > mostSituations:
		return fmt.Sprintf("it would be too large: the study has %d situations, and the limit is %d",
			len(m.Situations), mostSituations)
	case !slices.ContainsFunc(m.Factors, func(f model.Factor) bool { return f.IsShown }):
		return "the study has no factors"
	case e.final == nil || m.Has(func(f *model.CompiledFamily) bool { return !f.IsSized }):
		return "the factors change β through the size that the rules give, and not every situation has rules"
	case m.Has(func(f *model.CompiledFamily) bool { return !f.IsSizedToEdge() }):
		return "the sizes come from a search among sections or several design variables, which no formula repeats"
	case m.Has((*model.CompiledFamily).FreeFactorEntersBeta):
		return "a free factor is in the limit state, so β does not follow from z alone"
	}
	return ""
}

// opened adds what the formulas of the rows come to at the factors that the sheet opens with.
func (e *Explainer) opened(rows []detail.Row, factors []float64) *detail.WhatIf {
	m := e.runner.Model
	sheet := &detail.WhatIf{Rows: rows, Opening: make([]detail.Outcome, len(rows))}
	for i := range rows {
		z := rows[i].Size(factors)
		material := rows[i].Amount.Value(factors, z) / e.current.Outcomes[i].Material()
		sheet.Opening[i] = detail.Outcome{Z: z, Beta: rows[i].Beta(z), Material: material}
	}
	sheet.Objective = m.Goal.Objective.Of(len(rows), func(i int) objective.Term {
		s, o := &m.Situations[i], sheet.Opening[i]
		return objective.Term{Weight: s.Weight, Beta: o.Beta, Target: m.Goal.TargetOf(s), Material: o.Material}
	})
	return sheet
}

func (s *whatIf) shown(factors []float64) []float64 {
	_, shown := s.model.Shown(factors)
	return shown
}

func (s *whatIf) chooseTrials() {
	const allCorners, inside, typedOver = 4, 6, 2 // the most free factors for that; and two numbers of trials
	s.trials = [][]float64{s.final, s.model.CurrentFactors()}
	random, n := rand.New(rand.NewPCG(5, 6)), len(s.free)
	add := func(share func(k int) float64) {
		factors := slices.Clone(s.final)
		for k, i := range s.free {
			f := s.model.Factors[i]
			factors[i] = f.Min + share(k)*(f.Max-f.Min)
		}
		s.trials = append(s.trials, factors)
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
	for range typedOver { // as a fixed factor can be
		factors := slices.Clone(s.final)
		for i, f := range s.model.Factors {
			if !f.IsFree() {
				factors[i] *= 0.85 + 0.3*random.Float64()
			}
		}
		s.trials = append(s.trials, factors)
	}
}

// extremes returns, if not all corners of the bounds are tried, the two at which z is likely to be least and greatest,
// by which way each factor moves it by itself.
func (s *whatIf) extremes(sizeAt func(factors []float64) float64) [][]float64 {
	if len(s.free) <= 4 {
		return nil
	}
	least, greatest := slices.Clone(s.final), slices.Clone(s.final)
	for _, i := range s.free {
		f := s.model.Factors[i]
		low, high := slices.Clone(s.final), slices.Clone(s.final)
		low[i], high[i] = f.Min, f.Max
		least[i], greatest[i] = f.Min, f.Max
		if sizeAt(low) > sizeAt(high) {
			least[i], greatest[i] = f.Max, f.Min
		}
	}
	return [][]float64{least, greatest}
}

// rowOf keeps a way of writing the rules only if it gives the same z as sizing does, at every trial.
func (s *whatIf) rowOf(ctx context.Context, w *sets.Worker, o *sets.Outcome) (detail.Row, error) {
	sizeAt := func(factors []float64) float64 {
		sized, err := w.Sizer.Size(o.Situation(), factors)
		if err != nil {
			return math.NaN()
		}
		return sized.Z
	}
	trials := slices.Concat(s.trials, s.extremes(sizeAt))
	sizes := make([]float64, len(trials))
	for k, factors := range trials {
		sizes[k] = sizeAt(factors)
	}
	span := spanOf(w, o, sizes)
	if !(span.Min < span.Max) {
		return detail.Row{}, errors.New("z does not change")
	}
	table, err := w.Assessor.Tabulate(ctx, &o.Assessment, o.SizesMayJump(), span)
	if err != nil {
		return detail.Row{}, err
	}

	for _, listsCombinations := range [...]bool{false, true} {
		row, err := s.translate(w, o, span, listsCombinations)
		if err != nil {
			return row, err
		}
		row.Zs, row.Betas = table.Xs, table.Ys
		if s.givesSizes(&row, trials, sizes, span) {
			return row, nil
		}
	}
	return detail.Row{}, errors.New("no spreadsheet formula gave the size that the rules give throughout the bounds")
}

// spanOf takes in some sizes and those from 0.7 to 1.4 times the outcome's, with a little room, within the range of z.
func spanOf(w *sets.Worker, o *sets.Outcome, sizes []float64) model.Span {
	const room = 0.02
	span := model.NoSpan()
	for _, z := range append([]float64{0.7 * o.Z, 1.4 * o.Z}, sizes...) {
		span.Include(z)
	}
	lo, hi := w.Sizer.Range(o.Situation())
	return model.Span{Min: max(span.Min-room*math.Abs(span.Min), lo), Max: min(span.Max+room*math.Abs(span.Max), hi)}
}

// givesSizes accepts a z outside the table where the rules give none, since the sheet then shows no β.
func (s *whatIf) givesSizes(row *detail.Row, trials [][]float64, sizes []float64, span model.Span) bool {
	for k, factors := range trials {
		z := row.Size(s.shown(factors))
		agrees := math.Abs(z-sizes[k]) <= 1e-5*math.Abs(z)+1e-6*(span.Max-span.Min)
		if !agrees && (!math.IsNaN(sizes[k]) || row.Covers(z)) {
			return false
		}
	}
	return true
}
