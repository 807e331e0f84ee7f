package calibration_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// The studies in this file each have two features that meet. Their expected values come from closed forms and from
// quadrature over gonum's distributions.

func lognormalOf(mean, cov float64) distuv.LogNormal {
	return distuv.LogNormal{Mu: math.Log(mean / math.Hypot(1, cov)), Sigma: math.Sqrt(math.Log1p(cov * cov))}
}

func gumbelOf(mean, cov float64) distuv.GumbelRight {
	const euler = 0.5772156649015329
	scale := mean * cov * math.Sqrt(6) / math.Pi
	return distuv.GumbelRight{Mu: mean - euler*scale, Beta: scale}
}

// meanOver returns the mean of f(X), by Gauss–Legendre quadrature over the standard normal value of X.
// X is given by its quantiles.
func meanOver(quantile func(p float64) float64, f func(x float64) float64) float64 {
	const reach, points = 7.5, 120
	integrand := func(u float64) float64 { return distuv.UnitNormal.Prob(u) * f(quantile(phi(u))) }
	return quad.Fixed(integrand, -reach, reach, points, nil, 0)
}

// The strut caps the resistance, so that more stirrups soon add nothing to it.
const stirrups = `
target: 3.8
variables:
  fy: {dist: lognormal, mean: 560, nominal: 500, cov: 0.055}
  fc: {dist: lognormal, mean: 38, nominal: 30, cov: 0.18}
  G: {dist: normal, mean: 0.7*V, cov: 0.08}
  Q: {dist: gumbel, nominal: 0.3*V, bias: 0.6, cov: 0.35}
limit_state: min(Asw*fy/1000, 25*fc) - G - Q
design:
  variable: Asw
  sections: [400, 500, 670, 800, 1000, 1340, 1570, 2260]
  rules:
    stirrups: Asw*fy_k/gamma_S/1000 >= 1.35*G_k + 1.5*Q_k
    strut: 25*fc_k/1.5 >= 1.35*G_k + 1.5*Q_k
factors:
  gamma_S: {value: 1.15, min: 0.8, max: 1.5}
situations:
  grid: {V: [120, 150, 200, 300]}
`

// By hand, the design load is 1.395·V, which the strut's 500 kN carries in every situation. The stirrups need
// 1.395·V·1.15/0.5 = 385, 481, 642 and 963 mm²/m, and each takes the next area of the list.
func TestTheLeastStirrupsAreChosenThoughTheStrutCapsTheResistance(t *testing.T) {
	situations := must(t, calibration.Check, stirrups).Current.Situations
	for i, want := range []float64{400, 500, 670, 1000} {
		near.Absolute(t, situations[i].ID, situations[i].Z, want, 0)
	}
}

// A deeper beam is heavier, so that depth helps in bending and does harm at the support.
const greatestDepth = `
target: 3.8
variables:
  f: {dist: lognormal, mean: 30, cov: 0.15, fractile: 5%}
  R: {dist: lognormal, mean: 150, cov: 0.1}
  G: {dist: normal, mean: 8, cov: 0.1}
  Q: {dist: gumbel, nominal: 10, bias: 0.6, cov: 0.35}
limit_states:
  bending: (f*200*h^2/6 - (G + Q + 25e-6*200*h)*6000^2/8)/1e6
  support: R - (G + Q + 25e-6*200*h)*6000/2/1000
design:
  variable: h
  rules:
    bending: f_k/gM*200*h^2/6 >= (1.35*(G_k + 25e-6*200*h) + 1.5*Q_k)*6000^2/8
    depth: h <= 1000
factors: {gM: {value: 1.3, min: 1, max: 2}}
`

func TestAGreatestDepthOnlyLimitsTheChoice(t *testing.T) {
	const width, span, weightPerDepth = 200.0, 6000.0, 25e-6 * 200
	strength, bearing := lognormalOf(30, 0.15), lognormalOf(150, 0.1)
	permanent, imposed := distuv.Normal{Mu: 8, Sigma: 0.8}, gumbelOf(6, 0.35)

	// The rule for bending is a·h² ≥ b·h + c, whose root is 467.9 mm.
	a := strength.Quantile(0.05) / 1.3 * width / 6
	b := 1.35 * weightPerDepth * span * span / 8
	c := (1.35*8 + 1.5*10) * span * span / 8
	depth := (b + math.Sqrt(b*b+4*a*c)) / (2 * a)

	// Under a given load the two failures are independent. Quadrature over the loads gives β = 4.77.
	pf := meanOver(permanent.Quantile, func(g float64) float64 {
		return meanOver(imposed.Quantile, func(q float64) float64 {
			load := g + q + weightPerDepth*depth
			inBending := strength.CDF(load * span * span / 8 / (width * depth * depth / 6))
			atSupport := bearing.CDF(load * span / 2 / 1000)
			return inBending + atSupport - inBending*atSupport
		})
	})

	s := with(t, calibration.Check, greatestDepth, calibration.Options{Method: "integral"}).Current.Situations[0]
	near.Relative(t, "the depth", s.Z, depth, 1e-9)
	near.Absolute(t, "β", s.Beta, indexOf(pf), 0.01)
	if s.Rule != "bending" {
		t.Errorf("the rule %q governs, want bending", s.Rule)
	}
}

// Wind acts on the depth h, so that each section adds the two actions in proportions of its own.
const exactSections = `
target: 3.8
period: 50 years
combination: exact
variables:
  f: {dist: lognormal, mean: 1, cov: 0.1, fractile: 5%}
  Q: {dist: gumbel, mean: 0.45, nominal: 1, cov: 0.5, period: 5 years, interval: 5 years}
  W: {dist: gumbel, mean: 0.6, nominal: 1, cov: 0.25, period: 1 year, interval: 1 week}
limit_state: f*Wy - Q - h*W
design:
  sections:
    - {Wy: 1.8, h: 0.5}
    - {Wy: 2.6, h: 0.65}
    - {Wy: 3.2, h: 0.75}
    - {Wy: 3.8, h: 0.85}
    - {Wy: 4.5, h: 0.95}
  rules: [f_k*Wy >= gamma*(Q_k + h*W_k)]
factors:
  gamma: {value: 1.0, min: 1, max: 2.5}
`

// betaOfSection is by quadrature. The life is ten independent spells of 5 years, in each of which one Q meets the
// greatest wind of those years.
func betaOfSection(modulus, depth float64) float64 {
	strength, imposed, wind := lognormalOf(1, 0.1), gumbelOf(0.45, 0.5), gumbelOf(0.6, 0.25)
	wind.Mu += wind.Beta * math.Log(5)
	pf := meanOver(strength.Quantile, func(f float64) float64 {
		inOneSpell := meanOver(wind.Quantile, func(w float64) float64 { return imposed.Survival(f*modulus - depth*w) })
		return 1 - math.Pow(1-inOneSpell, 10)
	})
	return indexOf(pf)
}

func TestEachSectionHasItsOwnExactSum(t *testing.T) {
	r := must(t, calibration.Run, exactSections)

	// With f_k = 0.844 and γ = 1, the first section carries 1.52 and needs 1.5.
	current := r.Current.Situations[0]
	near.Absolute(t, "the current section", current.Z, 1.8, 0)
	near.Absolute(t, "its β by FORM", current.Beta, betaOfSection(1.8, 0.5), 0.02)

	// The third section has β = 3.635, and the fourth is further above the target than that is below it.
	calibrated := r.Calibrated.Situations[0]
	near.Absolute(t, "the calibrated section", calibrated.Z, 3.2, 0)
	near.Absolute(t, "its β by FORM", calibrated.Beta, betaOfSection(3.2, 0.75), 0.01)
	near.Absolute(t, "its β by the integral", r.Checks.Integrals[0].Exact, betaOfSection(3.2, 0.75), 0.005)
}

// The member loses k a year until a repair after 3 years, and 0.5 a year that no repair makes good.
const repairedAndSeen = `
period: 4 years
time: {variable: t, aim: yearly}
variables:
  Q: {dist: gumbel, location: 0, scale: 1, period: 1 year, interval: 1 year}
  k: {dist: normal, mean: 0.6, std: 0.2}
limit_state: 10 - 0.5*t - k*if(t <= 3, t, t - 3) - Q
given: k <= 0.2
`

// betaOfRepaired is that of one year, given survival until then and that k is at most some value.
// It is by quadrature over k. Each year's load meets the least strength of that year, which is at its end.
func betaOfRepaired(year int, mostLoss float64) float64 {
	loss, load := distuv.Normal{Mu: 0.6, Sigma: 0.2}, distuv.GumbelRight{Mu: 0, Beta: 1}
	knownLoss := func(p float64) float64 { return loss.Quantile(p * loss.CDF(mostLoss)) }
	survivalOf := func(years int) float64 {
		return meanOver(knownLoss, func(k float64) float64 {
			strengths := []float64{9.5 - k, 9 - 2*k, 8.5 - 3*k, 8 - k}
			survival := 1.0
			for _, strength := range strengths[:years] {
				survival *= load.CDF(strength)
			}
			return survival
		})
	}
	return indexOf(1 - survivalOf(year)/survivalOf(year-1))
}

// With the condition the last year is the worst. Without it, that is the year before the repair.
func TestTheBetaWithoutAConditionHasItsOwnWorstYear(t *testing.T) {
	s := analysed(t, repairedAndSeen)
	near.Absolute(t, "β with the condition", s.Beta, betaOfRepaired(4, 0.2), 0.02)
	near.Absolute(t, "β without it", s.Given.BetaWithout, betaOfRepaired(3, math.Inf(1)), 0.02)
}
