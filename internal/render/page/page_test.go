package page_test

import (
	"math"
	"testing"

	"github.com/codecalibration/calibrate/internal/render/page"
)

func TestNumbers(t *testing.T) {
	for want, n := range map[string]page.Number{
		"3.742":         page.ThreeDecimals.Of(3.7415001),
		"0.00":          page.TwoDecimals.Of(-0.001),
		"−1.50":         page.TwoDecimals.Of(-1.5),
		"10.00":         page.Significant.Of(9.99996),
		"0.001234":      page.Significant.Of(0.001234),
		"2.100·10¹¹":    page.Significant.Of(2.1e11),
		"7.23·10⁻⁵":     page.Probability.Of(7.2348e-5),
		"<\u00a010⁻³⁰⁰": page.Probability.Of(0),
		"+2.8\u00a0%":   page.Change.Of(0.028),
		"0.0\u00a0%":    page.Change.Of(1e-9),
		"0.057\u00a0%":  page.Weight.Of(0.000567),
		"0.025":         page.AsWritten.Of(0.025),
		"":              page.Significant.Of(math.NaN()),
	} {
		if got := n.String(); got != want {
			t.Errorf("%v shows as %q, want %q", n.Value, got, want)
		}
	}
}

func TestFormulas(t *testing.T) {
	for text, want := range map[string]string{
		"z*R_k/gamma_M >= psi0_wind*Q_k": "z·R_k/γ_M ≥ ψ_0,wind·Q_k",
		"1e-3 - shape_term**2":           "1e-3 − shape_term^2",
		"a\x0eb\x1b[2J":                  "a\ufffdb\ufffd[2J",
	} {
		if got := page.Flat(page.Formula(text)); got != want {
			t.Errorf("%q shows as %q, want %q", text, got, want)
		}
	}
}
