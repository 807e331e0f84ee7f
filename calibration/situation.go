package calibration

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/prob/form"
)

// describeAll computes every situation thoroughly, as each figure that is reported must be.
func (m *model) describeAll(stage string, factors []float64, describe func(*bench, *Situation) error) ([]Situation, error) {
	situations := make([]Situation, len(m.situations))
	err := m.sweep(stage, nil, factors, func(b *bench, _, i int) error {
		s := b.situation
		situations[i] = Situation{ID: s.id, Family: b.name.Text, Name: s.name, Parameters: s.parameters,
			Weight: s.weight, Target: b.target, Z: math.NaN(), Cost: math.NaN(), SigmaRatio: math.NaN(), Method: m.method, leader: allAtMaximum}
		return describe(b, &situations[i])
	})
	return situations, err
}

// check sizes the situation by its rules, if it has any, and solves it.
func (b *bench) check(out *Situation) error {
	if b.isSized {
		size, err := b.size(0)
		if err != nil {
			return err
		}
		out.Z, out.Rule, out.ZIsLargest, out.hasOtherSizes = size.z, b.governingRules(size), !size.isLow, size.isAmbiguous
		if size.rule >= 0 {
			b.describeCombination(&b.active[size.rule], out)
		}
		if b.sections != nil {
			out.Section = b.sections[size.section].name
		}
	} else if b.givenZ != nil {
		out.Z = b.givenZ.Eval(b.frame, b.scratch)
	}
	err := b.analyseAsSized(out)
	if err == nil && out.Sensitivity != nil && len(b.model.situations) == 1 { // a grid is a sweep already
		b.sweepParameter(out.Sensitivity)
	}
	return err
}

func (b *bench) analyseAsSized(out *Situation) error {
	if b.timed != nil {
		return b.analyseInTime(out)
	}
	return b.analyse(out)
}

// analyse solves the situation as the bench holds it.
func (b *bench) analyse(out *Situation) error {
	before := b.solver.Evaluations
	s, err := b.solve()
	if out.Evaluations = b.solver.Evaluations - before; err == nil && b.isSized && b.isPlain() && (b.index == b.first || b.index == b.end-1) {
		gain := b.indexByZ(s)
		out.isReversed = gain != 0 && (gain > 0) == out.ZIsLargest
	}
	if err := b.assess(s, err, out); err != nil {
		return b.atZ(err)
	}
	if b.model.command == analyseCommand && s.points != nil && !b.isCompound() && b.leader != exactSum {
		out.Sensitivity = b.sensitivity(s, out)
	}
	return nil
}

func (b *bench) atZ(err error) error {
	if !b.isSized || err == nil {
		return err
	}
	return fmt.Errorf("at %s = %.6g, %w", b.Design.Variable.Text, b.frame[b.zSlot], err)
}

func (b *bench) design(out *Situation) error {
	if err := b.fixOtherSizes(); err != nil {
		return err
	}
	if b.timed != nil {
		return b.designInTime(out)
	}
	return b.designOnly(out)
}

func (b *bench) designAlone(out *Situation) (solution, error) {
	s, err := b.sizeToTarget(out)
	if err != nil {
		return s, err
	}
	out.PartialFactors = b.named(partialFactors(out.DesignPoint.numbers, out.Characteristic.numbers, out.Alpha.numbers))
	return s, nil
}

func partialFactors(design, characteristic, alpha []float64) []float64 {
	factors := make([]float64, len(design))
	for i, x := range design {
		if factors[i] = x / characteristic[i]; alpha[i] > 0 {
			factors[i] = characteristic[i] / x
		}
		if x == 0 || characteristic[i] == 0 {
			factors[i] = math.NaN() // no factor leads from one to the other
		}
	}
	return factors
}

func (b *bench) named(values []float64) Values { return Values{&b.valueNames, values} }

// describe records the design point, if there is one.
func (b *bench) describe(s solution, out *Situation) {
	n := b.variables
	out.Characteristic, out.index, out.OtherBetas = b.named(slices.Clone(b.frame[n:2*n])), math.NaN(), nil
	if b.describeSizes(out); s.points == nil {
		return
	}
	out.DesignPoint, out.index, out.isCorner = b.physical(s.points[0].U), s.index, s.isCorner
	if !b.isCompound() {
		b.setAlpha(s.points[0].Alpha, out)
		out.OtherBetas = otherBetas(s.points)
	}
}

func (b *bench) setAlpha(alpha []float64, out *Situation) {
	alpha = slices.Clone(alpha)
	out.Alpha, out.Importance = b.named(alpha), b.named(b.joint.Importance(alpha))
}

func (b *bench) physical(u []float64) Values {
	b.moveToFailure(u)
	return b.named(slices.Clone(b.x))
}

func otherBetas(points []form.Point) (betas []float64) {
	for _, other := range points[1:] {
		betas = append(betas, other.Beta)
	}
	return betas
}
