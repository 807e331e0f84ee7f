package detail

// Evidence says which data a result rests on, and how its situations fall into groups.
type Evidence struct {
	Readings  []Reading
	Groupings []Grouping
}

// A Reading is what was taken from one file or list, for one use.
type Reading struct {
	// Use is ForVariable, ForSituations or ForSections. Variable is "" for the last two.
	Use, Variable string
	// Families are those that use it. A study without families has none.
	Families []string
	// File is "" for values that stand in the study.
	File, Sheet, Column string
	// IsFileNeeded is true if a workbook of the study names the file, and does not hold its values.
	IsFileNeeded bool

	// Rows are those that were used, such as "2–8, 10". Missing counts those that lack their value.
	Rows      string
	Missing   int
	Omissions []Omission
	// InWords says all that for a report.
	InWords string

	Samples []Sample
}

// The uses of a reading.
const (
	ForVariable   = "variable"
	ForSituations = "situations"
	ForSections   = "sections"
)

// An Omission is rows that were left out for one cause.
type Omission struct {
	Code, Cause, Rows string
	Count             int
}

// A Sample is the values of one group, or all of them, with the distribution that they were given.
type Sample struct {
	Group       string
	N, Censored int
	Mean, Std   float64
	Law, Method string
	// MethodInWords follows the name of the law, as in "lognormal, fitted by moments".
	MethodInWords string
	// IsPredictive is true if the distribution allows for the size of the sample.
	IsPredictive bool
	// ZeroShare is that of the years with no load at all.
	ZeroShare float64
}

// A Grouping splits the situations by a parameter that chooses their factors or their data.
type Grouping struct {
	By string
	// Variable is the one whose statistics set the groups apart, or "" if there is not just one.
	Variable string
	// IsBias is true if a group's Mean is over a prediction or over the characteristic value.
	IsBias bool
	// Factors are the general names of those that each group has its own of.
	Factors []string
	// Direction is 1 if there is one such factor and the rules ask for more as it grows, as with γ_M. It is −1 if
	// they ask for less, as with φ, and otherwise 0.
	Direction int
	Groups    []Group
}

// A Group has 0 for N unless its variable comes from one sample, and NaN for a statistic that varies within it.
type Group struct {
	Name      string
	N         int
	Mean, COV float64
	// OverCharacteristic is the mean over the characteristic value, which a factor is applied to.
	OverCharacteristic float64
	Factors            []string // in the order of the grouping's, with "" for one that it does not have
	Situations         []int
}
