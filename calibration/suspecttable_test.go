package calibration_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
)

func TestWhatASpreadsheetLeavesInATableIsNoticed(t *testing.T) {
	const text = `
variables: {R: {dist: normal, mean: 10, std: 1}}
parameters: {N: 0, M: 5}
limit_state: R - N/1000 - M
situations: {table: t.csv}
`
	for table, says := range map[string]string{
		"Loads\nM\n1\n2":                           "t.csv:2:1: this row looks like headers",
		"Project,Bridge\nname,M\na,1":              "t.csv:2:1: this row looks like headers",
		"name,M\na,1\n,\nname,N\nc,3":              "t.csv:4:1: this row looks like headers",
		"name,M\na,(0.50)":                         "t.csv:2:2: (0.50) is ambiguous",
		"name,M\na,05/26":                          "a date",
		"name;N\na;950\nb;1.350":                   "t.csv: in row 3, 1.350 is read with a decimal point",
		"name\tN\tclause\na\t1,350\t6,10\nb\t9\tx": "1,350 is ambiguous",
		"name,M,weight\na,1,2\nb,2,3\nI alt,,5":    "its weight is the sum of the others",
		"name,M,weight\na,1,40%\nb,2,60":           "beside percentages",
		"name;N;M\na;1.350;0.5":                    "",
		"name,M,weight\na,1,2\nb,2,3\nc,3,5":       "",
		"name,N\nM,M":                              "",
	} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, "t.csv"), []byte(table), 0o600); err != nil {
			t.Fatal(err)
		}
		s, _ := study.Parse(filepath.Join(folder, "s.yaml"), []byte(text))
		r, err := calibration.Check(t.Context(), s, calibration.Options{})
		said := fmt.Sprint(err)
		if err == nil {
			said = fmt.Sprint(r.Warnings)
		}
		if !strings.Contains(said, says) || (says == "" && said != "[]") {
			t.Errorf("%q gives %s, want %q", table, said, says)
		}
	}
}
