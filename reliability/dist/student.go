package dist

import "math"

// Student returns Student's t distribution with the given mean, standard
// deviation and more than 2 degrees of freedom.
func Student(mean, std, dof float64) Distribution {
	if d, ok := constantOrInvalid(mean, std); ok {
		return d
	}
	if !(dof > 2) {
		return invalid("a Student distribution has a standard deviation only with more than 2 degrees of freedom, "+
			"not %g", dof)
	}
	return StudentNative(mean, std*math.Sqrt(1-2/dof), dof)
}

// StudentNative returns the distribution of location + scale·T, where T has dof degrees of freedom.
func StudentNative(location, scale, dof float64) Distribution {
	if !(dof > 0 && dof <= 1e8) {
		return invalid("the degrees of freedom must be above 0 and at most 1e8, not %g", dof)
	}
	return locationScale(student{dof: dof}, location, scale, -inf, inf)
}

// student is the law of T. It works through ν/(ν + T²), for ν degrees of freedom,
// which is a beta variable with the shapes ν/2 and ½, and with the logit ln(ν/T²).
type student struct{ dof float64 }

func (l student) beta() betaLaw { return betaLaw{a: l.dof / 2, b: 0.5} }

func (l student) logit(y float64) float64 { return math.Log(l.dof) - 2*math.Log(math.Abs(y)) }

func (l student) tails(y float64) tails {
	bothTails, _ := l.beta().at(l.logit(y)) // below is the probability that |T| > |y|
	logTail := bothTails.below - math.Ln2
	if y < 0 {
		return fromBelow(logTail)
	}
	return fromAbove(logTail)
}

func (l student) quantile(p tails) float64 {
	bothTails := fromBelow(min(p.below, p.above) + math.Ln2)
	size := math.Sqrt(l.dof) * math.Exp(-l.beta().logitOf(bothTails)/2)
	return math.Copysign(size, p.below-p.above)
}

// logPDF is that of f = (1 + y²/ν)^(−(ν + 1)/2)/(√ν·B(ν/2, ½)).
func (l student) logPDF(y float64) float64 {
	return -(l.dof+1)/2*logSum(0, -l.logit(y)) - 0.5*math.Log(l.dof) - logBeta(l.dof/2, 0.5)
}

func (l student) moments() (mean, std float64) {
	switch {
	case l.dof <= 1:
		return inf, inf
	case l.dof <= 2:
		return 0, inf
	}
	return 0, math.Sqrt(l.dof / (l.dof - 2))
}
