// Package compile turns a study into a model, once.
//
//  1. Package resolve lays the families over the top level, and gives each name its meaning.
//  2. Each family's table and grid are expanded into weighted situations.
//  3. A family's formulas are compiled when its first situation needs them, and again for situations in which a
//     parameter holds other text.
//  4. The joint distribution of each situation is built and checked. Situations with the same numbers share one.
package compile

import (
	"context"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/marginal"
)

// A Refuser returns a mistake for each pair of features in a family that cannot be computed together.
type Refuser func(*study.Study, *model.CompiledFamily) study.Mistakes

// fewSituations is the size of a study up to which every integral is thorough.
const fewSituations = 32

// A compiler holds what all families share.
type compiler struct {
	*resolve.Study
	ctx    context.Context
	refuse Refuser

	stored int // marginals and correlations that are kept in joint distributions
	// warnedOfCOV has the places of the c.o.v. that have been warned of.
	warnedOfCOV map[study.Pos]bool

	estimates      map[sampleKey]marginal.Spec
	checkedPeriods map[periodKey]bool
	checkedCOVs    map[*dataset.Sample]float64
}

// Study returns the model, or else all mistakes as [study.Mistakes].
func Study(ctx context.Context, s *study.Study, options resolve.Options, refuse Refuser) (*model.Model, error) {
	c := &compiler{
		Study:          resolve.Resolve(s, options),
		ctx:            ctx,
		refuse:         refuse,
		warnedOfCOV:    map[study.Pos]bool{},
		estimates:      map[sampleKey]marginal.Spec{},
		checkedPeriods: map[periodKey]bool{},
		checkedCOVs:    map[*dataset.Sample]float64{},
	}
	if c.IsWhole {
		c.expand()
	}
	if len(c.Mistakes) == 0 {
		c.warnOfForgottenLoads()
	}
	c.Finish()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(c.Mistakes) == 0 {
		c.normaliseWeights()
	}
	if len(c.Mistakes) > 0 {
		return nil, c.Mistakes
	}
	c.Model.Method.IsThorough = len(c.Model.Situations) <= fewSituations
	return c.Model, nil
}

// expand makes the situations. It counts them first, so that too many are refused at once.
func (c *compiler) expand() {
	var expanders []*expander
	situations, cells := 0.0, 0.0
	for _, f := range c.Families {
		c.warnOfTables(f)
		e := c.newExpander(f)
		count := e.count()
		situations += count
		cells += count * float64(f.SlotCount)
		pos := f.Written.Situations.Pos
		if situations > limits.Situations {
			c.Fail(pos, "the study has at least %.0f situations, more than the limit of %d",
				situations, limits.Situations)
			return
		}
		if cells > limits.Cells {
			c.Fail(pos, "the situations times their parameters and variables are more than the limit of %d",
				limits.Cells)
			return
		}
		expanders = append(expanders, e)
	}

	c.Model.Situations = make([]model.Situation, 0, int(situations))
	for _, e := range expanders {
		e.family.First = len(c.Model.Situations)
		e.expandRows()
		e.family.End = len(c.Model.Situations)
	}
}

// normaliseWeights makes the weights sum to 1, and gives each weighted family its share.
func (c *compiler) normaliseWeights() {
	total := 0.0
	for _, f := range c.Families {
		situations := c.Model.Situations[f.First:f.End]
		sum := 0.0
		for i := range situations {
			sum += situations[i].Weight
		}
		switch {
		case !f.Share.Given():
			f.Weight = sum
		case sum == 0 && f.Weight > 0:
			c.Fail(f.Share.Pos, "%s has a weight, but all its situations have the weight 0", f)
		}
		for i := 0; i < len(situations) && sum > 0; i++ {
			situations[i].Weight /= sum
		}
		total += f.Weight
	}
	if !(total > 0 && model.IsFinite(total)) {
		c.Fail(c.Families[0].Written.Situations.Pos,
			"the weights sum to %g; at least one must be above 0, and all must be finite", total)
	}

	for _, f := range c.Families {
		f.Weight /= total
		for i := f.First; i < f.End; i++ {
			c.Model.Situations[i].Weight *= f.Weight
		}
	}
}
