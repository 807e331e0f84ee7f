package assess

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// extremes finds the variables whose extreme helps. It refuses such an action under Turkstra's rule, which takes each
// at an extreme, and so is on the unsafe side for one that relieves the structure.
type extremes struct {
	*workspace
	route
}

func (r extremes) assess(ctx context.Context, c Case) (Assessment, error) {
	a, err := r.route.assess(ctx, c)
	if err != nil {
		return a, err
	}
	f := c.Family()
	a.Case = c
	for i := range f.Variables {
		v := &f.Variables[i]
		if !v.IsAtExtreme() {
			continue
		}
		isPlain := r.isLinearIn[i] && a.Importance != nil // so that the design point tells all
		if !helpsAtDesignPoint(&a, i) && (isPlain || !r.hidesWorseValue(&a, i)) {
			continue
		}
		if slices.Contains(f.Actions, i) && !f.Period.IsExact {
			return Assessment{}, fmt.Errorf("the action %s is favourable, and Turkstra's rule would take it at its "+
				"%s; use combination: exact, give it the other extreme, or leave it out, which is on the safe side "+
				"if it can be absent", v.Name.Text, v.ExtremeInWords())
		}
		if a.Favourable == nil || v.CanLead() {
			a.Favourable = v
		}
	}
	return a, nil
}

// FavourableAction returns one that takes turns to lead and whose extreme helps, or nil. Only the combinations beside
// an exact sum can have one, and they then mean nothing.
func (a *Assessment) FavourableAction() *model.VariableSpec {
	if a.Favourable == nil || !a.Favourable.CanLead() {
		return nil
	}
	return a.Favourable
}

// helpsAtDesignPoint reports whether a more severe extreme would raise the β of the structure or of a member.
func helpsAtDesignPoint(a *Assessment, variable int) bool {
	const least = 1e-3 // importance, below which no extreme moves β by more than about 0.005
	sign := a.Case.Family().Variables[variable].Sign()
	helps := func(importance []float64) bool { return importance != nil && sign*importance[variable] > least }
	if a.System == nil {
		return helps(a.Importance)
	}
	return slices.ContainsFunc(a.System.Members, func(m Member) bool { return helps(m.Importance) })
}

// hidesWorseValue sees what a design point does not: a load that does harm both ways, or whose effect drops. It
// reports whether any limit state is lower at a milder value of the variable than at one that its extreme may take.
// The other variables are at their medians, and then at the design point.
func (w *workspace) hidesWorseValue(a *Assessment, variable int) bool {
	f := w.family
	v := &f.Variables[variable]
	extreme := v.Mirror(w.frame.Marginals[variable])
	if extreme.IsConstant() || a.IsSummedExactly() && slices.Contains(f.Actions, variable) {
		return false
	}
	w.frame.MoveTo(w.origin)
	points := [][]float64{slices.Clone(w.frame.X())}
	if a.DesignPoint != nil {
		points = append(points, a.DesignPoint)
	}
	written, err := w.frame.Written(variable)
	if err != nil {
		return false
	}

	// These are all as maxima.
	milder := fractiles(v.Mirror(written), -3.5, 3.5)
	extremes := fractiles(extreme, -2, 4)
	values := slices.Concat(milder, extremes)
	slices.Sort(values)
	for _, point := range points {
		for _, limitState := range f.LimitStates {
			copy(w.frame.X(), point)
			lowest := math.Inf(1)
			for _, value := range values {
				w.frame.X()[variable] = v.Sign() * value
				g := w.frame.Eval(limitState.G)
				if value >= extremes[0] && g > lowest+1e-9*math.Abs(lowest) {
					return true
				}
				lowest = min(lowest, g)
			}
		}
	}
	return false
}

// fractiles returns those of a distribution from one standard normal value to another, in steps of a half.
func fractiles(d dist.Distribution, from, to float64) (values []float64) {
	for u := from; u <= to; u += 0.5 {
		x, _ := d.FromNormal(u)
		values = append(values, x)
	}
	return values
}
