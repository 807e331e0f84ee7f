package calibration

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// mostStored bounds the memory of shared distributions. Beyond it, they are rebuilt at each use.
const mostStored = 1 << 20

type situation struct {
	plan       *plan
	id, name   string
	parameters Values
	weight     float64
	exact      *exactLoad   // once it has been needed
	random     *randomModel // nil if it was not stored
}

// An expander walks through a family's table and grid, with the parameters' values at each point.
type expander struct {
	*model
	family *family
	cells  []cell
	places []study.Pos // where each cell was written
	counts []int       // of each axis

	rowName, rowLabel string
	rowWeight         study.Value
	labels            []string // of the grid values so far

	frame, scratch []float64
	numbers        marginal.Numbers
	key            []byte
	names          *valueNames // of the last situation, which the next is likely to share
	doubted        map[study.Pos]bool
}

// expand makes the situations. It counts them first, so that too many are refused at once.
func (m *model) expand() {
	var expanders []*expander
	total, cells := 0.0, 0.0
	doubted := map[study.Pos]bool{}
	for _, f := range m.families {
		e := m.newExpander(f, doubted)
		count := e.count()
		total, cells = total+count, cells+count*float64(f.frameSize)
		if total > limits.Situations {
			m.fail(f.Situations.Pos, "the study has at least %.0f situations, more than the limit of %d", total, limits.Situations)
			return
		}
		if cells > limits.Cells {
			m.fail(f.Situations.Pos, "the situations times their parameters and variables are more than the limit of %d", limits.Cells)
			return
		}
		expanders = append(expanders, e)
	}
	m.situations = make([]situation, 0, int(total))
	for _, e := range expanders {
		e.family.first = len(m.situations)
		e.expandRows()
		e.family.end = len(m.situations)
	}
}

func (m *model) newExpander(f *family, doubted map[study.Pos]bool) *expander {
	e := &expander{model: m, family: f, doubted: doubted, frame: make([]float64, f.frameSize),
		cells: make([]cell, len(f.parameters)), places: make([]study.Pos, len(f.parameters))}
	for i, name := range f.parameters {
		e.set(i, f.forced[name])
	}
	for _, p := range f.Parameters {
		if symbol := f.symbols[p.Name.Text]; symbol.kind == parameterSymbol {
			e.set(symbol.index, p.Value)
		}
	}
	for _, v := range f.Variables {
		f.summaries = append(f.summaries, VariableSummary{Name: v.Name.Text, Mean: noSpan(), Std: noSpan(), COV: noSpan(), Characteristic: noSpan()})
	}
	f.weight = e.weightOf(f.share, "a family's weight")
	return e
}

// set gives a parameter a value, unless the options force another. Text that is only read stays as it is.
func (e *expander) set(index int, v study.Value) {
	name := e.family.parameters[index]
	if forced, ok := e.family.forced[name]; ok {
		v = forced
	}
	number, isNumber := expr.Number(v.Text)
	if !isNumber && v.Given() && e.family.used[name] {
		e.refuseNonNumber(v)
		number, isNumber = constantValue(v.Text)
	}
	if isNumber {
		e.setCell(index, cell{number: number}, v.Pos)
	} else {
		e.setCell(index, cell{math.NaN(), v}, v.Pos)
	}
}

func (e *expander) setCell(index int, c cell, pos study.Pos) {
	e.cells[index], e.places[index], e.frame[e.family.parameterSlot+index] = c, pos, c.number
}

func (e *expander) scope() *scope {
	e.key = e.key[:0]
	for i, c := range e.cells {
		if math.IsNaN(c.number) && e.family.used[e.family.parameters[i]] {
			e.key = append(append(binary.AppendUvarint(e.key, uint64(i)), c.text.Text...), 0)
		}
	}
	s := e.family.scopes[string(e.key)]
	if s == nil {
		s = &scope{model: e.model, family: e.family, cells: slices.Clone(e.cells), constants: map[study.Value]*expr.Program{}}
		e.family.scopes[string(e.key)] = s
	}
	return s
}

// evaluate returns the value of a formula of the parameters, and false if it has a mistake.
func (e *expander) evaluate(v study.Value, what string) (float64, bool) {
	if number, ok := expr.Number(v.Text); ok {
		return number, true
	}
	e.refuseNonNumber(v)
	s := e.scope()
	program, isKnown := s.constants[v]
	if !isKnown {
		program = s.program(v, useOfParameters(what))
		s.constants[v] = program
	}
	if program == nil {
		return 0, false
	}
	e.scratch = atLeast(e.scratch, program.ScratchSize())
	value := program.Eval(e.frame, e.scratch)
	if !isFinite(value) {
		e.fail(v.Pos, "%s has no finite value%s", what, e.where())
	}
	return value, isFinite(value)
}

func atLeast(buffer []float64, size int) []float64 {
	if len(buffer) < size {
		return quick.Vector(size)
	}
	return buffer
}

func (e *expander) weightOf(v study.Value, what string) float64 {
	if !v.Given() {
		return 1
	}
	weight, ok := e.evaluate(v, what)
	if ok && weight < 0 {
		e.fail(v.Pos, "%s cannot be negative, and is %g%s", what, weight, e.where())
	}
	return weight
}

func (e *expander) id() string {
	var parts []string
	for _, part := range [...]string{e.family.name.Text, e.rowLabel, strings.Join(e.labels, ", ")} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, " / ")
}

// where names the current situation in a message, if there is more than one.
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
	case len(inputs) == 1 && inputs[0] >= e.family.parameterSlot:
		index := inputs[0] - e.family.parameterSlot
		return e.places[index], fmt.Sprintf(" (through %s)", e.family.parameters[index])
	}
	return own, e.where()
}

func (e *expander) expandRows() {
	table := e.family.Situations.Table
	if table == nil || len(table.Rows) == 0 {
		e.expandGrid(0)
		return
	}
	defaults, places := slices.Clone(e.cells), slices.Clone(e.places)
	nameColumn, weightColumn := columnOf(table, "name"), columnOf(table, "weight")
	namesakes, unweighted := map[string]int{}, 0
	for i := 0; nameColumn >= 0 && i < len(table.Rows); i++ {
		namesakes[table.Rows[i].Cells[nameColumn]]++
	}
	for i, row := range table.Rows {
		e.rowName, e.rowLabel = "", fmt.Sprint("row ", i+1)
		for column, header := range table.Columns {
			value, symbol := row.Cell(column), e.family.symbols[header.Text]
			switch {
			case column == nameColumn && namesakes[value.Text] == 1 && value.Given():
				e.rowName, e.rowLabel = value.Text, value.Text
			case column == nameColumn && value.Given():
				e.rowName, e.rowLabel = value.Text, value.Text+" ("+e.rowLabel+")"
			case column == weightColumn:
				if e.rowWeight = value; !value.Given() {
					if unweighted++; unweighted == 1 {
						e.warn("suspect-input", "%s: this row has no weight, while others have; such rows get the weight 1", value.Pos)
					}
				}
			case column == nameColumn || symbol.kind != parameterSymbol:
			case value.Given():
				e.set(symbol.index, value)
			default:
				e.setCell(symbol.index, defaults[symbol.index], places[symbol.index])
			}
		}
		e.expandGrid(0)
	}
	e.doubtTable(table)
}

func (e *expander) addSituation() {
	s := e.scope()
	id := e.id()
	if s.plan == nil {
		s.situation = fmt.Sprintf("%q", id)
		s.plan = s.compilePlan()
	}
	p := s.plan
	e.scratch = atLeast(e.scratch, p.scratchSize)
	if lo, hi := p.zBounds(e.frame, e.scratch); !(lo < hi) {
		e.fail(p.Design.Range.Lo.Pos, "the range must have its lowest value first, and is [%g, %g]%s", lo, hi, e.where())
	}
	if e.checkRanges(p); id == "" {
		id = "situation 1"
	}
	e.situations = append(e.situations, situation{plan: p, id: id, name: e.rowName, parameters: e.parameterValues(), random: e.randomModel(p),
		weight: e.weightOf(e.rowWeight, "a weight") * e.weightOf(e.family.Situations.Weight, "a weight")})
}

func (e *expander) parameterValues() Values {
	if e.names == nil || !slices.EqualFunc(e.names.texts, e.cells, func(text string, c cell) bool { return text == c.text.Text }) {
		e.names = &valueNames{e.family.parameters, make([]string, len(e.cells))}
		for i, c := range e.cells {
			e.names.texts[i] = c.text.Text
		}
	}
	return Values{e.names, slices.Clone(e.frame[e.family.parameterSlot:])}
}

func (e *expander) randomModel(p *plan) *randomModel {
	e.key = e.key[:0]
	for _, slot := range p.inputs {
		e.key = binary.LittleEndian.AppendUint64(e.key, math.Float64bits(e.frame[slot]))
	}
	if random := p.models[string(e.key)]; random != nil {
		return random
	}
	random := e.checkVariables(p)
	if e.stored += p.variables + len(p.pairs); e.stored > mostStored {
		return nil
	}
	p.models[string(e.key)] = random
	return random
}

// normaliseWeights makes the weights sum to 1, and gives each weighted family its share.
func (m *model) normaliseWeights() {
	total := 0.0
	for _, f := range m.families {
		situations, sum := m.situations[f.first:f.end], 0.0
		for i := range situations {
			sum += situations[i].weight
		}
		switch {
		case !f.share.Given():
			f.weight = sum
		case sum == 0 && f.weight > 0:
			m.fail(f.share.Pos, "%s has a weight, but all its situations have the weight 0", f)
		}
		for i := 0; i < len(situations) && sum > 0; i++ {
			situations[i].weight /= sum
		}
		total += f.weight
	}
	if !(total > 0 && isFinite(total)) {
		m.fail(m.families[0].Situations.Pos, "the weights sum to %g; at least one must be above 0, and all must be finite", total)
	}
	for _, f := range m.families {
		f.weight /= total
		for i := f.first; i < f.end; i++ {
			m.situations[i].weight *= f.weight
		}
	}
}
