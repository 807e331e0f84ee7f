package where

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/input/table"
)

// beams has its rows on the lines 2 to 7.
const beams = `id,kind,grade,Age (day),fc,a,d,mean f,cast,gamma,ok,cycles,"Wpl,y [cm3]"
1,beam,C24,28,20,0.3,0.1,31,2010-01-31 23:00,18,yes,1e5,221
2,beam,C30,28.0,45,2,1,32,2010-02-01,19,no,>2e6,285
3,slab,C24,7,see note,3,1,33,2011-06-15,20,yes,5e5,367
4,beam,,90,NA,4,1,34,,21,,6e5,400
5,beam,C35,28,60,5,1,35,2012-12-31,22,no,7e5,-999
6,wall,C30,56,75,0,0,36,2013-01-01,23,no,8e5,500
`

func frameOf(t testing.TB, text string) *table.Frame {
	t.Helper()
	f, err := table.Read("t.csv", []byte(text), table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// outcome returns the first cells of the rows that are kept, or the error with its cell.
func outcome(f *table.Frame, condition string) string {
	rows, err := Rows(f, f.Rows, condition, []string{"-999"})
	if bad, ok := errors.AsType[*table.Error](err); ok {
		return fmt.Sprintf("%d:%d: %v", bad.Line, bad.Column, err)
	}
	if err != nil {
		return err.Error()
	}
	var ids string
	for _, row := range rows {
		ids += row.Cells[0]
	}
	return ids
}

var keeps = map[string]string{
	`age == 28`: "125", `Age = 28`: "125", `age ≠ 28`: "346", `age == "28"`: "125", `28 < age`: "46",
	`grade == "C24"`: "13", `grade == “C24”`: "13", `'C24' = grade`: "13", `grade == „c 24“`: "13",
	`grade != "C24"`: "256", `not grade == "C24"`: "256", `grade == ""`: "4", `grade != ""`: "12356",
	`kind == "beam" and 20 <= fc <= 45`: "12", `45 ≥ fc ≥ 20 AND kind == "beam"`: "12",
	`fc > 50 or kind == "slab"`: "356", `not (fc > 50 or kind == "slab")`: "12",
	`age == 90 or age == 7 or fc < 30`: "134", `age != 7 && !(fc < 50)`: "56",
	`kind == "wall" or kind == "beam" and age > 28`: "46", `(kind == "wall" or kind == "beam") and age < 56`: "125",
	`d > 0 and (a + d)/d == 4`: "13", `d > 0 and a/d >= 3`: "1345", `if(d > 0, a, 9) > 4`: "56",
	`mean f > 34`: "56", `2*[mean f] > 68`: "56", "`Wpl,y [cm3]` < 300": "12", `[Wpl,y [cm3]] < 300`: "12",
	`Wpl_y < 300`: "12", `gamma > 21`: "56", `gamma(id) > 7`: "56", `ok`: "13", `not ok`: "256",
	`cast <= "2010-01-31"`: "1", `cast == "2010"`: "12", `"2010-02" <= cast < "2013-01-01"`: "235",
	`cycles > 2e6`: "2", `cycles < 2e5`: "1", `kind != grade`: "12356",
}

func TestRowsThatAreKept(t *testing.T) {
	f := frameOf(t, beams)
	for condition, want := range keeps {
		if got := outcome(f, condition); got != want {
			t.Errorf("%s: got %s, want %s", condition, got, want)
		}
	}
}

var refusals = map[string]string{
	`fc <= 60`:                         `4:5: "see note" is text, where the condition needs a number`,
	`a/d > 1`:                          `7:6: "0" is in a row where the condition has no value`,
	`cycles < 5e6`:                     `3:12: ">2e6" is only a lower bound`,
	`kind`:                             `2:2: "beam" is neither yes nor no`,
	`grade == C24`:                     `put it in quotes: grade == "C24"`,
	`grade == C24/30 x`:                `put it in quotes: grade == "C24/30 x"`,
	`grde == "C24"`:                    `did you mean "grade"`,
	`kind == "baem"`:                   `no row meets kind == "baem"; no row has "baem" under "kind"; did you mean "beam"?`,
	`kind == "wall" or kind == "slap"`: `did you mean "slab"?`,
	`age > 100`:                        `no row meets age > 100`,
	`grade == "C24" or "C30"`:          `"C30" is no comparison`,
	`grade < "C30"`:                    `texts have no order`,
	`"mean f" > 30`:                    `cannot be compared with the text`,
	`2*mean f > 30`:                    `a header with spaces in square brackets`,
	`cast > 2010-06-01`:                `write a date in quotes`,
	`cast > 2010`:                      `cast holds dates`,
	`grade == "C24`:                    `never closed`,
	`(age > 7`:                         `never closed`,
	`age > 7)`:                         `never opened`,
	`age > 7 and`:                      `needs a comparison on each side`,
	`age >`:                            `on each side`,
	`age > 2,5`:                        `a comma in a number`,
	`1 < 2`:                            `reads no column`,
	``:                                 `a comparison is missing`,
}

func TestRefusals(t *testing.T) {
	f := frameOf(t, beams)
	for condition, want := range refusals {
		if got := outcome(f, condition); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", condition, got, want)
		}
	}
}

func TestSpellingsAreNeverDroppedSilently(t *testing.T) {
	f := frameOf(t, "id,series\n1,A\n2,a\n3,B\n")
	for condition, want := range map[string]string{
		`series == "A"`:                   `"a" in row 3 under "series" is spelled nearly as "A"`,
		`series == "A" or series == "a"`:  "12",
		`series == "A" and series != "a"`: "1",
	} {
		if got := outcome(f, condition); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", condition, got, want)
		}
	}
}

func TestDatesThatCouldBeEither(t *testing.T) {
	f := frameOf(t, "id,kind,date\n1,a,02/03/2010\n2,a,04/05/2011\n")
	if got := outcome(f, `date >= "2011"`); got != "2" {
		t.Errorf("the year is plain, but got %s", got)
	}
	if got := outcome(f, `date >= "2010-03"`); !strings.Contains(got, "the day or the month first") {
		t.Errorf("got %s", got)
	}

	f = frameOf(t, "id,kind,date\n1,a,02/03/2010\n2,a,04/05/2011\n3,b,12/31/2011\n")
	if got := outcome(f, `kind == "a" and date >= "2010-03"`); got != "2" {
		t.Errorf("the last row shows that the month is first, but got %s", got)
	}
}

// FuzzCondition holds that a condition and its negation split the rows that are decided.
func FuzzCondition(f *testing.F) {
	for _, seeds := range []map[string]string{keeps, refusals} {
		for condition := range seeds {
			f.Add(condition)
		}
	}
	frame := Table{frameOf(f, beams), func(int) []string { return nil }}

	f.Fuzz(func(t *testing.T, text string) {
		if formula, err := ParseFormula(frame.Frame, text); err == nil {
			if _, err := formula.Values(frame, frame.Rows); err != nil {
				t.Fatal(err)
			}
		}
		c, err := ParseCondition(frame, text)
		if err != nil {
			if _, ok := errors.AsType[*Error](err); !ok {
				t.Fatalf("the error %v is a %[1]T", err)
			}
			return
		}
		answer, err := c.Test(frame.Rows)
		negated, negatedErr := ParseCondition(frame, "not ("+text+")")
		if err != nil || negatedErr != nil {
			return
		}

		opposite, err := negated.Test(frame.Rows)
		if err != nil {
			t.Fatal(err)
		}
		for i, v := range answer.Verdicts {
			if want := [...]Truth{True, False, Undecided}[v.Truth]; opposite.Verdicts[i].Truth != want {
				t.Fatalf("row %d is %d, and %d when negated", i, v.Truth, opposite.Verdicts[i].Truth)
			}
		}
	})
}
