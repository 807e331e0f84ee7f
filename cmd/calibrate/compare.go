package main

import (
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

// maxAlternatives is the length of the alphabet, since the reports give each alternative a letter.
const maxAlternatives = 26

// A compareCommand holds the flags of calibrate compare.
type compareCommand struct {
	settings
	codes       []string
	onlyCurrent bool
}

// An alternative is one of the things compared: a saved result, or a study with the code to compute it by.
type alternative struct {
	reports.Entry
	study *study.Study // nil for a saved result
	code  string       // "" for the study's own
}

func declareCompare(flags *pflag.FlagSet) func(invocation) error {
	c := &compareCommand{}
	flags.StringArrayVar(&c.codes, "code", nil,
		"design each study by this built-in `CODE` or code file; may be repeated")
	flags.BoolVar(&c.onlyCurrent, "current", false,
		"compare the current factors only, with no calibration")
	c.declareStudyFlags(flags)
	calibrationFlags(flags, &c.options)
	c.declareOutputFlags(flags)

	return func(in invocation) error {
		if err := c.complete(flags); err != nil {
			return err
		}
		alternatives, inputs, err := c.read(in.args)
		if err != nil {
			return err
		}
		return c.run(in, alternatives, inputs, unusedFlagWarnings(flags, alternatives))
	}
}

// unusedFlagWarnings names each flag that cannot act on a saved result, if one is among the alternatives.
func unusedFlagWarnings(flags *pflag.FlagSet, alternatives []alternative) (warnings []calibration.Warning) {
	isSaved := func(a alternative) bool { return a.study == nil }
	if !slices.ContainsFunc(alternatives, isSaved) {
		return nil
	}

	outputFlags := []string{"output", "paper", "json", "workers"}
	flags.Visit(func(f *pflag.Flag) {
		if !slices.Contains(outputFlags, f.Name) {
			message := "--" + f.Name + " changes studies only; a saved result is shown as it is"
			warnings = append(warnings, calibration.Warning{Code: "unused", Message: message})
		}
	})
	return warnings
}

// read returns the alternatives that the paths and the codes make, and every file that was read for them.
func (c *compareCommand) read(paths []string) (alternatives []alternative, inputs []string, err error) {
	for _, path := range paths {
		name := distinctName(path, paths)

		saved, err := readSaved(path)
		if err == nil {
			alternatives = append(alternatives, alternative{Entry: reports.Entry{Name: name, Result: saved}})
			inputs = append(inputs, path)
			continue
		}
		if !errors.Is(err, calibration.ErrNotResult) {
			return nil, nil, mistakeInFile(path, files.Cause(err))
		}

		s, err := study.Read(path)
		if s == nil { // otherwise its mistakes come back from the computation, with any others
			return nil, nil, err
		}
		inputs = append(inputs, s.Files()...)
		if c.codes == nil {
			alternatives = append(alternatives, alternative{Entry: reports.Entry{Name: name}, study: s})
		}
		for _, code := range c.codes {
			entry := reports.Entry{Name: name + " by " + code}
			alternatives = append(alternatives, alternative{Entry: entry, study: s, code: code})
		}
	}

	if len(alternatives) < 2 || len(alternatives) > maxAlternatives {
		return nil, nil, fmt.Errorf("compare takes 2 to %d studies or results, or one study with --code twice; "+
			"see calibrate compare --help", maxAlternatives)
	}
	return alternatives, inputs, nil
}

// distinctName returns a file's name, with its folder if another of the paths has the same name.
func distinctName(path string, paths []string) string {
	name := filepath.Base(path)
	for _, other := range paths {
		if other != path && filepath.Base(other) == name {
			return filepath.ToSlash(path)
		}
	}
	return name
}

// readSaved returns [calibration.ErrNotResult] for a file that may be a study, as a result workbook is.
func readSaved(path string) (*calibration.Result, error) {
	extension := strings.ToLower(filepath.Ext(path))
	if extension != ".json" && extension != ".pdf" {
		return nil, calibration.ErrNotResult
	}

	data, err := files.Read(path, limits.ResultMegabytes)
	if err != nil {
		return nil, err
	}
	saved, err := audit.Saved(data)
	if err != nil {
		return nil, err
	}

	situations := saved.Situations
	if saved.Current != nil {
		situations = saved.Current.Situations
	}
	if len(situations) == 0 {
		return nil, errors.New("it does not hold its situations; compare the JSON result or the study")
	}
	return saved, nil
}

func (c *compareCommand) run(
	in invocation, alternatives []alternative, inputs []string, warnings []calibration.Warning,
) error {
	var all reports.Comparison
	isMet := true
	computeAll := func(options calibration.Options) (_, _ []calibration.Warning, err error) {
		for _, a := range alternatives {
			if a.study != nil {
				a.Result, err = c.computeStudy(in.ctx, a, options)
				if err != nil {
					return nil, nil, err
				}
				isMet = isMet && len(a.Result.Unmet) == 0
			}
			all = append(all, a.Entry)
		}
		return append(warnings, all.Warnings()...), nil, nil
	}

	err := c.deliver(in, job{
		name:     "comparison",
		inputs:   inputs,
		compute:  computeAll,
		summary:  func(w io.Writer) error { return all.Summary(w) },
		workbook: func(w io.Writer) error { return all.Workbook(in.ctx, w) },
		pdf:      func(w io.Writer) error { return all.PDF(w, c.pdfOptions()) },
		json:     func(w io.Writer) error { return all.WriteJSON(w) },
	})
	if err == nil && !isMet {
		return errNotMet
	}
	return err
}

// computeStudy calibrates a study, or only checks it if no factor is free or --current is given.
func (c *compareCommand) computeStudy(
	ctx context.Context, a alternative, options calibration.Options,
) (*calibration.Result, error) {
	compute := calibration.Run
	isFree := func(f study.Factor) bool { return f.Bounds.Lo.Given() }
	if c.onlyCurrent || !slices.ContainsFunc(a.study.Factors, isFree) {
		compute = calibration.Check
	}

	options.Code = a.code
	result, err := compute(ctx, a.study, options)
	if errors.Is(err, calibration.ErrNoAnswer) {
		return nil, fmt.Errorf("%s: %w", a.Name, err)
	}
	return result, err
}
