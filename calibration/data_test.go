package calibration_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// withData computes a study that reads the file tests.csv.
func withData(compute computation, text, data string, options calibration.Options) (*calibration.Result, error) {
	s, err := study.Restore([]study.Source{{Name: "s.yaml", Data: []byte(text)}, {Name: "tests.csv", Data: []byte(data)}})
	if s == nil {
		return nil, err
	}
	return compute(context.Background(), s, options)
}

func mustWithData(t *testing.T, compute computation, text, data string) *calibration.Result {
	t.Helper()
	r, err := withData(compute, text, data, calibration.Options{})
	if err != nil {
		t.Fatalf("%v\nin the study\n%s", err, text)
	}
	return r
}

// nextLognormal returns the probability that a further test is below x, by Student's distribution (EN 1990, D.7).
func nextLognormal(x float64, tests ...float64) float64 {
	var logs []float64
	for _, test := range tests {
		logs = append(logs, math.Log(test))
	}
	n := float64(len(tests))
	mean, std := stat.MeanStdDev(logs, nil)
	return distuv.StudentsT{Mu: mean, Sigma: std * math.Sqrt(1+1/n), Nu: n - 1}.CDF(math.Log(x))
}

const beamTests = `# Made up
Series,Age (day),b,V
slender,28,2,2.2
deep,28,2,3.0
slender,28,4,3.6
slender,7,4,1.0
deep,28,1,1.1
slender,28,1,1.3
deep,28,5,9.0
deep,28,2,NA
slender,28,2,2.0
deep,28,4,5.2
`

var slenderRatios, deepRatios = []float64{1.1, 0.9, 1.3, 1}, []float64{1.5, 1.1, 1.8, 1.3}

func ratioStudy(keys, rest string) string {
	return "variables:\n  theta: {dist: lognormal, data: tests.csv, column: V, predicted: b, nominal: 1, " + keys + "}\n" +
		"limit_state: 2*theta - 1\n" + rest
}

func TestGroupsOfDataAreSituations(t *testing.T) {
	const grouped = "where: Age == 28, by: series"
	slender, deep := nextLognormal(0.5, slenderRatios...), nextLognormal(0.5, deepRatios...)
	for name, c := range map[string]struct {
		study string
		pfs   []float64
	}{
		"alone":      {ratioStudy(grouped, ""), []float64{slender, deep}},
		"crossed":    {ratioStudy(grouped, "situations: {grid: {label: [a, b]}}"), []float64{slender, slender, deep, deep}},
		"in a grid":  {ratioStudy(grouped, "situations: {grid: {series: [deep, slender]}}"), []float64{deep, slender}},
		"in a table": {ratioStudy(grouped, "situations: {table: [{series: deep}]}"), []float64{deep}},
		"by family":  {ratioStudy(grouped, "families: {a: {parameters: {series: deep}}, b: {}}"), []float64{deep, slender, deep}},
		"filtered by a family that comes first": {
			"families: {a: {variables: {theta: {where: series == \"deep\"}}}, b: {variables: {theta: {where: series != \"deep\"}}}}\n" +
				ratioStudy("where: Age == 28", ""),
			[]float64{deep, slender},
		},
		"left out of a family": {
			ratioStudy(grouped, "families: {a: {}, b: {variables: {X: {dist: normal, mean: 2, std: 1}}, limit_state: X}}"),
			[]float64{slender, deep, phi(-2)},
		},
	} {
		situations := mustWithData(t, calibration.Analyse, c.study, beamTests).Situations
		if len(situations) != len(c.pfs) {
			t.Errorf("%s: %d situations, want %d", name, len(situations), len(c.pfs))
			continue
		}
		for i, s := range situations {
			near.Relative(t, name+": "+s.ID, s.Pf, c.pfs[i], 1e-5)
		}
	}
}

func TestResultSaysWhichRowsWereUsed(t *testing.T) {
	text, _ := mustWithData(t, calibration.Analyse, ratioStudy("where: Age == 28, by: series", ""), beamTests).MarshalJSON()
	var result struct {
		Data []struct {
			Variable, File, Column, Rows string
			LeftOut                      int `json:"left_out"`
			Omitted                      []struct{ Code, Rows string }
			Samples                      []struct {
				Name string
				N    int
			}
		}
	}
	if err := json.Unmarshal(text, &result); err != nil {
		t.Fatal(err)
	}
	const want = "[{theta tests.csv V 3–5, 7–9, 11–12 1 [{where 6} {missing 10}] [{slender 4} {deep 4}]}]"
	if got := fmt.Sprint(result.Data); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

var snowYears = []float64{0.8, 0, 1.4, 0.6, 1.1, 0, 0.9, 1.7}

// snowRecord has a value for each month, of which February's is the year's maximum.
func snowRecord() string {
	var text strings.Builder
	text.WriteString("date,snow\n")
	for i, maximum := range snowYears {
		for month := 1; month <= 12; month++ {
			fmt.Fprintf(&text, "%d-%02d-15,%g\n", 2000+i, month, maximum/(1+math.Abs(float64(month-2))))
		}
	}
	return text.String()
}

func TestYearsWithoutSnow(t *testing.T) {
	r := mustWithData(t, calibration.Analyse, `
period: 5 years
variables:
  S: {dist: lognormal, data: tests.csv, date: date}
limit_state: 4 - S
`, snowRecord())
	inOneYear := 0.25 + 0.75*nextLognormal(4, 0.8, 1.4, 0.6, 1.1, 0.9, 1.7)
	near.Relative(t, "Pf", r.Situations[0].Pf, 1-math.Pow(inOneYear, 5), 1e-5)
	if !warns(r, "zero-years") {
		t.Errorf("the warnings are %v", r.Warnings)
	}
}

func TestYearlyMinimaFromDates(t *testing.T) {
	record := strings.ReplaceAll(snowRecord(), ",0\n", ",0.1\n")
	r := mustWithData(t, calibration.Analyse, `
period: 5 years
variables:
  F: {dist: lognormal, data: tests.csv, date: date, extreme: min}
limit_state: F - 0.02
`, record)
	inOneYear := nextLognormal(0.02, 0.8/11, 0.1, 1.4/11, 0.6/11, 1.1/11, 0.1, 0.9/11, 1.7/11)
	near.Relative(t, "Pf", r.Situations[0].Pf, 1-math.Pow(1-inOneYear, 5), 1e-5)
}

func TestLongListOfData(t *testing.T) {
	var values []float64
	var texts []string
	for i := range 3000 {
		values = append(values, 20+float64(i%37))
		texts = append(texts, fmt.Sprint(values[i]))
	}
	s := analysed(t, "variables: {R: {dist: lognormal, data: ["+strings.Join(texts, ", ")+"]}}\nlimit_state: R - 15")
	near.Relative(t, "Pf", s.Pf, nextLognormal(15, values...), 1e-5)
}

func TestDoubtsAboutDataReachTheStudy(t *testing.T) {
	for code, c := range map[string][2]string{
		"low-scatter":           {"dist: normal, data: [30, 31, 32, 30.5]", ""},
		"no-sample-uncertainty": {"dist: gamma, data: [30, 41, 22, 35]", ""},
		"unused":                {"dist: normal, data: [30, 41, 22], prior: {mean: 30, n: 1, cov: 0.2}", ""},
		"suspect-input":         {"dist: gumbel, data: tests.csv, fractile: 98%", snowRecord()},
	} {
		r := mustWithData(t, calibration.Analyse, "variables: {X: {"+c[0]+"}}\nlimit_state: X - 0.1", c[1])
		if !warns(r, code) {
			t.Errorf("%s gives %v, want %s", c[0], r.Warnings, code)
		}
	}
}

func TestKnownCOVOfASituationIsHeldAgainstTheData(t *testing.T) {
	const text = "variables: {X: {dist: normal, data: [30, 41, 22, 35, 18], cov: V}}\nlimit_state: X - 1\n"
	if warns(must(t, calibration.Analyse, text+"situations: {grid: {V: [0.3, 0.4]}}"), "suspect-input") {
		t.Error("a c.o.v. that suits the values is warned of")
	}
	if !warns(must(t, calibration.Analyse, text+"situations: {grid: {V: [0.3, 0.05]}}"), "suspect-input") {
		t.Error("a c.o.v. far below that of the values is not warned of")
	}
}

func TestFaultsInDataAreNamed(t *testing.T) {
	const tests = "dist: lognormal, data: tests.csv, column: V, "
	for _, c := range [][4]string{
		{"dist: gumbel, data: tests.csv, period: 1 year", "", snowRecord(), "date: date"},
		{"dist: gumbel, data: tests.csv, date: date, period: 50 years", "", snowRecord(), "year"},
		{"dist: law, data: tests.csv, date: date", "parameters: {law: gumbel_min}", snowRecord(), "extreme: min"},
		{"dist: gumbel, data: tests.csv, year_starts: 10", "", snowRecord(), "needs date"},
		{"dist: gumbel, data: [24, 27, -999, 22, 30]", "", "", "missing: -999"},
		{"dist: normal, data: [1, 2, 4], where: a > 1", "", "", "where needs a file"},
		{"dist: normal, mean: 1, cov: 0.1, by: series", "", "", "by needs the data"},
		{tests + "by: series", "parameters: {series: depe}", beamTests, `did you mean "deep"?`},
		{tests + "by: Age", "", beamTests, `in the group "7"`},
		{tests + "where: Agee > 1", "", beamTests, "s.yaml:1:"},
		{tests + "predicted: b", "families: {a: {variables: {X: {data: tests.csv, column: V}}}}", beamTests, "which have predicted"},
		{tests + "method: tail", "", beamTests, "lower tail"},
		{tests + "share: 50%", "", beamTests, "needs method"},
		{tests + "min_cov: 10", "", beamTests, "below 1"},
	} {
		_, err := withData(calibration.Analyse, "variables: {X: {"+c[0]+"}}\nlimit_state: X - 0.1\n"+c[1], c[2], calibration.Options{})
		if err == nil || !strings.Contains(err.Error(), c[3]) {
			t.Errorf("%s gives %v, want %q", c[0], err, c[3])
		}
	}
}
