package assess

import (
	"math"
	"testing"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/templates"
)

// firstOfEurocode returns an assessor that holds the first situation of that template, sized, and its case.
func firstOfEurocode(t testing.TB) (*Assessor, Case) {
	t.Helper()
	text, _ := templates.YAML("eurocode")
	c := sized(t, compiled(t, string(text)), 0)
	a := newAssessor(model.FORM)
	if err := a.load(c); err != nil {
		t.Fatal(err)
	}
	return a, c
}

// byHand is the same situation written out: steel in bending under wind.
// It holds the medians of theta_R, R, theta_E and theta_Q, and the standard deviations of their logarithms.
type byHand struct{ medians, sigmas [4]float64 }

func newByHand() (h byHand) {
	means := [4]float64{1.15, 1, 1, 0.97}
	covs := [4]float64{0.05, 0.05, 0.1, 0.26}
	for i, cov := range covs {
		h.medians[i] = means[i] / math.Hypot(1, cov)
		h.sigmas[i] = math.Sqrt(math.Log1p(cov * cov))
	}
	return h
}

// windAt returns the Gumbel variable Q, with the mean 1 and the c.o.v. 0.14, and its derivative by u.
func windAt(u float64) (q, slope float64) {
	const euler, rootOfSix = 0.5772156649015329, 2.449489742783178
	const scale = 0.14 * rootOfSix / math.Pi
	below := math.Erfc(-u/math.Sqrt2) / 2
	density := math.Exp(-u*u/2) / (math.Sqrt2 * math.SqrtPi)
	hazard := -math.Log(below)
	return 1 - scale*(euler+math.Log(hazard)), scale * density / (below * hazard)
}

// limitState returns g and its gradient. After the four lognormal variables, u has G, P and Q.
func (h *byHand) limitState(u *[7]float64) (g float64, gradient [7]float64) {
	const aQ, aG = 0.3, 0.6
	const z = ((1-aQ)*1.35 + aQ*1.5*1.083408119) / 0.83
	var x [4]float64
	for i := range x {
		x[i] = h.medians[i] * math.Exp(h.sigmas[i]*u[i])
	}
	thetaR, r, thetaE, thetaQ := x[0], x[1], x[2], x[3]
	q, qSlope := windAt(u[6])
	permanent := aG*(1+0.025*u[4]) + (1-aG)*(1+0.1*u[5])
	resistance := z * thetaR * r
	load := thetaE * ((1-aQ)*permanent + aQ*thetaQ*q)
	return resistance - load, [7]float64{
		resistance * h.sigmas[0],
		resistance * h.sigmas[1],
		-load * h.sigmas[2],
		-thetaE * aQ * thetaQ * q * h.sigmas[3],
		-thetaE * (1 - aQ) * aG * 0.025,
		-thetaE * (1 - aQ) * (1 - aG) * 0.1,
		-thetaE * aQ * thetaQ * qSlope,
	}
}

// solve is the plain iteration of Hasofer, Lind, Rackwitz and Fiessler, to the same tolerance as the solver's.
func (h *byHand) solve() (beta float64) {
	var u [7]float64
	for change := 1.0; change > 1e-14*max(1, beta*beta); {
		g, gradient := h.limitState(&u)
		var square, along float64
		for i, slope := range gradient {
			square += slope * slope
			along += slope * u[i]
		}
		share := (along - g) / square
		beta = -share * math.Sqrt(square)
		change = 0
		for i, slope := range gradient {
			step := share*slope - u[i]
			change += step * step
			u[i] += step
		}
	}
	return beta
}

func TestASolveAgreesWithOneByHand(t *testing.T) {
	a, c := firstOfEurocode(t)
	h := newByHand()
	assessment, err := a.Assess(t.Context(), c)
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "β", assessment.Beta, h.solve(), 1e-9)
}

func TestASolveDoesNotAllocate(t *testing.T) {
	a, _ := firstOfEurocode(t)
	count := testing.AllocsPerRun(3, func() {
		if _, err := a.failure.Solve(); err != nil {
			t.Fatal(err)
		}
	})
	if count > 0 {
		t.Errorf("a solve allocates %v times", count)
	}
}

// BenchmarkColdSolve times a search from the origin, and then one with the restarts that every reported β has.
func BenchmarkColdSolve(b *testing.B) {
	a, _ := firstOfEurocode(b)
	h := newByHand()
	for _, c := range []struct {
		name  string
		solve func() error
	}{
		{"by hand", func() error {
			h.solve()
			return nil
		}},
		{"compiled", func() error {
			_, err := a.failure.Solver.Local(a.failure.G, a.origin)
			return err
		}},
		{"with restarts", func() error {
			_, err := a.failure.Solve()
			return err
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := c.solve(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
