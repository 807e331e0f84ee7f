package calibration_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/templates"
)

// computed takes a study, or the name of a template.
func computed(t *testing.T, compute computation, text string, options calibration.Options) *calibration.Result {
	t.Helper()
	if template, ok := templates.YAML(text); ok {
		text = string(template)
	}
	return with(t, compute, text, options)
}

func TestSudretsCorrodedBeam(t *testing.T) {
	s := computed(t, calibration.Analyse, "corrosion", calibration.Options{Method: "integral"}).Situations[0]
	near.Absolute(t, "conditioned", s.Beta, 2.62, 0.005)
	near.Absolute(t, "at the last instant", s.Life.Instant[19], 3.912, 0.0005)
	near.Absolute(t, "PHI2", s.Life.Bound[19], 1.107, 0.001)
	near.Absolute(t, "the end of the curve", s.Life.Cumulative[19], s.Beta, 1e-9)
}

// The logarithm of Miner's sum is normal with one slope, so every β has a closed form.
func TestFatigueFactorAndYearlyBeta(t *testing.T) {
	template, _ := templates.YAML("fatigue")
	oneSlope, _, _ := strings.Cut(string(template), "  two slopes:")
	oneSlope = strings.Replace(oneSlope, "[0.8, 0.9, 1.0]", "[0.9]", 1)
	varianceOfS := math.Log1p(2.21 * 2.21 / (12.1 * 12.1))
	mean, std := 1.08-math.Log(1.09)/2+4.1*varianceOfS/2, math.Sqrt(math.Log(1.09)+0.54*0.54+4.1*4.1*varianceOfS)
	failedBy := func(age, factor float64) float64 {
		return distuv.UnitNormal.CDF(-(mean + math.Log(factor*25/age)) / std)
	}
	yearly := func(age, factor float64) float64 {
		return indexOf((failedBy(age, factor) - failedBy(age-1, factor)) / (1 - failedBy(age-1, factor)))
	}

	r := computed(t, calibration.Run, oneSlope, calibration.Options{})
	near.Absolute(t, "the factor", r.Calibrated.Factors.Number("DFF"), 6.58, 0.005)
	life := r.Current.Situations[0].Life
	near.Absolute(t, "the last year", life.Yearly[24], 3.04, 0.005)
	for i, age := range life.Ages {
		near.Absolute(t, fmt.Sprint("cumulative at ", age), life.Cumulative[i], indexOf(failedBy(age, 3)), 1e-6)
		near.Absolute(t, fmt.Sprint("yearly at ", age), life.Yearly[i], yearly(age, 3), 1e-6)
	}
	near.Absolute(t, "the year of crossing", life.BelowTarget, math.Ceil(25*3/6.58), 0)

	factor := computed(t, calibration.Run, oneSlope, calibration.Options{Aim: "yearly"}).Calibrated.Factors.Number("DFF")
	near.Absolute(t, "calibrated to a yearly β", yearly(25, factor), 3.1, 1e-4)
	s := computed(t, calibration.Check, oneSlope, calibration.Options{Aim: "yearly", Method: "integral"}).Current.Situations[0]
	near.Absolute(t, "a yearly β by the integral", s.Beta, yearly(25, 3), 0.006)
}

func TestTwoSlopesSizeAsMinersSumByQuadrature(t *testing.T) {
	s := computed(t, calibration.Check, "fatigue", calibration.Options{}).Current.Situations[3]
	k, ranges := math.Exp(34.63-1.08), distuv.Weibull{K: 0.8, Lambda: s.Z}
	knee := math.Pow(k/1e7, 1/4.1)
	damage := func(stress float64) float64 {
		return ranges.Prob(stress) * math.Pow(stress, 4.1) / k * min(1, stress*stress/(knee*knee))
	}
	sum := quad.Fixed(damage, 0, knee, 200, nil, 0) + quad.Fixed(damage, knee, 200*knee, 2000, nil, 0)
	near.Relative(t, "the design sum", 3*25*5589061*sum, 1, 1e-7)
}

const weakening = `
period: 30 years
time: {variable: t%s}
variables:
  R: {dist: lognormal, mu_ln: 2.1, sigma_ln: 0.15}
  Q: {dist: gumbel, location: 2, scale: 0.35, period: 1 year%s}
limit_state: %s
given: [%s]
`

// survival integrates over R the probability that it is above least, and that each interval's load stays below the strength at its end.
func survival(until, interval, least float64) float64 {
	return quad.Fixed(func(u float64) float64 {
		hazard := 0.0
		for start := 0.0; start < until-1e-9; start += interval {
			hazard += interval * math.Exp(-(math.Exp(2.1+0.15*u)*(1-0.008*min(start+interval, until))-2)/0.35)
		}
		return distuv.UnitNormal.Prob(u) * math.Exp(-hazard)
	}, max(-9, (math.Log(least)-2.1)/0.15), 9, 300, nil, 0)
}

func TestARenewedLoadOnAWeakeningMemberAgainstQuadrature(t *testing.T) {
	const linear, curved = "R*(1 - 0.008*t) - Q", "1 - (Q/R)^3/(1 - 0.008*t)^3"
	for _, c := range []struct {
		time, renewal, g, given   string
		from, to, interval, least float64
	}{
		{"", "", linear, "", 0, 30, 0.01, 0},
		{"", ", interval: 1 year", linear, "", 0, 30, 1, 0},
		{"", ", interval: 1 month", curved, "", 0, 30, 1.0 / 12, 0},
		{", aim: yearly", ", interval: 1 year", linear, "", 29, 30, 1, 0},
		{", aim: yearly", ", interval: 10 years", linear, "", 20, 21, 10, 0},
		{", survived: 20 years", ", interval: 1 year", linear, "", 20, 50, 1, 0},
		{"", ", interval: 1 year", linear, "R >= 6", 0, 30, 1, 6},
		{", aim: yearly, survived: 10 years", ", interval: 1 year", linear, "R >= 6", 39, 40, 1, 6},
	} {
		text := fmt.Sprintf(weakening, c.time, c.renewal, c.g, c.given)
		t.Run(c.time+c.renewal+c.given, func(t *testing.T) {
			t.Parallel()
			want := indexOf(1 - survival(c.to, c.interval, c.least)/survival(c.from, c.interval, c.least))
			r := computed(t, calibration.Analyse, text, calibration.Options{})
			near.Absolute(t, "the check by the integral", r.Checks.Integrals[0].Exact, want, 0.015)
			near.Absolute(t, "FORM", r.Situations[0].Beta, want, 0.1)
			if len(r.Warnings) > 0 {
				t.Error(r.Warnings)
			}
		})
	}
}

func TestTimeChangesNothingThatDoesNotAge(t *testing.T) {
	for _, name := range []string{"member", "two-actions"} {
		template, _ := templates.YAML(name)
		plain := computed(t, calibration.Check, name, calibration.Options{}).Current.Situations
		for i, s := range computed(t, calibration.Check, string(template)+"\ntime: age\n", calibration.Options{}).Current.Situations {
			near.Absolute(t, name, s.Beta, plain[i].Beta, 1e-7)
			near.Relative(t, name+": Q at the design point", s.DesignPoint.Number("Q"), plain[i].DesignPoint.Number("Q"), 1e-5)
		}
	}
}

func TestAProcessOnAFixedBarrierHasRicesRate(t *testing.T) {
	crossings := 730 * math.Sqrt2 / (2 * math.Pi) * math.Exp(-25.0/2)
	for g, sides := range map[string]float64{"11 - F": 1, "9 + F": 1, "exp(1.1) - exp(F/10)": 1, "10 - abs(F - 1)": 2, "100 - (F - 1)^2": 2} {
		r := computed(t, calibration.Analyse, "period: 2 years\nvariables: {F: {dist: normal, mean: 1, std: 2, correlation_time: 1 day}}\nlimit_state: "+g, calibration.Options{})
		near.Relative(t, g, r.Situations[0].Pf, 1-math.Pow(phi(5)*math.Exp(-crossings), sides), 1e-5)
	}
}

func TestAWeakeningThatIsUndoneIsNotMissed(t *testing.T) {
	const text = "period: 40 years\ntime: t\nvariables: {R: {dist: normal, mean: 10, std: 1}}\nlimit_state: "
	near.Absolute(t, "before a repair", computed(t, calibration.Analyse, text+"R - 5 - 0.1*if(t < 27, t, t - 27)", calibration.Options{}).Situations[0].Beta, 2.3, 1e-6)
	const loaded = "period: 40 years\ntime: t\nvariables: {Q: {dist: gumbel, location: 0, scale: 1, period: 1 year}}\nlimit_state: if(t < 27, 12, 10) - Q"
	near.Relative(t, "a step under a load", computed(t, calibration.Analyse, loaded, calibration.Options{}).Situations[0].Pf, -math.Expm1(-27*math.Exp(-12)-13*math.Exp(-10)), 1e-6)
	near.Absolute(t, "a brief weakness", computed(t, calibration.Analyse, text+"R - 5 - 3*exp(-(t - 17.6)^2/0.1)", calibration.Options{}).Situations[0].Beta, 2, 0.01)
	if r := computed(t, calibration.Analyse, text+"R - 5 - 3/(1 + 300*abs(t - 17.6))", calibration.Options{}); !warns(r, "coarse-time") {
		t.Errorf("a weakness of a day gives β = %v and %v", r.Situations[0].Beta, r.Warnings)
	}
}

// With a fixed strength FORM is exact, and each probability is a sum of hazards.
func TestEachYearOfAFixedStrength(t *testing.T) {
	gaining := func(age float64) float64 { return math.Exp(-(9 - 4*math.Exp(-age/3))) }
	everyYear := 0.0
	for year := range 70 {
		everyYear += gaining(float64(year))
	}
	for _, c := range []struct {
		aim, renewal, g string
		hazard          float64
	}{
		{"cumulative", ", interval: 1 year", "9 - 4*exp(-t/3) - Q", everyYear},
		{"yearly", ", interval: 1 year", "9 - 4*exp(-t/3) - Q", gaining(0)},
		{"cumulative", "", "9 - 4*exp(-t/0.1) - Q", quad.Fixed(func(age float64) float64 { return gaining(30 * age) }, 0, 2, 200, nil, 0) + 68*math.Exp(-9)},
		{"yearly", "", "9 - 0.1*if(t < 40, t, t - 40) - Q", 10 * (math.Exp(-5) - math.Exp(-5.1))},
	} {
		text := fmt.Sprintf("period: 70 years\ntime: t\nvariables: {Q: {dist: gumbel, location: 0, scale: 1, period: 1 year%s}}\nlimit_state: %s", c.renewal, c.g)
		near.Absolute(t, c.aim+c.renewal+" of "+c.g, computed(t, calibration.Analyse, text, calibration.Options{Aim: c.aim}).Situations[0].Beta, indexOf(-math.Expm1(-c.hazard)), 0.004)
	}
}

func TestAProofLoadRulesOutTheFirstYears(t *testing.T) {
	const text = "period: 20 years\ntime: {variable: t, aim: yearly, survived: 30 years}\nlimit_state: R*(1 - 0.004*t) - G\ngiven: 0.85*R > G\n" +
		"variables: {R: {dist: lognormal, mu_ln: 0.6, sigma_ln: 0.15}, G: {dist: lognormal, mu_ln: 0, sigma_ln: 0.1}}"
	failedBy := func(age float64) float64 { return phi(-(0.6 + math.Log(1-0.004*age)) / math.Hypot(0.15, 0.1)) }
	for _, method := range []string{"form", "integral"} {
		near.Absolute(t, method, computed(t, calibration.Analyse, text, calibration.Options{Method: method}).Situations[0].Beta, indexOf((failedBy(50)-failedBy(49))/(1-failedBy(49))), 0.005)
	}
}
