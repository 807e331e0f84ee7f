package reference

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// The files of a generated study stand in its text, each row as a comment "#NAME: cells", so that a log shows them.

func (d *draft) addRow(file, format string, cells ...any) {
	d.files = append(d.files, "#"+file+": "+fmt.Sprintf(format, cells...))
}

func parse(text string) *study.Study {
	sources := []study.Source{{Name: "study.yaml", Data: []byte(text)}}
	for line := range strings.Lines(text) {
		name, row, _ := strings.Cut(line, ": ")
		if name, isRow := strings.CutPrefix(name, "#"); isRow {
			if sources[len(sources)-1].Name != name {
				sources = append(sources, study.Source{Name: name})
			}
			sources[len(sources)-1].Data = append(sources[len(sources)-1].Data, row...)
		}
	}
	return sure(study.Restore(sources))
}

// addDatabase takes the strength from two kinds of test, among which are young specimens and one without a result.
func addDatabase(d *draft) {
	d.addRow("tests.csv", "kind,age,width,test")
	for i := range 30 {
		kind, age, width := 1+i%2, 28, d.between(1, 3)
		test := 2 * width * math.Exp(0.05*float64(kind)*(1+d.random.NormFloat64()))
		if i%7 == 3 {
			age, test = 7, test/2
		}
		if i == 9 {
			test = -999
		}
		d.addRow("tests.csv", "%d,%d,%v,%.3f", kind, age, width, test)
	}
	d.variables = nil
	d.addVariable("R", "dist: %s, data: tests.csv, column: test, predicted: 2*width, where: age == 28, by: kind, "+
		"missing: -999, fractile: 5%%", oneOf(d, "normal", "lognormal"))
}

// addProofLoads stops each test at a load that about a quarter of the specimens carry.
func addProofLoads(d *draft) {
	d.addRow("tests.csv", "test,held")
	for range 20 {
		test, held := math.Exp(0.1*d.random.NormFloat64()), 0
		if test > 1.07 {
			test, held = 1.07, 1
		}
		d.addRow("tests.csv", "%.3f,%d", test, held)
	}
	d.variables = nil
	d.addVariable("R", "dist: %s, data: tests.csv, column: test, censored: held == 1, fractile: 5%%",
		oneOf(d, "normal", "lognormal"))
}

// addRecord adds a load of snow from a monthly record, in which some winters have none.
func addRecord(d *draft) {
	d.addRow("snow.csv", "date,load")
	for winter := range 20 {
		severity := 0.15 * math.Exp(0.35*d.random.NormFloat64())
		if winter%5 == 2 {
			severity = 0
		}
		for month := 6; month < 18; month++ {
			load := severity * d.random.Float64() * max(0, math.Cos(float64(month)*math.Pi/6))
			d.addRow("snow.csv", "%d-%02d-15,%.4f", 2000+winter+month/12, month%12+1, load)
		}
	}
	snow := d.addLoad("Y", "lognormal", "snow")
	snow.nominal = 0.25
	snow.data = "data: snow.csv, date: date, year_starts: 7, period: 1 year"
}

// rowsOf returns the cells of a file by their headers. A date is its number of months.
func rowsOf(s *study.Study, file string) (rows []map[string]float64) {
	sources := s.Sources()
	i := slices.IndexFunc(sources, func(source study.Source) bool { return source.Name == file })
	lines := strings.Fields(string(sources[i].Data))
	for _, line := range lines[1:] {
		row := map[string]float64{}
		for k, header := range strings.Split(lines[0], ",") {
			cell := strings.Split(line, ",")[k]
			if header == "date" {
				row[header] = float64(12*sure(strconv.Atoi(cell[:4])) + sure(strconv.Atoi(cell[5:7])) - 1)
			} else {
				row[header] = sure(strconv.ParseFloat(cell, 64))
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// fromData reads the three kinds of file that the generator writes, and takes nothing from the engine's reading.
func (s *structure) fromData(v *study.Variable) dist.Distribution {
	isLognormal := v.Dist.Text == "lognormal"
	has := func(key string) bool {
		_, ok := find(v.Data.Keys, key)
		return ok
	}

	var values []float64
	switch {
	case has("by"):
		for _, row := range rowsOf(s.Study, v.Data.File) {
			if row["age"] == 28 && row["kind"] == s.eval("kind") && row["test"] != -999 {
				values = append(values, row["test"]/(2*row["width"]))
			}
		}
		return nextTest(values, isLognormal)
	case has("censored"):
		return nextAfterProofLoads(rowsOf(s.Study, v.Data.File), isLognormal)
	case has("date"):
		return nextWinter(rowsOf(s.Study, v.Data.File))
	}
	return nextTest(v.Data.Values, isLognormal)
}

// nextWinter is 0 as often as the record's winters are, and else a further value of those with snow.
func nextWinter(rows []map[string]float64) dist.Distribution {
	maxima := map[int]float64{}
	for _, row := range rows {
		winter := int(row["date"]-6) / 12
		maxima[winter] = max(maxima[winter], row["load"])
	}
	var withSnow []float64
	for _, maximum := range maxima {
		if maximum > 0 {
			withSnow = append(withSnow, maximum)
		}
	}
	slices.Sort(withSnow)

	share, snow := float64(len(withSnow))/float64(len(maxima)), nextTest(withSnow, true)
	return dist.Mapped(func(u float64) (x, slope float64) {
		if above := distuv.UnitNormal.CDF(-u) / share; above < 1 {
			x = snow.Quantile(1 - max(above, 1e-15))
		}
		return x, 1 // the slope is not used
	})
}

// nextAfterProofLoads sums over a grid of the mean and ln σ, in which the prior 1/σ is even.
func nextAfterProofLoads(rows []map[string]float64, isLognormal bool) dist.Distribution {
	scale, unscale := func(x float64) float64 { return x - 1 }, func(y float64) float64 { return y + 1 }
	if isLognormal {
		scale, unscale = math.Log, math.Exp
	}

	var laws []distuv.Normal
	var weights []float64
	total := 0.0
	for mean := -0.3; mean < 0.3; mean += 0.008 {
		for sigma := 0.02; sigma < 0.6; sigma *= 1.08 {
			law, weight := distuv.Normal{Mu: mean, Sigma: sigma}, 1.0
			for _, row := range rows {
				if row["held"] == 1 {
					weight *= law.Survival(scale(row["test"]))
				} else {
					weight *= law.Prob(scale(row["test"]))
				}
			}
			laws, weights, total = append(laws, law), append(weights, weight), total+weight
		}
	}

	var ys, us []float64
	for y := -0.9; y < 0.9; y += 0.0025 {
		below := 0.0
		for i, law := range laws {
			if weights[i] > 1e-12*total {
				below += weights[i] / total * law.CDF(y)
			}
		}
		ys, us = append(ys, y), append(us, distuv.UnitNormal.Quantile(min(max(below, 1e-300), 1-1e-16)))
	}
	return dist.Mapped(func(u float64) (x, slope float64) {
		i := min(max(sort.SearchFloat64s(us, u), 1), len(us)-1)
		share := min(max((u-us[i-1])/max(us[i]-us[i-1], 1e-9), 0), 1)
		return unscale(ys[i-1] + share*(ys[i]-ys[i-1])), 1
	})
}
