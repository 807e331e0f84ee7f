package main

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

// marginStudy has β = mean/std = 3.
const marginStudy = `
parameters: {m: 3, s: 1}
variables: {R: {dist: normal, mean: m, std: s}}
limit_state: R
`

// mustRefuse expects exit status 2, with a message that holds want once its paths have forward slashes.
func mustRefuse(t *testing.T, want string, args ...string) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	status := run(t.Context(), args, &stdout, &stderr)
	if status != exitBadInput || stdout.Len() > 0 || !strings.Contains(filepath.ToSlash(stderr.String()), want) {
		t.Errorf("calibrate %s: exit status %d, and %q; want %q", strings.Join(args, " "), status, &stderr, want)
	}
}

// inFolderOfStudies moves the test to a new folder, in which each of the paths holds marginStudy.
func inFolderOfStudies(t *testing.T, paths ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, path := range paths {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(marginStudy), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTwoValuesOfOneFlagAreRefused(t *testing.T) {
	for line, want := range map[string]string{
		"run s --target 3.8 --target 4.3":           `--target is given twice, as "3.8" and as "4.3"; give it once`,
		"check s -o 1.1 --output=1.10":              `--output is given twice, as "1.1" and as "1.10"`,
		"run s --sweep a=1,2 --sweep b=1,2":         "one sweep is made at a time",
		"run s --set a=1 --set b=2 --set ' a = 2'":  `--set a is given twice, as "1" and as "2"`,
		"run s --range a=1:2 --range a=1:3":         `--range a is given twice, as "1:2" and as "1:3"`,
		"compare s t --set a=1 --set a=2":           "--set a is given twice",
		"design s --code a --code b":                "with calibrate compare",
		"analyse s --samples 1e5 --samples 1e6":     "--samples is given twice",
		"verify s --workers 1 --workers 2":          "--workers is given twice",
		"codes --json --json=false":                 "--json is given twice",
		"fit s --column a --column a --column b":    "--column is given twice",
		"check s --constraint --json --target 3.80": "--constraint needs a value",
	} {
		mustRefuse(t, want, wordsOf(line)...)
	}
}

func TestEveryFlagKeepsOrRefusesASecondValue(t *testing.T) {
	for _, c := range commands {
		flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
		c.declare(flags)
		keepers := []string{"constraint", "missing", "basic-cov"}
		if c.name == "compare" {
			keepers = append(keepers, "code")
		}
		flags.VisitAll(func(flag *pflag.Flag) {
			watch := flagWatch{flags: flags, given: map[string]string{}}
			first, again, other := watch.note(flag, "a=1"), watch.note(flag, "a=1"), watch.note(flag, "a=2")
			if first != nil || again != nil || (other == nil) != slices.Contains(keepers, flag.Name) {
				t.Errorf("%s --%s: first %v, again %v, another %v", c.name, flag.Name, first, again, other)
			}
		})
	}
}

func TestTheSameValueMayBeRepeated(t *testing.T) {
	inFolderOfStudies(t, "s.yaml")
	once := mustRun(t, wordsOf("analyse s.yaml --json --set m=5 --set s=2 --method sorm")...)
	twice := mustRun(t, wordsOf("analyse s.yaml --json --json --set m=5.0 --set s=2 --set m=5 "+
		"--method sorm --method=sorm")...)
	if once != twice {
		t.Errorf("once:\n%s\ntwice:\n%s", once, twice)
	}
}

func TestWildcardsGiveTheFilesToRead(t *testing.T) {
	inFolderOfStudies(t, "a.yaml", "B.YAML", "c.yaml", "~$a.yaml", "._a.yaml", "folder.yaml/d.yaml",
		"rev [2]/e[1].yaml", "rev [2]/e1.yaml")
	cases := map[string][]string{
		"*.yaml":            {"a.yaml", "B.YAML", "c.yaml"},
		"c.y?ml b*":         {"c.yaml", "B.YAML"},
		"*/d.yaml":          {"folder.yaml/d.yaml"},
		"'rev [2]/e[1].*'":  {"rev [2]/e[1].yaml"},
		"~$a.yaml absent.x": {"~$a.yaml", "absent.x"},
	}
	if runtime.GOOS != "windows" { // where no name can hold a wildcard
		if err := os.WriteFile("?.yml", nil, 0o666); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile("z.yml", nil, 0o666); err != nil {
			t.Fatal(err)
		}
		cases["?.yml"] = []string{"?.yml"}
	}

	for line, want := range cases {
		got, err := command{reads: everyArgument}.expandWildcards(wordsOf(line))
		for i := range got {
			got[i] = filepath.ToSlash(got[i])
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s gives %q, %v; want %q", line, got, err, want)
		}
	}
}

func TestWildcardsInEachCommand(t *testing.T) {
	inFolderOfStudies(t, "study.yaml", "other.yaml")
	mustRun(t, "analyse", "stud?.yaml", "-o", "results")
	if out := mustRun(t, "verify", filepath.Join("results", "*.json")); !strings.Contains(out, "study.json is verified") {
		t.Error(out)
	}

	for _, name := range []string{"run", "check", "design", "analyse", "fit", "verify", "convert"} {
		mustRefuse(t, name+" reads one file, but *.yaml matches 2: other.yaml, study.yaml;", name, "*.yaml")
	}
	mustRefuse(t, "*.yml: no file matches", "compare", "*.yaml", "*.yml")

	mustRun(t, "init", "member", "m1.yaml")
	mustRun(t, "init", "member", "m2.yaml")
	if mustRun(t, "compare", "m?.yaml", "--current") != mustRun(t, "compare", "m1.yaml", "m2.yaml", "--current") {
		t.Error("compare takes the matches differently from their names")
	}
}

func TestNamesToWriteAndFlagsAreNotExpanded(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("no name can hold a wildcard")
	}
	inFolderOfStudies(t, "a1.yaml", "b1.yaml", "c1.yaml", "d1")
	mustRun(t, "convert", "a?.yaml", "a*.yaml")
	mustRun(t, "init", "member", "b*.yaml")
	mustRun(t, "codes", "en1990-2002/6.10", "c*.yaml")
	mustRun(t, "analyse", "a1.yaml", "-o", "d*")
	for _, path := range []string{"a*.yaml", "b*.yaml", "c*.yaml", "d*/a1.pdf"} {
		if _, err := os.Stat(path); err != nil {
			t.Error(err)
		}
	}
}
