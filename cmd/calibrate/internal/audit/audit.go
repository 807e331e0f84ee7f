// Package audit computes a saved result again, and compares the figures of its file with what comes out.
package audit

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/version"
)

const (
	// Tolerance is relative. It allows for another kind of processor, and for the 15 digits of a spreadsheet.
	Tolerance = 1e-6
	// mostListed bounds the differences that are kept; all are counted.
	mostListed = 200
)

// A Finding is what verifying a file found.
type Finding struct {
	Result *calibration.Result // as computed again
	// Release wrote the file.
	Release         string
	Checked, Differ int
	Differences     []Difference
	// Notes say what could not be compared.
	Notes []string
}

// A Difference has "" for a value that is missing.
type Difference struct{ Where, Stored, Computed string }

func (f *Finding) differ(where, stored, computed string) {
	if f.Differ++; f.Differ <= mostListed {
		f.Differences = append(f.Differences, Difference{where, stored, computed})
	}
}

func (f *Finding) note(format string, args ...any) {
	if len(f.Notes) < 20 {
		f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
	}
}

// isOwn reports whether this release wrote the file, so that its wording and layout must agree too.
func (f *Finding) isOwn() bool { return f.Release == version.Number }

func agree(a, b float64) bool {
	size := max(math.Abs(a), math.Abs(b))
	return math.Abs(a-b) <= Tolerance*size || size < 1e-12
}

// textAt returns "" beyond the end.
func textAt(texts []string, i int) string {
	if i < len(texts) {
		return texts[i]
	}
	return ""
}

func isPDF(data []byte) bool { return bytes.HasPrefix(data, []byte("%PDF-")) }

var errNoStudy = errors.New("it does not hold its study, so it cannot be computed again; run the study with this release to get a file that does")

// savedJSON returns the result that a file is or carries.
func savedJSON(data []byte) ([]byte, error) {
	switch {
	case isPDF(data):
		return resultAmong(streamsOf(data))
	case table.IsWorkbook("", data):
		book, err := table.OpenBook("", data)
		if err != nil {
			return nil, err
		}
		defer book.Close()
		packed, err := book.Unpack()
		if err == nil && packed[table.PackedResult] == nil {
			err = errors.New("it is no workbook of run, check, design or analyse, or has lost its hidden sheet “" + table.PackedSheet + "”")
		}
		return packed[table.PackedResult], err
	}
	return files.WithoutMark(data), nil // which a shell may have added
}

// Saved returns the result that a file is or carries.
func Saved(data []byte) (*calibration.Result, error) {
	saved, err := savedJSON(data)
	if err != nil {
		return nil, err
	}
	return calibration.ReadResult(bytes.NewReader(saved))
}

var computations = map[string]func(context.Context, *study.Study, calibration.Options) (*calibration.Result, error){
	"run": calibration.Run, "check": calibration.Check, "design": calibration.Design, "analyse": calibration.Analyse}

// Verify takes a JSON result, a PDF or a workbook. Of the options, it uses Workers and Progress.
func Verify(ctx context.Context, data []byte, options calibration.Options) (*Finding, error) {
	stored, err := savedJSON(data)
	if err != nil {
		return nil, err
	}
	saved, err := calibration.ReadResult(bytes.NewReader(stored))
	switch {
	case err != nil:
		return nil, err
	case saved.Command == "fit":
		return nil, errors.New("a result of calibrate fit holds no study; to check it, run calibrate fit on the data that are attached to its PDF")
	case computations[saved.Command] == nil:
		return nil, fmt.Errorf("a result of calibrate %s cannot be verified; verify those of the studies in it", saved.Command)
	case saved.Sources == nil:
		return nil, errNoStudy
	}
	var head struct{ Version string }
	_ = json.Unmarshal(stored, &head) // it has just been read
	f := &Finding{Release: head.Version}
	saved.Options.Workers, saved.Options.Progress = options.Workers, options.Progress
	if f.Result, err = computations[saved.Command](ctx, saved.Study, saved.Options); err != nil {
		return nil, err
	}
	if !f.isOwn() {
		f.note("release %s wrote the file and this is %s, so only numbers are compared, and only where both have them", f.Release, version.Number)
	}
	var fresh bytes.Buffer
	if err := f.Result.WriteJSON(&fresh); err != nil {
		return nil, err
	}
	switch {
	case isPDF(data):
		f.compareJSON("the attached result", stored, fresh.Bytes(), true)
		return f, f.comparePDF(data, stored)
	case table.IsWorkbook("", data):
		f.compareJSON("the hidden result", stored, fresh.Bytes(), true)
		return f, f.compareWorkbook(ctx, data)
	}
	f.compareJSON("", stored, fresh.Bytes(), false)
	return f, nil
}
