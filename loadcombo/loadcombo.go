// Package loadcombo combines actions that vary in time. Each is a square wave
// that takes a new, independent value at even intervals (Ferry Borges and Castanheta 1971).
// All lengths of time may be in any one unit.
//
//   - [Action.Over] gives one action's maximum over any length of time.
//   - [Turkstra] approximates the maximum of a sum by letting each action lead in turn.
//   - [Exact] gives the distribution of that maximum, for a sum that is linear in the actions.
//   - [DesignValues] gives the combination factors ψ₀ of the design-value method.
package loadcombo

import "github.com/codecalibration/calibrate/reliability/dist"

// An Action is given by the distribution of its maximum over a Period.
type Action struct {
	Maximum dist.Distribution
	Period  float64
	// Interval is how often it is renewed. It is 0 for an action that has a Companion instead.
	Interval float64
	// Present is the share of its intervals in which it acts; 0 means all. If Period is longer than
	// Interval, Maximum allows for that already. If not, Maximum is the distribution while it acts.
	Present float64
	// Companion, if not nil, is its distribution while another action leads.
	Companion *dist.Distribution
}

// Over returns the distribution of the action's maximum over a length of time, which is F^(duration/Period).
// An action that is present in a share p of its intervals has the distribution 1 − p + p·F in one interval.
func (a Action) Over(duration float64) dist.Distribution {
	const tie = 1 + 1e-9 // lengths of time within this ratio are equal
	isAlwaysPresent := a.Present == 0 || a.Present == 1
	coversManyIntervals := a.Period > tie*a.Interval
	if isAlwaysPresent || (coversManyIntervals && tie*duration >= a.Period) {
		return a.Maximum.Maximum(duration / a.Period)
	}

	whileActing := a.Maximum.Maximum(a.Interval / a.Period)
	if coversManyIntervals { // then Maximum is of only those intervals in which it acts
		whileActing = whileActing.Maximum(1 / a.Present)
	}
	return whileActing.Intermittent(a.Present).Maximum(duration / a.Interval)
}

// Turkstra returns each action's distribution while one leads, by the rule of Turkstra (1970). The leader takes its
// maximum over the period. Each other takes its companion, or else its maximum over the longer of its own interval
// and the leader's.
func Turkstra(actions []Action, leader int, period float64) []dist.Distribution {
	marginals := make([]dist.Distribution, len(actions))
	for i, a := range actions {
		switch {
		case i == leader:
			marginals[i] = a.Over(period)
		case a.Companion != nil:
			marginals[i] = *a.Companion
		default:
			marginals[i] = a.Over(max(a.Interval, actions[leader].Interval))
		}
	}
	return marginals
}

// DesignValues applies the design-value method of EN 1990, annex C. It returns each action's design
// value, at α = 0.7, and its ψ₀: the largest of its values as a companion, at α = 0.4 × 0.7, over that.
func DesignValues(actions []Action, period, beta float64) (values, psi []float64) {
	const leading, accompanying = 0.7, 0.4 * 0.7
	values = make([]float64, len(actions))
	for i, a := range actions {
		values[i], _ = a.Over(period).FromNormal(leading * beta)
	}

	psi = make([]float64, len(actions))
	for leader := range actions {
		for i, d := range Turkstra(actions, leader, period) {
			if i == leader {
				continue
			}
			companion, _ := d.FromNormal(accompanying * beta)
			psi[i] = max(psi[i], companion/values[i])
		}
	}
	return values, psi
}
