package dataset

import (
	"errors"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/input/where"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// findColumns finds the columns of all settings, and last that of the values.
func (r *reading) findColumns() (err error) {
	if r.by, err = r.find(r.q.By); err != nil {
		return err
	}
	if r.stress, err = r.find(r.q.Stress); err != nil {
		return err
	}
	if r.dates, err = r.findDates(); err != nil {
		return err
	}
	if r.q.Predicted != "" {
		if r.prediction, err = where.ParseFormula(r.Frame, r.q.Predicted); err != nil {
			return r.q.blame("predicted", err)
		}
	}
	if r.q.Where != "" {
		if r.filter, err = where.ParseCondition(r.Table, r.q.Where); err != nil {
			return r.q.blame("where", err)
		}
	}
	if r.q.Censored != "" {
		if r.runOuts, err = where.ParseCondition(r.Table, r.q.Censored); err != nil {
			return r.q.blame("censored", err)
		}
	}

	if r.q.Column == "" {
		return r.chooseColumn()
	}
	if r.value, err = r.find(r.q.Column); err != nil {
		return err
	}
	if setting := r.settingOf(r.value); setting != "" && (setting != "predicted" || r.prediction.IsColumn()) {
		return r.q.fault(setting, " and %s both name the column %q", r.q.name("column"), r.Headers[r.value])
	}
	return nil
}

// find returns the column under a header, or -1 for "".
func (r *reading) find(header string) (int, error) {
	if header == "" {
		return -1, nil
	}
	return r.Find(header)
}

// findDates returns the column of the dates, or those of their parts.
func (r *reading) findDates() (columns []int, err error) {
	const mostParts = 5 // down to the minute

	if r.q.Date == "" {
		return nil, nil
	}
	k, err := r.Find(r.q.Date)
	parts := strings.Split(r.q.Date, ",")
	if !errors.Is(err, table.ErrNoColumn) || len(parts) == 1 {
		return []int{k}, err
	}
	if len(parts) > mostParts {
		return nil, r.q.fault("date", " names one column, or at most those of year, month, day, hour and minute")
	}

	for _, part := range parts {
		if k, err = r.Find(strings.TrimPrefix(part, "#")); err != nil {
			return nil, err
		}
		columns = append(columns, k)
	}

	// Headers that name their parts may come in any order.
	if !slices.ContainsFunc(columns, func(k int) bool { return r.partOf(k) == noPart }) {
		slices.SortStableFunc(columns, func(a, b int) int { return int(r.partOf(a) - r.partOf(b)) })
	}
	return columns, nil
}

// settingOf returns the setting that gives the k-th column a part of its own, or "".
func (r *reading) settingOf(k int) string {
	switch {
	case k == r.by:
		return "by"
	case k == r.stress:
		return "stress"
	case slices.Contains(r.dates, k):
		return "date"
	case r.prediction != nil && slices.Contains(r.prediction.Columns, k):
		return "predicted"
	}
	return ""
}

// numberColumns returns those that the query reads as numbers, with that of the values first.
func (r *reading) numberColumns() []int {
	columns := []int{r.value}
	add := func(more ...int) {
		for _, k := range more {
			if k >= 0 && !slices.Contains(columns, k) {
				columns = append(columns, k)
			}
		}
	}

	add(r.stress)
	if r.prediction != nil {
		add(r.prediction.Columns...)
	}
	for _, c := range [...]*where.Condition{r.filter, r.runOuts} {
		if c != nil {
			add(c.NumberColumns...)
		}
	}
	return columns
}

// chooseColumn takes the one column that can be meant. One that a condition reads is taken if there is no other.
func (r *reading) chooseColumn() error {
	if len(r.Headers) == 1 && r.settingOf(0) == "" {
		r.value = 0
		return nil
	}

	var free, tested []profile
	for k := range r.Headers {
		p := r.profileOf(k)
		isTested := func(c *where.Condition) bool { return c != nil && slices.Contains(c.Columns, k) }
		switch {
		case !p.isMeasured || r.settingOf(k) != "":
		case isTested(r.filter) || isTested(r.runOuts):
			tested = append(tested, p)
		default:
			free = append(free, p)
		}
	}

	candidates := free
	isConstant := func(p profile) bool { return p.distinct == 1 && p.count > 2 }
	for _, preferred := range [...][]profile{tested, slices.DeleteFunc(slices.Clone(free), isConstant)} {
		if len(preferred) > 0 {
			candidates = preferred
		}
	}
	if len(candidates) != 1 {
		return r.askForColumn(candidates)
	}

	// With strength > 20, the strengths may be meant after all.
	chosen := candidates[0]
	for _, p := range tested {
		if p.distinct > chosen.distinct {
			return r.askForColumn([]profile{chosen, p})
		}
	}

	r.value = chosen.k
	if _, isNumber := expr.Number(table.WithDecimalPoint(r.Headers[r.value])); isNumber {
		return r.ErrorAt(r.Line, r.value, "%s looks like a value, but stands where the header should; "+
			"add a row of headers, or name this column if it is one", r.Headers[r.value])
	}
	return nil
}

func (r *reading) askForColumn(candidates []profile) error {
	headers, these := r.Headers, "the headers are"
	if len(candidates) > 0 {
		headers, these = nil, "it may be any of"
		for _, p := range candidates {
			headers = append(headers, r.Headers[p.k])
		}
	}
	return r.ErrorAt(r.Line, 0, "name the column that holds the values with %s; %s %s",
		r.q.Spelling.Of("column", "HEADER"), these, suggest.List(headers, maxListed))
}
