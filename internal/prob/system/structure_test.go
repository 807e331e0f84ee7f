package system

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
)

var letters = strings.Fields("a b c d e f g h")

func parse(t *testing.T, text string, names []string) Structure {
	t.Helper()
	s, err := Parse(text, names)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestMinimalCutSets(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "[[0] [1] [2]]",
		"b":                                    "[[1]]",
		"Parallel( c , a )":                    "[[0 2]]",
		"series(parallel(a, b), a)":            "[[0]]",
		"parallel(a, series(b, c))":            "[[0 1] [0 2]]",
		"parallel(series(a, b), series(a, c))": "[[0] [1 2]]",
	} {
		sets, err := parse(t, text, letters[:3]).minimalCutSets()
		if got := fmt.Sprint(sets); got != want || err != nil {
			t.Errorf("%q has the cut sets %s (%v), want %s", text, got, err, want)
		}
	}
}

// Nine pairs in parallel fail in 2⁹ = 512 ways.
func TestTooManyCutSets(t *testing.T) {
	s := Structure{IsParallel: true}
	for i := range 9 {
		s.Members = append(s.Members, Structure{Members: []Structure{{Component: 2 * i}, {Component: 2*i + 1}}})
	}
	if _, err := s.minimalCutSets(); !errors.Is(err, errTooManyCutSets) {
		t.Errorf("got %v", err)
	}
}

func TestSyntaxErrorsHaveTheirPlace(t *testing.T) {
	for _, c := range []struct {
		text   string
		offset int
		want   string
	}{
		{"series(a, x)", 10, `names "x"`},
		{"serial(a, b)", 0, `not "serial"`},
		{"series(a, b", 11, "a comma or a closing bracket"},
		{"series()", 7, "needs a limit state"},
		{"series(a) b", 10, "after the end"},
		{strings.Repeat("series(", 300), 1400, "more than 200 deep"},
	} {
		_, err := Parse(c.text, letters)
		syntax, ok := errors.AsType[*SyntaxError](err)
		if !ok || syntax.Offset != c.offset || !strings.Contains(syntax.Message, c.want) {
			t.Errorf("%.20q: got %#v, want %q at %d", c.text, err, c.want, c.offset)
		}
	}
}

func TestTheGoverningComponent(t *testing.T) {
	s := parse(t, "series(a, parallel(b, c))", letters)
	undefined := math.NaN()
	for _, c := range []struct {
		g         [3]float64
		want      float64
		component int
	}{
		{[3]float64{1, 2, 3}, 1, 0},
		{[3]float64{5, -2, 3}, 3, 2},
		{[3]float64{5, -2, -3}, -2, 1},
		{[3]float64{5, undefined, 3}, 3, 2},    // c holds, so b does not matter
		{[3]float64{undefined, -2, -3}, -2, 1}, // b and c fail, so a does not matter
	} {
		value, component := s.Governing(func(i int) float64 { return c.g[i] })
		if value != c.want || component != c.component {
			t.Errorf("%v: got %g of %d, want %g of %d", c.g, value, component, c.want, c.component)
		}
	}

	for _, g := range [][3]float64{{undefined, 2, 3}, {5, undefined, -3}} {
		if value, _ := s.Governing(func(i int) float64 { return g[i] }); !math.IsNaN(value) {
			t.Errorf("%v: got %g, though the outcome hangs on an undefined member", g, value)
		}
	}
}
