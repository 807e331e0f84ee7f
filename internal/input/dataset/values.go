package dataset

import (
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/input/where"
	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// readValues makes an entry for each row.
func (r *reading) readValues() error {
	cells, err := r.Numbers(r.value, r.rows, r.marksOf(r.value))
	if err != nil {
		return err
	}

	r.entries = make([]entry, len(r.rows))
	for i, cell := range cells {
		kind := where.KindOf(cell, r.rows[i].Cells[r.value])
		if bound, isBound := r.upperBound(kind, r.rows[i].Cells[r.value]); isBound {
			r.entries[i] = entry{value: bound, isUpperBound: true}
			continue
		}
		switch {
		case kind == table.IsText || (kind == table.IsLowerBound && r.dates != nil):
			return r.notANumber(i, r.value, kind)
		case kind == table.IsMissing:
			cell.Number = math.NaN()
		}
		r.entries[i] = entry{value: cell.Number, isCensored: kind == table.IsLowerBound}
	}
	return nil
}

// upperBound reads a cell such as <31 in a record of which the maxima are wanted, where it counts as an observation.
func (r *reading) upperBound(kind table.Kind, cell string) (float64, bool) {
	if kind != table.IsText || r.dates == nil || r.q.IsMinimum {
		return 0, false
	}
	text, isBound := strings.CutPrefix(strings.Replace(cell, "≤", "<", 1), "<")
	bound, isNumber := expr.Number(table.WithDecimalPoint(strings.TrimSpace(text)))
	return bound, isBound && isNumber
}

// notANumber refuses the k-th cell of a row, which holds text or a lower bound.
func (r *reading) notANumber(i, k int, kind table.Kind) error {
	const maxMark = 12 // in bytes; a longer text is a remark

	line, cell := r.rows[i].Line, r.rows[i].Cells[k]
	switch {
	case kind == table.IsLowerBound:
		return r.ErrorAt(line, k, "%q is only a lower bound, and a number is needed here", cell)
	case strings.IndexAny(cell, "<≤⩽≦") == 0:
		return r.ErrorAt(line, k, "%q is only an upper bound, as below a limit of detection; a fit takes lower bounds "+
			"such as >2e6, but no upper ones, and to leave this row out would raise the result", cell)
	case len(cell) <= maxMark:
		return r.ErrorAt(line, k, "%q is text, not a number; mend it, or leave such rows out with %s",
			cell, r.q.Spelling.Of("missing", cell))
	}
	return r.ErrorAt(line, k, "%q is text, not a number; mend it, or empty the cell to leave it out", cell)
}

func (r *reading) dropMissing() error {
	r.drop(func(i int) reason {
		e := r.entries[i]
		if !math.IsNaN(e.value) {
			return reason{}
		}
		if e.date.Year != 0 {
			r.blanks = append(r.blanks, e)
		}
		return r.lacks(i, r.value)
	})
	return nil
}

// compute stores a formula's value in each entry, and leaves out the rows that lack one of its cells.
func (r *reading) compute(f *where.Formula, store func(e *entry, value float64)) error {
	values, err := f.Values(r.Table, r.rows)
	if err != nil {
		return err
	}
	for i, v := range values {
		if v.Kind == table.IsText || v.Kind == table.IsLowerBound {
			return r.notANumber(i, v.Column, v.Kind)
		}
		store(&r.entries[i], v.Number)
	}

	r.drop(func(i int) reason {
		if values[i].Kind == table.IsMissing {
			return r.lacks(i, values[i].Column)
		}
		return reason{}
	})
	return nil
}

func (r *reading) readPredictions() error {
	if r.prediction == nil {
		return nil
	}
	return r.compute(r.prediction, func(e *entry, value float64) { e.prediction = value })
}

func (r *reading) readStresses() error {
	if r.stress < 0 {
		return nil
	}
	count := len(r.rows)
	err := r.compute(where.Column(r.Frame, r.stress), func(e *entry, value float64) { e.stress = value })
	if lacking := count - len(r.rows); lacking > 0 {
		r.warn("no-label", "left out %d of the %d tests, which have a life and nothing under %q; "+
			"a stress range is never taken from the row above, so fill it in", lacking, count, r.Headers[r.stress])
	}
	r.warnOfScaledLives()
	return err
}

// scaleInHeader matches the end of a header such as N [x10^6] or N in thousands.
var scaleInHeader = lazy.Regexp(`(?i)10\^|10[³⁶]|[x×*·] ?10|1e\d|1[ ,.]?000|milli|mio|thousand|tausend|kcyc`)

// warnOfScaledLives warns if the lives seem to be in thousands or millions of cycles.
func (r *reading) warnOfScaledLives() {
	const fewCycles = 1000

	header := r.Headers[r.value]
	if r.Units != nil && !strings.Contains(header, r.Units[r.value]) {
		header += " [" + r.Units[r.value] + "]"
	}
	isLong := func(e entry) bool { return e.value >= fewCycles }
	if scaleInHeader().MatchString(header) || !slices.ContainsFunc(r.entries, isLong) {
		r.warn("suspect-input", "the lives under %q are taken as numbers of cycles as they stand; if they are in "+
			"thousands or millions, or are logarithms, the curve is wrong, so write them out", header)
	}
}

// readRunOuts marks the rows that did not fail.
func (r *reading) readRunOuts() error {
	if r.runOuts == nil {
		return nil
	}
	answer, err := r.runOuts.Test(r.rows)
	if err != nil {
		return err
	}
	r.passOn("censored", answer.Doubts)

	// A column of remarks is empty in the ordinary rows, while a column of outcomes is empty where one is not known.
	var met, failed int
	var empty Lines
	isEmpty := func(i int) bool {
		v := answer.Verdicts[i]
		isOpen := v.Truth == where.Undecided && !r.entries[i].isCensored
		return isOpen && strings.Trim(r.rows[i].Cells[v.Column], "-–—") == ""
	}
	for i, v := range answer.Verdicts {
		switch {
		case v.Truth == where.True:
			met++
			r.entries[i].isCensored = true
		case v.Truth == where.False:
			failed++
		case isEmpty(i):
			empty = append(empty, r.rows[i].Line)
		}
	}
	holdsRemarks := len(empty) > failed
	if holdsRemarks {
		r.warn("undecided-rows", "%s: in %s the cell is empty, which was taken to mean that the test failed",
			r.q.name("censored"), empty.inWords())
	}

	undecided := r.drop(func(i int) reason {
		v := answer.Verdicts[i]
		if v.Truth != where.Undecided || r.entries[i].isCensored || (holdsRemarks && isEmpty(i)) {
			return reason{}
		}
		return r.lacks(i, int(v.Column))
	})
	if undecided != nil {
		r.warn("undecided-rows", "%s: left out %s, where a missing cell leaves open whether the test failed",
			r.q.name("censored"), undecided.inWords())
	}
	if met == 0 && len(answer.Doubts) == 0 {
		r.warn("no-run-outs", "%s: no row meets the condition", r.q.name("censored"))
	}
	return nil
}

// collect makes a sample of each group.
func (r *reading) collect() error {
	if err := r.requirePositive(); err != nil {
		return err
	}

	var samples []Sample
	if r.dates != nil {
		var err error
		if samples, err = r.yearlyExtremes(); err != nil {
			return err
		}
	} else {
		covariates := r.covariates()
		for g, members := range r.members() {
			samples = append(samples, r.sampleOf(r.names[g], members, covariates))
		}
	}

	var empty []string
	for _, s := range samples {
		if len(s.Values) > 0 {
			r.set.Groups = append(r.set.Groups, s)
		} else {
			empty = append(empty, s.Name)
		}
	}
	if empty != nil {
		r.warn("empty-group", "no value is left of %s under %s, so there is no such group",
			suggest.List(quoted(empty), maxListed), r.q.name("by"))
	}
	return nil
}

// requirePositive refuses a prediction or a stress range that cannot be one.
func (r *reading) requirePositive() error {
	for i, e := range r.entries {
		line := r.rows[i].Line
		switch {
		case r.stress >= 0 && e.stress <= 0:
			return r.ErrorAt(line, r.stress, "a stress range is positive, and this one is %g", e.stress)
		case r.prediction == nil:
		case !(e.prediction > 0) || math.IsInf(e.prediction, 0) || math.IsInf(e.value/e.prediction, 0):
			k := r.value
			if len(r.prediction.Columns) == 1 {
				k = r.prediction.Columns[0]
			}
			return r.ErrorAt(line, k, "a prediction is positive and finite, and that of this row is %g; "+
				"mend the row, or leave it out with %s", e.prediction, r.q.name("where"))
		}
	}
	return nil
}

func (r *reading) sampleOf(name string, members []int, covariates []Covariate) Sample {
	s := Sample{Name: name, Values: make([]float64, len(members)), Lines: make([]int, len(members))}
	hasRunOuts := slices.ContainsFunc(members, func(i int) bool { return r.entries[i].isCensored })
	for n, i := range members {
		e := r.entries[i]
		s.Values[n], s.Lines[n] = e.value, r.rows[i].Line
		if r.prediction != nil {
			s.Values[n] /= e.prediction
			s.Tests = append(s.Tests, e.value)
			s.Predictions = append(s.Predictions, e.prediction)
		}
		if r.stress >= 0 {
			s.Stresses = append(s.Stresses, e.stress)
		}
		if hasRunOuts {
			s.IsCensored = append(s.IsCensored, e.isCensored)
		}
	}

	for _, c := range covariates {
		s.Covariates = append(s.Covariates, Covariate{c.Header, pick(c.Values, members)})
	}
	return s
}

func pick(values []float64, indices []int) []float64 {
	picked := make([]float64, len(indices))
	for n, i := range indices {
		picked[n] = values[i]
	}
	return picked
}

// covariates returns the other columns of numbers in the rows that are used, if the values are ratios.
// The query does not name them, so a cell that cannot be used is passed over and never refused.
func (r *reading) covariates() (covariates []Covariate) {
	if r.prediction == nil {
		return nil
	}
	for k, header := range r.Headers {
		isInput := slices.Contains(r.prediction.Columns, k)
		isShown := k == r.value || k == r.by || (isInput && r.prediction.IsColumn())
		if isShown || (!isInput && !r.profileOf(k).isMeasured) {
			continue
		}
		values, err := r.numbersIn(k, r.rows)
		if err != nil {
			continue
		}

		marks := r.farMarks(k, values)
		for i, x := range values {
			if slices.Contains(marks, x) {
				values[i] = math.NaN()
			}
		}
		known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
		if len(known) > 0 && slices.Min(known) < slices.Max(known) {
			covariates = append(covariates, Covariate{header, values})
		}
	}
	return covariates
}

// numbersIn returns the k-th cell of each row, with NaN for one that is no plain number.
func (r *reading) numbersIn(k int, rows []table.Row) ([]float64, error) {
	cells, err := r.Numbers(k, rows, r.marksOf(k))
	numbers := make([]float64, len(cells))
	for i, cell := range cells {
		numbers[i] = cell.Number
		if where.KindOf(cell, rows[i].Cells[k]) != table.IsNumber {
			numbers[i] = math.NaN()
		}
	}
	return numbers, err
}
