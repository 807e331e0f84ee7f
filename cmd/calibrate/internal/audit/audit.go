// Package audit computes a saved result again, and compares the figures of its file with what comes out.
// It serves calibrate verify:
//
//  1. Take the JSON result, which holds the study and the options, out of the file (saved.go, shell.go).
//  2. Run the same command on that study. A result of fit holds data instead, which are fitted again (fit.go).
//  3. Compare the stored JSON with the new one (json.go), each figure as its kind asks (figures.go).
//  4. For a PDF or a workbook, write that report again, and compare what a reader sees (pdf.go, workbook.go, cells.go).
//
// Wording and layout must agree only if this release wrote the file. Otherwise only numbers are compared
// (release.go), and those that rest on sampling by their stated error (sampled.go, sizes.go).
package audit

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/version"
	"github.com/codecalibration/calibrate/reports"
)

const (
	// Tolerance is relative. It allows for another kind of processor, and for the 15 digits of a spreadsheet.
	Tolerance = 1e-6
	// negligible is the size below which two numbers are both taken as zero.
	negligible = 1e-12
	// noise is the rounding error of a figure without units, such as a β or an α, that a search has found.
	noise = 1e-7
	// maxDifferences bounds the differences that are kept; all are counted.
	maxDifferences = 200
	// maxNotes bounds the notes that are kept.
	maxNotes = 20
)

// A Finding is what verifying a file found.
type Finding struct {
	Input   string         // what it was computed from: "study" or "data"
	Sources []study.Source // the files of that input
	Release string         // the one that wrote the file
	Checked int            // how many figures were compared
	// ByStatedError counts those that differ, but rest on sampling and are within its error.
	ByStatedError int
	Differ        int          // how many differences there are
	Differences   []Difference // the first of them
	Notes         []string     // what could not be compared

	kinds    map[string]kind // of the keys of the JSON result
	sampling *samplingJudge  // for a file of another release

	// These write the reports of the new result.
	writePDF      func(ctx context.Context, w io.Writer, isLetter bool) error
	writeWorkbook func(ctx context.Context, w io.Writer) error

	// These are nil for a result of fit.
	result *calibration.Result // as computed again
	saved  *calibration.Result // as far as it is read back from the file
}

// A Difference is a place where the file and the new computation disagree. A value that is missing is "".
type Difference struct {
	Where, Stored, Computed string
}

// A computation is one of the commands whose result holds its study.
type computation func(context.Context, *study.Study, calibration.Options) (*calibration.Result, error)

var computations = map[string]computation{
	"run":     calibration.Run,
	"check":   calibration.Check,
	"design":  calibration.Design,
	"analyse": calibration.Analyse,
}

// Verify takes a JSON result, a PDF or a workbook. Of the options, it uses Workers and Progress.
func Verify(ctx context.Context, data []byte, options calibration.Options) (*Finding, error) {
	saved, err := carriedBy(data)
	if err != nil {
		return nil, err
	}

	head := headOf(saved.result)
	f := &Finding{Release: head.Version}
	if head.Command == "fit" {
		return f, f.verifyFit(ctx, data, saved)
	}
	return f, f.verifyStudy(ctx, data, saved.result, options)
}

// verifyStudy runs the command of a stored result on the study within it.
func (f *Finding) verifyStudy(ctx context.Context, data, stored []byte, options calibration.Options) (err error) {
	if f.saved, err = calibration.ReadResult(bytes.NewReader(stored)); err != nil {
		return err
	}
	if f.result, err = computeAgain(ctx, f.saved, options); err != nil {
		return err
	}
	return f.compareStudy(ctx, data, stored)
}

// compareStudy compares a file, and the JSON result that it is or carries, with the new result of its study.
func (f *Finding) compareStudy(ctx context.Context, data, stored []byte) error {
	computed, err := f.result.MarshalJSON()
	if err != nil {
		return err
	}

	f.Input = "study"
	f.Sources = f.result.Sources
	f.kinds = studyKinds
	f.writePDF = func(ctx context.Context, w io.Writer, isLetter bool) error {
		return reports.PDFContext(ctx, w, f.result, reports.Options{Letter: isLetter})
	}
	f.writeWorkbook = func(ctx context.Context, w io.Writer) error { return reports.Workbook(ctx, w, f.result) }
	if !f.isThisRelease() {
		f.sampling = newSamplingJudge(f.result, stored, computed)
	}

	if err := f.compareFile(ctx, data, stored, computed); err != nil {
		return err
	}
	return f.compareSizesWithFactors(ctx)
}

// compareFile compares a file with a new one of its form. stored and computed are their JSON results.
func (f *Finding) compareFile(ctx context.Context, data, stored, computed []byte) error {
	if !f.isThisRelease() {
		f.note("release %s wrote the file and this is %s, so only numbers are compared, and only where both have them",
			f.Release, version.Number)
	}

	switch {
	case isPDF(data):
		f.compareJSON("the attached result", stored, computed)
		return f.comparePDF(ctx, data, stored)
	case table.IsWorkbook("", data):
		f.compareJSON("the hidden result", stored, computed)
		return f.compareWorkbook(ctx, data, stored, computed)
	}
	f.compareJSON("", stored, computed)
	return nil
}

// computeAgain runs the command of a JSON result on the study within it.
func computeAgain(ctx context.Context, saved *calibration.Result, options calibration.Options) (
	*calibration.Result, error,
) {
	compute := computations[saved.Command]
	switch {
	case compute == nil:
		return nil, fmt.Errorf("a result of calibrate %s cannot be verified; verify those of the studies in it",
			saved.Command)
	case saved.Sources == nil:
		return nil, errNoStudy
	}

	saved.Options.Workers = options.Workers
	saved.Options.Progress = options.Progress
	return compute(ctx, saved.Study, saved.Options)
}

// addDifference counts a difference, and keeps it if it is among the first.
func (f *Finding) addDifference(where, stored, computed string) {
	f.Differ++
	if f.Differ <= maxDifferences {
		f.Differences = append(f.Differences, Difference{Where: where, Stored: stored, Computed: computed})
	}
}

// note records something that could not be compared.
func (f *Finding) note(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if len(f.Notes) < maxNotes && !slices.Contains(f.Notes, text) {
		f.Notes = append(f.Notes, text)
	}
}

// isThisRelease reports whether this release wrote the file, so that its wording and layout must agree too.
func (f *Finding) isThisRelease() bool {
	return f.Release == version.Number
}

// textAt returns texts[i], or "" beyond the end.
func textAt(texts []string, i int) string {
	if i < len(texts) {
		return texts[i]
	}
	return ""
}
