package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/templates"
)

// TestScripts runs the program as a user would. "status N COMMAND…" expects the exit status N.
func TestScripts(t *testing.T) {
	scripts, _ := filepath.Glob("testdata/scripts/*.txtar")
	if len(scripts) == 0 {
		t.Fatal("no scripts")
	}
	testscript.Run(t, testscript.Params{Files: scripts, Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"status": func(ts *testscript.TestScript, _ bool, args []string) {
			status := 0
			if exit, ok := ts.Exec(args[1], args[2:]...).(interface{ ExitCode() int }); ok { //nolint:errorlint // it is not wrapped
				status = exit.ExitCode()
			}
			if strconv.Itoa(status) != args[0] {
				ts.Fatalf("exit status %d, want %s", status, args[0])
			}
		},
	}})
}

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"calibrate": main}) }

func mustRun(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if status := run(t.Context(), args, &stdout, &stderr); status != exitDone {
		t.Fatalf("calibrate %s: exit status %d: %s", strings.Join(args, " "), status, &stderr)
	}
	return stdout.String()
}

func TestEveryTemplateRunsAndNamesItsSource(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, template := range templates.All() {
		if template.Name == "shear" && !*long {
			continue
		}
		mustRun(t, "init", template.Name, template.Name+".yaml")
		mustRun(t, "run", template.Name+".yaml")
		result, err := os.ReadFile(fmt.Sprintf("%s-results/%[1]s.json", template.Name))
		if err != nil || !bytes.Contains(result, []byte(`"source": `)) || bytes.Contains(result, []byte(`"unused"`)) {
			t.Errorf("%s has no source, or a name that is not used: %v", template.Name, err)
		}
	}
}

// The situation is that of testdata/reference/shear-corner.yaml, and its β is SciPy's.
func TestTheShearTemplateWorksByItselfAsAWorkbook(t *testing.T) {
	skipIfShort(t)
	t.Chdir(t.TempDir())
	mustRun(t, "init", "shear", "shear.xlsx")
	var result struct {
		Sets map[string]struct {
			Situations []struct {
				ID           string
				Beta, Weight float64
			}
		}
	}
	if err := json.Unmarshal([]byte(mustRun(t, "check", "shear.xlsx", "--json")), &result); err != nil {
		t.Fatal(err)
	}
	situations := result.Sets["current"].Situations
	if len(situations) != (6+3*36)*60 {
		t.Fatalf("%d situations", len(situations))
	}

	const trafficWeights = 0.02564 + 0.09295 + 0.1 + 0.07692 + 0.02564 + 0.00769
	const allWeights = 60 * (trafficWeights + 3*trafficWeights*trafficWeights)
	for _, s := range situations {
		if s.ID == "snow_imposed / row 16 / d0=300, fck=60, rho=0.005" {
			near.Absolute(t, "β", s.Beta, 4.87533263, 1e-7)
			near.Relative(t, "weight", s.Weight, 0.1*0.07692/allWeights, 1e-5)
			return
		}
	}
	t.Error("the situation is missing")
}

func TestWorkersDoNotChangeADigit(t *testing.T) {
	for _, command := range []string{"run", "design"} {
		one := mustRun(t, command, "../../templates/danish.yaml", "--json", "--workers", "1")
		if diff := cmp.Diff(one, mustRun(t, command, "../../templates/danish.yaml", "--json", "--workers", "5")); diff != "" {
			t.Error(diff)
		}
	}
}

func TestInterruptionLeavesNoFiles(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	folder := filepath.Join(t.TempDir(), "out")
	var stdout, stderr bytes.Buffer
	status := run(ctx, []string{"run", "../../templates/member.yaml", "-o", folder}, &stdout, &stderr)
	if _, err := os.Stat(folder); status != exitInterrupted || err == nil || stdout.Len() > 0 {
		t.Errorf("exit status %d, folder %v, output %q", status, err, &stdout)
	}
}

// TestTutorial saves each YAML block of the tutorial under the name in its first line, and compares each session with the program's output.
// skipIfShort marks a test that is slow under the race detector, and whose parallel code other tests reach too.
func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("slow")
	}
}

func TestTutorials(t *testing.T) {
	skipIfShort(t)
	for _, name := range []string{"tutorial.md", "existing.md", "database.md"} {
		t.Run(name, func(t *testing.T) { followTutorial(t, "../../docs/"+name) })
	}
}

// wordsOf splits a command as a shell does, if it has no other quotes than single ones.
func wordsOf(command string) (words []string) {
	for _, word := range regexp.MustCompile(`'[^']*'|\S+`).FindAllString(command, -1) {
		words = append(words, strings.Trim(word, "'"))
	}
	return words
}

func followTutorial(t *testing.T, path string) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	commands, written := 0, map[string]string{}
	for _, block := range regexp.MustCompile("(?s)```(yaml|csv|console)\n(.*?)```").FindAllStringSubmatch(strings.ReplaceAll(string(text), "\r", ""), -1) {
		if block[1] != "console" { // its first line names the file that it starts or continues
			name := strings.TrimSuffix(strings.Fields(block[2])[1], ",")
			written[name] += block[2]
			if err := os.WriteFile(name, []byte(written[name]), 0o666); err != nil {
				t.Fatal(err)
			}
			continue
		}
		for _, session := range strings.Split(block[2], "$ calibrate ")[1:] {
			command, shown, _ := strings.Cut(session, "\n")
			var output bytes.Buffer
			if status := run(t.Context(), wordsOf(command), &output, &output); status != exitDone {
				t.Errorf("calibrate %s exits with %d: %s", command, status, &output)
			}
			for piece := range strings.SplitSeq(shown, "…\n") { // … stands for lines left out
				if !strings.Contains(filepath.ToSlash(output.String()), piece) {
					t.Errorf("calibrate %s printed\n%s\nand the tutorial shows\n%s", command, &output, piece)
				}
			}
			commands++
		}
	}
	if commands == 0 {
		t.Error("the tutorial has no commands")
	}
}
