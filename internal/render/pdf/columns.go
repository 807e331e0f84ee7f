package pdf

import (
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// padding is the space on either side of a cell.
const padding = 4.5

// A grid is the part of a table that is shown, with what each column needs.
type grid struct {
	titles []string
	rows   [][]any

	// A column cannot be narrower than its least width, and wraps no cell at its ideal one.
	least, ideal []float64
	isNumeric    []bool
}

func styleOf(cell any) style {
	number, isNumber := cell.(page.Number)
	if isNumber && number.IsLow {
		return lowCellStyle
	}
	return cellStyle
}

// measure finds what each column needs. It leaves the rest unmeasured if the layout is stopped.
func (l *layout) measure(titles []string, rows [][]any) grid {
	const (
		measuredLetters = 400
		unwrappedCell   = 70 // a cell up to this width stays on one line
		unwrappedTitle  = 110
	)

	g := grid{
		titles:    titles,
		rows:      rows,
		least:     make([]float64, len(titles)),
		ideal:     make([]float64, len(titles)),
		isNumeric: make([]bool, len(titles)),
	}
	for i, title := range titles {
		if l.stopped() != nil {
			break
		}

		least := l.longestWord(title, cellStyle.bold())
		ideal := least
		for _, row := range rows {
			if _, isNumber := row[i].(page.Number); isNumber {
				g.isNumeric[i] = true
			}

			text := page.Shorten(page.Text(row[i]), measuredLetters)
			s := styleOf(row[i])
			width := l.width(text, s)
			least = max(least, l.longestWord(text, s), min(width, unwrappedCell))
			ideal = max(ideal, width)
		}

		// What follows a comma may go on a second line.
		quantity, _, _ := strings.Cut(title, ", ")
		ideal = max(ideal, min(l.width(quantity+",", cellStyle.bold()), unwrappedTitle))

		g.least[i] = min(least, l.lineWidth/3) + g.indent(i) + padding
		g.ideal[i] = min(ideal, l.lineWidth) + g.indent(i) + padding
	}
	return g
}

// indent keeps text clear of the numbers to its left.
func (g grid) indent(column int) float64 {
	if column > 0 && g.isNumeric[column-1] && !g.isNumeric[column] {
		return 3 * padding
	}
	return padding
}

// split divides the columns into groups that fit across the page. Each group starts with the first column again.
func (g grid) split(available float64) [][]int {
	var groups [][]int
	group := []int{0}
	used := g.least[0]
	for column := 1; column < len(g.titles); column++ {
		if len(group) > 1 && used+g.least[column] > available {
			groups = append(groups, group)
			group = []int{0}
			used = g.least[0]
		}
		group = append(group, column)
		used += g.least[column]
	}
	return append(groups, group)
}

// widths gives each column what it needs, and shares what is left by what more each could use.
func (g grid) widths(columns []int, available float64) []float64 {
	const mostAir = 22 // beyond a column's ideal width

	var widths, wanted []float64
	for _, i := range columns {
		widths = append(widths, g.least[i])
		wanted = append(wanted, g.ideal[i]-g.least[i])
	}

	spare := available - floats.Sum(widths)
	totalWanted := floats.Sum(wanted)
	if totalWanted > spare {
		floats.AddScaled(widths, spare/totalWanted, wanted)
		return widths
	}

	floats.Add(widths, wanted)
	air := (available - floats.Sum(widths)) / float64(len(widths))
	floats.AddConst(min(air, mostAir), widths)
	return widths
}
