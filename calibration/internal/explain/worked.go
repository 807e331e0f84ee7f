package explain

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/formula"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// WorkedSituation leaves out the design point where β does not follow from one point of one formula.
func (e *Explainer) WorkedSituation(ctx context.Context, index int) (*detail.Worked, error) {
	worked, c := &detail.Worked{}, e.governing[index]
	return worked, e.newRunner().Some(ctx, "", []int{index}, func(w *sets.Worker, _ *model.Situation) error {
		if e.hasRules && c.Family().IsSized {
			if err := workRule(w, c, worked); err != nil {
				return err
			}
		}
		return workDesignPoint(ctx, w.Assessor, c, worked)
	})
}

func workRule(w *sets.Worker, c assess.Case, worked *detail.Worked) error {
	rule, frame, err := w.Sizer.Governs(c.Situation, c.Factors)
	if rule == nil {
		return err
	}
	for _, written := range c.Family().Written.Design.Rules {
		if written.Name.Text == rule.Name {
			worked.RuleName = rule.Name
			worked.Rule = withNumbers(frame, written.Value.Text, 0)
		}
	}
	worked.RuleSides = sidesOf(rule.Margin, frame)
	return nil
}

// sidesOf returns the two terms of the last difference in a margin. A rule with ≤ is the negative of that difference.
func sidesOf(margin *expr.Program, frame *model.Frame) [2]float64 {
	type part struct {
		value float64
		sides [2]float64
	}
	ofNumber := func(x float64) part { return part{value: x} }
	ofInput := func(slot int) part { return part{value: frame.Inputs[slot]} }
	return expr.Fold(margin, ofInput, ofNumber, func(operation string, operands ...part) part {
		var terms []*formula.Term
		for _, operand := range operands {
			terms = append(terms, formula.Number(operand.value))
		}
		own := part{value: formula.Apply(operation, terms...).Value(nil, 0), sides: operands[0].sides}
		if operation == "-" {
			own.sides = [2]float64{operands[0].value, operands[1].value}
		}
		return own
	}).sides
}

func workDesignPoint(ctx context.Context, assessor *assess.Assessor, c assess.Case, worked *detail.Worked) error {
	frame, u, err := assessor.PlainDesignPoint(ctx, c)
	if frame == nil {
		return err
	}
	f := c.Family()
	worked.LimitState = withNumbers(frame, f.Written.LimitState.Text, 0)
	worked.IsCorrelated = f.Correlations != nil
	for i, marginal := range frame.Marginals {
		v := detail.WorkedVariable{
			Name:    f.VariableNames[i],
			U:       u[i] + 0, // which turns −0 into 0
			Y:       u[i] + 0,
			X:       frame.X()[i],
			Slope:   frame.ByInputs[i],
			Stretch: frame.Slope[i],
			Mean:    math.NaN(),
			Std:     math.NaN(),
		}
		if f.Variables[i].Parents == nil {
			v.Mean, v.Std = marginal.Moments()
			v.Map = mapOf(marginal)
			if worked.IsCorrelated && !marginal.IsConstant() {
				v.Y = marginal.ToNormal(v.X)
			}
		}
		worked.Variables = append(worked.Variables, v)
	}
	return nil
}

func fiveDigits(x float64) string {
	value, _ := strconv.ParseFloat(strconv.FormatFloat(tie.Nudge(x), 'e', 4, 64), 64)
	return strconv.FormatFloat(value+0, 'g', 7, 64)
}

// A mapForm is a map from the normal value y for which ofX(x) is a straight line in ofY(y).
type mapForm struct {
	ofX, ofY func(float64) float64
	text     string // with the line's height and slope
}

func same(x float64) float64      { return x }
func gumbel(y float64) float64    { return -math.Log(-gauss.LogCDF(y)) }
func gumbelMin(y float64) float64 { return -gumbel(-y) }

var mapForms = []mapForm{
	{ofX: same, ofY: same, text: "%s + %s*y"},                           // normal
	{ofX: math.Log, ofY: same, text: "exp(%s + %s*y)"},                  // lognormal
	{ofX: same, ofY: gumbel, text: "%s - %s*ln(-ln Φ(y))"},              // Gumbel
	{ofX: math.Log, ofY: gumbel, text: "exp(%s - %s*ln(-ln Φ(y)))"},     // Fréchet
	{ofX: same, ofY: gumbelMin, text: "%s + %s*ln(-ln Φ(-y))"},          // Gumbel, of minima
	{ofX: math.Log, ofY: gumbelMin, text: "exp(%s + %s*ln(-ln Φ(-y)))"}, // Weibull
	{ofX: same, ofY: gauss.CDF, text: "%s + %s*Φ(y)"},                   // uniform
}

// mapOf recognises a distribution whose map from the normal value has a short formula, however it was given.
// It returns "" for any other.
func mapOf(d dist.Distribution) string {
	if d.IsConstant() {
		x, _ := d.FromNormal(0)
		return fiveDigits(x)
	}
	for _, form := range mapForms {
		at := func(y float64) float64 {
			x, _ := d.FromNormal(y)
			return form.ofX(x)
		}
		slope := (at(1) - at(0)) / (form.ofY(1) - form.ofY(0))
		height := at(0) - slope*form.ofY(0)
		isOff := func(y float64) bool { return !(math.Abs(height+slope*form.ofY(y)-at(y)) < 1e-8*slope) }
		if !slices.ContainsFunc([]float64{-5, -2, 2, 5}, isOff) {
			return fmt.Sprintf(form.text, fiveDigits(height), fiveDigits(slope))
		}
	}
	return ""
}

// withNumbers puts the frame's values in the place of a formula's names, and writes out what stands for a formula.
func withNumbers(frame *model.Frame, text string, depth int) string {
	const deepest, longest = 8, 400
	f := frame.Family
	return reader.NamePattern().ReplaceAllStringFunc(text, func(name string) string {
		symbol, isKnown := f.Symbols[name]
		inner := ""
		switch symbol.Kind {
		case model.DefinitionSymbol:
			inner = f.Written.Define[symbol.Index].Value.Text
		case model.ParameterSymbol:
			inner = frame.Situation.ParameterNames.Texts[symbol.Index]
		}
		switch {
		case !isKnown || (inner != "" && (depth == deepest || len(text) > longest)):
			return name
		case inner != "":
			inner = withNumbers(frame, inner, depth+1)
		default:
			inner = fiveDigits(frame.Inputs[f.Slot(symbol)])
		}
		if _, isNumber := expr.Number(inner); isNumber && !strings.HasPrefix(inner, "-") {
			return inner
		}
		return "(" + inner + ")"
	})
}
