package where

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A Formula computes a number from the cells of a row.
type Formula struct {
	// Columns are those that it reads, each once.
	Columns []int

	text     string
	isColumn bool // it is nothing but a column's name
	program  *expr.Program
}

// ParseFormula reads a header, or else a formula of the columns. Its error is an [*Error].
func ParseFormula(f *table.Frame, text string) (*Formula, error) {
	k, err := f.Find(text)
	if err == nil {
		return Column(f, k), nil
	}
	if !errors.Is(err, table.ErrNoColumn) {
		return nil, &Error{err.Error()}
	}

	// Words with no arithmetic between them are a header that is misspelled.
	tokens, scanErr := scan(text)
	isArithmetic := func(t token) bool { return t.kind != nameToken && t.kind != numberToken }
	switch {
	case scanErr != nil:
		return nil, scanErr
	case len(tokens) > 1 && !slices.ContainsFunc(tokens, isArithmetic):
		return nil, &Error{err.Error()}
	}
	return compile(f, tokens)
}

// Column returns the formula that is nothing but the k-th column.
func Column(f *table.Frame, k int) *Formula {
	return &Formula{Columns: []int{k}, text: f.Headers[k], isColumn: true}
}

// IsColumn reports whether the formula is nothing but a column.
func (f *Formula) IsColumn() bool { return f.isColumn }

// compile finds the columns among some tokens, and has package expr read the rest.
func compile(frame *table.Frame, tokens []token) (*Formula, error) {
	if err := checkOperators(tokens); err != nil {
		return nil, err
	}

	f := &Formula{text: written(tokens)}
	var source strings.Builder
	for i, t := range tokens {
		isCall := t.kind == nameToken && i+1 < len(tokens) && tokens[i+1].kind == openToken
		isPi := t.kind == nameToken && t.text == "pi"
		switch {
		case t.kind == textToken:
			return nil, mistake("%s has a text where it needs a number; "+
				"if that is a header, write it in square brackets, as [%s]", f.text, shortened(t.text))
		case isPi && slices.Contains(frame.Headers, "pi"):
			return nil, mistake("pi is both a number and a column; write 3.14159 or [pi]")
		case isCall || isPi || (t.kind != nameToken && t.kind != headerToken):
			source.WriteString(t.written)
			continue
		}

		k, err := findColumn(frame, t)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(f.Columns, k) {
			f.Columns = append(f.Columns, k)
		}
		fmt.Fprintf(&source, " _%d ", slices.Index(f.Columns, k))
	}
	f.isColumn = len(tokens) == 1 && len(f.Columns) == 1

	parsed, err := expr.Parse(source.String())
	if err == nil {
		f.program, err = expr.Compile(parsed, func(name string) (expr.Binding, error) {
			input, err := strconv.Atoi(strings.TrimPrefix(name, "_"))
			return expr.Binding{Input: input}, err
		})
	}
	if err != nil {
		return nil, mistake("in %s: %v", f.text, err)
	}
	return f, nil
}

// A noColumn is the mistake of a word that names no column.
type noColumn struct{ cause *Error }

func (e *noColumn) Error() string { return e.cause.Cause }
func (e *noColumn) Unwrap() error { return e.cause }

func findColumn(frame *table.Frame, t token) (int, error) {
	k, err := frame.Find(t.text)
	switch {
	case err == nil:
		return k, nil
	case !errors.Is(err, table.ErrNoColumn):
		return 0, &Error{err.Error()}
	case t.kind == headerToken:
		return 0, mistake("%v (square brackets hold a header, and round ones a sum)", err)
	}
	return 0, &noColumn{&Error{err.Error()}}
}

// checkOperators refuses two operands side by side, which are often the words of one header.
func checkOperators(tokens []token) error {
	if len(tokens) == 0 {
		return mistake("a formula is missing")
	}

	isOperand := func(t token) bool { return t.kind == nameToken || t.kind == headerToken || t.kind == numberToken }
	for i, t := range tokens[1:] {
		if isOperand(t) && (isOperand(tokens[i]) || tokens[i].kind == closeToken) {
			return mistake("an operator is missing in %s; write a product with *, a text in quotes, "+
				"and a header with spaces in square brackets, as [mean f]", written(tokens[i:i+2]))
		}
	}
	return nil
}

// A Value is what a formula gives in one row.
type Value struct {
	Number float64
	// Kind is IsNumber, unless the cell in Column is missing, text or a lower bound. Number then holds for that bound.
	Kind   table.Kind
	Column int
}

// Values computes the formula in each row. Its error is for a cell that could be read in two ways.
func (f *Formula) Values(t Table, rows []table.Row) ([]Value, error) {
	return f.values(t, rows, 1)
}

// values is Values, with each lower bound multiplied by a factor.
func (f *Formula) values(t Table, rows []table.Row, beyond float64) ([]Value, error) {
	cells := make([][]table.Cell, len(f.Columns))
	for j, k := range f.Columns {
		var err error
		if cells[j], err = t.Numbers(k, rows, t.Marks(k)); err != nil {
			return nil, err
		}
	}

	inputs := make([]float64, len(f.Columns))
	var scratch []float64
	if f.program != nil {
		scratch = make([]float64, f.program.ScratchSize())
	}
	values := make([]Value, len(rows))
	for i, row := range rows {
		v := &values[i]
		for j, k := range f.Columns {
			inputs[j] = cells[j][i].Number
			kind := KindOf(cells[j][i], row.Cells[k])
			if kind == table.IsLowerBound {
				inputs[j] += (beyond - 1) * max(math.Abs(inputs[j]), 1)
			}
			if rank(kind) > rank(v.Kind) {
				v.Kind, v.Column = kind, k
			}
		}

		if f.isColumn {
			v.Number = inputs[0]
		} else {
			v.Number = f.program.Eval(inputs, scratch)
		}
	}
	return values, nil
}

// KindOf returns what a cell holds, even if it is a later row of a merged one.
func KindOf(cell table.Cell, text string) table.Kind {
	if cell.Kind != table.IsRepeat {
		return cell.Kind
	}
	if strings.IndexAny(text, ">≥⩾≧") == 0 {
		return table.IsLowerBound
	}
	return table.IsNumber
}

// rank orders the kinds by which of them decides a row. One that lacks a cell is left out, whatever the others hold.
func rank(kind table.Kind) int {
	return slices.Index([]table.Kind{table.IsNumber, table.IsLowerBound, table.IsText, table.IsMissing}, kind)
}
