package dataset

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/input/table"
)

// shown puts all that a reading gave into one text, in which a test looks for what it expects.
func shown(s *Set, err error) string {
	if bad, ok := errors.AsType[*table.Error](err); ok {
		return fmt.Sprintf("refused at %d:%d: %v", bad.Line, bad.Column, err)
	}
	if bad, ok := errors.AsType[*SettingError](err); ok {
		return fmt.Sprintf("refused for %s: %v", bad.Setting, err)
	}
	if err != nil {
		return "refused: " + err.Error()
	}

	text := fmt.Sprintf("column %s, missing %d\n", s.Header, s.Missing)
	for _, g := range s.Groups {
		text += fmt.Sprintf("%s%.6g years %v censored %v stresses %v\n", g.Name, g.Values, g.Years, g.IsCensored, g.Stresses)
	}
	for _, w := range s.Warnings {
		text += "warning " + w.Code + ": " + w.Message + "\n"
	}
	if s.Warnings == nil {
		text += "no warning\n"
	}
	return text + s.InWords()
}

// A sampleCase has a file whose lines are parted by |, and the texts that its reading must show.
type sampleCase struct {
	file  string
	query Query
	wants []string
}

func wants(texts ...string) []string { return texts }

func (c sampleCase) data() []byte { return []byte(strings.ReplaceAll(c.file, "|", "\n") + "\n") }

func expect(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in:\n%s", want, got)
		}
	}
}

func run(t *testing.T, cases map[string]sampleCase) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) { expect(t, shown(Read("t.csv", c.data(), c.query)), c.wants...) })
	}
}

var columnCases = map[string]sampleCase{
	"no header":       {"31.5|28|35", Query{}, wants("[31.5 28 35]", "Used rows 1–3.")},
	"running numbers": {"n,name,f|1,a,31|2,b,28|3,c,35|5,d,30|6,e,29", Query{}, wants("column f")},
	"identifiers":     {"Specimen No.,f|17,31|4,28|230,35", Query{}, wants("column f")},
	"years with gaps": {"Jahr,v|1990,31|1995,28|2003,35", Query{}, wants("column v")},
	"falling years":   {"t,v|2003,31|2002,28|2001,35", Query{}, wants("column v")},
	"dates":           {"when,v|20100131,31|20110204,28|20121130,35", Query{}, wants("column v")},
	"a constant":      {"age,f|28,31|28,29|28,35", Query{}, wants("column f")},
	"wires are no years": {"fu,d|1850,5|1862,7|1901,5", Query{},
		wants("refused at 1:1: name the column", "--column HEADER", "fu and d")},
	"a filter's column":   {"age,f|7,21|28,29|28,35", Query{Where: "age == 28"}, wants("column f", "[29 35]")},
	"the filtered column": {"id,f|1,21|2,29|3,35", Query{Where: "f > 25"}, wants("column f", "[29 35]")},
	"either of the two":   {"age,f|7,21|28,29|28,35", Query{Where: "f > 25"}, wants("name the column")},
	"a header's stem":     {"a,Load [kN]|4,21|2,29", Query{Column: "load"}, wants("column Load [kN]")},
	"one column twice":    {"a,b|4,21|2,29", Query{Column: "a", Predicted: "a"}, wants("--predicted and --column both")},
}

func TestChoosingTheColumn(t *testing.T) { run(t, columnCases) }

const beams = "series,b,fc,V|A,2,25,11|B,1,16,6|A,2,NA,9|A,3,36,|B,2,9,3|C,1,see note,broke"

var queryCases = map[string]sampleCase{
	"ratios by group": {beams, Query{Where: `series != "C"`, Predicted: "b*sqrt(fc)", By: "series"}, wants(
		"column V, missing 2", "A[1.1]", "B[1.5 0.5]", "no warning", "Used rows 2–3, 6.",
		`row 7 (outside the condition series != "C"); row 5 (no value under "V"); row 4 (no value under "fc")`)},
	"an undecided row": {beams, Query{Column: "V", Where: `series != "C" and fc > 10`}, wants("[11 6]", "missing 2")},
	"text in a filter": {beams, Query{Column: "V", Where: "fc > 10"}, wants(`refused at 7:3: "see note" is text`)},
	"text as a value":  {beams, Query{Column: "V"}, wants(`refused at 7:4: "broke" is text`, "--missing broke")},
	"nothing left": {beams, Query{Column: "V", Where: `series == "D"`, Spelling: AsKey},
		wants("refused for where: where: no row meets", "A, B and C")},
	"a bad formula": {beams, Query{Column: "V", Predicted: "b*fck"}, wants("refused for predicted", `did you mean "fc"`)},
	"a bad header":  {"V,code model|3.5,2", Query{Predicted: "code modle"}, wants(`did you mean "code model"`)},
	"a prediction of 0": {"t,a|3.5,2|4,1", Query{Column: "t", Predicted: "a - 1"},
		wants("refused at 3:2: a prediction is positive")},
	"no prediction": {"t,a|3,2|4,-2", Query{Column: "t", Predicted: "sqrt(a)"}, wants("refused at 3:2", "NaN")},
	"empty remarks": {"f,remark|30,|37,cracked|32,ok", Query{Where: `remark != "cracked"`},
		wants("[32]", "warning undecided-rows", `or [remark] == ""`)},
	"empty remarks kept": {"f,remark|30,|37,cracked|32,ok", Query{Where: `remark != "cracked" or [remark] == ""`},
		wants("[30 32]", "no warning")},
	"spellings in a filter": {"g,f|C24,30|c24,31|C30,40", Query{Where: `g == "C24"`},
		wants("[30 31]", `warning similar-labels: --where: "c24" in row 3`)},

	"numbers as labels": {"age,f|28,30|7,20|28.0,31", Query{By: "age"}, wants("28[30 31]", "7[20]", "no warning")},
	"spellings of a label": {"g,f|C24,30|C30,40|c 24,31", Query{By: "g"},
		wants("C24[30 31]", `warning similar-labels: "c 24" in row 4`)},
	"one empty label":  {"g,f|A,30|,35|A,31", Query{By: "g"}, wants("A[30 31]", "missing 1", "warning no-label")},
	"labels in a lead": {"g,f|A,30|,35|,31|B,40|,42", Query{By: "g"}, wants("refused at 3:1", "fill the labels down")},
	"an empty group":   {"g,f|A,30|B,NA|A,33", Query{By: "g"}, wants("A[30 33]", `warning empty-group`, `"B"`)},

	"run-outs": {"N,end|1e5,broke|>2e6,|2e6,runout|3e5,broke|4e5,", Query{Censored: `end == "runout"`},
		wants("[100000 2e+06 2e+06 300000]", "censored [false true true false]", "left out row 6")},
	"run-outs in remarks": {"N,note|1e5,|2e6,runout|3e5,", Query{Censored: `note == "runout"`},
		wants("censored [false true false]", "taken to mean that the test failed")},
	"an upper bound": {"c|7|<5|9", Query{}, wants(`refused at 3:1: "<5" is only an upper bound`)},
	"stresses": {"S,N|100,>2e6|200,1e5|,3e5", Query{Stress: "S"},
		wants("column N, missing 1", "censored [true false] stresses [100 200]")},
	"a stress of 0": {"S,N|100,2e6|0,1e5", Query{Stress: "S"}, wants("refused at 3:1: a stress range is positive")},

	"date with censored":    {beams, Query{Date: "b", Censored: "b > 1"}, wants("--date and --censored do not go")},
	"stress with predicted": {beams, Query{Stress: "b", Predicted: "fc", Spelling: AsKey}, wants("stress and predicted")},
	"a start with no date":  {beams, Query{YearStarts: 10, Spelling: AsKey}, wants("year_starts needs date")},
	"a thirteenth month":    {beams, Query{Date: "b", YearStarts: 13}, wants("refused for year-starts")},
	"ambiguous decimals":    {"a;f|x;1,350|y;1,420", Query{}, wants("refused at 2:2", "point or comma", "--decimal")},
}

func TestQueries(t *testing.T) { run(t, queryCases) }

const gusts = "gust|24.1|27.3|22.8|30.5|25.6|28.9|23.4|26.2"

var markCases = map[string]sampleCase{
	"given":      {gusts + "|-999.0|NA", Query{Missing: []string{"-999"}}, wants("missing 2", "with -999", "26.2]")},
	"none":       {gusts + "|999", Query{Missing: []string{"none"}}, wants("26.2 999]", "warning suspect-input")},
	"as a key":   {gusts + "|-999|99.9", Query{Spelling: AsKey}, wants("missing: [-999, 99.9]", "missing: none")},
	"a second":   {gusts + "|-999|999.9", Query{Missing: []string{"-999"}}, wants("--missing=-999 --missing 999.9")},
	"most rows":  {gusts + strings.Repeat("|9999", 30), Query{}, wants("refused at 10:1: 9999 in rows 10–39")},
	"with slips": {gusts + "|999|2730", Query{}, wants("refused at 10:1: 999")},
	"in frost":   {"t|-31|-12|4|18|33|-25|9|-99.9", Query{}, wants("refused at 9:1: -99.9")},
	"in a filter": {"fc,V|30,1|-999,2|40,3|35,4", Query{Column: "V", Where: "fc < 20"},
		wants(`refused at 3:1: -999 in row 3 under "fc"`)},
	"in a formula":  {"d,V|30,7|9999,2|40,3", Query{Predicted: "2*d"}, wants(`refused at 3:1: 9999 in row 3 under "d"`)},
	"filtered away": {"k,f|a,30|b,-999|a,31", Query{Where: `k == "a"`}, wants("[30 31]", "no warning")},
	"in one group": {"g,f|a,20|a,25|a,999|a,22|a,27|b,800|b,1200", Query{By: "g"},
		wants("refused at 4:2: 999 in row 4")},

	"a true 99.9":       {"f|85|99.9|110|92|104", Query{}, wants("[85 99.9", "no warning")},
	"a true 999":        {"f|700|999|1400|850", Query{}, wants("[700 999", "no warning")},
	"the greatest 99.9": {"f|97.1|97.5|99.9|97.2", Query{}, wants("99.9 97.2]", "no warning")},
	"a true -9":         {"t|-3|-9|-5|-1|-4", Query{}, wants("[-3 -9 -5 -1 -4]", "no warning")},
	"a ratio of -1":     {"R,f|-1,30|0,35|0.1,41|-1,33", Query{Column: "f", Where: "R < 0.05"}, wants("[30 35 33]")},

	"a slipped point": {gusts + "|273", Query{}, wants("warning suspect-input", "273 in row 10")},
	"slipped down":    {gusts + "|2.73", Query{}, wants("warning suspect-input", "2.73 in row 10")},
	"wide scatter":    {"N|1.1e5|2.5e5|4e5|9e5|1.6e6|5e6", Query{}, wants("no warning")},
	"no snow":         {"s|0|0|12|0|35|3|60|0|21|8", Query{}, wants("no warning")},
}

func TestMarks(t *testing.T) {
	run(t, markCases)
	for _, mark := range strings.Fields("-999 -99.9 -9999 99.9 999.9 9999 99999 32767 1e20 9.96921e36 -1 -9") {
		c := sampleCase{file: gusts + "|" + mark}
		expect(t, shown(Read("t.csv", c.data(), Query{})), "refused at 10:1: "+mark+" in row 10", "--missing")
	}
}

func TestNotesSettleMarks(t *testing.T) {
	for note, isSettled := range map[string]bool{
		"missing value: -999": true, "Fehlwert -999": true, "-999 = no data": true, "_FillValue = -999.0": true,
		"gust: missing values are coded as -9 or -999": true, "rain: missing = -999": false,
		"no missing values. 999 stations": false, "station -999": false,
	} {
		c := sampleCase{file: "# " + note + "|gust,rain|24.1,1|-999,5|27.3,2|22.8,0"}
		got := shown(Read("t.csv", c.data(), Query{Column: "gust"}))
		if isSettled {
			expect(t, got, "[24.1 27.3 22.8]", "A note in the file says that -999 marks a missing value.")
		} else {
			expect(t, got, "refused at 4:1")
		}
	}
}

func TestCovariates(t *testing.T) {
	c := sampleCase{file: "no,d,rho,w,model,V|1,200,1.5,3,10,11|2,300,-999,3,20,18|3,250,?,3,30,33|4,400,1.1,3,40,44"}
	s, err := Read("t.csv", c.data(), Query{Column: "V", Predicted: "model"})
	if err != nil {
		t.Fatal(err)
	}
	g := s.Groups[0]
	expect(t, fmt.Sprint(g.Covariates, g.Tests, g.Predictions, s.PredictedHeader),
		"[{d [200 300 250 400]} {rho [1.5 NaN NaN 1.1]}] [11 18 33 44] [10 20 30 40]model")
}

func TestTooManyGroups(t *testing.T) {
	c := sampleCase{file: "g,f"}
	for i := range 501 {
		c.file += fmt.Sprintf("|g%d,30", i)
	}
	expect(t, shown(Read("t.csv", c.data(), Query{By: "g"})), "refused for by", "501 different labels")
}

func TestFromList(t *testing.T) {
	expect(t, shown(FromList([]string{"1.350", "NA", ">2", "-9"}, Query{Missing: []string{"-9"}})),
		"[1.35 2] years [] censored [false true]", "missing 2", "Used rows 1, 3.")
	expect(t, shown(FromList([]string{"3", "4", "-999"}, Query{Spelling: AsKey})), "refused at 3:1", "missing: -999")
	expect(t, shown(FromList([]string{"3"}, Query{By: "a"})), "refused for by")
}

func TestLines(t *testing.T) {
	var odd Lines
	for line := 1; line < 40_000; line += 2 {
		odd = append(odd, line)
	}
	expect(t, Lines{2, 3, 4, 6, 8, 9}.inWords(), "rows 2–4, 6, 8–9")
	expect(t, odd.inWords(), "20000 of the rows 1–39999")
	expect(t, odd.String(), "1, 3, 5, 7, ", ", 19999 and 10000 more up to 39999")
}

func TestRunOutsThatTheQueryIgnores(t *testing.T) {
	file := sampleCase{file: "load,end|41,broke|47,broke|50,Not failed|44,broke"}.data()
	expect(t, shown(Read("t.csv", file, Query{})), "warning possible-run-outs: row 4", `--censored 'end == "Not failed"'`)
	expect(t, shown(Read("t.csv", file, Query{Censored: `end != "broke"`})), "no warning")
	expect(t, shown(Read("t.csv", file, Query{Where: `end == "broke"`})), "no warning")

	for text, want := range map[string]string{
		"load,runout|41,0|47,0|50,1|44,0":         `--censored 'runout == "1"'`,
		"load,Failed|41,Yes|47,Yes|50,No|44,Yes":  `--censored 'Failed == "No"'`,
		"load,end|41,F|47,F|50,R.O.|44,F":         `--censored 'end == "R.O."'`,
		"load,end|41,F|47,F|50,RO|44,F":           `--censored 'end == "RO"'`,
		"load|41|50|47|50|44|50|38":               "3 values are exactly 50 and none is greater",
		"load|41|50|47|50|47|50|38":               "no warning",
		"load,Failed|41,Yes|47,Yes|50,Yes|44,Yes": "no warning",
	} {
		expect(t, shown(Read("t.csv", sampleCase{file: text}.data(), Query{Column: "load"})), want)
	}
}

// FuzzRead holds that no row is both used and left out, and that every sample is whole.
func FuzzRead(f *testing.F) {
	for _, cases := range []map[string]sampleCase{columnCases, queryCases, markCases, dateCases} {
		for _, c := range cases {
			q := c.query
			f.Add(c.data(), q.Column, q.Where, q.Predicted, q.By, q.Censored, q.Stress, q.Date, q.YearStarts)
		}
	}

	f.Fuzz(func(t *testing.T, data []byte, column, where, predicted, by, censored, stress, date string, starts int) {
		q := Query{Column: column, Where: where, Predicted: predicted, By: by, Censored: censored, Stress: stress,
			Date: date, YearStarts: starts}
		s, err := Read("t.csv", data, q)
		if err != nil {
			return
		}
		_, _ = s.CheckPeriod(1)

		isUsed := map[int]bool{}
		for _, line := range s.Rows {
			isUsed[line] = true
		}
		for _, o := range s.Omissions {
			for _, line := range o.Rows {
				if isUsed[line] && (o.Code == codeMissing || o.Code == codeWhere || o.Code == codeGaps) {
					t.Fatalf("row %d is used and left out: %s", line, s.InWords())
				}
			}
		}
		if len(s.Groups) == 0 {
			t.Fatal("there is no group")
		}
		for _, g := range s.Groups {
			for _, n := range []int{len(g.Lines), len(g.Tests), len(g.IsCensored), len(g.Stresses), len(g.Years)} {
				if len(g.Values) == 0 || (n != 0 && n != len(g.Values)) {
					t.Fatalf("the sample is uneven: %+v", g)
				}
			}
			for i, x := range g.Values {
				if math.IsNaN(x) || math.IsInf(x, 0) || !isUsed[g.Lines[i]] {
					t.Fatalf("%v is from row %d: %s", x, g.Lines[i], s.InWords())
				}
			}
		}
	})
}

// Each row may as well end in a note, and then a is 1.2.
func TestRowNamesThatMayBeSpecimensAreWarnedOf(t *testing.T) {
	file := sampleCase{file: `"id","a","b"|"S1",1.2,30,"ok"|"S2",1.4,33,"ok"|"S3",1.1,36,"bad"`}
	expect(t, shown(Read("t.csv", file.data(), Query{Column: "a"})), "[30 33 36]", "warning skipped-rows", "as R writes it")
}

func TestMarksWithinTheScatterAreValues(t *testing.T) {
	for file, want := range map[string]string{
		"f|223|286|999|654|467|210|497|524|308": "warning suspect-input: 999 in row 4",
		"f|-1|14|2|7|3|6|1|13|2|5":              "warning suspect-input: -1 in row 2",
		"f|-1|14|0|7|0|6|1|13|2|5":              "refused at 2:1",
		"f|-1|24|22|27|23|26|21|33":             "refused at 2:1",
		"f|600|610|999|654|640|620":             "refused at 4:1",
	} {
		expect(t, shown(Read("t.csv", sampleCase{file: file}.data(), Query{})), want)
	}
}

func TestDoubtsAboutFatigueTests(t *testing.T) {
	for file, want := range map[string]string{
		"S,N|200,0.21|160,0.52|120,1.4":            "are taken as numbers of cycles",
		"S,N [x10^3]|200,210|160,520|120,1400":     "are taken as numbers of cycles",
		"S,N|200,210000|,330000|160,520000|,61000": "left out 2 of the 4 tests",
		"S,N|200,210000|160,520000|120,1400000":    "no warning",
	} {
		expect(t, shown(Read("t.csv", sampleCase{file: file}.data(), Query{Column: "N", Stress: "S"})), want)
	}
}
