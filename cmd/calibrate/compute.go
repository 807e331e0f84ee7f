package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/files"
	"github.com/codecalibration/calibrate/internal/page"
	"github.com/codecalibration/calibrate/reliability/expr"
	"github.com/codecalibration/calibrate/reports"
)

// A computation is a command that turns a study into a result.
type computation struct {
	compute               func(context.Context, *study.Study, calibration.Options) (*calibration.Result, error)
	alwaysWrites, samples bool

	options       calibration.Options
	settings      []string
	paper, folder string
	seed          uint64
	asJSON        bool
}

func (c computation) declare(flags *pflag.FlagSet) func(invocation) error {
	flags.StringArrayVar(&c.settings, "set", nil, "give a factor or a parameter another value, as `NAME=VALUE`; may be repeated")
	flags.StringVar(&c.options.Target, "target", "", "aim at this `BETA`, a target from calibrate codes, or the current mean with \"current\"")
	flags.StringVar(&c.options.Code, "code", "", "design by this built-in `CODE` or code file instead of the study's")
	methods := "form (the default), sorm or integral"
	if c.samples {
		methods = "form (the default), sorm, integral, mc, lhs, is, directional, line or subset"
	}
	flags.StringVar(&c.options.Method, "method", "", "compute β by this `METHOD`: "+methods)
	if c.samples {
		flags.Func("samples", "stop sampling after `N` samples", func(text string) error {
			count, ok := expr.Number(text)
			if !ok || count < 1 || count > 1e15 || count != math.Floor(count) {
				return errors.New("it must be a whole number, such as 100000 or 1e5")
			}
			c.options.Samples = int(count)
			return nil
		})
		flags.Func("cov", "stop sampling at this `COV` of Pf (default 0.05, unless --samples is given)", func(text string) error {
			if c.options.COV, _ = expr.Number(text); !(c.options.COV > 0 && c.options.COV < 1) {
				return errors.New("it must be above 0 and below 1, such as 0.05 or 5%")
			}
			return nil
		})
	}
	flags.Uint64Var(&c.seed, "seed", 0, "start the random numbers from this `NUMBER` (default 1)")
	flags.StringVarP(&c.folder, "output", "o", "", "write the workbook, the PDF and the JSON result into this `FOLDER`")
	flags.StringVar(&c.paper, "paper", "a4", "the PDF's page `SIZE`: a4 or letter")
	flags.BoolVar(&c.asJSON, "json", false, "print only the result, as JSON; files are then written only with -o")
	flags.IntVar(&c.options.Workers, "workers", 0, "compute on `N` processors (default all); the digits do not depend on it")
	return func(in invocation) error {
		for _, name := range []string{"target", "code", "method", "output"} {
			if flag := flags.Lookup(name); flag.Changed && (flag.Value.String() == "" || strings.HasPrefix(flag.Value.String(), "--")) {
				return fmt.Errorf("--%s needs a value", name)
			}
		}
		if flags.Changed("seed") {
			c.options.Seed = &c.seed
		}
		if err := c.checkFlags(in); err != nil {
			return err
		}
		return c.run(in)
	}
}

func (c *computation) checkFlags(in invocation) error {
	switch c.paper = strings.ToLower(c.paper); {
	case len(in.args) != 1:
		return fmt.Errorf("%s takes one study file, not %d; see calibrate %[1]s --help", in.command, len(in.args))
	case c.options.Workers < 0:
		return fmt.Errorf("--workers must be 1 or more, not %d", c.options.Workers)
	case c.paper != "a4" && c.paper != "letter":
		return fmt.Errorf("--paper must be a4 or letter, not %q", c.paper)
	}
	c.options.Set = map[string]string{}
	for _, setting := range c.settings {
		name, value, ok := strings.Cut(setting, "=")
		if name = strings.TrimSpace(name); !ok || name == "" {
			return fmt.Errorf("--set takes NAME=VALUE, as in --set gamma_Q=1.6, not %q", setting)
		}
		c.options.Set[name] = value
	}
	return nil
}

func (c *computation) run(in invocation) error {
	s, err := study.Read(in.args[0])
	if s == nil { // otherwise its mistakes come back from the computation, with any others
		return err
	}
	var result *calibration.Result
	outputs := c.outputs(in.ctx, s.File, &result)
	if err := files.CheckOutputs(outputs, s.Files()); err != nil {
		return err
	}
	bar := newProgress(in.stderr)
	c.options.Progress = bar.callback()
	if result, err = c.compute(in.ctx, s, c.options); err == nil && len(outputs) > 0 {
		bar.wait("writing the reports")
		err = files.Replace(in.ctx, outputs)
	}
	if bar.clear(); err != nil {
		return err
	}
	return c.print(in, result, outputs)
}

// outputs returns the files to write once there is a result.
func (c *computation) outputs(ctx context.Context, studyPath string, result **calibration.Result) []files.Output {
	name := strings.TrimSuffix(filepath.Base(studyPath), filepath.Ext(studyPath))
	folder := c.folder
	if folder == "" {
		if c.asJSON || !c.alwaysWrites {
			return nil
		}
		folder = name + "-results"
	}
	path := filepath.Join(folder, name)
	return []files.Output{
		{Path: path + ".xlsx", Write: func(w io.Writer) error { return reports.Workbook(ctx, w, *result) }},
		{Path: path + ".pdf", Write: func(w io.Writer) error { return reports.PDF(w, *result, reports.Options{Letter: c.paper == "letter"}) }},
		{Path: path + ".json", Write: func(w io.Writer) error { return (*result).WriteJSON(w) }},
	}
}

func (c *computation) print(in invocation, result *calibration.Result, outputs []files.Output) (err error) {
	if c.asJSON {
		err = result.WriteJSON(in.stdout)
	} else {
		err = reports.Summary(in.stdout, result)
	}
	if len(result.Warnings) > 0 && !c.asJSON {
		fmt.Fprintln(in.stderr)
	}
	for _, warning := range result.Warnings {
		fmt.Fprintf(in.stderr, "warning: %s [%s]\n", page.Printable(warning.Message), warning.Code)
	}
	if len(outputs) > 0 && !c.asJSON {
		fmt.Fprintln(in.stdout)
		for _, output := range outputs {
			fmt.Fprintln(in.stdout, "Wrote", page.Printable(output.Path))
		}
	}
	return err
}
