package results

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// groupTables have a row for each group of situations that has a factor or a sample of its own.
func groupTables(r *view.Report) (blocks []page.Block) {
	for _, g := range r.Evidence.Groupings {
		if len(g.Groups) > 1 {
			blocks = append(blocks, groupTable(r, g))
		}
	}
	return blocks
}

func groupTable(r *view.Report, g detail.Grouping) page.Table {
	var columns view.Columns
	columns.Add(page.Symbol(g.By), func(i int) any { return page.Plain(g.Groups[i].Name) })

	caption := "By " + page.Symbol(g.By)
	hasStatistics := func(group detail.Group) bool { return group.N > 0 || !math.IsNaN(group.Mean) }
	g.IsBias = g.IsBias && slices.ContainsFunc(g.Groups, hasStatistics)
	if slices.ContainsFunc(g.Groups, hasStatistics) {
		caption += ", with the statistics of " + page.Symbol(g.Variable)
		addStatistics(&columns, g)
	}
	if set := r.Final().Set; set != nil {
		for k := range g.Factors {
			addGroupFactor(&columns, r, g, k)
		}
	}

	beta := func(s *calibration.Situation) float64 { return s.Beta }
	for _, stage := range r.Stages {
		if len(r.Stages) > 2 && stage.Name == "calibrated" { // the rounded factors are the outcome
			continue
		}
		columns.AddNumbers(stage.Label("Mean β"), page.TwoDecimals, func(i int) float64 {
			return tallyIn(stage.Situations, g.Groups[i], beta).Mean()
		})
	}

	t := columns.Table(caption, len(g.Groups))
	t.Most = mostVariables
	return t
}

func addStatistics(columns *view.Columns, g detail.Grouping) {
	if slices.ContainsFunc(g.Groups, func(group detail.Group) bool { return group.N > 0 }) {
		columns.Add("n", func(i int) any {
			if g.Groups[i].N == 0 {
				return ""
			}
			return page.AsWritten.Of(float64(g.Groups[i].N))
		})
	}
	mean := func(i int) float64 { return g.Groups[i].Mean }
	if g.IsBias {
		columns.AddNumbers("Bias", page.ThreeDecimals, mean)
	} else {
		columns.AddNumbers("Mean", page.Significant, mean)
	}
	columns.AddNumbers("C.o.v.", page.ThreeDecimals, func(i int) float64 { return g.Groups[i].COV })
}

// addGroupFactor adds the k-th factor of the groups, and what is left of it without the bias. That says which group's
// model serves best: φ/bias is the share of the mean resistance that may be used, and γ·bias is its reciprocal.
func addGroupFactor(columns *view.Columns, r *view.Report, g detail.Grouping, k int) {
	symbol := page.Symbol(g.Factors[k])
	factor := func(i int) float64 { return r.Final().Set.Factors.Number(g.Groups[i].Factors[k]) }
	columns.Add(r.Final().Label(symbol), func(i int) any { return view.FactorCell(factor(i)) })
	if !g.IsBias || g.Direction == 0 {
		return
	}

	// The factor acts on the characteristic value, which for ratios need not be 1.
	bias := func(i int) float64 { return g.Groups[i].OverCharacteristic }
	divisor := "bias"
	if slices.ContainsFunc(g.Groups, func(group detail.Group) bool {
		return math.Abs(group.OverCharacteristic/group.Mean-1) > tie.Tolerance
	}) {
		divisor = "(bias / " + page.Symbol(g.Variable+"_k") + ")"
	}

	importance := func(s *calibration.Situation) float64 { return s.Importance.Number(g.Variable) }
	side := tallyIn(r.Outcome, g.Groups[0], importance).Mean() // above 0 for a resistance
	if !(math.Abs(side) > 0) {
		return
	}
	if fallsWithBias := side*float64(g.Direction) > 0; fallsWithBias {
		columns.AddNumbers(symbol+" × "+divisor, page.ThreeDecimals, func(i int) float64 { return factor(i) * bias(i) })
		return
	}
	columns.AddNumbers(symbol+" / "+divisor, page.ThreeDecimals, func(i int) float64 { return factor(i) / bias(i) })
}

// tallyIn tallies a quantity over the situations of a group.
func tallyIn(situations []calibration.Situation, group detail.Group, of view.Quantity) view.Tally {
	t := view.EmptyTally()
	for _, i := range group.Situations {
		t.Add(of(&situations[i]), situations[i].Weight)
	}
	return t
}
