package sizing

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/edges"
	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A costSizer minimises the cost of several design variables under the rules (Sørensen 2004, note 8, equation 17).
type costSizer struct {
	*Workspace
	problem optimum.Problem
	best    optimum.Point
}

func (s *costSizer) governing(c choice) string {
	if c.rule < 0 {
		return "the ranges"
	}
	var names []string
	for _, i := range s.best.Binding() {
		if !slices.Contains(names, s.active[i].Name) {
			names = append(names, s.active[i].Name)
		}
	}
	return suggest.List(names, len(names))
}

// size starts with each rule in one combination, and adds any other that the sizes fail, until there is none.
func (s *costSizer) size(near []float64) (choice, error) {
	s.problem = optimum.Problem{}
	for _, r := range s.family.Design.Ranges {
		lo, hi := r.At(&s.frame)
		s.problem.Lo = append(s.problem.Lo, lo)
		s.problem.Hi = append(s.problem.Hi, hi)
	}
	starts := [][]float64{near}
	if near == nil {
		starts = spreadOver(s.problem)
	}
	s.active = s.active[:0]
	copy(s.frame.Sizes(), starts[0])
	s.activate(starts[0][0], true)

	for {
		isAmbiguous := s.minimise(starts)
		switch {
		case !s.best.IsFeasible() && near != nil:
			return s.size(nil)
		case !s.best.IsFeasible():
			return choice{}, s.whyNoSizes()
		}
		copy(s.frame.Sizes(), s.best.X)
		if !s.activate(s.best.X[0], false) {
			return s.accept(isAmbiguous)
		}
	}
}

func (s *costSizer) accept(isAmbiguous bool) (choice, error) {
	c := choice{Edge: edges.Edge{X: s.best.X[0], IsLow: true}, rule: -1, isAmbiguous: isAmbiguous}
	for k, i := range s.best.Binding() {
		if k == 0 {
			c.rule = i
		}
		if err := s.requireFactors(&s.active[i]); err != nil {
			return c, err
		}
	}
	return c, s.frame.SetSizes(s.best.X)
}

func (s *costSizer) whyNoSizes() error {
	if !s.best.IsDefined() {
		return errors.New("the cost or a rule is undefined for all the sizes that were tried; " +
			"check the ranges of the design variables")
	}
	worst := slices.MaxFunc(s.best.Limits, func(p, q optimum.Piece) int { return cmp.Compare(p.Value, q.Value) })
	return fmt.Errorf("no sizes within the ranges were found that meet all the rules; the nearest fail the rule %q",
		s.active[worst.ID].Name)
}

// spreadOver returns the middle of the ranges and a Latin hypercube, in logarithms where the range is positive.
func spreadOver(p optimum.Problem) [][]float64 {
	extra := 2 + 2*len(p.Lo)
	starts := make([][]float64, 1+extra)
	random := rand.New(rand.NewPCG(1, 2))
	for k, lo := range p.Lo {
		at := func(share float64) float64 {
			if lo > 0 {
				return lo * math.Pow(p.Hi[k]/lo, share)
			}
			return lo + share*(p.Hi[k]-lo)
		}
		starts[0] = append(starts[0], at(0.5))
		for j, stratum := range random.Perm(extra) {
			starts[j+1] = append(starts[j+1], at((float64(stratum)+0.5)/float64(extra)))
		}
	}
	return starts
}

// minimise finds the cheapest sizes under the active rules, and reports whether quite other sizes cost the same.
func (s *costSizer) minimise(starts [][]float64) (isAmbiguous bool) {
	const sameCost = 1e-7 // relative
	s.best = optimum.Undefined(starts[0])
	for _, x := range starts {
		point := s.descendFrom(x)
		if point.Beats(s.best, sameCost) {
			s.best = point
			isAmbiguous = false
		} else if point.IsFeasible() && !s.best.Beats(point, sameCost) {
			isAmbiguous = isAmbiguous || !slices.EqualFunc(point.X, s.best.X, areAlike)
		}
	}
	if s.best.IsFeasible() {
		s.scaleAt(s.best.X)
		if sharp, ok := s.problem.Sharpen(s.best); ok && sharp.IsFeasible() {
			s.best = sharp
		}
	}
	return isAmbiguous
}

func areAlike(a, b float64) bool { return math.Abs(a-b) <= 0.01*(math.Abs(a)+math.Abs(b)) }

// descendFrom searches twice, since the rules' tolerance means what it should only in the scale of the sizes found.
func (s *costSizer) descendFrom(start []float64) optimum.Point {
	s.scaleAt(start)
	point, _ := s.problem.Explore(start, 1e-6) // evaluating cannot fail
	if point.IsDefined() {
		s.scaleAt(point.X)
		point, _ = s.problem.Explore(point.X, 1e-12)
		point.Value = s.costAt(point.X)
	}
	return point
}

func (s *costSizer) costAt(sizes []float64) float64 {
	copy(s.frame.Sizes(), sizes)
	return s.material()
}

// scaleAt makes the cost and the rules change by about 1 when the sizes double at x, whatever their units.
func (s *costSizer) scaleAt(x []float64) {
	scales := slices.Repeat([]float64{1}, 1+len(s.active))
	if at := s.costAndRules(x, scales); at.IsDefined() {
		for i, piece := range slices.Concat([]optimum.Piece{{Gradient: at.Gradient}}, at.Limits) {
			change := 0.0
			for k, slope := range piece.Gradient {
				change += math.Abs(slope) * max(math.Abs(x[k]), (s.problem.Hi[k]-s.problem.Lo[k])/1000)
			}
			scales[i] = 1 / cmp.Or(change, math.Abs(piece.Value), 1)
		}
	}
	s.problem.Evaluate = func(x []float64) (optimum.Point, error) { return s.costAndRules(x, scales), nil }
}

// costAndRules takes the scale of the cost, and then that of each active rule.
func (s *costSizer) costAndRules(x, scales []float64) optimum.Point {
	n := len(x)
	point := optimum.Point{
		X:         x,
		Value:     scales[0] * s.costAt(x),
		Gradient:  make([]float64, n),
		Curvature: mat.NewSymDense(n, nil),
	}
	for k := range n {
		point.Gradient[k] = scales[0] * s.materialBySize(k)
	}
	sum := point.Value + floats.Sum(point.Gradient) // which is finite only if all its parts are
	for i := range s.active {
		margin, gradient := s.marginWithGradient(&s.active[i], x)
		floats.Scale(-scales[1+i], gradient)
		point.Limits = append(point.Limits, optimum.Piece{ID: i, Value: -scales[1+i] * margin, Gradient: gradient})
		sum += margin + floats.Sum(gradient)
	}
	if !model.IsFinite(sum) {
		return optimum.Undefined(x)
	}
	return point
}

// marginWithGradient takes central differences if the sizes reach the rule through a variable.
func (s *costSizer) marginWithGradient(r *activeRule, x []float64) (margin float64, bySizes []float64) {
	margin = s.margin(r, x[0])
	s.differentiate(r.Rule)
	bySizes = slices.Clone(s.byRule[s.family.FirstSize:s.family.FirstFactor])
	for k := 0; r.ReadsSizedVariable && k < len(x); k++ {
		bySizes[k] = edges.Slope(x[k], func(size float64) float64 {
			s.frame.Sizes()[k] = size
			return s.margin(r, s.z())
		})
	}
	return margin, bySizes
}

// byFactors takes central differences, with the same rules binding.
func (s *costSizer) byFactors(_ choice, factors []int, slopes [][]float64) error {
	const rounding = 1e-8 // relative; it would hide that a factor has no effect
	values := s.frame.Factors()
	for j, i := range factors {
		value := values[i]
		step := 1e-5 * max(math.Abs(value), 0.01)
		values[i] = value - step
		below := s.followBest()
		values[i] = value + step
		above := s.followBest()
		values[i] = value
		for k := range slopes {
			slopes[k][j] = (above[k] - below[k]) / (2 * step)
			if math.Abs(slopes[k][j]) < rounding*math.Abs(s.best.X[k]) {
				slopes[k][j] = 0
			}
		}
	}
	return s.frame.SetSizes(s.best.X)
}

// followBest returns the sizes that the best ones have moved to after a small change in a factor.
func (s *costSizer) followBest() []float64 {
	point, ok := s.problem.Sharpen(s.best)
	if !ok {
		point, _ = s.problem.Explore(s.best.X, 1e-13)
	}
	return point.X
}
