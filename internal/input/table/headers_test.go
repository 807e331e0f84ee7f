package table

import (
	"errors"
	"strings"
	"testing"
)

func frameWith(t *testing.T, headers ...string) *Frame {
	t.Helper()
	f, err := Read("t", []byte(strings.Join(headers, ";")+"\n"+strings.Repeat("1;", len(headers)-1)+"1\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestHeadersAsNames(t *testing.T) {
	for header, want := range map[string][2]string{
		"Wpl,y [cm3]":     {"Wpl_y", "cm3"},
		"Age (day)":       {"Age", "day"},
		"fc(MPa)":         {"fc", "MPa"},
		"Festigkeit, MPa": {"Festigkeit", "MPa"},
		"F / kN":          {"F", "kN"},
		"G kg/m":          {"G", "kg/m"},
		"Last in kN":      {"Last", "kN"},
		"Iy x10^4":        {"Iy", "x10^4"},
		"Iy x10^4 [mm4]":  {"Iy", "x10^4 mm4"},
		"bf/2tf":          {"bf_2tf", ""},
		"b/t":             {"b_t", ""},
		"twdet/2":         {"twdet_over_2", ""},
		"tan(α)":          {"tan_α", ""},
		"Span （m）":        {"Span", "m"},
		"mean f":          {"mean_f", ""},
		"28 days":         {"", "days"},
		"min":             {"", ""},
	} {
		f := frameWith(t, "id", header)
		if got := [2]string{f.Name(1), f.Units[1]}; got != want {
			t.Errorf("%s gives %q, want %q", header, got, want)
		}
	}
}

func TestFind(t *testing.T) {
	f := frameWith(t, "W", "w", "Zx", "Age (day)", "Zx", "fc (MPa)", "fc (psi)", "d [mm]", "d", "Wpl,y [cm3]",
		"Sand (part 2)(kg)")
	for header, want := range map[string]int{
		"W": 0, "w": 1, "Zx_1": 2, "zx_2": 4, "age": 3, "Age (day)": 3, "fc (psi)": 6, "fc_2": 6, "d": 8, "Wpl,y": 9, "WPL_Y": 9,
		"sand": 10,
	} {
		if k, err := f.Find(header); k != want || err != nil {
			t.Errorf("%s gives %d, %v; want %d", header, k, err, want)
		}
	}

	if k, err := f.Find("Zx"); k != 2 || !errors.Is(err, ErrRepeated) || !strings.Contains(err.Error(), "Zx_2") {
		t.Errorf("a repeated header gives %d, %v", k, err)
	}
	if _, err := f.Find("fc"); err == nil || errors.Is(err, ErrRepeated) || errors.Is(err, ErrNoColumn) {
		t.Errorf("a name with two units gives %v", err)
	}
	if _, err := f.Find("Agee"); !errors.Is(err, ErrNoColumn) || !strings.Contains(err.Error(), `"Age"`) {
		t.Errorf("a misspelt header gives %v", err)
	}
	if f.Name(2) != "Zx" || f.Name(4) != "Zx_2" || f.Name(8) != "d" {
		t.Errorf("the names are %s, %s and %s", f.Name(2), f.Name(4), f.Name(8))
	}
}
