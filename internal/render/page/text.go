package page

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// A subscript stands between these two marks, which [Plain] removes from users' text.
const (
	subscriptStart = "\x0e"
	subscriptEnd   = "\x0f"
)

// Printable replaces the characters that could steer a terminal or reorder a line. It keeps line ends.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n':
		case r == '\t' || r == '\r' || r == '\u2028' || r == '\u2029':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == 0xfffe || r == 0xffff:
			return utf8.RuneError
		}
		return r
	}, text)
}

// Plain makes a user's text safe to put into a line of a report.
func Plain(text string) string { return strings.ReplaceAll(Printable(text), "\n", " ") }

// Subscript marks text to be set low.
func Subscript(text string) string { return subscriptStart + text + subscriptEnd }

// Runs yields the pieces of text, each with whether it is a subscript.
func Runs(text string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		for text != "" {
			var level, low string
			level, text, _ = strings.Cut(text, subscriptStart)
			low, text, _ = strings.Cut(text, subscriptEnd)
			if (level != "" && !yield(level, false)) || (low != "" && !yield(low, true)) {
				return
			}
		}
	}
}

var underscores = strings.NewReplacer(subscriptStart, "_", subscriptEnd, "")

// Flat writes subscripts as γ_G, for a medium that has none.
func Flat(text string) string { return underscores.Replace(text) }

var greek = map[string]string{"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η",
	"theta": "θ", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ",
	"phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω", "Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Phi": "Φ", "Psi": "Ψ", "Omega": "Ω"}

// Symbol sets a name as an engineer writes it: gamma_G as γ with a subscript G. A name made of words stays as it is.
func Symbol(name string) string {
	name = Plain(name)
	parts := strings.Split(name, "_")
	base := strings.TrimRight(parts[0], "0123456789")
	if letter, ok := greek[base]; ok {
		if digits := parts[0][len(base):]; digits != "" {
			parts = append([]string{"", digits}, parts[1:]...)
		}
		parts[0] = letter
	}
	if utf8.RuneCountInString(parts[0]) > 3 || strings.Contains(name, " ") || strings.Contains("_"+name+"_", "__") {
		return name
	}
	if len(parts) == 1 {
		return parts[0]
	}
	for i, part := range parts {
		if letter, ok := greek[part]; ok {
			parts[i] = letter
		}
	}
	return parts[0] + Subscript(strings.Join(parts[1:], ","))
}

var (
	formulaToken = lazy.Regexp(`(?i:gamma(_lower|_upper)?)\(|[\d.]+([eE][-+]?\d+)?|[\pL_][\pL\pM\pN_]*|\*\*|[<>]=|[-*]`)
	formulaSigns = map[string]string{"**": "^", "*": "·", "-": "−", ">=": "≥", "<=": "≤", "gamma(": "Γ(", "gamma_lower(": "γ(", "gamma_upper(": "Γ("}
)

// Formula sets the names and signs of a formula.
func Formula(text string) string {
	return formulaToken().ReplaceAllStringFunc(Plain(text), func(token string) string {
		if sign, ok := formulaSigns[strings.ToLower(token)]; ok {
			return sign
		}
		return Symbol(token)
	})
}

var lawNames = strings.NewReplacer("gumbel_min", "Gumbel (minima)", "gumbel", "Gumbel", "weibull", "Weibull", "frechet", "Fréchet", "gev", "GEV", "student", "Student")

// LawInWords spells the names of distributions as running text does.
func LawInWords(names string) string { return lawNames.Replace(names) }
