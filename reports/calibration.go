package reports

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// objectives has each one's formula, and what its minimum means.
var objectives = map[string][2]string{
	"beta":     {"Σ w (β − target)²", "β comes closest to the target"},
	"pf":       {"Σ w (" + probability + " / target − 1)²", "the probability of failure comes closest to its target"},
	"log-pf":   {"Σ w log₁₀²(" + probability + " / target)", "the logarithm of the probability of failure comes closest to its target"},
	"lind":     {"Σ w (4.35 d + exp(−4.35 d) − 1)", "β comes closest to the target, with too little safety counting for more than too much,"},
	"minimax":  {"largest |β − target|", "the largest distance from the target is least"},
	"material": {"material over the current", "the least material is needed"},
}

func (r *report) objectiveFormula() string { return objectives[r.Goal.Objective][0] }

func (r *report) objectiveFormat() page.Format {
	if r.last().set.Objective < 0.002 && r.last().set.Objective > 1e-9 {
		return page.Significant
	}
	return page.FourDecimals
}

// demandsInWords lists the floor and the constraints.
func (r *report) demandsInWords() string {
	var demands []string
	if r.Goal.FloorIsTarget {
		demands = append(demands, "no β below its target")
	} else if floor := r.Goal.BetaMin; !math.IsNaN(floor) {
		demands = append(demands, "no β below "+page.AsWritten.Of(math.Round(1e4*floor)/1e4).String())
	}
	for i := 0; r.Current != nil && i < len(r.Goal.Constraints); i++ {
		demands = append(demands, page.Formula(r.Goal.Constraints[i]))
	}
	return suggest.List(demands, 12)
}

func (r *report) freeFactors() (names []string) {
	for _, f := range r.Factors {
		if f.IsFree() {
			names = append(names, f.Name)
		}
	}
	return names
}

func distanceFromTarget(situations []calibration.Situation) float64 {
	t := tallyOf(situations, func(s *calibration.Situation) float64 { return (s.Beta - s.Target) * (s.Beta - s.Target) })
	return math.Sqrt(t.mean())
}

func (r *report) calibrationInWords() []string {
	var factors, rounded []string
	for _, f := range r.Factors {
		if value := r.Calibrated.Factors.Number(f.Name); f.IsFree() || value != f.Current {
			factors = append(factors, fmt.Sprintf("%s\u00a0=\u00a0%s (now\u00a0%s)", page.Symbol(f.Name), factorCell(value), page.AsWritten.Of(f.Current)))
		}
		if f.IsFree() && r.Rounded != nil {
			rounded = append(rounded, fmt.Sprintf("%s\u00a0=\u00a0%s", page.Symbol(f.Name), page.AsWritten.Of(r.Rounded.Factors.Number(f.Name))))
		}
	}
	if len(factors) == 0 {
		return []string{"No factor is free, so none was calibrated."}
	}
	within := "Within the bounds,"
	if demands := r.demandsInWords(); r.Blocking != nil {
		within = "Within the bounds, and with the best floor possible,"
	} else if demands != "" {
		within = "Within the bounds, and with " + demands + ","
	}
	sentences := []string{fmt.Sprintf("%s %s with %s.", within, objectives[r.Goal.Objective][1], suggest.List(factors, 8))}
	if rounded != nil {
		sentences = append(sentences, fmt.Sprintf("In steps of %s, %s is %s.", page.AsWritten.Of(r.Goal.Step), r.bestInWords(), suggest.List(rounded, 8)))
	}
	sentences = append(sentences, fmt.Sprintf("That gives %s.", betaInWords(r.outcome)))
	if len(r.outcome) > 1 {
		sentences = append(sentences, fmt.Sprintf("The root-mean-square distance from the target goes from %s to %s.",
			page.TwoDecimals.Of(distanceFromTarget(r.Current.Situations)), page.TwoDecimals.Of(distanceFromTarget(r.outcome))))
	}
	if change := page.Change.Of(r.last().set.Material - 1); r.hasRules() && change.Exists() && r.zIsMaterial() {
		sentences = append(sentences, fmt.Sprintf("Material, measured by %s, changes by %s on average.", r.measure(), change))
	} else if r.hasRules() && change.Exists() {
		sentences = append(sentences, fmt.Sprintf("The %s that the rules allow changes by %s on average.", r.zName(), change))
	}
	return sentences
}

// zIsMaterial is false where a larger z, such as a span or a stress, does not mean more material, and where z is not positive.
func (r *report) zIsMaterial() bool {
	return !r.has(func(s *calibration.Situation) bool { return (s.ZIsLargest || s.Z <= 0) && math.IsNaN(s.Cost) }) &&
		(r.Current == nil || !slices.ContainsFunc(r.Current.Situations, func(s calibration.Situation) bool { return s.Z <= 0 && math.IsNaN(s.Cost) }))
}

func (r *report) measure() string {
	if r.hasCost() {
		return "cost"
	}
	return r.zName()
}

func (r *report) materialLabel() string {
	if r.zIsMaterial() {
		return "Change in material"
	}
	return "Change in " + r.zName()
}

func (r *report) calibration() (page.Section, error) {
	if r.Calibrated == nil || r.freeFactors() == nil {
		return page.Section{}, nil
	}
	contours, err := r.contours()
	return page.Section{Title: "The calibration", Blocks: slices.Concat([]page.Block{r.objectiveInWords()}, r.constraintTable(), contours, r.materialTable())}, err
}

func (r *report) contours() ([]page.Block, error) {
	if r.Details == nil {
		return nil, nil
	}
	grid, err := r.Details.Contours(context.Background())
	if grid == nil {
		return nil, err
	}
	c := page.Contours{XLabel: page.Symbol(grid.XName), YLabel: page.Symbol(grid.YName), X: grid.X, Y: grid.Y, Values: grid.Values, Margins: grid.Margins}
	c.Caption = fmt.Sprintf("The objective against %s and %s", c.XLabel, c.YLabel)
	if len(r.freeFactors()) > 2 {
		c.Caption += ", with the other factors as calibrated"
	}
	if r.Method != "form" {
		c.Caption += "; away from the optimum it follows FORM"
	}
	values := slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(grid.Values), math.IsNaN)))
	if len(values) == 0 {
		return nil, nil
	}
	for _, share := range []float64{0.05, 0.18, 0.38, 0.6, 0.82} {
		value := values[int(share*float64(len(values)))]
		if unit := math.Pow(10, math.Floor(math.Log10((value-values[0])/2))); unit > 0 {
			c.Levels = append(c.Levels, math.Ceil(value/unit)*unit)
		}
	}
	c.Levels = slices.Compact(c.Levels)
	for _, v := range r.views[:2] {
		c.Marks = append(c.Marks, page.Mark{Name: capital(v.name), X: v.set.Factors.Number(grid.XName), Y: v.set.Factors.Number(grid.YName)})
	}
	return []page.Block{c}, nil
}

func (r *report) objectiveInWords() page.Paragraph {
	format, formula := r.objectiveFormat(), r.objectiveFormula()+", where w is the weight of a situation"
	switch r.Goal.Objective {
	case "lind":
		formula += " and d is β − target"
	case "minimax":
		formula = "max |β − target|; of factors that tie, those with the least Σ w (β − target)² are taken"
	case "material":
		formula = fmt.Sprintf("Σ w (%s / current %[1]s), where w is the weight of a situation", r.measure())
	}
	sentences := []string{fmt.Sprintf("The calibrated factors minimise %s. This objective is %s with the current factors and %s with the calibrated ones.",
		formula, format.Of(r.Current.Objective), format.Of(r.Calibrated.Objective))}
	if r.Goal.Pull > 0 {
		sentences = append(sentences, fmt.Sprintf("To it is added a pull of strength %s towards the partial factors of each situation's own design point, which comes to %s.",
			page.AsWritten.Of(r.Goal.Pull), page.FourDecimals.Of(r.Calibrated.Pull)))
	}
	if floor := r.Goal.BetaMin; r.Calibrated.Beta.Min > floor+0.005 {
		sentences = append(sentences, "The floor does not bind: every β is above it anyway.")
	} else if r.Calibrated.Beta.Min >= floor {
		sentences = append(sentences, fmt.Sprintf("The floor binds in “%s”%s.", page.Plain(lowestOf(r.Calibrated.Situations).ID), tiesInWords(r.Calibrated.Situations)))
	}
	if r.warns("at-bound") {
		sentences = append(sentences, "The table of factors marks those that end at a bound.")
	} else {
		sentences = append(sentences, "No bound decides a factor.")
	}
	return page.Paragraph(strings.Join(append(sentences, "Every calibrated β is computed from all digits of the factors, which the workbook and the JSON result hold."), " "))
}

func (r *report) constraintTable() []page.Block {
	if r.Goal.Constraints == nil {
		return nil
	}
	columns := []column{{"Constraint", func(i int) any { return page.Formula(r.Goal.Constraints[i]) }}}
	for _, v := range r.views {
		columns = append(columns, column{v.label("Margin"), func(i int) any {
			return page.Number{Value: v.set.Margins[i], Format: page.ThreeDecimals, IsLow: v.set.Margins[i] < -1e-6}
		}})
	}
	return []page.Block{tableOf("Constraints; one with a margin of 0 binds, and one below 0 is broken", len(r.Goal.Constraints), columns)}
}

func (r *report) materialTable() []page.Block {
	if !r.hasFamilies() || !r.hasRules() || r.Calibrated == nil {
		return nil
	}
	columns := r.familyColumns()
	for _, v := range r.views[1:] {
		columns = append(columns, column{v.label(r.materialLabel()), func(i int) any { return page.Change.Of(v.set.Families[i].Material - 1) }})
	}
	return []page.Block{tableOf(fmt.Sprintf("%s by family: the weighted mean of the new %s over the current one", r.materialLabel(), r.measure()), len(r.Families), columns)}
}
