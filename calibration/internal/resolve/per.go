package resolve

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/origin"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A factor with the key per is one factor for each group of situations: phi per series is phi_slender and phi_deep.
// The name phi then acts as a parameter that holds, in each situation, the name of that group's factor.

// What a factor may be per, apart from a parameter.
const (
	PerFamily = "family"
	PerRow    = "name" // the names in the table of situations
)

// A GroupedFactor is a factor with the key per.
type GroupedFactor struct {
	Name, Per study.Value
	// OfGroup has the name of each group's factor, by the group's [Label].
	OfGroup map[string]string
}

// Label returns the form in which the names of groups are compared, so that 28 and 28.0 are one group.
func Label(text string) string {
	if number, isNumber := expr.Number(text); isNumber {
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	return text
}

// listFactors gives the model the study's own factors, with one for each group in the place of a factor with per.
func (s *Study) listFactors() {
	ofGroups := map[string][]listedFactor{} // by the general name
	isOfGroup := map[string]bool{}
	for _, general := range s.Study.Factors {
		if !general.Per.Given() {
			continue
		}
		ofGroups[general.Name.Text] = s.splitFactor(general, isOfGroup)
	}

	for _, written := range s.Study.Factors {
		switch {
		case written.Per.Given():
			s.listed = append(s.listed, ofGroups[written.Name.Text]...)
		case !isOfGroup[written.Name.Text]:
			s.listed = append(s.listed, listedFactor{Factor: written})
			s.warnOfStrayFactor(written)
		}
	}
}

// A listedFactor is one that the study itself gives.
type listedFactor struct {
	study.Factor
	group model.FactorGroup
}

// splitFactor returns a factor for each group, and adds their names to those that are taken.
func (s *Study) splitFactor(general study.Factor, isTaken map[string]bool) (factors []listedFactor) {
	grouped := GroupedFactor{Name: general.Name, Per: general.Per, OfGroup: map[string]string{}}
	for _, label := range s.groupsFor(general) {
		name := general.Name.Text + "_" + origin.AsName(label)
		if isTaken[name] || origin.AsName(label) == "" || !expr.IsName(name) {
			s.Fail(general.Per.Pos, "the factor of the group %q cannot be called %s, since a name keeps only "+
				"letters and digits, and must differ from the others; rename the group", label, name)
			continue
		}
		isTaken[name] = true
		grouped.OfGroup[label] = name

		own := general
		own.Name.Text = name
		isOwn := func(f study.Factor) bool { return f.Name.Text == name && !f.Per.Given() }
		if i := slices.IndexFunc(s.Study.Factors, isOwn); i >= 0 { // the study lists this group's factor itself
			own = s.Study.Factors[i]
			own.Value = cmp.Or(own.Value, general.Value)
			own.Of = cmp.Or(own.Of, general.Of)
		}
		group := model.FactorGroup{General: general.Name.Text, Per: general.Per.Text, Label: label}
		factors = append(factors, listedFactor{Factor: own, group: group})
	}
	s.GroupedFactors = append(s.GroupedFactors, grouped)
	return factors
}

// warnOfStrayFactor warns of a factor such as phi_depp that looks like a group's, since that group then keeps the
// general value.
func (s *Study) warnOfStrayFactor(written study.Factor) {
	for _, grouped := range s.GroupedFactors {
		if strings.HasPrefix(written.Name.Text, grouped.Name.Text+"_") && !s.isForced(grouped.Per.Text) {
			s.Warn("suspect-input", "%s: %s is named like a factor of %s per %s, but there is no such group",
				written.Name.Pos, written.Name.Text, grouped.Name.Text, grouped.Per.Text)
		}
	}
}

// groupsFor returns the labels of a factor's groups, in the order in which the situations meet them.
func (s *Study) groupsFor(general study.Factor) (labels []string) {
	per := general.Per
	isSeen := map[string]bool{"": true}
	var parameters []string
	for _, family := range s.writtenFamilies() {
		part := layOver(s.Study.Part, family.Part)
		addGroupAxes(&part)
		parameters = append(parameters, parameterNames(part)...)

		texts := s.valuesOf(per, part)
		if per.Text == PerFamily && family.Name.Given() {
			texts = []string{family.Name.Text}
		}
		for _, text := range texts {
			if label := Label(text); !isSeen[label] {
				isSeen[label] = true
				labels = append(labels, label)
			}
		}
	}

	switch {
	case per.Text == PerFamily && len(s.Study.Families) > 0 && slices.Contains(parameters, PerFamily):
		s.Fail(per.Pos, "per: family could mean the families or the parameter of that name; rename the parameter")
	case labels != nil || len(s.Mistakes) > 0: // a table or some data may not have been read
	case per.Text == PerFamily:
		s.Fail(per.Pos, "%s is per family, but the study has no families", general.Name.Text)
	default:
		s.Fail(per.Pos, "%s is per %s, but no situation has such a parameter; %s",
			general.Name.Text, per.Text, suggest.Hint(per.Text, sortedSet(append(parameters, PerFamily))))
	}
	return labels
}

// parameterNames returns those that a part gives, in whichever way.
func parameterNames(part study.Part) (names []string) {
	for _, p := range part.Parameters {
		names = append(names, p.Name.Text)
	}
	for _, name := range Varied(part.Situations) {
		names = append(names, name.Text)
	}
	return names
}

// valuesOf returns those that a parameter takes in a family's situations, as they are written or as --set has them.
func (s *Study) valuesOf(parameter study.Value, part study.Part) (texts []string) {
	name := parameter.Text
	if !slices.Contains(parameterNames(part), name) && ColumnOf(part.Situations.Table, name) < 0 {
		return nil
	}
	if s.isForced(name) {
		return []string{s.setting(name).Text}
	}

	for _, axis := range part.Situations.Grid {
		if axis.Name.Text != name {
			continue
		}
		if len(axis.Values) == 0 {
			s.Fail(parameter.Pos, "a factor per %s needs its values as a list, and not as from, to and count", name)
		}
		for _, value := range axis.Values {
			texts = append(texts, value.Text)
		}
		return texts
	}

	fallback := entryOf(part.Parameters, name)
	if s.isSet(name) && fallback == entryOf(s.Study.Parameters, name) {
		fallback = s.setting(name)
	}
	table := part.Situations.Table
	column := ColumnOf(table, name)
	if column < 0 {
		return []string{fallback.Text}
	}
	for _, row := range table.Rows {
		texts = append(texts, cmp.Or(row.Cells[column], fallback.Text))
	}
	return texts
}

// groupedFactor returns the one with a general name, or nil.
func (s *Study) groupedFactor(name string) *GroupedFactor {
	for i := range s.GroupedFactors {
		if s.GroupedFactors[i].Name.Text == name {
			return &s.GroupedFactors[i]
		}
	}
	return nil
}

// traceGroupedFactors marks the factor of each group as used, and what chooses among them, if a formula or a code
// uses their general name.
func (s *Study) traceGroupedFactors(f *Family) {
	for _, grouped := range s.GroupedFactors {
		isOfCode := f.code != nil && f.code.has(grouped.Name.Text)
		if !f.Used[grouped.Name.Text] && !isOfCode {
			continue
		}
		f.Used[grouped.Name.Text] = true
		f.Choosers[grouped.Per.Text] = true
		for _, name := range grouped.OfGroup {
			f.Used[name] = true
		}
	}
}
