package dataset

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/calendar"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/input/where"
)

// Read answers a query from a file. An error at a cell is a *table.Error, and one in a setting a *SettingError.
// The message of either names the setting that would settle it.
func Read(name string, data []byte, q Query) (*Set, error) {
	if err := q.check(); err != nil {
		return nil, err
	}
	options := table.Options{Sheet: q.Sheet, Decimal: q.Decimal, MaxRows: limits.FittedValues, HoldsMeasurements: true}
	options.Column = q.Column
	frame, err := table.Read(name, data, options)
	if err != nil {
		return nil, q.spell(err)
	}
	set, err := answer(frame, q)
	return set, q.spell(err)
}

// FromList answers a query from values that stand in a study. Its lines count them from 1.
func FromList(values []string, q Query) (*Set, error) {
	for _, setting := range strings.Fields("sheet hidden-rows predicted where by censored stress date") {
		if q.isGiven(setting) {
			return nil, q.fault(setting, " needs data in a file with columns, and not a list of values")
		}
	}
	if err := q.check(); err != nil {
		return nil, err
	}

	frame := &table.Frame{Headers: []string{"value"}, Columns: []int{1}}
	for i, text := range values {
		frame.Rows = append(frame.Rows, table.Row{Line: i + 1, Cells: []string{strings.TrimSpace(text)}})
	}
	q.Column = ""
	set, err := answer(frame, q)
	if err != nil {
		return nil, err
	}
	set.Remarks = nil // a study's numbers have decimal points
	return set, nil
}

// A reading is a query on its way through a frame.
type reading struct {
	where.Table
	q   Query
	set *Set

	// The columns, of which by and stress are -1 if there are none.
	value, by, stress int
	dates             []int
	prediction        *where.Formula
	filter, runOuts   *where.Condition

	marks map[int][]string // for a missing value, in each column that has been asked for
	names []string         // of the groups

	// The rows that are still in use, and what has been read from each.
	rows    []table.Row
	entries []entry
	// blanks are the rows of a record that have a date and no value.
	blanks []entry
}

// An entry is what has been read from one row.
type entry struct {
	value              float64 // NaN if it is missing
	prediction, stress float64
	group              int32
	date               calendar.Date
	swapped            calendar.Date // with the month first, if the column leaves that open
	isCensored         bool
	isUpperBound       bool // as <31 is, on a day with no gust worth recording
}

func answer(frame *table.Frame, q Query) (*Set, error) {
	if len(frame.Rows) == 0 {
		return nil, errors.New("there are too few values: it has none")
	}
	r := &reading{q: q, set: &Set{}, rows: frame.Rows, marks: map[int][]string{}}
	r.Table = where.Table{Frame: frame, Marks: r.marksOf}

	for _, step := range []func() error{
		r.findColumns, r.accountForReader, r.dropHidden, r.applyFilter,
		r.readValues, r.readGroups, r.readDates, r.dropMissing,
		r.readPredictions, r.readStresses, r.readRunOuts,
		r.refuseMarks, r.countMergedOnce, r.collect,
	} {
		if err := step(); err != nil {
			return nil, err
		}
		if len(r.rows) == 0 {
			return nil, errors.New("there are too few values: none is left." + r.set.omissionsInWords())
		}
	}

	r.warnOfOutliers()
	r.warnOfRunOuts()
	r.set.timing = r.findTiming()
	r.finishAccount()
	return r.set, nil
}

func (r *reading) warn(code, format string, arguments ...any) {
	if w := (Warning{code, fmt.Sprintf(format, arguments...)}); !slices.Contains(r.set.Warnings, w) {
		r.set.Warnings = append(r.set.Warnings, w)
	}
}

func (r *reading) remark(format string, arguments ...any) {
	if text := fmt.Sprintf(format, arguments...); !slices.Contains(r.set.Remarks, text) {
		r.set.Remarks = append(r.set.Remarks, text)
	}
}

// drop leaves out each row for which there is a reason, and returns their lines.
func (r *reading) drop(reasonFor func(i int) reason) (dropped Lines) {
	var rows []table.Row
	var entries []entry
	for i, row := range r.rows {
		why := reasonFor(i)
		if why != (reason{}) && dropped == nil {
			rows = append(make([]table.Row, 0, len(r.rows)), r.rows[:i]...)
			entries = append(make([]entry, 0, len(r.entries)), r.entries[:min(i, len(r.entries))]...)
		}

		switch {
		case why != (reason{}):
			r.set.omit(why, row.Line)
			dropped = append(dropped, row.Line)
		case dropped != nil:
			rows = append(rows, row)
			if r.entries != nil {
				entries = append(entries, r.entries[i])
			}
		}
	}

	if dropped != nil {
		r.rows = rows
		if r.entries != nil {
			r.entries = entries
		}
	}
	return dropped
}

// lacks is the reason for leaving out a row whose k-th cell is missing.
func (r *reading) lacks(i, k int) reason {
	cell := r.rows[i].Cells[k]
	for _, mark := range r.marksOf(k) {
		if cell != "" && where.Key(mark) == where.Key(cell) {
			return r.markedWith(mark, k)
		}
	}
	return reason{codeMissing, fmt.Sprintf("no value under %q", r.Headers[k])}
}

func (r *reading) markedWith(mark string, k int) reason {
	return reason{codeMissing, fmt.Sprintf("marked as missing with %s under %q", mark, r.Headers[k])}
}

// accountForReader passes on which sheet was read, and which rows were not taken as data.
func (r *reading) accountForReader() error {
	r.set.Sheet = r.Sheet
	if r.q.Sheet == "" {
		r.set.OtherSheets = r.OtherSheets
	}

	for _, skip := range r.Skipped {
		for _, line := range skip.Lines {
			r.set.omit(reason{skip.Code, skip.Cause}, line)
		}
		if skip.IsDoubtful {
			r.warn("skipped-rows", "left out %s: %s", Lines(skip.Lines).inWords(), skip.Cause)
		}
	}
	return nil
}

func (r *reading) dropHidden() error {
	if r.q.WithHidden {
		return nil
	}
	hidden := r.drop(func(i int) reason {
		if r.rows[i].IsHidden {
			return reason{codeHidden, "hidden in the sheet"}
		}
		return reason{}
	})

	advice := r.q.Spelling.Of("hidden-rows", "use")
	if len(r.rows) == 0 {
		return fmt.Errorf("all rows of the sheet are hidden; %s takes them in", advice)
	}
	if hidden != nil {
		r.warn("hidden-rows", "left out %s, hidden in the sheet by a filter or by hand; %s takes hidden rows in",
			hidden.inWords(), advice)
	}
	return nil
}

// finishAccount enters the columns and the rows that were used.
func (r *reading) finishAccount() {
	a := &r.set.Account
	header := func(k int) string {
		if k < 0 {
			return ""
		}
		return r.Headers[k]
	}
	a.Header, a.ByHeader, a.StressHeader = header(r.value), header(r.by), header(r.stress)
	a.DateHeader = r.headersOf(r.dates)
	if r.prediction != nil && r.prediction.IsColumn() {
		a.PredictedHeader = header(r.prediction.Columns[0])
	}
	a.Place = r.Columns[r.value]
	if r.Units != nil {
		a.Unit = r.Units[r.value]
	}

	a.Rows = make(Lines, len(r.rows))
	for i, row := range r.rows {
		a.Rows[i] = row.Line
	}
	for _, o := range a.Omissions {
		slices.Sort(o.Rows)
	}

	for _, k := range r.numberColumns() {
		if cell := r.AssumedDecimal(k); cell != "" {
			r.remark("The point in %s under %q was taken to mark decimals; %s takes it to mark thousands.",
				cell, r.Headers[k], r.q.Spelling.Of("decimal", "comma"))
		}
	}
}

// headersOf returns those of some columns, with commas between them.
func (r *reading) headersOf(columns []int) string {
	var headers []string
	for _, k := range columns {
		headers = append(headers, r.Headers[k])
	}
	return strings.Join(headers, ",")
}
