package calibration

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A loadedCode is a code with the place of each of its factors among the model's.
type loadedCode struct {
	*codes.Code
	places map[string]int
}

// codeOf returns the code that a family's own design names, or the study's, or the option's.
func (m *model) codeOf(own study.Design) study.Value {
	if m.options.Code != "" {
		return study.Value{Text: m.options.Code, Pos: study.Pos{File: "--code"}}
	}
	return cmp.Or(own.Code, m.study.Design.Code)
}

// loadCodes adds the factors of every code in use to those of the study.
func (m *model) loadCodes() {
	m.codes = map[string]*loadedCode{}
	families := m.study.Families
	if len(families) == 0 {
		families = []study.Family{{}}
	}
	for _, f := range families {
		name := m.codeOf(f.Design)
		if _, isKnown := m.codes[name.Text]; isKnown || !name.Given() {
			continue
		}
		m.codes[name.Text] = nil
		if code := m.readCode(name); code != nil {
			m.codes[name.Text] = &loadedCode{code, m.adoptFactors(code)}
		}
	}
}

func (m *model) readCode(name study.Value) *codes.Code {
	if extension := strings.ToLower(filepath.Ext(name.Text)); extension != ".yaml" && extension != ".yml" {
		code, err := codes.BuiltIn(name.Text)
		if err != nil {
			m.fail(name.Pos, "%v, or a file of your own that ends in .yaml", err)
		}
		return code
	}
	folder := filepath.Dir(m.study.File)
	if m.options.Code != "" {
		folder = ""
	}
	source, err := m.study.Load(name.Text, folder)
	if err != nil {
		m.fail(name.Pos, "cannot read the code %s: %v", source.Path, err)
		return nil
	}
	m.codeFiles = append(m.codeFiles, source)
	code, err := codes.Parse(name.Text, source.Data)
	for _, bad := range joinedErrors[*codes.Mistake](err) {
		m.fail(study.Pos{File: source.Path, Line: bad.Line, Column: bad.Column}, "%s", bad.Message)
	}
	return code
}

// adoptFactors lets the study's own factors stand for the code's. Where two codes disagree on another, each keeps its own.
func (m *model) adoptFactors(code *codes.Code) map[string]int {
	places := map[string]int{}
	for _, f := range code.Factors {
		i := slices.IndexFunc(m.factors, func(other Factor) bool { return other.Name == f.Name })
		name, isListed := f.Name, i >= 0 && i < len(m.study.Factors)
		switch {
		case isListed && m.study.Factors[i].Value.Given():
		case isListed && m.factors[i].Status == "":
			m.factors[i].Current, m.factors[i].Status = f.Value, f.Status
		case isListed && m.factors[i].Current != f.Value:
			m.fail(m.study.Factors[i].Name.Pos, "the families' codes have different values of %s, so it needs a value here", f.Name)
		case i >= 0 && m.factors[i].Current != f.Value:
			name, i = fmt.Sprintf("%s (%s)", f.Name, code.Name), -1
		}
		if i < 0 {
			i = len(m.factors)
			m.factors = append(m.factors, Factor{Name: name, Current: f.Value, Min: math.NaN(), Max: math.NaN(), Status: f.Status})
		}
		places[f.Name] = i
	}
	return places
}

// requireValues reports the factors that neither the study, nor a code, nor an option gives a value.
func (m *model) requireValues() {
	for i, written := range m.study.Factors {
		if !math.IsNaN(m.factors[i].Current) || written.Value.Given() {
			continue
		}
		hint := ""
		for name, code := range m.codes {
			if code == nil {
				return
			}
			if len(m.codes) == 1 {
				hint = fmt.Sprintf(", since %s has none for it; calibrate codes %[1]s lists its factors", name)
				if meant := nearestFactor(written.Name.Text, code.Code); meant != "" {
					hint += fmt.Sprintf(". Did you mean %q?", meant)
				}
			}
		}
		m.lack(written.Name.Pos, "the factor %s needs a value%s", written.Name.Text, cmp.Or(hint, ": that of the current code"))
	}
}

func nearestFactor(name string, code *codes.Code) string {
	var names []string
	for _, f := range code.Factors {
		names = append(names, f.Name)
	}
	return suggest.Nearest(name, names)
}

// isShown leaves out of a result the factors that a code has for other actions and materials.
func (m *model) isShown(factor int) bool {
	return factor < len(m.study.Factors) || m.usedFactors[factor]
}

// presetTarget looks a target such as en1990-2002/RC2 up for the study's period.
func (m *model) presetTarget(target study.Value) float64 {
	beta, from, ok := codes.TargetFor(target.Text, m.targetYears())
	if !ok {
		var names []string
		for _, t := range codes.Targets() {
			names = append(names, t.Name)
		}
		m.fail(target.Pos, "unknown target %q; %s", target.Text, suggest.Hint(target.Text, slices.Compact(names)))
	} else if beta != from.Beta {
		m.warn("converted-target", "%s gives β = %g for a period of %g years and none for the study's period; it is converted to %.3f, as if failures in different years were independent", from.Name, from.Beta, from.Years, beta)
	}
	return beta
}

// factorsNamed returns more than one where codes disagree on the factor.
func (m *model) factorsNamed(name string) (places []int) {
	for i, f := range m.factors {
		if f.Name == name || strings.HasPrefix(f.Name, name+" (") {
			places = append(places, i)
		}
	}
	return places
}

// supplyFactor adds a factor such as psi0_snow that a code has for other actions, so that an option can give it a value.
func (m *model) supplyFactor(name string) {
	for _, key := range slices.Sorted(maps.Keys(m.codes)) {
		code := m.codes[key]
		if code == nil || m.factorsNamed(name) != nil {
			continue
		}
		for _, action := range code.Actions() {
			stem, isForAction := strings.CutSuffix(name, "_"+action)
			if isForAction && slices.ContainsFunc(code.Factors, func(f codes.Factor) bool { return strings.HasPrefix(f.Name, stem+"_") }) {
				code.places[name] = len(m.factors)
				m.factors = append(m.factors, Factor{Name: name, Min: math.NaN(), Max: math.NaN()})
				break
			}
		}
	}
}

func (m *model) warnOfIdleCodeSettings() {
	for _, name := range slices.Sorted(maps.Keys(m.options.Set)) {
		if places := m.factorsNamed(name); places != nil && !slices.ContainsFunc(places, m.isShown) {
			m.warn("unused", "--set %s: the combinations of these actions do not use this factor", name)
		}
	}
}
