package main

import (
	"encoding/json"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Each folder of testdata/released holds files as that release read or wrote them. They are never written again.

func releasedFiles(t *testing.T, pattern string) []string {
	t.Helper()
	files, err := filepath.Glob("testdata/released/*/" + pattern)
	if err != nil || len(files) == 0 {
		t.Fatalf("no files match %s: %v", pattern, err)
	}
	return files
}

func jsonOf(t *testing.T, args ...string) any {
	t.Helper()
	var result any
	if err := json.Unmarshal([]byte(mustRun(t, append(args, "--json")...)), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

func currentBetas(t *testing.T, study string) []any {
	t.Helper()
	betas, _ := lookup(jsonOf(t, "check", study), []string{"sets", "current", "situations", "*", "beta"}).([]any)
	if len(betas) == 0 {
		t.Fatalf("%s gives no β", study)
	}
	return betas
}

func TestReleasedResultsVerify(t *testing.T) {
	for _, file := range releasedFiles(t, "results/*") {
		t.Run(file, func(t *testing.T) {
			finding := jsonOf(t, "verify", file)
			if checked, _ := lookup(finding, []string{"checked"}).(float64); checked < 20 {
				t.Errorf("only %v figures were compared", checked)
			}
		})
	}
}

// A workbook that is a study, or holds one, gives the β of the YAML file that it was made from.
func TestReleasedWorkbooksOpenAsStudies(t *testing.T) {
	for _, book := range append(releasedFiles(t, "*.xlsx"), releasedFiles(t, "results/*.xlsx")...) {
		t.Run(book, func(t *testing.T) {
			folder := filepath.Dir(book)
			if filepath.Base(folder) == "results" {
				folder = filepath.Dir(folder)
			}
			want := currentBetas(t, filepath.Join(folder, stem(book)+".yaml"))
			if difference := cmp.Diff(want, currentBetas(t, book)); difference != "" {
				t.Error(difference)
			}
		})
	}
}

func TestReleasedResultsCanBeCompared(t *testing.T) {
	for _, pdf := range releasedFiles(t, "results/*.pdf") {
		book := filepath.Join(filepath.Dir(pdf), stem(pdf)+".xlsx")
		compared := jsonOf(t, "compare", pdf, book)
		means, _ := lookup(compared, []string{"results", "*", "sets", "current", "beta", "mean"}).([]any)
		if len(means) != 2 || means[0] == nil || means[0] != means[1] {
			t.Errorf("%s and its workbook have the mean β %v", pdf, means)
		}
	}
}
