package pairs

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// A model is a small study that features add themselves to, and that checks change.
type model struct {
	method      string
	target      float64
	years       float64 // the period
	variables   []variable
	correlation [][3]string
	combination string
	given       []string

	// The member fails when the product of resistance is below the sum of loads.
	resistance, loads []string
	// otherStrength takes the place of R in a second mode of failure, within the member's limit state.
	otherStrength string
	// These are further limit states, of a system.
	inSeries, inParallel string

	aim      string // or "" without time
	survived float64

	code string
	// exclusive are variables of which at most one is present in a combination.
	exclusive []string
	// effect is the design load effect in the rule.
	effect     string
	otherRules []string
	// Without sections or a cost, z is the only design variable, and h is 1.
	sections []section
	cost     string
	// factor is the current value of the free factor.
	factor float64
	// per gives each group a free factor of its own, unless it is "".
	per string

	rows     []row
	families []family
	// scale multiplies the variable load, and is what a range or a sweep varies.
	scale float64

	// sizes has z and h by the name of the row, for a structure that is not to be sized.
	sizes map[string]section
	// isBuilt leaves out the rules and the factors.
	isBuilt bool

	// forceUnit and sizeUnit multiply every force and every z.
	forceUnit, sizeUnit float64
	// reversed names the lists that are written backwards.
	reversed []string
}

// A variable's mean and nominal value are formulas.
type variable struct {
	name, dist, nominal, mean string
	cov                       float64
	// data are test results of a strength. They take the place of mean and cov.
	data []float64
	// database and record are data in a file: tests of several kinds, and each year's greatest load.
	database []sample
	record   []float64
	// Each of these is left out if it is "".
	period, interval, correlationTime, action string
	// isConditional keeps it behind the variables that it depends on.
	isConditional bool
	change        change
}

// A change has the relative changes in a variable's c.o.v. and in its mean.
type change struct{ cov, bias float64 }

func (c change) and(other change) change {
	return change{(1+c.cov)*(1+other.cov) - 1, (1+c.bias)*(1+other.bias) - 1}
}

// A section has the size z, and the width h on which the load Q acts.
type section struct{ z, h float64 }

// A row's share is that of the variable load in the whole.
type row struct {
	name          string
	weight, share float64
}

type family struct {
	name    string
	weight  float64
	rows    []row
	changes map[string]change // by variable
}

// freeFactor is the one factor that is calibrated.
const freeFactor = "gamma_Q"

// plainModel is a member of strength R that has lost the part D to decay, under a permanent and a variable load.
func plainModel() *model {
	return &model{
		method: "form",
		target: 2.7,
		years:  3,
		variables: []variable{
			{name: "R", dist: "lognormal", nominal: "force/size", mean: "1.2*force/size", cov: 0.12},
			{name: "D", dist: "normal", nominal: "0.2", mean: "0.2", cov: 0.4},
			{name: "G", dist: "normal", nominal: "(1 - share)*force", mean: "(1 - share)*force", cov: 0.1},
			{name: "Q", dist: "gumbel", nominal: "share*force", mean: "0.9*scale*share*force", cov: 0.25},
		},
		resistance: []string{"z", "R", "(1.2 - D)"},
		loads:      []string{"G", "h*Q"},
		effect:     "1.2*G_k + gamma_Q*h*Q_k",
		factor:     1.5,
		rows:       []row{{"heavy", 0.4, 0.4}, {"light", 0.6, 0.7}},
		scale:      1,
		forceUnit:  1,
		sizeUnit:   1,
	}
}

func (m *model) variable(name string) *variable {
	return &m.variables[slices.IndexFunc(m.variables, func(v variable) bool { return v.name == name })]
}

// with returns a changed copy.
func (m *model) with(edit func(*model)) *model {
	c := *m
	c.variables = slices.Clone(m.variables)
	c.families = slices.Clone(m.families)
	for i := range c.families {
		c.families[i].changes = maps.Clone(c.families[i].changes)
	}
	edit(&c)
	return &c
}

func inOrder[T any](m *model, name string, list []T) []T {
	list = slices.Clone(list)
	if slices.Contains(m.reversed, name) {
		slices.Reverse(list)
	}
	return list
}

func list(items []string) string    { return "[" + strings.Join(items, ", ") + "]" }
func mapping(items []string) string { return "{" + strings.Join(items, ", ") + "}" }

// A page collects lines of YAML.
type page struct {
	strings.Builder
	files []string
}

func (p *page) line(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

func (m *model) yaml() string {
	var p page
	p.line("target: %v", m.target)
	p.line("period: %v years", m.years)
	m.writeParameters(&p)
	m.writeVariables(&p)
	m.writeLimitStates(&p)
	m.writeTime(&p)
	if !m.isBuilt {
		m.writeDesign(&p)
	}
	m.writeSituations(&p)
	return p.String() + strings.Join(p.files, "\n")
}

func (m *model) writeParameters(p *page) {
	p.line("parameters:")
	p.line("  force: %v", m.forceUnit)
	p.line("  size: %v", m.sizeUnit)
	p.line("  scale: %v", m.scale)
	if m.sections == nil && m.cost == "" && m.sizes == nil {
		p.line("  h: 1")
	}
}

func (m *model) writeVariables(p *page) {
	p.line("variables:")
	for _, isConditional := range []bool{false, true} {
		for _, v := range inOrder(m, "variables", m.variables) {
			if v.isConditional == isConditional {
				p.line("  %s: %s", v.name, mapping(m.keysOf(p, v)))
			}
		}
	}
	if m.correlation != nil {
		p.line("correlation:")
	}
	for _, pair := range inOrder(m, "variables", m.correlation) {
		p.line("  - %s", list(pair[:]))
	}
}

func (m *model) keysOf(p *page, v variable) []string {
	keys := []string{"dist: " + v.dist, "nominal: " + v.nominal}
	keys = append(keys, m.moments(p, v, v.change)...)
	add := func(key, value string) {
		if value != "" {
			keys = append(keys, key+": "+value)
		}
	}
	add("period", v.period)
	add("interval", v.interval)
	add("correlation_time", v.correlationTime)
	if m.code != "" && !m.isBuilt {
		add("action", v.action)
	}
	return keys
}

// moments returns the keys for a variable's location and spread.
func (m *model) moments(p *page, v variable, c change) []string {
	if v.database != nil || v.record != nil {
		return m.fileKeys(p, v, c)
	}
	if v.data == nil {
		return []string{fmt.Sprintf("mean: %v*%s", 1+c.bias, v.mean), fmt.Sprintf("cov: %v", (1+c.cov)*v.cov)}
	}
	var values []string
	for _, x := range inOrder(m, "variables", c.changed(v.data, stat.Mean(v.data, nil))) {
		values = append(values, fmt.Sprint(x*m.forceUnit/m.sizeUnit))
	}
	return []string{"data: " + list(values)}
}

func (m *model) writeLimitStates(p *page) {
	p.line("define:")
	p.line("  load: %s", strings.Join(inOrder(m, "variables", m.loads), " + "))
	member := strings.Join(m.resistance, "*") + " - load"
	if m.otherStrength != "" {
		member = m.call("min", member, strings.Replace(member, "R", m.otherStrength, 1))
	}
	members, system := []string{"member: " + member}, "member"
	if m.inParallel != "" {
		members = append(members, "tie: "+m.inParallel)
		system = m.call("parallel", system, "tie")
	}
	if m.inSeries != "" {
		members = append(members, "support: "+m.inSeries)
		system = m.call("series", system, "support")
	}
	if len(members) == 1 {
		p.line("limit_state: %s", member)
	} else {
		p.line("limit_states:\n  %s", strings.Join(inOrder(m, "members", members), "\n  "))
		p.line("system: %s", system)
	}
	if m.given != nil {
		p.line("given: %s", list(inOrder(m, "members", m.given)))
	}
}

func (m *model) call(function string, members ...string) string {
	return function + "(" + strings.Join(inOrder(m, "members", members), ", ") + ")"
}

func (m *model) writeTime(p *page) {
	if m.combination != "" {
		p.line("combination: %s", m.combination)
	}
	if m.aim == "" {
		return
	}
	p.line("time:")
	p.line("  variable: t")
	p.line("  aim: %s", m.aim)
	if m.survived > 0 {
		p.line("  survived: %v years", m.survived)
	}
}

func (m *model) writeDesign(p *page) {
	p.line("design:")
	if m.cost == "" {
		p.line("  variable: z")
	} else {
		p.line("  variables: {z: [0.3*size, 8*size], h: [0.3, 3]}")
		p.line("  cost: %s", m.cost)
	}
	if m.sections != nil {
		p.line("  sections:")
	}
	for _, s := range inOrder(m, "sections", m.sections) {
		p.line("    - {z: %v, h: %v}", s.z*m.sizeUnit, s.h)
	}
	if m.code != "" {
		p.line("  code: %s", m.code)
	}
	if m.exclusive != nil {
		p.line("  exclusive: [%s]", list(inOrder(m, "variables", m.exclusive)))
	}
	rules := append([]string{"strength: z*R_k >= " + m.effect}, m.otherRules...)
	p.line("  rules: %s", mapping(inOrder(m, "members", rules)))
	factor := []string{fmt.Sprint("value: ", m.factor), "min: 0.6", "max: 3"}
	if m.per != "" {
		factor = append(factor, "per: "+m.per)
	}
	p.line("factors: {%s: %s}", freeFactor, mapping(factor))
}

func (m *model) writeSituations(p *page) {
	if m.families == nil {
		p.line("situations: {table: %s}", m.table(m.rows))
		return
	}
	p.line("families:")
	for _, f := range inOrder(m, "families", m.families) {
		p.line("  %s:", f.name)
		p.line("    weight: %v", f.weight)
		p.line("    situations: {table: %s}", m.table(f.rows))
		if len(f.changes) > 0 {
			p.line("    variables:")
		}
		for _, name := range slices.Sorted(maps.Keys(f.changes)) {
			v := *m.variable(name)
			p.line("      %s: %s", name, mapping(m.moments(p, v, v.change.and(f.changes[name]))))
		}
	}
}

func (m *model) table(rows []row) string {
	var lines []string
	for _, r := range inOrder(m, "rows", rows) {
		cells := []string{"name: " + r.name, fmt.Sprint("weight: ", r.weight), fmt.Sprint("share: ", r.share)}
		if m.variable("R").database != nil {
			cells = append(cells, "kind: "+kindOf[r.name])
		}
		if s, isSized := m.sizes[r.name]; isSized {
			cells = append(cells, fmt.Sprint("z: ", s.z*m.sizeUnit), fmt.Sprint("h: ", s.h))
		}
		lines = append(lines, mapping(cells))
	}
	return list(lines)
}
