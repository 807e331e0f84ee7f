package design

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/num/roots"
)

// Values are design values x = F⁻¹(Φ(−α·β)), whatever the correlation, with one action leading.
type Values struct {
	Alpha, X []float64
	// SigmaRatio is σ_E/σ_R, if that has decided on α, and else NaN.
	SigmaRatio float64
	// Leading is the variable that leads, or −1.
	Leading int

	factors Factors
}

// eachAtTarget sizes each of Turkstra's combinations to the target by FORM, and visits it. visit returns a z, and the
// place of the most demanding of those is returned.
func (d *designer) eachAtTarget(visit func(*assess.Assessment) (z float64, err error)) (governing int, err error) {
	var zs []float64
	var gain float64
	for _, c := range d.c.EachLeading() {
		s := &sizeSearch{designer: d, c: c}
		z, err := s.sizeFor(assess.ProxyBeta(d.target)) // which is FORM's β here, since the case is not compound
		if err != nil {
			return 0, err
		}
		a, err := d.Assessor.By(model.FORM).Assess(d.ctx, c.WithSize(0, z))
		if err != nil {
			return 0, err
		}
		if v := a.FavourableAction(); v != nil {
			return 0, fmt.Errorf("the action %s is favourable at its %s, at which design values would take it; "+
				"give it the other extreme, or use design-point", v.Name.Text, v.ExtremeInWords())
		}
		z, err = visit(&a)
		if err != nil {
			return 0, err
		}
		zs = append(zs, z)
		gain = s.gain
	}
	return mostDemanding(zs, gain), nil
}

// byValues sizes a situation so that it just fails at some design values, and assesses that size.
func (d *designer) byValues(choose func(atTarget *assess.Assessment) (*Values, error)) (*Design, error) {
	var all []*Values
	var zs []float64
	governing, err := d.eachAtTarget(func(a *assess.Assessment) (float64, error) {
		values, err := choose(a)
		if err != nil {
			return 0, err
		}
		values.Leading = a.Case.Leading()
		z, err := d.sizeAt(a, values)
		all = append(all, values)
		zs = append(zs, z)
		return z, err
	})
	if err != nil {
		return nil, err
	}

	a, err := d.Assessor.Assess(d.ctx, d.c.WithSize(0, zs[governing]))
	if err != nil {
		return nil, err
	}
	design := d.designOf(a)
	design.Values = all[governing]
	design.Factors = design.Values.factors
	for _, values := range all {
		if i := values.Leading; i >= 0 && values.Alpha[i] != 0 {
			design.takeAction(d.c.Family(), i, values.factors)
		}
	}
	return design, nil
}

// sizeAt returns the z, nearest to that at the target, at which g is 0 at the design values. It fills those in.
func (d *designer) sizeAt(atTarget *assess.Assessment, values *Values) (float64, error) {
	c := atTarget.Case
	f := c.Family()
	u := floats.ScaleTo(make([]float64, f.VariableCount), -d.target, values.Alpha)
	var frame *model.Frame
	g := func(z float64) float64 {
		if z < d.lo || z > d.hi {
			return math.NaN()
		}
		var err error
		frame, err = d.Assessor.Frame(c.WithSize(0, z))
		if err != nil {
			return math.NaN()
		}
		for i, marginal := range frame.Marginals {
			frame.X()[i], _ = marginal.FromNormal(u[i])
		}
		frame.Chain.ToPhysical(u, frame.X(), frame.Slope)
		return frame.Eval(f.LimitStates[0].G)
	}

	start := c.Sizes[0]
	step := cmp.Or(math.Abs(start)/50, 1e-3)
	z, ok := roots.Near(g, start, step)
	nearStart := math.Abs(g(start)) + math.Abs(g(start+step/100))
	if !ok || math.Abs(g(z)) > nearStart { // a pole is no root
		return 0, errors.New("no " + f.RangeInWords(d.lo, d.hi) + " makes the limit state 0 at the design values")
	}
	values.X = slices.Clone(frame.X())
	characteristic := slices.Clone(frame.Characteristic())
	values.factors = d.factorsAt(c, values.X, characteristic, atTarget.Importance)
	return z, nil
}

// Between these ratios σ_E/σ_R, EN 1990 annex C takes α_R = 0.8 and α_E = −0.7.
const leastSigmaRatio, mostSigmaRatio = 0.16, 7.6

// A side is the resistance or the effect.
type side struct {
	variance float64
	dominant int     // the variable, or −1
	alpha    float64 // of that variable, without its sign
}

// standardValues applies EN 1990, annex C. The design point at the target tells resistances from loads.
func (d *designer) standardValues(a *assess.Assessment) (*Values, error) {
	const accompanying = 0.4 // the share of α that a variable gets which does not dominate its side
	sigmas, err := d.sigmasAtMeans(a.Case, a.Importance)
	if err != nil {
		return nil, err
	}
	roles := make([]float64, len(sigmas))
	for i := range roles {
		own := a.Characteristic[i]
		if a.Case.Family().Variables[i].CharacteristicIncludes(i) { // a formula, which may have the other sign
			own = a.DesignPoint[i]
		}
		roles[i] = resistance(a.Importance[i], own)
	}
	strength, effect := &side{dominant: -1, alpha: 0.8}, &side{dominant: -1, alpha: 0.7}
	sideOf := func(i int) *side {
		if roles[i] > 0 {
			return strength
		}
		return effect
	}
	for i, sigma := range sigmas {
		s := sideOf(i)
		s.variance += sigma * sigma
		if roles[i] != 0 && (s.dominant < 0 || sigma > sigmas[s.dominant]) {
			s.dominant = i
		}
	}
	if leading := a.Case.Leading(); leading >= 0 && roles[leading] < 0 {
		effect.dominant = leading
	}

	values := &Values{Alpha: make([]float64, len(roles)), SigmaRatio: math.Sqrt(effect.variance / strength.variance)}
	if values.SigmaRatio <= leastSigmaRatio {
		strength.alpha, effect.alpha = 1, 0.4
	} else if values.SigmaRatio >= mostSigmaRatio {
		strength.alpha, effect.alpha = 0.4, 1
	}
	for i, role := range roles {
		if s := sideOf(i); i == s.dominant {
			values.Alpha[i] = math.Copysign(s.alpha, a.Importance[i])
		} else if role != 0 {
			values.Alpha[i] = math.Copysign(accompanying*s.alpha, a.Importance[i])
		}
	}
	return values, nil
}

// sigmasAtMeans returns each variable's part |σ·∂g/∂x| in the standard deviation of g, linearised at the means. Where
// that does not exist, or has another sign than at the design point, the shares at the design point stand in.
func (d *designer) sigmasAtMeans(c assess.Case, roles []float64) ([]float64, error) {
	frame, err := d.Assessor.Frame(c)
	if err != nil {
		return nil, err
	}
	sigmas := make([]float64, len(roles))
	for i, marginal := range frame.Marginals {
		frame.X()[i], sigmas[i] = marginal.Moments()
		if math.IsInf(sigmas[i], 1) { // as for a lognormal prediction from tests, whose core stands in
			frame.X()[i], sigmas[i] = marginal.FromNormal(0)
		}
	}
	frame.Differentiate(frame.LimitState(c.Family().LimitStates[0].G))
	isSound := frame.Chain == nil
	for i, role := range roles {
		sigmas[i] *= frame.ByInputs[i]
		agrees := sigmas[i]*role > 0 || (sigmas[i] == 0 && role == 0)
		isSound = isSound && model.IsFinite(sigmas[i]) && agrees
	}
	if !isSound {
		copy(sigmas, roles)
	}
	for i := range sigmas {
		sigmas[i] = math.Abs(sigmas[i])
	}
	return sigmas, nil
}

func (d *Designs) warnOfAnnexC() {
	if d.By != ByDesignValue {
		return
	}
	ratioOf := func(o *sets.Outcome) float64 { return d.Situations[o.Situation().Index].Values.SigmaRatio }
	isOutside := func(o *sets.Outcome) bool { return ratioOf(o) <= leastSigmaRatio || ratioOf(o) >= mostSigmaRatio }
	if o, where := sets.Find([][]*sets.Outcome{d.Outcomes()}, isOutside); o != nil {
		d.Warnings.Add("outside-annex-c", "σ_E/σ_R is %.3g%s, outside the range of %g to %g for which "+
			"α = 0.8 and −0.7 hold; as annex C of EN 1990 says, ±1 is used for the side that varies more, "+
			"and ±0.4 for the other", ratioOf(o), where, leastSigmaRatio, mostSigmaRatio)
	}
}
