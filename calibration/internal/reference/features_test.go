package reference

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A feature adds itself to a draft. Of the features of one group, a study has at most one.
type feature struct {
	name, group string
	add         func(*draft)
}

// features are added in this order.
var features = slices.Concat(ofVariables, ofLoadsInTime, ofCodes, ofLimitStates, ofSizes, ofLives, ofSituations)

var ofVariables = []feature{
	{"data", "strength", func(d *draft) {
		var tests []string
		for range 12 {
			tests = append(tests, fmt.Sprintf("%.3f", math.Exp(0.1*d.random.NormFloat64())))
		}
		d.variables = nil
		d.addVariable("R", "dist: %s, data: %s, fractile: 5%%", oneOf(d, "normal", "lognormal"), list(tests))
	}},
	{"database", "strength", addDatabase},
	{"proof loads", "strength", addProofLoads},
	{"truncated", "strength", func(d *draft) {
		d.variables = nil
		d.addVariable("R", "dist: normal, mean: 1, cov: 0.2, truncate: [%v, inf], fractile: 5%%", d.between(0.6, 0.85))
	}},
	{"correlation", "", func(d *draft) {
		d.related = []string{
			fmt.Sprintf("[R, G, %v]", d.between(-0.5, 0.5)),
			fmt.Sprintf("[%s, %v]", oneOf(d, "G, Q", "Q, R"), d.between(-0.4, 0.4)),
		}[:oneOf(d, 1, 2)]
	}},
	{"conditional", "", func(d *draft) {
		d.addVariable("K", "dist: lognormal, mean: 1/(0.5 + 0.5*R^2), cov: 0.08")
		d.strength = append(d.strength, "K")
	}},
	{"load through a child", "", func(d *draft) {
		d.children = append(d.children, "E: {dist: normal, mean: Q, std: 0.05}")
		d.load("Q", "").through = "E"
	}},
	{"relieving weight", "", func(d *draft) {
		weight := d.addLoad("B", "normal", "permanent")
		weight.relieves, weight.nominal, weight.cov = true, d.between(0.1, 0.3), 0.2
	}},
}

var ofLoadsInTime = []feature{
	{"period", "load", func(d *draft) { put(&d.load("Q", "").keys, "period", oneOf(d, "1 year", "2 years")) }},
	{"interval", "load", func(d *draft) { renew(d, d.load("Q", "")) }},
	{"process", "load", func(d *draft) {
		q := d.load("Q", "")
		q.dist = "normal"
		put(&q.keys, "correlation_time", "3 months")
		d.years = 4
	}},
	{"turkstra", "load", func(d *draft) { addActionInTime(d) }},
	{"exact", "load", func(d *draft) {
		addActionInTime(d)
		d.other = append(d.other, "combination: exact")
	}},
	{"companion", "load", func(d *draft) {
		renew(d, d.load("Q", ""))
		put(&d.load("S", "snow").keys, "companion", "")
	}},
	{"relieving action", "", func(d *draft) {
		ballast := d.addLoad("V", "gumbel", "temperature")
		ballast.relieves, ballast.nominal = true, d.between(0.1, 0.25)
		ballast.hasWrongExtreme = d.random.IntN(2) == 0 // which for this one is the right one
		renew(d, ballast)
	}},
	{"mildest year", "", func(d *draft) {
		mild := d.addLoad("M", "gumbel", "snow")
		mild.hasWrongExtreme = true
		put(&mild.keys, "period", "1 year")
	}},
	{"record", "", addRecord},
	{"minima", "", func(d *draft) {
		d.addVariable("F", "dist: %s, mean: 1.1, cov: 0.1, period: 1 year, extreme: min", oneOf(d, "weibull", "normal"))
		d.strength = append(d.strength, "F")
	}},
}

func renew(d *draft, l *load) {
	interval := oneOf(d, "6 months", "1 year", "2 years")
	put(&l.keys, "interval", interval)
	if d.random.IntN(3) > 0 {
		put(&l.keys, "period", oneOf(d, interval, "2 years"))
	}
	if d.random.IntN(3) == 0 {
		put(&l.keys, "present", 0.6)
	}
}

func addActionInTime(d *draft) {
	renew(d, d.load("Q", ""))
	renew(d, d.load("S", "snow"))
}

func useCode(d *draft) {
	d.code = oneOf(d, "en1990-2002/6.10", "en1990-2002/6.10ab", "en1990-dk/6.10ab")
}

// addWinds adds the wind loads W and X, and returns X.
func addWinds(d *draft) *load {
	useCode(d)
	d.addLoad("W", "gumbel", "wind")
	return d.addLoad("X", "gumbel", "wind")
}

var ofCodes = []feature{
	{"code", "code", func(d *draft) {
		useCode(d)
		d.load("S", "snow")
	}},
	{"parts of one action", "code", func(d *draft) {
		addWinds(d).relieves = d.random.IntN(3) == 0
		d.load("S", "snow")
	}},
	{"exclusive", "code", func(d *draft) {
		addWinds(d).rival = d.load("W", "")
		put(&d.design, "exclusive", "[[W, X]]")
	}},
	{"separate", "code", func(d *draft) {
		addWinds(d)
		put(&d.design, "separate", "[[W, X]]")
	}},
	{"roof", "code", func(d *draft) {
		useCode(d)
		snow := d.load("S", "snow")
		d.addLoad("H", "gumbel", "imposed_H").rival = snow
	}},
}

var ofLimitStates = []feature{
	{"two modes", "", func(d *draft) {
		d.addVariable("A", "dist: lognormal, mean: %v, cov: 0.2", d.between(1.1, 1.5))
		d.secondMode = "level*" + oneOf(d, "size", "2") + "*A - effect"
	}},
	{"corner", "", func(d *draft) {
		d.addVariable("C", "dist: normal, mean: 1, cov: 0.15")
		d.strength[0] = "max(R, " + oneOf(d, "C", "0.8") + ")"
		d.strength = append(d.strength, "min(C, 1)")
	}},
	{"jump", "", func(d *draft) {
		q := d.load("Q", "")
		d.extra = fmt.Sprintf(" + if(abs(Q) > %.3f, %v, 0)", q.nominal*q.bias*d.between(1.4, 2), d.between(0.2, 0.8))
	}},
	{"parallel", "", func(d *draft) {
		d.addVariable("P", "dist: lognormal, mean: 0.9, cov: 0.15")
		d.members = append(d.members, "twin: level*size*P - effect")
		d.system = "parallel(" + d.system + ", twin)"
	}},
	{"series", "", func(d *draft) {
		d.addVariable("T", "dist: lognormal, mean: %v, cov: 0.1", d.between(1, 1.3))
		d.members = append(d.members, "joint: (level*"+oneOf(d, "size", "2.2")+"*T - effect)/10")
		d.system = "series(" + d.system + ", joint)"
	}},
}

var ofSizes = []feature{
	{"span", "direction", func(d *draft) { d.size = "4/z" }},
	{"self-weight", "direction", func(d *draft) { d.load("G", "").times = "(0.8 + 0.1*z)" }},
	{"sections", "sizes", func(d *draft) {
		var sections []string
		for z := 0.4; z < 9; z *= 1.1 {
			sections = append(sections, fmt.Sprintf("{z: %.2f, h: %.2f}", z, 0.7+0.2*z))
		}
		d.random.Shuffle(len(sections), func(i, j int) { sections[i], sections[j] = sections[j], sections[i] })
		put(&d.design, "sections", list(sections))
		d.load("Q", "").times += "*h"
	}},
	{"two sizes", "sizes", func(d *draft) {
		put(&d.design, "variables", "{z: [0.3, 12], h: [0.5, 2]}")
		put(&d.design, "cost", "size + 0.8/h")
		d.load("Q", "").times += "*h"
	}},
	{"greatest depth", "", func(d *draft) { d.rules = append(d.rules, "size <= 11") }},
	{"least depth", "", func(d *draft) { d.rules = append(d.rules, fmt.Sprint("size >= ", d.between(1.5, 2.5))) }},
}

var ofLives = []feature{
	{"decay", "ageing", func(d *draft) { age(d, "(1 - D*t)") }},
	{"repair", "ageing", func(d *draft) { age(d, "(1 - 2*D*if(t < 3, t, t - 3))") }},
	{"hardening", "ageing", func(d *draft) {
		age(d, "(0.8 + D*t)")
		for i, member := range d.members {
			d.members[i] = strings.Replace(member, "*P", "*P*(1.1 - D*t)", 1)
		}
	}},
	{"yearly", "", func(d *draft) {
		needTime(d)
		put(&d.time, "aim", "yearly")
	}},
	{"survived", "", func(d *draft) {
		needTime(d)
		put(&d.time, "survived", oneOf(d, "1 year", "2 years"))
	}},
	{"proof load", "", func(d *draft) {
		proof := d.between(0.8, 1.2) * d.load("Q", "").nominal
		d.given = append(d.given, fmt.Sprintf("level*size*R >= %s + %.3f", d.load("G", "").term("G"), proof))
	}},
	{"inspection", "", func(d *draft) {
		d.addVariable("N", "dist: normal, mean: 0, std: 0.05")
		d.given = append(d.given, oneOf(d, "R + N >= 0.92", "R + N <= 1"))
	}},
}

func age(d *draft, change string) {
	d.addVariable("D", "dist: lognormal, mean: 0.025, cov: 0.3")
	d.strength = append(d.strength, change)
	put(&d.time, "variable", "t")
}

func needTime(d *draft) {
	if d.time == nil {
		age(d, "(1 - D*t)")
	}
}

var ofSituations = []feature{
	{"grid", "situations", func(d *draft) { d.other = append(d.other, "situations: {grid: {share: [0.8, 1.3]}}") }},
	{"factor per kind", "situations", func(d *draft) {
		d.other = append(d.other, "situations: {grid: {kind: [2, 1]}}")
		d.factors = []string{
			"gamma_Q: {value: 1.5, min: 0.8, max: 2.5, per: kind}",
			"gamma_Q_2: " + oneOf(d, "1.2", "{value: 1.8, min: 0.8, max: 2.5}"),
		}
	}},
	{"families", "situations", func(d *draft) {
		d.other = append(d.other, "families:", "  first: {parameters: {share: 1.2}}",
			"  second: {variables: {R: {dist: lognormal, mean: 1, cov: 0.12, fractile: 5%}}}")
	}},
}
