package pairs

import (
	"math"
	"strings"
)

// A feature adds itself to a model. Features of one group are values of one key, so they cannot be written together.
type feature struct {
	name, group string
	// effort is roughly the time that it adds to a computation, in hundredths of a second; a method's multiplies it.
	// It decides only how many checks fit into a run of the tests.
	effort int
	add    func(*model)
}

// features are added in this order.
var features = []feature{
	{name: "families", add: func(m *model) {
		m.families = []family{
			{name: "steel", weight: 0.7, rows: m.rows, changes: map[string]change{}},
			{name: "timber", weight: 0.3, rows: []row{{"roof", 1, 0.5}}, changes: map[string]change{"G": {cov: 1.5}}},
		}
	}},
	{name: "correlation", add: func(m *model) {
		m.correlation = [][3]string{{"R", "G", "-0.2"}, {"D", "G", "0.5"}}
	}},
	{name: "conditional", add: func(m *model) {
		k := variable{name: "K", dist: "lognormal", nominal: "1", mean: "exp(0.14 - D/2)", cov: 0.06}
		k.isConditional = true
		m.variables = append(m.variables, k)
		m.resistance = append(m.resistance, "K")
	}},
	{name: "data", group: "strength", add: func(m *model) {
		r := m.variable("R")
		r.dist = "normal" // since a lognormal prediction cannot be correlated
		r.data = []float64{1.12, 1.29, 1.03, 1.18, 1.24, 1.10, 0.99, 1.21, 1.16, 1.33, 1.07, 1.20}
	}},
	{name: "database", group: "strength", add: addDatabase},
	{name: "record", effort: 6, add: addRecord},
	{name: "minima", add: func(m *model) {
		m.variables = append(m.variables, variable{
			name: "F", dist: "gumbel_min", nominal: "1", mean: "1.05", cov: 0.04, period: "1 year",
		})
		m.resistance = append(m.resistance, "F")
	}},
	{name: "turkstra", group: "combination", add: func(m *model) { addWind(m, "turkstra") }},
	{name: "exact", group: "combination", effort: 3, add: func(m *model) { addWind(m, "exact") }},
	{name: "code", group: "code", add: addCode},
	{name: "parts", group: "code", effort: 2, add: func(m *model) {
		// P is a part of the imposed load that helps, and the snow N is never combined with that load.
		addCode(m)
		m.variables = append(m.variables,
			variable{name: "P", dist: "normal", nominal: "0.05*force", mean: "0.05*force", cov: 0.1, action: "imposed_B"},
			variable{name: "N", dist: "normal", nominal: "0.1*force", mean: "0.03*force", cov: 0.1, action: "snow"})
		m.loads = append(m.loads, "(N - P)")
		m.effect += " + N_d - P_d"
		m.exclusive = []string{"Q", "N"}
	}},
	{name: "sections", effort: 5, add: func(m *model) {
		for i := range 24 { // each is wider than the last, which changes the ratio of the loads
			z := math.Round(900*math.Pow(1.06, float64(i))) / 1000
			m.sections = append(m.sections, section{z, math.Round(800*math.Sqrt(z)) / 1000})
		}
	}},
	{name: "sizes", effort: 8, add: func(m *model) {
		m.cost = "z/size + 0.9/h" // a narrow member draws less load, but is dearer to make
	}},
	{name: "selfweight", add: func(m *model) {
		m.loads[0] = "G*(0.8 + 0.2*z/size)"
		m.otherRules = append(m.otherRules, "depth: z <= 6*size") // which only limits the choice
	}},
	{name: "modes", effort: 8, add: func(m *model) {
		// The two design points are about equally near, so that a small change swaps them.
		addStrength(m, "B", "1.47", 0.24)
		m.otherStrength = "B/size"
	}},
	{name: "system", effort: 6, add: func(m *model) {
		m.inSeries = "(S - " + m.loads[0] + " - h*Q)/10" // in other units, and no stronger for a greater z
		if m.otherStrength != "" {
			// With two modes in a parallel member, FORM finds no factor or size that meets the target. So this
			// system is a series, with a support that is weak enough to matter.
			addStrength(m, "S", "1.7", 0.08)
			return
		}
		addStrength(m, "T", "1", 0.15)
		addStrength(m, "S", "2", 0.08)
		m.inParallel = "z/size*T - load"
	}},
	{name: "given", effort: 4, add: func(m *model) {
		m.given = []string{"D*sqrt(z/size) <= 0.22"} // an inspection found no deep decay
	}},
	{name: "process", effort: 5, add: func(m *model) {
		q := m.variable("Q")
		q.dist = "normal"
		q.mean = "0.72*scale*share*force"
		q.correlationTime = "2 months"
	}},
	{name: "cumulative", group: "aim", effort: 5, add: func(m *model) {
		addTime(m, "cumulative")
		m.resistance[2] = "(1.2 - D*t/3)"
	}},
	{name: "yearly", group: "aim", effort: 60, add: func(m *model) {
		// The loss is steady, and the decay is repaired at the age of 2. So the second of the three years is the
		// worst, unless the decay is known to be slow.
		addTime(m, "yearly")
		m.resistance[2] = "(1.45 - 0.12*t - D/2*if(t <= 2, t, t - 2))"
	}},
	{name: "survived", effort: 10, add: func(m *model) {
		if m.aim == "" {
			addTime(m, "cumulative")
		}
		m.survived = 1
	}},
	method("form", 1),
	method("sorm", 1),
	method("integral", 12),
	method("mc", 3),
	method("lhs", 3),
	method("is", 3),
	method("directional", 3),
	method("line", 3),
	method("subset", 3),
}

func method(name string, effort int) feature {
	return feature{name: name, group: "method", effort: effort, add: func(m *model) { m.method = name }}
}

// isSampled is true for the methods that only Analyse takes.
func (m *model) isSampled() bool {
	return m.method != "form" && m.method != "sorm" && m.method != "integral"
}

func addStrength(m *model, name, mean string, cov float64) {
	v := variable{name: name, dist: "lognormal", nominal: "force", mean: mean + "*force", cov: cov}
	m.variables = append(m.variables, v)
}

func addCode(m *model) {
	m.code = "en1990-2002/6.10"
	m.variable("G").action = "permanent"
	m.variable("Q").action = "imposed_B"
	byCode := strings.NewReplacer("1.2*G_k", "G_d", "gamma_Q*h*Q_k", "h*Q_d", "0.5*gamma_Q*W_k", "W_d")
	m.effect = byCode.Replace(m.effect)
}

// addWind gives the model two actions that vary in time.
func addWind(m *model, combination string) {
	m.combination = combination
	m.variable("Q").interval = "1 year"
	m.variable("Q").period = "3 years"
	m.variables = append(m.variables, variable{
		name: "W", dist: "gumbel", nominal: "0.4*force", mean: "0.2*force", cov: 0.5,
		period: "1 year", interval: "6 months", action: "wind",
	})
	m.loads = append(m.loads, "W")
	m.effect += " + 0.5*gamma_Q*W_k"
}

// addTime renews the variable load each year, unless it is a process.
func addTime(m *model, aim string) {
	m.aim = aim
	if q := m.variable("Q"); q.correlationTime == "" {
		q.period = "3 years"
		q.interval = "1 year"
	}
}
