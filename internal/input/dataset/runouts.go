package dataset

import (
	"fmt"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// runOutWords matches what a laboratory writes beside a test that did not fail.
var runOutWords = lazy.Regexp(`^(?i:run[ -]?outs?|r/o|(not|un|non)[ -]?(failed|broken|fractured)|no[ -](failure|break|` +
	`fracture)|did not (fail|break)|held|survived|censored|suspended|durchl(ä|ae)ufer|kein bruch)\.?$`)

// warnOfRunOuts warns if a column says that some tests did not fail, while the query takes them all as failures.
func (r *reading) warnOfRunOuts() {
	const shortest, longest = 3, 14 // of those words
	if r.runOuts != nil || r.dates != nil {
		return
	}
	for i, row := range r.rows {
		for k, cell := range row.Cells {
			isWord := len(cell) >= shortest && len(cell) <= longest && cell[0] > '9'
			if !isWord || r.entries[i].isCensored || !runOutWords().MatchString(cell) {
				continue
			}
			name := r.Name(k)
			if name == "" {
				name = "[" + r.Headers[k] + "]"
			}
			r.warn("possible-run-outs", "row %d says %q under %q, but counts as a failure at its value; "+
				"%s takes such rows as lower bounds", row.Line, cell, r.Headers[k],
				r.q.Spelling.Of("censored", fmt.Sprintf("%s == %q", name, cell)))
			return
		}
	}
}
