package calibration_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
)

// loadedBy is a study in which β is 10 less the load.
func loadedBy(load, situations, rest string) string {
	return fmt.Sprintf("variables: {R: {dist: normal, mean: 10, std: 1}}\nlimit_state: R - (%s)\nsituations:\n  %s\n%s",
		load, strings.ReplaceAll(situations, "; ", "\n  "), rest)
}

func loadAndWeight(s calibration.Situation) string {
	return fmt.Sprintf("%s %.4g %.2g", s.ID, 10-s.Beta, s.Weight)
}

func TestSituationsAsTheyCome(t *testing.T) {
	const (
		file  = "table: t.csv"
		roofs = "name,use,span (m),Weight\na,roof,6,1\nb,floor,7,1\nc,roof,8,3\n"
	)
	for _, c := range []tableCase{
		{"a unit and another case", roofs, loadedBy("Span", file, ""), "a 6 0.2; b 7 0.2; c 8 0.6", ""},
		{"where", roofs, loadedBy("span", file+`; where: use == "roof"`, ""), "a 6 0.25; c 8 0.75", ""},
		{"a family keeps the grid and the weight", roofs, loadedBy("span + k", file+"; grid: {k: [0, 1]}; weight: 1 + k",
			`families: {f: {situations: {where: use == "floor"}}, r: {situations: {where: span > 7, grid: {k: 0}}}}`),
			"f / b / k=0 7 0.17; f / b / k=1 8 0.33; r / c / k=0 8 0.5", ""},
		{"rows in the study", "", loadedBy("a", "table: [{a: 6}, {a: 7}, {a: 8}]; where: a != 7", ""),
			"row 1 6 0.5; row 2 8 0.5", ""},
		{"a column sets a parameter", roofs, loadedBy("span", file, "parameters: {span: 1}"),
			"a 6 0.2; b 7 0.2; c 8 0.6", ""},
		{"a column sets a parameter in another case", roofs, loadedBy("Span", file, "parameters: {Span: 5}"),
			"a 6 0.2; b 7 0.2; c 8 0.6", ""},
		{"but not in a plain table", "name,span\na,6\n", loadedBy("Span", file, "parameters: {Span: 5}"),
			"a 5 1", `"span" is another parameter than Span`},
		{"nor a symbol", "name,T [s]\na,6\n", loadedBy("t", file, "parameters: {t: 5}"),
			"a 5 1", `"T [s]" is another parameter than t`},
		{"only where reads a column", roofs, loadedBy("6", file+"; where: SPAN < 8", ""), "a 6 0.5; b 6 0.5", ""},
		{"per in another case", "name,Kind\na,steel\nb,timber\n",
			loadedBy("g", file, "parameters: {kind: steel}\nfactors: {g: {value: 6, per: kind}, g_timber: 7}"),
			"a 6 0.5; b 7 0.5", ""},
		{"T and t", "name,t [mm],T [s]\na,6,1\n", loadedBy("t + 2*T", file, ""), "a 8 1", ""},
		{"an action captures no column", "name,Snow\na,x\n",
			"variables: {R: {dist: normal, mean: 10, std: 1, action: snow}}\nlimit_state: R - 6\nsituations: {table: t.csv}",
			"a 6 1", ""},
		{"the name of a variable", "name,M,R\na,6,x\n", loadedBy("M", file, ""), "a 6 1", `R is a variable, and the column "R" is R_1`},
		{"anything else", "name,M,%,note,note,\"2nd, or 3rd\"\na,6,#DIV/0!,x,y,1.2.3\n", loadedBy("M", file, ""), "a 6 1", ""},
		{"a repeated header", "name,M,M\na,6,7\n", loadedBy("M", file, ""), "a 6 1", "M is column 2, and M_2 would be column 3"},
		{"two weights", "name,M,Weight,WEIGHT\na,6,1,2\n", loadedBy("M", file, ""), "a 6 1", "weight is column 3"},
		{"a weight in kN", "name,M,Weight [kN]\na,6,1\nb,7,3\n", loadedBy("M", file, ""),
			"a 6 0.5; b 7 0.5", "does not weight the situations"},
		{"a weight in per cent", "name,M,Weight [%]\na,6,25\nb,7,75\n", loadedBy("M", file, ""), "a 6 0.25; b 7 0.75", ""},
		{"a number in per cent", "name,M [%]\na,6\n", loadedBy("M", file, ""), "a 6 1", "is read as 6, not as 6%"},
		{"rows like a summary", "name,M [kNm]\nlow,5\nhigh,7\nmin,5\nmean,6\n", loadedBy("M", file, ""),
			"low 5 0.25; high 7 0.25; min 5 0.25; mean 6 0.25", ""},
		{"a row of units", "name;M\n-;kNm\na;6,5\n", loadedBy("M", file, ""), "a 6.5 1", ""},
		{"a parameter like a unit", "name,M\na,m\nb,7\n", loadedBy("M", file, "parameters: {m: 6}"), "a 6 0.5; b 7 0.5", ""},
		{"a name like a unit", "name,M\n-,m\nb,7\n", loadedBy("M", file, "parameters: {m: 6}"), "- 6 0.5; b 7 0.5", ""},
		{"a plain row with only a name", "name,M\na,7\nusual,\n", loadedBy("M", file, "parameters: {M: 6}"),
			"a 7 0.5; usual 6 0.5", "counts as a situation"},
		{"NA", "name,M\na,6\nb,NA\n", loadedBy("M", file, "parameters: {M: 5}"), "", "t.csv:3:2: NA is no number"},
		{"null as a weight", "name,M,weight\na,6,1\nb,7,null\n", loadedBy("M", file, ""), "", "t.csv:3:3: null is no number"},
		{"curly quotes", "name,M\na,“6”\n", loadedBy("M", file, ""), "a 6 1", ""},
		{"NA unused", "name,M,source\na,6,NA\n", loadedBy("M", file, ""), "a 6 1", ""},
		{"a decimal point", "name;M\na;6.500\n", loadedBy("M", file+"; decimal: point", ""), "a 6.5 1", ""},
		{"no such mark", "name;M\na;6\n", loadedBy("M", file+"; decimal: dot", ""), "", "decimal is point or comma"},
	} {
		c.run(t, loadAndWeight)
	}
}

func TestDirectivesAndPathsAsWindowsWritesThem(t *testing.T) {
	const code = "%YAML 1.2\n---\nextends: en1990-2002/6.10\n"
	files := folder{"data/tests.csv": "name,M\na,6\n", "codes/new.yaml": code}

	for text, want := range map[string]string{
		"# By hand.\n%YAML 1.2\n---\n" + loadedBy("M", `table: data\tests.csv`, ""): "a 6 1",
		"%YAML 1.1\n---\n" + loadedBy("M", `table: '.\data\tests.csv'`, ""):         "a 6 1",
		loadedBy("M", "table: data/tests.csv", `design: {code: codes\new.yaml}`):    "a 6 1",
		loadedBy("M", `table: "data\tests.csv"`, ""):                                `data\tests.csv: within double quotes, YAML reads \`,
		loadedBy("M", `table: "data\sites.csv"`, ""):                                `within double quotes, YAML reads \`,
		loadedBy("M", "table: data/tests.csv", `design: {code: "codes\new.yaml"}`):  `codes\new.yaml: within double quotes`,
		"%YAML 1.2\n" + loadedBy("M", "table: data/tests.csv", ""):                  "put a line --- below",
	} {
		var got, said string
		if _, err := attempt(calibration.Check, text, calibration.Options{}); strings.Contains(fmt.Sprint(err), "not valid YAML") {
			said = err.Error()
		} else {
			got, said = briefly(t, files.read(t, "s.yaml", text), loadAndWeight)
		}
		if got != want && !strings.Contains(said, want) {
			t.Errorf("got %q and %q, want %q of\n%s", got, said, want, text)
		}
	}
}

func TestGroupsOfDataJoinAColumnInAnotherCase(t *testing.T) {
	const tests = "Concrete age (d),f\n7,20\n7,24\n7,28\n7,21\n28,30\n28,36\n28,41\n28,31\n"
	files := folder{"tests.csv": tests, "t.csv": "name,CONCRETE AGE [d]\nx,7\ny,28\n"}
	for _, by := range []string{"Concrete_age", "Concrete age (d)"} {
		text := "variables: {R: {dist: normal, data: tests.csv, column: f, by: " + by + "}}\n" +
			"limit_state: R - 10\nsituations: {table: t.csv}"
		got, said := briefly(t, files.read(t, "s.yaml", text), func(s calibration.Situation) string { return s.ID })
		if got != "x; y" || strings.Contains(said, "suspect-input") || strings.Contains(said, "unused") {
			t.Errorf("by: %s gives %q and %q, want the two rows alone", by, got, said)
		}
	}
}
