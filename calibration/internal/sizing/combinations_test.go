package sizing_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/compile"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/internal/sizing"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// An action is a variable of one of the code's categories, with its characteristic value.
type action struct {
	name, category string
	value          float64
}

// byCode returns a model in which z must be at least an effect, in the expressions 6.10a and 6.10b of EN 1990.
func byCode(t testing.TB, actions []action, effect string) *model.Model {
	t.Helper()
	lines := []string{
		"limit_state: z - G",
		fmt.Sprintf("design: {variable: z, code: en1990-2002/6.10ab, rules: [%q]}", "z >= "+effect),
		"variables:",
	}
	for _, a := range actions {
		lines = append(lines, fmt.Sprintf("  %s: {dist: normal, mean: %v, cov: 0.1, action: %s}",
			a.name, a.value, a.category))
	}
	s, err := study.Parse("s.yaml", []byte(strings.Join(lines, "\n")))
	if err != nil {
		t.Fatal(err)
	}
	m, err := compile.Study(t.Context(), s, resolve.Options{Command: resolve.Check}, assess.Refusals)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func sized(t *testing.T, m *model.Model) sizing.Sizing {
	t.Helper()
	var w sizing.Workspace
	found, err := w.Size(&m.Situations[0], m.CurrentFactors())
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func floorActions(g, q, s, w float64) []action {
	return []action{{"G", "permanent", g}, {"Q", "imposed_B", q}, {"S", "snow", s}, {"W", "wind", w}}
}

// The factors are those of EN 1990:2002, tables A1.1 and A1.2(B): γ_G is 1.35 or 1, ξ is 0.85, γ_Q is 1.5 or 0, and
// ψ₀ is 0.7 for offices, 0.5 for snow and 0.6 for wind.
func TestTheGoverningCombinationByHand(t *testing.T) {
	const sum, uplift = "G_d + Q_d + S_d + W_d", "W_d - G_d - Q_d - S_d"
	for _, c := range []struct {
		name, effect         string
		actions              []action
		combination, leading string
		factors              [4]float64
		z                    float64
	}{
		{"heavy", sum, floorActions(10, 1, 1, 1), "6.10a", "", [4]float64{1.35, 1.05, 0.75, 0.9}, 16.2},
		{"office", sum, floorActions(1, 4, 1, 1), "6.10b", "Q", [4]float64{1.1475, 1.5, 0.75, 0.9}, 8.7975},
		// Snow leads though it is not the largest, since it loses most as a companion.
		{"snow", sum, floorActions(1, 4, 3, 1), "6.10b", "S", [4]float64{1.1475, 1.05, 1.5, 0.9}, 10.7475},
		{"uplift", uplift, floorActions(1, 1, 1, 4), "6.10b", "W", [4]float64{1, 0, 0, 1.5}, 5},
	} {
		found := sized(t, byCode(t, c.actions, c.effect))
		near.Relative(t, c.name+": z", found.Z, c.z, 1e-12)

		got := found.Governing.Combination
		if got.Name != c.combination || strings.Join(got.Leading, " ") != c.leading {
			t.Errorf("%s: %s with %q leading, want %s with %q", c.name, got.Name, got.Leading, c.combination, c.leading)
		}
		for i, want := range c.factors {
			near.Absolute(t, c.name+": the factor of "+c.actions[i].name, got.LoadFactors[i], want, 1e-12)
		}
	}
}

// everyCombination lists the factors of G, Q, S and W in 6.10a, and in 6.10b with each action leading.
// Each action is either unfavourable or favourable.
func everyCombination() (all [][4]float64) {
	for _, unfavourable := range [][4]float64{
		{1.35, 1.5 * 0.7, 1.5 * 0.5, 1.5 * 0.6},
		{0.85 * 1.35, 1.5, 1.5 * 0.5, 1.5 * 0.6},
		{0.85 * 1.35, 1.5 * 0.7, 1.5, 1.5 * 0.6},
		{0.85 * 1.35, 1.5 * 0.7, 1.5 * 0.5, 1.5},
	} {
		for _, g := range []float64{unfavourable[0], 1} {
			for _, q := range []float64{unfavourable[1], 0} {
				for _, s := range []float64{unfavourable[2], 0} {
					all = append(all, [4]float64{g, q, s, unfavourable[3]}, [4]float64{g, q, s, 0})
				}
			}
		}
	}
	return all
}

func TestTheSearchFindsTheWorstOfEveryCombination(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() float64 { return 0.5 + 4*random.Float64() }
	for _, c := range []struct {
		formula string
		effect  func(g, q, s, w float64) float64
	}{
		{"G_d + 2*Q_d - S_d + W_d", func(g, q, s, w float64) float64 { return g + 2*q - s + w }},
		{"abs(G_d + Q_d - 3*W_d) + S_d", func(g, q, s, w float64) float64 { return math.Abs(g+q-3*w) + s }},
		{"(Q_d + S_d)*W_d/G_d", func(g, q, s, w float64) float64 { return (q + s) * w / g }},
		{"sqrt((G_d - W_d)^2 + (Q_d - S_d)^2)", func(g, q, s, w float64) float64 { return math.Hypot(g-w, q-s) }},
	} {
		for range 20 {
			g, q, s, w := draw(), draw(), draw(), draw()
			worst := 0.0
			for _, factors := range everyCombination() {
				worst = max(worst, c.effect(factors[0]*g, factors[1]*q, factors[2]*s, factors[3]*w))
			}
			actions := floorActions(g, q, s, w)
			found := sized(t, byCode(t, actions, c.formula))
			near.Relative(t, fmt.Sprint(c.formula, " of ", actions), found.Z, worst, 1e-11)
		}
	}
}

// BenchmarkSizingByCode times the sizing alone, for a rule that is linear in the design values and for one that is not.
func BenchmarkSizingByCode(b *testing.B) {
	for _, rule := range []struct{ name, format string }{{"linear", "%s"}, {"curved", "sqrt((%s)^2 + G_d^2)"}} {
		for _, count := range []int{2, 10} {
			actions := []action{{"G", "permanent", 1}}
			sum := "G_d"
			for i := 1; i < count; i++ {
				name := fmt.Sprint("Q", i)
				actions = append(actions, action{name, fmt.Sprintf("imposed_%c", 'A'+i%8), float64(i)})
				sum += " + " + name + "_d"
			}
			m := byCode(b, actions, fmt.Sprintf(rule.format, sum))
			factors := m.CurrentFactors()
			b.Run(fmt.Sprint(count, " ", rule.name), func(b *testing.B) {
				var w sizing.Workspace
				for b.Loop() {
					if _, err := w.Size(&m.Situations[0], factors); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
