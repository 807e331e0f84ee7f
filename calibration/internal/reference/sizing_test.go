package reference

import (
	"cmp"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/study"
)

// meetsRules reports whether the present sizes meet every rule in every combination of the code.
func (s *structure) meetsRules(combinations []combination) bool {
	s.setCharacteristics()
	s.set(s.Time.Variable.Text, s.end)
	for _, c := range combinations {
		for name, factor := range c {
			s.set(name+"_d", factor*s.eval(name+"_k"))
		}
		if slices.ContainsFunc(s.Design.Rules, func(rule study.Entry) bool { return s.eval(rule.Value.Text) < 0 }) {
			return false
		}
	}
	return true
}

// Sizes has a value for each design variable.
type sizes map[string]float64

func (s *structure) take(chosen sizes) {
	for name, value := range chosen {
		s.set(name, value)
	}
}

// size gives the structure the cheapest sizes that meet the rules, or without a cost the least safe. It returns nil
// if none do.
func (s *structure) size() sizes {
	var candidates []sizes
	switch {
	case s.Design.Sections != nil:
		candidates = s.soundSections()
	case s.Design.Variables != nil:
		candidates = s.pairsOfSizes()
	default:
		for _, z := range s.edges(s.Design.Variable.Text, 0.02, 50) {
			candidates = append(candidates, sizes{s.Design.Variable.Text: z})
		}
	}
	best := s.least(candidates)
	s.take(best)
	return best
}

func (s *structure) least(candidates []sizes) (best sizes) {
	const lives = 300
	if len(candidates) == 1 {
		return candidates[0]
	}
	lowest := math.Inf(1)
	for _, candidate := range candidates {
		s.take(candidate)
		var measure float64
		if s.Design.Cost.Given() {
			measure = s.eval(s.Design.Cost.Text)
		} else {
			measure = s.simulate(lives).meanMargin
		}
		if measure < lowest {
			best, lowest = candidate, measure
		}
	}
	return best
}

// soundSections tries every one. Without a cost, it keeps only those next to one that breaks a rule, if any does.
func (s *structure) soundSections() (sound []sizes) {
	var sections, atEdge []sizes
	for _, row := range s.Design.Sections.Rows {
		section := sizes{}
		for i, column := range s.Design.Sections.Columns {
			section[column.Text] = s.eval(row.Cells[i])
		}
		sections = append(sections, section)
	}
	z := s.Design.Variable.Text
	slices.SortFunc(sections, func(a, b sizes) int { return cmp.Compare(a[z], b[z]) })

	combinations := s.combinations()
	breaksARule := func(section sizes) bool {
		s.take(section)
		return !s.meetsRules(combinations)
	}
	for i, section := range sections {
		if breaksARule(section) {
			continue
		}
		sound = append(sound, section)
		if slices.ContainsFunc(sections[max(i-1, 0):min(i+2, len(sections))], breaksARule) {
			atEdge = append(atEdge, section)
		}
	}
	if atEdge == nil || s.Design.Cost.Given() {
		return sound
	}
	return atEdge
}

// edges returns the values of one size at which the rules are just met.
func (s *structure) edges(name string, lo, hi float64) (edges []float64) {
	const ratio = 1.15
	combinations := s.combinations()
	holds := func(z float64) bool {
		s.set(name, z)
		return s.meetsRules(combinations)
	}
	for z := lo; z < hi; z *= ratio {
		switch here, next := holds(z), holds(z*ratio); {
		case here && !next:
			edges = append(edges, bisect(holds, z, z*ratio, 30))
		case next && !here:
			edges = append(edges, bisect(holds, z*ratio, z, 30))
		}
	}
	return edges
}

// pairsOfSizes steps through the second size, ever more finely around the cheapest, and finds the first by the rules.
func (s *structure) pairsOfSizes() (candidates []sizes) {
	const steps, refinements = 8, 6
	first, second := s.Design.Variables[0], s.Design.Variables[1]
	least, most := s.eval(second.Lo.Text), s.eval(second.Hi.Text)
	lo, hi := least, most
	for range refinements {
		step := (hi - lo) / steps
		for k := range steps + 1 {
			h := lo + float64(k)*step
			s.set(second.Name.Text, h)
			for _, z := range s.edges(first.Name.Text, s.eval(first.Lo.Text), s.eval(first.Hi.Text)) {
				candidates = append(candidates, sizes{first.Name.Text: z, second.Name.Text: h})
			}
		}
		best := s.least(candidates)[second.Name.Text]
		lo, hi = max(best-step, least), min(best+step, most)
	}
	return candidates
}
