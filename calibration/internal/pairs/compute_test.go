package pairs

import (
	"context"
	"math"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
)

// A command is Run, Check, Design or Analyse.
type command func(context.Context, *study.Study, calibration.Options) (*calibration.Result, error)

// try reads the model from its text, so that it shares nothing with any earlier computation.
func try(t *testing.T, do command, m *model, options calibration.Options) (*calibration.Result, error) {
	s, err := study.Restore(sourcesOf(m.yaml()))
	if err != nil {
		return nil, err
	}
	options.Method = m.method
	options.Workers = 1 // the pairs run side by side, and so the situations follow one another on one worker
	if m.isSampled() && m.aim != "" {
		options.COV = 0.1 // each sample is a whole life
	}
	return do(t.Context(), s, options)
}

func computeWith(t *testing.T, do command, m *model, options calibration.Options) *calibration.Result {
	t.Helper()
	r, err := try(t, do, m, options)
	if err != nil {
		t.Fatalf("%v\n\n%s", err, m.yaml())
	}
	return r
}

func compute(t *testing.T, do command, m *model) *calibration.Result {
	t.Helper()
	return computeWith(t, do, m, calibration.Options{})
}

// checkAt is a fresh check with another value of the free factor.
func checkAt(t *testing.T, m *model, factor float64) *calibration.Set {
	t.Helper()
	return compute(t, calibration.Check, m.with(func(m *model) { m.factor = factor })).Current
}

// analyse gives the situations of a model that has its sizes.
func analyse(t *testing.T, m *model) []calibration.Situation {
	t.Helper()
	return compute(t, calibration.Analyse, m).Situations
}

// builtAs returns the structures of some situations as they stand, with no rules that could size them again.
func (m *model) builtAs(situations []calibration.Situation) *model {
	return m.with(func(m *model) {
		m.isBuilt = true
		m.sizes = map[string]section{}
		for _, s := range situations {
			m.sizes[s.Name] = m.sectionOf(s)
		}
	})
}

// sectionOf returns a situation's sizes in the units of the plain model.
func (m *model) sectionOf(s calibration.Situation) section {
	h := s.Sizes.Number("h")
	if math.IsNaN(h) {
		h = s.Parameters.Number("h")
	}
	return section{s.Z / m.sizeUnit, h}
}

func factorOf(values calibration.Values) float64 { return values.Number(freeFactor) }
