// Package design sizes each situation for its target instead of by the rules, and derives its partial factors.
//
// By the design point, z is found at which the verified β is the target. By design values, z is found at which the
// limit state is 0 at some fractiles of the variables, and β is what that size delivers.
package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// The ways to choose design values.
const (
	ByDesignPoint = "design-point"
	ByDesignValue = "design-value"
	ByJointPoint  = "joint-point"
)

// Designs are those of all situations.
type Designs struct {
	By         string
	Situations []*Design
	// Delta is the direction of the joint point, for the variables named in DeltaNames.
	DeltaNames []string
	Delta      []float64
	Warnings   model.Warnings
}

// Outcomes returns that of each situation.
func (d *Designs) Outcomes() []*sets.Outcome {
	outcomes := make([]*sets.Outcome, len(d.Situations))
	for i, design := range d.Situations {
		outcomes[i] = &design.Outcome
	}
	return outcomes
}

// A Design is one situation sized for its target.
type Design struct {
	sets.Outcome
	Factors
	// Values is nil by the design point, and Combined is nil unless that is with actions that take turns to lead.
	Values   *Values
	Combined *Combined
}

// All designs every situation. by is "" for the design point. The runner's model must have its targets as numbers.
func All(ctx context.Context, r *sets.Runner, by string) (*Designs, error) {
	d := &Designs{By: strings.ReplaceAll(strings.ToLower(cmp.Or(by, ByDesignPoint)), "_", "-")}
	if cause := refusal(r.Model, d.By, by); cause != "" {
		return nil, study.Mistakes{{Pos: study.Pos{File: "--by"}, Message: cause}}
	}
	design := (*designer).byDesignPoint
	switch d.By {
	case ByDesignValue:
		design = func(s *designer) (*Design, error) { return s.byValues(s.standardValues) }
	case ByJointPoint:
		if err := d.findJointPoint(ctx, r); err != nil {
			return nil, err
		}
		design = func(s *designer) (*Design, error) { return s.byValues(d.jointValues) }
	}

	d.Situations = make([]*Design, len(r.Model.Situations))
	err := eachSituation(ctx, r, "designing to the target", func(s *designer) (err error) {
		d.Situations[s.c.Situation.Index], err = design(s)
		return err
	})
	if err != nil {
		return nil, err
	}
	d.warnOfAnnexC()
	return d, nil
}

// refusal says why a way is unknown or does not go with a feature of the study, or returns "".
func refusal(m *model.Model, by, written string) string {
	ways := []string{ByDesignPoint, ByDesignValue, ByJointPoint}
	switch {
	case !slices.Contains(ways, by):
		return fmt.Sprintf("unknown way %q; %s", written, suggest.Hint(by, ways))
	case by == ByDesignPoint:
		return ""
	}
	return assess.RefuseDesignValues(m, by)
}

// A designer works on one situation.
type designer struct {
	*sets.Worker
	ctx    context.Context
	method string
	// c has the design variables beside z as the rules choose them.
	c      assess.Case
	target float64
	lo, hi float64 // the range of z
}

func eachSituation(ctx context.Context, r *sets.Runner, stage string, visit func(*designer) error) error {
	factors := r.Model.CurrentFactors()
	return r.All(ctx, stage, func(w *sets.Worker, s *model.Situation) error {
		d := &designer{Worker: w, ctx: ctx, method: r.Model.Method.Name, target: r.Model.Goal.TargetOf(s)}
		d.c = assess.Case{Situation: s, Factors: factors, Sizes: []float64{0}}
		if len(s.Family.SizeNames) > 1 {
			byRules, err := w.Sizer.Size(s, factors)
			if err != nil {
				return err
			}
			d.c.Sizes = byRules.Sizes
		}
		d.lo, d.hi = w.Sizer.Range(s)
		return visit(d)
	})
}

// designOf returns the design that an assessment is of, with the partial factors of its design point.
func (d *designer) designOf(a assess.Assessment) *Design {
	return &Design{
		Outcome: sets.Outcome{Sizing: d.Sizer.At(a.Case.Situation, a.Case.Sizes), Assessment: a},
		Factors: d.factorsOf(&a),
	}
}

// mostDemanding returns the place of the safest among some sizes, where gain has the sign of dβ/dz.
// Of sizes that tie, it takes the first.
func mostDemanding(zs []float64, gain float64) (place int) {
	for k, z := range zs {
		if math.Copysign(1, gain)*(z-zs[place]) > 1e-9*math.Abs(z) {
			place = k
		}
	}
	return place
}
