// Package dataset puts a question to a table of test results or to a record of loads.
// It serves both calibrate fit and a variable's data, so that they read the same values and give the same warnings.
//
//  1. The settings are checked (setting.go), and their columns found (column.go).
//  2. Hidden rows and those that fail the condition are left out (filter.go), and the others grouped (group.go).
//  3. The values are read, with their predictions, stresses and run-outs (values.go).
//     A mark for a missing value is refused (marks.go), and a merged cell counts once (merged.go).
//  4. A record gives the extreme of each year (record.go) that is covered well enough (coverage.go).
//  5. What stands far from the rest is warned of (outliers.go), and the spacing in time is kept (period.go).
//
// Every row ends in the [Account], as used or as left out for one cause.
package dataset

// A Query says which values are wanted. Its zero value asks for the one column that can be meant.
type Query struct {
	Sheet      string // of a workbook, or "" for the first
	Decimal    string // "point" or "comma", or "" to tell it from the file
	WithHidden bool   // rows that a filter hides are used too

	Column    string   // the header of the values
	Predicted string   // a header or a formula; the values are then test over prediction
	Where     string   // a condition that the rows must meet
	By        string   // the header of the column that names the groups
	Censored  string   // a condition that holds in the rows that did not fail
	Stress    string   // the header of the stress ranges, for an S–N curve
	Missing   []string // marks for a missing value, beyond the usual ones; "none" says that no other number is one

	Date       string  // the header of the dates, or some as "year,month,day"; each year gives its extreme
	IsMinimum  bool    // that extreme is the least value, and not the greatest
	YearStarts int     // the month in which a year starts, or 0 for January
	Coverage   float64 // the share of its days that a year must have, or 0 for the default

	Spelling Spelling
}

// A Spelling is how the user writes a setting, so that a message can name the one that settles a doubt.
type Spelling int

// The two spellings.
const (
	AsFlag Spelling = iota // --year-starts 10
	AsKey                  // year_starts: 10
)

// A Set is the answer to a query.
type Set struct {
	Account
	// Groups are in the order in which they were first met. Without Query.By there is one, with no name.
	Groups   []Sample
	Warnings []Warning

	timing timing
}

// A Sample is the values of one group, in the order of the file, or of the years.
type Sample struct {
	Name   string
	Values []float64 // test over prediction, if there is a prediction
	Lines  []int     // where each value stands in the file

	// Each of these is nil, or has an element for each value.
	Tests, Predictions []float64
	IsCensored         []bool // the value is only a lower bound
	Stresses           []float64
	Years              []int // the year in which each extreme's twelve months start

	// Covariates are the other columns of numbers, for a sample of ratios.
	Covariates []Covariate
}

// A Covariate is a column against which a trend may show. It has NaN where a row has no number.
type Covariate struct {
	Header string
	Values []float64
}

// An Account says what was read from a file, and what was left out.
type Account struct {
	Sheet  string // "" for a text file
	Header string // of the values, as the file writes it
	Unit   string // of the values, from the header or from a row of units, or ""
	Place  int    // the column of the values, counted from 1

	// OtherSheets hold something too. There are none if the query named its sheet.
	OtherSheets []string
	// These are the headers of the other columns that the query names, or "". PredictedHeader is "" for a formula.
	PredictedHeader, ByHeader, StressHeader, DateHeader string
	// Remarks are whole sentences that say how the file was read, where there was another way.
	Remarks []string

	Rows      Lines // those that were used
	Missing   int   // how many rows were left out because a value is missing
	Omissions []Omission
}

// An Omission is rows that were left out for one cause.
type Omission struct {
	Code  string // for programs, such as "missing", "hidden" or "where"
	Cause string // for people, such as "marked as missing with -999"
	Rows  Lines
}

// Lines are numbers of rows, as an editor or a spreadsheet shows them, in ascending order.
type Lines []int

// A Warning is a doubt that does not stop the work.
type Warning struct{ Code, Message string }
