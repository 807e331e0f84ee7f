package resolve

import (
	"maps"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/origin"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/sealed"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// traceNames finds which names each family needs. A variable that only other
// families need is left out of it, so that its parameters need no values there.
func (s *Study) traceNames() {
	namesIn := map[string][]string{}
	s.needed = map[string]bool{}
	for _, f := range s.Families {
		f.Used = map[string]bool{}
		f.Choosers = map[string]bool{}
		tracer{Family: f, namesIn: namesIn}.traceRoots()
		s.traceGroupedFactors(f)
		maps.Copy(s.needed, f.Used)
	}
	s.used = maps.Clone(s.needed)
	for _, f := range s.Families {
		s.dropOthersVariables(tracer{Family: f, namesIn: namesIn})
		f.dropIdleGroupAxes()
		s.declareNames(f)
		maps.Copy(s.used, f.Used)
		maps.Copy(s.used, f.Choosers)
	}
	s.refuseIdleSettings()
}

// dropOthersVariables keeps a variable that no family needs, so that its mistakes are still found.
func (s *Study) dropOthersVariables(t tracer) {
	part := &t.Written
	isOthers := func(name study.Value) bool {
		return t.isVariable(name.Text) && !t.Used[name.Text] && s.needed[name.Text]
	}
	part.Correlation = slices.DeleteFunc(slices.Clone(part.Correlation), func(c study.Correlation) bool {
		return isOthers(c.A) || isOthers(c.B)
	})
	for _, c := range part.Correlation {
		t.text(c.Rho.Text)
	}
	for _, v := range part.Variables {
		if !s.needed[v.Name.Text] {
			t.name(v.Name.Text)
		}
	}
	part.Variables = slices.DeleteFunc(part.Variables, func(v study.Variable) bool { return !t.Used[v.Name.Text] })
}

// A tracer marks the names of a family as used, and follows each to those that it uses in turn.
type tracer struct {
	*Family
	namesIn map[string][]string // by the text of a formula
}

func (t tracer) traceRoots() {
	design, situations := t.Written.Design, t.Written.Situations
	t.values(t.Share, design.Variable, design.Range.Lo, design.Range.Hi, design.Cost, situations.Weight)
	for _, v := range design.Variables {
		t.values(v.Lo, v.Hi)
	}
	for _, e := range slices.Concat(t.LimitStates(), design.Rules) {
		t.values(e.Value)
	}
	t.values(t.Written.Given...)
	for _, axis := range situations.Grid {
		t.values(axis.From, axis.To, axis.Count)
	}
	t.column("weight")
}

func (t tracer) values(values ...study.Value) {
	for _, v := range values {
		t.text(v.Text)
	}
}

// text follows the names in a formula, a rule or a period, even if it has a mistake.
func (t tracer) text(text string) {
	if _, isNumber := expr.Number(text); isNumber || text == "" {
		return
	}
	names, isKnown := t.namesIn[text]
	if !isKnown {
		names = reader.NamePattern().FindAllString(text, -1)
		t.namesIn[text] = names
	}
	for _, name := range names {
		t.name(name)
	}
}

func (t tracer) name(name string) {
	if t.Used[name] {
		return
	}
	t.Used[name] = true
	switch symbol := t.Symbols[name]; symbol.Kind {
	case model.CharacteristicSymbol, model.DesignValueSymbol:
		t.name(t.VariableNames[symbol.Index])
	case model.DefinitionSymbol:
		t.values(t.Written.Define[symbol.Index].Value)
	case model.VariableSymbol:
		t.variable(t.Written.Variables[symbol.Index])
	case model.ParameterSymbol:
		t.parameter(name)
	}
}

func (t tracer) variable(v study.Variable) {
	for _, word := range []study.Value{v.Dist, v.Action, v.Extreme} {
		if t.Symbols[word.Text].Kind == model.ParameterSymbol {
			t.name(word.Text)
		}
	}
	t.values(v.Period, v.Interval, v.CorrelationTime, v.Present, v.Truncate.Lo, v.Truncate.Hi)
	if by := GroupParameter(v); by.Given() {
		t.Choosers[by.Text] = true
	}
	if c := v.Characteristic; c != nil {
		t.values(c.Of, c.Fractile, c.Period)
	}
	for _, e := range v.Numbers {
		t.values(e.Value)
	}
	if v.Companion != nil {
		t.variable(*v.Companion)
	}
}

func (t tracer) parameter(name string) {
	t.values(t.Forced[name])
	for _, p := range t.Written.Parameters {
		if p.Name.Text == name {
			t.values(p.Value)
		}
	}
	for _, axis := range t.Written.Situations.Grid {
		if axis.Name.Text == name {
			t.values(axis.Values...)
		}
	}
	t.column(name)
}

func (t tracer) column(name string) {
	table := t.Written.Situations.Table
	if i := ColumnOf(table, name); i >= 0 {
		for _, row := range table.Rows {
			t.text(row.Cells[i])
		}
	}
}

// warnOfUnusedNames warns of names that no formula uses, since a misspelt one leaves another value in force.
func (s *Study) warnOfUnusedNames() {
	const most = 10
	kinds := []model.SymbolKind{model.VariableSymbol, model.DefinitionSymbol, model.ParameterSymbol, model.FactorSymbol}
	seen, checked := map[string]bool{}, map[string]bool{}
	for _, f := range s.Families {
		for _, name := range f.namesOf(kinds...) {
			symbol := f.Symbols[name]
			if seen[name] || !s.isUnused(f, name) {
				continue
			}
			seen[name] = true
			if symbol.Kind == model.DefinitionSymbol && !checked[name] {
				s.checkUnusedDefinition(f, name, checked)
			}
			isCalibrated := symbol.Kind == model.FactorSymbol && s.options.Command == Run &&
				f.Factors[symbol.Index].IsFree() // and so gets the warning no-effect
			if len(seen) <= most && !isCalibrated {
				s.warnOfUnused(f, name)
			}
		}
	}
}

func (s *Study) isUnused(f *Family, name string) bool {
	symbol := f.Symbols[name]
	switch {
	case symbol.Kind == model.VariableSymbol:
		return !s.needed[name]
	case s.groupedFactor(name) != nil: // of which each group's factor tells
		return false
	case symbol.Kind != model.FactorSymbol:
		return !s.used[name] && !s.isInCondition(name)
	}
	mayServeCode := f.code != nil && !f.IsSized
	return !s.used[name] && !s.IsOfCode(symbol.Index) && !s.readFactor[symbol.Index] && !mayServeCode
}

// isInCondition reports whether where reads a column of any family's situations.
func (s *Study) isInCondition(name string) bool {
	return slices.ContainsFunc(s.Families, func(f *Family) bool {
		table := f.Written.Situations.Table
		if table == nil {
			return false
		}
		read := sealed.Open[*origin.Table](table.Reading)
		return read != nil && slices.Contains(read.InCondition, name)
	})
}

func (s *Study) warnOfUnused(f *Family, name string) {
	symbol := f.Symbols[name]
	needed := slices.DeleteFunc(slices.Sorted(maps.Keys(s.needed)), func(n string) bool { return !expr.IsName(n) })
	if meant := suggest.Nearest(name, needed); meant != "" && len(name) > 2 {
		s.Warn("unused", "%s: %s is %s that no formula uses; did you mean %q?", symbol.Pos, name, symbol.Kind, meant)
	} else if symbol.Kind != model.ParameterSymbol || !f.isLabel(name) {
		s.Warn("unused", "%s: %s is %s that no formula uses", symbol.Pos, name, symbol.Kind)
	}
}

// isLabel reports whether a parameter's first value is text, which may be there only to be read.
func (f *Family) isLabel(name string) bool {
	var values []string
	situations := f.Written.Situations
	if i := ColumnOf(situations.Table, name); i >= 0 && len(situations.Table.Rows) > 0 {
		values = append(values, situations.Table.Rows[0].Cells[i])
	}
	for _, axis := range situations.Grid {
		if axis.Name.Text == name && len(axis.Values) > 0 {
			values = append(values, axis.Values[0].Text)
		}
	}
	for _, p := range f.Written.Parameters {
		if p.Name.Text == name {
			values = append(values, p.Value.Text)
		}
	}
	return slices.ContainsFunc(values, func(text string) bool {
		_, isNumber := expr.Number(text)
		return !isNumber
	})
}

// checkUnusedDefinition compiles a definition only to find its mistakes, and marks those that it uses as checked.
func (s *Study) checkUnusedDefinition(f *Family, name string, checked map[string]bool) {
	formulaOf := func(name string) *expr.Formula { return s.Formula(f.Written.Define[f.Symbols[name].Index].Value) }
	s.Compile(formulaOf(name), func(name string) (none expr.Binding, err error) {
		switch {
		case f.Symbols[name].Kind == model.DefinitionSymbol:
			checked[name] = true
			return expr.Binding{Formula: formulaOf(name)}, nil
		case s.anyFamilyHas(name):
			return none, nil
		}
		return none, s.UnknownName(f, name)
	})
}
