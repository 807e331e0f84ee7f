// Package study holds a study as a plain value, and reads it from YAML, JSON or a workbook.
//
// A study keeps what the user wrote, as text with its position. Package
// calibration gives the names and formulas their meaning. docs/study.md
// describes every key.
//
// Reading takes three steps:
//
//  1. [Read] or [Parse] decodes the file.
//  2. YAML or JSON (yaml.go) and a workbook (workbook.go) become the same tree of nodes (node.go).
//  3. A reader walks that tree and fills the [Study] (keys.go), with the tables and the data
//     that it names. It goes on after a mistake, so that all [Mistakes] are reported at once.
//
// Writing takes two:
//
//  1. The tree is copied into one form for each meaning, with its tables in place (canonical.go).
//  2. That copy becomes [Study.YAML], [Study.Sheets] or [Study.Outline].
//
// A new key needs a field here, an entry in keys.go, and a row of the workbook in settings.go.
package study

// A Value is a number, a formula or a word as it was written. Its Text is empty if it was left out.
type Value struct {
	Text string
	Pos  Pos
}

// Given reports whether the value was written at all.
func (v Value) Given() bool { return v.Text != "" }

// An Entry is one key of a map with its value. Maps keep the order in which they were written.
type Entry struct{ Name, Value Value }

// A Study describes a class of structures, and the factors with which they are designed.
type Study struct {
	// File is the name under which the study was read.
	File   string
	Title  string
	Meta   []Entry
	Period Value
	// Combination is "turkstra" or "exact", for actions that vary in time.
	Combination Value
	Time        Time
	Part
	Factors  []Factor
	Families []Family
	// These are under the key calibration.
	Method, Seed, Objective, BetaMin, Step, Pull Value
	Constraints                                  []Value
	Ranges                                       []Range

	root        *node             // what was written, from which the study is written again
	sources     []Source          // its own file first
	packedFiles map[string][]byte // the code files within a result workbook
	isRestored  bool              // it comes from a result, and can read no file but its sources
	lines       []string          // of the YAML text, to find a place within a value
	mistakes    Mistakes
}

// Time makes a study follow its limit states through the period. It is the zero value if it was left out.
type Time struct {
	// Variable names the age in years, Aim is "cumulative" or "yearly",
	// and Survived is the age at the start of the period.
	Variable, Aim, Survived Value
}

// A Part is what the top level gives to all families, and what a family may lay over it.
type Part struct {
	Target     Value
	Parameters []Entry
	Define     []Entry
	Variables  []Variable
	// Correlation and Situations are nil if they were left out.
	Correlation []Correlation
	Situations  *Situations
	// A part has either one LimitState, or several LimitStates that fail together as System says.
	LimitState, System Value
	LimitStates        []Entry
	Design             Design
	// Given lists the inequalities that are known to have held. It is nil if it was left out.
	Given []Value
}

// A Family is a group of situations.
type Family struct {
	Name, Weight Value
	Part
}

// A Variable is a random variable.
type Variable struct {
	Name, Dist, Period Value
	// From names a model of the built-in library, which gives the keys that the variable does not.
	From Value
	// Numbers holds mean, cov, nominal, fractile and the other keys that take one number.
	Numbers  []Entry
	Truncate Interval

	Action, Interval, Present Value
	// Extreme is "max" or "min": which of them Period and Interval speak of.
	Extreme Value
	// CorrelationTime makes it a Gaussian process.
	CorrelationTime Value
	// Data is nil if it was left out. Prior holds mean, n, cov and dof.
	Data  *Data
	Prior []Entry
	// Companion and Characteristic are nil if they were left out.
	Companion      *Variable
	Characteristic *Characteristic
}

// A Characteristic value is a Fractile Of a formula of variables over a Period.
type Characteristic struct{ Of, Fractile, Period Value }

// An Interval has both ends, or neither if it was left out.
type Interval struct{ Lo, Hi Value }

// A Correlation is the Pearson correlation of two variables.
type Correlation struct{ A, B, Rho Value }

// Design says how the design variable is found.
type Design struct {
	Variable, Code Value
	// Rules that were written as a list are named "1", "2" and so on.
	Rules []Entry
	Range Interval
	// Variables takes the place of Variable and Range if there are several.
	Variables []Range
	// Sections are the sizes that exist, or nil. A plain list is one column with no name.
	Sections *Table
	Cost     Value
	// Exclusive has lists of variables of which at most one is present in a combination. Separate has lists of
	// variables that are different actions, though of one category. Each is nil if it was left out.
	Exclusive, Separate [][]Value
}

// A Range is the values that something with a name may take.
type Range struct {
	Name Value
	Interval
}

// A Factor is calibrated if it has bounds, and is fixed otherwise.
type Factor struct {
	Name, Value Value
	Bounds      Interval
	// Of names the variables that it is the partial factor of.
	Of Value
	// Per names a parameter, or is "family". There is then one such factor for each of its values.
	Per Value
}

// Situations crosses each row of the table with every point of the grid.
type Situations struct {
	Pos    Pos
	Table  *Table
	Grid   []Axis
	Weight Value
}

// An Axis gives a parameter either Values, or Count even steps from From to To.
type Axis struct {
	Name            Value
	Values          []Value
	From, To, Count Value
}
