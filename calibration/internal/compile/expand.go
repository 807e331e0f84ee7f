package compile

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// An expander walks through a family's table and grid, with the parameters' values at each point.
type expander struct {
	*compiler
	family *resolve.Family
	// scopes are by the text that the parameters hold.
	scopes map[string]*scope

	cells  []cell
	places []study.Pos // where each cell was written
	counts []int       // of each axis

	rowName, rowLabel string
	rowWeight         study.Value
	labels            []string // of the grid values so far

	frame   model.Frame
	numbers marginal.Numbers
	key     []byte
	names   *model.Names // of the last situation's parameters, which the next is likely to share
}

func (c *compiler) newExpander(f *resolve.Family) *expander {
	e := &expander{
		compiler: c,
		family:   f,
		scopes:   map[string]*scope{},
		cells:    make([]cell, len(f.ParameterNames)),
		places:   make([]study.Pos, len(f.ParameterNames)),
	}
	e.frame.Inputs = make([]float64, f.SlotCount)
	for i := range f.ParameterNames {
		e.set(i, study.Value{})
	}
	for _, p := range f.Written.Parameters {
		if symbol := f.Symbols[p.Name.Text]; symbol.Kind == model.ParameterSymbol {
			e.set(symbol.Index, p.Value)
		}
	}
	none := model.NoSpan()
	for _, name := range f.VariableNames {
		summary := model.VariableSummary{Name: name, Mean: none, Std: none, COV: none, Characteristic: none}
		f.Summaries = append(f.Summaries, summary)
	}
	f.Weight = e.weightOf(f.Share, "a family's weight")
	return e
}

// set gives a parameter a value, unless the options force another. Text that is only read stays as it is.
func (e *expander) set(index int, v study.Value) {
	name := e.family.ParameterNames[index]
	if forced, ok := e.family.Forced[name]; ok {
		v = forced
	}
	number, isNumber := expr.Number(v.Text)
	if !isNumber && v.Given() && e.family.Used[name] {
		e.RefuseNonNumber(v)
		number, isNumber = reader.Constant(v.Text)
	}
	if isNumber {
		e.setCell(index, cell{number: number, written: v.Text}, v.Pos)
	} else {
		e.setCell(index, cell{number: math.NaN(), text: v, written: v.Text}, v.Pos)
	}
}

func (e *expander) setCell(index int, c cell, pos study.Pos) {
	e.cells[index] = c
	e.places[index] = pos
	e.frame.Inputs[e.family.FirstParameter+index] = c.number
}

// scope returns the one for the text that the parameters now hold.
func (e *expander) scope() *scope {
	e.key = e.key[:0]
	for i, c := range e.cells {
		name := e.family.ParameterNames[i]
		var text string
		switch {
		case math.IsNaN(c.number) && e.family.Used[name]:
			text = c.text.Text
		case e.family.Choosers[name]:
			text = c.label()
		default:
			continue
		}
		e.key = binary.AppendUvarint(e.key, uint64(i))
		e.key = append(e.key, text...)
		e.key = append(e.key, 0)
	}
	s := e.scopes[string(e.key)]
	if s == nil {
		s = &scope{
			compiler:  e.compiler,
			family:    e.family,
			cells:     slices.Clone(e.cells),
			constants: map[study.Value]*expr.Program{},
			broken:    map[*model.VariableSpec]bool{},
			joints:    map[string]*model.Joint{},
		}
		e.scopes[string(e.key)] = s
	}
	return s
}

// evaluate returns the value of a formula of the parameters, and false if it has a mistake.
func (e *expander) evaluate(v study.Value, what string) (float64, bool) {
	if number, ok := expr.Number(v.Text); ok {
		return number, true
	}
	e.RefuseNonNumber(v)
	s := e.scope()
	program, isKnown := s.constants[v]
	if !isKnown {
		program = s.program(v, useOfParameters(what))
		s.constants[v] = program
	}
	if program == nil {
		return 0, false
	}
	value := e.frame.Eval(program)
	if !model.IsFinite(value) {
		e.Fail(v.Pos, "%s has no finite value%s", what, e.where())
	}
	return value, model.IsFinite(value)
}

func (e *expander) weightOf(v study.Value, what string) float64 {
	if !v.Given() {
		return 1
	}
	weight, ok := e.evaluate(v, what)
	if ok && weight < 0 {
		e.Fail(v.Pos, "%s cannot be negative, and is %g%s", what, weight, e.where())
	}
	return weight
}

// id returns that of the present situation, or "" in a study of one.
func (e *expander) id() string {
	var parts []string
	for _, part := range [...]string{e.family.Name, e.rowLabel, strings.Join(e.labels, ", ")} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, " / ")
}

// where names the present situation in a message, if there is more than one.
func (e *expander) where() string {
	if id := e.id(); id != "" {
		return fmt.Sprintf(" in %q", id)
	}
	return ""
}

// sourceOf returns the place to mend a number: that of the parameter, if the formula reads just one.
func (e *expander) sourceOf(program *expr.Program, own study.Pos) (pos study.Pos, where string) {
	switch inputs := program.Inputs(); {
	case len(inputs) == 0:
		return own, ""
	case len(inputs) == 1 && e.family.IsParameter(inputs[0]):
		index := inputs[0] - e.family.FirstParameter
		return e.places[index], fmt.Sprintf(" (through %s)", e.family.ParameterNames[index])
	}
	return own, e.where()
}

// expandRows crosses each row of the table with the grid.
func (e *expander) expandRows() {
	table := e.family.Written.Situations.Table
	if table == nil || len(table.Rows) == 0 {
		e.expandGrid(0)
		return
	}
	defaults, places := slices.Clone(e.cells), slices.Clone(e.places)
	nameColumn, weightColumn := resolve.ColumnOf(table, "name"), resolve.ColumnOf(table, "weight")
	namesakes := map[string]int{}
	for i := 0; nameColumn >= 0 && i < len(table.Rows); i++ {
		namesakes[table.Rows[i].Cells[nameColumn]]++
	}

	hasWarned := false
	for i, row := range table.Rows {
		e.nameRow(i, "", false)
		for column, header := range table.Columns {
			value, symbol := row.Cell(column), e.family.Symbols[header.Text]
			switch {
			case column == nameColumn:
				e.nameRow(i, value.Text, namesakes[value.Text] == 1)
			case column == weightColumn:
				e.rowWeight = value
			case symbol.Kind != model.ParameterSymbol:
			case value.Given():
				e.set(symbol.Index, value)
			default:
				e.setCell(symbol.Index, defaults[symbol.Index], places[symbol.Index])
			}
		}
		if weightColumn >= 0 && !e.rowWeight.Given() && !hasWarned {
			e.Warn("suspect-input", "%s: this row has no weight, while others have; such rows get the weight 1",
				e.rowWeight.Pos)
			hasWarned = true
		}
		e.expandGrid(0)
	}
	e.checkTable(table)
}

// nameRow labels a row by its number, unless its name tells it from the others.
func (e *expander) nameRow(index int, name string, isUnique bool) {
	e.rowName = name
	switch {
	case name == "":
		e.rowLabel = fmt.Sprint("row ", index+1)
	case isUnique:
		e.rowLabel = name
	default:
		e.rowLabel = fmt.Sprintf("%s (row %d)", name, index+1)
	}
}

func (e *expander) addSituation() {
	e.chooseFactors()
	s, id := e.scope(), e.id()
	if s.compiled == nil {
		s.situation = fmt.Sprintf("%q", id)
		s.compileFamily()
		s.compiled.Groups = e.groups()
	}
	e.frame.Family = s.compiled
	e.checkRanges()
	e.Model.Situations = append(e.Model.Situations, model.Situation{
		Family:         s.compiled,
		Index:          len(e.Model.Situations),
		ID:             cmp.Or(id, "situation 1"),
		Name:           e.rowName,
		Parameters:     slices.Clone(e.frame.Inputs[e.family.FirstParameter:]),
		ParameterNames: e.parameterNames(),
		Joint:          e.joint(s),
		Weight: e.weightOf(e.rowWeight, "a weight") *
			e.weightOf(e.family.Written.Situations.Weight, "a weight"),
	})
}

func (e *expander) checkRanges() {
	design, written := &e.frame.Family.Design, &e.family.Written.Design
	if lo, hi := design.Range.At(&e.frame); !(lo < hi) {
		e.Fail(written.Range.Lo.Pos, "the range must have its lowest value first, and is [%g, %g]%s", lo, hi, e.where())
	}
	for i, r := range design.Ranges {
		if lo, hi := r.At(&e.frame); r.IsGiven() && !(lo < hi && model.IsFinite(hi-lo)) {
			v := written.Variables[i]
			e.Fail(v.Lo.Pos, "the range of %s must be finite, with its lowest value first, and is [%g, %g]%s",
				v.Name.Text, lo, hi, e.where())
		}
	}
}

func (e *expander) parameterNames() *model.Names {
	holds := func(text string, c cell) bool { return text == c.text.Text }
	if e.names == nil || !slices.EqualFunc(e.names.Texts, e.cells, holds) {
		e.names = &model.Names{Names: e.family.ParameterNames, Texts: make([]string, len(e.cells))}
		for i, c := range e.cells {
			e.names.Texts[i] = c.text.Text
		}
	}
	return e.names
}
