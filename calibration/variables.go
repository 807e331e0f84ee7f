package calibration

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/prob/nataf"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A recipe makes a variable's distribution from the numbers of a situation.
type recipe struct {
	marginal.Spec
	name    study.Value
	numbers []keyFormula
	timing
	fractileOf *formulaFractile // nil unless the characteristic value is one

	parents []int // the random variables that its numbers depend on

	bySpread, byBias float64 // multipliers that test an assumption, or 0

	isWhole bool // it compiled without a mistake
	moves   bool // it depends on z
}

type keyFormula struct {
	key     marginal.Key
	program *expr.Program
	pos     study.Pos
	moves   bool
}

func (s *scope) compileRecipe(p *plan, v study.Variable, index int) recipe {
	r := recipe{name: v.Name, isWhole: true}
	var given marginal.Set
	add := func(key marginal.Key, pos study.Pos, program *expr.Program) {
		if given |= marginal.SetOf(key); p.describesVariables(program) == nil {
			r.isWhole = false
			return
		}
		for _, slot := range program.Inputs() {
			if p.isRandom(slot) && !slices.Contains(r.parents, slot) {
				r.parents, p.isSmooth = append(r.parents, slot), p.isSmooth && program.IsSmooth(p.isRandom)
			}
		}
		moves := slices.ContainsFunc(program.Inputs(), p.movesWithZ)
		r.numbers, r.moves = append(r.numbers, keyFormula{key, program, pos, moves}), r.moves || moves
	}
	for _, e := range v.Numbers {
		if key, ok := marginal.KeyNamed(e.Name.Text); ok {
			add(key, e.Value.Pos, s.program(e.Value, useInVariable(index)))
		} else {
			s.fail(e.Name.Pos, "unknown key %q in the variable %s", e.Name.Text, v.Name.Text)
		}
	}
	if bounds := v.Truncate; bounds.Lo.Given() {
		add(marginal.TruncateBelow, bounds.Lo.Pos, s.bound(bounds.Lo, useInVariable(index)))
		add(marginal.TruncateAbove, bounds.Hi.Pos, s.bound(bounds.Hi, useInVariable(index)))
	}
	s.compileTiming(p, &r, v, index)
	s.compileFractile(p, &r, v, index)
	law := s.law(v)
	if law == nil {
		r.isWhole = false
		return r
	}
	var err error
	if v.Data != nil {
		r.isWhole = s.compileData(&r, v, law, given) && r.isWhole
	} else if v.Prior != nil {
		r.isWhole = false
		s.lack(v.Prior[0].Name.Pos, "a prior is what is known before the data, and %s has none; add data, or give its mean and cov", v.Name.Text)
	} else if r.Spec, err = law.Spec(given); err != nil {
		r.isWhole = false
		s.lack(r.blamed(err), "the variable %s: %v", v.Name.Text, err)
	} else if r.IgnoresFractile() {
		s.warn("unused", "%s: the fractile of %s has no effect, because its nominal value is the characteristic one", v.Name.Pos, v.Name.Text)
	}
	return r
}

func (s *scope) law(v study.Variable) *marginal.Law {
	name := s.word(v.Dist)
	law := marginal.LawNamed(name.Text)
	switch {
	case !name.Given():
		s.lack(v.Name.Pos, "the variable %s needs a dist, such as dist: normal", v.Name.Text)
	case law == nil:
		s.fail(name.Pos, "unknown distribution %q; %s", name.Text, suggest.Hint(name.Text, marginal.LawNames()))
	}
	return law
}

// blamed returns the place of the key that an error is about, or else that of the variable.
func (r *recipe) blamed(err error) study.Pos {
	if bad, ok := errors.AsType[*marginal.KeyError](err); ok {
		for _, number := range r.numbers {
			if number.key == bad.Key {
				return number.pos
			}
		}
	}
	return r.name.Pos
}

// build returns the distribution as it is written. For its characteristic value,
// the variables that it depends on must be at their own characteristic values.
func (r *recipe) build(frame, scratch []float64, numbers *marginal.Numbers) (dist.Distribution, error) {
	for _, number := range r.numbers {
		numbers[number.key] = number.program.Eval(frame, scratch)
		if err := number.key.Check(numbers[number.key]); err != nil {
			return dist.Distribution{}, err
		}
	}
	if r.bySpread != 0 {
		return r.BuildWithSpread(numbers, r.bySpread)
	}
	return r.Build(numbers)
}

// marginal leaves a constant in the place of a variable that depends on others.
func (r *recipe) marginal(written dist.Distribution, frame, scratch []float64) dist.Distribution {
	if r.parents != nil {
		return dist.Distribution{}
	}
	return r.overPeriod(written, frame, scratch)
}

// A randomModel is the joint distribution that all situations with the same numbers for it share.
// A variable that depends on z stands in it as a constant.
type randomModel struct {
	transform      *nataf.Transform
	characteristic []float64
}

func (p *plan) transform(marginals []dist.Distribution, frame, scratch []float64) (*nataf.Transform, error) {
	pairs := make([]nataf.Pair, len(p.pairs))
	for i, c := range p.pairs {
		pairs[i] = nataf.Pair{A: c.a, B: c.b, Rho: c.rho.Eval(frame, scratch)}
	}
	transform, err := nataf.New(marginals, pairs)
	if bad, ok := errors.AsType[*nataf.PairError](err); ok {
		c := p.pairs[bad.Index]
		return nil, fmt.Errorf("the correlation of %s and %s: %w", p.names[c.a], p.names[c.b], err)
	}
	return transform, err
}

// checkVariables builds the joint distribution of the current situation, and reports all that is wrong with its numbers.
func (e *expander) checkVariables(p *plan) *randomModel {
	marginals := make([]dist.Distribution, p.variables)
	characteristic := e.frame[p.variables : 2*p.variables]
	for i := range p.recipes {
		r := &p.recipes[i]
		characteristic[i], e.frame[i] = 1, 1 // so that a mistake here causes none in the variables below
		if hasNumbers := e.checkNumbers(r); !e.checkTiming(r) || !hasNumbers || !r.isWhole {
			continue
		}
		if r.moves {
			e.summarise(i, r, dist.Distribution{}, math.NaN())
			continue
		}
		written, err := r.build(e.frame, e.scratch, &e.numbers)
		if err != nil {
			where := ""
			if slices.ContainsFunc(r.numbers, func(n keyFormula) bool { return len(n.program.Inputs()) > 0 }) {
				where = e.where()
			}
			e.fail(r.blamed(err), "the variable %s%s: %v", r.name.Text, where, err)
			continue
		}
		value, err := p.characteristicOf(r, written, e.frame, e.scratch, &e.numbers)
		if err != nil {
			e.fail(r.fractileOf.pos, "the characteristic value of %s%s: %v", r.name.Text, e.where(), err)
		}
		marginals[i], characteristic[i], e.frame[i] = r.marginal(written, e.frame, e.scratch), value, value
		if err := marginals[i].Err(); err != nil {
			e.fail(r.name.Pos, "the variable %s: %v", r.name.Text, err)
			marginals[i] = dist.Distribution{}
		}
		e.summarise(i, r, written, value)
	}
	transform, err := p.transform(marginals, e.frame, e.scratch)
	if bad, ok := errors.AsType[*nataf.PairError](err); ok {
		pos, where := e.sourceOf(p.pairs[bad.Index].rho, p.pairs[bad.Index].pos)
		e.fail(pos, "%v%s", err, where)
	} else if err != nil {
		e.fail(p.Correlation[0].A.Pos, "%v; weaken one, or add a pair that they imply", err)
	}
	return &randomModel{transform, slices.Clone(characteristic)}
}

// checkNumbers checks each number of a variable that does not depend on z.
func (e *expander) checkNumbers(r *recipe) bool {
	ok := true
	for _, number := range r.numbers {
		if number.moves {
			continue
		}
		value := number.program.Eval(e.frame, e.scratch)
		if err := number.key.Check(value); err != nil {
			ok = false
			pos, where := e.sourceOf(number.program, number.pos)
			e.fail(pos, "the variable %s%s: %v", r.name.Text, where, err)
		} else if number.key == marginal.COV && value > 1 && !e.doubted[number.pos] {
			e.doubted[number.pos] = true
			pos, where := e.sourceOf(number.program, number.pos)
			e.warn("suspect-input", "%s: the cov of %s%s is %g, which is %g %%; did you mean %[4]g%%?", pos, r.name.Text, where, value, 100*value)
		}
	}
	return ok
}

// summarise widens the family's summary of a variable to take in one more distribution.
func (e *expander) summarise(index int, r *recipe, written dist.Distribution, characteristic float64) {
	s := &e.family.summaries[index]
	if !slices.Contains(s.Distributions, r.Law.Name) {
		s.Distributions = append(s.Distributions, r.Law.Name)
	}
	s.IsConditional = s.IsConditional || r.parents != nil
	if s.DependsOnZ = s.DependsOnZ || r.moves; !r.moves {
		mean, std := r.Moments(written, &e.numbers)
		s.Mean.include(mean)
		s.Std.include(std)
		s.COV.include(std / math.Abs(mean))
		s.Characteristic.include(characteristic)
	}
}
