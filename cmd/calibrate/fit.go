package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"unicode"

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
	// fault is the first flag that is given twice, or that has taken the next flag for its value.
	fault error
}

func declareFit(flags *pflag.FlagSet) func(invocation) error {
	f := &fitCommand{}
	mayRepeat := map[string]bool{}
	for _, topic := range f.fit.Topics() {
		for _, s := range topic.Settings {
			declareSetting(flags, s).Hidden = true // the details of the command show it under its topic
			mayRepeat[s.Name] = s.MayRepeat()
		}
	}
	f.declareOutputFlags(flags)
	flags.VisitAll(func(flag *pflag.Flag) {
		flag.Value = &watchedValue{Value: flag.Value, name: flag.Name, mayRepeat: mayRepeat[flag.Name], fault: &f.fault}
	})

	return func(in invocation) error {
		if f.fault != nil {
			return f.fault
		}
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

// A watchedValue notes what the parser lets pass: a second value that would replace the first, and a flag in the
// place of a value.
type watchedValue struct {
	pflag.Value
	name      string
	mayRepeat bool
	first     *string
	fault     *error
}

func (v *watchedValue) Set(typed string) error {
	rest, hasHyphens := strings.CutPrefix(typed, "--")
	isFlag := hasHyphens && strings.IndexFunc(rest, unicode.IsLetter) == 0

	switch {
	case isFlag:
		*v.fault = cmp.Or(*v.fault, fmt.Errorf("--%s needs a value", v.name))
		return nil
	case v.first != nil && *v.first != typed && !v.mayRepeat:
		advice := "give it once"
		if v.name == "where" || v.name == "censored" {
			advice = "join the conditions by and, or by or"
		}
		twice := fmt.Errorf("--%s is given twice, as %q and as %q; %s", v.name, *v.first, typed, advice)
		*v.fault = cmp.Or(*v.fault, twice)
	}
	v.first = &typed
	return v.Value.Set(typed)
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
