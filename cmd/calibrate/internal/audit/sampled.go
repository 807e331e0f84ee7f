package audit

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// These are standard errors of β. Each integral is computed to three of them.
const (
	integralError = 0.005 / 3
	checkError    = 0.015 / 3 // of the integral that checks a method, and of the curves through the years
)

// The probability of a linearised system is integrated on a lattice with random shifts. Where its members tie, another
// release may take them in another order, and so has other points.
const (
	latticeCOV    = 3e-4
	latticeLeeway = 0.002 // in α, and in FORM's β beside that of another method
)

// searchLeeway is how far a β may be from the optimum when a calibration by the integral stops.
const searchLeeway = 0.004

// A samplingJudge holds the sampled figures of another release, which may have drawn other samples, to their error.
//
// Two independent estimates of a β with the standard errors σ₁ and σ₂ may differ by k·√(σ₁² + σ₂²). For one situation
// k is 3. For n of them it is Φ⁻¹(1 − Φ(−3)/n), so that a true result fails no more often (Bonferroni's inequality).
//
// Factors and sizes that were found from those β have the relative error δβ/(dβ/d ln z). That slope is about one over
// the c.o.v. of the safety margin, and so above 1. They may therefore differ by the fraction δβ.
type samplingJudge struct {
	standardErrors float64 // k
	// least is the leeway of any sampled β. For the integral it is the ±0.005 that every report states, since an error
	// far below that is itself known only roughly.
	least float64
	// widest is the greatest leeway of any situation's β. It is 0 if nothing is sampled.
	widest    float64
	objective string
	command   string

	// These are the greatest differences that were let pass: in a β, or as a fraction of another figure.
	greatest, greatestInCheck float64
}

// A sampledBeta is what a situation says of its β and its error.
type sampledBeta struct {
	Beta, COV  float64
	Components json.RawMessage
}

// standardError is that of β: a relative error in Pf is δβ·φ(β)/Φ(−β). It is 0 if nothing is sampled.
func (s sampledBeta) standardError() float64 {
	switch {
	case s.COV > 0:
		return s.COV / gauss.Hazard(s.Beta)
	case hasTiedMembers(s.Components):
		return latticeCOV / gauss.Hazard(math.Abs(s.Beta))
	}
	return 0
}

// errorIn returns the standard error of a situation's β, or NaN if the situation is not known.
func errorIn(situation object) float64 {
	if situation == nil {
		return math.NaN()
	}
	s := sampledBeta{Components: situation["components"]}
	_ = json.Unmarshal(situation["beta"], &s.Beta) // one that is missing stays 0
	_ = json.Unmarshal(situation["cov"], &s.COV)
	return s.standardError()
}

// errorsIn returns the standard error of each situation in a JSON result.
func errorsIn(result []byte) (errors []float64) {
	var saved struct {
		Situations []sampledBeta
		Sets       map[string]struct{ Situations []sampledBeta }
	}
	_ = json.Unmarshal(result, &saved) // what is damaged shows as a difference
	situations := saved.Situations
	for _, set := range saved.Sets {
		situations = append(situations, set.Situations...)
	}
	for _, s := range situations {
		errors = append(errors, s.standardError())
	}
	return errors
}

func newSamplingJudge(result *calibration.Result, stored, computed []byte) *samplingJudge {
	j := &samplingJudge{standardErrors: 3, objective: result.Goal.Objective, command: result.Command}
	hasSystem := bytes.Contains(computed, []byte(`"components"`))
	if !hasSystem && (result.Method == "form" || result.Method == "sorm") {
		return j
	}
	storedErrors := errorsIn(stored)
	if storedErrors == nil { // a report may leave out the situations
		storedErrors = []float64{math.NaN()}
	}
	computedErrors := errorsIn(computed)
	if slices.Max(computedErrors) == 0 {
		return j
	}
	j.standardErrors = -gauss.Quantile(gauss.CDF(-3) / float64(len(computedErrors)))
	if result.Method == "integral" {
		j.least = 3 * integralError
	}
	j.widest = j.leewayOf(slices.Max(storedErrors), slices.Max(computedErrors))
	return j
}

// leewayOf returns how far two β may differ that have these standard errors. The stored error counts only as far as
// it is credible beside the new one, so that no figure can be excused by changing its error too. One that is
// NaN is taken as that.
func (j *samplingJudge) leewayOf(stored, computed float64) float64 {
	const credibleRatio = 2
	if computed == 0 {
		return 0
	}
	credible := max(credibleRatio*computed, integralError)
	if !(stored < credible) {
		stored = credible
	}
	return max(j.least, j.standardErrors*math.Hypot(stored, computed))
}

// leewayOfBoth is leewayOf for two β with the same error.
func (j *samplingJudge) leewayOfBoth(standardError float64) float64 {
	return j.standardErrors * math.Sqrt2 * standardError
}

// calibrationLeeway is the change in β that the error of the factors or of a size can make.
func (j *samplingJudge) calibrationLeeway() float64 {
	if j.widest == 0 {
		return 0
	}
	return math.Hypot(j.widest, searchLeeway)
}

// allows reports whether a stored figure is within the error of sampling from the computed one.
func (j *samplingJudge) allows(at place, stored, computed float64) bool {
	difference := j.difference(at.kind, stored, computed)
	if !(difference <= j.leewayAt(at, computed)) {
		return false
	}
	switch at.kind {
	case checkBeta:
		j.greatestInCheck = max(j.greatestInCheck, difference)
	case intervalEnd: // nothing follows from it
	default:
		j.greatest = max(j.greatest, difference)
	}
	return true
}

// difference measures how far two figures are apart, as the change in β that would account for it.
func (j *samplingJudge) difference(k kind, stored, computed float64) float64 {
	switch k {
	case methodProbability, formProbability, intervalEnd:
		return math.Abs(gauss.Quantile(stored) - gauss.Quantile(computed))
	case withUnits, tiedPoint, givenProbability:
		return math.Abs(stored/computed - 1)
	case objectiveValue:
		return j.differenceInObjective(stored, computed)
	}
	return math.Abs(stored - computed)
}

// differenceInObjective follows the objectives of docs/decisions.md. The root of a weighted sum of squares changes by
// no more than its terms do.
func (j *samplingJudge) differenceInObjective(stored, computed float64) float64 {
	const slopeOfLogPf = 6 // |d ln Pf/dβ| up to a β of nearly 6
	inRoot := math.Abs(math.Sqrt(stored) - math.Sqrt(computed))
	switch j.objective {
	case "beta":
		return inRoot
	case "minimax", "material":
		return math.Abs(stored - computed)
	}
	return inRoot / (slopeOfLogPf * (1 + math.Sqrt(computed)))
}

// leewayAt returns the greatest difference that sampling accounts for at a place.
func (j *samplingJudge) leewayAt(at place, computed float64) float64 {
	leeway := 0.0
	if at.isCalibrated || (at.holder == "integrals" && j.command == "run") {
		leeway = j.calibrationLeeway()
	}
	if at.kind == checkBeta {
		return leeway + max(at.betaLeeway, j.leewayOfBoth(checkError))
	}
	if j.widest == 0 {
		return 0
	}

	switch at.kind {
	case input:
		return 0
	case target:
		if j.command == "analyse" {
			return 0
		}
		return j.widest
	case methodBeta, methodProbability, objectiveValue:
		return leeway + at.betaLeeway
	case intervalEnd: // its width differs too
		return leeway + 2*at.betaLeeway
	case furtherBeta:
		return leeway + max(2*at.betaLeeway, j.leewayOfBoth(integralError))
	case yearBeta:
		return leeway + max(2*at.betaLeeway, j.leewayOfBoth(checkError))
	case givenProbability: // it is integrated to half the tolerance, as a fraction, and its log moves with β
		const slope = 4
		return j.leewayOfBoth(integralError/2) + slope*leeway*(1-computed)
	case withoutUnits, formBeta, formProbability:
		if at.hasTiedMembers && at.holder == "situations" {
			return leeway + latticeLeeway
		}
	}
	return leeway
}

// HowSamplingWasJudged says so in words, if another release wrote the file and any figure of it rests on sampling.
// Otherwise it returns "".
func (f *Finding) HowSamplingWasJudged() string {
	j := f.sampling
	if j == nil || (j.widest == 0 && f.ByStatedError == 0) {
		return ""
	}

	text := "Another release may draw other samples, so what rests on them is judged by its stated error: "
	if j.widest == 0 {
		text += fmt.Sprintf("an integral that checks the method may differ by %.3f in β.", j.leewayOfBoth(checkError))
	} else {
		text += fmt.Sprintf("a β may differ by %.1f standard errors of the difference", j.standardErrors)
		if j.least > 0 {
			text += fmt.Sprintf(" or by the integral's ±%.3f", j.least)
		}
		text += fmt.Sprintf(", and none by more than %.2g.", j.widest)
	}
	if j.widest > 0 && (j.command == "run" || j.command == "design") {
		text += fmt.Sprintf(" Factors and sizes that were found from those β may differ by %.2g %%.",
			100*j.calibrationLeeway())
	}
	return text + fmt.Sprintf(" Figures that agree only so, and not to six digits: %d.", f.ByStatedError)
}
