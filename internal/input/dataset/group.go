package dataset

import (
	"math"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/where"
)

// readGroups gives each row its group, and leaves out those with no label.
func (r *reading) readGroups() error {
	if r.by < 0 {
		r.names = []string{""}
		return nil
	}
	if err := r.RequireCalculated(r.by, r.rows); err != nil {
		return err
	}

	labels, ofRow := r.Labels(r.by, r.rows)
	groupOf, err := r.nameGroups(labels)
	if err != nil {
		return err
	}

	var unlabelled Lines
	isEmpty := false
	r.drop(func(i int) reason {
		e := &r.entries[i]
		e.group = groupOf[ofRow[i]]
		switch {
		case e.group >= 0:
			return reason{}
		case math.IsNaN(e.value):
			return r.lacks(i, r.value)
		}
		unlabelled = append(unlabelled, r.rows[i].Line)
		isEmpty = isEmpty || r.rows[i].Cells[r.by] == ""
		return r.lacks(i, r.by)
	})

	// A label may stand only in the first row of its group. That is likely, but it is not for the program to guess.
	if isEmpty && len(unlabelled) >= len(r.rows) {
		return r.ErrorAt(unlabelled[0], r.by, "%d rows have no label under %q, which %s needs in every row; "+
			"fill the labels down, or merge their cells", len(unlabelled), r.Headers[r.by], r.q.name("by"))
	}
	if unlabelled != nil {
		r.warn("no-label", "left out %s, with no label under %q; a label is not taken from the row above",
			unlabelled.inWords(), r.Headers[r.by])
	}
	return nil
}

// nameGroups names each group by its first spelling, and returns the group of each label, or -1.
func (r *reading) nameGroups(labels []where.Label) (groupOf []int32, err error) {
	const maxWarnings = 3

	known := map[string]int32{}
	warnings := 0
	for _, label := range labels {
		group, isKnown := known[label.Key]
		switch {
		case label.IsMissing:
			group = -1
		case !isKnown:
			group = int32(len(r.names))
			known[label.Key] = group
			r.names = append(r.names, label.Text)
		case !where.IsPlainlySame(label.Text, r.names[group]) && warnings < maxWarnings:
			warnings++
			r.warn("similar-labels", "%q in row %d under %q is spelled nearly as %q, and counts as the same group; "+
				"if it is another, give it another name", label.Text, label.Line, r.Headers[r.by], r.names[group])
		}
		groupOf = append(groupOf, group)
	}

	if len(r.names) > limits.Groups {
		return nil, r.q.fault("by", ": %q has %d different labels, and the limit is %d groups; "+
			"name a column with fewer, or keep some with %s",
			r.Headers[r.by], len(r.names), limits.Groups, r.q.name("where"))
	}
	return groupOf, nil
}

// members returns the indices of each group's rows.
func (r *reading) members() [][]int {
	members := make([][]int, len(r.names))
	for i, e := range r.entries {
		members[e.group] = append(members[e.group], i)
	}
	return members
}

// inGroup opens a message about a group, if there are groups.
func inGroup(name string) string {
	if name == "" {
		return ""
	}
	return "in the group " + quoted([]string{name})[0] + ", "
}
