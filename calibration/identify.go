package calibration

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A diagnosis lists the free factors, by their places among those, that the situations do not determine.
type diagnosis struct {
	idle, undetermined []int
	combinations       string // of the undetermined ones that are determined, in words
}

// breakTies chooses among the factors that are as good as the best: for minimax those with the least scatter, and then the nearest to the current ones.
func (s *search) breakTies(best optimum.Point) (optimum.Point, error) {
	own := s.goal
	defer func() { s.goal = own }()
	if own.objective == minimaxObjective && own.pull.weights == nil {
		s.goal = goal{objective: betaObjective, floors: own.floors, band: best.Value + optimum.Tolerance}
		even, err := s.Explore(best.X, 1e-10)
		if best, err = s.noWorse(best, even.X, own, err); err != nil {
			return best, err
		}
	}
	betas, err := s.betasAt(best.X)
	if err == nil {
		err = s.diagnose(best.X, betas)
	}
	for _, k := range s.idle {
		if x := slices.Clone(best.X); err == nil && x[k] != s.Clip(s.home)[k] {
			x[k] = s.Clip(s.home)[k]
			best, err = s.noWorse(best, x, own, nil)
		}
	}
	if err != nil || (s.undetermined == nil && !slices.ContainsFunc(s.idle, func(k int) bool { return best.X[k] != s.Clip(s.home)[k] })) {
		return best, err
	}
	x, err := s.nearestToCurrent(best.X, betas)
	if s.goal = own; err == nil {
		var point optimum.Point
		point, err = s.Explore(x, finalTolerance)
		x = point.X
	}
	return s.noWorse(best, x, own, err)
}

// noWorse returns the point at x, unless best is better under a goal.
func (s *search) noWorse(best optimum.Point, x []float64, g goal, err error) (optimum.Point, error) {
	if err != nil {
		return best, err
	}
	s.goal = g
	point, err := s.evaluate(x)
	tolerance := 1e-9*math.Abs(best.Value) + 1e-14
	if best.Peaks != nil || best.Limits != nil {
		tolerance += 3 * optimum.Tolerance
	}
	if err != nil || !point.IsFeasible() || point.Value > best.Value+tolerance {
		return best, err
	}
	return point, nil
}

// nearestToCurrent holds every β while an ever weaker pull draws the factors to their current values.
func (s *search) nearestToCurrent(x, betas []float64) ([]float64, error) {
	problem := optimum.Problem{Evaluate: s.evaluate, Lo: slices.Clone(s.Lo), Hi: slices.Clone(s.Hi)}
	for k, i := range s.free {
		if s.pull.weights != nil && s.pull.weights[i] > 0 {
			problem.Lo[k], problem.Hi[k] = x[k], x[k]
		}
	}
	for _, strength := range [...]float64{1e-2, 1e-4, 1e-6, 1e-8} {
		s.goal = goal{objective: betaObjective, aims: betas, pull: pull{weights: slices.Repeat([]float64{strength}, len(s.values)), centres: s.currentFactors()}}
		point, err := problem.Explore(x, finalTolerance)
		if err != nil || !point.IsFeasible() {
			return x, err
		}
		x = point.X
	}
	return x, nil
}

// diagnose looks for directions in which no β changes.
func (s *search) diagnose(x, betas []float64) error {
	s.goal, s.diagnosis = goal{objective: betaObjective, aims: betas}, diagnosis{}
	at, err := s.evaluate(x)
	if err != nil || !at.IsDefined() {
		return err
	}
	var effective []int
	for k := range s.free {
		// An idle factor could change by its own size, and move no β by more than rounding.
		if size := max(math.Abs(x[k]), 1); at.Curvature.At(k, k)*size*size < 1e-18 {
			s.idle = append(s.idle, k)
		} else {
			effective = append(effective, k)
		}
	}
	flat := flatDirections(at.Curvature, effective)
	for _, k := range effective {
		if slices.ContainsFunc(flat, func(direction []float64) bool { return direction[k] != 0 }) {
			s.undetermined = append(s.undetermined, k)
		}
	}
	if flat != nil {
		s.combinations, err = s.determinedInWords(x, flat)
	}
	return err
}

// flatDirections returns a basis of those with no curvature. In each, one factor changes by 1, and it changes in no other.
func flatDirections(curvature *mat.SymDense, factors []int) (flat [][]float64) {
	var basis []int // factors whose effects are independent
	for _, k := range factors {
		direction, left := make([]float64, curvature.SymmetricDim()), 1.0
		if direction[k] = 1; basis != nil {
			correlation := func(i, j int) float64 {
				return curvature.At(i, j) / math.Sqrt(curvature.At(i, i)) / math.Sqrt(curvature.At(j, j))
			}
			among, with := mat.NewDense(len(basis), len(basis), nil), make([]float64, len(basis))
			among.Apply(func(a, b int, _ float64) float64 { return correlation(basis[a], basis[b]) }, among)
			for a, i := range basis {
				with[a] = correlation(i, k)
			}
			shares := optimum.LeastSquares(among, with, 1e-14)
			left -= floats.Dot(shares, with)
			for a, i := range basis {
				if math.Abs(shares[a]) > 1e-4 {
					direction[i] = -shares[a] * math.Sqrt(curvature.At(k, k)/curvature.At(i, i))
				}
			}
		}
		if left < 1e-10 {
			flat = append(flat, direction)
		} else {
			basis = append(basis, k)
		}
	}
	return flat
}

// determinedInWords names what is determined as products and ratios, if moving along those really changes no β, and else as sums.
func (s *search) determinedInWords(x []float64, flat [][]float64) (string, error) {
	leaders, isProduct := make([]int, len(flat)), true
	for j, direction := range flat {
		moved := slices.Clone(x)
		for k := range direction {
			if direction[k] != 0 {
				leaders[j] = k
			}
		}
		for k := range direction {
			if direction[k] != 0 {
				moved[k] *= math.Pow(1.02, math.Round(100*direction[k]*x[leaders[j]]/x[k])/100)
			}
		}
		point, err := s.evaluate(moved)
		if err != nil {
			return "", err
		}
		isProduct = isProduct && point.Value < 1e-15 && x[leaders[j]] != 0
	}
	var combinations []string
	for _, k := range s.undetermined {
		if slices.Contains(leaders, k) {
			continue
		}
		words := s.factors[s.free[k]].Name
		for j, direction := range flat {
			if name := s.factors[s.free[leaders[j]]].Name; isProduct {
				words += powerInWords(name, -direction[k]*x[leaders[j]]/x[k])
			} else if direction[k] != 0 {
				words += strings.NewReplacer("+", " + ", "e-", "e-", "-", " − ").Replace(fmt.Sprintf("%+.3g", -direction[k])) + "·" + name
			}
		}
		combinations = append(combinations, strings.ReplaceAll(words, " 1·", " "))
	}
	words := "only " + suggest.List(combinations, 12) + " is determined"
	if len(combinations) > 1 {
		words = "only " + suggest.List(combinations, 12) + " are determined"
	}
	if !isProduct {
		words = "near the result, " + words
	}
	return words, nil
}

func powerInWords(name string, power float64) string {
	size, sign := math.Round(100*math.Abs(power))/100, "·"
	if power < 0 {
		sign = "/"
	}
	switch {
	case !(size > 0):
		return ""
	case size == 1:
		return sign + name
	}
	return fmt.Sprintf("%s%s^%g", sign, name, size)
}

// warnOfFactors warns of those that the target does not decide.
func (s *search) warnOfFactors(set *Set) {
	if len(s.free) == 0 {
		s.warn("nothing-to-calibrate", "no factor is free, so none was calibrated; write one as {value: 1.5, min: 1, max: 2} to free it")
	} else if s.isStepwise() {
		s.warn("stepwise", "sections come from a list, so β jumps with the factors; those shown are the best that a search found, and others nearby choose the same sections")
	}
	var names []string
	for k, x := range s.freeIn(set) {
		switch name := s.factors[s.free[k]].Name; {
		case slices.Contains(s.idle, k):
			s.warn("no-effect", "%s has no effect on β near the result, so its value of %.4g is not calibrated; no governing rule uses it", name, x)
		case x == s.Lo[k]:
			s.warn("at-bound", "%s is at its lower bound of %g, so the bound decides it, not the target", name, x)
		case x == s.Hi[k]:
			s.warn("at-bound", "%s is at its upper bound of %g, so the bound decides it, not the target", name, x)
		}
		if slices.Contains(s.undetermined, k) {
			names = append(names, s.factors[s.free[k]].Name)
		}
	}
	choice := "Of the values that fit equally well, those nearest to the current ones are given; fixing a factor, or --pull, decides otherwise"
	if s.pull.weights != nil {
		choice = "The pull towards the design points decides among the values that fit equally well"
	}
	if names != nil {
		s.warn("not-identifiable", "%s can change together with no change in any β: %s. %s", suggest.List(names, 12), s.combinations, choice)
	}
}
