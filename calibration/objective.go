package calibration

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/optimum"
)

func (s *search) evaluate(x []float64) (optimum.Point, error) {
	s.place(x)
	for i := range s.sums {
		s.sums[i].squares = 0
		clear(s.sums[i].gradient)
		clear(s.sums[i].products)
	}
	n := len(x)
	point := optimum.Point{X: x, Gradient: make([]float64, n), Curvature: mat.NewSymDense(n, nil)}
	if err := s.sweep(s.stage, nil, s.values, s.add); errors.Is(err, ErrNoAnswer) {
		point.Value, s.failure = math.Inf(1), s.atFactors(err)
		return point, nil
	} else if err != nil {
		return point, err
	}
	for _, chunk := range s.sums {
		point.Value += chunk.squares
		floats.AddScaled(point.Gradient, 2, chunk.gradient)
		for i := range n {
			for j := range i + 1 {
				point.Curvature.SetSym(i, j, point.Curvature.At(i, j)+2*chunk.products[i*n+j])
			}
		}
	}
	return point, nil
}

// add adds one situation to the sums, with dβ/dγ = (dβ/dz)(dz/dγ) + (∂g/∂γ)/|∇g|.
func (s *search) add(b *bench, chunk, index int) error {
	trail, sums, weight := &s.trails[index], &s.sums[chunk], b.situation.weight
	var size size
	if b.isSized {
		var err error
		if size, err = b.size(trail.z); err != nil {
			return err
		}
	}
	line := correction{slope: 1}
	if s.corrections != nil {
		line = s.corrections[index]
	}
	var guide, byZ float64
	if line.isBlind {
		guide, byZ = blindIndex(size.z), 1/size.z
		clear(b.byFactors)
	} else {
		solution, err := b.followLeaders(trail.u)
		if err != nil {
			return b.atZ(err)
		}
		guide, byZ = solution.index, b.indexByZ(solution)
	}
	if trail.u != nil && !size.hasBreaks {
		trail.z = size.z
	}
	for k, i := range s.free {
		sums.slopes[k] = b.byFactors[i]
	}
	if b.isSized {
		zByFactors := b.zByFactors(size)
		for k, i := range s.free {
			sums.slopes[k] += byZ * zByFactors[i]
		}
	}
	floats.Scale(line.slope, sums.slopes)
	miss := line.at(guide) - b.target
	sums.squares += weight * miss * miss
	for i, slope := range sums.slopes {
		if !isFinite(slope) {
			return b.atZ(fmt.Errorf("β has no finite derivative by %s", s.factors[s.free[i]].Name))
		}
		if slope != 0 {
			sums.gradient[i] += weight * miss * slope
			floats.AddScaled(sums.products[i*len(s.free):][:i+1], weight*slope, sums.slopes[:i+1])
		}
	}
	return nil
}
