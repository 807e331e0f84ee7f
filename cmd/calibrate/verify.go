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

func declareVerify(flags *pflag.FlagSet) func(invocation) error {
	asJSON := flags.Bool("json", false, "print only the finding, as JSON")
	workers := flags.Uint("workers", 0, "compute on `N` processors (default all)")
	return func(in invocation) error {
		if len(in.args) != 1 {
			return errors.New("verify takes one workbook, PDF or JSON result")
		}
		finding, err := verify(in, int(min(*workers, 1<<16)))
		if _, isMistake := errors.AsType[study.Mistakes](err); isMistake || errors.Is(err, calibration.ErrNoAnswer) {
			return fmt.Errorf("the study within %s cannot be computed:\n%w", in.args[0], err)
		} else if err != nil && !errors.Is(err, context.Canceled) {
			return study.Mistakes{{Pos: study.Pos{File: in.args[0]}, Message: err.Error()}}
		} else if err != nil {
			return err
		}
		if *asJSON {
			err = writeFinding(in.stdout, finding)
		} else {
			err = page.Print(in.stdout, describeFinding(page.Plain(in.args[0]), finding))
		}
		if err == nil && finding.Differ > 0 {
			return errNotMet
		}
		return err
	}
}

func verify(in invocation, workers int) (*audit.Finding, error) {
	data, err := files.Read(in.args[0], limits.ResultMegabytes)
	if err != nil {
		return nil, err
	}
	bar := newProgress(in.stderr)
	defer bar.clear()
	return audit.Verify(in.ctx, data, calibration.Options{Workers: workers, Progress: bar.callback()})
}

func describeFinding(name string, f *audit.Finding) []page.Block {
	blocks := []page.Block{page.Paragraph(fmt.Sprintf("%s is verified: its %d figures agree with a new computation from the study within it.", name, f.Checked))}
	if f.Differ > 0 {
		var rows [][]any
		for _, d := range f.Differences[:min(len(f.Differences), 30)] {
			rows = append(rows, []any{page.Plain(d.Where), page.Plain(cmp.Or(d.Stored, "(nothing)")), page.Plain(cmp.Or(d.Computed, "(nothing)"))})
		}
		blocks = []page.Block{page.Paragraph(fmt.Sprintf("%s is NOT verified. Differences from a new computation from the study within it: %d.", name, f.Differ)),
			wholeTable([]string{"Where", "In the file", "Computed"}, rows)}
		if f.Differ > len(rows) {
			blocks = append(blocks, page.Paragraph(fmt.Sprintf("These are the first %d; --json lists more.", len(rows))))
		}
	}
	for _, note := range f.Notes {
		blocks = append(blocks, page.Paragraph("Note: "+page.Plain(note)+"."))
	}
	var inputs [][]any
	for _, source := range f.Result.Sources {
		inputs = append(inputs, []any{page.Plain(source.Name), fmt.Sprintf("%x", sha256.Sum256(source.Data))})
	}
	return append(blocks, wholeTable([]string{"Input", "SHA-256"}, inputs), page.Paragraph(
		"Verifying shows whether the figures follow from this input, to six digits. It does not show that the input is right or is the one agreed on (compare the SHA-256), "+
			"that the methods are free of faults, or that no chart, picture or annotation was changed."))
}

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
		w.Number("differ", float64(f.Differ))
		jsonout.Notes(w, "warnings", warnings)
		w.List("differences", func() {
			for _, d := range f.Differences {
				w.Inline("", func() {
					w.Text("where", d.Where)
					w.Text("stored", page.Shorten(d.Stored, 500))
					w.Text("computed", page.Shorten(d.Computed, 500))
				})
			}
		})
		w.Object("sha256", func() {
			for _, source := range f.Result.Sources {
				w.Text(source.Name, fmt.Sprintf("%x", sha256.Sum256(source.Data)))
			}
		})
	})
	return w.Close()
}
