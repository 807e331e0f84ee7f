package resolve

import (
	"cmp"
	"fmt"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// refuseMissingMarks keeps a mark such as NA in the table of situations from being read as a name.
func (s *Study) refuseMissingMarks(f *Family) {
	t := f.Written.Situations.Table
	if t == nil {
		return
	}
	for k, header := range t.Columns {
		_, isForced := f.Forced[header.Text]
		isRead := header.Text == "weight" || (header.Text != "name" && f.Used[header.Text] && !isForced)
		for i := 0; isRead && i < len(t.Rows) && !s.HasGivenUp(); i++ {
			if cell := t.Rows[i].Cell(k); cell.Given() && table.IsMissingMark(cell.Text) && !f.has(cell.Text) {
				s.Fail(cell.Pos, "%s is no number; fill it in, or leave it empty, or leave the row out with where",
					cell.Text)
			}
		}
	}
}

// requireSizes reports whether every section has a value in each column that the formulas use.
func (s *Study) requireSizes(f *Family, t *study.Table) bool {
	const mostNamed = 4

	isWhole := true
	nameColumn := ColumnOf(t, "name")
	for k, header := range t.Columns {
		if k == nameColumn || !f.Used[header.Text] {
			continue
		}
		var first study.Pos
		var lacking []string
		for _, row := range t.Rows {
			if !table.IsMissingMark(row.Cells[k]) {
				continue
			}
			first = cmp.Or(first, row.Cell(k).Pos)
			name := fmt.Sprint("that in line ", row.Pos.Line)
			if nameColumn >= 0 {
				name = cmp.Or(row.Cells[nameColumn], name)
			}
			lacking = append(lacking, name)
		}

		switch {
		case lacking == nil:
			continue
		case len(lacking) == 1:
			s.Lack(first, "this section has no value of %s; fill it in, or leave it out with where under design",
				header.Text)
		case len(lacking) == len(t.Rows):
			s.Lack(first, "none of the sections has a value of %s; use another column, or choose other sections "+
				"with where under design", header.Text)
		default:
			s.Lack(first, "%d of the %d sections have no value of %s: %s; keep only the others with where under "+
				"design, as in where: %[3]s > 0",
				len(lacking), len(t.Rows), header.Text, suggest.List(lacking, mostNamed))
		}
		isWhole = false
	}
	return isWhole
}
