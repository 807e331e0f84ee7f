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
	for _, row := range rows[1:] {
		years, _ := strconv.ParseFloat(row[1], 64)
		beta, _ := strconv.ParseFloat(row[2], 64)
		targets = append(targets, Target{row[0], row[3], row[4], years, beta})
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
	from = entries[0]
	for _, t := range entries {
		if math.Abs(math.Log(years/t.Years)) < math.Abs(math.Log(years/from.Years)) {
			from = t
		}
	}
	if math.Abs(years/from.Years-1) < 1e-9 {
		return from.Beta, from, true
	}
	return -gauss.Quantile(-math.Expm1(years / from.Years * gauss.LogCDF(from.Beta))), from, true
}
