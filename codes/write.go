package codes

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// preamble teaches the format to whoever edits the file.
const preamble = `# A design code for calibrate. A study uses it with: design: {code: THIS-FILE.yaml}
# exclusive:    the actions of each list are never present together; in a list of one, no two of that kind are
# always:       the action takes any one of its factors, such as unfavourable or favourable
# leading:      each of these actions leads in turn
# accompanying: an action that does not lead is present with this factor, or absent
# either:       of each set, at most one term is present
# A name such as psi0 means psi0_ACTION_under_LEADER, or else psi0_ACTION, if there is such a factor.
# When you change a value, change or remove its status.
`

// YAML returns the code as a file that stands by itself.
func (c *Code) YAML() []byte {
	var out strings.Builder
	fmt.Fprintf(&out, "%sformat: 1\ntitle: %q\nstatus: %q\n", preamble, c.Title, c.Status)
	if c.Notes != "" {
		fmt.Fprintf(&out, "notes: %q\n", c.Notes)
	}

	out.WriteString("actions:\n")
	for _, g := range c.Groups {
		fmt.Fprintf(&out, "  %s: [%s]\n", quoteIfNeeded(g.Name), strings.Join(g.Actions, ", "))
	}

	if len(c.Exclusive) > 0 {
		out.WriteString("exclusive:\n")
	}
	for _, list := range c.Exclusive {
		var names []string
		for _, name := range list {
			names = append(names, quoteIfNeeded(name))
		}
		fmt.Fprintf(&out, "  - [%s]\n", strings.Join(names, ", "))
	}

	if len(c.Factors) > 0 {
		out.WriteString("factors:\n")
	}
	for _, f := range c.Factors {
		fmt.Fprintf(&out, "  %s: %s\n", f.Name, c.factorYAML(f))
	}

	out.WriteString("combinations:\n")
	for _, combination := range c.Combinations {
		combination.writeYAML(&out)
	}
	return []byte(out.String())
}

// factorYAML gives a factor's value, with its status if that is not the code's.
func (c *Code) factorYAML(f Factor) string {
	value := strconv.FormatFloat(f.Value, 'g', -1, 64)
	if math.IsNaN(f.Value) {
		value = "none"
	}
	if f.ReplacedBy != "" {
		return fmt.Sprintf("{value: %s, status: %s, replaced_by: %s}", value, quoteIfNeeded(f.Status), f.ReplacedBy)
	}
	if f.Status == c.Status {
		return value
	}
	return fmt.Sprintf("{value: %s, status: %s}", value, quoteIfNeeded(f.Status))
}

func (c Combination) writeYAML(out *strings.Builder) {
	writeTerms := func(key string, terms []Term) {
		if terms != nil {
			fmt.Fprintf(out, "    %s: %s\n", key, termsYAML(terms))
		}
	}

	fmt.Fprintf(out, "  %q:\n", c.Name)
	writeTerms("always", c.Always)
	writeTerms("leading", c.Leading)
	writeTerms("accompanying", c.Accompanying)
	if len(c.Either) > 0 {
		out.WriteString("    either:\n")
	}
	for _, set := range c.Either {
		fmt.Fprintf(out, "      - %s\n", termsYAML(set))
	}
}

// termsYAML gives terms as a map on one line.
func termsYAML(terms []Term) string {
	var parts []string
	for _, t := range terms {
		var factors []string
		for _, f := range t.Factors {
			factors = append(factors, quoteIfNeeded(f))
		}
		value := strings.Join(factors, ", ")
		if len(factors) > 1 {
			value = "[" + value + "]"
		}
		parts = append(parts, quoteIfNeeded(t.Action)+": "+value)
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// quoteIfNeeded quotes text that holds a character which means something to YAML.
func quoteIfNeeded(text string) string {
	const (
		specialAnywhere = ",:#[]{}\"'\n"
		specialAtStart  = "*&!|>%@`-?"
	)
	if text == "" || strings.ContainsAny(text, specialAnywhere) || strings.ContainsAny(text[:1], specialAtStart) {
		return strconv.Quote(text)
	}
	return text
}

// String writes the combination as an engineer would, with the names of actions and groups.
func (c Combination) String() string {
	var parts []string
	for _, t := range c.Always {
		parts = append(parts, t.inWords(""))
	}
	parts = appendOneOf(parts, c.Leading, "leading ")
	for _, t := range c.Accompanying {
		if c.Leading != nil {
			parts = append(parts, "Σ "+t.inWords("other "))
		} else {
			parts = append(parts, t.inWords(""))
		}
	}
	for _, set := range c.Either {
		parts = appendOneOf(parts, set, "")
	}
	return strings.Join(parts, " + ")
}

// inWords gives a term as factor × action, with a role such as "leading " before the action.
func (t Term) inWords(role string) string {
	if len(t.Factors) > 1 {
		return fmt.Sprintf("(%s) × %s%s", strings.Join(t.Factors, " or "), role, t.Action)
	}
	return fmt.Sprintf("%s × %s%s", t.Factors[0], role, t.Action)
}

// appendOneOf appends terms of which only one applies at a time, in brackets if there are several.
func appendOneOf(parts []string, terms []Term, role string) []string {
	var options []string
	for _, t := range terms {
		options = append(options, t.inWords(role))
	}
	if len(options) > 1 {
		return append(parts, "["+strings.Join(options, " or ")+"]")
	}
	return append(parts, options...)
}
