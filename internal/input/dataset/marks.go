package dataset

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/input/where"
	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// noMarks, among the marks of a query, says that every other number is a value.
const noMarks = "none"

func isNoMarks(mark string) bool { return strings.EqualFold(mark, noMarks) }

// usualMarks are the sizes of the numbers that loggers and weather services write for a missing value, in order.
var usualMarks = []float64{
	9.99, 9.999, 99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 6999, 7777, 7999, 8888, 9998, 9999, 9999.9,
	9999.99, 32766, 32767, 32768, 65535, 88888, 99999, 99999.9, 99999.99, 999999, 999999.9, 9999999, 99999999,
	999999999, 2147483647, 2147483648,
}

// Of these, only the negative numbers are marks.
var negativeMarks = []float64{-999.25, -888, -777, -9.9, -9, -1}

// looksLikeMark reports whether a number is one that often stands for a missing value.
func looksLikeMark(x float64) bool {
	const huge = 1e20 // from here on are the fill values of gridded data, such as 9.96921e36

	_, isUsual := slices.BinarySearch(usualMarks, math.Abs(x))
	return isUsual || math.Abs(x) >= huge || (x < 0 && slices.Contains(negativeMarks, x))
}

// marksOf returns the marks for a missing value in the k-th column: those of the query, and those of the file's notes.
func (r *reading) marksOf(k int) []string {
	if marks, isKnown := r.marks[k]; isKnown {
		return marks
	}
	marks := slices.DeleteFunc(slices.Clone(r.q.Missing), isNoMarks)
	r.marks[k] = append(marks, r.declaredMarks(k)...)
	return r.marks[k]
}

const (
	missingWord = `(?i:missing|no[ _-]?data|no value|not (?:available|measured|recorded)|fill[ _]?value|invalid|` +
		`fehl(?:wert|end|kennung)|keine? (?:daten|(?:mess)?wert)|manquant|ontbre|mangl|sakna)`
	markNumber = `([-−–]?\d+(?:[.,]\d+)?(?:[eE]\+?\d+)?)`
)

var (
	// markAfter matches "missing value: -999", and markBefore "-999 means no data" but not "99 missing values".
	markAfter = lazy.Regexp(missingWord + `[^\d.;]{0,40}?` + markNumber +
		`(?: ?(?:,|/|and|or|und|oder) ?` + markNumber + `)?`)
	markBefore = lazy.Regexp(markNumber + `["'”)]? ?(?:[=:]|(?i:is|are|means?|marks?|denotes?|indicates?|represents?|` +
		`stands? for|for|if|bedeutet|für))[^\d.;]{0,20}?` + missingWord)
)

// declaredMarks returns the marks that the file's notes give. A note on another column is not one on the k-th.
func (r *reading) declaredMarks(k int) (marks []string) {
	const maxNotes = 2000

	if slices.ContainsFunc(r.q.Missing, isNoMarks) {
		return nil
	}
	for _, note := range append([]string{r.Headers[k]}, r.Notes[:min(len(r.Notes), maxNotes)]...) {
		if !strings.ContainsAny(note, "123456789") {
			continue
		}
		matches := markAfter().FindAllStringSubmatch(note, -1)
		matches = append(matches, markBefore().FindAllStringSubmatch(note, -1)...)
		for _, match := range matches {
			for _, text := range match[1:] {
				x, ok := expr.Number(table.WithDecimalPoint(text))
				if ok && looksLikeMark(x) && r.concerns(note, k) && !slices.Contains(marks, numberInWords(x)) {
					marks = append(marks, numberInWords(x))
				}
			}
		}
	}
	return marks
}

// concerns reports whether a note names the k-th column, or none.
func (r *reading) concerns(note string, k int) bool {
	words := strings.FieldsFunc(note, func(c rune) bool { return strings.ContainsRune(" \t#:;,.()[]=\"'", c) })
	namesOther := false
	for j, header := range r.Headers {
		isNamed := slices.ContainsFunc(words, func(word string) bool {
			isPlainWord := len(word) == 1 || slices.Contains([]string{"value", "data", "wert"}, strings.ToLower(word))
			return !isPlainWord && (strings.EqualFold(word, header) || strings.EqualFold(word, r.Name(j)))
		})
		if isNamed && j == k {
			return true
		}
		namesOther = namesOther || (isNamed && r.partOf(j) == noPart && !isIdentifier(header))
	}
	return !namesOther || note == r.Headers[k]
}

// numberInWords writes a number in full, unless it is huge.
func numberInWords(x float64) string {
	if math.Abs(x) >= 1e15 {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// farMarks returns the numbers in the k-th column that look like marks and stand far from the rest.
// The rest is what remains without all that look like marks or are absurd, so that none of those hides another.
func (r *reading) farMarks(k int, values []float64) (marks []float64) {
	if !slices.ContainsFunc(values, looksLikeMark) || slices.ContainsFunc(r.q.Missing, isNoMarks) {
		return nil
	}

	counts := map[float64]int{}
	rest := make([]float64, 0, len(values))
	for _, x := range values {
		if looksLikeMark(x) {
			counts[x]++
		} else if !math.IsNaN(x) {
			rest = append(rest, x)
		}
	}
	slices.Sort(rest)
	rest = bodyOf(rest)

	for x, count := range counts {
		isNamed := func(c *where.Condition) bool { return c != nil && k != r.value && c.Names(k, x) }
		if standsFar(x, count, rest) && !isNamed(r.filter) && !isNamed(r.runOuts) {
			marks = append(marks, x)
		}
	}
	slices.Sort(marks)
	return marks
}

// standsFar reports whether a number that looks like a mark, and occurs so often, is not one of some sorted values.
func standsFar(x float64, count int, rest []float64) bool {
	if len(rest) == 0 {
		return x <= -99
	}
	least, median, greatest := rest[0], rest[len(rest)/2], rest[len(rest)-1]

	switch {
	case x >= least && x <= greatest:
		return false
	case x == -1 && least >= 0:
		// It may be a ratio of stresses, or just the next of some small whole numbers.
		isFraction := func(y float64) bool { return y != math.Round(y) }
		return greatest > 1 && (least > 1 || greatest > 10 || slices.ContainsFunc(rest, isFraction))
	case x < 0 && least >= 0:
		return true
	case x < 0 && x > -10: // among other negative values
		return false
	}

	// It must lie beyond the nearest value by as much as that lies beyond the median, and by half of its size.
	// Half of each is enough if it recurs, or is negative.
	edge := greatest
	if x < least {
		edge = least
	}
	gap := math.Abs(x - edge)
	if count >= 3 || x < 0 {
		gap *= 2
	}
	return gap > math.Abs(edge-median) && gap > min(math.Abs(x), math.Abs(edge))/2
}

// isWithinScatter reports whether a mark that stands beyond all other values may well be the most extreme of a small
// sample, as −1 among temperatures from 1 to 14, or 999 among loads from 200 to 650.
func isWithinScatter(x float64, values []float64) bool {
	const smallSample = 100

	isOdd := func(y float64) bool { return math.IsNaN(y) || looksLikeMark(y) }
	rest := slices.DeleteFunc(slices.Clone(values), isOdd)
	recurs := slices.Contains(values[slices.Index(values, x)+1:], x)
	if len(rest) < 3 || len(rest) > smallSample || x != math.Round(x) {
		return false
	}
	slices.Sort(rest)
	least, greatest := rest[0], rest[len(rest)-1]
	std := stat.StdDev(rest, nil)

	if x == -1 { // unless the values pile up at 0, as those of rain and snow do
		return rest[1] > 0 && least-x <= std
	}
	return x > greatest && x < 2*greatest && x-greatest <= 2.5*std && !recurs
}

// refuseMarks refuses a likely mark in any column of numbers that the query uses, and says which the file declares.
func (r *reading) refuseMarks() error {
	for _, k := range r.numberColumns() {
		values, err := r.numbersIn(k, r.rows)
		if err != nil {
			return err
		}

		marks := r.marksAmong(k, values)
		for i, x := range values {
			switch own := marks[r.entries[i].group]; {
			case !slices.Contains(own, x):
			case isWithinScatter(x, values):
				r.warn("suspect-input", "%s in row %d under %q is taken as a value, though it is a usual mark for "+
					"a missing one; %s leaves it out", numberInWords(x), r.rows[i].Line, r.Headers[k],
					r.q.Spelling.Of("missing", numberInWords(x)))
			default:
				return r.markError(i, k, own, values)
			}
		}
	}
	r.sayDeclaredMarks()
	return nil
}

// marksAmong returns each group's far marks in the k-th column, whose values in the rows that are used are given.
func (r *reading) marksAmong(k int, values []float64) [][]float64 {
	const enough = 5 // values for a group to be judged on its own

	marks := make([][]float64, len(r.names))
	if !slices.ContainsFunc(values, looksLikeMark) {
		return marks
	}

	// A condition such as fc < 20 may have kept little else than the marks.
	all := values
	if r.filter != nil && k != r.value && slices.Contains(r.filter.NumberColumns, k) {
		if unfiltered, err := r.numbersIn(k, r.Rows); err == nil {
			all = unfiltered
		}
	}
	common := r.farMarks(k, all)
	for g, members := range r.members() {
		marks[g] = common
		if len(r.names) > 1 && len(members) >= enough {
			marks[g] = slices.Concat(common, r.farMarks(k, pick(values, members)))
			slices.Sort(marks[g])
			marks[g] = slices.Compact(marks[g])
		}
	}
	return marks
}

func (r *reading) markError(i, k int, marks, values []float64) error {
	var lines Lines
	var found []string
	for j, x := range values {
		if x == values[i] {
			lines = append(lines, r.rows[j].Line)
		}
	}
	for _, x := range marks {
		if x != values[i] && slices.Contains(values, x) {
			found = append(found, numberInWords(x))
		}
	}

	others := ""
	if found != nil {
		others = ", as does " + suggest.List(found, maxListed)
	}
	return r.ErrorAt(r.rows[i].Line, k, "%s in %s under %q stands far from the rest and looks like a mark "+
		"for a missing value%s; leave such rows out with %s, or take them as values with %s",
		r.rows[i].Cells[k], lines.inWords(), r.Headers[k], others,
		r.q.Spelling.OfAll("missing", slices.Concat(r.q.Missing, []string{numberInWords(values[i])}, found)),
		r.q.Spelling.OfAll("missing", append(slices.Clone(r.q.Missing), noMarks)))
}

// sayDeclaredMarks remarks on each mark of the file's notes that has left out a row.
func (r *reading) sayDeclaredMarks() {
	for _, k := range r.numberColumns() {
		for _, mark := range r.declaredMarks(k) {
			isUsed := func(o Omission) bool { return o.Cause == r.markedWith(mark, k).cause }
			if slices.ContainsFunc(r.set.Omissions, isUsed) && !slices.Contains(r.q.Missing, mark) {
				r.remark("A note in the file says that %s marks a missing value.", mark)
			}
		}
	}
}
