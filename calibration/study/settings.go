package study

import "strings"

// A shape is how a setting's cells Name, Value and To make its node.
type shape int

const (
	singleShape        shape = iota // Value is the scalar
	namedShape                      // each row adds Name: Value to a map
	listShape                       // each row adds Value to a list
	intervalShape                   // [Value, To]
	namedIntervalShape              // each row adds Name: [Value, To] to a map
	correlationShape                // each row adds [A, B, Value] to a list, where Name is "A, B"
	nameListShape                   // each row adds a list to a list, where Value is "A, B, C"
	emptyShape                      // the only value is none, which makes an empty map
)

// takesName reports whether a row may have something under Name.
func (s shape) takesName() bool {
	return s == namedShape || s == namedIntervalShape || s == correlationShape
}

// isList reports whether the rows are the items of a list.
func (s shape) isList() bool {
	return s == listShape || s == correlationShape || s == nameListShape
}

// isInterval reports whether a row may have something under To.
func (s shape) isInterval() bool {
	return s == intervalShape || s == namedIntervalShape
}

// none is the value of a setting that a family leaves empty on purpose.
const none = "none"

// A setting is a kind of row on the sheets Study and Rules.
type setting struct {
	label   string // in the column Setting
	sheet   string // on which it is written; it is read from either
	path    string // its keys in a YAML study, with points between them
	shape   shape
	meaning string // the help beside its first row
}

func (s setting) keys() []string {
	return strings.Split(s.path, ".")
}

// offered are the settings that a workbook has a row for even if they are left out.
var offered = []string{
	"title",
	"target",
	"period",
	"objective",
	"beta_min",
	"step",
	"method",
	"limit state",
	"design variable",
	"code",
}

// settings are in the order in which they are written.
var settings = []setting{
	{
		label:   "format",
		sheet:   studySheet,
		path:    "format",
		shape:   singleShape,
		meaning: "The version of this layout.",
	},
	{
		label:   "title",
		sheet:   studySheet,
		path:    "title",
		shape:   singleShape,
		meaning: "The heading of the reports.",
	},
	{
		label:   "meta",
		sheet:   studySheet,
		path:    "meta",
		shape:   namedShape,
		meaning: "Text for the reports, under a Name such as author.",
	},
	{
		label:   "target",
		sheet:   studySheet,
		path:    "target",
		shape:   singleShape,
		meaning: "A β such as 3.8, or current, or a name such as en1990-2002/RC2.",
	},
	{
		label:   "period",
		sheet:   studySheet,
		path:    "period",
		shape:   singleShape,
		meaning: "The reference period of every β, such as 50 years.",
	},
	{
		label:   "combination",
		sheet:   studySheet,
		path:    "combination",
		shape:   singleShape,
		meaning: "How actions that vary in time are combined.",
	},
	{
		label:   "time variable",
		sheet:   studySheet,
		path:    "time.variable",
		shape:   singleShape,
		meaning: "The name of the age, in years, for a limit state that changes with it.",
	},
	{
		label:   "time aim",
		sheet:   studySheet,
		path:    "time.aim",
		shape:   singleShape,
		meaning: "Whether β is that of the whole period, or of its worst year.",
	},
	{
		label:   "survived",
		sheet:   studySheet,
		path:    "time.survived",
		shape:   singleShape,
		meaning: "The structure's age at the start of the period, such as 30 years.",
	},
	{
		label:   "objective",
		sheet:   studySheet,
		path:    "calibration.objective",
		shape:   singleShape,
		meaning: "What the factors minimise.",
	},
	{
		label:   "beta_min",
		sheet:   studySheet,
		path:    "calibration.beta_min",
		shape:   singleShape,
		meaning: "No situation may fall below this β.",
	},
	{
		label:   "step",
		sheet:   studySheet,
		path:    "calibration.step",
		shape:   singleShape,
		meaning: "Also find the best multiples of this, such as 0.05.",
	},
	{
		label:   "method",
		sheet:   studySheet,
		path:    "calibration.method",
		shape:   singleShape,
		meaning: "How β is computed.",
	},
	{
		label:   "pull",
		sheet:   studySheet,
		path:    "calibration.pull",
		shape:   singleShape,
		meaning: "The strength of the pull towards the design points' factors.",
	},
	{
		label:   "seed",
		sheet:   studySheet,
		path:    "calibration.seed",
		shape:   singleShape,
		meaning: "Where the random numbers start.",
	},
	{
		label:   "constraint",
		sheet:   studySheet,
		path:    "calibration.constraints",
		shape:   listShape,
		meaning: "An inequality of factors.",
	},
	{
		label:   "range",
		sheet:   studySheet,
		path:    "calibration.ranges",
		shape:   namedIntervalShape,
		meaning: "For --firmness: Name runs from Value to To.",
	},
	{
		label:   "parameter",
		sheet:   studySheet,
		path:    "parameters",
		shape:   namedShape,
		meaning: "A number or text that formulas use by its Name.",
	},
	{
		label:   "correlation",
		sheet:   studySheet,
		path:    "correlation",
		shape:   correlationShape,
		meaning: "Name is two variables, such as R, Q.",
	},
	{
		label:   "situation weight",
		sheet:   studySheet,
		path:    "situations.weight",
		shape:   singleShape,
		meaning: "A formula that multiplies each situation's weight.",
	},
	{
		label:   "situations",
		sheet:   studySheet,
		path:    "situations",
		shape:   emptyShape,
		meaning: "With the value none, the family has one situation.",
	},

	{
		label:   "define",
		sheet:   ruleSheet,
		path:    "define",
		shape:   namedShape,
		meaning: "A formula that others use by its Name.",
	},
	{
		label:   "limit state",
		sheet:   ruleSheet,
		path:    "limit_state",
		shape:   singleShape,
		meaning: "Failure is g ≤ 0.",
	},
	{
		label:   "system part",
		sheet:   ruleSheet,
		path:    "limit_states",
		shape:   namedShape,
		meaning: "One of several limit states.",
	},
	{
		label:   "system",
		sheet:   ruleSheet,
		path:    "system",
		shape:   singleShape,
		meaning: "How they fail together, such as series(a, parallel(b, c)).",
	},
	{
		label:   "given",
		sheet:   ruleSheet,
		path:    "given",
		shape:   listShape,
		meaning: "An inequality that is known to have held, such as a proof load that was carried.",
	},
	{
		label:   "design variable",
		sheet:   ruleSheet,
		path:    "design.variable",
		shape:   singleShape,
		meaning: "The name of z, which the rules size.",
	},
	{
		label:   "design range",
		sheet:   ruleSheet,
		path:    "design.range",
		shape:   intervalShape,
		meaning: "z lies between Value and To.",
	},
	{
		label:   "design variables",
		sheet:   ruleSheet,
		path:    "design.variables",
		shape:   namedIntervalShape,
		meaning: "One of several, which lies between Value and To.",
	},
	{
		label:   "size",
		sheet:   ruleSheet,
		path:    "design.sections",
		shape:   listShape,
		meaning: "One of the values that z can take.",
	},
	{
		label:   "cost",
		sheet:   ruleSheet,
		path:    "design.cost",
		shape:   singleShape,
		meaning: "What the sizes minimise.",
	},
	{
		label:   "code",
		sheet:   ruleSheet,
		path:    "design.code",
		shape:   singleShape,
		meaning: "Its combinations give the design values, such as Q_d.",
	},
	{
		label:   "exclusive",
		sheet:   ruleSheet,
		path:    "design.exclusive",
		shape:   nameListShape,
		meaning: "Variables, such as Wx, Wy, of which at most one is present in a combination.",
	},
	{
		label:   "separate",
		sheet:   ruleSheet,
		path:    "design.separate",
		shape:   nameListShape,
		meaning: "Variables, such as Q1, Q2, that are different actions of one category, and lead in turn.",
	},
	{
		label:   "rule",
		sheet:   ruleSheet,
		path:    "design.rules",
		shape:   namedShape,
		meaning: "resistance >= effect, in X_k, X_d, factors and z.",
	},
}
