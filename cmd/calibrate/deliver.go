package main

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports"
)

// A job is some work, with the ways to write its result.
type job struct {
	name    string   // of the output files, without an extension
	inputs  []string // the files that were read, which no output may replace
	compute func(calibration.Options) (warnings, unmet []calibration.Warning, err error)

	// These are called only once compute has succeeded.
	summary, workbook, pdf, json func(io.Writer) error
}

// deliver does a job, writes its files and prints its result. It returns errNotMet if a requirement is not met.
func (s *settings) deliver(in invocation, j job) error {
	// The outputs are checked first, so that no long computation is lost to a bad path.
	outputs := s.outputs(j)
	if err := files.CheckOutputs(outputs, j.inputs); err != nil {
		return err
	}

	bar := newProgress(in.stderr)
	s.options.Progress = bar.callback()
	warnings, unmet, err := j.compute(s.options)
	if err == nil && len(outputs) > 0 {
		bar.wait("writing the reports")
		err = files.Replace(in.ctx, outputs)
	}
	bar.clear()
	if err != nil {
		return err
	}

	if s.asJSON {
		err = j.json(in.stdout)
		printWarnings(in.stderr, warnings, unmet)
	} else {
		err = j.summary(in.stdout)
		if len(warnings)+len(unmet) > 0 {
			fmt.Fprintln(in.stderr)
		}
		printWarnings(in.stderr, warnings, unmet)
		printWritten(in.stdout, outputs)
	}

	if err == nil && len(unmet) > 0 {
		return errNotMet
	}
	return err
}

// outputs returns the files that a job is to write, which are none without a folder.
func (s *settings) outputs(j job) []files.Output {
	if s.folder == "" {
		return nil
	}
	return []files.Output{
		{Path: filepath.Join(s.folder, j.name+".xlsx"), Write: j.workbook},
		{Path: filepath.Join(s.folder, j.name+".pdf"), Write: j.pdf},
		{Path: filepath.Join(s.folder, j.name+".json"), Write: j.json},
	}
}

func (s *settings) pdfOptions() reports.Options {
	return reports.Options{Letter: s.paper == "letter"}
}

func printWarnings(w io.Writer, warnings, unmet []calibration.Warning) {
	for _, warning := range warnings {
		fmt.Fprintf(w, "warning: %s [%s]\n", page.Printable(warning.Message), warning.Code)
	}
	for _, requirement := range unmet {
		fmt.Fprintf(w, "not met: %s [%s]\n", page.Printable(requirement.Message), requirement.Code)
	}
}

func printWritten(w io.Writer, outputs []files.Output) {
	if len(outputs) > 0 {
		fmt.Fprintln(w)
	}
	for _, output := range outputs {
		fmt.Fprintln(w, "Wrote", page.Printable(output.Path))
	}
}
