package page

import (
	"strings"
	"unicode/utf8"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// greek has the letters that a name may spell out.
var greek = map[string]string{
	"alpha":   "α",
	"beta":    "β",
	"gamma":   "γ",
	"delta":   "δ",
	"epsilon": "ε",
	"zeta":    "ζ",
	"eta":     "η",
	"theta":   "θ",
	"kappa":   "κ",
	"lambda":  "λ",
	"mu":      "μ",
	"nu":      "ν",
	"xi":      "ξ",
	"pi":      "π",
	"rho":     "ρ",
	"sigma":   "σ",
	"tau":     "τ",
	"phi":     "φ",
	"chi":     "χ",
	"psi":     "ψ",
	"omega":   "ω",
	"Gamma":   "Γ",
	"Delta":   "Δ",
	"Theta":   "Θ",
	"Phi":     "Φ",
	"Psi":     "Ψ",
	"Omega":   "Ω",
}

// Symbol sets a name as an engineer writes it: gamma_G as γ with a subscript G. A name made of words stays as it is.
func Symbol(name string) string {
	const longestBase = 3 // letters before the subscript

	name = Plain(name)
	parts := strings.Split(name, "_")

	// Digits after a Greek letter begin the subscript, as in psi0.
	base := strings.TrimRight(parts[0], "0123456789")
	if letter, isGreek := greek[base]; isGreek {
		digits := parts[0][len(base):]
		parts[0] = letter
		if digits != "" {
			parts = append([]string{letter, digits}, parts[1:]...)
		}
	}

	hasEmptyPart := strings.Contains("_"+name+"_", "__")
	if utf8.RuneCountInString(parts[0]) > longestBase || strings.Contains(name, " ") || hasEmptyPart {
		return name
	}
	if len(parts) == 1 {
		return parts[0]
	}

	for i, part := range parts {
		if letter, isGreek := greek[part]; isGreek {
			parts[i] = letter
		}
	}
	return parts[0] + Subscript(strings.Join(parts[1:], ","))
}

// The tokens of a formula. A number is one so that its exponent is not taken for a name and a minus.
const (
	gammaCallToken = `(?i:gamma(_lower|_upper)?)\(`
	numberToken    = `[\d.]+([eE][-+]?\d+)?`
	nameToken      = `[\pL_][\pL\pM\pN_]*`
	signToken      = `\*\*|[<>]=|[-*]`
)

var formulaToken = lazy.Regexp(gammaCallToken + "|" + numberToken + "|" + nameToken + "|" + signToken)

// formulaSigns has the tokens that print sets otherwise than a keyboard.
var formulaSigns = map[string]string{
	"**":           "^",
	"*":            "·",
	"-":            "−",
	">=":           "≥",
	"<=":           "≤",
	"gamma(":       "Γ(",
	"gamma_lower(": "γ(",
	"gamma_upper(": "Γ(",
}

// Formula sets the names and signs of a formula.
func Formula(text string) string {
	return formulaToken().ReplaceAllStringFunc(Plain(text), func(token string) string {
		if sign, ok := formulaSigns[strings.ToLower(token)]; ok {
			return sign
		}
		return Symbol(token)
	})
}

var distributionNames = strings.NewReplacer(
	"gumbel_min", "Gumbel (minima)",
	"gumbel", "Gumbel",
	"weibull", "Weibull",
	"frechet", "Fréchet",
	"gev", "GEV",
	"student", "Student",
	"pareto", "generalised Pareto",
	"hermite", "Hermite",
)

// LawInWords spells the names of distributions as running text does.
func LawInWords(names string) string { return distributionNames.Replace(names) }

// ExclusionsInWords says which actions of a code are never present together, given its lists of them.
func ExclusionsInWords(lists [][]string) string {
	var texts []string
	for _, list := range lists {
		switch len(list) {
		case 1:
			texts = append(texts, "two "+list[0]+" actions")
		case 2:
			texts = append(texts, list[0]+" and "+list[1])
		default:
			texts = append(texts, "any two of "+strings.Join(list, ", "))
		}
	}
	return strings.Join(texts, "; ")
}
