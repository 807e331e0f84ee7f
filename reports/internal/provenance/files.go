package provenance

import (
	"bytes"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// mostAttached is the limit on the situations in the result that a PDF carries.
const mostAttached = 20_000

// Attachments are the files that a PDF carries: those that were read, and the JSON result.
func Attachments(r *view.Report) ([]page.File, error) {
	var files []page.File
	for _, source := range r.Sources {
		// A reader may save an attachment under its name, so that holds no folder.
		name := source.Name[strings.LastIndexAny(source.Name, `/\`)+1:]
		files = append(files, page.File{Name: page.Plain(name), Data: source.Data})
	}

	result := r.Result
	if len(r.Outcome) > mostAttached {
		result = withoutSituations(result)
	}
	data, err := jsonOf(result)
	if err != nil {
		return nil, err
	}
	return append(files, page.File{Name: page.Plain(stem(r)) + "-result.json", Data: data}), nil
}

// PackedSheet is a workbook's hidden sheet. It holds the result in brief, with its sources, and beside it each code
// file and each file of data that the study's sheets name.
func PackedSheet(r *view.Report) (workbook.Sheet, error) {
	data, err := jsonOf(withoutSituations(r.Result))
	if err != nil {
		return workbook.Sheet{}, err
	}

	rows := [][]string{{"File", "Content, compressed; calibrate verify reads it"}}
	rows = append(rows, table.Pack(table.PackedResult, data)...)
	firstCodeFile := len(r.Study.Sources())
	for i, file := range r.Sources {
		isNeeded := func(reading detail.Reading) bool { return reading.IsFileNeeded && reading.File == file.Name }
		if i >= firstCodeFile || slices.ContainsFunc(r.Evidence.Readings, isNeeded) {
			rows = append(rows, table.Pack(file.Name, file.Data)...)
		}
	}
	return workbook.HiddenText(table.PackedSheet, rows), nil
}

// withoutSituations returns as much of a result as is needed to compute it again and to check its sets.
func withoutSituations(result *calibration.Result) *calibration.Result {
	inBrief := func(set *calibration.Set) *calibration.Set {
		if set == nil {
			return nil
		}
		brief := *set
		brief.Situations = nil
		return &brief
	}

	brief := *result
	brief.Current = inBrief(result.Current)
	brief.Calibrated = inBrief(result.Calibrated)
	brief.Rounded = inBrief(result.Rounded)
	brief.Situations = nil
	return &brief
}

func jsonOf(result *calibration.Result) ([]byte, error) {
	var out bytes.Buffer
	err := result.WriteJSON(&out)
	return out.Bytes(), err
}
