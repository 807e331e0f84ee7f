package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/cmd/calibrate/internal/audit"
	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
)

const (
	// maxWorkers keeps any number that is typed within an int.
	maxWorkers = 1 << 16
	// maxPrintedDifferences is how many differences the terminal shows.
	maxPrintedDifferences = 30
	// maxValueLength bounds a stored or a computed value in the JSON.
	maxValueLength = 500
)

func declareVerify(flags *pflag.FlagSet) func(invocation) error {
	asJSON := flags.Bool("json", false, "print only the finding, as JSON")
	workers := flags.Uint("workers", 0, "compute on `N` processors (default all)")

	return func(in invocation) error {
		if len(in.args) != 1 {
			return errors.New("verify takes one workbook, PDF or JSON result")
		}
		path := in.args[0]

		finding, err := verify(in, path, int(min(*workers, maxWorkers)))
		if err != nil {
			return explainVerifyError(path, err)
		}

		if *asJSON {
			err = writeFinding(in.stdout, finding)
		} else {
			err = page.Print(in.stdout, describeFinding(page.Plain(path), finding))
		}
		if err == nil && finding.Differ > 0 {
			return errNotMet
		}
		return err
	}
}

// verify reads a saved result, and computes it again under a progress bar.
func verify(in invocation, path string, workers int) (*audit.Finding, error) {
	data, err := files.Read(path, limits.ResultMegabytes)
	if err != nil {
		return nil, err
	}

	bar := newProgress(in.stderr)
	defer bar.clear()
	return audit.Verify(in.ctx, data, calibration.Options{Workers: workers, Progress: bar.callback()})
}

// explainVerifyError says whether the fault lies with the file, or with the study within it.
func explainVerifyError(path string, err error) error {
	_, isMistake := errors.AsType[study.Mistakes](err)
	switch {
	case isMistake || errors.Is(err, calibration.ErrNoAnswer):
		return fmt.Errorf("the study within %s cannot be computed:\n%w", path, err)
	case errors.Is(err, context.Canceled):
		return err
	}
	return mistakeInFile(path, err)
}

// describeFinding gives the verdict, what was not compared, the inputs, and the limits of verifying.
func describeFinding(name string, f *audit.Finding) []page.Block {
	blocks := describeVerdict(name, f)
	if how := f.HowSamplingWasJudged(); how != "" {
		blocks = append(blocks, page.Paragraph(how))
	}
	for _, note := range f.Notes {
		blocks = append(blocks, page.Paragraph("Note: "+page.Plain(note)+"."))
	}

	var inputs [][]any
	for _, source := range f.Sources {
		inputs = append(inputs, []any{page.Plain(source.Name), fmt.Sprintf("%x", sha256.Sum256(source.Data))})
	}
	const caveat = "Verifying shows whether the figures follow from this input, " +
		"to six digits unless it says otherwise. " +
		"It does not show that the input is right or is the one agreed on (compare the SHA-256), " +
		"that the methods are free of faults, or that no chart, picture or annotation was changed."
	return append(blocks, wholeTable([]string{"Input", "SHA-256"}, inputs), page.Paragraph(caveat))
}

// describeVerdict says that the file is verified, or lists its first differences.
func describeVerdict(name string, f *audit.Finding) []page.Block {
	if f.Differ == 0 {
		const verified = "%s is verified: its %d figures agree with a new computation from the %s within it."
		return []page.Block{page.Paragraph(fmt.Sprintf(verified, name, f.Checked, f.Input))}
	}

	var rows [][]any
	for _, d := range f.Differences[:min(len(f.Differences), maxPrintedDifferences)] {
		rows = append(rows, []any{
			page.Plain(d.Where),
			page.Plain(cmp.Or(d.Stored, "(nothing)")),
			page.Plain(cmp.Or(d.Computed, "(nothing)")),
		})
	}

	const notVerified = "%s is NOT verified. Differences from a new computation from the %s within it: %d."
	blocks := []page.Block{
		page.Paragraph(fmt.Sprintf(notVerified, name, f.Input, f.Differ)),
		wholeTable([]string{"Where", "In the file", "Computed"}, rows),
	}
	if f.Differ > len(rows) {
		blocks = append(blocks, page.Paragraph(fmt.Sprintf("These are the first %d; --json lists more.", len(rows))))
	}
	return blocks
}

// writeFinding writes a finding as JSON.
func writeFinding(out io.Writer, f *audit.Finding) error {
	var warnings []calibration.Warning
	for _, note := range f.Notes {
		warnings = append(warnings, calibration.Warning{Code: "not-verified", Message: note})
	}

	w := jsonout.New(out)
	w.Object("", func() {
		w.Number("format", 1)
		w.Text("command", "verify")
		w.Bool("verified", f.Differ == 0)
		w.Text("written_by", f.Release)
		w.Number("checked", float64(f.Checked))
		w.Number("by_stated_error", float64(f.ByStatedError))
		w.OptionalText("judged", f.HowSamplingWasJudged())
		w.Number("differ", float64(f.Differ))
		jsonout.Notes(w, "warnings", warnings)
		w.List("differences", func() {
			for _, d := range f.Differences {
				w.Inline("", func() {
					w.Text("where", d.Where)
					w.Text("stored", page.Shorten(d.Stored, maxValueLength))
					w.Text("computed", page.Shorten(d.Computed, maxValueLength))
				})
			}
		})
		w.Object("sha256", func() {
			for _, source := range f.Sources {
				w.Text(source.Name, fmt.Sprintf("%x", sha256.Sum256(source.Data)))
			}
		})
	})
	return w.Close()
}
