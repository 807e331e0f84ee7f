package calibration

import (
	"maps"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

func (m *model) setting(name string) study.Value {
	return study.Value{Text: strings.TrimSpace(m.options.Set[name]), Pos: study.Pos{File: "--set " + name}}
}

// applyOptions returns the top level of the study as the options change it. A
// parameter that only families, tables or grids give is forced on all of them.
func (m *model) applyOptions() (top study.Part, forced map[string]study.Value) {
	top, forced = m.study.Part, map[string]study.Value{}
	if m.options.Target != "" {
		top.Target = study.Value{Text: strings.TrimSpace(m.options.Target), Pos: study.Pos{File: "--target"}}
		if slices.ContainsFunc(m.study.Families, func(f study.Family) bool { return f.Target.Given() }) {
			m.warn("overridden", "--target changes the study's target, but families that have their own keep it")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(m.options.Set)) {
		value := m.setting(name)
		if isDotted(name) && value.Given() {
			continue
		}
		m.supplyFactor(name)
		factors := m.factorsNamed(name)
		atTop, below := hasEntry(top.Parameters, name), m.isGivenBelowTop(name)
		switch {
		case !value.Given():
			m.fail(value.Pos, "the value is missing; write --set %s=VALUE", name)
		case factors != nil:
			for _, i := range factors {
				m.factors[i].Current, m.factors[i].Status = m.number(value, "the value of "+name), ""
			}
		case below && !atTop:
			forced[name] = value
		default:
			top.Parameters = overlay(top.Parameters, []study.Entry{{Name: study.Value{Text: name, Pos: value.Pos}, Value: value}})
			if below {
				m.warn("overridden", "--set changes the study's %s, but families and situations that have their own keep it", name)
			}
		}
	}
	return top, forced
}

func isDotted(name string) bool { return strings.Contains(name, ".") }

// applyDottedSettings changes a variable's number, as in Q.cov, wherever it is written, or a family's weight, as in steel.weight.
func (m *model) applyDottedSettings() {
	for _, name := range slices.Sorted(maps.Keys(m.options.Set)) {
		var choices []string
		for i := 0; i < len(m.families) && isDotted(name); i++ {
			f := m.families[i]
			offer := func(owner, key string, value *study.Value) {
				if choices = append(choices, owner+"."+key); owner+"."+key == name {
					*value = m.setting(name)
				}
			}
			if f.share.Given() {
				offer(f.name.Text, "weight", &f.share)
			}
			for k := range f.Variables {
				v := &f.Variables[k]
				v.Numbers = slices.Clone(v.Numbers)
				for j := range v.Numbers {
					offer(v.Name.Text, v.Numbers[j].Name.Text, &v.Numbers[j].Value)
				}
			}
		}
		if slices.Sort(choices); isDotted(name) && !slices.Contains(choices, name) {
			m.fail(m.setting(name).Pos, "the study gives no %q; %s", name, suggest.Hint(name, slices.Compact(choices)))
		}
	}
}

// optionOr returns an option's value, or the study's if the option is "".
func optionOr(option, flag string, written study.Value) study.Value {
	if option == "" {
		return written
	}
	return study.Value{Text: strings.TrimSpace(option), Pos: study.Pos{File: flag}}
}

func hasEntry(entries []study.Entry, name string) bool {
	return slices.ContainsFunc(entries, func(e study.Entry) bool { return e.Name.Text == name })
}

func (m *model) isGivenBelowTop(name string) bool {
	varies := func(s *study.Situations) bool {
		return slices.ContainsFunc(varied(s), func(v study.Value) bool { return v.Text == name })
	}
	return varies(m.study.Situations) ||
		slices.ContainsFunc(m.study.Families, func(f study.Family) bool { return hasEntry(f.Parameters, name) || varies(f.Situations) })
}

// refuseIdleSettings refuses a --set that would change nothing, as a misspelt name would.
func (m *model) refuseIdleSettings(used map[string]bool) {
	for _, name := range slices.Sorted(maps.Keys(m.options.Set)) {
		if used[name] || isDotted(name) || m.isGivenBelowTop(name) || hasEntry(m.study.Parameters, name) || m.factorsNamed(name) != nil {
			continue
		}
		var choices []string
		for _, f := range m.families {
			choices = append(choices, f.namesOf(factorSymbol, parameterSymbol)...)
		}
		slices.Sort(choices)
		choices = slices.DeleteFunc(slices.Compact(choices), func(choice string) bool { return choice == name })
		m.fail(m.setting(name).Pos, "the study has no factor or parameter %q; %s", name, suggest.Hint(name, choices))
	}
}
