package calibration

import (
	"maps"
	"regexp"
	"slices"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// traceNames finds which names each family needs. A variable that only other
// families need is left out of it, so that its parameters need no values there.
func (m *model) traceNames() (needed, anywhere map[string]bool) {
	anywhere = map[string]bool{}
	tracers := make([]tracer, len(m.families))
	names := map[string][]string{}
	for i, f := range m.families {
		f.used = map[string]bool{}
		tracers[i] = tracer{f, names}
		tracers[i].traceRoots()
		maps.Copy(anywhere, f.used)
	}
	needed = maps.Clone(anywhere)
	for i, f := range m.families {
		isForeign := func(name string) bool {
			return f.symbols[name].kind == variableSymbol && !f.used[name] && needed[name]
		}
		f.Correlation = slices.DeleteFunc(slices.Clone(f.Correlation), func(c study.Correlation) bool { return isForeign(c.A.Text) || isForeign(c.B.Text) })
		for _, c := range f.Correlation {
			tracers[i].text(c.Rho.Text)
		}
		for _, v := range f.Variables {
			if !needed[v.Name.Text] {
				tracers[i].name(v.Name.Text)
			}
		}
		f.Variables = slices.DeleteFunc(f.Variables, func(v study.Variable) bool { return !f.used[v.Name.Text] })
		m.declareNames(f)
		maps.Copy(anywhere, f.used)
	}
	m.refuseIdleSettings(anywhere)
	return needed, anywhere
}

type tracer struct {
	*family
	namesIn map[string][]string // by the text of a formula
}

func (t tracer) traceRoots() {
	s := t.Situations
	for _, v := range []study.Value{t.share, t.Design.Variable, t.Design.Range.Lo, t.Design.Range.Hi, t.Design.Cost, s.Weight} {
		t.text(v.Text)
	}
	for _, v := range t.Design.Variables {
		t.text(v.Lo.Text)
		t.text(v.Hi.Text)
	}
	for _, rule := range slices.Concat(t.limitStates(), t.Design.Rules) {
		t.text(rule.Value.Text)
	}
	for _, condition := range t.Given {
		t.text(condition.Text)
	}
	for _, axis := range s.Grid {
		t.text(axis.From.Text)
		t.text(axis.To.Text)
		t.text(axis.Count.Text)
	}
	t.column("weight")
}

// namePattern also matches numbers, so that the e3 of 1e3 is not taken for a name.
var namePattern = regexp.MustCompile(`[\d.]+([eE][-+−]?\d+)?|[\pL_][\pL\pM\p{Nd}_₀-₉]*`)

// text follows the names in a formula, a rule or a period, even if it has a mistake.
func (t tracer) text(text string) {
	if _, isNumber := expr.Number(text); isNumber || text == "" {
		return
	}
	names, isKnown := t.namesIn[text]
	if !isKnown {
		names = namePattern.FindAllString(text, -1)
		t.namesIn[text] = names
	}
	for _, name := range names {
		t.name(name)
	}
}

func (t tracer) name(name string) {
	if t.used[name] {
		return
	}
	t.used[name] = true
	switch s := t.symbols[name]; s.kind {
	case characteristicSymbol, designValueSymbol:
		t.name(t.Variables[s.index].Name.Text)
	case definitionSymbol:
		t.text(t.Define[s.index].Value.Text)
	case variableSymbol:
		t.variable(t.Variables[s.index])
	case parameterSymbol:
		t.parameter(name)
	}
}

func (t tracer) variable(v study.Variable) {
	for _, word := range []study.Value{v.Dist, v.Action} {
		if t.symbols[word.Text].kind == parameterSymbol {
			t.name(word.Text)
		}
	}
	values := []study.Value{v.Period, v.Interval, v.CorrelationTime, v.Present, v.Truncate.Lo, v.Truncate.Hi}
	if c := v.Characteristic; c != nil {
		values = append(values, c.Of, c.Fractile, c.Period)
	}
	for _, e := range v.Numbers {
		values = append(values, e.Value)
	}
	for _, value := range values {
		t.text(value.Text)
	}
	if v.Companion != nil {
		t.variable(*v.Companion)
	}
}

func (t tracer) parameter(name string) {
	t.text(t.forced[name].Text)
	for _, p := range t.Parameters {
		if p.Name.Text == name {
			t.text(p.Value.Text)
		}
	}
	for _, axis := range t.Situations.Grid {
		for i := 0; axis.Name.Text == name && i < len(axis.Values); i++ {
			t.text(axis.Values[i].Text)
		}
	}
	t.column(name)
}

func (t tracer) column(name string) {
	table := t.Situations.Table
	if i := columnOf(table, name); i >= 0 {
		for _, row := range table.Rows {
			t.text(row.Cells[i])
		}
	}
}

func columnOf(table *study.Table, name string) int {
	if table == nil {
		return -1
	}
	return slices.IndexFunc(table.Columns, func(c study.Value) bool { return c.Text == name })
}

// reportUnused warns of names that no formula uses, since a misspelt one leaves another value in force.
func (m *model) reportUnused(needed, anywhere map[string]bool) {
	const most = 10
	usedNames := slices.DeleteFunc(slices.Sorted(maps.Keys(needed)), func(name string) bool { return !expr.IsName(name) })
	seen, checked := map[string]bool{}, map[string]bool{}
	for _, f := range m.families {
		for _, name := range f.namesOf(variableSymbol, definitionSymbol, parameterSymbol, factorSymbol) {
			s := f.symbols[name]
			isOfCode := s.kind == factorSymbol && (s.index >= len(m.study.Factors) || m.usedFactors[s.index] || (f.code != nil && !f.isSized))
			if seen[name] || needed[name] || isOfCode || (s.kind != variableSymbol && anywhere[name]) {
				continue
			}
			if s.kind == definitionSymbol && !checked[name] {
				m.checkUnusedDefinition(f, name, checked)
			}
			if seen[name] = true; len(seen) > most || (s.kind == factorSymbol && m.command == runCommand && m.factors[s.index].IsFree()) {
				continue // a free factor gets the warning no-effect
			}
			if meant := suggest.Nearest(name, usedNames); meant != "" && len(name) > 2 {
				m.warn("unused", "%s: %s is %s that no formula uses; did you mean %q?", s.pos, name, s.kind, meant)
			} else if s.kind != parameterSymbol || !f.isLabel(name) {
				m.warn("unused", "%s: %s is %s that no formula uses", s.pos, name, s.kind)
			}
		}
	}
}

// isLabel reports whether a parameter's first value is text, which may be there only to be read.
func (f *family) isLabel(name string) bool {
	var values []string
	if i := columnOf(f.Situations.Table, name); i >= 0 && len(f.Situations.Table.Rows) > 0 {
		values = append(values, f.Situations.Table.Rows[0].Cells[i])
	}
	for _, axis := range f.Situations.Grid {
		if axis.Name.Text == name && len(axis.Values) > 0 {
			values = append(values, axis.Values[0].Text)
		}
	}
	for _, p := range f.Parameters {
		if p.Name.Text == name {
			values = append(values, p.Value.Text)
		}
	}
	return slices.ContainsFunc(values, func(text string) bool {
		_, isNumber := expr.Number(text)
		return !isNumber
	})
}

func (m *model) checkUnusedDefinition(f *family, name string, checked map[string]bool) {
	m.compile(m.parse(f.Define[f.symbols[name].index].Value, expr.Parse), func(name string) (expr.Binding, error) {
		if s := f.symbols[name]; s.kind == definitionSymbol {
			checked[name] = true
			return expr.Binding{Formula: m.parse(f.Define[s.index].Value, expr.Parse)}, nil
		}
		if slices.ContainsFunc(m.families, func(other *family) bool { return other.symbols[name].kind != "" }) {
			return expr.Binding{}, nil
		}
		return expr.Binding{}, m.unknownName(f, name)
	})
}
