package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/cmd/calibrate/internal/fitting"
	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/input/limits"
)

// A fitCommand holds the flags of calibrate fit.
type fitCommand struct {
	settings
	fit fitting.Options
}

func declareFit(flags *pflag.FlagSet) func(invocation) error {
	f := &fitCommand{}
	for _, topic := range f.fit.Topics() {
		for _, s := range topic.Settings {
			flag := declareSetting(flags, s)
			flag.Hidden = true // the details of the command show it under its topic
			if s.MayRepeat() {
				flag.Annotations = map[string][]string{gathers: nil}
			}
		}
	}
	f.declareOutputFlags(flags)

	return func(in invocation) error {
		if len(in.args) != 1 {
			return fmt.Errorf("fit takes one CSV file or workbook, not %d; see calibrate fit --help", len(in.args))
		}
		if err := f.complete(flags); err != nil {
			return err
		}
		if err := f.fit.Complete(); err != nil {
			return err
		}
		return f.run(in)
	}
}

func declareSetting(flags *pflag.FlagSet, s fitting.Setting) *pflag.Flag {
	if s.IsSwitch() {
		flags.BoolFunc(s.Name, s.Usage, s.Set)
	} else {
		flags.Func(s.Name, s.Usage, s.Set)
	}
	return flags.Lookup(s.Name)
}

// fitTopics is the help on the flags that change a figure, under their topics.
func fitTopics() string {
	const flagWidth = 22

	var help strings.Builder
	for _, topic := range new(fitting.Options).Topics() {
		fmt.Fprintf(&help, "\n\n%s:", topic.Title)
		for _, s := range topic.Settings {
			value, usage := pflag.UnquoteUsage(declareSetting(pflag.NewFlagSet("", pflag.ContinueOnError), s))
			fmt.Fprintf(&help, "\n  %-*s%s", flagWidth, "--"+s.Name+" "+value, usage)
		}
	}
	return help.String()
}

func (f *fitCommand) run(in invocation) error {
	path := in.args[0]
	data, err := files.Read(path, limits.TableMegabytes)
	if err != nil {
		return mistakeInFile(path, err)
	}
	source := study.Source{Name: filepath.Base(path), Path: path, Data: data}

	var result *fitting.Result
	return f.deliver(in, job{
		name:   stem(path) + "-fit",
		inputs: []string{path},
		compute: func(calibration.Options) (warnings, unmet []calibration.Warning, err error) {
			result, err = fitting.Compute(source, f.fit)
			if err != nil {
				return nil, nil, err
			}
			return result.Warnings, nil, nil
		},
		summary:  func(w io.Writer) error { return result.Summary(w) },
		workbook: func(w io.Writer) error { return result.Workbook(in.ctx, w) },
		pdf:      func(w io.Writer) error { return result.PDF(in.ctx, w, f.pdfOptions().Letter) },
		json:     func(w io.Writer) error { return result.WriteJSON(w) },
	})
}
