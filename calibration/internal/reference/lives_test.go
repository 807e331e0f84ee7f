package reference

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/calibration/study"
)

// A simulation draws the lives of a structure of a given size.
type simulation struct {
	*structure
	all         []*variable
	correlating *mat.TriDense
	random      *rand.Rand
	// step is in years. A load that may come at any time acts in the middle of a step, and any other throughout.
	step      float64
	isAnyTime bool

	members []study.Entry
	// system is a formula of the members: the least of them in series, and the greatest in parallel.
	system string
}

// simulations returns one, or else one for each leader of Turkstra's rule.
func (s *structure) simulations() (all []*simulation) {
	s.setCharacteristics()
	var leaders []string
	for _, v := range s.variables() {
		if v.canLead() {
			leaders = append(leaders, v.name)
		}
	}
	if len(leaders) < 2 || s.Combination.Text == "exact" {
		return []*simulation{s.simulation("")}
	}
	for _, leader := range leaders {
		all = append(all, s.simulation(leader))
	}
	return all
}

func (s *structure) simulation(leader string) *simulation {
	sim := &simulation{structure: s, all: s.variables(), step: s.end, members: s.LimitStates}
	sim.random = rand.New(rand.NewPCG(1, 2))
	sim.system = strings.NewReplacer("series(", "min(", "parallel(", "max(").Replace(s.System.Text)
	if s.LimitStates == nil {
		sim.members = []study.Entry{{Name: study.Value{Text: "g"}, Value: s.LimitState}}
		sim.system = "g"
	}
	if s.Time.Variable.Given() {
		sim.step = 1
	}
	for _, v := range sim.all {
		if v.canLead() && leader != "" && v.name != leader {
			sim.accompany(v, sim.all[slices.IndexFunc(sim.all, func(v *variable) bool { return v.name == leader })])
		} else if v.varies() && sim.isFollowed(v) {
			sim.follow(v)
		}
	}
	for _, v := range sim.all {
		if v.renewal > 0 && v.interval == 0 {
			v.renewal = sim.step
		}
	}
	sim.correlating = s.correlating(sim.all)
	return sim
}

// isFollowed is false for a variable that a study takes at its extreme, without saying when that comes: one beside
// other loads that vary, or one that is tied to another variable.
func (sim *simulation) isFollowed(v *variable) bool {
	if sim.Time.Variable.Given() || v.correlationTime > 0 {
		return true
	}
	isOther := func(other *variable) bool { return other != v && other.varies() }
	return !v.isTied && (v.canLead() || !slices.ContainsFunc(sim.all, isOther))
}

func (sim *simulation) follow(v *variable) {
	switch {
	case v.correlationTime > 0:
		v.renewal = v.correlationTime / 6
	case v.interval > 0:
		v.renewal = v.interval
	case sim.Time.Variable.Given():
		v.renewal = 0.25
	default:
		v.renewal = v.period
	}
	sim.step = min(sim.step, v.renewal)
	sim.isAnyTime = sim.isAnyTime || v.interval == 0
}

// accompany holds an action at its companion, or at its extreme over the longer of two intervals. One that relieves
// the structure has its value at an arbitrary instant.
func (sim *simulation) accompany(v, leader *variable) {
	switch {
	case v.Companion != nil:
		v.written = sim.distribution(v.Companion)
		v.held = v.period
	case sim.helps(v):
		v.held = v.interval
	default:
		v.held = max(v.interval, leader.interval)
	}
}

// helps reports whether a variable's extreme makes a member safer.
func (sim *simulation) helps(v *variable) bool {
	sim.setCharacteristics()
	sim.set(sim.Time.Variable.Text, sim.end)
	return slices.ContainsFunc(sim.members, func(member study.Entry) bool {
		sim.set(v.name, v.quantile(0.1))
		mild := sim.eval(member.Value.Text)
		sim.set(v.name, v.quantile(0.9))
		return sim.eval(member.Value.Text) > mild
	})
}

// A life has the age of failure, which is infinite if there is none, and the least margin.
type life struct {
	failsAt, margin float64
	meetsConditions bool
}

func (sim *simulation) live() life {
	normals := sim.drawNormals()
	paths := map[*variable][]float64{}
	for _, v := range sim.all {
		if v.correlationTime > 0 {
			paths[v] = sim.drawPath(v)
		}
	}
	failsAt := slices.Repeat([]float64{math.Inf(1)}, len(sim.members))
	margins := slices.Clone(failsAt)
	for k := range int(math.Round(sim.end / sim.step)) {
		for i, v := range sim.all {
			sim.renew(v, k, normals[i], paths[v])
		}
		for _, age := range sim.agesOf(k) {
			sim.set(sim.Time.Variable.Text, age)
			for m, member := range sim.members {
				g := sim.eval(member.Value.Text)
				margins[m] = min(margins[m], g)
				if !(g > 0) { // and it stays failed
					failsAt[m] = min(failsAt[m], age)
				}
			}
		}
	}
	isBroken := func(condition study.Value) bool { return sim.eval(condition.Text) < 0 }
	return life{sim.combine(failsAt), sim.combine(margins), !slices.ContainsFunc(sim.Given, isBroken)}
}

func (sim *simulation) drawNormals() []float64 {
	independent, correlated := make([]float64, len(sim.all)), make([]float64, len(sim.all))
	for i := range sim.all {
		independent[i] = sim.random.NormFloat64()
		for j := range i + 1 {
			correlated[i] += sim.correlating.At(i, j) * independent[j]
		}
	}
	return correlated
}

// drawPath returns a standard Gaussian process at each step. White noise averaged with the weights exp(−2·(s/ℓ)²)
// has the correlation exp(−(τ/ℓ)²).
func (sim *simulation) drawPath(v *variable) (path []float64) {
	var weights, noise []float64
	for s := -1.5; s <= 1.5; s += sim.step / v.correlationTime {
		weights = append(weights, math.Exp(-2*s*s))
	}
	floats.Scale(1/floats.Norm(weights, 2), weights)
	for range int(sim.end/sim.step) + len(weights) + 1 {
		noise = append(noise, sim.random.NormFloat64())
	}
	for k := range len(noise) - len(weights) {
		path = append(path, floats.Dot(weights, noise[k:k+len(weights)]))
	}
	return path
}

// renew gives a variable its value in step k.
func (sim *simulation) renew(v *variable, k int, normal float64, path []float64) {
	if v.isConditional {
		v.written = sim.distribution(v.Variable)
	}
	switch {
	case path != nil:
		x, _ := v.written.FromNormal(path[k])
		sim.set(v.name, x)
	case v.renewal > 0 && k%int(math.Round(v.renewal/sim.step)) == 0:
		sim.set(v.name, v.extreme(v.renewal, sim.random.Float64()))
	case v.renewal == 0 && (k == 0 || v.isConditional):
		sim.set(v.name, v.heldAt(normal))
	}
}

func (sim *simulation) agesOf(k int) []float64 {
	const moment = 1e-7
	from := float64(k) * sim.step
	if sim.isAnyTime || !sim.Time.Variable.Given() {
		return []float64{from + sim.step/2}
	}
	return []float64{from + moment, from + sim.step - moment}
}

func (sim *simulation) combine(ofMembers []float64) float64 {
	for m, member := range sim.members {
		sim.set(member.Name.Text, ofMembers[m])
	}
	return sim.eval(cmp.Or(sim.system, "g"))
}
