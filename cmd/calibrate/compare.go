package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/cmd/calibrate/internal/audit"
	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/reports"
)

type comparer struct {
	settings
	codes       []string
	onlyCurrent bool
}

// A contestant is a saved result, or a study with the code to compute it by.
type contestant struct {
	reports.Entry
	study *study.Study
	code  string
}

func declareCompare(flags *pflag.FlagSet) func(invocation) error {
	c := &comparer{}
	flags.StringArrayVar(&c.codes, "code", nil, "design each study by this built-in `CODE` or code file; may be repeated")
	flags.BoolVar(&c.onlyCurrent, "current", false, "compare the current factors only, with no calibration")
	c.declareStudyFlags(flags)
	calibrationFlags(flags, &c.options)
	c.declareOutputFlags(flags)
	return func(in invocation) error {
		if err := c.complete(flags); err != nil {
			return err
		}
		contestants, inputs, err := c.read(in.args)
		if err != nil {
			return err
		}
		var idle []calibration.Warning
		flags.Visit(func(f *pflag.Flag) {
			if !slices.Contains([]string{"output", "paper", "json", "workers"}, f.Name) && slices.ContainsFunc(contestants, func(c contestant) bool { return c.study == nil }) {
				idle = append(idle, calibration.Warning{Code: "unused", Message: "--" + f.Name + " changes studies only; a saved result is shown as it is"})
			}
		})
		return c.run(in, contestants, inputs, idle)
	}
}

func (c *comparer) read(paths []string) (contestants []contestant, inputs []string, err error) {
	const most = 26 // each gets a letter
	for _, path := range paths {
		name := filepath.Base(path)
		if slices.ContainsFunc(paths, func(other string) bool { return other != path && filepath.Base(other) == name }) {
			name = filepath.ToSlash(path)
		}
		saved, err := readSaved(path)
		if err == nil {
			contestants, inputs = append(contestants, contestant{Entry: reports.Entry{Name: name, Result: saved}}), append(inputs, path)
			continue
		} else if !errors.Is(err, calibration.ErrNotResult) {
			return nil, nil, study.Mistakes{{Pos: study.Pos{File: path}, Message: files.Cause(err).Error()}}
		}
		s, err := study.Read(path)
		if s == nil {
			return nil, nil, err
		}
		if inputs = append(inputs, s.Files()...); c.codes == nil {
			contestants = append(contestants, contestant{Entry: reports.Entry{Name: name}, study: s})
		}
		for _, code := range c.codes {
			contestants = append(contestants, contestant{reports.Entry{Name: name + " by " + code}, s, code})
		}
	}
	if len(contestants) < 2 || len(contestants) > most {
		return nil, nil, fmt.Errorf("compare takes 2 to %d studies or results, or one study with --code twice; see calibrate compare --help", most)
	}
	return contestants, inputs, nil
}

// readSaved returns [calibration.ErrNotResult] for a file that may be a study, as a result workbook is.
func readSaved(path string) (*calibration.Result, error) {
	if extension := strings.ToLower(filepath.Ext(path)); extension != ".json" && extension != ".pdf" {
		return nil, calibration.ErrNotResult
	}
	data, err := files.Read(path, limits.ResultMegabytes)
	if err != nil {
		return nil, err
	}
	saved, err := audit.Saved(data)
	if err == nil && len(cmp.Or(saved.Current, &calibration.Set{Situations: saved.Situations}).Situations) == 0 {
		return nil, errors.New("it does not hold its situations; compare the JSON result or the study")
	}
	return saved, err
}

func (c *comparer) run(in invocation, contestants []contestant, inputs []string, warnings []calibration.Warning) error {
	var all reports.Comparison
	isMet := true
	err := c.deliver(in, delivery{name: "comparison", inputs: inputs,
		compute: func(options calibration.Options) (_, _ []calibration.Warning, err error) {
			for _, each := range contestants {
				if each.study != nil {
					if each.Result, err = c.computeStudy(in.ctx, each, options); err != nil {
						return nil, nil, err
					}
					isMet = isMet && len(each.Result.Unmet) == 0
				}
				all = append(all, each.Entry)
			}
			return append(warnings, all.Warnings()...), nil, nil
		},
		summary:  func(w io.Writer) error { return all.Summary(w) },
		workbook: func(w io.Writer) error { return all.Workbook(in.ctx, w) },
		pdf:      func(w io.Writer) error { return all.PDF(w, c.pdfOptions()) },
		json:     func(w io.Writer) error { return all.WriteJSON(w) }})
	if err == nil && !isMet {
		return errNotMet
	}
	return err
}

func (c *comparer) computeStudy(ctx context.Context, each contestant, options calibration.Options) (*calibration.Result, error) {
	compute := calibration.Run
	if c.onlyCurrent || !slices.ContainsFunc(each.study.Factors, func(f study.Factor) bool { return f.Bounds.Lo.Given() }) {
		compute = calibration.Check
	}
	options.Code = each.code
	result, err := compute(ctx, each.study, options)
	if errors.Is(err, calibration.ErrNoAnswer) {
		return nil, fmt.Errorf("%s: %w", each.Name, err)
	}
	return result, err
}
