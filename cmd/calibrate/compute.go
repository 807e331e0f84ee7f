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
	"github.com/codecalibration/calibrate/reports"
)

// A computation is a command that turns a study into a result: run, check, design or analyse.
type computation struct {
	compute      func(context.Context, *study.Study, calibration.Options) (*calibration.Result, error)
	flags        func(*pflag.FlagSet, *calibration.Options) // adds those that only this command has
	alwaysWrites bool                                       // the reports, even without -o
	settings
}

// declare takes c by value, so that each invocation has settings of its own.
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

func (c *computation) run(in invocation) error {
	s, err := study.Read(in.args[0])
	if s == nil { // otherwise its mistakes come back from the computation, with any others
		return err
	}
	if c.folder == "" && c.alwaysWrites && !c.asJSON {
		c.folder = stem(s.File) + "-results"
	}

	var result *calibration.Result
	return c.deliver(in, job{
		name:   stem(s.File),
		inputs: s.Files(),
		compute: func(options calibration.Options) (warnings, unmet []calibration.Warning, err error) {
			result, err = c.compute(in.ctx, s, options)
			if err != nil {
				return nil, nil, err
			}
			return result.Warnings, result.Unmet, nil
		},
		summary:  func(w io.Writer) error { return reports.Summary(w, result) },
		workbook: func(w io.Writer) error { return reports.Workbook(in.ctx, w, result) },
		pdf:      func(w io.Writer) error { return reports.PDFContext(in.ctx, w, result, c.pdfOptions()) },
		json:     func(w io.Writer) error { return result.WriteJSON(w) },
	})
}

// stem returns a file's name without its folder and its extension.
func stem(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}
