package calibration_test

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/reports"
)

// A folder holds files by their paths.
type folder map[string]string

// read saves the files, and reads a study that lies beside them.
func (f folder) read(t *testing.T, name, text string) *study.Study {
	t.Helper()
	root := t.TempDir()
	for path, content := range f {
		path = filepath.Join(root, filepath.FromSlash(path))
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s, err := study.Parse(filepath.Join(root, name), []byte(text))
	if s == nil {
		t.Fatal(err)
	}
	return s
}

// A tableCase is a study with the file t.csv, and what must come of it.
type tableCase struct {
	name, table, study string
	want               string // the outcome in brief, or "" if it is refused
	says               string // a part of the refusal or of the warnings; "" if there are none
}

// run checks the outcome, and that the study gives the same once it is written as YAML.
func (c tableCase) run(t *testing.T, brief func(calibration.Situation) string) {
	t.Run(c.name, func(t *testing.T) {
		s := folder{"t.csv": c.table}.read(t, "s.yaml", c.study)
		got, said := briefly(t, s, brief)
		if got != c.want || !strings.Contains(said, c.says) || (c.says == "" && said != "") {
			t.Fatalf("got %q and %q\nwant %q and %q", got, said, c.want, c.says)
		}
		if got == "" {
			if strings.Contains(said, "\n") {
				t.Errorf("one slip gives several mistakes:\n%s", said)
			}
			return
		}

		text, err := s.YAML()
		if err != nil {
			t.Fatal(err)
		}
		if again, said := briefly(t, folder{}.read(t, "s.yaml", string(text)), brief); again != got {
			t.Errorf("got %q and %q from\n%s", again, said, text)
		}
	})
}

// briefly checks a study, and returns its situations in brief, and its warnings or its mistakes.
func briefly(t *testing.T, s *study.Study, brief func(calibration.Situation) string) (outcome, said string) {
	t.Helper()
	r, err := calibration.Check(t.Context(), s, calibration.Options{})
	if err != nil {
		return "", err.Error()
	}
	var parts []string
	for _, situation := range r.Current.Situations {
		parts = append(parts, brief(situation))
	}
	for _, w := range r.Warnings {
		said += w.Code + ": " + w.Message + "\n"
	}
	return strings.Join(parts, "; "), said
}

func sectionAndZ(s calibration.Situation) string { return fmt.Sprint(s.Section, " ", s.Z) }

// beam is a study in which the section must have a modulus of 1.5·G_k, which is 255 and 330.
func beam(modulus, design, rest string) string {
	return fmt.Sprintf(`
variables: {G: {dist: normal, nominal: G0, bias: 1, cov: 0.15}}
situations: {grid: {G0: [170, 220]}}
limit_state: %s - G
design:
  rules: [%[1]s >= 1.5*G_k]
  %s
%s`, modulus, strings.ReplaceAll(design, "; ", "\n  "), rest)
}

// The sections of these tables are made up.
const (
	europeanSections = "Profil;Reihe;G [kg/m];h [mm];A [cm2];Wpl,y [cm3];b/t\n" +
		"I 200;I;22,5;200;28,6;220,5;11,8\nI 220;I;26,1;220;33,2;286;12\nI 240;I;30,8;240;39,2;365,5;–\n" +
		"H 140;H;33,5;140;42,7;246;7\nH 160;H;42,4;160;54,1;355;8\n"
	bothSections = "I 220 286; I 240 365.5"
)

func TestSectionsAsTheyCome(t *testing.T) {
	const (
		ofFile   = "sections: t.csv; cost: A; "
		numbered = "No,name,A,W\n1,a,3,300\n2,b,2,260\n3,c,4,400\n"
	)
	for _, c := range []tableCase{
		{"units in the headers", europeanSections, beam("Wpl_y", ofFile+"variable: Wpl_y", ""),
			bothSections, `G is a variable, and the column "G [kg/m]" is G_1`},
		{"the column that gave way", europeanSections, beam("Wpl_y", "sections: t.csv; cost: G_1", ""), bothSections, ""},
		{"a cost of the load", europeanSections, beam("Wpl_y", "sections: t.csv; cost: G", ""),
			"", `for the column "G [kg/m]" of the sections, write G_1`},
		{"any letter case", europeanSections, beam("WPL_Y", "sections: t.csv; cost: G_1", ""), bothSections, ""},
		{"a parameter holds", europeanSections, beam("Wpl_y*h", ofFile, "parameters: {h: 1}"),
			bothSections, `h is a parameter, and the column "h [mm]" is h_1`},
		{"a definition holds", europeanSections, beam("h", ofFile, "define: {h: Wpl_y}"), bothSections, "h is a definition"},
		{"letter case captures no parameter", europeanSections, beam("Wpl_y*H", "sections: t.csv; cost: G_1",
			"parameters: {H: 1}"), bothSections, ""},
		{"where", europeanSections, beam("Wpl_y", `sections: t.csv; cost: G_1; where: Reihe == "H"`, ""),
			"H 160 355; H 160 355", ""},
		{"families filter further", europeanSections, beam("Wpl_y", "sections: t.csv; cost: G_1; where: h != 220",
			`families: {I: {design: {where: Reihe == "I"}}, H: {design: {where: Reihe == "H"}}}`),
			"I 240 365.5; I 240 365.5; H 160 355; H 160 355", ""},
		{"no row", europeanSections, beam("Wpl_y", ofFile+`where: Reihe == "U"`, ""), "", "s.yaml:9:10: where: "},
		{"no such file", "", beam("Wpl_y", "sections: none.csv; cost: A", ""), "", "cannot read the table"},
		{"no such column", europeanSections, beam("Wpl_y", ofFile+`where: Serie == "I"`, ""), "", "s.yaml:9:10: where: "},
		{"a value is lacking", europeanSections, beam("Wpl_y + 0*b_t", ofFile+"variable: Wpl_y", ""),
			"", "t.csv:4:7: this section has no value of b_t; fill it in, or leave it out with where"},
		{"where leaves that out", europeanSections, beam("Wpl_y + 0*b_t",
			"sections: t.csv; cost: G_1; variable: Wpl_y; where: b_t > 0", ""), "I 220 286; H 160 355", ""},
		{"z could be either", europeanSections, beam("Wpl_y + 0*h", ofFile, ""),
			"", "as variable under design; the formulas use h, A and Wpl_y"},

		{"a row of units and a note", "Profil;A;Wpl,y\n;cm2;cm3\na;3,5;260\nb;4,5;340\n\nNach Herstellerangaben\n",
			beam("Wpl_y", ofFile, ""), "a 260; b 340", ""},
		{"units below plain headers", "name,A,W\n,cm2,cm3\na,3,260\nb,4,340\n", beam("W", ofFile, ""), "a 260; b 340", ""},
		{"W and w", "name,A,w [mm],W [cm3]\na,3,400,260\nb,4,500,340\n", beam("W", ofFile, ""), "a 260; b 340", ""},
		{"a symbol in the other case", "name,A,W [cm3]\na,3,260\nb,4,340\n", beam("w", ofFile, ""),
			"a 260; b 340", `no column is named w, so "W [cm3]" is taken for it`},
		{"two in other cases", "name,A,Wel,WEL\na,3,260,1\nb,4,340,1\n", beam("wel", ofFile+"variable: wel", ""),
			"", `wel could be the column "Wel" or the column "WEL"`},
		{"a repeated header", "name,A,W,W\na,3,260,4260\nb,4,340,5570\n", beam("W", ofFile, ""),
			"a 260; b 340", "W is column 3, and W_2 would be column 4"},
		{"its second column", "name,A,W,W\na,3,16,260\nb,4,21,340\n", beam("W_2", ofFile, ""), "a 260; b 340", ""},
		{"two rows of headers, two columns of names", ",,,Elastic,Plastic\nSize,Kind,A [cm2],W [cm3],W [cm3]\n" +
			"20 x 10,x 3,3,230,260\n,x 4,4,300,340\n30 x 10,x 4,5,400,450\n", beam("Plastic_W", ofFile, ""),
			"20 x 10 x 3 260; 20 x 10 x 4 340", ""},
		{"a weight is a cost", "name,Weight [kg/m],W\na,5,260\nb,4,340\n", beam("W", "sections: t.csv; cost: Weight", ""),
			"b 340; b 340", ""},
		{"thousands", "Profil;A;W\na;3,5;260\nb;4,5;1.340\n", beam("W", ofFile, ""), "", "decimal: comma"},
		{"thousands settled", "Profil;A;W\na;3,5;260\nb;4,5;1.340\n", beam("W", ofFile+"decimal: comma", ""),
			"a 260; b 1340", ""},
		{"thousands unused", "Profil;A;W;I\na;3,5;260;870\nb;4,5;340;1.340\n", beam("W", ofFile, ""), "a 260; b 340", ""},
		{"a running number", strings.Replace(numbered, "No", "No.", 1), beam("W", ofFile, ""), "b 260; c 400", ""},

		// These tables are plain.
		{"the first column", numbered, beam("W", ofFile, ""), "b 2; c 3", "z is the first column, No, which no formula"},
		{"a parameter for analyse", numbered, beam("W", ofFile+"variable: W", "parameters: {A: 1, W: 1}"),
			"b 260; c 400", "its A is used, and not the parameter"},
		{"names of bars", "name,W\n#4,260\n#5,340\n", beam("W", "sections: t.csv", ""), "#4 260; #5 340", ""},

		{"rows in the study", "", beam("W", `where: kind != "x"; variable: W; sections: `+
			"[{kind: x, label: a, W: 256}, {kind: y, label: b, W: 260}, {kind: y, label: c, W: 340}]", ""), "b 260; c 340", ""},
		{"each family its own z", "name,A,V\nc,1,350\n", beam("W", "sections: [{name: a, W: 340}]",
			"families: {a: {}, b: {define: {W: V}, design: {sections: t.csv, cost: A}}}"), "a 340; a 340; c 1; c 1", ""},
		{"where alone", "", beam("W", "variable: W; where: W > 1", ""), "", "need the key sections"},
		{"a sheet of a list", "", beam("W", "sections: [{W: 400}]; sheet: A", ""), "", "this one stands in the study"},
		{"a plain list", "", beam("W", "variable: W; sections: [400]; where: W > 1", ""), "", "a plain list"},
	} {
		c.run(t, sectionAndZ)
	}
}

// workbookWith returns a workbook of sheets, each given as its name and then its rows, after some further changes.
func workbookWith(t *testing.T, change func(*excelize.File) error, sheets ...[][]any) string {
	t.Helper()
	require := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	for _, sheet := range sheets {
		name := sheet[0][0].(string)
		_, err := book.NewSheet(name)
		require(err)
		for i, row := range sheet[1:] {
			require(book.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
		}
	}
	require(book.DeleteSheet("Sheet1"))
	if change != nil {
		require(change(book))
	}
	buffer, err := book.WriteToBuffer()
	require(err)
	return buffer.String()
}

// shapes is a made-up table in the layout of the AISC Shapes Database, with its third shape hidden.
func shapes(t *testing.T) folder {
	readme := [][]any{{"Readme"}, {"Shapes Database"}, {}, {"Variable", "Description"}, {"Type", "Shape type"},
		{"W", "Nominal weight, lb/ft (kg/m)"}, {"Zx", "Plastic section modulus"}}

	database := [][]any{{"Database"}}
	add := func(kind, label, special any, properties ...any) {
		row := append([]any{kind, label, label, special}, properties...)
		for i := range 20 {
			row = append(row, "–")
			if kind == "Type" {
				row[len(row)-1] = fmt.Sprint("Sw", i)
			}
		}
		for _, cell := range row[1:] { // the same again, in metric units
			if number, isNumber := cell.(float64); isNumber {
				cell = 16 * number
			}
			row = append(row, cell)
		}
		database = append(database, row)
	}
	add("Type", "Label", "T_F", "W", "A", "d", "ddet", "B", "b", "bf/2tf", "Zx", "tan(α)", "G", "T")
	add("W", "W27X91", "F", 91.0, 26.8, 26.9, "26 7/8", "–", "–", 6.9, 268.0, "–", 1.0, 23.5)
	add("W", "W30X105", "F", 105.0, 30.9, 29.8, "29 3/4", "–", "–", 7.1, 336.0, "–", 1.0, 26.5)
	add("W", "W24X99", "T", 99.0, 29.1, 24.0, "24", "–", "–", 8.6, 275.0, "–", 1.0, 20.0)
	add("HSS", "HSS24X12X1/2", "–", 80.0, 23.5, "–", "–", 12.0, 10.6, "–", 340.0, "–", 1.0, "–")
	add("HSS", "HSS24X12X5/8", "–", 95.0, 27.9, "–", "–", 12.0, 10.3, "–", 400.0, "–", 1.0, "–")

	hide := func(book *excelize.File) error { return book.SetRowVisible("Database", 4, false) }
	return folder{"data/shapes.xlsx": workbookWith(t, hide, readme, database)}
}

func TestADatabaseOfShapesWorksUnedited(t *testing.T) {
	const design = `sections: .\data\shapes.xlsx; variable: Zx; cost: W; `
	files := shapes(t)

	_, said := briefly(t, files.read(t, "s.yaml", beam("Zx + 0*bf_2tf", design, "")), sectionAndZ)
	if want := "2 of the 5 sections have no value of bf_2tf: HSS24X12X1/2 and HSS24X12X5/8"; !strings.Contains(said, want) {
		t.Errorf("got %q, want %q", said, want)
	}
	_, said = briefly(t, files.read(t, "s.yaml", beam("Zx", design+"sheet: Data base", "")), sectionAndZ)
	if !strings.Contains(said, "s.yaml:10:10: ") || !strings.Contains(said, "Database") {
		t.Errorf("a misspelt sheet gives %q", said)
	}

	s := files.read(t, "s.yaml", beam("Zx", design+`where: Type == "W" and d < 40`, ""))
	const want = "W27X91 268; W30X105 336"
	got, said := briefly(t, s, sectionAndZ)
	if got != want {
		t.Fatalf("got %q and %q, want %q", got, said, want)
	}
	for _, part := range []string{"Zx is column 12, and Zx_2 would be column 46", "d is column 7", "hidden-rows", "where"} {
		if !strings.Contains(said, part) {
			t.Errorf("%q is not in %q", part, said)
		}
	}
	if columns := s.Design.Sections.Columns; len(columns) != 3 {
		t.Errorf("the columns are %v, not the name and the two that are used", columns)
	}

	r, _ := calibration.Check(t.Context(), s, calibration.Options{})
	var summary, book bytes.Buffer
	if err := reports.Summary(&summary, r); err != nil {
		t.Fatal(err)
	}
	const account = `rows 2–4 of the sheet "Database". Left out: rows 5–6`
	if !strings.Contains(strings.Join(strings.Fields(summary.String()), " "), account) {
		t.Errorf("%q is not in\n%s", account, summary.String())
	}

	// The result's workbook needs no other file, and has kept the other columns.
	if err := reports.Workbook(t.Context(), &book, r); err != nil {
		t.Fatal(err)
	}
	again := folder{}.read(t, "result.xlsx", book.String())
	if got, said := briefly(t, again, sectionAndZ); got != want {
		t.Errorf("the workbook gives %q and %q", got, said)
	}
	outline := maps.Collect(again.Outline())
	if diff := cmp.Diff(maps.Collect(s.Outline()), outline); diff != "" {
		t.Error(diff)
	}
	if got := outline["design / sections / W27X91 / Zx_2"]; got != "4288" {
		t.Errorf("the metric modulus is %q", got)
	}

	restored, err := study.Restore(r.Sources)
	if err != nil {
		t.Fatal(err)
	}
	if got, said := briefly(t, restored, sectionAndZ); got != want {
		t.Errorf("the saved sources give %q and %q", got, said)
	}
}

func TestAWorkbookFiltersItsTablesAndNamesFiles(t *testing.T) {
	sheets := func(settings ...[]any) [][][]any {
		return [][][]any{
			{{"Variables"}, {"Name", "dist", "nominal", "bias", "cov"}, {"G", "normal", "G0", 1, 0.15}},
			{{"Situations"}, {"name", "G0"}, {"light", 170}, {"heavy", 220}, {"none", 900}},
			append([][]any{
				{"Rules"}, {"Setting", "Value"}, {"limit state", "Wpl_y - G"}, {"rule", "Wpl_y >= 1.5*G_k"},
				{"design variable", "Wpl_y"}, {"situation where", "G0 < 500"},
			}, settings...),
		}
	}
	own := [][]any{{"Sections"}, {"name", "kind", "Wpl_y"}, {"a", "x", 256}, {"b", "y", 260}, {"c", "y", 340}}
	hide := func(book *excelize.File) error { return book.SetRowVisible("Situations", 3, false) }

	for want, book := range map[string]string{
		"b 260; c 340": workbookWith(t, hide, append(sheets([]any{"section where", `kind == "y"`}), own)...),
		bothSections: workbookWith(t, hide, sheets([]any{"section file", "t.csv"}, []any{"section decimal", "comma"},
			[]any{"section where", `Reihe == "I"`})...),
	} {
		got, said := briefly(t, folder{"t.csv": europeanSections}.read(t, "s.xlsx", book), sectionAndZ)
		if got != want || !strings.Contains(said, "hidden-rows: s.xlsx: in the situations, row 3 is hidden") {
			t.Errorf("got %q and %q, want %q", got, said, want)
		}
	}
}
