package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var long = flag.Bool("long", false, "also run the checks that take up to a minute each, such as the shear template")

// A referenceCheck holds published or independently computed values. Each study names its source under meta.
type referenceCheck struct {
	Args                []string
	Exit                []int
	Says, Warns, Silent []string
	// Expect holds rows of a dotted path, a comparison, a value and a tolerance.
	Expect [][4]any
	// Long is true if the check takes so long that it needs the flag -long.
	Long bool
}

func TestReferenceValues(t *testing.T) {
	t.Chdir("testdata/reference")
	data, err := os.ReadFile("expected.json")
	if err != nil {
		t.Fatal(err)
	}
	var checks []referenceCheck
	if err := json.Unmarshal(data, &checks); err != nil || len(checks) == 0 {
		t.Fatalf("%d checks, %v", len(checks), err)
	}
	for _, c := range checks {
		t.Run(strings.Join(c.Args, " "), c.run)
	}
}

func (c referenceCheck) run(t *testing.T) {
	if c.Long && !*long {
		t.Skip("needs -long")
	}
	var stdout, stderr bytes.Buffer
	status := run(t.Context(), slices.Concat(c.Args, []string{"--json"}), &stdout, &stderr)
	if c.Exit == nil {
		c.Exit = []int{exitDone}
	}
	if !slices.Contains(c.Exit, status) {
		t.Fatalf("exit status %d: %s", status, &stderr)
	}
	for _, word := range c.Says {
		if !strings.Contains(stderr.String(), word) {
			t.Errorf("the message lacks %q: %s", word, &stderr)
		}
	}
	if status > exitNotMet {
		if stdout.Len() > 0 {
			t.Errorf("a failed run printed %s", &stdout)
		}
		return
	}
	var result any
	if err := json.Unmarshal(stdout.Bytes(), &result); err != nil {
		t.Fatal(err)
	}
	for _, row := range c.Expect {
		got := lookup(result, strings.Split(fmt.Sprint(row[0]), "."))
		if tolerance, _ := row[3].(float64); !holds(got, fmt.Sprint(row[1]), row[2], tolerance) {
			t.Errorf("%s = %v, want %v (%s %v)", row[0], got, row[2], row[1], row[3])
		}
	}
	codes, _ := lookup(result, []string{"warnings", "*", "code"}).([]any)
	for _, code := range slices.Concat(c.Warns, c.Silent) {
		if slices.Contains(codes, any(code)) != slices.Contains(c.Warns, code) {
			t.Errorf("the warnings are %v; want %v and none of %v", codes, c.Warns, c.Silent)
		}
	}
}

// lookup follows a path, in which * maps over a list. It returns nil if the path leads nowhere.
func lookup(node any, path []string) any {
	if len(path) == 0 {
		return node
	}
	switch node := node.(type) {
	case map[string]any:
		return lookup(node[path[0]], path[1:])
	case []any:
		if i, err := strconv.Atoi(path[0]); err == nil && i < len(node) {
			return lookup(node[i], path[1:])
		}
		items := []any{}
		for _, item := range node {
			items = append(items, lookup(item, path[1:]))
		}
		return items
	}
	return nil
}

func holds(got any, how string, want any, tolerance float64) bool {
	switch want := want.(type) {
	case []any:
		list, _ := got.([]any)
		return slices.EqualFunc(list, want, func(g, w any) bool { return holds(g, how, w, tolerance) })
	case map[string]any:
		for key, value := range want {
			if !holds(lookup(got, []string{key}), how, value, tolerance) {
				return false
			}
		}
		return true
	case float64:
		number, isNumber := got.(float64)
		switch how {
		case "rel":
			tolerance *= math.Abs(want)
		case "at least":
			return isNumber && number >= want-tolerance
		}
		return isNumber && math.Abs(number-want) <= tolerance
	}
	return got == want
}
