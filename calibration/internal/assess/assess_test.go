package assess

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/codecalibration/calibrate/calibration/internal/model"
)

// studies each take another route to β. Most have three variables, so that they share an assessor's solver and buffers.
var studies = map[string]string{
	"correlated": `
variables:
  R: {dist: lognormal, mean: 1, cov: 0.1 + 0.01*z}
  G: {dist: normal, mean: 1, cov: 0.1}
  Q: {dist: gumbel, mean: q, cov: 0.3}
correlation: [[R, G, 0.3]]
limit_state: z*R - G - Q
design: {variable: z, rules: [z >= 2*(G_k + Q_k)]}
situations: {grid: {q: [0.5, 1]}}
`,
	"dependent": `
variables:
  H: {dist: lognormal, mean: q, cov: 0.2}
  S: {dist: normal, mean: 2*H, std: 0.2}
limit_state: z - S
design: {variable: z, rules: [z >= 4*H_k]}
situations: {grid: {q: [1, 2]}}
`,
	"exact sum with sections": `
period: 50 years
combination: exact
variables:
  f: {dist: lognormal, mean: 1, cov: 0.1}
  Q: {dist: gumbel, mean: q, cov: 0.5, period: 5 years, interval: 5 years}
  W: {dist: gumbel, mean: 0.6, cov: 0.25, period: 1 year, interval: 1 week}
limit_state: f*Wy - Q - h*W
design:
  sections: [{Wy: 2.6, h: 0.65}, {Wy: 3.2, h: 0.75}]
  rules: [Wy >= 3*(Q_k + h*W_k)]
situations: {grid: {q: [0.4, 0.5]}}
`,
	"ageing with a yearly aim": `
period: 3 years
time: {variable: t, aim: yearly}
variables:
  R: {dist: lognormal, mean: 1, cov: 0.05}
  k: {dist: lognormal, mean: q, cov: 0.3}
  Q: {dist: gumbel, location: 0, scale: 1, period: 1 year}
limit_state: z*R - k*if(t <= 2, t, t - 2) - Q
design: {variable: z, rules: [z >= 9]}
situations: {grid: {q: [0.01, 0.5]}}
`,
	"given": `
variables:
  R: {dist: normal, mean: 10, std: 1.5}
  G: {dist: normal, mean: 2, std: 0.3}
  Q: {dist: gumbel, mean: q, std: 1}
limit_state: z*R - G - Q
given: z*R >= 7
design: {variable: z, rules: [z*R_k >= 2.5*(G_k + Q_k)]}
situations: {grid: {q: [2, 2.5]}}
`,
	"system": `
variables:
  A: {dist: lognormal, mean: 1, cov: 0.1}
  B: {dist: lognormal, mean: 1.2, cov: 0.2}
  Q: {dist: gumbel, mean: 1, cov: q}
limit_states: {a: z*A - Q, b: z*B - Q}
design: {variable: z, rules: [z >= 2.5*Q_k]}
situations: {grid: {q: [0.2, 0.3]}}
`,
}

// bitForBit compares all fields, exported or not. It leaves out functions, which cannot be compared.
var bitForBit = cmp.Options{
	cmp.Exporter(func(reflect.Type) bool { return true }),
	cmp.Comparer(func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }),
	cmp.FilterPath(func(p cmp.Path) bool { return p.Last().Type().Kind() == reflect.Func }, cmp.Ignore()),
}

// A request is a case with the method to assess it by.
type request struct {
	Case
	name, method string
}

// requestsOf returns each situation by FORM, and the first by importance sampling too. Where the study allows, each
// comes also with the other sections and without its conditions.
func requestsOf(t *testing.T, name string, m *model.Model) (requests []request) {
	t.Helper()
	for i := range m.Situations {
		c := sized(t, m, i)
		cases := []Case{c}
		for _, section := range c.Family().Sections {
			if !slices.Equal(section.Sizes, c.Sizes) {
				cases = append(cases, Case{Situation: c.Situation, Factors: c.Factors, Sizes: section.Sizes})
			}
		}
		if len(c.Family().Conditions) > 0 {
			c.WithoutConditions = true
			cases = append(cases, c)
		}
		for _, c := range cases {
			requests = append(requests, request{Case: c, name: name + ", " + c.Situation.ID, method: model.FORM})
		}
	}
	if m.Period.IsYearly { // which is slow to sample
		return requests
	}
	sampled := requests[0]
	sampled.method = "is"
	return append(requests, sampled)
}

func (r request) assessedOn(t *testing.T, a *Assessor) Assessment {
	t.Helper()
	assessment, err := a.By(r.method).Assess(t.Context(), r.Case)
	if err != nil {
		t.Fatalf("%s by %s: %v", r.name, r.method, err)
	}
	return assessment
}

func TestAnAssessmentDependsOnNothingButItsCase(t *testing.T) {
	var requests []request
	for _, name := range slices.Sorted(maps.Keys(studies)) {
		requests = append(requests, requestsOf(t, name, compiled(t, studies[name]))...)
	}
	fresh := make([]Assessment, len(requests))
	for i, r := range requests {
		fresh[i] = r.assessedOn(t, newAssessor(r.method))
	}

	const orders = 3
	random := rand.New(rand.NewPCG(1, 2))
	shared := newAssessor(model.FORM)
	for range orders {
		got := make([]Assessment, len(requests))
		for _, i := range random.Perm(len(requests)) {
			got[i] = requests[i].assessedOn(t, shared)
		}
		// They are compared only now, so that one which a later assessment has overwritten is noticed too.
		for i, r := range requests {
			if diff := cmp.Diff(fresh[i], got[i], bitForBit, cmpopts.IgnoreTypes(r.Situation)); diff != "" {
				t.Fatalf("%s by %s (-on a fresh assessor +after other cases):\n%s", r.name, r.method, diff)
			}
		}
	}
}

func TestAssessingChangesNeitherTheModelNorTheCase(t *testing.T) {
	for name, text := range studies {
		used, untouched := compiled(t, text), compiled(t, text)
		a := newAssessor(model.FORM)
		for _, r := range requestsOf(t, name, used) {
			sizes, factors := slices.Clone(r.Sizes), slices.Clone(r.Factors)
			r.assessedOn(t, a)
			if !slices.Equal(r.Sizes, sizes) || !slices.Equal(r.Factors, factors) {
				t.Errorf("%s: the sizes %v and factors %v became %v and %v", r.name, sizes, factors, r.Sizes, r.Factors)
			}
		}
		if diff := cmp.Diff(untouched, used, bitForBit); diff != "" {
			t.Errorf("%s (-as compiled +after assessing):\n%s", name, diff)
		}
	}
}

func TestACancelledContextStopsAssessingAndApproximating(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, text := range studies {
		c := sized(t, compiled(t, text), 0)
		for _, method := range []string{model.FORM, model.Integral, "mc", "is"} {
			if _, err := newAssessor(method).Assess(ctx, c); !errors.Is(err, context.Canceled) {
				t.Errorf("%s by %s: got %v", name, method, err)
			}
		}
		if _, err := newAssessor(model.FORM).Approximate(ctx, c, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, approximated: got %v", name, err)
		}
	}
}

func TestACancelledContextStopsTheReviewOfAgeing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	c := sized(t, compiled(t, studies["ageing with a yearly aim"]), 0)
	if _, err := newAssessor(model.FORM).Assess(ctx, c); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
