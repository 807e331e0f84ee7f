package dataset

import (
	"cmp"
	"fmt"
	"regexp"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// What a laboratory writes of a test that did not fail: a remark, or a yes or a no under a header.
const runOutWords = `run[ _-]?outs?|r[./]?o|dnf|stopped\b.*|(not|un|non)[ _-]?(failed|broken|fractured)|` +
	`no[ _-](failure|break|fracture|cracks?)|did not (fail|break)|held|survived|censored|suspended|` +
	`durchl(ä|ae)ufer|kein bruch`

var (
	saysRunOut  = lazy.Regexp(`^(?i:` + runOutWords + `)[.?]?$`)
	saysFailure = lazy.Regexp(`^(?i:fail(ed|ure)?|broke(n)?|fractured?|bruch)\??$`)
	saysYes     = lazy.Regexp(`^(?i:1|y|yes|true|x|ja)$`)
	saysNo      = lazy.Regexp(`^(?i:0|n|no|false|nein)$`)
)

// warnOfRunOuts warns if some tests seem not to have failed, while the query takes them all as failures.
func (r *reading) warnOfRunOuts() {
	if r.runOuts != nil || r.dates != nil {
		return
	}
	for k := range r.Headers {
		if i := r.firstRunOutIn(k); i >= 0 {
			cell := r.rows[i].Cells[k]
			condition := fmt.Sprintf("%s == %q", r.nameInCondition(k), cell)
			r.warn("possible-run-outs", "row %d says %q under %q, but counts as a failure at its value; "+
				"%s takes such rows as lower bounds",
				r.rows[i].Line, cell, r.Headers[k], r.q.Spelling.Of("censored", condition))
			return
		}
	}

	if ceiling, count := r.ceiling(); count > 0 {
		condition := fmt.Sprintf("%s >= %g", r.nameInCondition(r.value), ceiling)
		r.warn("possible-run-outs", "%d values are exactly %g and none is greater, as if the tests were stopped "+
			"there; if so, %s takes them as lower bounds", count, ceiling, r.q.Spelling.Of("censored", condition))
	}
}

func (r *reading) nameInCondition(k int) string { return cmp.Or(r.Name(k), "["+r.Headers[k]+"]") }

// firstRunOutIn returns the first row that the k-th column marks as a run-out and that counts as a failure, or −1.
func (r *reading) firstRunOutIn(k int) int {
	const longest = 30 // of those words

	var answer *regexp.Regexp
	switch {
	case k == r.value:
		return -1
	case saysRunOut().MatchString(r.Headers[k]):
		answer = saysYes()
	case saysFailure().MatchString(r.Headers[k]):
		answer = saysNo()
	}

	for i, row := range r.rows {
		cell := row.Cells[k]
		if cell == "" || len(cell) > longest || r.entries[i].isCensored {
			continue
		}
		isWord := cell[0] > '9'
		if (answer != nil && answer.MatchString(cell)) || (isWord && saysRunOut().MatchString(cell)) {
			return i
		}
	}
	return -1
}

// ceiling returns the greatest value and how often it occurs, if that is far more often than any other value does.
// Otherwise the count is 0.
func (r *reading) ceiling() (greatest float64, count int) {
	fewest := 3
	if r.stress >= 0 { // where lives scatter so widely that no two are equal by chance
		fewest = 2
	}
	for i, e := range r.entries {
		if i == 0 || e.value > greatest {
			greatest, count = e.value, 0
		}
		if e.value == greatest && !e.isCensored {
			count++
		}
	}
	if count < fewest || len(r.entries) < count+fewest {
		return greatest, 0
	}

	others := map[float64]int{}
	for _, e := range r.entries {
		others[e.value]++
		if e.value != greatest && fewest*others[e.value] > count {
			return greatest, 0
		}
	}
	return greatest, count
}
