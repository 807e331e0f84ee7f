package study

import (
	"maps"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/marginal"
)

func (r *reader) readVariables(key Value, n *node) (variables []Variable) {
	pairs := r.pairs(n, "variables")
	if len(pairs) > limits.Variables {
		r.fail(key.Pos, "%d variables are more than the limit of %d", len(pairs), limits.Variables)
	}

	isAtTop := n == r.topVariables()

	// The table of keys is large, so it is made once, and reads each variable in turn into the same place.
	var v Variable
	var data dataSource
	known := r.variableFields(&v, &data)

	for _, p := range pairs {
		v = Variable{Name: r.name(p.key)}
		data = dataSource{}
		if p.value.kind == mapKind {
			r.readFields(p.value, "the variable "+p.key.Text, known)
			r.completeWithData(&v, data, isAtTop)
			p.value.data = v.Data
		} else {
			r.fail(p.key.Pos, "%s must be a map such as {dist: normal, mean: 1, cov: 0.1}; "+
				"a fixed number belongs under parameters", p.key.Text)
		}
		variables = append(variables, v)
	}
	return variables
}

// topVariables returns the map of the variables at the top level, or nil.
func (r *reader) topVariables() *node {
	for _, p := range r.study.root.entries() {
		if strings.EqualFold(p.key.Text, "variables") {
			return p.value
		}
	}
	return nil
}

// completeWithData reads a variable's data, once all its keys are known.
func (r *reader) completeWithData(v *Variable, source dataSource, isAtTop bool) {
	var above Variable
	if !isAtTop && !v.Dist.Given() && !v.From.Given() {
		above = r.variableAtTop(v.Name.Text)
	}
	source = r.completeSource(source, *v, above)
	v.Data = r.readData(source)

	// Each year's extreme is that over a year.
	if date := source.key("date"); date.Given() && !v.Period.Given() && !above.Period.Given() {
		v.Period = Value{"1 year", date.Pos}
	}
}

// variableAtTop returns the zero value if there is none of that name. It reads ahead if the families come first.
func (r *reader) variableAtTop(name string) Variable {
	if top := r.topVariables(); top != nil && r.study.Variables == nil {
		r.study.Variables = r.readVariables(top.Value, top)
	}
	for _, v := range r.study.Variables {
		if v.Name.Text == name {
			return v
		}
	}
	return Variable{}
}

// variableFields returns every key of a variable.
func (r *reader) variableFields(v *Variable, data *dataSource) fields {
	known := r.distributionFields(v)
	maps.Copy(known, r.dataFields(data))
	maps.Copy(known, fields{
		"from":             func(key Value, n *node) { v.From = r.readModelName(key, n) },
		"prior":            func(_ Value, n *node) { r.readPrior(v, n) },
		"period":           r.into(&v.Period),
		"extreme":          r.into(&v.Extreme),
		"action":           r.into(&v.Action),
		"interval":         r.into(&v.Interval),
		"present":          r.into(&v.Present),
		"correlation_time": r.into(&v.CorrelationTime),
		"companion":        func(key Value, n *node) { v.Companion = r.readCompanion(v.Name.Text, key, n) },
		"characteristic":   func(key Value, n *node) { r.readCharacteristic(v, key, n) },
	})
	return known
}

// distributionFields returns the keys that a variable and its companion share.
func (r *reader) distributionFields(v *Variable) fields {
	known := fields{
		"dist":     r.into(&v.Dist),
		"truncate": r.intoInterval(&v.Truncate),
	}
	readNumber := r.appendingTo(&v.Numbers)
	for _, name := range marginal.KeyNames() {
		known[name] = readNumber
	}
	return known
}

func (r *reader) readPrior(v *Variable, n *node) {
	known := fields{}
	for _, name := range marginal.PriorKeys {
		known[name] = r.appendingTo(&v.Prior)
	}
	r.readFields(n, "the prior of "+v.Name.Text, known)
}

// readCompanion reads the distribution that an action has while another one leads.
func (r *reader) readCompanion(name string, key Value, n *node) *Variable {
	companion := &Variable{Name: Value{name, key.Pos}}
	r.readFields(n, "the companion of "+name, r.distributionFields(companion))
	return companion
}

func (r *reader) readCharacteristic(v *Variable, key Value, n *node) {
	if n.kind != mapKind {
		r.fail(key.Pos, "characteristic is a map such as {of: theta*Q, fractile: 98%%, period: 1 year}; "+
			"give a plain value as nominal")
		return
	}

	c := &Characteristic{}
	r.readFields(n, "characteristic", fields{
		"of":       r.into(&c.Of),
		"fractile": r.into(&c.Fractile),
		"period":   r.into(&c.Period),
	})
	v.Characteristic = c
}

// readCorrelation never returns nil, which would mean that the key was left out.
func (r *reader) readCorrelation(n *node) []Correlation {
	const wrongShape = "correlation must be a list of [A, B, rho], such as [[R, S, 0.5]]"
	if n.kind != listKind && !n.isEmpty() {
		r.fail(n.Pos, wrongShape)
	}

	correlations := []Correlation{}
	for _, item := range n.items {
		parts := item.items
		switch {
		case item.kind != listKind:
			r.fail(n.Pos, wrongShape)
		case len(parts) == 4:
			r.fail(item.Pos, "a correlation is [A, B, rho]; if rho has a decimal comma, write it with a point")
		case len(parts) != 3 || !parts[0].Given() || !parts[1].Given() || !parts[2].Given():
			r.fail(item.Pos, wrongShape)
		default:
			rho := r.scalar(parts[2].Value, parts[2])
			correlations = append(correlations, Correlation{A: parts[0].Value, B: parts[1].Value, Rho: rho})
		}
	}
	return correlations
}
