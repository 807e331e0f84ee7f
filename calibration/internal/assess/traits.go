package assess

import "github.com/codecalibration/calibrate/calibration/internal/model"

// Traits are what the features of a family mean to those who search for a size or for factors. They ask here, so that
// they need not know the features.
type Traits struct {
	// HasCorners is true if a design point may lie on a corner of the surface, and so be hard to find.
	HasCorners bool
	// HasKinks is true if β may have a kink in z, where one way to fail takes over from another.
	HasKinks bool
	// Jump bounds the steps that β may have in z, where the grid of the time changes.
	Jump float64
	// HasHistory is true if there is more to say than β: the years of a life, or β without the conditions.
	HasHistory bool
}

// TraitsOf returns those of a family.
func TraitsOf(f *model.CompiledFamily) Traits {
	var t Traits
	t.HasCorners = !f.IsSmooth || f.IsConditional()
	t.HasKinks = t.HasCorners || f.Actions != nil
	if f.Time.HasAgeing {
		t.Jump = GridTolerance
	}
	t.HasHistory = f.Time.IsFollowed || f.Conditions != nil
	return t
}
