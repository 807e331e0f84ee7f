package optimum

import "slices"

// Scatter searches an objective that has steps, and so no use for gradients, by differential evolution
// (Storn and Price 1997). It returns the best feasible points, and whether it tried every point.
func (l Lattice) Scatter(starts [][]float64) (best []Point, isExact bool, err error) {
	s := l.newSearch()
	if s.count(s.Lo, s.Hi) <= l.Few {
		s.tryAll(s.Lo, s.Hi)
		return s.kept, true, s.err
	}

	population := make([]Point, max(40+10*len(s.Lo), len(starts)))
	for k := range population {
		if k < len(starts) {
			population[k] = s.visit(starts[k])
		} else {
			population[k] = s.visit(s.randomIn(s.Lo, s.Hi))
		}
	}

	// A quarter of the budget is left for the local search.
	for turn := 0; turn < 3*l.Budget/4 && s.err == nil; turn++ {
		k := turn % len(population)
		trial := s.visit(s.offspring(population, k))
		if !population[k].Beats(trial, 0) {
			population[k] = trial
		}
	}

	for stride := 64.0; stride >= 1; stride /= 4 {
		s.searchNeighbours(stride)
	}
	return s.kept, false, s.err
}

// offspring returns member k with most of its variables taken from a + F·(b − c),
// for three random members and a random F from 0.4 to 0.9.
func (s *latticeSearch) offspring(population []Point, k int) []float64 {
	const crossover = 0.9
	order := s.random.Perm(len(population))
	a := population[order[0]].X
	b := population[order[1]].X
	c := population[order[2]].X
	factor := 0.4 + 0.5*s.random.Float64()

	x := slices.Clone(population[k].X)
	for i := range x {
		if s.random.Float64() < crossover {
			x[i] = a[i] + factor*(b[i]-c[i])
		}
	}
	return x
}
