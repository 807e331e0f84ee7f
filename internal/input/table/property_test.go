package table

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// Whatever stands around a table, and however it is separated, its values are the ones that were written.
func TestLayoutsCombined(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		text, want := randomLayout(random)
		got := describe(text, "strength", measurements)
		if _, values, _ := strings.Cut(strings.Split(got, ";")[0], ":"); values != want {
			t.Errorf("%q\n gives %s\n  want %s", text, got, want)
		}
	}
}

func randomLayout(random *rand.Rand) (text, values string) {
	oneOf := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	sometimes := func() bool { return random.IntN(3) == 0 }

	separator := oneOf(",", ", ", ";", "\t", "\t\t", " ", "   ")
	mark := "."
	if separator[0] != ',' && sometimes() {
		mark = ","
	}
	extra := random.IntN(3)
	row := func(cells ...string) { text += strings.Join(cells[:2+extra], separator) + "\n" }
	number := func(x float64) string { return strings.Replace(fmt.Sprintf("%.2f", x), ".", mark, 1) }

	text = oneOf("", "", "Cube tests\n", "Tests of May, series 2\n\n", "# made up\n# by a script, in 2024\n#\n",
		"Laboratory: north\nDate: 2024-05-03\n\n")
	text += oneOf("", "", "", "# ")
	row("id", "strength", "age", "mode")
	if sometimes() {
		row("-", "MPa", "days", "-")
	}

	prefix, count, sum := oneOf("", "C", "B-"), 4+random.IntN(10), 0.0
	for i := range count {
		value := float64(2000+random.IntN(3000)) / 100
		row(fmt.Sprint(prefix, i+1), number(value), oneOf("7", "28"), oneOf("shear", "bending"))
		values, sum = fmt.Sprint(values, " ", value), sum+value
		if random.IntN(10) == 0 {
			text += oneOf("\n", "# the press was changed\n")
		}
	}
	if sometimes() {
		text += oneOf("", "\n")
		row("Mean", number(sum/float64(count)), "-", "-")
	}
	return text + oneOf("", "", "\nAll cubes were cured in water\n", "Source: made up, for a test\n"), values
}
