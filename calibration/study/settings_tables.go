package study

// tableSettings are the keys that name a table in another file, and that choose the rows of any table.
// A workbook is written with its tables in place, so these are only offered and read.
var tableSettings = []setting{
	{label: "situation file", sheet: studySheet, path: "situations.table"},
	{label: "situation sheet", sheet: studySheet, path: "situations.sheet"},
	{label: "situation where", sheet: studySheet, path: "situations.where"},
	{label: "situation decimal", sheet: studySheet, path: "situations.decimal"},
	{label: "section file", sheet: ruleSheet, path: "design.sections"},
	{label: "section sheet", sheet: ruleSheet, path: "design.sheet"},
	{label: "section where", sheet: ruleSheet, path: "design.where"},
	{label: "section decimal", sheet: ruleSheet, path: "design.decimal"},
}
