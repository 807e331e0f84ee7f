package calibration

import (
	"fmt"
	"testing"

	"github.com/codecalibration/calibrate/calibration/study"
)

// BenchmarkSizingByCode times the sizing alone, for a rule that is linear in the design values and for one that is not.
func BenchmarkSizingByCode(b *testing.B) {
	for k, actions := range []int{2, 10, 2, 10} {
		form := []string{"%s", "sqrt((%s)^2 + G_d^2)"}[k/2]
		text, sum := "limit_state: z - G\nvariables:\n  G: {dist: normal, mean: 1, cov: 0.1, action: permanent}\n", "G_d"
		for i := 1; i < actions; i++ {
			text += fmt.Sprintf("  Q%d: {dist: gumbel, mean: %[1]d, cov: 0.3, action: imposed_%c}\n", i, 'A'+i%8)
			sum += fmt.Sprintf(" + Q%d_d", i)
		}
		s, _ := study.Parse("s.yaml", []byte(text+"design: {variable: z, code: en1990-2002/6.10ab, rules: [z >= "+fmt.Sprintf(form, sum)+"]}"))
		m, err := newModel(b.Context(), s, Options{}, checkCommand)
		if err != nil {
			b.Fatal(err)
		}
		m.assignBenches("", 1)
		b.Run(fmt.Sprint(actions, []string{" linear", " curved"}[k/2]), func(b *testing.B) {
			for err = m.benches[0].load(&m.situations[0], m.currentFactors()); err == nil && b.Loop(); {
				_, err = m.benches[0].size(0)
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
