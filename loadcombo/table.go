package loadcombo

import (
	"math"

	"gonum.org/v1/gonum/interp"

	"github.com/codecalibration/calibrate/reliability/dist"
)

// Distributions are tabulated against the standard normal variable u,
// at steps that are halved where the curve is not straight enough.
const (
	lowestU     = -8.0
	highestU    = 13.0
	stepU       = 0.08
	maxHalvings = 26
)

// A table holds a variable's values against the normal variable. It is straight between its
// points, which crowd in on every kink and jump, such as those of an action that is often absent.
type table struct{ u, x []float64 }

func (t *table) add(u, x float64) {
	t.u = append(t.u, u)
	t.x = append(t.x, x)
}

func tabulate(d dist.Distribution) table {
	var t table
	for u := lowestU; u <= highestU; u += stepU {
		x, _ := d.FromNormal(u)
		t.extend(d, u, x, 0)
	}
	return t
}

// extend adds a point of d to the table, after as many others on the way to it as keep the table true.
func (t *table) extend(d dist.Distribution, u, x float64, halvings int) {
	const tolerance = 0.005 // on the middle of a step, as a share of its rise
	last := len(t.u) - 1
	if last >= 0 && halvings < maxHalvings {
		middleU := (t.u[last] + u) / 2
		middleX, _ := d.FromNormal(middleU)
		offChord := math.Abs(middleX - (t.x[last]+x)/2)
		if offChord > tolerance*(x-t.x[last])+1e-12*math.Abs(x) {
			t.extend(d, middleU, middleX, halvings+1)
			t.extend(d, u, x, halvings+1)
			return
		}
	}
	t.add(u, x)
}

// normalAt returns the u at which the table passes a value, given the place of its first point above that.
func (t *table) normalAt(value float64, next int) float64 {
	switch {
	case next <= 0:
		return t.u[0]
	case next >= len(t.u):
		return t.u[len(t.u)-1]
	case t.x[next] == t.x[next-1]:
		return t.u[next]
	}
	share := (value - t.x[next-1]) / (t.x[next] - t.x[next-1])
	return t.u[next-1] + (t.u[next]-t.u[next-1])*min(max(share, 0), 1)
}

// distribution joins the points by the monotone cubics of Fritsch and Butland (1984),
// and goes on in a straight line beyond them.
func (t *table) distribution() dist.Distribution {
	var curve interp.FritschButland
	err := curve.Fit(t.u, t.x)
	if err != nil {
		return dist.Constant(math.NaN())
	}

	first, last := t.u[0], t.u[len(t.u)-1]
	return dist.Mapped(func(u float64) (x, slope float64) {
		if math.IsNaN(u) {
			return u, u
		}
		within := min(max(u, first), last)
		slope = curve.PredictDerivative(within)
		return curve.Predict(within) + slope*(u-within), slope
	})
}
