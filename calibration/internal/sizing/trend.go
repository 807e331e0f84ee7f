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

func (t trend) onlyRises() bool { return t.rises && !t.falls }
func (t trend) onlyFalls() bool { return t.falls && !t.rises }

// limitStateTrend compares the limit states at two sets of sizes, with the variables at their medians. It looks at
// every member of a system and every branch of a min or max, since the one that the size acts on need not govern there.
func (w *Workspace) limitStateTrend(from, to []float64) (t trend) {
	before, after := w.limitStatesAt(from), w.limitStatesAt(to)
	for i := range min(len(before), len(after)) {
		t.add(before[i], after[i])
	}
	return t
}

// limitStatesAt returns nil for sizes at which a variable has no distribution.
func (w *Workspace) limitStatesAt(sizes []float64) (values []float64) {
	if w.frame.SetSizes(sizes) != nil {
		return nil
	}
	w.frame.MoveTo(make([]float64, w.family.VariableCount))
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
