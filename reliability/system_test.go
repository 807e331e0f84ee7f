package reliability_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability"
)

func systemOf(n int, structure string, gs ...function) reliability.System {
	s := reliability.System{Variables: standard(n, nil).Variables, Structure: structure}
	for i, g := range gs {
		s.Components = append(s.Components, reliability.Component{Name: fmt.Sprintf("%c", 'a'+i), LimitState: g})
	}
	return s
}

func plane(beta float64, alpha ...float64) function {
	return func(u []float64) float64 { return beta + floats.Dot(alpha, u[:len(alpha)]) }
}

func TestSystemsOfPlanes(t *testing.T) {
	// Three planes with the correlation 0.36, and the chance of each failing given their common part.
	alike := []function{plane(3, 0.6, 0.8), plane(3, 0.6, 0, 0.8), plane(3, 0.6, 0, 0, 0.8)}
	given := func(f func(p float64) float64) float64 {
		return overNormal(func(u float64) float64 { return f(phi((-3 - 0.6*u) / 0.8)) })
	}
	for _, c := range []struct {
		structure  string
		components []function
		pf         float64
	}{
		{"", alike, given(func(p float64) float64 { return 1 - (1-p)*(1-p)*(1-p) })},
		{"parallel(a, b, c)", alike, given(func(p float64) float64 { return p * p * p })},
		{"Parallel(a, series(b, c))", alike, given(func(p float64) float64 { return p * (2*p - p*p) })},
		{"series(parallel(a, b), parallel(a, c), parallel(b, c))", alike, given(func(p float64) float64 { return 3*p*p - 2*p*p*p })},
		{"series(a, parallel(a, b))", alike, phi(-3)},
		{"series(a, b, c)", []function{plane(3, 1), plane(3, 1), plane(2, -1)}, phi(-3) + phi(-2)},
		{"parallel(a, b)", []function{plane(2, 1), plane(-2.5, -1)}, phi(-2) - phi(-2.5)},
		{"parallel(a, b)", []function{plane(-1, 1), plane(0, 0, 1)}, phi(1) / 2},
		{"parallel(a, b)", []function{plane(4, 1), plane(-0.5, 0, 1)}, phi(-4) * phi(0.5)},
		{"parallel(a, b)", []function{plane(1, 1), plane(1, -0.96, 0.28)}, overNormal(func(u float64) float64 { return max(0, phi(-1)-phi((1+0.28*u)/0.96)) })},
		{"series(parallel(a, b), c)", []function{plane(1, 1), plane(1, -1), plane(5, 0, 1)}, phi(-5)},
		{"series(a, b)", []function{plane(-1, 1), plane(3, 0, 1)}, 1 - phi(-1)*phi(3)},
		{"series(a, b)", []function{plane(3, 1), func(u []float64) float64 { return math.Exp(u[0]) + 1 }}, phi(-3)},
	} {
		result, err := reliability.SystemFORM(t.Context(), systemOf(4, c.structure, c.components...))
		if err != nil {
			t.Errorf("%s: %v", c.structure, err)
			continue
		}
		near.Relative(t, c.structure, result.Pf, c.pf, 2e-3)
		if b := result.Bounds; b != nil && !(b[0] <= c.pf*1.001 && c.pf <= b[1]*1.001) {
			t.Errorf("%s: %v is not within %v", c.structure, c.pf, b)
		}
	}
}

func TestTheEquivalentPlane(t *testing.T) {
	result, err := reliability.SystemFORM(t.Context(), systemOf(2, "parallel(a, b)", plane(3, 1), plane(1, 0, -1)))
	if err != nil {
		t.Fatal(err)
	}
	// These are the derivatives of Φ(−3)·Φ(−1) by the two indices.
	a, b := math.Exp(-4.5)*phi(-1), math.Exp(-0.5)*phi(-3)
	near.Absolute(t, "α0", result.Alpha["X0"], a/math.Hypot(a, b), 0.003)
	near.Absolute(t, "α1", result.Alpha["X1"], -b/math.Hypot(a, b), 0.003)
	near.Absolute(t, "component", result.Components["b"].Beta, 1, 1e-8)
}

func TestRandomLinearSystemsAgainstSampling(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 9))
	for i := range 12 {
		var planes []function
		for range 5 {
			alpha := []float64{random.NormFloat64() + 1, random.NormFloat64(), random.NormFloat64()}
			planes = append(planes, plane(2.5*random.Float64()-0.3, floats.ScaleTo(alpha, 1/floats.Norm(alpha, 2), alpha)...))
		}
		s := systemOf(3, []string{"series(parallel(a, b), parallel(c, d, e), parallel(a, e))", "parallel(series(a, b), series(c, d, e))"}[i%2], planes...)
		p, _ := s.Problem()
		first, err := reliability.SystemFORM(t.Context(), s)
		sampled, err2 := reliability.Sample(t.Context(), p, reliability.Sampling{Method: "directional", COV: 0.02})
		if err != nil || err2 != nil {
			t.Fatal(i, err, err2)
		}
		near.Relative(t, fmt.Sprint("system ", i), first.Pf, sampled.Pf, 4*sampled.COV)
	}
}

func TestBadStructuresAreRefused(t *testing.T) {
	for structure, says := range map[string]string{"series(a, x)": `names "x"`, "serial(a, b)": `not "serial"`, "series(a, b": "closing bracket",
		"series()": "needs a limit state", "series(a) b": "after the end"} {
		if _, err := reliability.SystemFORM(t.Context(), systemOf(1, structure, plane(1, 1), plane(2, 1))); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: got %v, want %q", structure, err, says)
		}
	}
}
