package audit

import (
	"context"
	"fmt"
	"maps"
	"math"
	"strconv"

	"github.com/codecalibration/calibrate/calibration"
)

// compareSizesWithFactors is for calibrated factors that were judged by the error of sampling. No β decides a size, so
// the stored sizes must follow from the stored factors to six digits. A change in either shows there, however small.
func (f *Finding) compareSizesWithFactors(ctx context.Context) error {
	stored := f.saved.Calibrated
	if f.ByStatedError == 0 || f.sampling.widest == 0 || stored == nil || len(stored.Situations) == 0 {
		return nil
	}

	saved := f.saved.Options
	options := calibration.Options{
		Set:     map[string]string{},
		Target:  saved.Target,
		Code:    saved.Code,
		Aim:     saved.Aim,
		Method:  "form", // the quickest
		Workers: saved.Workers,
	}
	maps.Copy(options.Set, saved.Set)
	for _, factor := range f.result.Factors {
		if factor.IsFree() {
			options.Set[factor.Name] = strconv.FormatFloat(stored.Factors.Number(factor.Name), 'g', -1, 64)
		}
	}

	sized, err := calibration.Check(ctx, f.saved.Study, options)
	if err != nil || len(sized.Current.Situations) != len(stored.Situations) {
		f.note("the sizes could not be held against the factors in the file")
		return ctx.Err()
	}
	for i, s := range sized.Current.Situations {
		if z := stored.Situations[i].Z; !math.IsNaN(z) && !agreeInDigits(z, s.Z) {
			where := fmt.Sprintf("sets.calibrated.situations.%d.z, by the factors in the file", i)
			f.addDifference(where, fmt.Sprint(z), fmt.Sprint(s.Z))
		}
	}
	return nil
}
