package study

import (
	"fmt"
	"maps"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/marginal"
)

const format = 1

// readStudy reports whether the file is a study that this release can make sense of.
func (r *reader) readStudy(root *node) bool {
	if root.kind != mapKind {
		r.fail(root.Pos, "a study is a map with keys such as variables and limit_state; calibrate init lists templates to start from")
		return false
	}
	for _, p := range root.pairs {
		if strings.EqualFold(p.key.Text, "format") && !r.readFormat(p) {
			return false
		}
	}
	s := r.study
	known := r.partFields(&s.Part)
	maps.Copy(known, fields{
		"format":      func(Value, *node) {},
		"title":       func(key Value, n *node) { s.Title = r.text(key, n).Text },
		"meta":        r.readMeta,
		"period":      r.into(&s.Period),
		"combination": r.into(&s.Combination),
		"time":        r.readTime,
		"factors":     r.readFactors,
		"families":    r.readFamilies,
		"calibration": r.readCalibration,
	})
	r.readFields(root, "the study", known)
	return true
}

func (r *reader) readFormat(p pair) bool {
	number, err := strconv.ParseFloat(p.value.Text, 64)
	if err == nil && number > format {
		r.fail(p.value.Pos, "this study has format %s and needs a newer release of calibrate; this one reads format %d", p.value.Text, format)
		return false
	}
	if number != format {
		r.fail(p.value.Pos, "format must be %d, or be left out", format)
	}
	return true
}

// text reads free text, which may be empty, or a list such as that of several authors.
func (r *reader) text(key Value, n *node) Value {
	if n.isEmpty() {
		return n.Value
	}
	if n.kind != listKind {
		return r.literal(key, n)
	}
	var items []string
	for _, item := range n.items {
		items = append(items, r.literal(key, item).Text)
	}
	return Value{strings.Join(items, "; "), n.Pos}
}

func (r *reader) readMeta(_ Value, n *node) {
	for _, p := range r.pairs(n, "meta") {
		r.study.Meta = append(r.study.Meta, Entry{p.key, r.text(p.key, p.value)})
	}
}

func (r *reader) readTime(key Value, n *node) {
	t := &r.study.Time
	name := func(key Value, n *node) { t.Variable = r.name(r.scalar(key, n)) }
	if n.kind == scalarKind {
		name(key, n)
		return
	}
	r.readFields(n, "time", fields{"variable": name, "aim": r.into(&t.Aim), "survived": r.into(&t.Survived)})
}

func (r *reader) readCalibration(_ Value, n *node) {
	s := r.study
	r.readFields(n, "calibration", fields{"objective": r.into(&s.Objective), "beta_min": r.into(&s.BetaMin), "step": r.into(&s.Step),
		"pull": r.into(&s.Pull), "method": r.into(&s.Method), "seed": r.into(&s.Seed), "ranges": r.intoRanges(&s.Ranges),
		"constraints": func(key Value, n *node) { s.Constraints = r.list(key, n) }})
}

func (r *reader) partFields(p *Part) fields {
	return fields{
		"target":      r.into(&p.Target),
		"parameters":  r.intoEntries(&p.Parameters),
		"define":      r.intoEntries(&p.Define),
		"variables":   func(key Value, n *node) { p.Variables = r.readVariables(key, n) },
		"correlation": func(_ Value, n *node) { p.Correlation = r.readCorrelation(n) },
		"limit_state": r.into(&p.LimitState),
		"system":      r.into(&p.System),
		"limit_states": func(key Value, n *node) {
			for _, each := range r.pairs(n, key.Text) {
				p.LimitStates = append(p.LimitStates, Entry{each.key, r.scalar(each.key, each.value)})
			}
		},
		"given":      func(key Value, n *node) { p.Given = append([]Value{}, r.list(key, n)...) },
		"design":     func(_ Value, n *node) { p.Design = r.readDesign(n) },
		"situations": func(key Value, n *node) { p.Situations = r.readSituations(key, n) },
	}
}

func (r *reader) readFamilies(_ Value, n *node) {
	for _, p := range r.pairs(n, "families") {
		family := Family{Name: p.key}
		known := r.partFields(&family.Part)
		known["weight"] = r.into(&family.Weight)
		shared := func(key Value, _ *node) {
			r.fail(key.Pos, "a family cannot set %s, which all families share; move it to the top level", key.Text)
		}
		known["factors"], known["period"], known["time"] = shared, shared, shared
		r.readFields(p.value, fmt.Sprintf("the family %q", p.key.Text), known)
		r.study.Families = append(r.study.Families, family)
	}
}

func (r *reader) readVariables(key Value, n *node) (variables []Variable) {
	pairs := r.pairs(n, "variables")
	if len(pairs) > limits.Variables {
		r.fail(key.Pos, "%d variables are more than the limit of %d", len(pairs), limits.Variables)
	}
	var v Variable
	known, finishData := r.dataFields(&v)
	maps.Copy(known, r.distributionFields(&v))
	maps.Copy(known, fields{"period": r.into(&v.Period), "action": r.into(&v.Action), "interval": r.into(&v.Interval), "present": r.into(&v.Present),
		"correlation_time": r.into(&v.CorrelationTime),
		"companion": func(key Value, n *node) {
			v.Companion = &Variable{Name: Value{v.Name.Text, key.Pos}}
			r.readFields(n, "the companion of "+v.Name.Text, r.distributionFields(v.Companion))
		},
		"characteristic": func(key Value, n *node) {
			if n.kind != mapKind {
				r.fail(key.Pos, "characteristic is a map such as {of: theta*Q, fractile: 98%%, period: 1 year}; give a plain value as nominal")
				return
			}
			c := &Characteristic{}
			v.Characteristic = c
			r.readFields(n, "characteristic", fields{"of": r.into(&c.Of), "fractile": r.into(&c.Fractile), "period": r.into(&c.Period)})
		}})
	for _, p := range pairs {
		v = Variable{Name: r.name(p.key)}
		if p.value.kind == mapKind {
			r.readFields(p.value, "the variable "+p.key.Text, known)
			finishData()
		} else {
			r.fail(p.key.Pos, "%s must be a map such as {dist: normal, mean: 1, cov: 0.1}; a fixed number belongs under parameters", p.key.Text)
		}
		variables = append(variables, v)
	}
	return variables
}

func (r *reader) distributionFields(v *Variable) fields {
	known := fields{"dist": r.into(&v.Dist), "truncate": r.intoInterval(&v.Truncate)}
	for _, name := range marginal.KeyNames() {
		known[name] = func(key Value, n *node) { v.Numbers = append(v.Numbers, Entry{key, r.scalar(key, n)}) }
	}
	return known
}

func (r *reader) readCorrelation(n *node) []Correlation {
	const shape = "correlation must be a list of [A, B, rho], such as [[R, S, 0.5]]"
	correlations := []Correlation{}
	if n.kind != listKind && !n.isEmpty() {
		r.fail(n.Pos, shape)
	}
	for _, item := range n.items {
		switch parts := item.items; {
		case item.kind != listKind:
			r.fail(n.Pos, shape)
		case len(parts) == 4:
			r.fail(item.Pos, "a correlation is [A, B, rho]; if rho has a decimal comma, write it with a point")
		case len(parts) != 3 || !parts[0].Given() || !parts[1].Given() || !parts[2].Given():
			r.fail(item.Pos, shape)
		default:
			correlations = append(correlations, Correlation{parts[0].Value, parts[1].Value, r.scalar(parts[2].Value, parts[2])})
		}
	}
	return correlations
}

func (r *reader) readDesign(n *node) (d Design) {
	readRules := func(key Value, n *node) {
		d.Rules = []Entry{}
		rules := n.items
		if n.Given() {
			rules = []*node{n}
		}
		for i, rule := range rules {
			if len(rule.pairs) == 1 { // a named rule within a list
				d.Rules = append(d.Rules, Entry{rule.pairs[0].key, r.scalar(key, rule.pairs[0].value)})
				continue
			}
			d.Rules = append(d.Rules, Entry{Value{strconv.Itoa(i + 1), rule.Pos}, r.scalar(Value{"a rule", rule.Pos}, rule)})
		}
		for _, p := range n.pairs {
			d.Rules = append(d.Rules, Entry{Value{unquoted(p.key.Text), p.key.Pos}, r.scalar(p.key, p.value)})
		}
	}
	r.readFields(n, "design", fields{
		"variable":  func(key Value, n *node) { d.Variable = r.name(r.scalar(key, n)) },
		"rules":     readRules,
		"range":     r.intoInterval(&d.Range),
		"code":      r.into(&d.Code),
		"variables": r.intoRanges(&d.Variables),
		"cost":      r.into(&d.Cost),
		"sections":  func(key Value, n *node) { d.Sections = r.readSections(key, n) },
	})
	for _, v := range d.Variables {
		r.name(v.Name)
	}
	return d
}

func (r *reader) readSections(key Value, n *node) *Table {
	if n.table != nil || len(n.items) == 0 || n.items[0].kind == mapKind {
		return r.readTable(key, n)
	}
	t := &Table{Columns: []Value{{Pos: key.Pos}}}
	for _, size := range r.list(key, n) {
		t.Rows = append(t.Rows, Row{Pos: size.Pos, Cells: []string{size.Text}})
	}
	return t
}

func (r *reader) readFactors(_ Value, n *node) {
	for _, p := range r.pairs(n, "factors") {
		f := Factor{Name: r.name(p.key)}
		switch p.value.kind {
		case scalarKind:
			f.Value = r.scalar(p.key, p.value)
		case listKind:
			r.fail(p.value.Pos, "a factor is a number, or {value: 1.5, min: 1, max: 2} if it is to be calibrated")
		case mapKind:
			r.readFields(p.value, "the factor "+p.key.Text, fields{"value": r.into(&f.Value), "min": r.into(&f.Bounds.Lo), "max": r.into(&f.Bounds.Hi), "of": r.into(&f.Of)})
		}
		r.study.Factors = append(r.study.Factors, f)
	}
}
