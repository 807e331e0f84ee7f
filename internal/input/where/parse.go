package where

import (
	"errors"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/calendar"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// parse reads tokens by this grammar:
//
//	condition  = both {"or" both}
//	both       = single {"and" single}
//	single     = {"not"} ("(" condition ")" | comparison | column)
//	comparison = operand sign operand {sign operand}
//	operand    = formula | text
func (c *Condition) parse(tokens []token) (node, error) {
	for _, kind := range [...]tokenKind{orToken, andToken} {
		if parts, joints := split(tokens, kind); len(parts) > 1 {
			return c.parseJoined(parts, joints[0])
		}
	}

	isNegated := false
	for len(tokens) > 1 && tokens[0].kind == notToken {
		isNegated = !isNegated
		tokens = tokens[1:]
	}
	parse := c.parseChain
	if isInBrackets(tokens) {
		parse, tokens = c.parse, tokens[1:len(tokens)-1]
	}
	n, err := parse(tokens)
	if isNegated && err == nil {
		n = negation{n}
	}
	return n, err
}

func (c *Condition) parseJoined(parts [][]token, joint token) (node, error) {
	j := junction{decisive: False}
	if joint.kind == orToken {
		j.decisive = True
	}
	for _, part := range parts {
		if len(part) == 0 {
			return nil, mistake("%q needs a comparison on each side", joint.text)
		}
		n, err := c.parse(part)
		if err != nil {
			return nil, err
		}
		j.parts = append(j.parts, n)
	}

	// Texts go first, so that no number is read in the rows that they decide.
	var texts, others []node
	for _, n := range j.parts {
		if _, isText := n.(textMatch); isText {
			texts = append(texts, n)
		} else {
			others = append(others, n)
		}
	}
	j.parts = slices.Concat(texts, others)
	return j, nil
}

// parseChain reads a < b <= c as a < b and b <= c.
func (c *Condition) parseChain(tokens []token) (node, error) {
	operands, signs := split(tokens, comparisonToken)
	if len(signs) == 0 {
		return c.parseFlag(tokens)
	}

	chain := junction{decisive: False}
	for i, sign := range signs {
		if len(operands[i]) == 0 || len(operands[i+1]) == 0 {
			return nil, mistake("%s needs something to compare on each side, in %s", sign.text, written(tokens))
		}
		n, err := c.parseComparison(operands[i], sign.text, operands[i+1])
		if err != nil {
			return nil, err
		}
		chain.parts = append(chain.parts, n)
	}
	if len(chain.parts) == 1 {
		return chain.parts[0], nil
	}
	return chain, nil
}

// parseFlag reads a column that holds yes or no.
func (c *Condition) parseFlag(tokens []token) (node, error) {
	if len(tokens) == 0 {
		return nil, mistake(`a comparison is missing, such as age == 28 or grade == "C24"`)
	}
	if k, err := c.table.Find(tokens[0].text); len(tokens) == 1 && tokens[0].kind != textToken && err == nil {
		c.use(k, false)
		return flag{k}, nil
	}
	return nil, mistake(`%s is no comparison; write each one in full, as in grade == "C24" or grade == "C30"`,
		written(tokens))
}

// mirrored is the sign for the operands in the other order.
var mirrored = map[string]string{"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}

func (c *Condition) parseComparison(left []token, sign string, right []token) (node, error) {
	isText := func(tokens []token) bool { return len(tokens) == 1 && tokens[0].kind == textToken }
	if isText(left) && !isText(right) {
		left, sign, right = right, mirrored[sign], left
	}

	a, err := c.parseOperand(left)
	if err != nil {
		return nil, err
	}
	if isText(right) {
		return c.parseText(a, sign, right[0].text)
	}

	b, err := c.parseOperand(right)
	if err != nil {
		return nil, c.adviseQuotes(err, a, sign, right)
	}
	if len(a.Columns)+len(b.Columns) == 0 {
		return nil, mistake("%s %s %s reads no column", a.text, sign, b.text)
	}
	return c.compareFormulas(a, sign, b)
}

// parseOperand reads a formula. A header such as a/d or "mean f" needs no brackets if it is a whole operand.
func (c *Condition) parseOperand(tokens []token) (*Formula, error) {
	text := written(tokens)
	if _, isNumber := expr.Number(text); !isNumber && len(tokens) > 1 {
		if k, err := c.table.Find(text); err == nil {
			return &Formula{Columns: []int{k}, text: text, isColumn: true}, nil
		}
	}
	return compile(c.table.Frame, tokens)
}

// adviseQuotes adds to the mistake in an operand that may be meant as a text.
func (c *Condition) adviseQuotes(err error, a *Formula, sign string, right []token) error {
	_, isUnknown := errors.AsType[*noColumn](err)
	if !a.isColumn || !isEquality(sign) || (!isUnknown && !c.holdsText(a.Columns[0])) {
		return err
	}
	return mistake("%s is no column and no number; if it is a text, put it in quotes: %s %s %q",
		written(right), a.text, sign, written(right))
}

// parseText reads the comparison of a column with a text or a date.
func (c *Condition) parseText(a *Formula, sign, text string) (node, error) {
	if !a.isColumn {
		return nil, mistake("%s gives a number, which cannot be compared with the text %q", a.text, shortened(text))
	}
	k := a.Columns[0]
	c.use(k, false)

	date := calendar.ISO(text)
	switch {
	case date.Precision != calendar.None && c.precisionOf(k) != calendar.None:
		return dateComparison{k, sign, date}, nil
	case !isEquality(sign):
		return nil, mistake(`%s %s %q: texts have no order; write a number with no quotes, `+
			`and compare a column of dates with one such as "2010-01-31"`, a.text, sign, shortened(text))
	}

	c.named[k] = append(c.named[k], text)
	return textMatch{k: k, text: text, isEqual: sign == "=="}, nil
}

func (c *Condition) compareFormulas(a *Formula, sign string, b *Formula) (node, error) {
	if a.isColumn && b.isColumn && isEquality(sign) && c.holdsText(a.Columns[0]) && c.holdsText(b.Columns[0]) {
		c.use(a.Columns[0], false)
		c.use(b.Columns[0], false)
		return sameText{a.Columns[0], b.Columns[0], sign == "=="}, nil
	}

	for _, pair := range [...][2]*Formula{{a, b}, {b, a}} {
		number, isNumber := expr.Number(pair[1].text)
		if !isNumber || !pair[0].isColumn {
			continue
		}
		k := pair[0].Columns[0]
		c.numbers[k] = append(c.numbers[k], number)

		// Every date such as 20100131 is greater than 2010.
		if year := calendar.ISO(pair[1].text); year.Precision == calendar.Year && c.precisionOf(k) >= calendar.Day {
			return nil, mistake("%s holds dates; compare it with one in quotes, such as %q", pair[0].text, pair[1].text)
		}
	}

	for _, k := range slices.Concat(a.Columns, b.Columns) {
		c.use(k, true)
	}
	return comparison{a, sign, b}, nil
}

func isEquality(sign string) bool { return sign == "==" || sign == "!=" }

// firstFilled returns the first few cells of a column that are not missing.
func (c *Condition) firstFilled(k int) (cells []string) {
	const enough = 20
	for _, row := range c.table.Rows {
		if !table.IsMissingMark(row.Cells[k]) {
			cells = append(cells, row.Cells[k])
		}
		if len(cells) == enough {
			break
		}
	}
	return cells
}

// holdsText reports whether a column starts with no number.
func (c *Condition) holdsText(k int) bool {
	return !slices.ContainsFunc(c.firstFilled(k), func(cell string) bool {
		_, isNumber := expr.Number(table.WithDecimalPoint(cell))
		return isNumber
	})
}

// precisionOf returns that of the dates with which a column starts, or None unless most of its cells are dates.
func (c *Condition) precisionOf(k int) (p calendar.Precision) {
	cells := c.firstFilled(k)
	column, err := calendar.Read(len(cells), func(i int) string { return cells[i] })
	if err != nil {
		return calendar.Day // the comparison refuses them at their cell
	}

	count := 0
	for _, d := range column.Dates {
		if d.Precision != calendar.None {
			p = max(p, d.Precision)
			count++
		}
	}
	if 2*count <= len(cells) {
		return calendar.None
	}
	return p
}
