package search

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A diagnosis lists the free factors, by their places among those, that the situations do not determine.
type diagnosis struct {
	// idle factors change no β. undetermined ones do, but can change together so that none changes.
	idle, undetermined []int
	// determined says in words which combinations of the undetermined ones are.
	determined string
}

// diagnose looks for directions in which no β changes: those in the null space of Σ ∇β ∇βᵀ.
func (s *Search) diagnose(x, betas []float64) error {
	s.goal = goal{objective: objective.Beta, aims: betas}
	s.diagnosis = diagnosis{}
	at, err := s.evaluate(x)
	if err != nil || !at.IsDefined() {
		return err
	}
	var effective []int
	for k := range s.free {
		// An idle factor could change by its own size, and move no β by more than rounding.
		if size := max(math.Abs(x[k]), 1); at.Curvature.At(k, k)*size*size < 1e-18 {
			s.diagnosis.idle = append(s.diagnosis.idle, k)
		} else {
			effective = append(effective, k)
		}
	}
	flat := flatDirections(at.Curvature, effective)
	for _, k := range effective {
		if slices.ContainsFunc(flat, func(direction []float64) bool { return direction[k] != 0 }) {
			s.diagnosis.undetermined = append(s.diagnosis.undetermined, k)
		}
	}
	if flat != nil {
		s.diagnosis.determined, err = s.determinedInWords(x, flat)
	}
	return err
}

// flatDirections returns a basis of those with no curvature. Each has a last factor that changes by 1, and that
// changes in no other.
func flatDirections(curvature *mat.SymDense, factors []int) (flat [][]float64) {
	var independent []int
	for _, k := range factors {
		direction, unexplained := cancelling(curvature, independent, k)
		if unexplained < 1e-10 {
			flat = append(flat, direction)
		} else {
			independent = append(independent, k)
		}
	}
	return flat
}

// cancelling returns the direction in which some factors best cancel a unit change of the k-th, and the share of its
// effect that they leave.
func cancelling(curvature *mat.SymDense, others []int, k int) (direction []float64, unexplained float64) {
	direction = make([]float64, curvature.SymmetricDim())
	direction[k] = 1
	if others == nil {
		return direction, 1
	}
	correlation := func(i, j int) float64 {
		return curvature.At(i, j) / math.Sqrt(curvature.At(i, i)) / math.Sqrt(curvature.At(j, j))
	}
	among := mat.NewDense(len(others), len(others), nil)
	among.Apply(func(a, b int, _ float64) float64 { return correlation(others[a], others[b]) }, among)
	with := make([]float64, len(others))
	for a, i := range others {
		with[a] = correlation(i, k)
	}
	shares := optimum.LeastSquares(among, with, 1e-14)
	for a, i := range others {
		if math.Abs(shares[a]) > 1e-4 {
			direction[i] = -shares[a] * math.Sqrt(curvature.At(k, k)/curvature.At(i, i))
		}
	}
	return direction, 1 - floats.Dot(shares, with)
}

// pivotOf returns the last factor that changes in a direction.
func pivotOf(direction []float64) (pivot int) {
	for k := range direction {
		if direction[k] != 0 {
			pivot = k
		}
	}
	return pivot
}

// areProducts reports whether changing the factors by 2 % along each direction, taken as powers, changes no β.
func (s *Search) areProducts(x []float64, flat [][]float64) (bool, error) {
	areProducts := true
	for _, direction := range flat {
		pivot, moved := pivotOf(direction), slices.Clone(x)
		for k := range direction {
			if direction[k] != 0 {
				moved[k] *= math.Pow(1.02, math.Round(100*direction[k]*x[pivot]/x[k])/100)
			}
		}
		point, err := s.evaluate(moved)
		if err != nil {
			return false, err
		}
		areProducts = areProducts && point.Value < 1e-15 && x[pivot] != 0
	}
	return areProducts, nil
}

// determinedInWords names what is determined as products and ratios if it can, and else as sums.
func (s *Search) determinedInWords(x []float64, flat [][]float64) (string, error) {
	const mostNamed = 12
	areProducts, err := s.areProducts(x, flat)
	if err != nil {
		return "", err
	}
	var combinations []string
	for _, k := range s.diagnosis.undetermined {
		if slices.ContainsFunc(flat, func(direction []float64) bool { return pivotOf(direction) == k }) {
			continue
		}
		words := s.nameOf(k)
		for _, direction := range flat {
			pivot := pivotOf(direction)
			if areProducts {
				words += powerInWords(s.nameOf(pivot), -direction[k]*x[pivot]/x[k])
			} else {
				words += termInWords(s.nameOf(pivot), -direction[k])
			}
		}
		combinations = append(combinations, words)
	}

	words := "only " + suggest.List(combinations, mostNamed)
	if len(combinations) > 1 {
		words += " are determined"
	} else {
		words += " is determined"
	}
	if !areProducts {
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

func termInWords(name string, coefficient float64) string {
	sign := " + "
	if coefficient < 0 {
		sign = " − "
	}
	switch size := fmt.Sprintf("%.3g", math.Abs(coefficient)); size {
	case "0":
		return ""
	case "1":
		return sign + name
	default:
		return sign + size + "·" + name
	}
}

// Warnings are of the factors in the calibrated set that the target does not decide.
func (s *Search) Warnings(calibrated *sets.Set) (warnings model.Warnings) {
	if len(s.free) == 0 {
		warnings.Add("nothing-to-calibrate", "no factor is free, so none was calibrated; "+
			"write one as {value: 1.5, min: 1, max: 2} to free it")
	} else if s.isStepwise() {
		warnings.Add("stepwise", "sections come from a list, so β jumps with the factors; "+
			"those shown are the best that a search found, and others nearby choose the same sections")
	}
	var undetermined []string
	for k, x := range s.freeIn(calibrated) {
		switch name := s.nameOf(k); {
		case slices.Contains(s.diagnosis.idle, k):
			warnings.Add("no-effect", "%s has no effect on β near the result, at least on one side, so its value of "+
				"%.4g is not calibrated; no rule that decides β uses it there", name, x)
		case x == s.problem.Lo[k]:
			warnings.Add("at-bound", "%s is at its lower bound of %g, so the bound decides it, not the target", name, x)
		case x == s.problem.Hi[k]:
			warnings.Add("at-bound", "%s is at its upper bound of %g, so the bound decides it, not the target", name, x)
		}
		if i := s.free[k]; s.model.Goal.Pulled[i] != nil && s.stated.pull.weights[i] == 0 {
			warnings.Add("unused", "the pull leaves %s alone, since no situation in which it acts gives its variable "+
				"a partial factor", s.nameOf(k))
		}
		if v := s.curvedInRules(s.free[k]); v != "" {
			warnings.Add("pull-reading", "the pull takes %s as a factor on %s_k itself, but a rule is not linear in "+
				"that; for a factor on its square, write of: %[2]s*%[2]s", s.nameOf(k), v)
		}
		if slices.Contains(s.diagnosis.undetermined, k) {
			undetermined = append(undetermined, s.nameOf(k))
		}
	}
	if undetermined == nil {
		return warnings
	}

	choice := "Of the values that fit equally well, those nearest to the current ones are given; " +
		"fixing a factor, or --pull, decides otherwise"
	if s.stated.pull.weights != nil {
		choice = "The pull towards the design points decides among the values that fit equally well"
	}
	warnings.Add("not-identifiable", "%s can change together with no change in any β: %s. %s",
		suggest.List(undetermined, 12), s.diagnosis.determined, choice)
	return warnings
}
