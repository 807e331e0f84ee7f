package sizing

import "math"

// A trend says whether anything among several values rises, and whether anything falls.
type trend struct{ rises, falls bool }

// add takes no note of a change that is rounding error, or of a value that is undefined.
func (t *trend) add(from, to float64) {
	rounding := 1e-13 * max(math.Abs(from), math.Abs(to))
	t.rises = t.rises || to > from+rounding
	t.falls = t.falls || to < from-rounding
}

func (t trend) isOneWay() bool  { return t.rises != t.falls }
func (t trend) onlyFalls() bool { return t.falls && !t.rises }

// safetyTrend says how safety changes from one set of sizes to another, given how the margins of the verifications do.
//
// The verifications decide if they all go one way. The limit states decide if the verifications do not, or if every
// limit state goes the other way, both at the medians and towards failure. The verifications are then about something
// else, as one against uplift is beside a limit state of bending.
func (w *Workspace) safetyTrend(verifications trend, from, to []float64) trend {
	u := make([]float64, w.family.VariableCount)
	atMedians := w.limitStatesAt(from, u)
	limitStates := trendOf(atMedians, w.limitStatesAt(to, u), atMedians)
	if !verifications.isOneWay() {
		return limitStates
	}
	if !limitStates.isOneWay() || limitStates == verifications {
		return verifications
	}

	const reach = 4 // in u: about as far as a design point lies
	for i := range u {
		for _, end := range [...]float64{-reach, reach} {
			u[i] = end
			own := trendOf(w.limitStatesAt(from, u), w.limitStatesAt(to, u), atMedians)
			if (own.rises && verifications.rises) || (own.falls && verifications.falls) {
				return verifications
			}
		}
		u[i] = 0
	}
	return limitStates
}

// trendOf leaves out each limit state that is farther from failure than at the medians.
func trendOf(before, after, atMedians []float64) (t trend) {
	for i := range min(len(before), len(after), len(atMedians)) {
		if before[i] <= atMedians[i] {
			t.add(before[i], after[i])
		}
	}
	return t
}

// limitStatesAt returns every member of a system and every branch of a min or max, since the one that the size acts
// on need not govern at u. It returns nil for sizes at which a variable has no distribution.
func (w *Workspace) limitStatesAt(sizes, u []float64) (values []float64) {
	if w.frame.SetSizes(sizes) != nil {
		return nil
	}
	w.frame.MoveTo(u)
	for i, limitState := range w.family.LimitStates {
		if w.family.Structure != nil && !w.family.Structure.Uses(i) {
			continue
		}
		values = append(values, w.frame.Eval(limitState.G))
		for _, branch := range limitState.Branches {
			values = append(values, w.frame.Eval(branch))
		}
	}
	return values
}
