package calibration

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/internal/num/parallel"
)

// A goal is what a search minimises for the moment, and under which limits.
type goal struct {
	objective objective
	floors    []float64 // by family, or nil
	band      float64   // if above 0, the most that any β may differ from its target
	pull      pull
	// aims, if not nil, stand for the targets, and all situations that count then have the same weight.
	aims []float64
	// scatter is the share of Σ w d² that is added to the value alone, to tell ties apart.
	scatter float64
}

// sums are one chunk's part of the objective, with the upper triangle of its curvature.
type sums struct {
	value, squares     float64
	gradient, products []float64
	peaks, limits      highest
	reading
	lifted reading
}

// highest keeps the highest few of the pieces that it is offered.
type highest struct {
	pieces []optimum.Piece
	lowest int
}

func (h *highest) offer(id int, value, sign float64, slopes []float64) {
	place := len(h.pieces)
	if place < cap(h.pieces) {
		h.pieces = h.pieces[:place+1]
	} else if place = h.lowest; value <= h.pieces[place].Value {
		return
	}
	p := &h.pieces[place]
	p.ID, p.Value, p.Gradient = id, value, floats.ScaleTo(atLeast(p.Gradient, len(slopes)), sign, slopes)
	h.lowest = 0
	for i := range h.pieces {
		if h.pieces[i].Value < h.pieces[h.lowest].Value {
			h.lowest = i
		}
	}
}

func (h *highest) appendTo(pieces []optimum.Piece) []optimum.Piece {
	for _, p := range h.pieces {
		pieces = append(pieces, optimum.Piece{ID: p.ID, Value: p.Value, Gradient: slices.Clone(p.Gradient)})
	}
	return pieces
}

func newSums(situations, n int) []sums {
	all := make([]sums, parallel.Chunks(situations))
	kept := (48+8*n)/len(all) + 1
	for i := range all {
		all[i] = sums{gradient: make([]float64, n), products: make([]float64, n*n), reading: newReading(n), lifted: newReading(n),
			peaks: highest{pieces: make([]optimum.Piece, 0, kept)}, limits: highest{pieces: make([]optimum.Piece, 0, kept)}}
	}
	return all
}

func (s *search) evaluate(x []float64) (optimum.Point, error) {
	s.place(x)
	for i := range s.sums {
		c := &s.sums[i]
		c.value, c.squares, c.peaks.pieces, c.limits.pieces = 0, 0, c.peaks.pieces[:0], c.limits.pieces[:0]
		clear(c.gradient)
		clear(c.products)
	}
	if err := s.sweep(s.stage, nil, s.values, s.add); errors.Is(err, ErrNoAnswer) {
		s.failure = s.atFactors(err)
		return optimum.Undefined(x), nil
	} else if err != nil {
		return optimum.Undefined(x), err
	}
	n := len(x)
	point, products := optimum.Point{X: x, Gradient: make([]float64, n)}, make([]float64, n*n)
	for i := range s.sums {
		c := &s.sums[i]
		point.Value += c.value + s.goal.scatter*c.squares
		floats.Add(point.Gradient, c.gradient)
		floats.Add(products, c.products)
		point.Peaks, point.Limits = c.peaks.appendTo(point.Peaks), c.limits.appendTo(point.Limits)
	}
	point.Curvature = mat.NewSymDense(n, products)
	s.goal.pull.addTo(&point, s.free, s.values)
	return s.withConstraints(withPeaks(point)), nil
}

// withPeaks adds the smooth part of the objective to each peak, and takes the highest.
func withPeaks(point optimum.Point) optimum.Point {
	value, gradient := point.Value, point.Gradient
	for i := range point.Peaks {
		peak := &point.Peaks[i]
		peak.Value += value
		if floats.Add(peak.Gradient, gradient); i == 0 || peak.Value > point.Value {
			point.Value, point.Gradient = peak.Value, peak.Gradient
		}
	}
	return point
}

// withConstraints gives the constraints negative IDs, to tell them from those of situations.
func (s *search) withConstraints(point optimum.Point) optimum.Point {
	for j, c := range s.constraints {
		byFactors, limit := make([]float64, len(s.values)), optimum.Piece{ID: -1 - j}
		limit.Value = -c.margin(s.values, byFactors)
		for _, i := range s.free {
			limit.Gradient = append(limit.Gradient, -byFactors[i])
		}
		if !isFinite(limit.Value + floats.Sum(limit.Gradient)) {
			s.failure = s.constraintsClash(s.values)
			return optimum.Undefined(point.X)
		}
		point.Limits = append(point.Limits, limit)
	}
	return point
}

// add adds one situation to its chunk's sums.
func (s *search) add(b *bench, chunk, index int) error {
	c, g, weight, target := &s.sums[chunk], &s.goal, b.situation.weight, b.target
	if err := s.measure(b, index, &c.reading); err != nil {
		return err
	}
	if g.aims != nil {
		if target = g.aims[index]; weight > 0 || s.stated.floors != nil || s.objective == minimaxObjective {
			weight = 1 / float64(len(g.aims))
		}
	}
	miss := c.beta - target
	high := &c.reading // for a β that is too low
	if s.ceilings != nil {
		high = &c.lifted
		s.ceilings[index].lift(s, high)
	} else {
		c.squares += weight * miss * miss
	}
	switch {
	case g.objective == shortfallObjective:
		c.peaks.offer(index, g.floors[b.place]-high.beta+shortfallOffset, -1, high.slopes)
		return nil
	case g.objective == minimaxObjective:
		c.peaks.offer(2*index, miss, 1, c.slopes)
		c.peaks.offer(2*index+1, target-high.beta, -1, high.slopes)
	case g.objective == materialObjective:
		c.value += weight * c.amount / s.amounts[index]
		floats.AddScaled(c.gradient, weight/s.amounts[index], c.amountSlopes)
	case miss >= 0:
		c.addLoss(&c.reading, g.objective, weight, target)
	case high.beta < target:
		c.addLoss(high, g.objective, weight, target)
	}
	if g.floors != nil {
		c.limits.offer(2*index, g.floors[b.place]-high.beta, -1, high.slopes)
	}
	if g.band > 0 {
		c.limits.offer(2*index+1, math.Abs(miss)-g.band, math.Copysign(1, miss), c.slopes)
	}
	return nil
}

func (c *sums) addLoss(r *reading, o objective, weight, target float64) {
	value, slope, bend := o.loss(r.beta, target)
	c.value += weight * value
	n := len(r.slopes)
	for i, own := range r.slopes {
		if own != 0 {
			c.gradient[i] += weight * slope * own
			row, factor := c.products[i*n:][:n], weight*bend*own
			for j := i; j < n; j++ {
				row[j] += factor * r.slopes[j]
			}
		}
	}
}
