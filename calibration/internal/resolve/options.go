package resolve

import (
	"maps"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A Command is one of the four computations, by its name on the command line.
type Command string

// The commands.
const (
	Run     Command = "run"
	Check   Command = "check"
	Design  Command = "design"
	Analyse Command = "analyse"
)

// Options are those of package calibration that change the model. The zero value of each changes nothing.
type Options struct {
	Command Command
	Set     map[string]string

	Target, Code, Aim string

	Method  string
	Samples int
	COV     float64
	Seed    *uint64

	Objective, BetaMin, Step, Pull string
	Constraints                    []string
	MaterialCurve                  bool

	// Held has factors, by their places, that a calibration is to hold at a value.
	Held map[int]float64
}

// optionOr returns an option's value, or the study's if the option is "".
func optionOr(option, flag string, written study.Value) study.Value {
	if option == "" {
		return written
	}
	return study.Value{Text: strings.TrimSpace(option), Pos: study.Pos{File: flag}}
}

// settingNames returns the names of --set, sorted.
func (s *Study) settingNames() []string { return slices.Sorted(maps.Keys(s.options.Set)) }

func (s *Study) setting(name string) study.Value {
	return study.Value{Text: strings.TrimSpace(s.options.Set[name]), Pos: study.Pos{File: "--set " + name}}
}

func (s *Study) isSet(name string) bool {
	_, isSet := s.options.Set[name]
	return isSet
}

// applyOptions returns the top level of the study as the options change it. A
// parameter that only families, tables or grids give is forced on all of them.
func (s *Study) applyOptions() (top study.Part, forced map[string]study.Value) {
	top = s.Study.Part
	top.Target = optionOr(s.options.Target, "--target", top.Target)
	hasOwnTarget := func(f study.Family) bool { return f.Target.Given() }
	if s.options.Target != "" && slices.ContainsFunc(s.Study.Families, hasOwnTarget) {
		s.Warn("overridden", "--target changes the study's target, but families that have their own keep it")
	}

	forced = map[string]study.Value{}
	for _, name := range s.settingNames() {
		value := s.setting(name)
		if isDotted(name) && value.Given() {
			continue
		}
		s.supplyFactor(name)
		factors := s.factorsNamed(name)
		switch {
		case !value.Given():
			s.Fail(value.Pos, "the value is missing; write --set %s=VALUE", name)
		case factors != nil:
			for _, i := range factors {
				s.Model.Factors[i].Current = s.Number(value, "the value of "+name)
				s.Model.Factors[i].Status = ""
			}
		case s.isForced(name):
			forced[name] = value
		default:
			entry := study.Entry{Name: study.Value{Text: name, Pos: value.Pos}, Value: value}
			top.Parameters = overlay(top.Parameters, []study.Entry{entry})
			if s.isGivenBelowTop(name) {
				s.Warn("overridden",
					"--set changes the study's %s, but families and situations that have their own keep it", name)
			}
		}
	}
	return top, forced
}

// isForced reports whether --set gives a parameter its value in all situations.
func (s *Study) isForced(name string) bool {
	return s.isSet(name) && s.isGivenBelowTop(name) && !hasEntry(s.Study.Parameters, name)
}

func (s *Study) factorsNamed(name string) []int { return model.FactorsNamed(s.Model.Factors, name) }

func isDotted(name string) bool { return strings.Contains(name, ".") }

// applyDottedSettings changes a variable's number, as in Q.cov, wherever it is written, or a family's weight, as in
// steel.weight.
func (s *Study) applyDottedSettings() {
	for _, name := range s.settingNames() {
		if !isDotted(name) {
			continue
		}
		var choices []string
		changed := dataCopies{}
		offer := func(owner, key string, value *study.Value) {
			choices = append(choices, owner+"."+key)
			if owner+"."+key == name {
				*value = s.setting(name)
			}
		}
		for _, f := range s.Families {
			if f.Share.Given() {
				offer(f.Name, "weight", &f.Share)
			}
			for k := range f.Written.Variables {
				v := &f.Written.Variables[k]
				v.Numbers = slices.Clone(v.Numbers) // which the study and other families share
				for j := range v.Numbers {
					offer(v.Name.Text, v.Numbers[j].Name.Text, &v.Numbers[j].Value)
				}
				for _, key := range []string{"min_cov", "share"} {
					if DataKey(v.Data, key).Given() {
						v.Data = changed.copyOf(v.Data)
						offer(v.Name.Text, key, keyIn(v.Data, key))
					}
				}
			}
		}
		if !slices.Contains(choices, name) {
			s.Fail(s.setting(name).Pos, "the study gives no %q; %s", name, suggest.Hint(name, sortedSet(choices)))
		}
	}
}

// dataCopies has one copy of each variable's data, which the families share as they shared the original.
type dataCopies map[*study.Data]*study.Data

func (c dataCopies) copyOf(d *study.Data) *study.Data {
	if c[d] == nil {
		own := *d
		own.Keys = slices.Clone(d.Keys)
		c[d], c[&own] = &own, &own
	}
	return c[d]
}

// keyIn returns the value of a key that some data have.
func keyIn(d *study.Data, key string) *study.Value {
	return &d.Keys[slices.IndexFunc(d.Keys, func(e study.Entry) bool { return e.Name.Text == key })].Value
}

func sortedSet(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

func hasEntry(entries []study.Entry, name string) bool {
	return slices.ContainsFunc(entries, func(e study.Entry) bool { return e.Name.Text == name })
}

// entryOf returns the value under a name, which is not given if there is none.
func entryOf(entries []study.Entry, name string) study.Value {
	for _, e := range entries {
		if e.Name.Text == name {
			return e.Value
		}
	}
	return study.Value{}
}

// isGivenBelowTop reports whether a family, a table or a grid gives a parameter.
func (s *Study) isGivenBelowTop(name string) bool {
	varies := func(part study.Part) bool {
		addGroupAxes(&part)
		return slices.ContainsFunc(Varied(part.Situations), func(v study.Value) bool { return v.Text == name })
	}
	return varies(s.Study.Part) || slices.ContainsFunc(s.Study.Families, func(f study.Family) bool {
		return hasEntry(f.Parameters, name) || varies(layOver(s.Study.Part, f.Part))
	})
}

// refuseIdleSettings refuses a --set that would change nothing, as a misspelt name would.
func (s *Study) refuseIdleSettings() {
	for _, name := range s.settingNames() {
		isKnown := s.isGivenBelowTop(name) || hasEntry(s.Study.Parameters, name) || s.factorsNamed(name) != nil
		if isKnown || s.used[name] || isDotted(name) {
			continue
		}
		var choices []string
		for _, f := range s.Families {
			choices = append(choices, f.namesOf(model.FactorSymbol, model.ParameterSymbol)...)
		}
		choices = slices.DeleteFunc(sortedSet(choices), func(choice string) bool { return choice == name })
		s.Fail(s.setting(name).Pos, "the study has no factor or parameter %q; %s", name, suggest.Hint(name, choices))
	}
}
