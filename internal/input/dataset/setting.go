package dataset

import (
	"strconv"
	"strings"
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
