package audit

import "math"

// A kind says what a value of a JSON result is, and so how it is compared.
type kind int

const (
	// holder is an object or a list of the result's own keys, each of which has its kind.
	// Under any other kind the keys may be the study's names, and all values are of that kind.
	holder kind = iota

	input           // what the study and the options say
	withUnits       // a size, a factor or a value of a variable
	withoutUnits    // α and the like, whose rounding error does not shrink with them
	target          // a target or a floor, which may be the current β
	objectiveValue  // of the objective
	formBeta        // by FORM or SORM, whatever the method
	formProbability // the same

	methodBeta        // a situation's, by the method; it has a stated error if that samples
	methodProbability // the same
	intervalEnd       // of that probability
	furtherBeta       // by the method, but with no error of its own
	givenProbability  // of the conditions
	yearBeta          // on a curve through the years
	checkBeta         // by the integral that checks a method

	// tiedPoint is the design point of a system whose members are equally near. Another release may show another's.
	tiedPoint

	// Another release may do its work in another way, and say so in other words.
	work
	evaluations // of the limit state, of which a search may need a few more on another processor
	wording
)

// isOfOneRelease reports whether values of the kind are compared only if this release wrote them.
func (k kind) isOfOneRelease() bool { return k == work || k == evaluations || k == wording }

// studyKinds has the keys of docs/results.md. Any other holds figures withUnits.
var studyKinds = map[string]kind{
	"sets": holder, "current": holder, "calibrated": holder, "rounded": holder,
	"families": holder, "situations": holder, "goal": holder, "checks": holder, "integrals": holder,
	"combinations": holder, "given": holder, "life": holder, "years": holder, "sweep": holder,
	"rounding": holder, "alternatives": holder, "nearest": holder, "out_of_reach": holder,
	"firmness": holder, "assumptions": holder, "ranges": holder, "low": holder, "high": holder,
	"trials": holder, "components": holder, "material_curve": holder,

	"format": input, "options": input, "seed": input, "meta": input, "sources": input, "survived": input,
	"parameters": input, "weight": input, "step": input, "age": input, "below_target": input,

	"alpha": withoutUnits, "importance": withoutUnits, "design_alpha": withoutUnits, "delta": withoutUnits,
	"elasticity": withoutUnits, "parameter_elasticity": withoutUnits, "curvatures": withoutUnits,
	"margins": withoutUnits, "pull": withoutUnits, "move": withoutUnits,

	"target": target, "beta_min": target,
	"objective": objectiveValue,

	"form_beta": formBeta, "form_betas": formBeta, "other_betas": formBeta, "form": formBeta, "cornell": formBeta,
	"instant": formBeta, "phi2_bound": formBeta,
	"bounds": formProbability, "sorm": formProbability, "form_probability": formProbability,

	"beta": methodBeta, "best_floor": methodBeta,
	"pf":           methodProbability,
	"interval":     intervalEnd,
	"beta_without": furtherBeta, "turkstra_beta": furtherBeta,
	"probability": givenProbability,
	"cumulative":  yearBeta, "yearly": yearBeta,

	"evaluations": evaluations, "samples": work, "undefined": work, "stop": work, "estimator": work,
	"cov": work, "beta_error": work, "checked_by": work, "check_beta": work, "reason": work,
	"warnings": wording, "unmet": wording, "failure": wording,
}

// kindsWithin has the keys that mean something else under a certain holder.
var kindsWithin = map[string]map[string]kind{
	"checks":         {"sorm": work, "integral": work}, // they depend on which situations were chosen
	"integrals":      {"sorm": formBeta, "integral": checkBeta},
	"combinations":   {"beta": furtherBeta},
	"material_curve": {"at": target},
	"component":      {"beta": formBeta, "pf": formProbability},
}

// A place is where a value stands in a JSON result.
type place struct {
	where  string // the path that a difference names
	holder string // the key of the nearest holder
	kind   kind
	kinds  map[string]kind // of the keys of the whole result

	// isCalibrated is true where the factors or the sizes were found from the β of the method.
	isCalibrated bool
	// betaLeeway is how far the sampled β of this part of the result may differ. It is 0 if nothing may.
	betaLeeway float64
	// hasTiedMembers is true in a situation that has a tiedPoint.
	hasTiedMembers bool
}

// root returns the place of a whole result.
func (f *Finding) root(where string) place {
	at := place{where: where, kinds: f.kinds}
	if !f.isThisRelease() {
		at.isCalibrated = f.sampling.command == "design"
		at.betaLeeway = f.sampling.widest
	}
	return at
}

// enter returns the place of an object with what its members say of each other. The stored one is nil if not known.
func (f *Finding) enter(at place, stored, computed object) place {
	if at.kind == holder && at.holder == "situations" && !f.isThisRelease() {
		at.betaLeeway = f.sampling.leewayOf(errorIn(stored), errorIn(computed))
		at.hasTiedMembers = hasTiedMembers(computed["components"])
	}
	return at
}

// member returns the place of a key in the object at p.
func (p place) member(key string) place {
	p.where = childPath(p.where, key)
	if p.kind != holder {
		return p
	}
	if p.holder == "components" { // the key is the name of one
		p.holder = "component"
		return p
	}

	own, isKnown := kindsWithin[p.holder][key]
	if !isKnown {
		own, isKnown = p.kinds[key]
	}
	if !isKnown {
		own = withUnits
	}
	p.kind = own
	if own == holder {
		p.holder = key
	}

	switch key {
	case "calibrated", "firmness", "trials", "material_curve", "out_of_reach":
		p.isCalibrated = true
	case "design_point":
		if p.hasTiedMembers && p.holder == "situations" {
			p.kind = tiedPoint
		}
	}
	return p
}

// A verdict is what comparing two figures gives. A greater one is worse.
type verdict int

const (
	agrees verdict = iota
	isWithinError
	isAnotherMember
	differs
)

// judge compares a stored figure with the computed one.
func (f *Finding) judge(at place, stored, computed float64) verdict {
	switch {
	case agreeAs(at.kind, stored, computed):
		return agrees
	case f.isThisRelease():
		return differs
	case at.kind.isOfOneRelease():
		return agrees
	case f.sampling.allows(at, stored, computed):
		return isWithinError
	case at.kind == tiedPoint:
		return isAnotherMember
	}
	return differs
}

// accept reports whether a figure passes, and records on what ground.
func (f *Finding) accept(v verdict) bool {
	switch v {
	case isWithinError:
		f.ByStatedError++
	case isAnotherMember:
		f.note("where limit states of a system are equally near, the design point may be that of either, " +
			"and was not checked")
	}
	return v != differs
}

// agreeAs reports whether two figures of a kind differ only as they may between two processors.
func agreeAs(k kind, a, b float64) bool {
	switch k {
	case input, withUnits, tiedPoint:
		return agree(a, b)
	case methodProbability, formProbability, intervalEnd, givenProbability:
		return agreeInDigits(a, b)
	case evaluations:
		const share = 0.1
		return math.Abs(a-b) <= share*b
	}
	return agreeInDigits(a, b) || math.Abs(a-b) <= noise
}

// agree is agreeInDigits, but takes two numbers that are both next to nothing as zero.
func agree(a, b float64) bool {
	return agreeInDigits(a, b) || max(math.Abs(a), math.Abs(b)) < negligible
}

// agreeInDigits reports whether two numbers are the same within the [Tolerance], however small they are.
func agreeInDigits(a, b float64) bool {
	return math.Abs(a-b) <= Tolerance*max(math.Abs(a), math.Abs(b))
}
