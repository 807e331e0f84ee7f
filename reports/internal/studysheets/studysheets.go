// Package studysheets lays a study out as sheets that can be edited and read again, in a workbook of their own or
// within that of a result.
package studysheets

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// Of returns the sheets of a study's own workbook.
func Of(s *study.Study) []workbook.Sheet {
	var sheets []workbook.Sheet
	for _, sheet := range s.Sheets() {
		sheets = append(sheets, workbook.Sheet{Name: sheet.Name, Grid: gridOf(sheet)})
	}
	return sheets
}

// InResult returns the sheets of a result's study, with the options written into them.
func InResult(r *view.Report) []workbook.Sheet {
	var sheets []workbook.Sheet
	for _, sheet := range r.Study.Amended(amendments(r)...).Sheets() {
		sheets = append(sheets, workbook.Sheet{Name: sheet.NameInResult, Grid: gridOf(sheet)})
	}
	return sheets
}

// amendments are the options as changes to the study, so that its sheets give this result without them.
func amendments(r *view.Report) []study.Amendment {
	var all []study.Amendment
	add := func(key, value string) {
		if value != "" {
			all = append(all, study.Amendment{Key: key, Value: value})
		}
	}

	o := r.Options
	add("target", o.Target)
	add("code", o.Code)
	add("method", o.Method)
	if o.Seed != nil {
		add("seed", strconv.FormatUint(*o.Seed, 10))
	}
	add("objective", o.Objective)
	add("beta_min", o.BetaMin)
	add("step", o.Step)
	add("pull", o.Pull)
	add("aim", o.Aim)

	for _, constraint := range o.Constraints {
		all = append(all, study.Amendment{Key: "constraint", Value: constraint})
	}
	for _, name := range slices.Sorted(maps.Keys(o.Set)) {
		key := "set"
		if isFactor(r, name) {
			key = "factor"
		}
		value := strings.TrimSpace(o.Set[name])
		all = append(all, study.Amendment{Key: key, Name: name, Value: value})
		for _, own := range listedGroupFactors(r, name) {
			all = append(all, study.Amendment{Key: "factor", Name: own, Value: value})
		}
	}
	return all
}

// listedGroupFactors returns the groups' factors, such as phi_deep, that the study lists beside a general one.
func listedGroupFactors(r *view.Report, general string) (names []string) {
	for _, g := range r.Evidence.Groupings {
		k := slices.Index(g.Factors, general)
		for _, f := range r.Study.Factors {
			isOwn := func(group detail.Group) bool { return group.Factors[k] == f.Name.Text }
			if k >= 0 && slices.ContainsFunc(g.Groups, isOwn) {
				names = append(names, f.Name.Text)
			}
		}
	}
	return names
}

// isFactor also knows a factor of which the result has several versions, each as "NAME (…)".
func isFactor(r *view.Report, name string) bool {
	isListed := slices.ContainsFunc(r.Study.Factors, func(f study.Factor) bool { return f.Name.Text == name })
	return isListed || slices.ContainsFunc(r.Factors, func(f calibration.Factor) bool {
		return f.Name == name || strings.HasPrefix(f.Name, name+" (")
	})
}
