package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/input/files"
)

var (
	resultNames = []string{"s.xlsx", "s.pdf", "s.json"}
	errRefused  = errors.New("refused by the system")
)

// useSystem puts a system without links, as Windows is, in the place of the host, until the test ends.
func useSystem(t *testing.T) {
	host := files.Host
	t.Cleanup(func() { files.Host = host })
	files.Host = files.System{InUse: func(string) bool { return false }, Rename: os.Rename, Remove: os.Remove}
}

// holdOpen makes the system treat a file as Windows does while a reader has it open.
func holdOpen(held string) {
	files.Host.InUse = func(path string) bool { return path == held }
	files.Host.Rename = func(from, to string) error {
		if from == held || to == held {
			return errRefused
		}
		return os.Rename(from, to)
	}
}

// folderOfResults returns a new folder in which each of the named files holds "earlier".
func folderOfResults(t *testing.T, names ...string) string {
	folder := t.TempDir()
	for _, name := range names {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("earlier"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// contentsOf returns the text of every file in a folder, by its name.
func contentsOf(t *testing.T, folder string) map[string]string {
	entries, err := os.ReadDir(folder)
	if err != nil {
		t.Fatal(err)
	}
	contents := map[string]string{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			t.Fatal(err)
		}
		contents[entry.Name()] = string(data)
	}
	return contents
}

// deliverInto does a job whose three files hold "later".
func deliverInto(t *testing.T, folder string, work func()) error {
	later := writeBytes([]byte("later"))
	s := settings{folder: folder}
	return s.deliver(invocation{ctx: t.Context(), stdout: io.Discard, stderr: io.Discard}, job{
		name: "s",
		compute: func(calibration.Options) (_, _ []calibration.Warning, _ error) {
			work()
			return nil, nil, nil
		},
		summary: later, workbook: later, pdf: later, json: later,
	})
}

func TestAnOpenResultIsNamedAndNothingChanges(t *testing.T) {
	for _, name := range resultNames {
		for _, isOpenAtStart := range []bool{true, false} {
			useSystem(t)
			folder := folderOfResults(t, resultNames...)
			before := contentsOf(t, folder)
			held := filepath.Join(folder, name)
			if isOpenAtStart {
				holdOpen(held)
			}

			hasWorked := false
			err := deliverInto(t, folder, func() {
				hasWorked = true
				holdOpen(held)
			})
			if err == nil || !strings.Contains(err.Error(), held+": it is open in another program") {
				t.Errorf("%s: %v", name, err)
			}
			if hasWorked == isOpenAtStart {
				t.Errorf("%s: open at the start %t, work done %t", name, isOpenAtStart, hasWorked)
			}
			if diff := cmp.Diff(before, contentsOf(t, folder)); diff != "" {
				t.Error(name, diff)
			}
		}
	}
}

// The first rename fails, then the second, and so on, until the job needs no more than those that succeed.
func TestAFailureOfAnyRenameLeavesTheEarlierResults(t *testing.T) {
	for _, link := range []func(string, string) error{nil, os.Link} {
		for failing, isDone := 1, false; !isDone; failing++ {
			useSystem(t)
			renames := 0
			files.Host.Link = link
			files.Host.Rename = func(from, to string) error {
				if renames++; renames == failing {
					return errRefused
				}
				return os.Rename(from, to)
			}

			folder := folderOfResults(t, "s.pdf", "s.json")
			want := contentsOf(t, folder)
			err := deliverInto(t, folder, func() {})
			isDone = renames < failing
			if isDone {
				want = map[string]string{"s.xlsx": "later", "s.pdf": "later", "s.json": "later"}
			}
			if diff := cmp.Diff(want, contentsOf(t, folder)); diff != "" || (err == nil) != isDone {
				t.Errorf("rename %d fails: %v\n%s", failing, err, diff)
			}
		}
	}
}

func TestAnEarlierResultThatCannotBePutBackIsKeptAndNamed(t *testing.T) {
	useSystem(t)
	folder := folderOfResults(t, "s.pdf")
	pdf, backup := filepath.Join(folder, "s.pdf"), ""
	files.Host.Rename = func(from, to string) error {
		if to == pdf {
			return errRefused
		}
		if from == pdf {
			backup = to
		}
		return os.Rename(from, to)
	}

	err := deliverInto(t, folder, func() {})
	if err == nil || !strings.HasSuffix(err.Error(), "rename "+backup+" to "+pdf) {
		t.Error(err)
	}
	if diff := cmp.Diff(map[string]string{filepath.Base(backup): "earlier"}, contentsOf(t, folder)); diff != "" {
		t.Error(diff)
	}
}

// On Windows, os.Open holds a file as a PDF reader does. Elsewhere, an open file is simply replaced.
func TestAResultThatIsReallyOpen(t *testing.T) {
	inFolderOfStudies(t, "s.yaml")
	folder := folderOfResults(t, "s.pdf")
	reader, err := os.Open(filepath.Join(folder, "s.pdf"))
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close() //nolint:errcheck // only held

	if runtime.GOOS == "windows" {
		mustRefuse(t, "s.pdf: it is open in another program", "analyse", "s.yaml", "-o", folder)
		return
	}
	mustRun(t, "analyse", "s.yaml", "-o", folder)
	if contents := contentsOf(t, folder); len(contents) != 3 || !strings.HasPrefix(contents["s.pdf"], "%PDF") {
		t.Errorf("%d files, and the PDF starts with %.10q", len(contents), contents["s.pdf"])
	}
}
