package resolve

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/origin"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/sealed"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A variable whose data are grouped by a column has another sample in each group. The column is a parameter, which
// takes the name of each group in turn, unless the study gives it values itself.

// OriginOf returns what was read for some data. Those that a program has put into a study are one plain sample.
func OriginOf(d *study.Data) *origin.Data {
	read := sealed.Open[*origin.Data](d.Reading)
	if read != nil && (len(read.Set.Groups) > 1 || slices.Equal(read.Set.Groups[0].Values, d.Values)) {
		return read
	}
	set := &dataset.Set{Groups: []dataset.Sample{{Values: d.Values}}}
	return &origin.Data{Set: set, IsWrittenOut: true}
}

// DataKey returns a key that stands beside some data, which may be nil. It is not given if it was left out.
func DataKey(d *study.Data, key string) study.Value {
	if d == nil {
		return study.Value{}
	}
	return entryOf(d.Keys, key)
}

// GroupParameter returns the name of the parameter that chooses a variable's sample. It is not given if there is none.
func GroupParameter(v study.Variable) study.Value {
	by := DataKey(v.Data, "by")
	by.Text = origin.ParameterOf(by.Text)
	return by
}

// addGroupAxes puts an axis before a part's grid for each column that groups some data, and returns their number.
func addGroupAxes(part *study.Part) (count int) {
	given := parameterNames(*part)
	var axes []study.Axis
	for _, v := range part.Variables {
		name := GroupParameter(v)
		if !name.Given() || slices.Contains(given, name.Text) {
			continue
		}
		i := slices.IndexFunc(axes, func(a study.Axis) bool { return a.Name.Text == name.Text })
		if i < 0 {
			i = len(axes)
			axes = append(axes, study.Axis{Name: name})
		}
		for _, group := range OriginOf(v.Data).Set.Groups {
			isGroup := func(value study.Value) bool { return Label(value.Text) == Label(group.Name) }
			if !slices.ContainsFunc(axes[i].Values, isGroup) {
				axes[i].Values = append(axes[i].Values, study.Value{Text: group.Name, Pos: name.Pos})
			}
		}
	}
	if axes == nil {
		return 0
	}

	var situations study.Situations // a copy, since other families may share the original
	if part.Situations != nil {
		situations = *part.Situations
	}
	situations.Grid = slices.Concat(axes, situations.Grid)
	part.Situations = &situations
	return len(axes)
}

// checkGroupAxes refuses a column that cannot name a parameter, and warns if another parameter seems meant to be it.
func (s *Study) checkGroupAxes(f *Family) {
	for _, axis := range f.Written.Situations.Grid[:f.groupAxes] {
		name := axis.Name
		if !expr.IsName(name.Text) {
			s.Fail(name.Pos, "by makes its column a parameter, and %q cannot name one; rename the column", name.Text)
		}
		for _, other := range parameterNames(f.Written) {
			if other != name.Text && strings.EqualFold(other, name.Text) {
				s.Warn("suspect-input", "%s: by: %s is another parameter than %s, so every group meets every value "+
					"of that; spell them alike if they are one", name.Pos, name.Text, other)
			}
		}
	}
}

// dropIdleGroupAxes removes those whose variables only other families use.
func (f *Family) dropIdleGroupAxes() {
	if f.groupAxes == 0 {
		return
	}
	situations := f.Written.Situations
	axes := slices.DeleteFunc(slices.Clone(situations.Grid[:f.groupAxes]), func(axis study.Axis) bool {
		return !f.Choosers[axis.Name.Text] && !f.Used[axis.Name.Text]
	})
	situations.Grid = slices.Concat(axes, situations.Grid[f.groupAxes:])
	f.groupAxes = len(axes)
}
