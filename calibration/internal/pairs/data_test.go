package pairs

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// A sample is the tests of one kind. The last few of them are proof loads that were carried.
type sample struct {
	kind     string
	values   []float64
	censored int
}

// kindOf gives each row of the situations its sample.
var kindOf = map[string]string{"heavy": "cast", "light": "rolled", "roof": "cast"}

func addDatabase(m *model) {
	r := m.variable("R")
	r.dist = "normal"
	r.database = []sample{
		{kind: "cast", values: []float64{1.12, 1.29, 1.03, 1.18, 1.24, 1.10, 0.99, 1.21, 1.16, 1.33, 1.07, 1.20}},
		{kind: "rolled", values: []float64{1.22, 1.09, 1.13, 1.28, 1.17, 1.05, 1.24, 1.19, 1.15, 1.26, 1.3, 1.3}, censored: 2},
	}
}

// addRecord adds snow, of which two winters had none.
func addRecord(m *model) {
	winters := []float64{0.061, 0, 0.042, 0.075, 0.05, 0.09, 0.036, 0, 0.058, 0.067, 0.047, 0.08}
	m.variables = append(m.variables, variable{name: "Y", dist: "gumbel", nominal: "0.1*force", record: winters})
	m.loads = append(m.loads, "Y")
}

// changed returns values with another mean and c.o.v., given their present mean.
func (c change) changed(values []float64, mean float64) (changed []float64) {
	for _, x := range values {
		changed = append(changed, (1+c.bias)*(mean+(1+c.cov)*(x-mean)))
	}
	return changed
}

// mean is that of the most likely normal distribution, by expectation and maximisation (Dempster et al. 1977).
func (s sample) mean() float64 {
	mean, std := stat.PopMeanStdDev(s.values, nil)
	for range 200 {
		var sum, squares float64
		for i, x := range s.values {
			expected, square := x, x*x
			if i >= len(s.values)-s.censored {
				u := (x - mean) / std
				excess := std * distuv.UnitNormal.Prob(u) / distuv.UnitNormal.Survival(u)
				expected, square = mean+excess, mean*mean+std*std+excess*(x+mean)
			}
			sum, squares = sum+expected, squares+square
		}
		n := float64(len(s.values))
		mean, std = sum/n, math.Sqrt(squares/n-sum*sum/n/n)
	}
	return mean
}

// gumbelMean is that of the most likely Gumbel distribution, whose scale b solves b = m − Σ x·w/Σ w, with w = exp(−x/b).
func gumbelMean(values []float64) float64 {
	const euler = 0.5772156649015329
	mean, b := stat.MeanStdDev(values, nil)
	weights := make([]float64, len(values))
	for range 200 {
		for i, x := range values {
			weights[i] = math.Exp(-x / b)
		}
		b = (b + mean - stat.Mean(values, weights)) / 2
	}
	return b * (euler - math.Log(stat.Mean(weights, nil)))
}

// fileKeys returns those that point at a variable's file. The file goes into the study's text, as a comment.
func (m *model) fileKeys(p *page, v variable, c change) []string {
	var rows, keys []string
	for _, s := range v.database {
		for i, ratio := range c.changed(s.values, s.mean()) {
			width, isHeld := float64(1+i%3), i >= len(s.values)-s.censored
			rows = append(rows, fmt.Sprintf("%s,28,%v,%v,%t", s.kind, width, ratio*width*m.forceUnit/m.sizeUnit, isHeld))
		}
		rows = append(rows, s.kind+",7,1,0.5,false")
	}
	header := "kind,age,width,test,held"
	keys = []string{"column: test", "predicted: width", "where: age == 28", "by: kind", `censored: held == "true"`}

	if v.record != nil {
		withSnow := slices.DeleteFunc(slices.Clone(v.record), func(x float64) bool { return x == 0 })
		for i, x := range c.changed(v.record, gumbelMean(withSnow)) {
			if v.record[i] == 0 {
				x = 0
			}
			x *= m.forceUnit
			rows = append(rows, fmt.Sprintf("%d-01-15,%v", 2000+i, x), fmt.Sprintf("%d-02-15,%v", 2000+i, x/2))
		}
		header, keys = "date,load", []string{"date: date"}
	}

	name := fmt.Sprintf("%s%d.csv", v.name, len(p.files))
	p.files = append(p.files, "#"+name+": "+header+" "+strings.Join(inOrder(m, "variables", rows), " "))
	return append(keys, "data: "+name)
}

// sourcesOf returns a study's text with the files in its comments.
func sourcesOf(text string) []study.Source {
	sources := []study.Source{{Name: "pair.yaml", Data: []byte(text)}}
	for line := range strings.Lines(text) {
		if file, isFile := strings.CutPrefix(line, "#"); isFile {
			name, rows, _ := strings.Cut(file, ": ")
			sources = append(sources, study.Source{Name: name, Data: []byte(strings.ReplaceAll(rows, " ", "\n"))})
		}
	}
	return sources
}

func hasRows(m *model) bool { return isSized(m) && len(m.rows) > 1 }

// checkPer gives each row a factor of its own. Each must serve its row as a fresh run of that row alone does.
func checkPer(t *testing.T, p *pair) {
	got := compute(t, calibration.Run, p.with(func(m *model) { m.per = "name" })).Calibrated
	for _, s := range some(p, got.Situations) {
		alone := p.with(func(m *model) { m.keepRow(s.Name) })
		factor := got.Factors.Number(freeFactor + "_" + s.Name)
		fresh := checkAt(t, alone, factor).Situations
		near.Absolute(t, "β of "+s.Name+" under its own factor", s.Beta, fresh[0].Beta, p.tolerance())

		best := compute(t, calibration.Run, alone).Calibrated.Situations[0]
		near.Absolute(t, "how far "+s.Name+" is from the target",
			math.Abs(s.Beta-p.target), math.Abs(best.Beta-p.target), p.tolerance())
	}
}

// keepRow leaves the model one situation.
func (m *model) keepRow(name string) {
	isOther := func(r row) bool { return r.name != name }
	m.rows = slices.DeleteFunc(slices.Clone(m.rows), isOther)
	for i := range m.families {
		m.families[i].rows = slices.DeleteFunc(slices.Clone(m.families[i].rows), isOther)
	}
	if m.families != nil {
		m.families = slices.DeleteFunc(m.families, func(f family) bool { return len(f.rows) == 0 })
	}
}
