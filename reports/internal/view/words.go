package view

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// Equals is an equals sign at which no line breaks.
const Equals = "\u00a0=\u00a0"

// Pf is the symbol of the probability of failure.
var Pf = "P" + page.Subscript("f")

// Capital makes the first letter a capital, unless it may be a symbol such as β.
func Capital(text string) string {
	runes := []rune(text)
	if len(runes) > 0 && runes[0] < unicode.MaxASCII {
		runes[0] = unicode.ToUpper(runes[0])
	}
	return string(runes)
}

// Count writes a number of things, as "one row" or "12,000 rows".
func Count(n int, one, many string) string {
	if n == 1 {
		return "one " + one
	}

	digits := fmt.Sprint(n)
	if n > 9999 {
		for i := len(digits) - 3; i > 0; i -= 3 {
			digits = digits[:i] + "," + digits[i:]
		}
	}
	return digits + " " + many
}

// Sentences collect the text of a paragraph.
type Sentences []string

// Add appends a sentence.
func (s *Sentences) Add(sentence string) { *s = append(*s, sentence) }

// Addf appends a sentence in the manner of [fmt.Sprintf].
func (s *Sentences) Addf(format string, args ...any) { s.Add(fmt.Sprintf(format, args...)) }

// Paragraph joins the sentences.
func (s Sentences) Paragraph() page.Paragraph { return page.Paragraph(strings.Join(s, " ")) }

// BetaInWords gives the β of one situation, or the mean and the span of several.
func BetaInWords(situations []calibration.Situation) string {
	two := page.TwoDecimals.Of
	if len(situations) == 1 {
		s := &situations[0]
		return fmt.Sprintf("β"+Equals+"%s, a probability of failure of %s", two(s.Beta), page.Probability.Of(s.Pf))
	}

	t := TallyOf(situations, Beta)
	return fmt.Sprintf("a weighted mean β of %s, with values from %s to %s", two(t.Mean()), two(t.Min), two(t.Max))
}

// TiesInWords follows the name of the lowest situation, as " and 3 others" that show the same β. It may be "".
func TiesInWords(situations []calibration.Situation) string {
	lowest := Lowest(situations).Beta
	ties := -1 // the lowest itself is no tie
	for i := range situations {
		if situations[i].Beta < lowest+Unseen {
			ties++
		}
	}

	if ties == 0 {
		return ""
	}
	return " and " + Count(ties, "other", "others")
}

// Title is the study's title, or else the name of its file.
func (r *Report) Title() string {
	return page.Plain(cmp.Or(r.Study.Title, filepath.Base(r.Study.File)))
}

// ScopeInWords counts the situations and the families.
func (r *Report) ScopeInWords() string {
	scope := Count(len(r.Outcome), "design situation", "design situations")
	if len(r.Families) > 1 {
		scope += " in " + Count(len(r.Families), "family", "families")
	}
	return scope
}

// PeriodInWords says what every β is the index of.
func (r *Report) PeriodInWords() string {
	text := "a reference period of " + page.Plain(r.Period)
	if r.Aim == "yearly" {
		text = "the worst single year of " + page.Plain(r.Period)
	}
	if r.Survived > 0 {
		text += fmt.Sprintf(", after %s years survived", page.AsWritten.Of(r.Survived))
	}
	if slices.ContainsFunc(r.Families, func(f calibration.Family) bool { return len(f.Part.Given) > 0 }) {
		text += ", given what is known to have held"
	}
	return text
}

// ActionsInWords says how the actions that vary in time were combined.
func (r *Report) ActionsInWords() string {
	if r.Has(IsExactSum) {
		return "The actions that vary in time are summed exactly, as square waves."
	}
	return "The actions that vary in time are combined by Turkstra's rule: " +
		"each leads in turn, and the lowest β counts."
}

// RequirementsInWords lists the floor on β and the constraints on the factors. It is "" if there are none.
func (r *Report) RequirementsInWords() string {
	var requirements []string
	if r.Goal.FloorIsTarget {
		requirements = append(requirements, "no β below its target")
	} else if !math.IsNaN(r.Goal.BetaMin) {
		floor := math.Round(1e4*r.Goal.BetaMin) / 1e4
		requirements = append(requirements, "no β below "+page.AsWritten.Of(floor).String())
	}

	if r.Current != nil {
		for _, constraint := range r.Goal.Constraints {
			requirements = append(requirements, page.Formula(constraint))
		}
	}
	return suggest.List(requirements, 12)
}

// Governing names the rule or the combination that decided a situation's size.
func (r *Report) Governing(s *calibration.Situation) string {
	if r.namesRules && s.Combination != "" {
		return s.Rule + ": " + s.Combination
	}
	return cmp.Or(s.Combination, s.Rule)
}

// ZName is the design variable's symbol if all families agree on it, and else "z".
func (r *Report) ZName() string {
	name := r.Families[0].Part.Design.Variable.Text
	differs := func(f calibration.Family) bool { return f.Part.Design.Variable.Text != name }
	if name == "" || slices.ContainsFunc(r.Families, differs) {
		return "z"
	}
	return page.Symbol(name)
}

// MaterialMeasure names what the material is measured by.
func (r *Report) MaterialMeasure() string {
	if r.HasCost() {
		return "cost"
	}
	return r.ZName()
}

// MaterialLabel heads the change that other factors make to the sizes.
func (r *Report) MaterialLabel() string {
	if r.ZIsMaterial() {
		return "Change in material"
	}
	return "Change in " + r.ZName()
}

// ShortMethod names the method that gave β.
func (r *Report) ShortMethod() string {
	switch r.Method {
	case "form":
		return "FORM"
	case "sorm":
		return "SORM"
	case "integral":
		return "the full integral"
	case "mc":
		return "crude Monte Carlo"
	case "lhs":
		return "Latin hypercube sampling"
	case "is":
		return "importance sampling"
	case "directional":
		return "directional sampling"
	case "line":
		return "line sampling"
	case "subset":
		return "subset simulation"
	}
	return ""
}

// FullMethod names the method that gave β, with no unexplained abbreviation.
func (r *Report) FullMethod() string {
	switch r.Method {
	case "form":
		return "the first-order reliability method (FORM)"
	case "sorm":
		return "the second-order reliability method (SORM), by Tvedt's formula"
	case "integral":
		return "the full probability integral, to ±0.005"
	}
	return r.ShortMethod()
}

// ObjectiveInWords returns the objective's formula, and what its minimum means. docs/decisions.md defines them.
func (r *Report) ObjectiveInWords() (formula, meaning string) {
	switch r.Goal.Objective {
	case "beta":
		return "Σ w (β − target)²", "β comes closest to the target"
	case "pf":
		return "Σ w (" + Pf + " / target − 1)²", "the probability of failure comes closest to its target"
	case "log-pf":
		return "Σ w log₁₀²(" + Pf + " / target)",
			"the logarithm of the probability of failure comes closest to its target"
	case "lind":
		return "Σ w (4.35 d + exp(−4.35 d) − 1)",
			"β comes closest to the target, with too little safety counting for more than too much,"
	case "minimax":
		return "largest |β − target|", "the largest distance from the target is least"
	case "material":
		return "material over the current", "the least material is needed"
	}
	return "", ""
}

// ObjectiveLabel heads the objective's row in a table.
func (r *Report) ObjectiveLabel() string {
	formula, _ := r.ObjectiveInWords()
	return "Objective, " + formula
}
