package resolve

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/input/library"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A modelUse is a model of the library as one variable of one family uses it.
type modelUse struct {
	codes.Model
	taken []string // the keys that the variable's own leave in force
}

func (u modelUse) takes(key string) bool { return slices.Contains(u.taken, key) }

// meanFollowsNominal reports whether the variable takes a mean such as nominal + 60.
func (u modelUse) meanFollowsNominal() bool {
	return u.takes("mean") && strings.Contains(u.Keys["mean"], "nominal")
}

// takeModels gives each variable with the key from those keys of its model that it does not replace.
// It comes after a family is laid over the top level, so that the keys of both are the variable's own.
func (s *Study) takeModels(f *Family) {
	f.models = map[string]modelUse{}
	for i := range f.Written.Variables {
		v := &f.Written.Variables[i]
		if !v.From.Given() {
			continue
		}
		m, err := library.Find(v.From.Text)
		if err != nil {
			s.Lack(v.From.Pos, "%v", err)
			continue
		}

		use := modelUse{Model: m, taken: library.Taken(m, ownKeys(*v))}
		f.models[v.Name.Text] = use
		v.From.Text = m.Name
		v.Numbers = slices.Clone(v.Numbers) // which the study and other families share
		for _, key := range use.taken {
			if m.Keys[key] != library.None && (v.Data == nil || key == "dist") {
				setKey(v, key, study.Value{Text: m.Keys[key], Pos: v.From.Pos})
			}
		}
	}
}

func ownKeys(v study.Variable) (keys []string) {
	for _, e := range v.Numbers {
		keys = append(keys, e.Name.Text)
	}
	if v.Dist.Given() {
		keys = append(keys, "dist")
	}
	if v.Period.Given() {
		keys = append(keys, "period")
	}
	return keys
}

func setKey(v *study.Variable, key string, value study.Value) {
	switch key {
	case "dist":
		v.Dist = value
	case "period":
		v.Period = value
	default:
		v.Numbers = append(v.Numbers, study.Entry{Name: study.Value{Text: key, Pos: value.Pos}, Value: value})
	}
}

// insertNominals writes a variable's nominal value into a model's mean, once --set may have changed either.
func (s *Study) insertNominals(f *Family) {
	for _, v := range f.Written.Variables {
		use := f.models[v.Name.Text]
		if !use.meanFollowsNominal() || s.isSet(v.Name.Text+".mean") {
			continue
		}
		i := slices.IndexFunc(v.Numbers, func(e study.Entry) bool { return e.Name.Text == "mean" })
		if i < 0 { // it has data, which checkModels refuses
			continue
		}
		nominal := cmp.Or(entryOf(v.Numbers, "nominal").Text, "0") // checkModels reports that it is missing
		v.Numbers[i].Value.Text = strings.ReplaceAll(use.Keys["mean"], "nominal", "("+nominal+")")
	}
}

// checkModels refuses a use of a model that lacks something, or that could be read in two ways.
func (s *Study) checkModels(f *Family) {
	for _, v := range f.Written.Variables {
		use, isUsed := f.models[v.Name.Text]
		if !isUsed {
			continue
		}
		if fault := use.faultIn(v); fault != "" {
			s.Fail(v.Name.Pos, "the variable %s: %s", v.Name.Text, fault)
		}
	}
}

// faultIn returns "" if the model and the variable's own keys have one meaning together.
func (u modelUse) faultIn(v study.Variable) string {
	nominal := entryOf(v.Numbers, "nominal")
	number, _ := expr.Number(nominal.Text)
	isFactorOfOne := u.Unit == "" && number == 1 // where both readings of a nominal value agree
	isPlacedByFractile := u.takes("fractile") && !entryOf(v.Numbers, "mean").Given()
	isRelative := u.takes("bias") || isPlacedByFractile || u.meanFollowsNominal()
	period := u.Keys["period"]
	hasOtherPeriod := period != "" && period != library.None && !strings.EqualFold(v.Period.Text, period)
	takesNumbers := slices.ContainsFunc(u.taken, func(key string) bool { return key != "dist" })

	switch lacking := u.lacking(); {
	case v.Data != nil:
		return "from and data both give its distribution; keep one. To weigh the data against what is known, " +
			"give dist, data and prior"
	case lacking != nil:
		const message = "%s has no single value for everything, so give %s. %s"
		return strings.TrimSpace(fmt.Sprintf(message, u.Name, suggest.List(lacking, len(lacking)), u.Notes))
	case isRelative && !nominal.Given():
		return u.Name + " is relative to a characteristic value; give that as nominal"
	case u.takes("mean") && !isRelative && nominal.Given() && !isFactorOfOne:
		const message = "%s has the mean %s, which nominal may or may not be meant to scale; " +
			"add mean: %s to keep it, or a bias for a mean of bias × nominal"
		return fmt.Sprintf(message, u.Name, strings.TrimSpace(u.Keys["mean"]+" "+u.Unit), u.Keys["mean"])
	case hasOtherPeriod && takesNumbers:
		const message = "the values of %s are for %s, and are converted to the study's period; " +
			"leave out the variable's period, or give its own mean and cov for that period"
		return fmt.Sprintf(message, u.Name, period)
	}
	return ""
}

// lacking says, for a message, which keys neither the model nor the variable gives.
func (u modelUse) lacking() (keys []string) {
	for _, key := range u.taken {
		if u.Keys[key] != library.None {
			continue
		}
		if key == "mean" {
			key = "mean (or nominal with bias or with fractile)"
		}
		keys = append(keys, key)
	}
	return keys
}
