package assess

import (
	"testing"

	"github.com/codecalibration/calibrate/calibration/internal/compile"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/internal/sizing"
	"github.com/codecalibration/calibrate/calibration/study"
)

// compiled returns the model of a study, as the command check has it.
func compiled(t testing.TB, text string) *model.Model {
	t.Helper()
	s, err := study.Parse("s.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	m, err := compile.Study(t.Context(), s, resolve.Options{Command: resolve.Check}, Refusals)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// sized returns the case of a situation as the rules size it under the current factors.
func sized(t testing.TB, m *model.Model, situation int) Case {
	t.Helper()
	c := Case{Situation: &m.Situations[situation], Factors: m.CurrentFactors()}
	var sizer sizing.Workspace
	found, err := sizer.Size(c.Situation, c.Factors)
	if err != nil {
		t.Fatal(err)
	}
	c.Sizes = found.Sizes
	return c
}

// newAssessor returns one that shares nothing with any other. A sampling method takes few samples.
func newAssessor(method string) *Assessor {
	return New(model.Method{Name: method, Seed: 1, Samples: 500}, &ExactSums{})
}
