package calibration

import (
	"cmp"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
)

var timeUnits = []struct {
	name  string
	years float64
}{{"hour", 1.0 / (365 * 24)}, {"day", 1.0 / 365}, {"week", 7.0 / 365}, {"month", 1.0 / 12}, {"year", 1}}

const periodShape = "a period is a number with a unit, such as 50 years, not %q; the units are hour, day, week, month and year"

// splitPeriod returns the amount, which may be a formula, and the unit's length in years.
func splitPeriod(period study.Value) (amount study.Value, unit float64, ok bool) {
	text := strings.TrimRight(period.Text, "sS")
	for _, u := range timeUnits {
		if start := len(text) - len(u.name); start >= 0 && strings.EqualFold(text[start:], u.name) {
			period.Text = cmp.Or(strings.TrimRight(text[:start], " \u00a0-"), "1")
			return period, u.years, true
		}
	}
	return period, 0, false
}

func (m *model) readPeriod() {
	c := m.study.Combination
	if m.isExact = strings.EqualFold(c.Text, "exact"); c.Given() && !m.isExact && !strings.EqualFold(c.Text, "turkstra") {
		m.fail(c.Pos, "unknown combination %q; the choices are turkstra and exact", c.Text)
	}
	m.period = 1
	period := m.study.Period
	if !period.Given() {
		return
	}
	amount, unit, ok := splitPeriod(period)
	if !ok {
		m.fail(period.Pos, periodShape, period.Text)
		return
	}
	if years := unit * m.number(amount, "the length of the period"); years > 0 {
		m.period = years
	} else {
		m.fail(period.Pos, "the period must be longer than 0")
	}
}
