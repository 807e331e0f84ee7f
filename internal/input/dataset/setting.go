package dataset

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/input/where"
)

// A SettingError is a fault in a setting of the query, and not at a cell of the file.
type SettingError struct {
	Setting string // as its flag is named, such as "where" or "year-starts"
	Cause   string
}

func (e *SettingError) Error() string { return e.Cause }

// Of writes a setting as the user would: "--year-starts 10" or "year_starts: 10". The value may be "".
func (s Spelling) Of(setting, value string) string {
	if s == AsKey {
		key := strings.ReplaceAll(setting, "-", "_")
		if value == "" {
			return key
		}
		if strings.ContainsAny(value, ",[]{}:#\"'") {
			value = strconv.Quote(value)
		}
		return key + ": " + value
	}

	flag := "--" + strings.ReplaceAll(setting, "_", "-")
	if value == "" {
		return flag
	}
	if strings.ContainsAny(value, " \t\"'`$&|;<>()[]{}*?!#~\\") {
		value = "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
	}
	if strings.HasPrefix(value, "-") {
		return flag + "=" + value
	}
	return flag + " " + value
}

// OfAll writes a setting that may be repeated: "--missing=-9 --missing 99" or "missing: [-9, 99]".
func (s Spelling) OfAll(setting string, values []string) string {
	var parts []string
	for _, value := range values {
		parts = append(parts, s.Of(setting, value))
	}
	if s == AsFlag || len(values) == 1 {
		return strings.Join(parts, " ")
	}

	key := s.Of(setting, "") + ": "
	for i := range parts {
		parts[i] = strings.TrimPrefix(parts[i], key)
	}
	return key + "[" + strings.Join(parts, ", ") + "]"
}

// name returns a setting with no value, as the user writes it.
func (q Query) name(setting string) string { return q.Spelling.Of(setting, "") }

// fault returns an error in a setting. Its cause starts with that setting's name.
func (q Query) fault(setting, format string, arguments ...any) error {
	return &SettingError{setting, q.name(setting) + fmt.Sprintf(format, arguments...)}
}

// blame makes a mistake in a condition or a formula one in its setting. An error at a cell stays as it is.
func (q Query) blame(setting string, err error) error {
	if _, isMistake := errors.AsType[*where.Error](err); isMistake {
		return q.fault(setting, ": %v", err)
	}
	return err
}

// spell adds to an error of the reader the setting that would settle it.
func (q Query) spell(err error) error {
	bad, ok := errors.AsType[*table.Error](err)
	if !ok || bad.Setting == "" {
		return err
	}
	spelled := *bad
	advice := "a setting such as " + q.Spelling.Of(bad.Setting, bad.Example)
	if bad.Setting == "decimal" && bad.Example == "" { // the file leans to neither
		advice = q.Spelling.Of("decimal", "point") + " or " + q.Spelling.Of("decimal", "comma")
	}
	spelled.Cause += "; settle it with " + advice
	spelled.Setting, spelled.Example = "", ""
	return &spelled
}

// isGiven reports whether the query has a setting.
func (q Query) isGiven(setting string) bool {
	return map[string]bool{
		"sheet": q.Sheet != "", "hidden-rows": q.WithHidden, "predicted": q.Predicted != "", "where": q.Where != "",
		"by": q.By != "", "censored": q.Censored != "", "stress": q.Stress != "", "date": q.Date != "",
		"year-starts": q.YearStarts != 0, "coverage": q.Coverage != 0,
	}[setting]
}

// conflicts are the pairs of settings that make no sense together.
var conflicts = [...]struct{ a, b, cause string }{
	{"date", "censored", "a year's extreme is a value that was measured"},
	{"date", "predicted", "the one is for a record of loads, and the other for tests"},
	{"date", "stress", "the one is for a record of loads, and the other for tests"},
	{"stress", "predicted", "an S–N curve is fitted to the cycles themselves"},
}

// check refuses settings that are out of range or at odds with each other.
func (q Query) check() error {
	for _, c := range conflicts {
		if q.isGiven(c.a) && q.isGiven(c.b) {
			return q.fault(c.a, " and %s do not go together: %s", q.name(c.b), c.cause)
		}
	}
	for _, setting := range [...]string{"year-starts", "coverage"} {
		if q.isGiven(setting) && q.Date == "" {
			return q.fault(setting, " needs %s, which names the column of dates", q.name("date"))
		}
	}

	switch {
	case q.YearStarts < 0 || q.YearStarts > 12:
		return q.fault("year-starts", " is a month from 1 to 12, not %d", q.YearStarts)
	case !(q.Coverage >= 0 && q.Coverage <= 1):
		return q.fault("coverage", " is a share of a year's days, such as 0.8 or 80%%, not %g", q.Coverage)
	case q.Decimal != "" && q.Decimal != "point" && q.Decimal != "comma":
		return q.fault("decimal", " is point or comma, not %q", q.Decimal)
	}
	return nil
}
