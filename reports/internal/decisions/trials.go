package decisions

import (
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// InBrief is what a terminal shows of the analyses that were asked for.
func InBrief(r *view.Report) []page.Block {
	const (
		mostSets        = 12
		mostAssumptions = 8
		mostFactors     = 3
		mostTrials      = 25
	)

	var blocks []page.Block
	add := func(t page.Table, mostRows int) {
		t.Most = mostRows
		if t.Count > 0 {
			blocks = append(blocks, page.Paragraph(t.Caption+":"), t)
		}
	}

	if wereRounded(r) {
		add(roundSetTable(r), mostSets)
	}
	const byAssumption = "How far each assumption, at its low and its high value, moves the factors"
	add(assumptionTable(r, byAssumption, r.Assumptions, mostFactors), mostAssumptions)
	add(assumptionTable(r, "How far the ends of each range move the factors", r.Ranges, mostFactors), mostAssumptions)
	add(sweepTable(r), mostTrials)
	add(materialCurveTable(r), mostTrials)
	return blocks
}

// A trialTable gives the columns of a table with a row for each trial: another set of factors with its figures.
type trialTable struct {
	trials        []calibration.Trial
	factorCell    func(float64) page.Number
	withObjective bool
}

// columns has the free factors, β, the material, and a note if any trial needs one.
func (t trialTable) columns(r *view.Report) view.Columns {
	trials := t.trials

	var columns view.Columns
	for _, name := range r.FreeFactors() {
		columns.Add(page.Symbol(name), func(i int) any { return t.factorCell(trials[i].Factors.Number(name)) })
	}

	if t.withObjective {
		columns.Add("Objective", func(i int) any { return r.ObjectiveFormat().Of(trials[i].Objective) })
	}
	columns.AddNumbers("Mean β", page.ThreeDecimals, func(i int) float64 { return trials[i].Beta.Mean })
	columns.AddNumbers("Lowest β", page.ThreeDecimals, func(i int) float64 { return trials[i].Beta.Min })
	if r.HasRules() {
		columns.AddNumbers(r.MaterialLabel(), page.Change, func(i int) float64 { return trials[i].Material - 1 })
	}

	if slices.ContainsFunc(trials, func(trial calibration.Trial) bool { return noteOn(trial) != "" }) {
		columns.Add("Note", func(i int) any { return noteOn(trials[i]) })
	}
	return columns
}

// noteOn says why a trial is not a free optimum. It is "" if it is one.
func noteOn(t calibration.Trial) string {
	switch {
	case t.Failure != "":
		return "no answer"
	case !t.IsMet:
		return "not met"
	case t.AtBound != nil:
		return "at a bound"
	}
	return ""
}
