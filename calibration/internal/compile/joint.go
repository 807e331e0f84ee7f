package compile

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/prob/nataf"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// mostStored bounds the memory of shared distributions. Beyond it, they are rebuilt at each use.
const mostStored = 1 << 20

// joint returns the joint distribution of the present situation, or nil if there is no room to store it.
func (e *expander) joint(s *scope) *model.Joint {
	f := s.compiled
	e.key = e.key[:0]
	for _, slot := range f.JointInputs {
		e.key = binary.LittleEndian.AppendUint64(e.key, math.Float64bits(e.frame.Inputs[slot]))
	}
	if joint := s.joints[string(e.key)]; joint != nil {
		return joint
	}
	joint := e.buildJoint(s)
	e.stored += f.VariableCount + len(f.Correlations)
	if e.stored > mostStored {
		return nil
	}
	s.joints[string(e.key)] = joint
	return joint
}

// buildJoint reports all that is wrong with the numbers of the present situation's variables.
func (e *expander) buildJoint(s *scope) *model.Joint {
	f := s.compiled
	marginals := make([]dist.Distribution, f.VariableCount)
	x, characteristic := e.frame.Inputs, e.frame.Characteristic()
	for i := range f.Variables {
		v := &f.Variables[i]
		x[i], characteristic[i] = 1, 1 // so that a mistake here causes none in the variables below
		hasNumbers := e.checkNumbers(v)
		hasTiming := e.checkTiming(s, v)
		if !hasNumbers || !hasTiming || s.broken[v] {
			continue
		}
		e.checkRecord(v, f.Written.Variables[i], v.Period.Or(f.Period.Years, &e.frame))
		e.summarise(i, v)
		if !v.DependsOnZ {
			marginals[i] = e.buildMarginal(f, i)
		}
	}

	transform, err := e.frame.Transform(marginals)
	if bad, ok := errors.AsType[*nataf.PairError](err); ok {
		pair := f.Correlations[bad.Index]
		pos, where := e.sourceOf(pair.Rho, pair.Pos)
		e.Fail(pos, "%v%s", err, where)
	} else if err != nil {
		e.Fail(f.Written.Correlation[0].A.Pos, "%v; weaken one, or add a pair that they imply", err)
	}
	return &model.Joint{Transform: transform, Characteristic: slices.Clone(characteristic)}
}

// buildMarginal puts the variable at its characteristic value too. It returns a constant after a mistake.
func (e *expander) buildMarginal(f *model.CompiledFamily, index int) dist.Distribution {
	v := &f.Variables[index]
	written, err := v.Build(&e.frame, &e.numbers)
	if err != nil {
		where := ""
		if slices.ContainsFunc(v.Numbers, func(n model.KeyFormula) bool { return len(n.Program.Inputs()) > 0 }) {
			where = e.where()
		}
		e.Fail(placeOf(v, err), "the variable %s%s: %v", v.Name.Text, where, err)
		return dist.Distribution{}
	}
	value, err := v.CharacteristicValue(written, &e.frame, &e.numbers)
	if err != nil {
		e.Fail(v.Fractile.Pos, "the characteristic value of %s%s: %v", v.Name.Text, e.where(), err)
	}
	e.frame.Inputs[index] = value
	e.frame.Characteristic()[index] = value

	mean, std := v.Moments(written, &e.numbers)
	summary := &e.family.Summaries[index]
	summary.Mean.Include(mean)
	summary.Std.Include(std)
	summary.COV.Include(std / math.Abs(mean))
	summary.Characteristic.Include(value)
	e.noteForGroups(v, written, value)
	e.checkKnownCOV(v, f.Written.Variables[index].Data)

	e.checkAbsence(v, written)
	overPeriod := v.Marginal(written, &e.frame)
	if err := overPeriod.Err(); err != nil {
		e.Fail(v.Name.Pos, "the variable %s: %v", v.Name.Text, err)
		return dist.Distribution{}
	}
	return overPeriod
}

// summarise notes in the family's summary what kind of variable it is in the present situation.
func (e *expander) summarise(index int, v *model.VariableSpec) {
	summary := &e.family.Summaries[index]
	if !slices.Contains(summary.Distributions, v.Law.Name) {
		summary.Distributions = append(summary.Distributions, v.Law.Name)
	}
	summary.IsConditional = summary.IsConditional || v.Parents != nil
	summary.DependsOnZ = summary.DependsOnZ || v.DependsOnZ
}

// checkNumbers checks each number of a variable that does not depend on z.
func (e *expander) checkNumbers(v *model.VariableSpec) bool {
	ok := true
	for _, number := range v.Numbers {
		if number.DependsOnZ {
			continue
		}
		value := e.frame.Eval(number.Program)
		if err := number.Key.Check(value); err != nil {
			pos, where := e.sourceOf(number.Program, number.Pos)
			e.Fail(pos, "the variable %s%s: %v", v.Name.Text, where, err)
			ok = false
		} else if number.Key == marginal.COV && value > 1 && !e.warnedOfCOV[number.Pos] {
			pos, where := e.sourceOf(number.Program, number.Pos)
			e.Warn("suspect-input", "%s: the cov of %s%s is %g, which is %.6g %%; did you mean %[4]g%%?",
				pos, v.Name.Text, where, value, 100*value)
			e.warnedOfCOV[number.Pos] = true
		}
	}
	return ok
}

// checkTiming reports whether it found no new mistake in how a variable changes in time.
func (e *expander) checkTiming(s *scope, v *model.VariableSpec) bool {
	const rounding = 1 + 1e-9
	before := len(e.Mistakes)
	name, years := v.Name.Text, e.family.Period.Years
	action := v.Action(dist.Distribution{}, &e.frame)
	periods := years / action.Period
	switch {
	case !(periods > 0 && model.IsFinite(periods)):
		e.Fail(v.Period.Pos, "the period of %s%s must be longer than 0, and finite", name, e.where())
	case v.Interval.IsGiven() && !(action.Interval > 0 && action.Interval <= years*rounding):
		e.Fail(v.Interval.Pos, "the interval of %s%s must be longer than 0 and no longer than the study's period "+
			"of %s; shorten it, lengthen the period, or leave it out for an action that does not change",
			name, e.where(), cmp.Or(e.Model.Study.Period.Text, "1 year"))
	case !(v.CorrelationTime.Or(1, &e.frame) > 0):
		e.Fail(v.CorrelationTime.Pos, "the correlation time of %s%s must be longer than 0", name, e.where())
	case v.Present != nil && !(action.Present > 0 && action.Present <= 1):
		e.Fail(v.Name.Pos, "present is the share of the intervals in which %s acts, above 0 and at most 1, not %g",
			name, action.Present)
	case v.Companion != nil && !s.broken[v.Companion]:
		e.checkCompanion(v)
	}
	if !s.compiled.Time.IsFollowed {
		e.warnOfBrokenInterval(v, years/action.Interval)
	}
	return len(e.Mistakes) == before
}

// warnOfBrokenInterval warns if the period has so few intervals that it matters that the last is counted only in part.
func (e *expander) warnOfBrokenInterval(v *model.VariableSpec, intervals float64) {
	const rounding, matters = 1e-9, 1.2
	whole := math.Ceil(intervals - rounding)
	if intervals >= 1 && whole > matters*intervals && len(e.Warnings) <= mostWarnings {
		e.Warn("suspect-input", "%s: the period has %.3g intervals of %s, and β counts that many values, though the "+
			"structure meets %g; that is on the unsafe side, so choose an interval that divides the period",
			v.Interval.Pos, intervals, v.Name.Text, whole)
	}
}

// checkAbsence refuses an extreme over several intervals that is milder than 0, if the action is 0 in some of them.
// It warns if the action is mostly 0 in all of them.
func (e *expander) checkAbsence(v *model.VariableSpec, written dist.Distribution) {
	const rounding = 1 + 1e-9
	if v.Present == nil {
		return
	}
	action := v.Action(written, &e.frame)
	if action.Present == 1 || action.Period <= rounding*action.Interval {
		return
	}
	never := math.Pow(1-action.Present, action.Period/action.Interval)
	if never > 0.5 && len(e.Warnings) <= mostWarnings {
		e.Warn("suspect-input", "%s: %s is taken as its %s over a time in which it is mostly absent throughout; if "+
			"its distribution is that while it acts, give it a period as long as its interval",
			v.Name.Pos, v.Name.Text, v.ExtremeInWords())
	}
	if action.Maximum.Quantile(0.5) < 0 {
		e.Fail(v.Name.Pos, "%s is 0 while it is absent%s, which is beyond its %s as written; give its distribution "+
			"while it acts, with a period as long as its interval", v.Name.Text, e.where(), v.ExtremeInWords())
	}
}

func (e *expander) checkCompanion(v *model.VariableSpec) {
	if !e.checkNumbers(v.Companion) || v.Companion.DependsOnZ {
		return
	}
	if _, err := v.Companion.Build(&e.frame, &e.numbers); err != nil {
		e.Fail(placeOf(v.Companion, err), "the companion of %s: %v", v.Name.Text, err)
	}
}
