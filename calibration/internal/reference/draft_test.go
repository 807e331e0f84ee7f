package reference

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// A draft is a study that features add themselves to. Its member fails when the strength is below the effect.
type draft struct {
	random   *rand.Rand
	features []string

	years int
	// level multiplies every strength in the limit states, and is tuned to give a β near 2.
	level     float64
	variables []string // as "name: {…}", all but the loads
	loads     []*load
	// children come after the loads, on which they may depend.
	children []string

	size     string   // the formula of z that the strength grows with
	strength []string // factors
	// secondMode and the effect's extra term are formulas, or "".
	secondMode, extra string
	members           []string // further limit states, as "name: formula"
	system            string

	code    string
	design  []string // its further keys
	rules   []string // beside the one of strength
	time    []string
	given   []string
	related []string // correlations
	other   []string // lines at the top level
	// parameters are "name: value".
	parameters []string
	factors    []string // as "name: {…}"
	files      []string // their rows
}

// A load is written as a positive or as a negative number, whichever way it acts.
type load struct {
	name, dist, action string
	nominal, bias, cov float64
	isNegative         bool
	// relieves is true if it is taken off the effect. hasWrongExtreme gives it the one nearest to 0.
	relieves, hasWrongExtreme bool
	keys                      []string
	// data are keys that take the place of its bias and its c.o.v., or "".
	data string
	// through is a formula that takes the load's place in the limit state. times multiplies it there and in the rule.
	through, times string
	// rival is the load with which only the greater of the two acts.
	rival *load
}

func (d *draft) between(lo, hi float64) float64 {
	return math.Round(100*(lo+(hi-lo)*d.random.Float64())) / 100
}

func oneOf[T any](d *draft, choices ...T) T { return choices[d.random.IntN(len(choices))] }

func newDraft(random *rand.Rand) *draft {
	d := &draft{random: random, level: 1, size: "z", strength: []string{"R"}, system: "main"}
	d.years = oneOf(d, 4, 6, 8)
	d.parameters = []string{"share: 1"}
	d.factors = []string{"gamma_Q: {value: 1.5, min: 0.8, max: 2.5}"}
	d.addVariable("R", "dist: %s, mean: 1, cov: %v, fractile: 5%%",
		oneOf(d, "lognormal", "normal", "weibull"), d.between(0.06, 0.16))
	d.addLoad("G", "normal", "permanent").cov = 0.1
	d.addLoad("Q", oneOf(d, "gumbel", "gumbel", "lognormal"), "imposed_B").times = "share"
	return d
}

func (d *draft) addVariable(name, keys string, values ...any) {
	d.variables = append(d.variables, name+": {"+fmt.Sprintf(keys, values...)+"}")
}

func (d *draft) addLoad(name, dist, action string) *load {
	l := &load{name: name, dist: dist, action: action, times: "1"}
	l.nominal, l.bias, l.cov = d.between(0.3, 0.8), d.between(0.6, 1), d.between(0.2, 0.45)
	l.isNegative = dist != "lognormal" && d.random.IntN(3) == 0
	d.loads = append(d.loads, l)
	return l
}

// load returns the one with a name, and adds it if there is none.
func (d *draft) load(name, action string) *load {
	if i := slices.IndexFunc(d.loads, func(l *load) bool { return l.name == name }); i >= 0 {
		return d.loads[i]
	}
	return d.addLoad(name, "gumbel", action)
}

// put gives a key a value, in place of any other.
func put(keys *[]string, key string, value any) {
	*keys = slices.DeleteFunc(*keys, func(k string) bool { return strings.HasPrefix(k, key+":") })
	*keys = append(*keys, fmt.Sprint(key, ": ", value))
}

func has(keys []string, key string) bool {
	return slices.ContainsFunc(keys, func(k string) bool { return strings.HasPrefix(k, key+":") })
}

func list(items []string) string    { return "[" + strings.Join(items, ", ") + "]" }
func mapping(items []string) string { return "{" + strings.Join(items, ", ") + "}" }

func (l *load) definition(hasCode bool) string {
	dist, nominal := l.dist, l.nominal
	keys := slices.Clone(l.keys)
	if l.isNegative {
		dist, nominal = strings.Replace(dist, "gumbel", "gumbel_min", 1), -nominal
	}
	if has(keys, "companion") {
		put(&keys, "companion", fmt.Sprintf("{dist: normal, mean: %v, cov: 0.3}", nominal/4))
	}
	if isMinimum := l.isNegative != l.hasWrongExtreme; isMinimum != (dist == "gumbel_min") && l.hasExtreme() {
		put(&keys, "extreme", map[bool]string{false: "max", true: "min"}[isMinimum])
	}
	if hasCode {
		put(&keys, "action", l.action)
	}
	own := fmt.Sprintf("dist: %s, nominal: %v, bias: %v, cov: %v", dist, nominal, l.bias, l.cov)
	if l.data != "" {
		own = fmt.Sprintf("dist: %s, nominal: %v, %s", dist, nominal, l.data)
	}
	return l.name + ": " + mapping(append([]string{own}, keys...))
}

func (l *load) hasExtreme() bool {
	return has(l.keys, "period") || has(l.keys, "interval") || has(l.keys, "companion")
}

// term returns the load's part in the effect, with a formula for its value.
func (l *load) term(value string) string {
	if l.isNegative != l.relieves {
		return "-" + l.times + "*" + value
	}
	return l.times + "*" + value
}

func (d *draft) effect() string {
	var terms []string
	for _, l := range d.loads {
		term := l.term(l.name)
		if l.through != "" {
			term = l.term(l.through)
		}
		if l.rival != nil {
			i := slices.Index(d.loads, l.rival)
			terms[i], term = "max("+terms[i]+", "+term+")", "0"
		}
		terms = append(terms, term)
	}
	return strings.Join(slices.DeleteFunc(terms, func(t string) bool { return t == "0" }), " + ") + d.extra
}

func (d *draft) designEffect() string {
	var terms []string
	for _, l := range d.loads {
		value := "gamma_Q*" + l.name + "_k"
		switch {
		case d.code != "":
			value = l.name + "_d"
		case l.relieves:
			value = "0.5*" + l.name + "_k"
		case l.action == "permanent":
			value = "1.2*" + l.name + "_k"
		}
		terms = append(terms, l.term(value))
	}
	return strings.Join(terms, " + ")
}

func (d *draft) yaml() string {
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	block := func(key string, entries []string) { line("%s:\n  %s", key, strings.Join(entries, "\n  ")) }

	line("title: %s", strings.Join(d.features, ", "))
	line("target: 2\nperiod: %d years", d.years)
	line("parameters: %s", mapping(append([]string{fmt.Sprintf("level: %.3f", d.level)}, d.parameters...)))
	var loads []string
	for _, l := range d.loads {
		loads = append(loads, l.definition(d.code != ""))
	}
	block("variables", slices.Concat(d.variables, loads, d.children))
	block("define", []string{"size: " + d.size, "effect: " + d.effect()})

	g := "level*size*" + strings.Join(d.strength, "*") + " - effect"
	if d.secondMode != "" {
		g = "min(" + g + ", " + d.secondMode + ")"
	}
	if d.members == nil {
		line("limit_state: %s", g)
	} else {
		block("limit_states", append([]string{"main: " + g}, d.members...))
		line("system: %s", d.system)
	}

	design := slices.Clone(d.design)
	if !has(design, "variables") {
		put(&design, "variable", "z")
	}
	if d.code != "" {
		put(&design, "code", d.code)
	}
	put(&design, "rules", list(append([]string{"size*R_k/1.1 >= " + d.designEffect()}, d.rules...)))
	block("design", design)
	line("factors: %s", mapping(d.factors))

	if d.time != nil {
		line("time: %s", mapping(d.time))
	}
	if d.given != nil {
		line("given: %s", list(d.given))
	}
	if d.related != nil {
		line("correlation: %s", list(d.related))
	}
	return text.String() + strings.Join(slices.Concat(d.other, d.files), "\n") + "\n"
}
