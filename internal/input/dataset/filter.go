package dataset

import (
	"fmt"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/where"
)

// applyFilter keeps the rows that meet the condition.
func (r *reading) applyFilter() error {
	if r.filter == nil {
		return nil
	}
	answer, err := r.filter.Test(r.rows)
	if err != nil {
		return err
	}

	fails := reason{codeWhere, "outside the condition " + strings.Join(strings.Fields(r.q.Where), " ")}
	blank := map[int]Lines{} // the undecided rows with no text, for each column
	r.drop(func(i int) reason {
		switch v := answer.Verdicts[i]; v.Truth {
		case where.True:
			return reason{}
		case where.False:
			return fails
		default:
			k := int(v.Column)
			if r.rows[i].Cells[k] == "" && !slices.Contains(r.filter.NumberColumns, k) {
				blank[k] = append(blank[k], r.rows[i].Line)
			}
			return r.lacks(i, k)
		}
	})

	// With a column of remarks, remark != "damaged" is meant to keep the rows that have none.
	for _, k := range r.filter.Columns {
		if blank[k] != nil && r.filter.IsNegative {
			answer.Doubts = append(answer.Doubts, where.Doubt{Code: "undecided-rows", Message: fmt.Sprintf(
				`left out %s, where the empty cell under %q decides nothing; to keep such rows, add: or [%[2]s] == ""`,
				blank[k].inWords(), r.Headers[k])})
		}
	}
	if len(r.rows) == 0 {
		return r.q.blame("where", r.filter.NoRow(answer))
	}
	r.passOn("where", answer.Doubts)
	return nil
}

// passOn warns of the doubts about a setting's condition.
func (r *reading) passOn(setting string, doubts []where.Doubt) {
	for _, d := range doubts {
		r.warn(d.Code, "%s: %s", r.q.name(setting), d.Message)
	}
}
