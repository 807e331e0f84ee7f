package files_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/input/files"
)

func TestOneFailureReplacesNothing(t *testing.T) {
	full := errors.New("the disk is full")
	for _, fail := range []func(io.Writer) error{func(io.Writer) error { return full }, func(io.Writer) error { panic(full) }} {
		folder := t.TempDir()
		first := filepath.Join(folder, "a")
		if err := os.WriteFile(first, []byte("earlier"), 0o666); err != nil {
			t.Fatal(err)
		}
		err := files.Replace(t.Context(), []files.Output{
			{Path: first, Write: func(w io.Writer) error { _, err := io.WriteString(w, "later"); return err }},
			{Path: filepath.Join(folder, "b"), Write: fail}})
		content, _ := os.ReadFile(first)
		if entries, _ := os.ReadDir(folder); err == nil || string(content) != "earlier" || len(entries) != 1 {
			t.Errorf("error %v, content %q, files %v", err, content, entries)
		}
	}
}

func TestAFileThatCannotBeReplacedUndoesTheOthers(t *testing.T) {
	t.Chdir(t.TempDir())
	write := func(w io.Writer) error { _, err := io.WriteString(w, "later"); return err }
	if err := errors.Join(os.WriteFile("a", []byte("earlier"), 0o666), os.WriteFile("~$a", nil, 0o666)); err != nil {
		t.Fatal(err)
	}
	if err := files.CheckOutputs([]files.Output{{Path: "a"}}, nil); err == nil || !strings.Contains(err.Error(), "close it") {
		t.Errorf("an open workbook: %v", err)
	}
	tooLong := strings.Repeat("x", 300) // its draft has a short name, so only the last move fails
	err := files.Replace(t.Context(), []files.Output{{Path: "a", Write: write}, {Path: "new", Write: write}, {Path: tooLong, Write: write}})
	content, _ := os.ReadFile("a")
	if entries, _ := os.ReadDir("."); err == nil || string(content) != "earlier" || len(entries) != 2 {
		t.Errorf("error %v, content %q, files %v", err, content, entries)
	}
}
