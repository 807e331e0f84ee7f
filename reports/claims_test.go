package reports_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/reports"
)

// openingsOf returns the summary and the first page of the PDF, each as one line.
func openingsOf(t *testing.T, r *calibration.Result) []string {
	t.Helper()
	summary := string(bytesOf(t, func(w io.Writer) error { return reports.Summary(w, r) }))
	cover := tool(t, pdfOf(t, r), "pdftotext", "-l", "1", "-", "-")
	return []string{strings.Join(strings.Fields(summary), " "), strings.Join(strings.Fields(cover), " ")}
}

func TestTheTargetIsSaidToBeMetOnlyIfItIs(t *testing.T) {
	const suction = `
period: 50 years
target: 2
variables: {R: {dist: lognormal, mean: 9, cov: 0.1}, W: {dist: %s, mean: -3, cov: 0.25, period: 1 year}}
limit_state: R + W`
	// FORM gives 3. The surface bends towards the origin, so the true β is below 2.9.
	const curved = `
target: 2.95
variables: {U: {dist: normal, mean: 0, std: 1}, W: {dist: normal, mean: 0, std: 1}}
limit_state: 3 - U - 0.12*W^2`
	for _, c := range []struct {
		study, says string
		isMet       bool
	}{
		{fmt.Sprintf(suction, "gumbel_min"), "That checks the method, not the model", true},
		{fmt.Sprintf(suction, "gumbel"), "β is too high", false},
		{curved, "but β by the full integral is", false},
	} {
		for _, text := range openingsOf(t, resultOf(t, calibration.Check, c.study)) {
			expectAll(t, text, c.says)
			if strings.Contains(text, "meets the target") != c.isMet {
				t.Errorf("whether the target is met should be %v in %s", c.isMet, text)
			}
		}
	}
}

// The resistance is so correlated with the load that its α is negative.
func TestAPartialFactorIsNamedByItsSideAndNotByAlpha(t *testing.T) {
	const text = `
target: 3
variables:
  R: {dist: normal, mean: 1, cov: 0.05}
  G: {dist: normal, mean: 1, cov: 0.3}
correlation: [[R, G, 0.8]]
limit_state: z*R - k*G
design: {variable: z}
situations: {grid: {k: [1, 2]}}`
	r := resultOf(t, calibration.Design, text)
	if alpha := r.Situations[0].Alpha.Number("R"); alpha >= 0 {
		t.Fatalf("α of R is %v, so this tests nothing", alpha)
	}
	expectAll(t, openingsOf(t, r)[0], `R_?k / design point`, `design point / G_?k`)
}
