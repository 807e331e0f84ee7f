package assess

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/loadcombo"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// exact takes the greatest sum of the actions over the period as one variable (Ferry Borges and Castanheta 1971), and
// gives Turkstra's combinations beside it.
type exact struct{ inner route }

func (r exact) assess(ctx context.Context, c Case) (Assessment, error) {
	byTurkstra, err := turkstra(r).assess(ctx, c)
	if err != nil {
		return byTurkstra, err
	}
	summed, _ := c.SummedExactly()
	a, err := r.inner.assess(ctx, summed)
	a.InTime = byTurkstra.InTime
	a.hasRivals = byTurkstra.hasRivals
	return a, err
}

func (r exact) approximate(c Case, warm *WarmStart) (linearisation, error) {
	summed, _ := c.SummedExactly()
	return r.inner.approximate(summed, warm)
}

// IsSummedExactly reports whether one action carries the greatest sum of all. The others are then 0 in the design
// point, with α = 0.
func (a *Assessment) IsSummedExactly() bool { return a.combination == exactSum }

// Carrier returns the variable that carries the sum.
func (a *Assessment) Carrier() int { return a.carrier }

// ExactSums keeps the distributions of sums, which take milliseconds each. The zero value is empty, and it is safe for
// concurrent use.
type ExactSums struct{ byKey sync.Map }

// A sumKey is all that a sum depends on. The effects change with the sizes, if a section has a loaded area.
type sumKey struct {
	situation *model.Situation
	effects   string
}

// sumExactly lets the most harmful action carry the greatest sum of all, and sets the others to 0.
func (w *workspace) sumExactly(c Case) error {
	f := w.family
	w.frame.MoveTo(w.origin)
	effects := w.effects()
	carrier := floats.MaxIdx(effects)
	if !(effects[carrier] > 0) {
		return errors.New("none of the actions that vary in time makes the limit state smaller, " +
			"so they have no exact combination; use combination: turkstra")
	}
	floats.Scale(1/effects[carrier], effects)
	for k, effect := range effects {
		effects[k] = withoutRoundingError(effect)
	}

	key := sumKey{situation: c.Situation, effects: fmt.Sprint(effects)}
	sum, isKnown := w.sums.byKey.Load(key)
	if !isKnown {
		own, err := w.sumOf(effects, carrier)
		if err != nil {
			return err
		}
		sum, _ = w.sums.byKey.LoadOrStore(key, own)
	}
	for _, i := range f.Actions {
		w.frame.Marginals[i] = dist.Distribution{}
	}
	w.carrier = f.Actions[carrier]
	w.frame.Marginals[w.carrier] = sum.(dist.Distribution)
	return nil
}

// withoutRoundingError keeps 44 of the 53 bits.
func withoutRoundingError(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Ldexp(math.Round(fraction*0x1p44), exponent-44)
}

// effects returns −∂g/∂x of each action at the frame's inputs.
func (w *workspace) effects() []float64 {
	clear(w.frame.ByInputs[:w.family.VariableCount])
	w.frame.Gradient(w.family.LimitStates[0].G)
	effects := make([]float64, len(w.family.Actions))
	for k, i := range w.family.Actions {
		effects[k] = -w.frame.ByInputs[i]
	}
	return effects
}

// sumOf takes the effects relative to the carrier's.
func (w *workspace) sumOf(effects []float64, carrier int) (dist.Distribution, error) {
	if !w.areInFixedProportions(effects, carrier) {
		return dist.Distribution{}, errors.New("the exact combination needs the actions to be added in fixed " +
			"proportions, but here these depend on another variable, on z or on a free factor; " +
			"use combination: turkstra")
	}
	actions, err := w.frame.Actions()
	if err != nil {
		return dist.Distribution{}, err
	}
	return loadcombo.Exact(actions, effects, w.family.Period.Years)
}

// areInFixedProportions tries random values of the variables, and of the sizes and factors that a search may change.
func (w *workspace) areInFixedProportions(effects []float64, carrier int) bool {
	const trials, reach = 200, 7
	inputs := slices.Clone(w.frame.Inputs)
	defer copy(w.frame.Inputs, inputs)
	sizes := slices.Clone(w.frame.Sizes())
	if !w.family.IsSizedByCost() {
		sizes = sizes[:1] // the other columns of a section each get a sum of their own
	}

	random := rand.New(rand.NewPCG(1, 2))
	u := make([]float64, w.family.VariableCount)
	for range trials {
		for i := range u {
			u[i] = reach * (2*random.Float64() - 1)
		}
		for k, size := range sizes {
			w.frame.Sizes()[k] = size * math.Pow(10, 2*random.Float64()-1)
		}
		for i, f := range w.family.Factors {
			if f.IsFree() {
				w.frame.Factors()[i] = f.Min + random.Float64()*(f.Max-f.Min)
			}
		}
		w.frame.MoveTo(u)
		own := w.effects()
		if size := floats.Norm(own, 1); size > 0 && model.IsFinite(size) {
			floats.Scale(1/own[carrier], own)
			if !floats.EqualApprox(own, effects, 1e-9) {
				return false
			}
		}
	}
	return true
}
