package search

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/internal/num/parallel"
)

// shortfall is the objective of the most by which a β lies below its floor, plus shortfallOffset to keep it clear of 0.
const (
	shortfall       objective.Kind = "shortfall"
	shortfallOffset float64        = 4
)

// A goal is what a search minimises for the moment, and under which limits.
type goal struct {
	objective objective.Kind
	floors    []float64 // by family, or nil
	band      float64   // if above 0, the most that any β may differ from its target
	pull      pull
	// aims, if not nil, stand for the targets, and all situations that count then have the same weight.
	aims []float64
	// scatter is the share of Σ w (β − target)² that is added to the value alone, to tell ties apart.
	scatter float64
}

// sums are one chunk's part of the objective.
type sums struct {
	value, squares float64
	gradient       []float64
	curvature      []float64 // the upper triangle, by rows
	peaks, limits  highest

	// These are room for one situation: its estimate, and that of its envelope.
	estimate, bound estimate
}

func newSums(situations, n int) []sums {
	all := make([]sums, parallel.Chunks(situations))
	kept := (48+8*n)/len(all) + 1
	for i := range all {
		all[i] = sums{
			gradient:  make([]float64, n),
			curvature: make([]float64, n*n),
			peaks:     highest{pieces: make([]optimum.Piece, 0, kept)},
			limits:    highest{pieces: make([]optimum.Piece, 0, kept)},
			estimate:  newEstimate(n),
			bound:     newEstimate(n),
		}
	}
	return all
}

func (c *sums) reset() {
	c.value, c.squares = 0, 0
	clear(c.gradient)
	clear(c.curvature)
	c.peaks.pieces = c.peaks.pieces[:0]
	c.limits.pieces = c.limits.pieces[:0]
}

// addLoss adds a situation's term with its gradient, and its curvature by Gauss and Newton: w·(d²loss/dβ²)·∇β∇βᵀ.
func (c *sums) addLoss(e *estimate, kind objective.Kind, weight, target float64) {
	value, slope, curvature := kind.Loss(e.beta, target)
	c.value += weight * value
	n := len(e.slopes)
	for i, own := range e.slopes {
		if own == 0 {
			continue
		}
		c.gradient[i] += weight * slope * own
		row, factor := c.curvature[i*n:][:n], weight*curvature*own
		for j := i; j < n; j++ {
			row[j] += factor * e.slopes[j]
		}
	}
}

// highest keeps the highest few of the pieces that it is offered.
type highest struct {
	pieces []optimum.Piece
	lowest int
}

// offer takes a piece whose gradient is sign times some slopes.
func (h *highest) offer(id int, value, sign float64, slopes []float64) {
	place := len(h.pieces)
	switch {
	case place < cap(h.pieces):
		h.pieces = h.pieces[:place+1]
	case value <= h.pieces[h.lowest].Value:
		return
	default:
		place = h.lowest
	}
	p := &h.pieces[place]
	if p.Gradient == nil {
		p.Gradient = make([]float64, len(slopes))
	}
	p.ID, p.Value = id, value
	floats.ScaleTo(p.Gradient, sign, slopes)

	h.lowest = 0
	for i := range h.pieces {
		if h.pieces[i].Value < h.pieces[h.lowest].Value {
			h.lowest = i
		}
	}
}

func (h *highest) appendTo(pieces []optimum.Piece) []optimum.Piece {
	for _, p := range h.pieces {
		p.Gradient = slices.Clone(p.Gradient)
		pieces = append(pieces, p)
	}
	return pieces
}

// evaluate returns the present goal at some free factors. It is undefined where a situation has no answer.
func (s *Search) evaluate(x []float64) (optimum.Point, error) {
	s.place(x)
	for i := range s.sums {
		s.sums[i].reset()
	}
	err := s.runner.All(s.ctx, s.stage, s.add)
	if errors.Is(err, sets.ErrNoAnswer) {
		s.failure = s.atFactors(err)
		return optimum.Undefined(x), nil
	}
	if err != nil {
		return optimum.Undefined(x), err
	}

	n := len(x)
	point := optimum.Point{X: x, Gradient: make([]float64, n)}
	curvature := make([]float64, n*n)
	for i := range s.sums {
		c := &s.sums[i]
		point.Value += c.value + s.goal.scatter*c.squares
		floats.Add(point.Gradient, c.gradient)
		floats.Add(curvature, c.curvature)
		point.Peaks = c.peaks.appendTo(point.Peaks)
		point.Limits = c.limits.appendTo(point.Limits)
	}
	point.Curvature = mat.NewSymDense(n, curvature)
	s.goal.pull.addTo(&point, s.free, s.factors)
	return s.withConstraints(withPeaks(point)), nil
}

// add adds one situation to its chunk's sums. Its two peaks and its two limits have the IDs 2i and 2i + 1.
func (s *Search) add(w *sets.Worker, situation *model.Situation) error {
	c, g, i := &s.sums[w.Chunk], &s.goal, situation.Index
	e := &c.estimate
	if err := s.estimate(w, situation, s.factors, e); err != nil {
		return err
	}
	weight, target := s.weightAndTarget(situation)
	miss := e.beta - target
	high := e // which stands for a β that is too low
	if s.envelopes != nil {
		high = &c.bound
		s.envelopes[i].at(s, high)
	} else {
		c.squares += weight * miss * miss
	}

	switch {
	case g.objective == shortfall:
		c.peaks.offer(i, g.floors[situation.Family.Index]-high.beta+shortfallOffset, -1, high.slopes)
		return nil
	case g.objective == objective.Minimax:
		c.peaks.offer(2*i, miss, 1, e.slopes)
		c.peaks.offer(2*i+1, target-high.beta, -1, high.slopes)
	case g.objective == objective.Material:
		current := s.current.Outcomes[i].Material()
		c.value += weight * e.material / current
		floats.AddScaled(c.gradient, weight/current, e.materialSlopes)
	case miss >= 0:
		c.addLoss(e, g.objective, weight, target)
	case high.beta < target:
		c.addLoss(high, g.objective, weight, target)
	}
	if g.floors != nil {
		c.limits.offer(2*i, g.floors[situation.Family.Index]-high.beta, -1, high.slopes)
	}
	if g.band > 0 {
		c.limits.offer(2*i+1, math.Abs(miss)-g.band, math.Copysign(1, miss), e.slopes)
	}
	return nil
}

func (s *Search) weightAndTarget(situation *model.Situation) (weight, target float64) {
	aims := s.goal.aims
	if aims == nil {
		return situation.Weight, s.model.Goal.TargetOf(situation)
	}
	// A situation of weight 0 still counts for a floor and for minimax.
	if situation.Weight > 0 || s.stated.floors != nil || s.stated.objective == objective.Minimax {
		weight = 1 / float64(len(aims))
	}
	return weight, aims[situation.Index]
}

// withPeaks adds the smooth part of the objective to each peak, and takes the highest.
func withPeaks(point optimum.Point) optimum.Point {
	value, gradient := point.Value, point.Gradient
	for i := range point.Peaks {
		peak := &point.Peaks[i]
		peak.Value += value
		floats.Add(peak.Gradient, gradient)
		if i == 0 || peak.Value > point.Value {
			point.Value, point.Gradient = peak.Value, peak.Gradient
		}
	}
	return point
}

// withConstraints gives the constraints negative IDs, to tell them from the limits of situations.
func (s *Search) withConstraints(point optimum.Point) optimum.Point {
	for j, constraint := range s.model.Goal.Constraints {
		byFactors := make([]float64, len(s.factors))
		limit := optimum.Piece{ID: -1 - j, Value: -constraint.Margin(s.factors, byFactors)}
		for _, i := range s.free {
			limit.Gradient = append(limit.Gradient, -byFactors[i])
		}
		if !model.IsFinite(limit.Value + floats.Sum(limit.Gradient)) {
			s.failure = s.constraintsClash()
			return optimum.Undefined(point.X)
		}
		point.Limits = append(point.Limits, limit)
	}
	return point
}

// constraintsClash is the error for constraints that no factors within their bounds meet. It names the one that the
// last factors break most.
func (s *Search) constraintsClash() error {
	constraints := s.model.Goal.Constraints
	margins := make([]float64, len(constraints))
	for i, constraint := range constraints {
		margins[i] = constraint.Margin(s.factors, nil)
	}
	worst := constraints[floats.MinIdx(margins)]
	message := fmt.Sprintf("no factors within their bounds were found that meet %s", worst.Text)
	if len(constraints) > 1 {
		message += " together with the other constraints"
	}
	return study.Mistakes{{Pos: worst.Pos, Message: message}}
}
