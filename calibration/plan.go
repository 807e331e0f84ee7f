package calibration

import (
	"math"
	"regexp"
	"slices"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A plan is the compiled formulas of a scope. Situations only fill in its frame.
type plan struct {
	*family
	limits                  []limit
	limitInputs, ruleInputs []int
	isSmooth                bool    // g has no kink or jump as a function of u
	isBroken                bool    // a limit state has a mistake
	conditions              []limit // margins that are known to have been 0 or more
	// isConditional is true if β is given conditions or survival. It is then not smooth, though each of its surfaces may be.
	isConditional, isEachSmooth bool
	course
	rules    []rule
	givenZ   *expr.Program    // if z is a parameter
	zRange   [2]*expr.Program // nil for an open end
	hasRange bool
	ranges   [][2]*expr.Program // of several design variables
	cost     *expr.Program      // nil if z stands for it
	// jumps and poles are zero at a z where a rule may have one.
	jumps, poles []*expr.Program

	hasCases bool // a rule has a code's combinations

	timed               []int      // the actions that take turns to lead, if there are two or more
	timedPairs, isExact bool       // one of them is correlated; they are summed exactly
	sumNames            valueNames // of the variables, with the sum in the place of the first such action

	recipes []recipe
	pairs   []pair
	// variablesMove and pairsMove say that a distribution, or a correlated one, depends on z.
	variablesMove, pairsMove bool
	hasKinks                 bool  // β may have kinks as a function of the factors
	inputs                   []int // the parameters that recipes and pairs read
	models                   map[string]*randomModel

	valueNames  // of the variables
	scratchSize int
}

type limit struct {
	name     string
	g        *expr.Program
	branches []*expr.Program // of its min, max, abs and if
}

type rule struct {
	name     string
	margin   *expr.Program // 0 or more where the rule holds
	isLinear bool          // in z
	moves    bool          // it reads a characteristic value that depends on z

	actions     []int // the variables whose design values it reads
	cases       []*loadCase
	isSeparable bool // it is linear in them
	combination      // in which it is active
}

type pair struct {
	a, b int
	rho  *expr.Program
	pos  study.Pos
}

func (s *scope) compilePlan() *plan {
	f := s.family
	p := &plan{family: f, models: map[string]*randomModel{}}
	p.isSmooth = f.structure == nil
	for _, e := range f.limitStates() {
		l := limit{name: e.Name.Text, g: p.fit(s.program(e.Value, useAnywhere()))}
		if l.g == nil {
			p.isBroken = true
			continue
		}
		l.branches = p.branchesOf(l.g)
		p.limits, p.limitInputs = append(p.limits, l), append(p.limitInputs, l.g.Inputs()...)
		p.isSmooth = p.isSmooth && l.g.IsSmooth(p.isRandom)
		p.hasKinks = p.hasKinks || !l.g.IsSmooth(func(slot int) bool { return slot < p.parameterSlot })
	}
	for i, v := range f.Variables {
		p.names = append(p.names, v.Name.Text)
		p.recipes = append(p.recipes, s.compileRecipe(p, v, i))
		p.variablesMove = p.variablesMove || p.recipes[i].moves
	}
	s.compilePairs(p)
	slices.Sort(p.inputs)
	p.inputs = slices.Compact(p.inputs)
	s.findTimed(p)
	s.compileCourse(p)
	s.compileDesign(p)
	s.compileGiven(p)
	s.doubtAbsentVariables(p)
	return p
}

func (p *plan) branchesOf(g *expr.Program) []*expr.Program {
	const most = 32
	branches := g.Branches(p.isRandom, most)
	for _, branch := range branches {
		p.fit(branch)
	}
	return branches
}

// isCompound is true if β is more than the distance to one design point, so that a search steers by another index.
func (p *plan) isCompound() bool { return p.structure != nil || p.isConditional }

// fit makes room for a program, which may be nil, in the scratch space.
func (p *plan) fit(program *expr.Program) *expr.Program {
	if program != nil {
		p.scratchSize = max(p.scratchSize, program.ScratchSize())
	}
	return program
}

// describesVariables is fit for a program on which the joint distribution depends.
func (p *plan) describesVariables(program *expr.Program) *expr.Program {
	if program != nil {
		p.inputs = append(p.inputs, slices.DeleteFunc(program.Inputs(), func(slot int) bool { return slot < p.parameterSlot })...)
	}
	return p.fit(program)
}

func (p *plan) isDesignValue(slot int) bool { return slot >= 2*p.variables && slot < p.zSlot }

func (p *plan) isRandom(slot int) bool { return slot < p.variables }

// movesWithZ reports whether a slot holds a design variable, or a variable or characteristic value that depends on one.
func (p *plan) movesWithZ(slot int) bool {
	return (slot >= p.zSlot && slot < p.factorSlot) || (slot < p.zSlot && p.recipes[slot%p.variables].moves)
}

func (s *scope) compilePairs(p *plan) {
	seen := map[[2]int]study.Pos{}
	variable := func(name study.Value) (int, bool) {
		symbol := p.symbols[name.Text]
		if symbol.kind != variableSymbol {
			s.fail(name.Pos, "the correlation names %q, which is not a variable of %s; %s", name.Text, p.family, suggest.Hint(name.Text, p.names))
		}
		return symbol.index, symbol.kind == variableSymbol
	}
	for _, c := range p.Correlation {
		a, hasA := variable(c.A)
		b, hasB := variable(c.B)
		rho := p.describesVariables(s.program(c.Rho, useOfParameters("a correlation")))
		switch earlier, isRepeated := seen[[2]int{min(a, b), max(a, b)}]; {
		case !hasA || !hasB:
		case p.recipes[a].parents != nil || p.recipes[b].parents != nil:
			s.fail(c.A.Pos, "a variable that is a formula of another cannot be given a correlation too")
		case a == b:
			s.fail(c.B.Pos, "a correlation needs two different variables")
		case isRepeated:
			s.fail(c.A.Pos, "the correlation of %s and %s is given twice; the first is on line %d", c.A.Text, c.B.Text, earlier.Line)
		case rho != nil:
			seen[[2]int{min(a, b), max(a, b)}] = c.A.Pos
			p.pairs = append(p.pairs, pair{a, b, rho, c.Rho.Pos})
			p.pairsMove = p.pairsMove || p.recipes[a].moves || p.recipes[b].moves
		}
	}
}

func (s *scope) compileDesign(p *plan) {
	design, categories := p.Design, s.categories()
	if !p.isSized {
		if symbol := p.symbols[design.Variable.Text]; symbol.kind == parameterSymbol && !s.cells[symbol.index].isUnset() {
			p.givenZ = p.fit(s.program(design.Variable, useOfParameters("the design variable")))
		}
		for _, r := range design.Rules {
			s.parse(r.Value, expr.ParseInequality)
		}
		return
	}
	isWhole, sizes := design.Variable.Given(), false
	for _, r := range design.Rules {
		margin := p.fit(s.compile(s.parse(r.Value, expr.ParseInequality), s.lookup(useInRule())))
		if margin == nil {
			isWhole = false
			continue
		}
		inputs := margin.Inputs()
		p.ruleInputs = append(p.ruleInputs, inputs...)
		moves := slices.ContainsFunc(inputs, func(slot int) bool { return slot < p.zSlot && p.movesWithZ(slot) })
		p.rules = append(p.rules, rule{name: r.Name.Text, margin: margin, isLinear: !moves && margin.IsLinear(p.movesWithZ), moves: moves})
		s.compileCases(p, &p.rules[len(p.rules)-1], categories, r.Value.Pos)
		p.noteBreaks(margin)
		sizes = sizes || slices.ContainsFunc(inputs, p.movesWithZ)
		p.hasKinks = p.hasKinks || len(p.rules) > 1 || !margin.IsSmooth(func(slot int) bool { return p.movesWithZ(slot) || (slot > p.zSlot && slot < p.parameterSlot) })
	}
	for _, r := range p.recipes {
		for _, number := range r.numbers {
			p.noteBreaks(number.program)
		}
	}
	isWhole = isWhole && !slices.ContainsFunc(p.recipes, func(r recipe) bool { return !r.isWhole })
	if isWhole && len(p.rules) > 0 && !sizes {
		s.fail(design.Rules[0].Value.Pos, "no rule depends on the design variable %s, so the rules cannot size it", design.Variable.Text)
	}
	if isWhole && !p.isBroken && !slices.ContainsFunc(p.limitInputs, p.movesWithZ) {
		s.fail(p.limitStates()[0].Value.Pos, "the limit state does not depend on the design variable %s, so sizing could not change β", design.Variable.Text)
	}
	if isWhole && p.code != nil && len(p.rules) > 0 && !slices.ContainsFunc(p.rules, func(r rule) bool { return r.actions != nil }) {
		s.warn("unused", "%s: no rule uses a design value such as Q_d, so the combinations of the code %s take no part", design.Code.Pos, p.code.Name)
	}
	s.compileChoice(p)
	p.hasRange = design.Range.Lo.Given()
	for i, end := range [2]study.Value{design.Range.Lo, design.Range.Hi} {
		p.zRange[i] = p.fit(s.bound(end, useOfParameters("the range")))
	}
}

func (p *plan) noteBreaks(program *expr.Program) {
	jumps, poles := program.Breaks(p.movesWithZ)
	p.jumps, p.poles = append(p.jumps, jumps...), append(p.poles, poles...)
}

var infinity = regexp.MustCompile(`^([-+−]?)(?i:\.?inf|infinity|∞)$`)

// bound compiles the end of an interval, which may be inf or -inf.
func (s *scope) bound(end study.Value, u use) *expr.Program {
	if sign := infinity.FindStringSubmatch(end.Text); sign != nil {
		end.Text = sign[1] + "1/0"
	}
	return s.program(end, u)
}

// zBounds returns where to look for z. By default that is above 0.
func (p *plan) zBounds(frame, scratch []float64) (lo, hi float64) {
	if p.zRange[0] == nil || p.zRange[1] == nil {
		return math.SmallestNonzeroFloat64, math.Inf(1)
	}
	return p.zRange[0].Eval(frame, scratch), p.zRange[1].Eval(frame, scratch)
}
