package audit

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/reports"
)

const beam = `title: Bjælke, γ for β = 3.8
target: 3.8
parameters: {version: 1, a: 0.5}
variables:
  R: {dist: lognormal, mean: 1, cov: 0.15, fractile: 5%}
  G: {dist: normal, mean: 1, cov: 0.1}
  Q: {dist: gumbel, mean: 1, cov: 0.3, fractile: 98%}
limit_state: z*R - (1 - a)*G - a*Q
design: {variable: z, rules: [z*R_k >= gamma*((1 - a)*G_k + a*Q_k)]}
factors: {gamma: {value: 1.5, min: 1, max: 3}}
`

const rod = `parameters: {z: 3.5}
variables:
  R: {dist: lognormal, mean: 1, cov: 0.15}
  Q: {dist: gumbel, mean: 1, cov: 0.5}
limit_state: z*R - Q
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func compute(t *testing.T, command, text string, options calibration.Options) *calibration.Result {
	t.Helper()
	return must(computations[command](t.Context(), must(study.Parse("s.yaml", []byte(text))), options))
}

// withOtherSamples returns a result as a release that draws other samples would give it.
func withOtherSamples(t *testing.T, command, text, method string) *calibration.Result {
	t.Helper()
	r := compute(t, command, text, calibration.Options{Method: method, Seed: new(uint64(7))})
	r.Seed, r.Options.Seed = 1, nil
	return r
}

// changed returns JSON in which the value at a path, such as "sets.current.objective", has been replaced.
func changed(data []byte, path string, change func(old any) any) []byte {
	var replace func(value any, keys []string) any
	replace = func(value any, keys []string) any {
		if len(keys) == 0 {
			return change(value)
		}
		if list, isList := value.([]any); isList {
			i := must(strconv.Atoi(keys[0]))
			list[i] = replace(list[i], keys[1:])
		} else {
			members := value.(map[string]any)
			members[keys[0]] = replace(members[keys[0]], keys[1:])
		}
		return value
	}
	var root any
	must(0, json.Unmarshal(data, &root))
	return must(json.Marshal(replace(root, strings.Split(path, "."))))
}

func times(factor float64) func(any) any { return func(x any) any { return factor * x.(float64) } }
func plus(term float64) func(any) any    { return func(x any) any { return term + x.(float64) } }

func fromAnotherRelease(data []byte) []byte {
	return changed(data, "version", func(any) any { return "0.2.1" })
}

func verified(t *testing.T, data []byte) *Finding {
	t.Helper()
	return must(Verify(t.Context(), data, calibration.Options{}))
}

func expectVerified(t *testing.T, what string, f *Finding) {
	t.Helper()
	if f.Differ > 0 {
		t.Errorf("%s differs in %v", what, f.Differences)
	}
}

func expectDifference(t *testing.T, f *Finding, where string) {
	t.Helper()
	if !slices.ContainsFunc(f.Differences, func(d Difference) bool { return strings.HasPrefix(d.Where, where) }) {
		t.Errorf("no difference in %s; there are %v", where, f.Differences)
	}
}

func TestNoiseIsNoDifferenceButASmallProbabilityCounts(t *testing.T) {
	text := strings.Replace(beam, "limit_state: z*R", "limit_state: 8*z*R", 1)
	text = strings.Replace(text, "a: 0.5", "a: 0", 1)
	data := must(compute(t, "check", text, calibration.Options{}).MarshalJSON())

	const situation = "sets.current.situations.0."
	for _, path := range []string{situation + "alpha.Q", "sets.current.beta.std"} { // both are 0
		expectVerified(t, path, verified(t, changed(data, path, plus(1e-9))))
		expectDifference(t, verified(t, changed(data, path, plus(1e-5))), path)
	}
	for _, path := range []string{situation + "pf", situation + "parameters.version"} {
		expectDifference(t, verified(t, changed(data, path, times(1.001))), path)
	}
}

func TestASearchMayTakeAFewStepsMore(t *testing.T) {
	const path = "situations.0.evaluations"
	data := must(compute(t, "analyse", rod, calibration.Options{Method: "line"}).MarshalJSON())
	expectVerified(t, path, verified(t, changed(data, path, plus(3))))
	expectDifference(t, verified(t, changed(data, path, times(2))), path)
}

func TestJSONThatAShellHasRedirected(t *testing.T) {
	printed := must(compute(t, "check", beam, calibration.Options{}).MarshalJSON())
	if i := slices.IndexFunc(printed, func(b byte) bool { return b > '~' }); i >= 0 {
		t.Fatalf("the JSON is not ASCII at %s", printed[i:])
	}
	unescaped := fromAnotherRelease(printed) // as 0.2.1 printed it

	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	for _, data := range [][]byte{printed, unescaped} {
		data = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
		files := map[string][]byte{
			"CRLF":   data,
			"a mark": append([]byte("\ufeff"), data...),
			"UTF-16": must(utf16.NewEncoder().Bytes(data)),
		}
		for _, codePage := range []*charmap.Charmap{charmap.CodePage437, charmap.CodePage850, charmap.CodePage866} {
			files[codePage.String()] = must(utf16.NewEncoder().Bytes(must(codePage.NewDecoder().Bytes(data))))
		}
		for name, file := range files {
			expectVerified(t, name, verified(t, file))
			if title := must(Saved(file)).Study.Title; title != "Bjælke, γ for β = 3.8" {
				t.Errorf("%s: the title is %s", name, title)
			}
		}
	}
}

func TestASampledBetaOfAnotherReleaseIsJudgedByItsError(t *testing.T) {
	for method, tooMuch := range map[string]float64{"mc": 0.15, "is": 0.1, "line": 0.03, "integral": 0.015} {
		data := must(withOtherSamples(t, "analyse", rod, method).MarshalJSON())
		expectDifference(t, verified(t, data), "situations.0.pf") // this release would have drawn the same

		data = fromAnotherRelease(data)
		f := verified(t, data)
		expectVerified(t, method, f)
		if f.ByStatedError == 0 || !strings.Contains(f.HowSamplingWasJudged(), "3.0 standard errors") {
			t.Errorf("%s: %d figures were judged so: %s", method, f.ByStatedError, f.HowSamplingWasJudged())
		}

		withLargeError := changed(data, "situations.0.cov", times(100))
		for path, change := range map[string]func(any) any{
			"situations.0.beta":           plus(tooMuch),
			"situations.0.pf":             times(1 + 5*tooMuch),
			"situations.0.form_beta":      plus(1e-4),
			"situations.0.design_point.R": times(1.0001),
		} {
			expectDifference(t, verified(t, changed(withLargeError, path, change)), path)
		}
	}
}

func TestFactorsFromAnotherReleasesIntegral(t *testing.T) {
	data := fromAnotherRelease(must(withOtherSamples(t, "run", beam, "integral").MarshalJSON()))
	expectVerified(t, "the result", verified(t, data))

	const factor, size = "sets.calibrated.factors.gamma", "sets.calibrated.situations.0.z"
	expectDifference(t, verified(t, changed(data, factor, times(1.0001))), size)
	expectDifference(t, verified(t, changed(changed(data, factor, times(1.02)), size, times(1.02))), factor)

	const currentSize = "sets.current.situations.0.z"
	expectDifference(t, verified(t, changed(data, currentSize, times(1.0001))), currentSize)
}

func TestAnotherReleaseMayTakeEqualMembersInAnotherOrder(t *testing.T) {
	const bars = `variables:
  A: {dist: lognormal, mean: 3, cov: 0.15}
  B: {dist: lognormal, mean: 3, cov: 0.15}
  C: {dist: lognormal, mean: 3, cov: 0.15}
  Q: {dist: gumbel, mean: 1, cov: 0.3}
limit_states: {a: A - Q, b: B - Q, c: C - Q}
`
	for _, system := range []string{"series", "parallel"} {
		reordered := compute(t, "analyse", bars+"system: "+system+"(c, a, b)", calibration.Options{})
		r := compute(t, "analyse", bars+"system: "+system+"(a, b, c)", calibration.Options{})
		r.Situations = reordered.Situations
		data := fromAnotherRelease(must(r.MarshalJSON()))
		expectVerified(t, system, verified(t, data))
		for _, path := range []string{"situations.0.beta", "situations.0.components.b.beta"} {
			expectDifference(t, verified(t, changed(data, path, plus(0.001))), path)
		}
	}
}

func TestAWorkbookFromAnotherReleasesIntegral(t *testing.T) {
	r := withOtherSamples(t, "run", beam, "integral")
	fresh := compute(t, "run", beam, calibration.Options{Method: "integral"})
	verifiedBook := func(data []byte) *Finding {
		f := &Finding{result: fresh, Release: "0.2.1", saved: must(Saved(data))}
		must(0, f.compareStudy(t.Context(), data, must(carriedBy(data)).result))
		return f
	}
	var written bytes.Buffer
	must(0, reports.Workbook(t.Context(), &written, r))
	expectVerified(t, "the workbook", verifiedBook(written.Bytes()))

	s := r.Calibrated.Situations[0]
	for _, c := range []struct {
		sheet         string
		value, factor float64
	}{
		{"Summary", r.Calibrated.Factors.Number("gamma"), 1.001},
		{"Situations", s.Beta, 1.01},
		{"Situations", r.Current.Situations[0].Z, 1.0001},
	} {
		book := must(excelize.OpenReader(bytes.NewReader(written.Bytes())))
		for i, row := range must(book.GetRows(c.sheet, excelize.Options{RawCellValue: true})) {
			for k, cell := range row {
				if x, _ := numberIn(cell); agreeInDigits(x, c.value) {
					must(0, book.SetCellValue(c.sheet, must(excelize.CoordinatesToCellName(k+1, i+1)), c.factor*x))
				}
			}
		}
		expectDifference(t, verifiedBook(must(book.WriteToBuffer()).Bytes()), c.sheet+"!")
	}
}
