package reports

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// cover is all that someone needs in order to vote.
func (r *report) cover() []page.Block {
	blocks := []page.Block{r.meta(), page.Heading("Finding")}
	blocks = slices.Concat(blocks, r.unmet(), r.finding(), r.keyTables())
	return append(blocks, r.warnings()...)
}

func (r *report) workbookSummary() []page.Block {
	blocks := slices.Concat(r.unmet(), r.finding(), r.keyTables())
	blocks = slices.Concat(blocks, r.warnings(), r.familyTable(), r.constraintTable(), r.materialTable(), r.sensitivityTables(lowestOf(r.outcome)), r.charts())
	return append(blocks, page.Heading("About this study"), r.meta())
}

func (r *report) terminal() []page.Block {
	blocks := []page.Block{page.Heading(page.Shorten(r.title(), 300))}
	scope := r.scope()
	if r.hasTarget() {
		scope += "; " + r.targetInWords()
	}
	blocks = append(blocks, page.Paragraph(capital(fmt.Sprintf("%s; %s; by %s.", scope, strings.Replace(r.periodInWords(), "a reference period of", "reference period", 1), r.shortMethod()))))
	if changes := r.changes(); changes != "" {
		blocks = append(blocks, page.Paragraph("Changed for this run: "+changes+"."))
	}
	if demands := r.demandsInWords(); demands != "" {
		blocks = append(blocks, page.Paragraph("Required: "+demands+"."))
	}
	blocks = slices.Concat(blocks, r.keyTables(), r.decisionInBrief())
	if verdict := r.verdict(); verdict != "" {
		blocks = append(blocks, page.Paragraph(strings.Replace(verdict, "That", "β", 1)))
	}
	blocks = append(blocks, r.evidenceInWords()...)
	check := page.Paragraph(r.checkInWords())
	if r.Current == nil && len(r.outcome) == 1 && !r.isDesign() {
		return blocks // the table of methods holds the check
	}
	if r.Current == nil || len(r.outcome) == 1 {
		return append(blocks, check)
	}
	lowest := page.Table{Columns: []string{"Lowest β", "", "In the situation"}, Count: len(r.views), Row: func(i int) []any {
		s := lowestOf(r.views[i].situations)
		return []any{cmp.Or(r.views[i].name, "current"), page.ThreeDecimals.Of(s.Beta), page.Plain(s.ID) + tiesInWords(r.views[i].situations)}
	}}
	return append(blocks, lowest, check)
}

func (r *report) meta() page.Facts {
	var facts page.Facts
	for _, e := range r.Study.Meta {
		facts = append(facts, [2]string{capital(page.Plain(e.Name.Text)), page.Plain(e.Value.Text)})
	}
	facts = append(facts, [2]string{"Study file", page.Plain(filepath.Base(r.Study.File))})
	if changes := r.changes(); changes != "" {
		facts = append(facts, [2]string{"Changed for this run", changes})
	}
	return facts
}

// changes lists what the options set, since the study file alone would give other figures.
func (r *report) changes() string {
	var changes []string
	if r.Options.Target != "" {
		changes = append(changes, "target = "+page.Plain(r.Options.Target))
	}
	if r.Options.Code != "" {
		changes = append(changes, "code = "+page.Plain(r.Options.Code))
	}
	for _, option := range [...][2]string{{"objective", r.Options.Objective}, {"floor", r.Options.BetaMin}, {"step", r.Options.Step}, {"pull", r.Options.Pull}, {"aim", r.Options.Aim}} {
		if option[1] != "" {
			changes = append(changes, option[0]+" = "+page.Plain(option[1]))
		}
	}
	for _, constraint := range r.Options.Constraints {
		changes = append(changes, page.Formula(constraint))
	}
	for _, name := range slices.Sorted(maps.Keys(r.Options.Set)) {
		changes = append(changes, page.Symbol(name)+" = "+page.Formula(r.Options.Set[name]))
	}
	return strings.Join(changes, ", ")
}

func (r *report) warnings() (blocks []page.Block) {
	for _, warning := range r.Warnings {
		blocks = append(blocks, page.Notice(strings.Replace("Warning: "+r.withSymbols(warning)+".", "?.", "?", 1)))
	}
	return blocks
}

func (r *report) unmet() (blocks []page.Block) {
	for _, requirement := range r.Unmet {
		blocks = append(blocks, page.Notice("Not met: "+r.withSymbols(requirement)+"."))
	}
	return blocks
}

var word = lazy.Regexp(`"[^"]*"|[\pL_][\pL\pN_]*`)

// withSymbols sets the factors that a warning names as the tables do.
func (r *report) withSymbols(warning calibration.Warning) string {
	return word().ReplaceAllStringFunc(page.Plain(warning.Message), func(name string) string {
		if strings.HasPrefix(name, "σ_") || (warning.Code != "unused" && slices.ContainsFunc(r.Factors, func(f calibration.Factor) bool { return f.Name == name })) {
			return page.Symbol(name)
		}
		return name
	})
}

func capital(text string) string {
	runes := []rune(text)
	if len(runes) > 0 && runes[0] < unicode.MaxASCII {
		runes[0] = unicode.ToUpper(runes[0])
	}
	return string(runes)
}

func (r *report) scope() string {
	scope := count(len(r.outcome), "design situation", "design situations")
	if len(r.Families) > 1 {
		scope += " in " + count(len(r.Families), "family", "families")
	}
	return scope
}

func (r *report) targetInWords() string {
	if !r.hasOneTarget() {
		targets := calibration.Span{Min: math.Inf(1), Max: math.Inf(-1)}
		for _, f := range r.Families {
			if !math.IsNaN(f.Target) {
				targets = calibration.Span{Min: min(targets.Min, f.Target), Max: max(targets.Max, f.Target)}
			}
		}
		return "targets by family of β = " + page.Text(spanCell(targets, page.TwoDecimals))
	}
	if r.Families[0].Part.Target.Text == "current" {
		return fmt.Sprintf("a target of β\u00a0=\u00a0%s, the current mean", page.ThreeDecimals.Of(r.Target))
	}
	if preset := r.Families[0].Part.Target.Text; strings.Contains(preset, "/") {
		return fmt.Sprintf("a target of β\u00a0=\u00a0%s (%s)", page.TwoDecimals.Of(r.Target), page.Plain(preset))
	}
	return fmt.Sprintf("a target of β\u00a0=\u00a0%s", page.AsWritten.Of(r.Target))
}

func (r *report) finding() (paragraphs []page.Block) {
	var sentences []string
	endParagraph := func() { paragraphs, sentences = append(paragraphs, page.Paragraph(strings.Join(sentences, " "))), nil }
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	against := ""
	if r.hasTarget() {
		against = ", with " + r.targetInWords()
	}
	say("The study covers %s%s, for %s.", r.scope(), against, r.periodInWords())
	switch {
	case r.isDesign():
		say("%s", r.designInWords())
	case r.Current == nil:
		say("As it is written, the limit state has %s.", betaInWords(r.outcome))
	default:
		say("The current factors give %s.", betaInWords(r.Current.Situations))
	}
	if r.Calibrated != nil {
		endParagraph()
		sentences = r.calibrationInWords()
	} else if demands := r.demandsInWords(); demands != "" && len(r.Unmet) == 0 {
		say("That meets what is required: %s.", demands)
	}
	if verdict := r.verdict(); verdict != "" {
		say("%s", verdict)
	}
	if len(r.outcome) > 1 && !r.isOnTarget() {
		say("The lowest β is in the situation “%s”%s.", page.Plain(page.Shorten(lowestOf(r.outcome).ID, 200)), tiesInWords(r.outcome))
	}
	endParagraph()
	paragraphs, sentences = append(paragraphs, r.evidenceInWords()...), r.firmnessInWords()
	say("The values of β are from %s. %s", r.fullMethod(), r.checkInWords())
	endParagraph()
	return paragraphs
}

// verdict compares a single member with its target.
func (r *report) verdict() string {
	switch s := &r.outcome[0]; {
	case len(r.outcome) > 1 || !r.hasTarget() || r.isDesign() || r.Calibrated != nil:
		return ""
	case isLow(s):
		return fmt.Sprintf("That is %s below the target.", page.ThreeDecimals.Of(s.Target-s.Beta))
	}
	return "That meets the target."
}

func tiesInWords(situations []calibration.Situation) string {
	lowest, ties := lowestOf(situations).Beta, -1
	for i := range situations {
		if situations[i].Beta < lowest+0.0005 {
			ties++
		}
	}
	if ties == 0 {
		return ""
	}
	return " and " + count(ties, "other", "others")
}

func betaInWords(situations []calibration.Situation) string {
	if len(situations) == 1 {
		return fmt.Sprintf("β\u00a0=\u00a0%s, a probability of failure of %s", page.TwoDecimals.Of(situations[0].Beta), page.Probability.Of(situations[0].Pf))
	}
	t := tallyOf(situations, betaOf)
	return fmt.Sprintf("a weighted mean β of %s, with values from %s to %s", page.TwoDecimals.Of(t.mean()), page.TwoDecimals.Of(t.Min), page.TwoDecimals.Of(t.Max))
}
