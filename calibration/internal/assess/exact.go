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
	"github.com/codecalibration/calibrate/internal/num/edges"
	"github.com/codecalibration/calibrate/internal/num/tie"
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
	if byTurkstra.FavourableAction() != nil {
		a.InTime = &InTime{TurkstraBeta: math.NaN()}
	}
	a.hasRivals = byTurkstra.hasRivals
	return a, err
}

func (r exact) approximate(c Case, warm *WarmStart) (linearisation, error) {
	summed, _ := c.SummedExactly()
	var bySizes []float64
	if c.Family().IsSizedByCost() {
		bySizes = r.slopesBySizes(summed, warm)
	}
	l, err := r.inner.approximate(summed, warm)
	l.bySizes = bySizes
	return l, err
}

// slopesBySizes solves on each side of each size, since a size may change the proportions of the actions, and with them
// the distribution of their sum.
func (r exact) slopesBySizes(summed Case, warm *WarmStart) []float64 {
	slopes := make([]float64, len(summed.Sizes))
	for k, own := range summed.Sizes {
		slopes[k] = edges.Slope(own, func(size float64) float64 {
			l, err := r.inner.approximate(summed.WithSize(k, size), warm)
			if err != nil {
				return math.NaN()
			}
			return l.ProxyBeta
		})
	}
	return slopes
}

// IsSummedExactly reports whether one action carries the greatest sum of all. The others are then 0 in the design
// point, with α = 0.
func (a *Assessment) IsSummedExactly() bool { return a.combination == exactSum }

// Carrier returns the variable that carries the sum.
func (a *Assessment) Carrier() int { return a.carrier }

// ExactSums keeps the distributions of sums, which take milliseconds each. The zero value is empty, and it is safe for
// concurrent use.
type ExactSums struct {
	mutex sync.Mutex
	// byEffects has the sums of each situation. The effects change with the sizes, if one is a loaded area.
	byEffects map[*model.Situation]map[string]dist.Distribution
}

func (e *ExactSums) find(s *model.Situation, effects []float64) (sum dist.Distribution, isKnown bool) {
	key := fmt.Sprint(effects)
	e.mutex.Lock()
	defer e.mutex.Unlock()
	sum, isKnown = e.byEffects[s][key]
	return sum, isKnown
}

func (e *ExactSums) keep(s *model.Situation, effects []float64, sum dist.Distribution) {
	const mostOfSituation = 200 // a search among continuous sizes would add to them without end
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.byEffects == nil {
		e.byEffects = map[*model.Situation]map[string]dist.Distribution{}
	}
	if e.byEffects[s] == nil || len(e.byEffects[s]) >= mostOfSituation {
		e.byEffects[s] = map[string]dist.Distribution{}
	}
	e.byEffects[s][fmt.Sprint(effects)] = sum
}

// sumExactly lets the most harmful action carry the greatest sum of all, and sets the others to 0.
func (w *workspace) sumExactly(c Case) error {
	f := w.family
	w.frame.MoveTo(w.origin)
	effects := w.effects()
	greatest := floats.Max(effects)
	if !(greatest > 0) {
		return errors.New("none of the actions that vary in time makes the limit state smaller, " +
			"so they have no exact combination; use combination: turkstra")
	}
	carrier := tie.Highest(effects, func(effect float64) float64 { return effect / greatest })
	floats.Scale(1/effects[carrier], effects)
	for k, effect := range effects {
		effects[k] = withoutRoundingError(effect)
	}

	sum, isKnown := w.sums.find(c.Situation, effects)
	if !isKnown {
		var err error
		sum, err = w.sumOf(effects, carrier)
		if err != nil {
			return err
		}
		w.sums.keep(c.Situation, effects, sum)
	}
	for _, i := range f.Actions {
		w.frame.Marginals[i] = dist.Distribution{}
	}
	w.carrier = f.Actions[carrier]
	w.frame.Marginals[w.carrier] = f.Variables[w.carrier].Mirror(sum)
	return nil
}

// withoutRoundingError keeps 44 of the 53 bits.
func withoutRoundingError(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Ldexp(math.Round(fraction*0x1p44), exponent-44)
}

// effects returns −∂g/∂x of each action at the frame's inputs, with the other sign for one that is given by
// its minima.
func (w *workspace) effects() []float64 {
	clear(w.frame.ByInputs[:w.family.VariableCount])
	w.frame.Gradient(w.family.LimitStates[0].G)
	effects := make([]float64, len(w.family.Actions))
	for k, i := range w.family.Actions {
		effects[k] = -w.frame.ByInputs[i] * w.family.Variables[i].Sign()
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

// areInFixedProportions tries random values of the variables, of z and of the free factors.
// Other sizes may change the proportions, and then get a sum of their own.
func (w *workspace) areInFixedProportions(effects []float64, carrier int) bool {
	const trials, reach = 200, 7
	inputs := slices.Clone(w.frame.Inputs)
	defer copy(w.frame.Inputs, inputs)
	z := w.frame.Sizes()[0]

	random := rand.New(rand.NewPCG(1, 2))
	u := make([]float64, w.family.VariableCount)
	for range trials {
		for i := range u {
			u[i] = reach * (2*random.Float64() - 1)
		}
		w.frame.Sizes()[0] = z * math.Pow(10, 2*random.Float64()-1)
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
