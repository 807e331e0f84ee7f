package calibration

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/form"
	"github.com/codecalibration/calibrate/internal/gauss"
	"github.com/codecalibration/calibrate/internal/nataf"
)

// describeAll computes every situation thoroughly, as each figure that is reported must be.
func (m *model) describeAll(stage string, factors []float64, describe func(*bench, *Situation) error) ([]Situation, error) {
	situations := make([]Situation, len(m.situations))
	err := m.sweep(stage, factors, func(b *bench, _, i int) error {
		s := b.situation
		situations[i] = Situation{ID: s.id, Family: b.name.Text, Name: s.name, Parameters: s.parameters,
			Weight: s.weight, Target: b.target, Z: math.NaN()}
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
		out.Z, out.Rule, out.ZIsLargest, out.hasOtherSizes = size.z, b.rules[size.rule].name, !size.isLow, size.isAmbiguous
	} else if b.givenZ != nil {
		out.Z = b.givenZ.Eval(b.frame, b.scratch)
	}
	points, err := b.nearest()
	if err != nil {
		return b.atZ(err)
	}
	if b.describe(points, out); b.isSized && (b.index == b.first || b.index == b.end-1) {
		gain := b.betaByZ(points[0])
		out.isReversed = gain != 0 && (gain > 0) == out.ZIsLargest
	}
	return nil
}

func (b *bench) atZ(err error) error {
	if !b.isSized {
		return err
	}
	return fmt.Errorf("at %s = %.6g, %w", b.Design.Variable.Text, b.frame[b.zSlot], err)
}

func (b *bench) analyse(out *Situation) error {
	before := b.solver.Evaluations
	err := b.check(out)
	out.Method, out.Evaluations = "form", b.solver.Evaluations-before
	return err
}

func (b *bench) design(out *Situation) error {
	points, err := b.sizeToTarget(b.target)
	if err != nil {
		return err
	}
	out.Z = b.frame[b.zSlot]
	b.describe(points, out)
	factors := make([]float64, b.variables)
	for i, x := range out.DesignPoint.numbers {
		characteristic := out.Characteristic.numbers[i]
		if factors[i] = x / characteristic; points[0].Alpha[i] > 0 {
			factors[i] = characteristic / x
		}
		if x == 0 || characteristic == 0 {
			factors[i] = math.NaN() // no factor leads from one to the other
		}
	}
	out.PartialFactors = b.named(factors)
	return nil
}

func (b *bench) named(values []float64) Values { return Values{&b.valueNames, values} }

func (b *bench) describe(points []form.Point, out *Situation) {
	point, n := points[0], b.variables
	b.limitState().Gradient(point.U, b.byU)
	out.Beta, out.Pf = point.Beta, gauss.CDF(-point.Beta)
	values := slices.Concat(b.frame[:2*n], point.Alpha)
	out.DesignPoint, out.Characteristic, out.Alpha = b.named(values[:n]), b.named(values[n:2*n]), b.named(values[2*n:])
	if out.Importance = out.Alpha; len(b.pairs) > 0 {
		importance := make([]float64, n)
		nataf.ScaleBySlopes(b.byFrame, b.slope, importance)
		floats.Scale(1/floats.Norm(importance, 2), importance)
		out.Importance = b.named(importance)
	}
	for _, other := range points[1:] {
		out.OtherBetas = append(out.OtherBetas, other.Beta)
	}
}
