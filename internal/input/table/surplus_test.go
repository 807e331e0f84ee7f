package table

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var surplusForms = []form{
	{"\"E\" \"f\" \"wood\"\n\"1\" 11.5 41 \"oak\"\n\"2\" 9.5 38 \"ash\"\n", "f", "E|f|wood: 41 38"},
	{"     E  f wood\n1 11.5 41  oak\n2  9.5 38  ash\n", "f", "E|f|wood: 41 38"},
	{"      E  f wood\nB1 11.5 41  oak\nB2  9.5 38  ash\n", "f", "column 1|E|f|wood: 41 38"},
	{"E,f,wood\n1,11.5,41,oak\n2,9.5,38,ash\n", "f", "2:4 () this row has 4 cells and the header has 3…"},
	{"E f wood\n1 11.5 41 oak\n2 9.5 38 ash\n", "f", "2:1 () this row has 4 cells and the header has 3…"},
	{"E\tf\n4\t11.5\t41\n9\t9.5\t38\n", "f", "column 1|E|f: 41 38; header[1]?"},
	{"year\tf\n2000\t11.5\t41\n2001\t9.5\t38\n", "f", "2:3 () this row has 3 cells…"},
	{"day v f flag\n2000-01-02 14:00 11.5 41 G\n2001-01-02 15:00 9.5 38 G\n", "f", "day|v|f|flag: 41 38"},
	{"id E f mode\nB 1 11.5 41 knot\nB 2 9.5 38 knot\n", "f", "2:1 () this row has 5 cells…"},
	{"by,E,f,mode\nA, 1961,11.5,41,knot\nB,9.5,38,knot\n", "f", "2:5 () this row has 5 cells…"},
	{"by,E,f\nA, 1961,11.5,\nB,9.5,38\n", "f", "2:4 () this row has 4 cells…"},
	{"by,E,f\nA,11.5,41,\nB,9.5,38\n", "f", "by|E|f: 41 38"},
	{"wood E f mode\nOak 11.5 41 knot\nRed pine 9.5 38 knot\nRed pine 9 37 knot\n", "f", "wood|E|f|mode: 41 38 37"},
	{"year,gust\n2000,21\n2001,61,a storm\n2002,22\n", "gust", "year|gust: 21 61 22"},
	{"TEMP       WIND\n27.3  24    5.5\n 8.9   6   13.0\n", "WIND", "TEMP|column 2|WIND: 5.5 13"},
	{"year   gust\n2000   21.5  checked\n2001   24.0  checked\n", "gust", "year|gust: 21.5 24"},
}

func TestRowsWithACellTooMany(t *testing.T) { checkForms(t, measurements, surplusForms) }

// Whether a label is split, a row is named or a note follows, a column gives its own values or is refused.
func TestNoColumnIsTakenForItsNeighbour(t *testing.T) {
	const tables = 1000

	random := rand.New(rand.NewPCG(3, 4))
	read := 0
	for range tables {
		text, columns := randomSurplus(random)
		for column, want := range columns {
			f, err := Read("t", []byte(text), Options{HoldsMeasurements: true, Column: column})
			if err != nil {
				continue
			}
			k, err := f.Find(column)
			if err != nil {
				continue
			}
			cells, _ := f.Numbers(k, f.Rows, nil)
			got, isRefused := "", cells == nil
			for _, cell := range cells {
				got, isRefused = fmt.Sprint(got, " ", cell.Number), isRefused || cell.Kind == IsText
			}
			if got == want {
				read++
			} else if !isRefused {
				t.Errorf("%s\n%s gives%s\n   want%s", text, column, got, want)
			}
		}
	}
	if read < tables {
		t.Errorf("only %d of %d columns were read", read, 2*tables)
	}
}

// randomSurplus returns a table, and the values of its two columns of numbers.
func randomSurplus(random *rand.Rand) (text string, columns map[string]string) {
	oneOf := func(choices ...string) string { return choices[random.IntN(len(choices))] }

	separator := oneOf(",", ";", "\t", " ", "  ", "aligned")
	inLabel := map[string]string{",": ", ", ";": "; ", "\t": "\t"}[separator]
	if inLabel == "" {
		inLabel = " "
	}
	hasLabel, hasMode, hasRowNames := random.IntN(3) > 0, random.IntN(2) == 0, random.IntN(4) == 0
	splits, notes := random.IntN(3), random.IntN(3) // in none of the rows, half of them, or all
	splitLabel := oneOf("B_1", "B_12", "Report_1961", "Red_pine", "2020-01-02_14:00", "Old_red_pine")
	quote := ""
	if hasRowNames {
		quote, notes = oneOf("", `"`), 0
	}

	row := func(name, label, e, f, mode, note string) {
		var cells []string
		add := func(isThere bool, cell string, width int) {
			if separator == "aligned" {
				cell = fmt.Sprintf("%*s", width, cell)
			}
			if isThere && cell != "" {
				cells = append(cells, cell)
			}
		}
		add(hasRowNames, name, -4)
		add(hasLabel, quote+strings.ReplaceAll(label, "_", inLabel)+quote, -18)
		add(true, e, 5)
		add(true, f, 5)
		add(hasMode, quote+mode+quote, 8)
		add(note != "", note, 0)
		text += strings.Join(cells, strings.Replace(separator, "aligned", " ", 1)) + "\n"
	}

	columns = map[string]string{}
	row("", "source", quote+"E"+quote, quote+"f"+quote, "mode", "")
	for i := range 3 + random.IntN(8) {
		label, note := oneOf("Oak", "Ash"), ""
		if random.IntN(2) < splits {
			label = splitLabel
		}
		if random.IntN(2) < notes {
			note = oneOf("wet", "tested again")
		}
		e, f := fmt.Sprint(float64(70+random.IntN(90))/10), fmt.Sprint(float64(100+random.IntN(400))/10)
		row(fmt.Sprint(quote, i+1, quote), label, e, f, oneOf("knot", "shear"), note)
		columns["E"], columns["f"] = columns["E"]+" "+e, columns["f"]+" "+f
	}
	return text, columns
}
