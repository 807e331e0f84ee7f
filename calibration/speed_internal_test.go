package calibration

import (
	"math"
	"testing"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/templates"
)

// firstOfEurocode returns a bench that holds the first situation of that template, sized.
func firstOfEurocode(t testing.TB) *bench {
	text, _ := templates.YAML("eurocode")
	s, _ := study.Parse("eurocode.yaml", text)
	m, err := newModel(t.Context(), s, Options{}, checkCommand)
	if err != nil {
		t.Fatal(err)
	}
	m.assignBenches("", 1)
	b := m.benches[0]
	if err := b.load(&m.situations[0], m.currentFactors()); err != nil {
		t.Fatal(err)
	}
	if _, err := b.size(0); err != nil {
		t.Fatal(err)
	}
	return b
}

// byHand is the same situation written out, with the plain iteration of Hasofer, Lind, Rackwitz and Fiessler to the same tolerance.
type byHand struct{ medians, sigmas [4]float64 } // of theta_R, R, theta_E and theta_Q

func newByHand() (h byHand) {
	for i, moments := range [4][2]float64{{1.15, 0.05}, {1, 0.05}, {1, 0.1}, {0.97, 0.26}} {
		h.medians[i], h.sigmas[i] = moments[0]/math.Hypot(1, moments[1]), math.Sqrt(math.Log1p(moments[1]*moments[1]))
	}
	return h
}

func (h *byHand) solve() (beta float64) {
	const aQ, aG, z = 0.3, 0.6, (0.7*1.35 + 0.3*1.5*1.083408119) / 0.83
	const scale = 0.14 * 2.449489742783178 / math.Pi
	var u [7]float64
	for change := 1.0; change > 1e-14*max(1, beta*beta); {
		var x [4]float64
		for i := range x {
			x[i] = h.medians[i] * math.Exp(h.sigmas[i]*u[i])
		}
		below := math.Erfc(-u[6]/math.Sqrt2) / 2
		logBelow := math.Log(below)
		q, qSlope := 1-scale*(0.5772156649015329+math.Log(-logBelow)), scale*math.Exp(-u[6]*u[6]/2)/(math.Sqrt2*math.SqrtPi*below*-logBelow)
		resistance, load := z*x[0]*x[1], x[2]*((1-aQ)*(aG*(1+0.025*u[4])+(1-aG)*(1+0.1*u[5]))+aQ*x[3]*q)
		gradient := [7]float64{resistance * h.sigmas[0], resistance * h.sigmas[1], -load * h.sigmas[2], -x[2] * aQ * x[3] * q * h.sigmas[3],
			-x[2] * (1 - aQ) * aG * 0.025, -x[2] * (1 - aQ) * (1 - aG) * 0.1, -x[2] * aQ * x[3] * qSlope}
		var square, along float64
		for i, slope := range gradient {
			square, along = square+slope*slope, along+slope*u[i]
		}
		share := (along - (resistance - load)) / square
		beta, change = -share*math.Sqrt(square), 0
		for i, slope := range gradient {
			change, u[i] = change+(share*slope-u[i])*(share*slope-u[i]), share*slope
		}
	}
	return beta
}

func TestASolveAgreesWithOneByHandAndDoesNotAllocate(t *testing.T) {
	b, h := firstOfEurocode(t), newByHand()
	var found solution
	if count := testing.AllocsPerRun(3, func() { found, _ = b.solve() }); count > 0 {
		t.Errorf("a solve allocates %v times", count)
	}
	near.Absolute(t, "β", found.index, h.solve(), 1e-9)
}

func BenchmarkColdSolve(b *testing.B) {
	compiled, h := firstOfEurocode(b), newByHand()
	for name, solve := range map[string]func(){
		"by hand":       func() { h.solve() },
		"compiled":      func() { _, _ = compiled.solver.Local(compiled.whole, compiled.origin) },
		"with restarts": func() { _, _ = compiled.solve() },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				solve()
			}
		})
	}
}
