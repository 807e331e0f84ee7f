package compile

import (
	"math"
	"strconv"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// label returns the group that a parameter's value names, or "" if it has no value.
func (c cell) label() string {
	if c.written != "" || c.isUnset() {
		return resolve.Label(c.written)
	}
	return strconv.FormatFloat(c.number, 'f', -1, 64) // a step of a grid
}

// chooseFactors lets the name of each factor with per stand for that of the present situation's group.
func (e *expander) chooseFactors() {
	for _, grouped := range e.GroupedFactors {
		name := grouped.Name.Text
		symbol := e.family.Symbols[name]
		if symbol.Kind != model.ParameterSymbol || !e.family.Used[name] {
			continue
		}

		own, hasOwn := grouped.OfGroup[e.groupOf(grouped.Per.Text)]
		if !hasOwn {
			if len(e.Mistakes) == 0 {
				e.Fail(grouped.Per.Pos, "%s is per %s, which has no value%s", name, grouped.Per.Text, e.where())
			}
			own = "1" // the study is refused, but any number lets its formulas be checked
		}
		e.set(symbol.Index, study.Value{Text: own, Pos: grouped.Name.Pos})
	}
}

// groupOf returns the label of the present situation's group, for a factor per something.
func (e *expander) groupOf(per string) string {
	symbol := e.family.Symbols[per]
	switch {
	case per == resolve.PerFamily && e.family.Name != "":
		return resolve.Label(e.family.Name)
	case symbol.Kind == model.ParameterSymbol:
		return e.cells[symbol.Index].label()
	case per == resolve.PerRow:
		return resolve.Label(e.rowName)
	}
	return ""
}

// ownFactor returns the name of the factor that a name stands for here, which is another if it is a factor with per.
func (s *scope) ownFactor(name string) string {
	for _, grouped := range s.GroupedFactors {
		if grouped.Name.Text == name {
			return s.word(grouped.Name).Text
		}
	}
	return name
}

// groups returns the label of the present situation's group under each parameter that chooses one.
func (e *expander) groups() map[string]string {
	labels := map[string]string{}
	for name := range e.family.Choosers {
		labels[name] = e.groupOf(name)
	}
	return labels
}

// noteForGroups takes in the statistics of a variable that has just been built, for the table of the groups.
func (e *expander) noteForGroups(v *model.VariableSpec, written dist.Distribution, characteristic float64) {
	if len(e.family.Choosers) == 0 {
		return
	}
	mean, std := v.FittedMoments(written, &e.numbers)
	v.Mean.Include(mean)
	v.Bias.Include(mean / characteristic)
	v.COV.Include(std / math.Abs(mean))
}
