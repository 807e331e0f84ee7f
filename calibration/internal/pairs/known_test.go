package pairs

// These checks find real faults of the engine. Delete an entry with its fault, and this file with the last.
func init() {
	skip := func(why, pair string, checks ...string) {
		for _, check := range checks {
			skipped[pair+"/"+check] = why
		}
	}
	const staleRatio = "an exact sum keeps the ratio of the loads that the first size gave it"
	skip(staleRatio, "exact,sections", "rounded", "firmness", "material")
	skip(staleRatio, "exact,sizes", "calibrated", "rounded", "firmness")
	skip("a further calibration panics", "code,sections", "range", "firmness", "material")
	skip("a rough β chooses the largest section", "sections,system", "rules", "rounded", "material")
	skip("a rough β makes the greatest depth the size", "selfweight,system", "rules", "what-if", "material")
	skip("the What-if sheet has no β where a check has one", "modes,given", "what-if")
	skip("β without the condition keeps the condition's worst year", "given,yearly", "without")
	skip("a trial does not look for a second design point", "two-sided", "firmness")
}
