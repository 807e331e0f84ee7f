package where

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/table"
)

// A Truth is whether a row meets a condition.
type Truth uint8

// The truths. Of the last two, the greater prevails.
const (
	False Truth = iota
	True
	Undecided  // a cell is missing
	unreadable // a cell holds what the comparison cannot use
)

// A Verdict is the truth in one row.
type Verdict struct {
	Truth  Truth
	Column int32 // whose cell is missing, if the row is undecided
	fault  func() error
}

// A Doubt is a reason to think that a condition does not keep the rows that were meant.
type Doubt struct{ Code, Message string }

// An Answer has a verdict for each row.
type Answer struct {
	Verdicts []Verdict
	Doubts   []Doubt
}

// A Condition holds in some rows of a table.
type Condition struct {
	// Columns are those that it reads, and NumberColumns those among them that it reads as numbers.
	Columns, NumberColumns []int
	// IsNegative is set if it has "not" or !=, and so says which rows are not wanted.
	IsNegative bool

	table   Table
	text    string
	root    node
	named   map[int][]string  // the texts with which each column is compared
	numbers map[int][]float64 // and the numbers
	doubts  []Doubt           // of the test under way
}

// A node is a condition or a part of one.
type node interface {
	// test returns a verdict for each row. Its error is for a cell that could be read in two ways.
	test(c *Condition, rows []table.Row) ([]Verdict, error)
}

// ParseCondition reads a condition on the columns of a table. Its error is an [*Error].
func ParseCondition(t Table, text string) (*Condition, error) {
	tokens, err := scan(text)
	if err != nil {
		return nil, err
	}
	if err := checkBrackets(tokens); err != nil {
		return nil, err
	}

	c := &Condition{table: t, text: written(tokens), named: map[int][]string{}, numbers: map[int][]float64{}}
	c.IsNegative = slices.ContainsFunc(tokens, func(t token) bool {
		return t.kind == notToken || (t.kind == comparisonToken && t.text == "!=")
	})
	if c.root, err = c.parse(tokens); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Condition) use(k int, asNumber bool) {
	if !slices.Contains(c.Columns, k) {
		c.Columns = append(c.Columns, k)
	}
	if asNumber && !slices.Contains(c.NumberColumns, k) {
		c.NumberColumns = append(c.NumberColumns, k)
	}
}

func (c *Condition) doubt(code, message string) {
	if d := (Doubt{code, message}); !slices.Contains(c.doubts, d) {
		c.doubts = append(c.doubts, d)
	}
}

// Names reports whether the condition compares the k-th column with a number, which is then meant as a value.
func (c *Condition) Names(k int, number float64) bool {
	return slices.Contains(c.numbers[k], number)
}

// Test decides the condition in each row. Its error is a [*table.Error], at a cell on which a verdict depends.
func (c *Condition) Test(rows []table.Row) (Answer, error) {
	c.doubts = nil
	verdicts, err := c.root.test(c, rows)
	if err != nil {
		return Answer{}, err
	}
	for _, v := range verdicts {
		if v.Truth == unreadable {
			return Answer{}, v.fault()
		}
	}
	return Answer{verdicts, c.doubts}, nil
}

// NoRow returns the mistake of a condition that no row meets, with the likely causes.
func (c *Condition) NoRow(a Answer) error {
	causes := []string{"no row meets " + c.text}
	for _, d := range a.Doubts {
		causes = append(causes, d.Message)
	}
	return &Error{strings.Join(causes, "; ")}
}

// A junction joins conditions by "and", which one false part decides, or by "or", which a true one does.
type junction struct {
	decisive Truth
	parts    []node
}

func (j junction) test(c *Condition, rows []table.Row) ([]Verdict, error) {
	verdicts, err := j.parts[0].test(c, rows)
	if err != nil {
		return nil, err
	}

	var open []int
	var openRows []table.Row
	for _, part := range j.parts[1:] {
		open, openRows = open[:0], openRows[:0]
		for i, v := range verdicts {
			if v.Truth != j.decisive {
				open = append(open, i)
				openRows = append(openRows, rows[i])
			}
		}

		more, err := part.test(c, openRows)
		if err != nil {
			return nil, err
		}
		for n, i := range open {
			if v := more[n]; v.Truth == j.decisive || v.Truth > max(verdicts[i].Truth, True) {
				verdicts[i] = v
			}
		}
	}
	return verdicts, nil
}

// A negation holds where its part does not. What is undecided stays so.
type negation struct{ part node }

func (n negation) test(c *Condition, rows []table.Row) ([]Verdict, error) {
	verdicts, err := n.part.test(c, rows)
	for i, v := range verdicts {
		if v.Truth <= True {
			verdicts[i] = decided(v.Truth == False)
		}
	}
	return verdicts, err
}

func decided(holds bool) Verdict {
	if holds {
		return Verdict{Truth: True}
	}
	return Verdict{Truth: False}
}

func undecided(k int) Verdict {
	return Verdict{Truth: Undecided, Column: int32(k)}
}

// refused is the verdict on a row whose k-th cell cannot be used. The cause starts with that cell's text.
func (c *Condition) refused(row table.Row, k int, cause string) Verdict {
	fault := func() error { return c.table.ErrorAt(row.Line, k, "%q %s", shortened(row.Cells[k]), cause) }
	return Verdict{Truth: unreadable, fault: fault}
}
