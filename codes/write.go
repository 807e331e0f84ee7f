package codes

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

const preamble = `# A design code for calibrate. A study uses it with: design: {code: THIS-FILE.yaml}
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
		fmt.Fprintf(&out, "  %s: [%s]\n", scalar(g.Name), strings.Join(g.Actions, ", "))
	}
	if len(c.Factors) > 0 {
		out.WriteString("factors:\n")
	}
	for _, f := range c.Factors {
		value := strconv.FormatFloat(f.Value, 'g', -1, 64)
		if math.IsNaN(f.Value) {
			value = "none"
		}
		if f.Status != c.Status {
			value = fmt.Sprintf("{value: %s, status: %s}", value, scalar(f.Status))
		}
		fmt.Fprintf(&out, "  %s: %s\n", f.Name, value)
	}
	out.WriteString("combinations:\n")
	for _, combination := range c.Combinations {
		fmt.Fprintf(&out, "  %q:\n", combination.Name)
		for i, terms := range [][]Term{combination.Always, combination.Leading, combination.Accompanying} {
			if terms != nil {
				fmt.Fprintf(&out, "    %s: %s\n", [...]string{"always", "leading", "accompanying"}[i], flow(terms))
			}
		}
		for i, set := range combination.Either {
			if i == 0 {
				out.WriteString("    either:\n")
			}
			fmt.Fprintf(&out, "      - %s\n", flow(set))
		}
	}
	return []byte(out.String())
}

func scalar(text string) string {
	if text == "" || strings.ContainsAny(text, ",:#[]{}\"'\n") || strings.ContainsAny(text[:1], "*&!|>%@`-?") {
		return strconv.Quote(text)
	}
	return text
}

func flow(terms []Term) string {
	var parts []string
	for _, t := range terms {
		var factors []string
		for _, f := range t.Factors {
			factors = append(factors, scalar(f))
		}
		value := strings.Join(factors, ", ")
		if len(factors) > 1 {
			value = "[" + value + "]"
		}
		parts = append(parts, scalar(t.Action)+": "+value)
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// String writes the combination as an engineer would, with the names of actions and groups.
func (c Combination) String() string {
	term := func(t Term, role string) string {
		if len(t.Factors) > 1 {
			return fmt.Sprintf("(%s) × %s%s", strings.Join(t.Factors, " or "), role, t.Action)
		}
		return fmt.Sprintf("%s × %s%s", t.Factors[0], role, t.Action)
	}
	var parts []string
	oneOf := func(terms []Term, role string) {
		var options []string
		for _, t := range terms {
			options = append(options, term(t, role))
		}
		if len(options) > 1 {
			options = []string{"[" + strings.Join(options, " or ") + "]"}
		}
		parts = append(parts, options...)
	}
	for _, t := range c.Always {
		parts = append(parts, term(t, ""))
	}
	oneOf(c.Leading, "leading ")
	for _, t := range c.Accompanying {
		if c.Leading != nil {
			parts = append(parts, "Σ "+term(t, "other "))
		} else {
			parts = append(parts, term(t, ""))
		}
	}
	for _, set := range c.Either {
		oneOf(set, "")
	}
	return strings.Join(parts, " + ")
}
