package study

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/input/marginal"
)

// The sheets of a study workbook.
const (
	studySheet     = "Study"
	variableSheet  = "Variables"
	factorSheet    = "Factors"
	ruleSheet      = "Rules"
	situationSheet = "Situations"
	gridSheet      = "Grid"
	familySheet    = "Families"
	sectionSheet   = "Sections"

	// A result workbook has its own sheet of situations, so there the study's has another name.
	situationSheetInResult = "Study situations"
)

// Where the other headers are the user's names, these two stand in brackets, which no name can.
const (
	familyHeader = "(family)"
	noteHeader   = "(note)"
)

// isFamilyColumn reports whether a parameter can be a header on the sheet of families.
func isFamilyColumn(name string) bool {
	return !slices.Contains([]string{"name", "weight", "target"}, strings.ToLower(name))
}

// choicesOf returns the drop-down list for a setting or for a column of the variables, or nil.
func choicesOf(label string) []string {
	switch label {
	case "objective":
		return []string{"beta", "pf", "log-pf", "lind", "minimax", "material"}
	case "method":
		return []string{"form", "sorm", "integral"}
	case "combination":
		return []string{"turkstra", "exact"}
	case "extreme":
		return []string{"max", "min"}
	case "time aim":
		return []string{"cumulative", "yearly"}
	case "code":
		return codes.Names()
	case "dist", "companion dist":
		return marginal.LawNames()
	case "action":
		return usualActions()
	}
	return nil
}

// usualActions returns the categories of action in EN 1990 and in ASCE 7, each once.
func usualActions() (actions []string) {
	for _, name := range []string{"en1990-2002/6.10", "asce7-22/lrfd"} {
		code, _ := codes.BuiltIn(name) // they are embedded
		actions = appendMissing(actions, code.Actions())
	}
	return actions
}

// appendMissing appends those of the words that list does not have yet.
func appendMissing(list, words []string) []string {
	known := list
	for _, word := range words {
		if !slices.Contains(known, word) {
			list = append(list, word)
		}
	}
	return list
}

// columnHelp is the help for a column, by its header.
var columnHelp = map[string]string{
	"dist":       "The distribution, or a parameter that holds one.",
	"from":       "A model of the library, as calibrate codes lists them. The other cells go before its values.",
	"mean":       "A number or a formula. Or give nominal with bias or with fractile.",
	"cov":        "The coefficient of variation, such as 0.15 or 15%. Or give std.",
	"std":        "The standard deviation.",
	"nominal":    "The characteristic value.",
	"bias":       "The mean over the nominal value.",
	"fractile":   "The probability below the characteristic value, such as 5% or 98%.",
	"period":     "The distribution is that of the extreme over this period, such as 1 year.",
	"extreme":    "Whether the period is that of a max or a min. It is min for gumbel_min, and else max.",
	"action":     "Its category in the code.",
	"interval":   "The action is renewed at this interval, such as 1 day.",
	"data":       "Test results with semicolons between them, or the path of a file.",
	"column":     "The header of the values in the file.",
	"where":      "A condition that the rows of the file must meet, such as age == 28.",
	"by":         "The column that names the groups. It becomes a parameter.",
	"predicted":  "A header or a formula of the columns. The variable is then test over prediction.",
	"missing":    "Marks for a missing value, with semicolons between them.",
	"date":       "The column of the dates. The variable is then each year's extreme.",
	"value":      "That of the current code.",
	"min":        "With max, frees the factor for calibration.",
	"max":        "With min, frees the factor for calibration.",
	"of":         "The variable that the factor belongs to, for the pull.",
	"per":        "A parameter, or family: there is one such factor for each of its values.",
	"Family":     "Leave it empty for a row that holds in all families.",
	familyHeader: "Leave it empty for a row that holds in all families.",
	"weight":     "Weights are scaled to sum to 1.",
	"Note":       "Your own comment.",
	noteHeader:   "Your own comment.",
	"Values":     "Instead of From, To and Count: one value in each cell, from here to the right.",
}
