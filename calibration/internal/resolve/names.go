package resolve

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// declareNames gives every name of the family one meaning.
func (s *Study) declareNames(f *Family) {
	f.Symbols = map[string]model.Symbol{}
	f.VariableNames = nil
	for i, v := range f.Written.Variables {
		s.declare(f, v.Name, model.VariableSymbol, i)
		f.VariableNames = append(f.VariableNames, v.Name.Text)
	}
	for i, factor := range s.listed {
		s.declare(f, factor.Name, model.FactorSymbol, i)
	}
	for i, definition := range f.Written.Define {
		s.declare(f, definition.Name, model.DefinitionSymbol, i)
	}
	if f.IsSized {
		for i, name := range f.sizeNames {
			s.declare(f, name, model.SizeSymbol, i)
		}
	}
	s.declareParameters(f)
	s.declareCharacteristics(f)
	s.declareCode(f)
	f.Layout = model.NewLayout(len(f.VariableNames), len(f.sizeNames), len(f.Factors), len(f.ParameterNames))
}

// declare reports whether the name was free.
func (s *Study) declare(f *Family, name study.Value, kind model.SymbolKind, index int) bool {
	if other, isTaken := f.Symbols[name.Text]; isTaken {
		s.Fail(name.Pos, "%s cannot be %s, because it is %s (%s); rename one of them",
			name.Text, kind, other.Kind, other.Pos)
		return false
	}
	f.Symbols[name.Text] = model.Symbol{Kind: kind, Index: index, Pos: name.Pos}
	return true
}

func (s *Study) declareParameters(f *Family) {
	f.ParameterNames = nil
	declare := func(name study.Value) {
		isKnown := f.Symbols[name.Text].Kind == model.ParameterSymbol
		if !isKnown && s.declare(f, name, model.ParameterSymbol, len(f.ParameterNames)) {
			f.ParameterNames = append(f.ParameterNames, name.Text)
		}
	}
	for _, p := range f.Written.Parameters {
		switch {
		case f.Symbols[p.Name.Text].Kind != model.SizeSymbol:
			declare(p.Name)
		case s.isSet(p.Name.Text):
			s.Fail(p.Name.Pos, "%s is found by calibrate %s; to compute β for a given %[1]s, use calibrate analyse",
				p.Name.Text, s.options.Command)
		}
	}
	seen := map[string]bool{}
	for _, name := range Varied(f.Written.Situations) {
		if seen[name.Text] {
			s.Lack(name.Pos, "%s is a column of the table and a key of the grid; keep one", name.Text)
		}
		seen[name.Text] = true
		declare(name)
	}
	for _, grouped := range s.GroupedFactors {
		name := grouped.Name
		if other, isTaken := f.Symbols[name.Text]; isTaken {
			s.Fail(name.Pos, "%s cannot be a factor, because it is %s (%s); rename one of them",
				name.Text, other.Kind, other.Pos)
			continue
		}
		declare(name)
	}
}

// declareCharacteristics lets X_k be a parameter only in X: {nominal: X_k}, where both meanings agree.
func (s *Study) declareCharacteristics(f *Family) {
	for i, v := range f.Written.Variables {
		name := v.Name.Text + "_k"
		isNominal := func(e study.Entry) bool { return e.Name.Text == "nominal" && e.Value.Text == name }
		other, isTaken := f.Symbols[name]
		if !isTaken {
			f.Symbols[name] = model.Symbol{Kind: model.CharacteristicSymbol, Index: i, Pos: v.Name.Pos}
		} else if !slices.ContainsFunc(v.Numbers, isNominal) {
			s.Fail(other.Pos, "%s cannot be %s, because it is the characteristic value of %s; "+
				"rename it, or give %[3]s nominal: %[1]s", name, other.Kind, v.Name.Text)
		}
	}
}

// declareCode lets a name of the study hide a factor of the code. That is a mistake only if a combination needs the
// factor.
func (s *Study) declareCode(f *Family) {
	if f.code == nil {
		return
	}
	for i, v := range f.Written.Variables {
		if v.Action.Given() {
			s.declare(f, study.Value{Text: v.Name.Text + "_d", Pos: v.Action.Pos}, model.DesignValueSymbol, i)
		}
	}
	for name, place := range f.code.places {
		if _, isTaken := f.Symbols[name]; !isTaken {
			f.Symbols[name] = model.Symbol{Kind: model.FactorSymbol, Index: place, Pos: f.Written.Design.Code.Pos}
		}
	}
}

// namesOf returns the sorted names of the given kinds, or all of them.
func (f *Family) namesOf(kinds ...model.SymbolKind) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(f.Symbols)), func(name string) bool {
		return len(kinds) > 0 && !slices.Contains(kinds, f.Symbols[name].Kind)
	})
}

func (f *Family) has(name string) bool { return f.Symbols[name].Kind != "" }

func (f *Family) isVariable(name string) bool { return f.Symbols[name].Kind == model.VariableSymbol }

func (s *Study) anyFamilyHas(name string) bool {
	return slices.ContainsFunc(s.Families, func(f *Family) bool { return f.has(name) })
}

// UnknownName returns the error for a name that a family does not have, with the likeliest way to mend it.
func (s *Study) UnknownName(f *Family, name string) error {
	hasUnreadCode := f.Written.Design.Code.Given() && f.code == nil
	isSize := slices.Contains(f.SizeNames, name)
	stem, isDesignValue := strings.CutSuffix(name, "_d")
	switch {
	case hasUnreadCode || f.HasUnreadTable() || s.HasGivenUp():
		return reader.ErrReported
	case isSize && s.options.Command == Analyse:
		return fmt.Errorf("%s is the design variable, and calibrate analyse does not size; "+
			"give it with --set %[1]s=VALUE, or use calibrate check or design", name)
	case isSize:
		return fmt.Errorf("%s is the design variable, and no rule sizes it; "+
			"add rules under design, or size it to the target with calibrate design", name)
	case isDesignValue && f.isVariable(stem):
		return fmt.Errorf("unknown name %q; %s needs an action and the design a code, "+
			"or else write its design value as a factor times %[2]s_k", name, stem)
	case s.anyFamilyHas(name):
		return fmt.Errorf("%s is given in other families, but not in %s", name, f)
	}

	if meant := f.withMissingSign(name); meant != "" {
		return fmt.Errorf("unknown name %q; did you mean %q?", name, meant)
	}
	nearest := f.Symbols[suggest.Nearest(name, f.namesOf())]
	if nearest.Kind == model.FactorSymbol && s.IsOfCode(nearest.Index) {
		return fmt.Errorf("unknown name %q; give it under factors, or take one that calibrate codes %s lists",
			name, f.Code.Name)
	}
	return fmt.Errorf("unknown name %q; %s", name, suggest.Hint(name, f.namesOf()))
}

// withMissingSign returns Q_k for Qk and z*R for zR, or else "".
func (f *Family) withMissingSign(name string) string {
	const longest = 64
	for i := range name[:min(len(name), longest)] {
		left, right := name[:i], name[i:]
		if right == "k" && f.isVariable(left) {
			return left + "_k"
		}
		if f.has(left) && f.has(right) {
			return left + "*" + right
		}
	}
	return ""
}
