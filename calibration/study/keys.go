package study

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// format is the version of the study's layout that this release reads.
const format = 1

// readStudy fills the study from its tree. It reports whether this release can make sense of the file at all.
func (r *reader) readStudy(root *node) bool {
	if root.kind != mapKind {
		r.fail(root.Pos, "a study is a map with keys such as variables and limit_state; "+
			"calibrate init lists templates to start from")
		return false
	}

	// The format comes first, since a newer study's other keys would all look like mistakes.
	for _, p := range root.pairs {
		if strings.EqualFold(p.key.Text, "format") && !r.checkFormat(p.value) {
			return false
		}
	}

	s := r.study
	known := r.partFields(&s.Part)
	maps.Copy(known, fields{
		"format":      func(Value, *node) {},
		"title":       func(key Value, n *node) { s.Title = r.freeText(key, n).Text },
		"meta":        r.readMeta,
		"period":      r.into(&s.Period),
		"combination": r.into(&s.Combination),
		"time":        r.readTime,
		"factors":     r.readFactors,
		"families":    r.readFamilies,
		"calibration": r.readCalibration,
	})
	r.readFields(root, "the study", known)
	r.readTables()
	return true
}

// checkFormat returns false for the format of a newer release.
func (r *reader) checkFormat(n *node) bool {
	number, err := strconv.ParseFloat(n.Text, 64)
	if err == nil && number > format {
		r.fail(n.Pos, "this study has format %s and needs a newer release of calibrate; this one reads format %d",
			n.Text, format)
		return false
	}
	if number != format {
		r.fail(n.Pos, "format must be %d, or be left out", format)
	}
	return true
}

func (r *reader) readMeta(_ Value, n *node) {
	for _, p := range r.pairs(n, "meta") {
		r.study.Meta = append(r.study.Meta, Entry{p.key, r.freeText(p.key, p.value)})
	}
}

// readTime takes a map, or only the name of the age.
func (r *reader) readTime(key Value, n *node) {
	t := &r.study.Time
	readVariable := r.intoName(&t.Variable)
	if n.kind == scalarKind {
		readVariable(key, n)
		return
	}
	r.readFields(n, "time", fields{
		"variable": readVariable,
		"aim":      r.into(&t.Aim),
		"survived": r.into(&t.Survived),
	})
}

func (r *reader) readCalibration(_ Value, n *node) {
	s := r.study
	r.readFields(n, "calibration", fields{
		"objective":   r.into(&s.Objective),
		"beta_min":    r.into(&s.BetaMin),
		"step":        r.into(&s.Step),
		"pull":        r.into(&s.Pull),
		"method":      r.into(&s.Method),
		"seed":        r.into(&s.Seed),
		"ranges":      r.intoRanges(&s.Ranges),
		"constraints": func(key Value, n *node) { s.Constraints = r.list(key, n) },
	})
}

// partFields returns the keys that both the top level and a family may have.
func (r *reader) partFields(p *Part) fields {
	readLimitStates := func(key Value, n *node) {
		for _, each := range r.pairs(n, key.Text) {
			p.LimitStates = append(p.LimitStates, Entry{each.key, r.scalar(each.key, each.value)})
		}
	}
	readGiven := func(key Value, n *node) {
		p.Given = append([]Value{}, r.list(key, n)...) // never nil, which would mean that it was left out
	}

	return fields{
		"target":       r.into(&p.Target),
		"parameters":   r.intoEntries(&p.Parameters),
		"define":       r.intoEntries(&p.Define),
		"variables":    func(key Value, n *node) { p.Variables = r.readVariables(key, n) },
		"correlation":  func(_ Value, n *node) { p.Correlation = r.readCorrelation(n) },
		"limit_state":  r.into(&p.LimitState),
		"system":       r.into(&p.System),
		"limit_states": readLimitStates,
		"given":        readGiven,
		"design":       func(_ Value, n *node) { p.Design = r.readDesign(n) },
		"situations":   func(key Value, n *node) { p.Situations = r.readSituations(key, n) },
	}
}

func (r *reader) readFamilies(_ Value, n *node) {
	refuseShared := func(key Value, _ *node) {
		r.fail(key.Pos, "a family cannot set %s, which all families share; move it to the top level", key.Text)
	}

	for _, p := range r.pairs(n, "families") {
		family := Family{Name: p.key}
		known := r.partFields(&family.Part)
		known["weight"] = r.into(&family.Weight)
		known["factors"] = refuseShared
		known["period"] = refuseShared
		known["time"] = refuseShared

		r.readFields(p.value, fmt.Sprintf("the family %q", p.key.Text), known)
		r.study.Families = append(r.study.Families, family)
	}
}

func (r *reader) readDesign(n *node) (d Design) {
	r.readFields(n, "design", r.tableFields(ofSections, &d.Sections, fields{
		"variable":  r.intoName(&d.Variable),
		"rules":     func(key Value, n *node) { d.Rules = r.readRules(key, n) },
		"range":     r.intoInterval(&d.Range),
		"code":      r.into(&d.Code),
		"variables": r.intoRanges(&d.Variables),
		"cost":      r.into(&d.Cost),
		"exclusive": func(key Value, n *node) { d.Exclusive = r.readNameLists(key, n) },
		"separate":  func(key Value, n *node) { d.Separate = r.readNameLists(key, n) },
	}))
	for _, v := range d.Variables {
		r.name(v.Name)
	}
	return d
}

// readNameLists never returns nil, which would mean that the key was left out.
func (r *reader) readNameLists(key Value, n *node) [][]Value {
	const wrongShape = "%s must be a list of lists, each of two or more variables, such as [[Q1, Q2]]"
	lists := [][]Value{}
	if n.kind != listKind && !n.isEmpty() {
		r.fail(n.Pos, wrongShape, key.Text)
	}

	isNoName := func(item *node) bool { return !item.Given() }
	for _, list := range n.items {
		if len(list.items) < 2 || slices.ContainsFunc(list.items, isNoName) {
			r.fail(list.Pos, wrongShape, key.Text)
			break
		}
		lists = append(lists, r.list(key, list))
	}
	return lists
}

// readRules takes one rule, a list of rules, or a map of them by name. It never returns nil.
func (r *reader) readRules(key Value, n *node) []Entry {
	rules := []Entry{}

	items := n.items
	if n.Given() {
		items = []*node{n}
	}
	for i, item := range items {
		if len(item.pairs) == 1 { // a named rule within a list
			named := item.pairs[0]
			rules = append(rules, Entry{named.key, r.scalar(key, named.value)})
			continue
		}
		number := Value{strconv.Itoa(i + 1), item.Pos}
		rules = append(rules, Entry{number, r.scalar(Value{"a rule", item.Pos}, item)})
	}

	for _, p := range n.pairs {
		name := Value{unquoted(p.key.Text), p.key.Pos}
		rules = append(rules, Entry{name, r.scalar(p.key, p.value)})
	}
	return rules
}

func (r *reader) readSituations(key Value, n *node) *Situations {
	s := &Situations{Pos: key.Pos}
	r.readFields(n, "situations", r.tableFields(ofSituations, &s.Table, fields{
		"weight": r.into(&s.Weight),
		"grid": func(_ Value, n *node) {
			for _, p := range r.pairs(n, "grid") {
				s.Grid = append(s.Grid, r.readAxis(p.key, p.value))
			}
		},
	}))
	return s
}

// readAxis takes one value, a list of values, or even steps.
func (r *reader) readAxis(name Value, n *node) Axis {
	axis := Axis{Name: r.name(name)}
	switch n.kind {
	case scalarKind:
		axis.Values = []Value{r.literal(name, n)} // 1,5 could be two values
	case listKind:
		axis.Values = r.list(name, n)
	case mapKind:
		r.readFields(n, "the grid of "+name.Text, fields{
			"from":  r.into(&axis.From),
			"to":    r.into(&axis.To),
			"count": r.into(&axis.Count),
		})
	}
	return axis
}
