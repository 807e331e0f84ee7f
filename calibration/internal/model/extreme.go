package model

import "github.com/codecalibration/calibrate/reliability/dist"

// A variable that is given by its minima is handled as the maxima of −X, since min X = −max(−X). Over n periods that
// gives 1 − (1 − F)ⁿ.

// Sign is −1 for a variable that is given by its minima, and else 1.
func (v *VariableSpec) Sign() float64 {
	if v.IsMinimum {
		return -1
	}
	return 1
}

// Mirror returns the distribution of Sign·X.
func (v *VariableSpec) Mirror(d dist.Distribution) dist.Distribution {
	if v.IsMinimum {
		return d.Negated()
	}
	return d
}

// IsAtExtreme reports whether the limit state has its maximum or its minimum over some time.
func (v *VariableSpec) IsAtExtreme() bool { return v.Period.IsGiven() || v.CanLead() }

// HasExtremes reports whether any variable is at an extreme.
func (f *CompiledFamily) HasExtremes() bool {
	for i := range f.Variables {
		if f.Variables[i].IsAtExtreme() {
			return true
		}
	}
	return false
}

// ExtremeInWords returns "maximum" or "minimum".
func (v *VariableSpec) ExtremeInWords() string {
	if v.IsMinimum {
		return "minimum"
	}
	return "maximum"
}
