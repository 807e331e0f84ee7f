// Package version says which release writes a file, and when.
package version

import (
	"os"
	"strconv"
	"time"
)

// Number is the release, as the command and the reports show it. It must change with the
// layout or the wording of a report, since verify compares those only within one release.
const Number = "0.3.0"

// Now returns the time in UTC, or that of SOURCE_DATE_EPOCH if it is set, which makes files repeatable.
func Now() time.Time {
	if seconds, err := strconv.ParseInt(os.Getenv("SOURCE_DATE_EPOCH"), 10, 64); err == nil {
		return time.Unix(seconds, 0).UTC()
	}
	return time.Now().UTC()
}

// Written returns that time as a report prints it. Verifying knows it by this form, and passes over it.
func Written() string { return Now().Format("2006-01-02\u00a015:04\u00a0UTC") }
