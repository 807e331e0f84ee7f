package resolve

import (
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// checkActionLists checks the names under exclusive and separate. The lists of the top level hold in each family as far
// as it has a code and their variables, so they need those in only one.
func (s *Study) checkActionLists() {
	top := s.Study.Design
	s.checkNameLists("exclusive", top.Exclusive, s.Families)
	s.checkNameLists("separate", top.Separate, s.Families)
	for i, written := range s.Study.Families {
		s.checkNameLists("exclusive", written.Design.Exclusive, s.Families[i:i+1])
		s.checkNameLists("separate", written.Design.Separate, s.Families[i:i+1])
	}
	for _, f := range s.Families {
		s.refusePairsInBoth(f.Written.Design)
	}
}

func (s *Study) checkNameLists(key string, lists [][]study.Value, families []*Family) {
	if len(lists) == 0 {
		return
	}
	hasCode := func(f *Family) bool { return f.Written.Design.Code.Given() }
	if !slices.ContainsFunc(families, hasCode) {
		s.Fail(lists[0][0].Pos, "%s changes the combinations of a code, and there is no code under design; "+
			"name one, or write a rule for each combination", key)
		return
	}

	var variables []string
	for _, f := range families {
		variables = append(variables, f.namesOf(model.VariableSymbol)...)
	}
	variables = sortedSet(variables)
	for _, list := range lists {
		for i, name := range list {
			switch {
			case !slices.Contains(variables, name.Text):
				s.Fail(name.Pos, "%s lists %q, which is no random variable; %s",
					key, name.Text, suggest.Hint(name.Text, variables))
			case hasName(list[:i], name):
				s.Fail(name.Pos, "%s is given twice in one list of %s", name.Text, key)
			}
		}
	}
}

// refusePairsInBoth lets a variable be under both keys only with different partners.
func (s *Study) refusePairsInBoth(design study.Design) {
	for _, separate := range design.Separate {
		for _, exclusive := range design.Exclusive {
			isOther := func(name study.Value) bool { return !hasName(exclusive, name) }
			if both := slices.DeleteFunc(slices.Clone(separate), isOther); len(both) > 1 {
				s.Fail(both[1].Pos, "%s and %s are listed under both exclusive and separate; keep exclusive if only "+
					"one is present at a time, and separate if one can accompany the other", both[0].Text, both[1].Text)
			}
		}
	}
}

func hasName(list []study.Value, name study.Value) bool {
	return slices.ContainsFunc(list, func(other study.Value) bool { return other.Text == name.Text })
}
