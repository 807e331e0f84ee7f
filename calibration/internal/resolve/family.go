package resolve

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

// A Family is the model's, with what is needed only to compile it.
type Family struct {
	*model.Family
	// Pos is where it starts, and Share is its weight as it is written.
	Pos   study.Pos
	Share study.Value
	// Forced has the parameters that an option gives a value in all situations.
	Forced map[string]study.Value
	// Used has the names that its computation needs.
	Used map[string]bool
	// Choosers has the parameters whose values choose a group's factor or a group's data.
	Choosers map[string]bool

	code      *Code         // nil if there is none
	sizeNames []study.Value // z first
	groupAxes int           // how many axes at the start of its grid come from the groups of data

	models map[string]modelUse // by the name of the variable
}

// writtenFamilies gives a study without families one with no name.
func (s *Study) writtenFamilies() []study.Family {
	if len(s.Study.Families) == 0 {
		return []study.Family{{Name: study.Value{Pos: s.Start()}}}
	}
	return s.Study.Families
}

// layFamilies reports whether the families are whole enough to look for further mistakes.
func (s *Study) layFamilies(top study.Part, forced map[string]study.Value) bool {
	all := s.writtenFamilies()
	areWeighted := slices.ContainsFunc(all, func(f study.Family) bool { return f.Weight.Given() })
	values := 0
	for _, written := range all {
		f := s.newFamily(top, written, forced)
		part := &f.Written
		if areWeighted && !written.Weight.Given() {
			s.Lack(f.Pos, "%s has no weight; give one to all families or to none", f)
		}
		if len(part.Variables) > limits.Variables {
			s.Lack(part.Variables[limits.Variables].Name.Pos, "%s has more variables than the limit of %d",
				f, limits.Variables)
			return false
		}
		values += len(part.Variables) + len(part.Parameters) + len(part.Define)
		values += len(part.Design.Rules) + len(f.Factors)
		if values > limits.Nodes {
			s.Fail(f.Pos, "the families multiply the study beyond the limit of %d values", limits.Nodes)
			return false
		}

		s.addAge(f)
		target := s.readTarget(f, written.Target.Given())
		s.nameSizes(f)
		s.readSystem(f)
		s.requireParts(f, target)
		s.declareNames(f)

		s.Families = append(s.Families, f)
		s.Model.Families = append(s.Model.Families, f.Family)
		s.Model.Goal.Targets = append(s.Model.Goal.Targets, target)
	}
	return !s.HasGivenUp()
}

func (s *Study) newFamily(top study.Part, written study.Family, forced map[string]study.Value) *Family {
	f := &Family{Pos: written.Name.Pos, Share: written.Weight, Forced: forced}
	f.Family = &model.Family{
		Name:    written.Name.Text,
		Index:   len(s.Families),
		Written: layOver(top, written.Part),
		Period:  s.Model.Period,
		Factors: s.Model.Factors,
	}
	s.takeModels(f)
	f.groupAxes = addGroupAxes(&f.Written)
	s.checkGroupAxes(f)
	f.Written.Design.Code = s.codeOf(written.Design)
	f.code = s.codes[f.Written.Design.Code.Text]
	if f.code != nil {
		f.Code = f.code.Code
	}
	return f
}

// layOver returns a family's own part laid over the top level, as docs/study.md says under "Families".
func layOver(top, own study.Part) study.Part {
	p := study.Part{
		Target:      cmp.Or(own.Target, top.Target),
		Parameters:  overlay(top.Parameters, own.Parameters),
		Define:      overlay(top.Define, own.Define),
		Variables:   layVariablesOver(top.Variables, own.Variables),
		Correlation: top.Correlation,
		Given:       top.Given,
		Situations:  cmp.Or(own.Situations, top.Situations, &study.Situations{}),
		LimitState:  top.LimitState,
		LimitStates: top.LimitStates,
		System:      cmp.Or(own.System, top.System),
		Design:      layDesignOver(top.Design, own.Design),
	}
	if own.LimitState.Given() || own.LimitStates != nil {
		p.LimitState = own.LimitState
		p.LimitStates = own.LimitStates
	}
	if own.LimitState.Given() {
		p.System = own.System
	}
	if own.Given != nil {
		p.Given = own.Given
	}
	if own.Correlation != nil {
		p.Correlation = own.Correlation
	}
	return p
}

func layVariablesOver(top, own []study.Variable) []study.Variable {
	variables := slices.Clone(top)
	for _, v := range own {
		i := slices.IndexFunc(variables, func(other study.Variable) bool { return other.Name.Text == v.Name.Text })
		switch {
		case i < 0:
			variables = append(variables, v)
		case v.Dist.Given() || v.From.Given():
			variables[i] = v
		default: // it is no variable by itself, so it amends the one above
			variables[i] = amended(variables[i], v)
		}
	}
	return variables
}

func amended(base, v study.Variable) study.Variable {
	v.Dist = base.Dist
	v.From = base.From
	v.Numbers = overlay(base.Numbers, v.Numbers)
	v.Truncate = cmp.Or(v.Truncate, base.Truncate)
	v.Characteristic = cmp.Or(v.Characteristic, base.Characteristic)
	v.Action = cmp.Or(v.Action, base.Action)
	v.Period = cmp.Or(v.Period, base.Period)
	v.Extreme = cmp.Or(v.Extreme, base.Extreme)
	v.Interval = cmp.Or(v.Interval, base.Interval)
	v.Present = cmp.Or(v.Present, base.Present)
	v.Companion = cmp.Or(v.Companion, base.Companion)
	v.CorrelationTime = cmp.Or(v.CorrelationTime, base.CorrelationTime)
	v.Data = cmp.Or(v.Data, base.Data)
	v.Prior = overlay(base.Prior, v.Prior)
	return v
}

func layDesignOver(top, own study.Design) study.Design {
	if own.Rules == nil {
		own.Rules = top.Rules
	}
	if own.Exclusive == nil {
		own.Exclusive = top.Exclusive
	}
	if own.Separate == nil {
		own.Separate = top.Separate
	}
	own.Cost = cmp.Or(own.Cost, top.Cost)
	if own.Variables != nil {
		return own
	}
	if !own.Variable.Given() && own.Sections == nil {
		own.Variables = top.Variables
	}
	own.Variable = cmp.Or(own.Variable, top.Variable)
	own.Range = cmp.Or(own.Range, top.Range)
	own.Sections = cmp.Or(own.Sections, top.Sections)
	return own
}

// overlay merges two maps by key, and keeps their order.
func overlay(base, own []study.Entry) []study.Entry {
	if len(own) == 0 {
		return base
	}
	places := map[string]int{}
	for i, e := range base {
		places[e.Name.Text] = i
	}
	merged := slices.Clone(base)
	for _, e := range own {
		if i, ok := places[e.Name.Text]; ok {
			merged[i] = e
		} else {
			merged = append(merged, e)
		}
	}
	return merged
}

// addAge makes the age a parameter, which is that at the end of the period wherever nothing follows it through time.
func (s *Study) addAge(f *Family) {
	age := s.Study.Time.Variable
	if !age.Given() {
		return
	}
	if s.isSet(age.Text) || hasEntry(f.Written.Parameters, age.Text) || s.isGivenBelowTop(age.Text) {
		s.Fail(age.Pos, "%s is the age, which runs through the period, so it cannot be given a value as well; "+
			"to end earlier, shorten the period", age.Text)
		return
	}
	end := study.Value{Text: strconv.FormatFloat(f.Period.End, 'g', -1, 64), Pos: age.Pos}
	f.Written.Parameters = append(slices.Clone(f.Written.Parameters), study.Entry{Name: age, Value: end})
}

// requireParts checks that the family has what the command needs.
func (s *Study) requireParts(f *Family, target model.Target) {
	if len(f.Written.Variables) == 0 {
		s.Lack(f.Pos, "%s has no variables", f)
	}
	design := f.Written.Design
	hasRules := len(design.Rules) > 0
	isDesign := s.options.Command == Design
	f.IsSized = isDesign || (hasRules && s.options.Command != Analyse)
	switch {
	case hasRules && !design.Variable.Given():
		s.Fail(design.Rules[0].Name.Pos, "the rules need a design variable to solve for; add variable: z under design")
	case isDesign && !design.Variable.Given():
		s.Lack(f.Pos, "%s has no design variable to size; add design: {variable: z}, or use calibrate analyse", f)
	case isDesign && len(f.sizeNames) > 1 && !hasRules:
		s.Lack(f.Pos, "calibrate design sizes %s to the target, and needs rules under design for the other design "+
			"variables", design.Variable.Text)
	case isDesign && target.IsCurrent && !hasRules:
		s.Lack(f.Written.Target.Pos, "the current reliability is not known without rules under design; "+
			"give the target as a number")
	}
}

func (s *Study) readSystem(f *Family) {
	part := &f.Written
	switch {
	case part.LimitState.Given() && part.LimitStates != nil:
		s.Fail(part.LimitState.Pos, "%s has both limit_state and limit_states; keep one", f)
	case part.LimitStates != nil:
		s.readStructure(f)
	case part.System.Given():
		s.Fail(part.System.Pos, "a system needs named formulas under limit_states")
	case !part.LimitState.Given():
		s.Lack(f.Pos, "%s has no limit_state", f)
	}
}

func (s *Study) readStructure(f *Family) {
	var names []string
	for _, e := range f.Written.LimitStates {
		names = append(names, e.Name.Text)
	}
	structure, err := system.Parse(f.Written.System.Text, names)
	if bad, ok := errors.AsType[*system.SyntaxError](err); ok {
		s.Fail(s.Study.Locate(f.Written.System, bad.Offset), "%s", bad.Message)
		return
	}
	f.Structure = &structure
	for i, e := range f.Written.LimitStates {
		if !structure.Uses(i) {
			s.Warn("unused", "%s: the limit state %s is not part of the system", e.Name.Pos, e.Name.Text)
		}
	}
}

// LimitStates returns the one limit state, with no name, or those of the system.
func (f *Family) LimitStates() []study.Entry {
	if f.Written.LimitStates == nil {
		return []study.Entry{{Value: f.Written.LimitState}}
	}
	return f.Written.LimitStates
}

// HasUnreadTable reports whether its table of situations could not be read, so that it may have given any parameter.
func (f *Family) HasUnreadTable() bool {
	table := f.Written.Situations.Table
	return table != nil && len(table.Rows) == 0
}

// Varied returns the names of the parameters that a table and a grid give.
func Varied(s *study.Situations) (names []study.Value) {
	if s == nil {
		return nil
	}
	if s.Table != nil {
		isReserved := func(column study.Value) bool { return column.Text == "name" || column.Text == "weight" }
		names = slices.DeleteFunc(slices.Clone(s.Table.Columns), isReserved)
	}
	for _, axis := range s.Grid {
		names = append(names, axis.Name)
	}
	return names
}

// ColumnOf returns the place of a column in a table, which may be nil, or −1.
func ColumnOf(table *study.Table, name string) int {
	if table == nil {
		return -1
	}
	return slices.IndexFunc(table.Columns, func(c study.Value) bool { return c.Text == name })
}
