package resolve

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A Code is a design code with the place of each of its factors among the model's.
type Code struct {
	*codes.Code
	places map[string]int
}

// codeOf returns the name of the option's code, or else that of a family's own design, or else the study's.
func (s *Study) codeOf(own study.Design) study.Value {
	if s.options.Code != "" {
		return study.Value{Text: s.options.Code, Pos: study.Pos{File: "--code"}}
	}
	return cmp.Or(own.Code, s.Study.Design.Code)
}

// loadCodes adds the factors of every code in use to those of the study.
func (s *Study) loadCodes() {
	s.codes = map[string]*Code{}
	for _, f := range s.writtenFamilies() {
		name := s.codeOf(f.Design)
		if _, isKnown := s.codes[name.Text]; isKnown || !name.Given() {
			continue
		}
		s.codes[name.Text] = nil
		if code := s.readCode(name); code != nil {
			s.codes[name.Text] = &Code{Code: code, places: s.adoptFactors(code)}
		}
	}
}

func (s *Study) readCode(name study.Value) *codes.Code {
	if extension := strings.ToLower(filepath.Ext(name.Text)); extension != ".yaml" && extension != ".yml" {
		code, err := codes.BuiltIn(name.Text)
		if err != nil {
			s.Fail(name.Pos, "%v, or a file of your own that ends in .yaml", err)
		}
		return code
	}

	folder := filepath.Dir(s.Study.File)
	if s.options.Code != "" {
		folder = ""
	}
	source, err := s.Study.Load(name.Text, folder)
	if err != nil {
		s.Fail(name.Pos, "cannot read the code %s: %v", source.Path, err)
		return nil
	}
	// A study that was restored from a result has its code files among its sources already.
	if !slices.ContainsFunc(s.Model.Sources, func(known study.Source) bool { return known.Name == source.Name }) {
		s.Model.Sources = append(s.Model.Sources, source)
	}
	code, err := codes.Parse(name.Text, source.Data)
	for _, bad := range reader.JoinedErrors[*codes.Mistake](err) {
		s.Fail(study.Pos{File: source.Path, Line: bad.Line, Column: bad.Column}, "%s", bad.Message)
	}
	return code
}

// adoptFactors lets the study's own factors stand for the code's. Where two codes disagree on another factor, each
// keeps its own.
func (s *Study) adoptFactors(code *codes.Code) map[string]int {
	places := map[string]int{}
	for _, f := range code.Factors {
		i := slices.IndexFunc(s.Model.Factors, func(other model.Factor) bool {
			return other.Name == f.Name || other.Group.General == f.Name
		})
		switch {
		case i < 0:
			i = s.addFixedFactor(f.Name, f.Value, f.Status)
		case !s.IsOfCode(i):
			s.lendValue(f)
		case s.Model.Factors[i].Current != f.Value:
			i = s.addFixedFactor(fmt.Sprintf("%s (%s)", f.Name, code.Name), f.Value, f.Status)
		}
		places[f.Name] = i
	}
	return places
}

// lendValue gives a code's value to the study's factors of that name, unless the study gives them one.
func (s *Study) lendValue(f codes.Factor) {
	for i, listed := range s.listed {
		own := &s.Model.Factors[i]
		switch {
		case own.Name == f.Name && own.Group.General != "":
			s.Fail(listed.Name.Pos, "the factor of the group %q would be %s, which the code has with a meaning of "+
				"its own; rename the group", own.Group.Label, f.Name)
		case listed.Value.Given() || (own.Name != f.Name && own.Group.General != f.Name):
		case own.Status == "":
			own.Current = f.Value
			own.Status = f.Status
		case own.Current != f.Value:
			s.Fail(listed.Name.Pos, "the families' codes have different values of %s, so it needs a value here", f.Name)
		}
	}
}

// has reports whether the code has a factor.
func (c *Code) has(factor string) bool {
	_, isThere := c.places[factor]
	return isThere
}

func (s *Study) addFixedFactor(name string, value float64, status string) (place int) {
	f := model.Factor{Name: name, Current: value, Min: math.NaN(), Max: math.NaN(), Status: status}
	s.Model.Factors = append(s.Model.Factors, f)
	return len(s.Model.Factors) - 1
}

// supplyFactor adds a factor such as psi0_snow that a code has only for other actions, so that an option can give it
// a value.
func (s *Study) supplyFactor(name string) {
	for _, key := range slices.Sorted(maps.Keys(s.codes)) {
		code := s.codes[key]
		if code == nil || s.factorsNamed(name) != nil {
			continue
		}
		for _, action := range code.Actions() {
			stem, isForAction := strings.CutSuffix(name, "_"+action)
			hasStem := func(f codes.Factor) bool { return strings.HasPrefix(f.Name, stem+"_") }
			if isForAction && slices.ContainsFunc(code.Factors, hasStem) {
				code.places[name] = s.addFixedFactor(name, 0, "")
				break
			}
		}
	}
}

// replaceFactors lets a general factor that has a value take the place of the particular ones that it stands for,
// as gamma_G_inf does of Denmark's two. One that the study or an option sets stays.
func (s *Study) replaceFactors() {
	for _, code := range s.codes {
		if code == nil {
			continue
		}
		for _, f := range code.Factors {
			if f.ReplacedBy == "" {
				continue
			}
			general := s.Model.Factors[code.places[f.ReplacedBy]]
			isSet := !s.IsOfCode(code.places[f.Name]) || s.isSet(f.Name)
			if !isSet && !math.IsNaN(general.Current) {
				code.rename(f.Name, f.ReplacedBy)
			}
		}
	}
}

// rename writes one factor for another in all combinations.
func (c *Code) rename(from, to string) {
	renamed := func(name string) string {
		if name == from {
			return to
		}
		return name
	}
	for _, combination := range c.Combinations {
		either := slices.Concat(combination.Either...)
		for _, term := range slices.Concat(combination.Always, combination.Leading, combination.Accompanying, either) {
			for i, formula := range term.Factors {
				term.Factors[i] = reader.NamePattern().ReplaceAllStringFunc(formula, renamed)
			}
		}
	}
}

// requireFactorValues reports the factors that neither the study, nor a code, nor an option gives a value.
func (s *Study) requireFactorValues() {
	for _, code := range s.codes {
		if code == nil { // which might have given it
			return
		}
	}
	for i, written := range s.listed {
		if math.IsNaN(s.Model.Factors[i].Current) && !written.Value.Given() {
			name := written.Name
			s.Lack(name.Pos, "the factor %s needs a value%s", name.Text, s.whyNoValue(name.Text))
		}
	}
}

func (s *Study) whyNoValue(factor string) string {
	if len(s.codes) != 1 {
		return ": that of the current code"
	}
	name := slices.Collect(maps.Keys(s.codes))[0]
	why := fmt.Sprintf(", since %s has none for it; calibrate codes %[1]s lists its factors", name)
	var names []string
	for _, f := range s.codes[name].Factors {
		names = append(names, f.Name)
	}
	if meant := suggest.Nearest(factor, names); meant != "" {
		why += fmt.Sprintf(". Did you mean %q?", meant)
	}
	return why
}

func (s *Study) warnOfUnusedCodeSettings() {
	isShown := func(i int) bool { return s.Model.Factors[i].IsShown }
	for _, name := range s.settingNames() {
		if places := s.factorsNamed(name); places != nil && !slices.ContainsFunc(places, isShown) {
			s.Warn("unused", "--set %s: the combinations of these actions do not use this factor", name)
		}
	}
}
