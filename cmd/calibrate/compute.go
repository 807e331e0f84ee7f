package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports"
)

// A computation is a command that turns a study into a result.
type computation struct {
	compute      func(context.Context, *study.Study, calibration.Options) (*calibration.Result, error)
	flags        func(*pflag.FlagSet, *calibration.Options)
	alwaysWrites bool
	settings
}

func (c computation) declare(flags *pflag.FlagSet) func(invocation) error {
	c.declareStudyFlags(flags)
	flags.StringVar(&c.options.Code, "code", "", "design by this built-in `CODE` or code file instead of the study's")
	c.flags(flags, &c.options)
	c.declareOutputFlags(flags)
	return func(in invocation) error {
		if err := c.complete(flags); err != nil {
			return err
		}
		if len(in.args) != 1 {
			return fmt.Errorf("%s takes one study file, not %d; see calibrate %[1]s --help", in.command, len(in.args))
		}
		return c.run(in)
	}
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func (c *computation) run(in invocation) error {
	s, err := study.Read(in.args[0])
	if s == nil { // otherwise its mistakes come back from the computation, with any others
		return err
	}
	if c.folder == "" && c.alwaysWrites && !c.asJSON {
		c.folder = stem(s.File) + "-results"
	}
	var result *calibration.Result
	return c.deliver(in, delivery{name: stem(s.File), inputs: s.Files(),
		compute: func(options calibration.Options) (warnings, unmet []calibration.Warning, err error) {
			if result, err = c.compute(in.ctx, s, options); err != nil {
				return nil, nil, err
			}
			return result.Warnings, result.Unmet, nil
		},
		summary:  func(w io.Writer) error { return reports.Summary(w, result) },
		workbook: func(w io.Writer) error { return reports.Workbook(in.ctx, w, result) },
		pdf:      func(w io.Writer) error { return reports.PDF(w, result, c.pdfOptions()) },
		json:     func(w io.Writer) error { return result.WriteJSON(w) }})
}

func (s *settings) pdfOptions() reports.Options { return reports.Options{Letter: s.paper == "letter"} }

// A delivery is some work with the ways to write its result, which are called once it is done.
type delivery struct {
	name                         string // of the files
	inputs                       []string
	compute                      func(calibration.Options) (warnings, unmet []calibration.Warning, err error)
	summary, workbook, pdf, json func(io.Writer) error
}

func (s *settings) deliver(in invocation, d delivery) error {
	var outputs []files.Output
	if path := func(extension string) string { return filepath.Join(s.folder, d.name+extension) }; s.folder != "" {
		outputs = []files.Output{{Path: path(".xlsx"), Write: d.workbook}, {Path: path(".pdf"), Write: d.pdf}, {Path: path(".json"), Write: d.json}}
	}
	if err := files.CheckOutputs(outputs, d.inputs); err != nil {
		return err
	}
	bar := newProgress(in.stderr)
	s.options.Progress = bar.callback()
	warnings, unmet, err := d.compute(s.options)
	if err == nil && len(outputs) > 0 {
		bar.wait("writing the reports")
		err = files.Replace(in.ctx, outputs)
	}
	if bar.clear(); err != nil {
		return err
	}
	if s.asJSON {
		err, outputs = d.json(in.stdout), nil
	} else if err = d.summary(in.stdout); len(warnings)+len(unmet) > 0 {
		fmt.Fprintln(in.stderr)
	}
	for _, warning := range warnings {
		fmt.Fprintf(in.stderr, "warning: %s [%s]\n", page.Printable(warning.Message), warning.Code)
	}
	for _, requirement := range unmet {
		fmt.Fprintf(in.stderr, "not met: %s [%s]\n", page.Printable(requirement.Message), requirement.Code)
	}
	for i, output := range outputs {
		if i == 0 {
			fmt.Fprintln(in.stdout)
		}
		fmt.Fprintln(in.stdout, "Wrote", page.Printable(output.Path))
	}
	if err == nil && len(unmet) > 0 {
		return errNotMet
	}
	return err
}
