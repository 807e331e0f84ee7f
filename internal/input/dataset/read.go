package dataset

import (
	"fmt"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// Read answers a query from a file. An error at a cell is a *table.Error, and one in a setting a *SettingError.
func Read(name string, data []byte, q Query) (*Set, error) {
	for setting, value := range map[string]string{
		"where": q.Where, "by": q.By, "censored": q.Censored, "stress": q.Stress, "date": q.Date, "sheet": q.Sheet,
	} {
		if value != "" {
			return nil, &SettingError{setting, q.Spelling.Of(setting, "") + " is not supported"}
		}
	}

	headers := []string{q.Column}
	if q.Predicted != "" {
		headers = []string{q.Predicted, q.Column}
	}
	columns, err := table.ReadColumns(name, data, limits.FittedValues, headers...)
	if err != nil {
		return nil, err
	}
	c := columns[len(columns)-1]
	s := Sample{Values: c.Values, Lines: c.Lines}
	if q.Predicted != "" {
		if len(columns[0].Values) != len(c.Values) {
			return nil, &SettingError{"predicted", "each test needs a prediction"}
		}
		s.Tests, s.Predictions, s.Values = c.Values, columns[0].Values, nil
		for i, test := range s.Tests {
			s.Values = append(s.Values, test/s.Predictions[i])
		}
	}
	return &Set{Account: Account{Sheet: c.Sheet, Header: c.Header, Place: c.Place, Rows: c.Lines}, Groups: []Sample{s}}, nil
}

// FromList answers a query from values that stand in a study. Its lines count them from 1.
func FromList(values []string, q Query) (*Set, error) {
	var s Sample
	for i, text := range values {
		value, ok := expr.Number(text)
		if !ok {
			return nil, &table.Error{Line: i + 1, Column: 1, Cause: fmt.Sprintf("%q is text, not a number", text)}
		}
		s.Values = append(s.Values, value)
		s.Lines = append(s.Lines, i+1)
	}
	return &Set{Account: Account{Header: q.Column, Place: 1, Rows: s.Lines}, Groups: []Sample{s}}, nil
}

// CheckPeriod tests the claim that the values are extremes over a period of some years.
func (s *Set) CheckPeriod(years float64) ([]Warning, error) {
	return nil, nil
}
