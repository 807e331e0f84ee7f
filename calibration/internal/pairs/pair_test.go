package pairs

import (
	"strings"
	"sync"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
)

// A pair is the model with up to two features.
type pair struct {
	*model
	name     string
	features []feature
}

func newPair(features ...feature) *pair { return newPairOn(plainModel(), features...) }

func newPairOn(m *model, features ...feature) *pair {
	var names []string
	for _, f := range features {
		f.add(m)
		names = append(names, f.name)
	}
	return &pair{model: m, name: strings.Join(names, ","), features: features}
}

// results holds, by command, method and study, the computations that several checks start from.
var results sync.Map

func shared(t *testing.T, name string, do command, m *model, options calibration.Options) *calibration.Result {
	t.Helper()
	once, _ := results.LoadOrStore(name+m.method+m.yaml(), sync.OnceValues(func() (*calibration.Result, error) {
		return try(t, do, m, options)
	}))
	r, err := once.(func() (*calibration.Result, error))()
	if err != nil {
		t.Fatalf("%s: %v\n\n%s", name, err, m.yaml())
	}
	return r
}

func (p *pair) current(t *testing.T) *calibration.Set {
	return shared(t, "check", calibration.Check, p.model, calibration.Options{}).Current
}

func (p *pair) run(t *testing.T) *calibration.Result {
	return shared(t, "run", calibration.Run, p.model, calibration.Options{})
}

// firmness has a range too, which implies the firmness anyway.
func (p *pair) firmness(t *testing.T) *calibration.Result {
	options := calibration.Options{Firmness: true, Ranges: []string{"scale=0.9:1.05"}}
	return shared(t, "firmness", calibration.Run, p.model, options)
}

func (p *pair) design(t *testing.T) []calibration.Situation {
	return shared(t, "design", calibration.Design, p.model, calibration.Options{}).Situations
}

// sized gives the model the sizes that its rules choose, for Analyse, which sizes nothing.
func (p *pair) sized(t *testing.T) *model {
	byFORM := p.with(func(m *model) { m.method = "form" })
	current := shared(t, "check", calibration.Check, byFORM, calibration.Options{}).Current
	sized := p.builtAs(current.Situations)
	sized.isBuilt = false
	return sized
}

func (p *pair) analysis(t *testing.T) *calibration.Result {
	return shared(t, "analyse", calibration.Analyse, p.sized(t), calibration.Options{})
}

// situations are those under the current factor, by any method.
func (p *pair) situations(t *testing.T) []calibration.Situation {
	if p.isSampled() {
		return p.analysis(t).Situations
	}
	return p.current(t).Situations
}
