package dist

import (
	"math"
	"sync/atomic"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/quick"
)

// Sampling spends its time in the maps from the normal value u. So for |u| < tableLimit, those of the Gumbel and
// Student laws are piecewise polynomials: as exact as the formulas, and many times as quick. Gumbel's serves the
// Weibull, Fréchet and GEV laws too. Their nearest singularity is 2.8 from the real axis, so on a piece of 1/8
// degree 7 leaves an error of 1e-16.
const (
	tableLimit    = 12
	piecesPerUnit = 8
)

// A piece holds the coefficients of a polynomial on [−1, 1], from the constant up.
type piece [8]float64

// at evaluates the polynomial by Estrin's scheme, whose products need not wait for one another.
func (p *piece) at(t float64) float64 {
	square := t * t
	return p[0] + (t*p[1] + square*(p[2]+t*p[3]) + square*square*(p[4]+t*p[5]+square*(p[6]+t*p[7])))
}

// A table holds a map and its slope, in ascending pieces.
type table [2 * tableLimit * piecesPerUnit]struct{ value, slope piece }

// tabulate interpolates f at the Chebyshev nodes of each piece.
func tabulate(f func(u float64) (value, slope float64)) *table {
	var nodes piece
	for k := range nodes {
		nodes[k] = math.Cos(math.Pi * (float64(k) + 0.5) / float64(len(nodes)))
	}

	pieces := new(table)
	for i := range pieces {
		p := &pieces[i]
		middle := (float64(i)+0.5)/piecesPerUnit - tableLimit
		for k, t := range nodes {
			p.value[k], p.slope[k] = f(middle + t/(2*piecesPerUnit))
		}
		p.value.interpolate(&nodes)
		p.slope.interpolate(&nodes)
	}
	return pieces
}

var gumbelPieces = tabulate(gumbelByFormula)

// interpolate turns values at the nodes into coefficients, by way of Newton's divided differences.
func (p *piece) interpolate(nodes *piece) {
	last := len(p) - 1
	for order := 1; order <= last; order++ {
		for k := last; k >= order; k-- {
			p[k] = (p[k] - p[k-1]) / (nodes[k] - nodes[k-order])
		}
	}

	// Multiply out Newton's form, from the innermost bracket.
	for from := last - 1; from >= 0; from-- {
		for k := from; k < last; k++ {
			p[k] -= nodes[from] * p[k+1]
		}
	}
}

// pieceOf returns the piece that u lies in, and its place there. The index is out of range beyond the table.
func pieceOf(u float64) (index uint, t float64) {
	if !(u > -tableLimit && u < tableLimit) {
		return math.MaxUint, 0
	}
	i := int(u*piecesPerUnit + tableLimit*piecesPerUnit)
	return uint(i), 2*piecesPerUnit*u - float64(2*(i-tableLimit*piecesPerUnit)+1)
}

// gumbelValue is fromNormal of the Gumbel law, without the slope.
func gumbelValue(u float64) float64 {
	i, t := pieceOf(u)
	if i < uint(len(gumbelPieces)) {
		return gumbelPieces[i].value.at(t)
	}
	y, _ := gumbelByFormula(u)
	return y
}

func (gumbel) fromNormal(u float64) (y, slope float64) {
	i, t := pieceOf(u)
	if i < uint(len(gumbelPieces)) {
		return gumbelPieces[i].value.at(t), gumbelPieces[i].slope.at(t)
	}
	return gumbelByFormula(u)
}

// gumbelByFormula returns y = −ln(−ln Φ(u)), and its slope φ(u)/(−Φ(u)·ln Φ(u)).
func gumbelByFormula(u float64) (y, slope float64) {
	if math.Abs(u) > 30 { // the tail nears underflow, so work in logarithms
		y = gumbel{}.quantile(normal{}.tails(u))
		return y, math.Exp(gauss.LogPDF(u) - gumbel{}.logPDF(y))
	}

	var below, logBelow float64
	tail := gauss.CDF(-math.Abs(u))
	if u < 0 {
		below = tail
		logBelow = math.Log(tail)
	} else {
		below = 1 - tail
		logBelow = math.Log1p(-tail)
	}
	return -math.Log(-logBelow), gauss.PDF(u) / (below * -logBelow)
}

// studentPieces has ln(t/u) and the logarithm of the slope. It gets a table for each
// whole number of degrees of freedom, such as a sample has, when that is first met.
var studentPieces [maxTabulatedDOF + 1]atomic.Pointer[table]

const maxTabulatedDOF = 2000

func (l student) fromNormal(u float64) (y, slope float64) {
	i, t := pieceOf(u)
	if i >= uint(len(table{})) || l.dof > maxTabulatedDOF || l.dof != math.Floor(l.dof) {
		return throughQuantile(l, u)
	}

	pieces := studentPieces[int(l.dof)].Load()
	if pieces == nil { // two goroutines may both fill it, with the same numbers
		pieces = tabulate(func(u float64) (float64, float64) {
			y, slope := throughQuantile(l, u)
			return math.Log(y / u), math.Log(slope)
		})
		studentPieces[int(l.dof)].Store(pieces)
	}
	return u * quick.Exp(pieces[i].value.at(t)), quick.Exp(pieces[i].slope.at(t))
}
