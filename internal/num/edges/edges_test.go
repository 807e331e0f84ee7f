package edges_test

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/codecalibration/calibrate/internal/num/edges"
	"github.com/codecalibration/calibrate/internal/num/near"
)

func coarseMesh() []float64 {
	var meshes edges.Meshes
	return meshes.Within(edges.Coarse, math.Inf(-1), math.Inf(1))
}

func TestScanTellsRootsFromJumpsAndPoles(t *testing.T) {
	for _, c := range []struct {
		name string
		f    func(x float64) float64
		want []edges.Edge
	}{
		{"two roots", func(x float64) float64 { return (x + 2) * (7 - x) }, []edges.Edge{{X: -2, IsLow: true}, {X: 7}}},
		{"a tiny root", func(x float64) float64 { return x - 3e-11 }, []edges.Edge{{X: 3e-11, IsLow: true}}},
		{"a huge root", func(x float64) float64 { return 4e13 - x }, []edges.Edge{{X: 4e13}}},
		{
			"a jump",
			func(x float64) float64 { return math.Floor(x) - 1.5 },
			[]edges.Edge{{X: 2, IsLow: true, IsJump: true}},
		},
		{
			"a root after a pole",
			func(x float64) float64 { return 1 - 3/(x-1.2) },
			[]edges.Edge{{X: 4.2, IsLow: true}},
		},
		{
			"a root beside the end of the domain",
			func(x float64) float64 { return 0.1 - math.Sqrt(x-2.05) },
			[]edges.Edge{{X: 2.06}},
		},
		{"only the end of the domain", func(x float64) float64 { return 1 + math.Sqrt(x-2) }, nil},
	} {
		var got []edges.Edge
		edges.Scan(c.f, coarseMesh(), 0, func(edge edges.Edge) bool {
			got = append(got, edge)
			if !(c.f(edge.X) >= 0) {
				t.Errorf("%s: f is %g at the edge %g", c.name, c.f(edge.X), edge.X)
			}
			return true
		})
		if diff := cmp.Diff(c.want, got, cmpopts.EquateApprox(1e-10, 0)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.name, diff)
		}
	}
}

func TestScanStopsWhenItIsTold(t *testing.T) {
	var got []float64
	edges.Scan(math.Sin, []float64{1, 4, 7, 10}, 0, func(edge edges.Edge) bool {
		got = append(got, edge.X)
		return len(got) < 2
	})
	if diff := cmp.Diff([]float64{math.Pi, 2 * math.Pi}, got, cmpopts.EquateApprox(1e-10, 0)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestAMeshSpansTheRangeThatItIsAskedFor(t *testing.T) {
	var meshes edges.Meshes
	for _, ends := range [][2]float64{{2, 500}, {2, 3}, {-5, 3}} {
		lo, hi := ends[0], ends[1]
		for mesh, pieces := range map[edges.Mesh]float64{edges.Coarse: 64, edges.Fine: 1024} {
			points := meshes.Within(mesh, lo, hi)
			if !slices.IsSorted(points) || points[0] != lo || points[len(points)-1] != hi {
				t.Fatalf("the points do not ascend from %g to %g: %v", lo, hi, points)
			}
			longest := 0.0
			for i := 1; i < len(points); i++ {
				longest = max(longest, points[i]-points[i-1])
			}
			if longest > 1.001*(hi-lo)/pieces {
				t.Errorf("from %g to %g in %g pieces, one is %g long", lo, hi, pieces, longest)
			}
		}
	}
}

func TestSlopes(t *testing.T) {
	near.Relative(t, "x³ at 2", edges.Slope(2, func(x float64) float64 { return x * x * x }), 12, 1e-9)
	near.Relative(t, "exp at 0", edges.Slope(0, math.Exp), 1, 1e-7)

	below, above := edges.Slopes(2, func(x float64) float64 { return max(x, 3*x-4) })
	near.Relative(t, "below a kink", below, 1, 1e-9)
	near.Relative(t, "above a kink", above, 3, 1e-9)

	// Each is 3·x on one side of 2, and undefined on the other.
	upTo := func(x float64) float64 { return 3*x + 0*math.Sqrt(2-x) }
	from := func(x float64) float64 { return 3*x + 0*math.Sqrt(x-2) }
	near.Relative(t, "at the upper end of the domain", edges.Slope(2, upTo), 3, 1e-9)
	near.Relative(t, "at the lower end of the domain", edges.Slope(2, from), 3, 1e-9)
}

func TestTheLastCallOfASlopeIsAtThePoint(t *testing.T) {
	var last float64
	edges.Slope(2, func(x float64) float64 {
		last = x
		return x
	})
	near.Absolute(t, "the last x", last, 2, 0)
}
