package pairs

import (
	"testing"
)

// A check is one thing that must hold of every pair that it applies to.
type check struct {
	name    string
	run     func(*testing.T, *pair)
	applies func(*model) bool
	// calls is roughly how many computations it takes.
	calls int
}

func always(*model) bool         { return true }
func isSized(m *model) bool      { return !m.isSampled() }
func hasCondition(m *model) bool { return m.given != nil }
func hasLife(m *model) bool      { return m.aim != "" || m.variable("Q").correlationTime != "" }

var checks = []check{
	{"effect", checkEffect, always, 0},
	{"sampled", checkSampled, (*model).isSampled, 0},
	{"built", checkBuilt, always, 1},
	{"rules", checkRules, isSized, 0},
	{"without", checkWithout, hasCondition, 1},
	{"life", checkLife, hasLife, 2},
	{"calibrated", checkCalibrated, isSized, 3},
	{"design", checkDesign, isSized, 4},
	{"rewritten", checkRewritten, always, 6},
	{"rounded", checkRounded, isSized, 5},
	{"per", checkPer, hasRows, 7},
	{"what-if", checkWhatIf, isSized, 5},
	{"range", checkRange, isSized, 20},
	{"sweep", checkSweep, isSized, 6},
	{"firmness", checkFirmness, isSized, 20},
	{"material", checkMaterialCurve, isSized, 15},
}

func TestPairs(t *testing.T) {
	t.Parallel()
	for _, p := range everyPair() {
		if !p.isInRun() {
			continue
		}
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			if words, isRefused := refused[p.name]; isRefused {
				checkRefused(t, p, words)
				return
			}
			for _, c := range p.plan() {
				t.Run(c.name, func(t *testing.T) { c.run(t, p) })
			}
		})
	}
}

// everyPair leaves out features of one group, which exclude each other.
// A feature stands alone where it is paired with FORM, which is the default.
func everyPair() (pairs []*pair) {
	for i, a := range features {
		if a.group == "method" {
			pairs = append(pairs, newPair(a))
		}
		for _, b := range features[i+1:] {
			if a.group == "" || a.group != b.group {
				pairs = append(pairs, affordablePair(a, b))
			}
		}
	}
	return pairs
}

// A misspelt name would leave a refusal untested.
func TestTablesNameRealPairs(t *testing.T) {
	names := map[string]bool{}
	for _, p := range everyPair() {
		names[p.name] = true
	}
	for name := range refused {
		if !names[name] {
			t.Errorf("%q is listed as refused, but is no pair", name)
		}
	}
}
