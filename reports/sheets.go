package reports

import (
	"cmp"
	"math"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
)

func (r *report) identityColumns() []column {
	columns := []column{r.idColumn()}
	if r.hasFamilies() {
		columns = append(columns, column{"Family", func(i int) any { return page.Plain(r.outcome[i].Family) }})
	}
	if r.has(func(s *calibration.Situation) bool { return s.Name != "" }) {
		columns = append(columns, column{"Name", func(i int) any { return page.Plain(r.outcome[i].Name) }})
	}
	return columns
}

func (r *report) situationSheet() *page.Table {
	columns := append(r.identityColumns(), r.weightColumn())
	if r.has(func(s *calibration.Situation) bool { return !math.IsNaN(s.Target) }) {
		columns = append(columns, column{"Target", func(i int) any { return page.ThreeDecimals.Of(r.outcome[i].Target) }})
	}
	columns = append(columns, r.outcomeColumns(true, r.hasRules(), false)...)
	columns = append(columns, r.methodColumns()...)
	columns = append(columns, r.sigmaColumn()...)
	for _, name := range r.namesIn(func(s *calibration.Situation) calibration.Values { return s.Parameters }) {
		if page.Symbol(name) == r.zName() && r.hasZ() {
			continue
		}
		columns = append(columns, column{page.Symbol(name), func(i int) any {
			if text := r.outcome[i].Parameters.Text(name); text != "" {
				return page.Plain(text)
			}
			return page.AsWritten.Of(r.outcome[i].Parameters.Number(name))
		}})
	}
	t := tableOf("", len(r.outcome), columns)
	return &t
}

func (r *report) designPointSheet() *page.Table {
	columns := r.identityColumns()
	add := func(v view, title string, format page.Format, values func(*calibration.Situation) calibration.Values) {
		for _, name := range r.variables {
			columns = append(columns, column{v.label(title + " " + page.Symbol(name)), func(i int) any { return format.Of(values(&v.situations[i]).Number(name)) }})
		}
	}
	if r.isDesign() {
		add(r.views[0], "Partial factor of", page.ThreeDecimals, func(s *calibration.Situation) calibration.Values { return s.PartialFactors })
	}
	if r.isDesign() && !r.isOnTarget() {
		add(r.views[0], "α used for", page.ThreeDecimals, func(s *calibration.Situation) calibration.Values { return s.DesignAlpha })
	}
	for i := len(r.views) - 1; i >= 0; i-- {
		add(r.views[i], "Design point of", page.Significant, func(s *calibration.Situation) calibration.Values { return s.DesignPoint })
		add(r.views[i], "α of", page.ThreeDecimals, func(s *calibration.Situation) calibration.Values { return s.Alpha })
		add(r.views[i], "Characteristic", page.Significant, func(s *calibration.Situation) calibration.Values { return s.Characteristic })
	}
	if r.hasCombinations() {
		add(r.views[len(r.views)-1], "Load factor of", page.ThreeDecimals, func(s *calibration.Situation) calibration.Values { return s.LoadFactors })
	}
	if r.isOnTarget() && r.has(isTimed) {
		add(r.views[0], "ψ of", page.ThreeDecimals, func(s *calibration.Situation) calibration.Values { return cmp.Or(s.Time, &calibration.InTime{}).Psi })
	}
	if r.has(func(s *calibration.Situation) bool { return s.Sensitivity != nil }) {
		of := func(s *calibration.Situation) *calibration.Sensitivity {
			return cmp.Or(s.Sensitivity, &calibration.Sensitivity{})
		}
		add(r.views[0], "Elasticity to the mean of", page.ThreeDecimals, func(s *calibration.Situation) calibration.Values { return of(s).ByMean })
		add(r.views[0], "Elasticity to the spread of", page.ThreeDecimals, func(s *calibration.Situation) calibration.Values { return of(s).ByStd })
		add(r.views[0], "Omission factor of", page.ThreeDecimals, func(s *calibration.Situation) calibration.Values { return of(s).Omission })
	}
	t := tableOf("", len(r.outcome), columns)
	return &t
}
