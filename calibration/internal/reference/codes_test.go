package reference

import (
	"maps"
	"slices"

	"github.com/codecalibration/calibrate/calibration/study"
)

// An expression has the factors of one row of a code. They are written out here, apart from the library's files.
type expression struct {
	unfavourable, favourable float64
	// hasLeader is false if all variable actions accompany. psi is nil if none is present.
	hasLeader bool
	psi       map[string]float64
}

var (
	recommendedPsi = map[string]float64{"imposed_B": 0.7, "imposed_H": 0, "snow": 0.5, "wind": 0.6, "temperature": 0.6}
	danishPsi      = map[string]float64{
		"imposed_B": 0.6, "imposed_H": 0, "snow": 0.3, "wind": 0.3, "temperature": 0.6,
		"snow under wind": 0, "snow under temperature": 0.6,
	}
)

var expressions = map[string][]expression{
	"en1990-2002/6.10":   {{1.35, 1, true, recommendedPsi}},
	"en1990-2002/6.10ab": {{1.35, 1, false, recommendedPsi}, {0.85 * 1.35, 1, true, recommendedPsi}},
	"en1990-dk/6.10ab":   {{1.2, 1, false, nil}, {1, 0.9, true, danishPsi}},
}

// A combination has the factor of each variable.
type combination map[string]float64

// An action is made of one or more variables.
type action struct {
	category string
	parts    []string
}

func areListedTogether(lists [][]study.Value, a, b string) bool {
	return slices.ContainsFunc(lists, func(list []study.Value) bool {
		has := func(name string) bool {
			return slices.ContainsFunc(list, func(v study.Value) bool { return v.Text == name })
		}
		return has(a) && has(b)
	})
}

// actions joins the variables of one category, unless the study keeps them apart.
func (s *structure) actions() (permanent []string, variable []action) {
	for _, v := range s.Variables {
		name, category := v.Name.Text, v.Action.Text
		whole := slices.IndexFunc(variable, func(a action) bool {
			return a.category == category && !areListedTogether(slices.Concat(s.Design.Exclusive, s.Design.Separate), a.parts[0], name)
		})
		switch {
		case category == "":
		case category == "permanent":
			permanent = append(permanent, name)
		case whole >= 0:
			variable[whole].parts = append(variable[whole].parts, name)
		default:
			variable = append(variable, action{category, []string{name}})
		}
	}
	return permanent, variable
}

func (s *structure) excludes(a, b action) bool {
	isOnRoof := a.category == "imposed_H" && (b.category == "snow" || b.category == "wind")
	return isOnRoof || areListedTogether(s.Design.Exclusive, a.parts[0], b.parts[0])
}

// combinations lists all that the code demands. Without a code there is one, which is empty.
func (s *structure) combinations() (all []combination) {
	if !s.Design.Code.Given() {
		return []combination{{}}
	}
	permanent, variable := s.actions()
	for _, e := range expressions[s.Design.Code.Text] {
		own := s.variableCombinations(e, variable)
		for _, name := range permanent {
			var both []combination
			for _, c := range own {
				for _, factor := range []float64{e.unfavourable, e.favourable} {
					c = maps.Clone(c)
					c[name] = factor
					both = append(both, c)
				}
			}
			own = both
		}
		all = append(all, own...)
	}
	return all
}

// variableCombinations takes every set of actions that can be present together, with each of them leading.
func (s *structure) variableCombinations(e expression, actions []action) (all []combination) {
	for set := range 1 << len(actions) {
		var present []int
		for i := range actions {
			if set&(1<<i) != 0 {
				present = append(present, i)
			}
		}
		isPossible := e.psi != nil || present == nil
		for _, i := range present {
			for _, j := range present {
				isPossible = isPossible && (i == j || !s.excludes(actions[i], actions[j]))
			}
		}
		leaders := present
		if !e.hasLeader || present == nil {
			leaders = []int{-1}
		}
		for _, leader := range leaders {
			if isPossible {
				all = append(all, s.factorsOf(e, actions, present, leader))
			}
		}
	}
	return all
}

func (s *structure) factorsOf(e expression, actions []action, present []int, leader int) combination {
	c := combination{}
	for i, a := range actions {
		share := e.psi[a.category]
		if leader >= 0 {
			if special, ok := e.psi[a.category+" under "+actions[leader].category]; ok {
				share = special
			}
		}
		if i == leader {
			share = 1
		}
		if !slices.Contains(present, i) {
			share = 0
		}
		for _, name := range a.parts {
			c[name] = share * s.eval("gamma_Q")
		}
	}
	return c
}
