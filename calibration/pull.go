package calibration

import (
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A pull is Σ weight·(factor − centre)² + rest. The zero value is none.
type pull struct {
	weights, centres []float64 // by factor
	rest             float64
}

func (p pull) at(factors []float64) float64 {
	sum := p.rest
	for i, weight := range p.weights {
		if gap := factors[i] - p.centres[i]; weight > 0 && isFinite(gap) {
			sum += weight * gap * gap
		}
	}
	return sum
}

func (p pull) addTo(point *optimum.Point, free []int, factors []float64) {
	if p.weights == nil {
		return
	}
	point.Value += p.at(factors)
	for k, i := range free {
		point.Gradient[k] += 2 * p.weights[i] * (factors[i] - p.centres[i])
		point.Curvature.SetSym(k, k, point.Curvature.At(k, k)+2*p.weights[i])
	}
}

// readPull finds the variables that each free factor belongs to: those under "of", or else the X of a name such as gamma_X.
func (m *model) readPull() {
	strength := optionOr(m.options.Pull, "--pull", m.study.Pull)
	if m.pullStrength = m.number(strength, "the pull"); m.pullStrength < 0 {
		m.fail(strength.Pos, "the pull cannot be negative; 1 is usual")
	}
	var variables []string
	for _, f := range m.families {
		variables = append(variables, f.namesOf(variableSymbol)...)
	}
	pulled := map[int][]string{}
	for i, f := range m.study.Factors {
		var names []string
		for _, name := range strings.FieldsFunc(f.Of.Text, func(r rune) bool { return strings.ContainsRune("*·× ", r) }) {
			if names = append(names, name); !slices.Contains(variables, name) {
				m.fail(f.Of.Pos, "of takes a variable, or a product such as theta_R*R, and %q is none; %s", name, suggest.Hint(name, slices.Compact(slices.Sorted(slices.Values(variables)))))
			}
		}
		if stem, suffix, _ := strings.Cut(f.Name.Text, "_"); names == nil && (stem == "gamma" || stem == "γ") && slices.Contains(variables, suffix) {
			names = []string{suffix}
		}
		if names != nil && m.factors[i].IsFree() {
			pulled[i] = names
		}
	}
	switch {
	case !(m.pullStrength > 0) || m.command != runCommand:
	case len(pulled) == 0:
		m.lack(strength.Pos, "the pull needs to know which variable a free factor belongs to; write one as {value: 1.3, min: 1, max: 2, of: R}")
	case slices.ContainsFunc(m.families, func(f *family) bool { return !f.isSized || f.sections != nil }):
		m.fail(strength.Pos, "the pull needs each situation's own partial factors, and so rules that size it, with no list of sections")
	default:
		m.pulled = pulled
	}
}

// findPull gathers δ Σ w (γ − γ*)² of Sørensen 2004, note 8, equation 19, where γ* is the factor that a situation has when it
// is sized to the target by FORM. A factor is pulled only by the situations whose size it changes under the current factors.
func (s *search) findPull() (pull, error) {
	n, byFORM := len(s.free), s.fork()
	byFORM.method = formMethod
	designs, err := byFORM.describeAll("designing to the target", s.currentFactors(), (*bench).design)
	if err != nil {
		return pull{}, err
	}
	acts := make([]bool, n*len(designs))
	err = s.sweep("finding where the factors act", nil, s.currentFactors(), func(b *bench, chunk, j int) error {
		r := &s.sums[chunk].reading
		err := s.measure(b, j, r)
		for k, slope := range r.slopes {
			acts[j*n+k] = slope != 0
		}
		return err
	})
	p := pull{weights: make([]float64, len(s.values)), centres: make([]float64, len(s.values))}
	for k, i := range s.free {
		var sum, squares float64
		for j := range designs {
			if own := productOf(designs[j].PartialFactors, s.pulled[i]); acts[j*n+k] && isFinite(own) {
				weight := s.pullStrength * designs[j].Weight
				p.weights[i], sum, squares = p.weights[i]+weight, sum+weight*own, squares+weight*own*own
			}
		}
		if p.weights[i] > 0 {
			p.centres[i], p.rest = sum/p.weights[i], p.rest+squares-sum*sum/p.weights[i]
		}
	}
	return p, err
}

// productOf leaves out the names that a situation does not have, and returns NaN if it has none.
func productOf(values Values, names []string) float64 {
	product, count := 1.0, 0
	for _, name := range names {
		if values.index(name) >= 0 {
			product, count = product*values.Number(name), count+1
		}
	}
	if count == 0 {
		return math.NaN()
	}
	return product
}
