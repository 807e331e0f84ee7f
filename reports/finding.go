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
	"github.com/codecalibration/calibrate/internal/page"
	"github.com/codecalibration/calibrate/internal/suggest"
)

// cover is all that someone needs in order to vote.
func (r *report) cover() []page.Block {
	blocks := []page.Block{r.meta(), page.Heading("Finding"), r.finding()}
	blocks = append(blocks, r.keyTables()...)
	if blocks = append(blocks, r.warnings()...); r.coverHasRoom() {
		return append(blocks, r.histogram()...)
	}
	return blocks
}

// coverHasRoom reports whether the first page is likely to hold a chart as well.
func (r *report) coverHasRoom() bool {
	return len(r.Factors)+2*len(r.Warnings)+len(r.Study.Meta) <= 6 && !r.has(isTimed) && !r.hasCombinations() && r.Current != nil
}

func (r *report) workbookSummary() []page.Block {
	blocks := append([]page.Block{r.finding()}, r.keyTables()...)
	blocks = slices.Concat(blocks, r.warnings(), r.familyTable(), r.sensitivityTables(lowestOf(r.outcome)), r.charts())
	return append(blocks, page.Heading("About this study"), r.meta())
}

func (r *report) terminal() []page.Block {
	blocks := []page.Block{page.Heading(page.Shorten(r.title(), 300))}
	scope := r.scope()
	if r.hasTarget() {
		scope += "; " + r.targetInWords()
	}
	blocks = append(blocks, page.Paragraph(capital(fmt.Sprintf("%s; reference period %s; by %s.", scope, page.Plain(r.Period), r.shortMethod()))))
	if changes := r.changes(); changes != "" {
		blocks = append(blocks, page.Paragraph("Changed for this run: "+changes+"."))
	}
	blocks = append(blocks, r.keyTables()...)
	if verdict := r.verdict(); verdict != "" {
		blocks = append(blocks, page.Paragraph(strings.Replace(verdict, "That", "β", 1)))
	}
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

// withSymbols sets the factors that a warning names as the tables do.
func (r *report) withSymbols(warning calibration.Warning) string {
	words := strings.Split(page.Plain(warning.Message), " ")
	for i, word := range words {
		name := strings.TrimSuffix(word, ",")
		if warning.Code != "unused" && slices.ContainsFunc(r.Factors, func(f calibration.Factor) bool { return f.Name == name }) {
			words[i] = page.Symbol(name) + word[len(name):]
		}
	}
	return strings.Join(words, " ")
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

func (r *report) finding() page.Paragraph {
	var sentences []string
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	against := ""
	if r.hasTarget() {
		against = ", with " + r.targetInWords()
	}
	say("The study covers %s%s, for a reference period of %s.", r.scope(), against, page.Plain(r.Period))
	switch {
	case r.isDesign():
		say("Each situation is sized to meet its target exactly. The partial factors below lead from its characteristic values to its design point.")
	case r.Current == nil:
		say("As it is written, the limit state has %s.", betaInWords(r.outcome))
	default:
		say("The current factors give %s.", betaInWords(r.Current.Situations))
	}
	if r.Calibrated != nil {
		sentences = append(sentences, r.calibrationInWords()...)
	}
	if verdict := r.verdict(); verdict != "" {
		say("%s", verdict)
	}
	if len(r.outcome) > 1 && !r.isDesign() {
		say("The lowest β is in the situation “%s”%s.", page.Plain(page.Shorten(lowestOf(r.outcome).ID, 200)), tiesInWords(r.outcome))
	}
	say("The values of β are from %s. %s", r.fullMethod(), r.checkInWords())
	return page.Paragraph(strings.Join(sentences, " "))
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

func (r *report) calibrationInWords() []string {
	var factors []string
	for _, f := range r.Factors {
		if value := r.Calibrated.Factors.Number(f.Name); f.IsFree() || value != f.Current {
			factors = append(factors, fmt.Sprintf("%s\u00a0=\u00a0%s (now\u00a0%s)", page.Symbol(f.Name), factorCell(value), page.AsWritten.Of(f.Current)))
		}
	}
	if len(factors) == 0 {
		return []string{"No factor is free, so none was calibrated."}
	}
	sentences := []string{fmt.Sprintf("Within the bounds, β comes closest to the target with %s.", suggest.List(factors, 8)),
		fmt.Sprintf("That gives %s.", betaInWords(r.outcome))}
	if len(r.outcome) > 1 {
		sentences = append(sentences, fmt.Sprintf("The root-mean-square distance from the target goes from %s to %s.",
			page.TwoDecimals.Of(math.Sqrt(r.Current.Objective)), page.TwoDecimals.Of(math.Sqrt(r.Calibrated.Objective))))
	}
	if change := page.Change.Of(r.Calibrated.Material - 1); r.hasRules() && change.Exists() && r.zIsMaterial() {
		sentences = append(sentences, fmt.Sprintf("Material, measured by %s, changes by %s on average.", r.zName(), change))
	} else if r.hasRules() && change.Exists() {
		sentences = append(sentences, fmt.Sprintf("The %s that the rules allow changes by %s on average.", r.zName(), change))
	}
	return sentences
}

// zIsMaterial is false where a larger z, such as a span or a stress, does not mean more material.
func (r *report) zIsMaterial() bool {
	return !r.has(func(s *calibration.Situation) bool { return s.ZIsLargest })
}

func (r *report) materialLabel() string {
	if r.zIsMaterial() {
		return "Change in material"
	}
	return "Change in " + r.zName()
}
