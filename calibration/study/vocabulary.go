package study

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/origin"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A meaning is what a study makes of a name, as a message says it.
type meaning string

const (
	aVariable   meaning = "a variable"
	aFactor     meaning = "a factor"
	aDefinition meaning = "a definition"
	aParameter  meaning = "a parameter"
	aGridKey    meaning = "a key of the grid"
	theAge      meaning = "the age"
	aColumn     meaning = "a column of the situations"
)

// A vocabulary is the names of the families that share a table. It tells which columns are meant, and by what name.
type vocabulary struct {
	meanings map[string]meaning
	// reserved are names such as X_k, which follow from others. A column may have one, but only letter for letter.
	reserved map[string]bool

	// used has every word that may be a name. wanted has those that must be one, since a formula reads them.
	used, wanted map[string]bool
	// groupers has the names that per and by give, by which situations fall into groups.
	groupers map[string]bool
	// inLimitState has the names in the limit states, and in the definitions and variables behind them.
	inLimitState map[string]bool

	designs []Design // of the families, each with the top level's variable and cost if it has none
}

// vocabularyOf gathers the names of the top level, and those of some parts that are laid over it.
func (r *reader) vocabularyOf(kind tableKind, parts []*Part) *vocabulary {
	s := r.study
	v := &vocabulary{
		meanings:     map[string]meaning{s.Time.Variable.Text: theAge},
		reserved:     map[string]bool{},
		used:         map[string]bool{},
		wanted:       map[string]bool{},
		groupers:     map[string]bool{},
		inLimitState: map[string]bool{},
	}
	delete(v.meanings, "")
	for _, f := range s.Factors {
		v.meanings[f.Name.Text] = aFactor
		if !strings.EqualFold(f.Per.Text, "family") {
			v.want(f.Per)
			markNames(v.groupers, []Value{f.Per})
		}
	}
	for _, f := range s.Families {
		v.want(f.Weight)
	}
	for _, part := range s.root.parts() {
		for _, p := range part.value.get("variables").entries() {
			by := Value{Text: origin.ParameterOf(p.value.textOf("by"))}
			markNames(v.groupers, []Value{by})
			if kind == ofSituations {
				v.want(by)
			} else {
				v.reserved[by.Text] = true
			}
		}
	}

	v.addPart(&s.Part)
	for _, p := range parts {
		v.addPart(p)
		design := p.Design
		design.Variable = firstGiven(design.Variable, s.Design.Variable)
		design.Cost = firstGiven(design.Cost, s.Design.Cost)
		v.designs = append(v.designs, design)

		v.addSituations(p.Situations, s.Situations)
		for _, factor := range r.factorsOfCode(firstGiven(design.Code, s.Design.Code).Text) {
			v.reserved[factor.Name] = true
		}
	}
	return v
}

func firstGiven(own, top Value) Value {
	if own.Given() {
		return own
	}
	return top
}

// factorsOfCode returns nil for a code that cannot be read, which package calibration reports.
func (r *reader) factorsOfCode(name string) []codes.Factor {
	if factors, isKnown := r.codeFactors[name]; isKnown || name == "" {
		return factors
	}

	var code *codes.Code
	if isCodeFile(name) {
		source, _ := r.study.Load(name, filepath.Dir(r.study.File))
		code, _ = codes.Parse(name, source.Data)
	} else {
		code, _ = codes.BuiltIn(name)
	}
	r.codeFactors[name] = nil
	if code != nil {
		r.codeFactors[name] = code.Factors
	}
	return r.codeFactors[name]
}

func (v *vocabulary) addPart(p *Part) {
	for _, e := range p.Parameters {
		v.define(e.Name, aParameter)
		v.hold(e.Value)
	}
	for _, e := range p.Define {
		v.define(e.Name, aDefinition)
		v.wantInLimitState(e.Value)
	}
	for _, variable := range p.Variables {
		v.addVariable(variable)
	}
	for _, c := range p.Correlation {
		v.want(c.Rho)
	}
	v.want(p.Given...)
	v.wantInLimitState(p.LimitState)
	for _, e := range p.LimitStates {
		v.wantInLimitState(e.Value)
	}

	d := p.Design
	v.want(d.Variable, d.Cost, d.Range.Lo, d.Range.Hi)
	for _, rule := range d.Rules {
		v.want(rule.Value)
	}
	for _, r := range d.Variables {
		v.reserved[r.Name.Text] = true
		v.want(r.Lo, r.Hi)
	}
}

func (v *vocabulary) addVariable(variable Variable) {
	name := variable.Name.Text
	v.define(variable.Name, aVariable)
	v.reserved[name+"_d"] = variable.Action.Given()
	isNominal := func(e Entry) bool { return e.Name.Text == "nominal" && e.Value.Text == name+"_k" }
	v.reserved[name+"_k"] = !slices.ContainsFunc(variable.Numbers, isNominal)

	for x := &variable; x != nil; x = x.Companion {
		for _, e := range x.Numbers {
			v.wantInLimitState(e.Value)
		}
		v.want(x.Truncate.Lo, x.Truncate.Hi, x.Present)
		v.mention(x.Action, x.Extreme, x.Period, x.Interval, x.CorrelationTime)
		if marginal.LawNamed(x.Dist.Text) == nil {
			v.want(x.Dist)
		}
		v.mention(x.Dist)
	}
	if c := variable.Characteristic; c != nil {
		v.want(c.Of, c.Fractile)
		v.mention(c.Period)
	}
}

// addSituations takes a family's own situations, or else those of the top level. Either may be nil.
func (v *vocabulary) addSituations(own, top *Situations) {
	if own == nil {
		own = top
	}
	if own == nil {
		return
	}
	v.want(own.Weight)
	for _, axis := range own.Grid {
		v.meanings[axis.Name.Text] = aGridKey
		v.want(axis.From, axis.To, axis.Count)
		v.hold(axis.Values...)
	}
}

// define keeps the meaning that a name has, unless that is a parameter, which leaves the most room for a column.
func (v *vocabulary) define(name Value, m meaning) {
	if known := v.meanings[name.Text]; known == "" || known == aParameter {
		v.meanings[name.Text] = m
	}
}

// wordPattern matches numbers too, so that the e3 of 1e3 is not taken for a name.
var wordPattern = lazy.Regexp(`[\d.]+([eE][-+−]?\d+)?|[\pL_][\pL\pM\p{Nd}_₀-₉]*`)

// namesInText returns the names in a formula, even if it has a mistake.
func namesInText(text string) []string {
	if _, isNumber := expr.Number(text); isNumber || text == "" {
		return nil
	}
	isNoName := func(word string) bool { return !expr.IsName(word) }
	return slices.DeleteFunc(wordPattern().FindAllString(text, -1), isNoName)
}

func markNames(set map[string]bool, values []Value) {
	for _, value := range values {
		for _, name := range namesInText(value.Text) {
			set[name] = true
		}
	}
}

// mention takes texts whose words may be names, as in the action wind and the period T_ref years.
func (v *vocabulary) mention(values ...Value) { markNames(v.used, values) }

// want takes formulas.
func (v *vocabulary) want(values ...Value) {
	markNames(v.used, values)
	markNames(v.wanted, values)
}

func (v *vocabulary) wantInLimitState(value Value) {
	v.want(value)
	markNames(v.inLimitState, []Value{value})
}

// hold takes the values of a parameter, of which one that is a word or a phrase may be only a label.
func (v *vocabulary) hold(values ...Value) {
	for _, value := range values {
		if strings.ContainsAny(value.Text, "*^+") {
			v.want(value)
		}
		v.mention(value)
	}
}

// lacks reports whether a formula reads a name to which the study itself gives no meaning.
func (v *vocabulary) lacks(name string) bool {
	return v.wanted[name] && v.meanings[name] == "" && !v.reserved[name]
}

// isDesignVariable reports whether any of the families names it as that.
func (v *vocabulary) isDesignVariable(name string) bool {
	return slices.ContainsFunc(v.designs, func(d Design) bool { return d.Variable.Text == name })
}
