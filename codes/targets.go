package codes

import (
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// A Target is a reliability index that a standard sets for a reference period. One name may have several periods.
type Target struct {
	Name, Status, Meaning string
	Years, Beta           float64
}

// Targets returns the built-in targets.
func Targets() (targets []Target) {
	data, _ := library.ReadFile("library/targets.csv") // embedded, and read in full by the tests
	rows, _ := csv.NewReader(strings.NewReader(string(data))).ReadAll()

	for _, row := range rows[1:] { // below the headers
		years, _ := strconv.ParseFloat(row[1], 64)
		beta, _ := strconv.ParseFloat(row[2], 64)
		targets = append(targets, Target{
			Name:    row[0],
			Years:   years,
			Beta:    beta,
			Status:  row[3],
			Meaning: row[4],
		})
	}
	return targets
}

// TargetFor returns the β of a built-in target for a period, and the entry that it comes from. If that has
// another period, β is converted from the nearest one as if failures in different years were independent.
func TargetFor(name string, years float64) (beta float64, from Target, ok bool) {
	entries := slices.DeleteFunc(Targets(), func(t Target) bool { return !strings.EqualFold(t.Name, name) })
	if len(entries) == 0 {
		return 0, Target{}, false
	}

	// The nearest period is the one whose ratio to years is closest to 1.
	distance := func(t Target) float64 { return math.Abs(math.Log(years / t.Years)) }
	from = entries[0]
	for _, t := range entries {
		if distance(t) < distance(from) {
			from = t
		}
	}

	const roundOff = 1e-9
	n := years / from.Years
	if math.Abs(n-1) < roundOff {
		return from.Beta, from, true
	}

	// Φ(β_n) = Φ(β_1)ⁿ, by EN 1990:2002, expression (C.3). Logarithms keep the digits of a small Pf.
	pf := -math.Expm1(n * gauss.LogCDF(from.Beta))
	return -gauss.Quantile(pf), from, true
}
