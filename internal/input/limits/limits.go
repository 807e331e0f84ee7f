// Package limits holds the sizes beyond which a study is refused. docs/study.md lists them.
package limits

// The greatest sizes that are accepted.
const (
	Situations      = 1_000_000
	Variables       = 1_000
	FreeFactors     = 100
	Combinations    = 100_000
	Patterns        = 1_000 // ways to choose among actions that exclude each other
	StudyMegabytes  = 20
	TableMegabytes  = 200
	ResultMegabytes = 4000
	DesignVariables = 12
	Sections        = 10_000
	// Nodes counts the values of a study with its YAML aliases written out. No
	// file within StudyMegabytes reaches it without them.
	Nodes = 12_000_000
	// Cells bounds the memory of the situations: their number times that of the parameters and variables.
	Cells = 200_000_000
	// Mistakes is how many are collected before the search for more ends.
	Mistakes = 200
	// FittedValues bounds the rows of a table of test results or of a record of loads.
	FittedValues = 10_000_000
	// Groups bounds those into which one of its columns may part such a table.
	Groups = 500
)
