package calibration

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

const (
	byDesignPoint = "design-point"
	byDesignValue = "design-value"
	byJointPoint  = "joint-point"

	// Between these ratios σ_E/σ_R, EN 1990 annex C takes α_R = 0.8 and α_E = −0.7.
	leastSigmaRatio, mostSigmaRatio = 0.16, 7.6
)

func isBeyondAnnexC(ratio float64) bool { return ratio <= leastSigmaRatio || ratio >= mostSigmaRatio }

// designMethod returns what Design does with each situation.
func (m *model) designMethod(r *Result) (func(*bench, *Situation) error, error) {
	r.By = strings.ReplaceAll(strings.ToLower(cmp.Or(m.options.By, byDesignPoint)), "_", "-")
	refuse := func(cause string) error { return study.Mistakes{{Pos: study.Pos{File: "--by"}, Message: r.By + cause}} }
	switch {
	case r.By != byDesignValue && r.By != byJointPoint:
	case m.hasPlan(func(p *plan) bool { return p.structure != nil }):
		return nil, refuse(" is a method for one limit state, not for a system; give each limit state a family of its own")
	case m.hasPlan(func(p *plan) bool { return p.isConditional || p.isFollowed }):
		return nil, refuse(" takes fractiles of the variables as they are written, so it cannot allow for time or for what is given; use design-point")
	}
	switch r.By {
	case byDesignPoint:
		return (*bench).design, nil
	case byDesignValue:
		return func(b *bench, out *Situation) error { return b.designByValues(out, b.standardValues) }, nil
	case byJointPoint:
		var err error
		r.Delta, err = m.findJointPoint()
		return func(b *bench, out *Situation) error {
			return b.designByValues(out, func(solution) designValues { return b.jointValues(r.Delta) })
		}, err
	}
	return nil, study.Mistakes{{Pos: study.Pos{File: "--by"}, Message: "unknown way " + strconv.Quote(m.options.By) + "; " + suggest.Hint(r.By, []string{byDesignPoint, byDesignValue, byJointPoint})}}
}

// designValues are the fractiles Φ(−β·α), whatever the correlation, for one leading action.
type designValues struct {
	alpha      []float64
	sigmaRatio float64
	z          float64
	x, factors []float64
}

// eachTurkstraLeader sizes each combination to the target by FORM, and calls visit with its solution. visit returns
// a z, and the place of the most demanding of those is returned.
func (b *bench) eachTurkstraLeader(visit func(solution) (float64, error)) (governing int, err error) {
	if err := b.fixOtherSizes(); err != nil {
		return 0, err
	}
	most := 0.0
	for k := range max(1, len(b.timed)) {
		if b.timed != nil {
			if err := b.lead(k); err != nil {
				return 0, err
			}
		}
		s, err := b.sizeToIndex(b.target)
		if err != nil {
			return 0, err
		}
		direction := math.Copysign(1, b.indexByZ(s))
		z, err := visit(s)
		if err != nil {
			return 0, err
		}
		if k == 0 || direction*(z-most) > 1e-9*math.Abs(z) {
			governing, most = k, z
		}
	}
	return governing, nil
}

// designByValues sizes a situation so that it just fails at some design values, and computes the β that this gives.
func (b *bench) designByValues(out *Situation, choose func(solution) designValues) error {
	var all []designValues
	governing, err := b.eachTurkstraLeader(func(s solution) (float64, error) {
		values := choose(s)
		err := b.sizeAt(&values)
		all = append(all, values)
		return values.z, err
	})
	if err != nil {
		return err
	}
	chosen := all[governing]
	for k, i := range b.timed {
		if all[k].alpha[i] != 0 {
			chosen.factors[i] = all[k].factors[i]
		}
	}
	out.Z = chosen.z
	if err := cmp.Or(b.setZ(out.Z), b.analyseAsSized(out)); err != nil {
		return err
	}
	out.DesignPoint, out.DesignAlpha, out.PartialFactors, out.SigmaRatio = b.named(chosen.x), b.named(chosen.alpha), b.named(chosen.factors), chosen.sigmaRatio
	if b.timed != nil {
		out.Leading = b.names[b.timed[governing]]
	}
	return nil
}

// sizeAt finds the z, nearest to the present one, at which g is 0 at the design values.
func (b *bench) sizeAt(v *designValues) error {
	u := floats.ScaleTo(make([]float64, b.variables), -b.target, v.alpha)
	lo, hi := b.zBounds(b.frame, b.scratch)
	g := func(z float64) float64 {
		if z < lo || z > hi || b.setZ(z) != nil {
			return math.NaN()
		}
		for i, d := range b.marginals {
			b.x[i], _ = d.FromNormal(u[i])
		}
		b.chain.ToPhysical(u, b.x, b.slope)
		return b.limits[0].g.Eval(b.frame, b.scratch)
	}
	start := b.frame[b.zSlot]
	step := cmp.Or(math.Abs(start)/50, 1e-3)
	z, ok := roots.Near(g, start, step)
	if size := math.Abs(g(start)) + math.Abs(g(start+step/100)); !ok || math.Abs(g(z)) > size { // a pole is no root
		return errors.New("no " + b.rangeInWords(lo, hi) + " makes the limit state 0 at the design values")
	}
	v.z, v.x = z, slices.Clone(b.x)
	v.factors = partialFactors(v.x, b.frame[b.variables:], v.alpha)
	return nil
}

// standardValues applies EN 1990, annex C. The design point at the target tells resistances from loads.
func (b *bench) standardValues(s solution) designValues {
	const accompanying = 0.4
	roles := b.joint.Importance(slices.Clone(s.points[0].Alpha))
	sigmas := b.sigmasAtMeans(roles)
	var squares [2]float64 // of the resistance and of the effect
	dominant := [2]int{-1, -1}
	sideOf := func(i int) int {
		if roles[i] > 0 {
			return 0
		}
		return 1
	}
	for i, sigma := range sigmas {
		side := sideOf(i)
		if squares[side] += sigma * sigma; roles[i] != 0 && (dominant[side] < 0 || sigma > sigmas[dominant[side]]) {
			dominant[side] = i
		}
	}
	if b.leader >= 0 && roles[b.timed[b.leader]] < 0 {
		dominant[1] = b.timed[b.leader]
	}
	v := designValues{alpha: make([]float64, b.variables), sigmaRatio: math.Sqrt(squares[1] / squares[0])}
	standard := [2]float64{0.8, -0.7}
	if v.sigmaRatio <= leastSigmaRatio {
		standard = [2]float64{1, -0.4}
	} else if v.sigmaRatio >= mostSigmaRatio {
		standard = [2]float64{0.4, -1}
	}
	for i, role := range roles {
		if side := sideOf(i); i == dominant[side] {
			v.alpha[i] = standard[side]
		} else if role != 0 {
			v.alpha[i] = accompanying * standard[side]
		}
	}
	return v
}

// sigmasAtMeans returns each variable's part in the standard deviation of g, linearised at the means. Where that
// does not exist, the shares at the design point stand in.
func (b *bench) sigmasAtMeans(roles []float64) []float64 {
	sigmas := make([]float64, b.variables)
	for i, d := range b.marginals {
		b.x[i], sigmas[i] = d.Moments()
	}
	clear(b.byFrame[:b.variables])
	b.limits[0].g.Gradient(b.frame, b.byFrame, b.scratch)
	isSound := b.chain == nil
	for i, role := range roles {
		sigmas[i] *= b.byFrame[i]
		isSound = isSound && isFinite(sigmas[i]) && (sigmas[i]*role > 0 || (sigmas[i] == 0 && role == 0))
	}
	if !isSound {
		copy(sigmas, roles)
	}
	for i := range sigmas {
		sigmas[i] = math.Abs(sigmas[i])
	}
	return sigmas
}
