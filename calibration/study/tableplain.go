package study

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A plain table was written for the study: its headers are names, and all that stands below them is rows.
// It is not searched for notes and comments, so a bar may be named #4, and a situation may have only its name.

// plainFrame returns the file's table if it looks plain, and else nil.
func (d *draft) plainFrame() *table.Frame {
	frame, err := table.Parse(d.source.Path, d.source.Data, limits.Situations)
	if err != nil || len(frame.Rows) == 0 {
		return nil
	}

	isTaken := map[string]bool{}
	for k, header := range frame.Headers {
		name := normalHeader(Value{Text: header}).Text
		if !expr.IsName(name) || isTaken[name] {
			return nil
		}
		isTaken[name] = true

		lacksNumber := func(row table.Row) bool { return !isNumber(row.Cells[k]) }
		isSize := d.kind == ofSections && name != "name" && d.used[name] && !d.collides(name, true)
		if isSize && slices.ContainsFunc(frame.Rows, lacksNumber) {
			return nil
		}
	}
	return frame
}

// isMeant reports whether a table has a column that the study has a use for.
func (d *draft) isMeant(frame *table.Frame) bool {
	for k := range frame.Headers {
		name := frame.Name(k)
		if d.used[name] || d.isReserved(name) || d.lackedLike(name) != nil {
			return true
		}
	}
	return false
}

// lackedLike returns the names that the study lacks, and that differ from one in letter case alone.
func (v *vocabulary) lackedLike(name string) (like []string) {
	for other := range v.wanted {
		if other != name && strings.EqualFold(other, name) && v.lacks(other) {
			like = append(like, other)
		}
	}
	return like
}

// mayHaveUnits reports whether the first row has text where a number could stand.
func (d *draft) mayHaveUnits(frame *table.Frame) bool {
	for k, cell := range frame.Rows[0].Cells {
		if cell != "" && !isNumber(cell) && !strings.EqualFold(frame.Headers[k], "name") {
			return true
		}
	}
	return false
}

// isBetter reports whether a table only looked plain: its headers were a title or explanations, or it has units.
func (d *draft) isBetter(asItComes, plain *table.Frame) bool {
	return d.hasUnits(asItComes) || (d.isMeant(asItComes) && !d.isMeant(plain))
}

// hasUnits reports whether a column that the study reads has a unit.
// A cell such as m or t is no unit if the study has that name, or if it is that of a distribution.
func (d *draft) hasUnits(frame *table.Frame) bool {
	for k, unit := range frame.Units {
		name := frame.Name(k)
		isRead := d.wanted[name] || strings.EqualFold(name, "weight") || d.lackedLike(name) != nil
		isValue := d.meanings[unit] != "" || slices.Contains(frame.Headers, unit) || marginal.LawNamed(unit) != nil
		if isRead && unit != "" && !isValue {
			return true
		}
	}
	return false
}

// isConstant reports whether a cell is a number with a decimal point, or a formula of such numbers.
func isConstant(cell string) bool {
	if _, ok := expr.Number(cell); ok {
		return true
	}
	formula, err := expr.Parse(cell)
	return err == nil && len(formula.Names()) == 0
}

// isNumber is isConstant in any notation of decimals and thousands.
func isNumber(cell string) bool {
	return isConstant(cell) || isConstant(separators.Replace(cell))
}

var separators = strings.NewReplacer(",", "", ".", "", " ", "", "'", "", "’", "")
