package sizing

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/edges"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// An edgeSizer finds the z at which all rules hold, and one only just.
type edgeSizer struct {
	*Workspace
	lo, hi     float64 // the range
	meshes     edges.Meshes
	points     []float64
	breaks     []float64 // the values of z beside which a rule may jump or have a pole
	lastPole   float64
	candidates []choice
}

func (s *edgeSizer) governing(c choice) string { return s.active[c.rule].Name }

// size starts with each rule in one combination, and adds any other that the size fails, until there is none.
func (s *edgeSizer) size(near []float64) (choice, error) {
	s.lo, s.hi = s.family.Design.Range.At(&s.frame)
	start := 0.0
	if near != nil {
		start = near[0]
	}
	hasCases := slices.ContainsFunc(s.family.Design.Rules, func(r model.Rule) bool { return r.Cases != nil })
	s.active = s.active[:0]
	s.activate(s.withinRange(cmp.Or(start, 1)), true)

	hasTriedAll := !hasCases
	for {
		c, err := s.sizeByActive(start)
		switch {
		case err != nil && !hasTriedAll:
			hasTriedAll = true
			for _, z := range s.meshes.Within(edges.Coarse, s.lo, s.hi) {
				s.activate(z, true)
			}
		case err != nil:
			return c, err
		case !hasCases || !s.activate(inside(c.Edge), false):
			return c, cmp.Or(s.requireFactors(&s.active[c.rule]), s.setZ(c.X))
		}
	}
}

func (s *edgeSizer) withinRange(z float64) float64 { return min(max(z, s.lo), s.hi) }

func (s *edgeSizer) setZ(z float64) error { return s.frame.SetSizes([]float64{z}) }

// sizeByActive looks around start first, if that is above 0.
func (s *edgeSizer) sizeByActive(start float64) (choice, error) {
	s.candidates = s.candidates[:0]
	s.breaks = s.breaks[:0]
	s.lastPole = math.Inf(-1)
	if start > 0 {
		s.points = s.points[:0]
		for _, ratio := range [...]float64{0.4, 0.9, 1.1, 2.5} {
			s.points = append(s.points, s.withinRange(start*ratio))
		}
		s.findCandidates(s.points)
	}
	for _, mesh := range [...]edges.Mesh{edges.Coarse, edges.Fine} {
		if len(s.candidates) == 0 {
			s.findCandidates(s.withBreaks(s.meshes.Within(mesh, s.lo, s.hi)))
		}
	}
	if len(s.candidates) == 0 {
		return choice{}, s.whyNoSize()
	}
	c := s.chooseCandidate()
	c.hasBreaks = len(s.breaks) > 0
	return c, nil
}

// withBreaks adds a point to each side of every jump and pole, beside which a root could hide.
func (s *edgeSizer) withBreaks(points []float64) []float64 {
	s.breaks = s.breaks[:0]
	for _, jump := range s.family.Design.Jumps {
		s.addBreaks(jump, points)
	}
	for _, pole := range s.family.Design.Poles {
		s.lastPole = max(s.lastPole, s.addBreaks(pole, points))
	}
	if len(s.breaks) == 0 {
		return points
	}
	s.points = append(s.points[:0], points...)
	s.points = append(s.points, s.breaks...)
	slices.Sort(s.points)
	return slices.DeleteFunc(s.points, func(z float64) bool { return z < points[0] || z > points[len(points)-1] })
}

// addBreaks adds those at which a formula changes its sign, and returns the last, or −Inf.
func (s *edgeSizer) addBreaks(program *expr.Program, points []float64) (last float64) {
	const beside = 1e-9
	r := s.active[0] // for the design values that a break may depend on
	r.Rule = &model.Rule{Margin: program, Actions: r.Actions, ReadsSizedVariable: s.family.VariablesDependOnZ}
	last = math.Inf(-1)
	edges.Scan(func(z float64) float64 { return s.margin(&r, z) }, points, 0, func(e edges.Edge) bool {
		s.breaks = append(s.breaks, e.X-beside*math.Abs(e.X), e.X+beside*math.Abs(e.X))
		last = e.X
		return true
	})
	return last
}

// findCandidates collects the edges of each rule at which the others hold too.
func (s *edgeSizer) findCandidates(points []float64) {
	for i := range s.active {
		if s.active[i].IsLinear {
			s.solveLine(i)
		} else {
			s.scanRule(i, points)
		}
	}
	s.candidates = slices.DeleteFunc(s.candidates, func(c choice) bool { return !s.othersHold(c) })
}

// solveLine solves m(0) + z·∂m/∂z = 0.
func (s *edgeSizer) solveLine(rule int) {
	r := &s.active[rule]
	s.frame.Sizes()[0] = 0
	s.applyCombination(r)
	atZero := s.differentiate(r.Rule)
	slope := s.byRule[s.family.FirstSize]
	z := -atZero / slope
	if z >= s.lo && z <= s.hi && model.IsFinite(z) && model.IsFinite(slope) {
		s.candidates = append(s.candidates, choice{Edge: edges.Edge{X: z, IsLow: slope > 0}, rule: rule})
	}
}

func (s *edgeSizer) scanRule(rule int, points []float64) {
	r := &s.active[rule]
	edges.Scan(func(z float64) float64 { return s.margin(r, z) }, points, 0, func(e edges.Edge) bool {
		s.candidates = append(s.candidates, choice{Edge: e, rule: rule})
		return true
	})
	if !s.family.Design.Range.IsGiven() {
		return
	}
	for _, end := range [...]edges.Edge{{X: s.lo, IsLow: true}, {X: s.hi}} { // which a scan cannot see beyond
		if model.IsFinite(end.X) && end.X != 0 && s.margin(r, end.X) == 0 {
			s.candidates = append(s.candidates, choice{Edge: end, rule: rule})
		}
	}
}

// inside returns a z just to the side on which the edge's rule holds.
func inside(e edges.Edge) float64 {
	if e.IsLow {
		return e.X + tie*math.Abs(e.X)
	}
	return e.X - tie*math.Abs(e.X)
}

// othersHold looks just to the side of z on which its own rule holds, since another may have a pole at z itself.
func (s *edgeSizer) othersHold(c choice) bool {
	nudge := inside(c.Edge) - c.X
	for i := range s.active {
		r := &s.active[i]
		if i == c.rule || s.margin(r, c.X+nudge) >= 0 {
			continue
		}
		if !r.IsLinear || !(s.margin(r, c.X-nudge) >= 0) {
			return false
		}
	}
	return true
}

// chooseCandidate returns the lowest edge beyond which the structure would be too weak. Any other edge, such as that
// of a greatest depth, only limits the choice.
func (s *edgeSizer) chooseCandidate() choice {
	// Of rules that tie, the first written governs.
	distinct := s.candidates[:1]
	for _, c := range s.candidates[1:] {
		ties := func(other choice) bool {
			return other.IsLow == c.IsLow && math.Abs(other.X-c.X) <= 4*tie*math.Abs(c.X)
		}
		if !slices.ContainsFunc(distinct, ties) {
			distinct = append(distinct, c)
		}
	}
	if len(distinct) == 1 {
		return distinct[0]
	}
	slices.SortFunc(distinct, func(a, b choice) int { return cmp.Compare(a.X, b.X) })

	strength := slices.DeleteFunc(slices.Clone(distinct), func(c choice) bool { return !s.isEdgeOfStrength(c) })
	if len(strength) == 0 {
		distinct[0].isAmbiguous = true
		return distinct[0]
	}
	chosen := strength[0]
	for _, c := range strength[1:] {
		// Below a pole, such as a buckling load, a rule for a least size holds only by a change of sign.
		if chosen.IsLow && c.IsLow && chosen.X < s.lastPole {
			chosen = c
		}
	}
	isRival := func(c choice) bool { // a limit on the other side is none to the edge of a verification
		isLimit := c.IsLow != chosen.IsLow && !s.active[c.rule].IsVerification && s.active[chosen.rule].IsVerification
		return c.Edge != chosen.Edge && !isLimit
	}
	chosen.isAmbiguous = slices.ContainsFunc(strength, isRival)
	return chosen
}

// isEdgeOfStrength reports whether anything gets less safe beyond an edge.
func (s *edgeSizer) isEdgeOfStrength(c choice) bool {
	step := cmp.Or(1e-5*math.Abs(c.X), 1e-8)
	if !c.IsLow {
		step = -step
	}
	within, beyond := c.X+step, c.X-step
	var rules trend
	for i := range s.active {
		if r := &s.active[i]; r.IsVerification {
			rules.add(s.margin(r, within), s.margin(r, beyond))
		}
	}
	return s.safetyTrend(rules, []float64{within}, []float64{beyond}).falls
}

// byFactors applies the implicit function theorem to the governing rule's margin m: dz/dγ = −(∂m/∂γ)/(∂m/∂z).
func (s *edgeSizer) byFactors(c choice, factors []int, slopes [][]float64) error {
	zByFactors := slopes[0]
	clear(zByFactors)
	if c.IsJump {
		return nil
	}
	r := &s.active[c.rule]
	var byZ float64
	if r.ReadsSizedVariable {
		byZ = edges.Slope(c.X, func(z float64) float64 { return s.margin(r, z) })
	}
	s.applyCombination(r)
	s.differentiate(r.Rule)
	if !r.ReadsSizedVariable {
		byZ = s.byRule[s.family.FirstSize]
	}

	first, end := s.family.FirstFactor, s.family.FirstParameter
	for k, i := range factors {
		zByFactors[k] = s.byRule[first+i]
	}
	for action, factor := range r.factors { // through which the factors reach the design values
		if factor.Program == nil {
			continue
		}
		clear(s.frame.ByInputs[first:end])
		s.frame.Gradient(factor.Program)
		for k, i := range factors {
			zByFactors[k] += s.byLoadFactor(r.Actions[action]) * s.frame.ByInputs[first+i]
		}
	}
	for k := range zByFactors {
		zByFactors[k] *= -1 / byZ
	}
	return nil
}

func (s *edgeSizer) whyNoSize() error {
	points := s.meshes.Within(edges.Coarse, s.lo, s.hi)
	searched := s.family.RangeInWords(s.lo, s.hi)
	for i := range s.active {
		r := &s.active[i]
		switch {
		case !slices.ContainsFunc(points, func(z float64) bool { return !math.IsNaN(s.margin(r, z)) }):
			if err := s.setZ(s.withinRange(1)); err != nil {
				return err
			}
			return fmt.Errorf("the rule %q is undefined for every %s; "+
				"look for a division by zero or the root of a negative number", r.Name, searched)
		case !slices.ContainsFunc(points, func(z float64) bool { return s.margin(r, z) >= 0 }):
			return fmt.Errorf("no %s meets the rule %q", searched, r.Name)
		}
	}
	allHold := func(z float64) bool { return s.othersHold(choice{Edge: edges.Edge{X: z}, rule: -1}) }
	if slices.ContainsFunc(points, allHold) {
		return fmt.Errorf("the rules are met, but for no %s only just, so they give no size; "+
			"check that there is a load, and the range under design", searched)
	}
	return fmt.Errorf("no %s meets all the rules at once", searched)
}
