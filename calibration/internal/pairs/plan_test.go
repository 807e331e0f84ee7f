package pairs

import (
	"flag"
	"hash/crc32"
	"slices"
	"testing"
)

// This file decides how much of the work a run of the tests does. It goes by the stated efforts, never by a clock,
// so the same flags always run the same checks.

var (
	allPairs = flag.Bool("all-pairs", false, "run every check for every pair of features, but for the slowest few")
	slowest  = flag.Bool("slowest", false, "with -all-pairs, run those too")
)

// These are efforts, in hundredths of a second.
const (
	plainEffort = 3
	// A pair below lightEffort has every trial computed afresh, and one above heavyEffort has one row.
	lightEffort, heavyEffort = 4, 11
	// By default no check takes more than usualCheck, and no sampled pair more than usualSampling.
	usualCheck, usualSampling = 60, 20
	// Without -slowest, no check may take more than this. That concerns the integral and the yearly β,
	// where they meet another slow feature.
	slowestCheck = 1400
)

// effort is that of one computation.
func (p *pair) effort() int {
	sum, times := plainEffort, 1
	for _, f := range p.features {
		if f.group == "method" {
			times = f.effort
		} else {
			sum += f.effort
		}
	}
	if p.method == "sorm" && hasLife(p.model) { // whose curve takes integrals
		times = 20
	}
	if p.combination == "exact" && p.cost != "" { // where each size has a sum of its own
		times = 8
	}
	return sum * times
}

// affordablePair leaves a slow or a sampled pair only its first row. Each feature alone keeps both.
func affordablePair(a, b feature) *pair {
	p := newPair(a, b)
	if b.name == "form" || (p.effort() <= heavyEffort && !p.isSampled()) {
		return p
	}
	m := plainModel()
	m.rows = m.rows[:1]
	return newPairOn(m, a, b)
}

// turn differs between pairs, and stays the same when features are added.
func (p *pair) turn() int { return int(crc32.ChecksumIEEE([]byte(p.name)) >> 1) }

// isInRun leaves the slow sampled pairs to -all-pairs, but for those of one method. With -short, few pairs remain.
func (p *pair) isInRun() bool {
	if testing.Short() {
		return p.effort() < 10 && p.turn()%8 == 0
	}
	_, isRefused := refused[p.name]
	return *allPairs || isRefused || !p.isSampled() || p.method == "is" || p.effort() <= usualSampling
}

// plan returns the checks to run. By default those are the ones that cost nothing more, and one other by turns.
func (p *pair) plan() []check {
	limit := usualCheck
	if *allPairs {
		limit = slowestCheck
	}
	var free, costly []check
	for _, c := range checks {
		switch {
		case !c.applies(p.model):
		case c.calls == 0:
			free = append(free, c)
		case c.calls*p.effort() <= limit || *slowest:
			costly = append(costly, c)
		}
	}
	switch {
	case *allPairs:
		return append(free, costly...)
	case costly == nil || p.isSampled():
		return free
	}
	return append(free, costly[p.turn()%len(costly)])
}

// some returns the trials to compute afresh: all for a light pair, and else one, which differs between pairs.
func some[T any](p *pair, trials []T) []T {
	isAlone := p.features[len(p.features)-1].name == "form"
	isLight := p.effort() < lightEffort || (isAlone && p.effort() <= heavyEffort)
	if *allPairs && (*slowest || isLight) {
		return slices.Clone(trials)
	}
	return []T{trials[p.turn()%len(trials)]}
}
