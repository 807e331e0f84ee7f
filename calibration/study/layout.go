package study

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/input/marginal"
)

// The sheets of a study workbook. A result workbook has its own sheet of situations, so there the study's has another name.
const (
	studySheet, variableSheet, factorSheet, ruleSheet = "Study", "Variables", "Factors", "Rules"
	situationSheet, gridSheet, familySheet            = "Situations", "Grid", "Families"
	sectionSheet, situationSheetInResult              = "Sections", "Study situations"
)

// Where the other headers are the user's names, these two stand in brackets, which no name can.
const familyHeader, noteHeader = "(family)", "(note)"

// none is the value of a setting that a family leaves empty on purpose.
const none = "none"

// A shape is how a setting's cells Name, Value and To make its node.
type shape int

const (
	singleShape shape = iota
	namedShape
	listShape
	intervalShape
	namedIntervalShape
	correlationShape
	emptyShape
)

// A setting is a kind of row on the sheets Study and Rules.
type setting struct {
	label, sheet, path string
	shape              shape
	meaning            string
}

func (s setting) keys() []string { return strings.Split(s.path, ".") }

var settings = []setting{
	{"format", studySheet, "format", singleShape, "The version of this layout."},
	{"title", studySheet, "title", singleShape, "The heading of the reports."},
	{"meta", studySheet, "meta", namedShape, "Text for the reports, under a Name such as author."},
	{"target", studySheet, "target", singleShape, "A β such as 3.8, or current, or a name such as en1990-2002/RC2."},
	{"period", studySheet, "period", singleShape, "The reference period of every β, such as 50 years."},
	{"combination", studySheet, "combination", singleShape, "How actions that vary in time are combined."},
	{"time variable", studySheet, "time.variable", singleShape, "The name of the age, in years, for a limit state that changes with it."},
	{"time aim", studySheet, "time.aim", singleShape, "Whether β is that of the whole period, or of its worst year."},
	{"survived", studySheet, "time.survived", singleShape, "The structure's age at the start of the period, such as 30 years."},
	{"objective", studySheet, "calibration.objective", singleShape, "What the factors minimise."},
	{"beta_min", studySheet, "calibration.beta_min", singleShape, "No situation may fall below this β."},
	{"step", studySheet, "calibration.step", singleShape, "Also find the best multiples of this, such as 0.05."},
	{"method", studySheet, "calibration.method", singleShape, "How β is computed."},
	{"pull", studySheet, "calibration.pull", singleShape, "The strength of the pull towards the design points' factors."},
	{"seed", studySheet, "calibration.seed", singleShape, "Where the random numbers start."},
	{"constraint", studySheet, "calibration.constraints", listShape, "An inequality of factors."},
	{"range", studySheet, "calibration.ranges", namedIntervalShape, "For --firmness: Name runs from Value to To."},
	{"parameter", studySheet, "parameters", namedShape, "A number or text that formulas use by its Name."},
	{"correlation", studySheet, "correlation", correlationShape, "Name is two variables, such as R, Q."},
	{"situation weight", studySheet, "situations.weight", singleShape, "A formula that multiplies each situation's weight."},
	{"situations", studySheet, "situations", emptyShape, "With the value none, the family has one situation."},

	{"define", ruleSheet, "define", namedShape, "A formula that others use by its Name."},
	{"limit state", ruleSheet, "limit_state", singleShape, "Failure is g ≤ 0."},
	{"system part", ruleSheet, "limit_states", namedShape, "One of several limit states."},
	{"system", ruleSheet, "system", singleShape, "How they fail together, such as series(a, parallel(b, c))."},
	{"given", ruleSheet, "given", listShape, "An inequality that is known to have held, such as a proof load that was carried."},
	{"design variable", ruleSheet, "design.variable", singleShape, "The name of z, which the rules size."},
	{"design range", ruleSheet, "design.range", intervalShape, "z lies between Value and To."},
	{"design variables", ruleSheet, "design.variables", namedIntervalShape, "One of several, which lies between Value and To."},
	{"size", ruleSheet, "design.sections", listShape, "One of the values that z can take."},
	{"cost", ruleSheet, "design.cost", singleShape, "What the sizes minimise."},
	{"code", ruleSheet, "design.code", singleShape, "Its combinations give the design values, such as Q_d."},
	{"rule", ruleSheet, "design.rules", namedShape, "resistance >= effect, in X_k, X_d, factors and z."},
}

// offered are the settings that a workbook has a row for even if they are left out.
var offered = []string{"title", "target", "period", "objective", "beta_min", "step", "method", "limit state", "design variable", "code"}

func choicesOf(label string) []string {
	switch label {
	case "objective":
		return []string{"beta", "pf", "log-pf", "lind", "minimax", "material"}
	case "method":
		return []string{"form", "sorm", "integral"}
	case "combination":
		return []string{"turkstra", "exact"}
	case "time aim":
		return []string{"cumulative", "yearly"}
	case "code":
		return codes.Names()
	case "dist", "companion dist":
		return marginal.LawNames()
	case "action":
		var actions []string
		for _, name := range []string{"en1990-2002/6.10", "asce7-22/lrfd"} {
			code, _ := codes.BuiltIn(name) // they are embedded
			actions = append(actions, slices.DeleteFunc(code.Actions(), func(action string) bool { return slices.Contains(actions, action) })...)
		}
		return actions
	}
	return nil
}

var columnHelp = map[string]string{
	"dist": "The distribution, or a parameter that holds one.", "mean": "A number or a formula. Or give nominal with bias or with fractile.",
	"cov": "The coefficient of variation, such as 0.15 or 15%. Or give std.", "std": "The standard deviation.",
	"nominal": "The characteristic value.", "bias": "The mean over the nominal value.",
	"fractile": "The probability below the characteristic value, such as 5% or 98%.", "period": "The distribution is that of the maximum over this period, such as 1 year.",
	"action": "Its category in the code.", "interval": "The action is renewed at this interval, such as 1 day.",
	"data":  "Test results with semicolons between them, or the path of a file.",
	"value": "That of the current code.", "min": "With max, frees the factor for calibration.", "max": "With min, frees the factor for calibration.",
	"of":     "The variable that the factor belongs to, for the pull.",
	"Family": "Leave it empty for a row that holds in all families.", familyHeader: "Leave it empty for a row that holds in all families.",
	"weight": "Weights are scaled to sum to 1.", "Note": "Your own comment.", noteHeader: "Your own comment.",
	"Values": "Instead of From, To and Count: one value in each cell, from here to the right.",
}
