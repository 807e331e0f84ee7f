// Package summary has what a reader sees first: the text in a terminal, the first page of a PDF, and the first sheet
// of a workbook.
package summary

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/charts"
	"github.com/codecalibration/calibrate/reports/internal/decisions"
	"github.com/codecalibration/calibrate/reports/internal/results"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// Subtitle says what kind of report this is.
func Subtitle(r *view.Report) string {
	switch r.Command {
	case "run":
		return "Calibration of partial factors"
	case "check":
		return "Reliability under the current factors"
	case "design":
		return "Design to the target reliability"
	case "analyse":
		return "Reliability analysis"
	}
	return ""
}

// Cover is the first page of a PDF: all that someone needs in order to vote.
func Cover(r *view.Report) []page.Block {
	return slices.Concat(
		[]page.Block{aboutTheStudy(r), page.Heading("Finding")},
		r.UnmetNotices(),
		finding(r),
		results.KeyTables(r),
		r.WarningNotices(),
	)
}

// Sheet is the first sheet of a workbook.
func Sheet(r *view.Report) []page.Block {
	return slices.Concat(
		r.UnmetNotices(),
		finding(r),
		results.KeyTables(r),
		r.WarningNotices(),
		results.FamilyTable(r),
		decisions.ConstraintTable(r),
		decisions.MaterialTable(r),
		results.SensitivityTables(r, view.Lowest(r.Outcome)),
		charts.All(r),
		[]page.Block{page.Heading("About this study"), aboutTheStudy(r)},
	)
}

// Terminal is one screen of text.
func Terminal(r *view.Report) []page.Block {
	blocks := []page.Block{page.Heading(page.Shorten(r.Title(), 300)), scopeInBrief(r)}
	if changes := changesInWords(r); changes != "" {
		blocks = append(blocks, page.Paragraph("Changed for this run: "+changes+"."))
	}
	if requirements := r.RequirementsInWords(); requirements != "" {
		blocks = append(blocks, page.Paragraph("Required: "+requirements+"."))
	}

	const mostReadings = 4
	blocks = append(blocks, r.ReadingsInWords(view.IsNotable, mostReadings)...)

	blocks = slices.Concat(blocks, results.KeyTables(r), decisions.InBrief(r))
	if verdict := verdictOn(r, "β"); verdict != "" {
		blocks = append(blocks, page.Paragraph(verdict))
	}
	if r.IsOnTarget() && r.Has(view.IsSystem) {
		blocks = append(blocks, page.Paragraph(systemCaution))
	}
	blocks = append(blocks, results.EvidenceInWords(r)...)

	if r.Current != nil && len(r.Outcome) > 1 {
		blocks = append(blocks, lowestInEachStage(r))
	}
	hasTableOfMethods := r.Current == nil && len(r.Outcome) == 1 && !r.IsDesign() // which holds the check
	if !hasTableOfMethods {
		blocks = append(blocks, results.ChecksInWords(r).Paragraph())
	} else if caution := results.TurkstraInWords(r); caution != nil {
		blocks = append(blocks, caution.Paragraph())
	}
	return blocks
}

// scopeInBrief is one line with the situations, the target, the period and the method.
func scopeInBrief(r *view.Report) page.Paragraph {
	scope := r.ScopeInWords()
	if r.HasTarget() {
		scope += "; " + targetInWords(r)
	}
	period := strings.Replace(r.PeriodInWords(), "a reference period of", "reference period", 1)
	return page.Paragraph(view.Capital(fmt.Sprintf("%s; %s; by %s.", scope, period, r.ShortMethod())))
}

func lowestInEachStage(r *view.Report) page.Table {
	var rows [][]any
	for _, stage := range r.Stages {
		lowest := view.Lowest(stage.Situations)
		rows = append(rows, []any{
			cmp.Or(stage.Name, "current"),
			page.ThreeDecimals.Of(lowest.Beta),
			page.Plain(lowest.ID) + view.TiesInWords(stage.Situations),
		})
	}
	return page.NewTable("", []string{"Lowest β", "", "In the situation"}, rows)
}

// aboutTheStudy has the study's own notes, its file, and what the options changed.
func aboutTheStudy(r *view.Report) page.Facts {
	var facts page.Facts
	for _, e := range r.Study.Meta {
		facts = append(facts, [2]string{view.Capital(page.Plain(e.Name.Text)), page.Plain(e.Value.Text)})
	}

	facts = append(facts, [2]string{"Study file", page.Plain(filepath.Base(r.Study.File))})
	if changes := changesInWords(r); changes != "" {
		facts = append(facts, [2]string{"Changed for this run", changes})
	}
	return facts
}

// changesInWords lists what the options set, since the study file alone would give other figures.
func changesInWords(r *view.Report) string {
	var changes []string
	add := func(name, value string) {
		if value != "" {
			changes = append(changes, name+" = "+page.Plain(value))
		}
	}

	o := r.Options
	add("target", o.Target)
	add("code", o.Code)
	add("objective", o.Objective)
	add("floor", o.BetaMin)
	add("step", o.Step)
	add("pull", o.Pull)
	add("aim", o.Aim)

	for _, constraint := range o.Constraints {
		changes = append(changes, page.Formula(constraint))
	}
	for _, name := range slices.Sorted(maps.Keys(o.Set)) {
		changes = append(changes, page.Symbol(name)+" = "+page.Formula(o.Set[name]))
	}
	return strings.Join(changes, ", ")
}
