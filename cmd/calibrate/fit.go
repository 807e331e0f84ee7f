package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/cmd/calibrate/internal/fitting"
	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A fitCommand holds the flags of calibrate fit.
type fitCommand struct {
	settings
	fit   fitting.Options
	prior string // as typed
}

func declareFit(flags *pflag.FlagSet) func(invocation) error {
	f := &fitCommand{}
	f.declareFitFlags(flags)
	f.declareOutputFlags(flags)

	return func(in invocation) error {
		if len(in.args) != 1 {
			return fmt.Errorf("fit takes one CSV file or workbook, not %d; see calibrate fit --help", len(in.args))
		}
		if err := f.complete(flags); err != nil {
			return err
		}
		if err := f.resolveNames(); err != nil {
			return err
		}
		if err := f.readPrior(); err != nil {
			return err
		}
		if err := f.refuseUnusedFlags(flags); err != nil {
			return err
		}
		return f.run(in)
	}
}

func (f *fitCommand) declareFitFlags(flags *pflag.FlagSet) {
	o := &f.fit
	flags.StringVar(&o.Column, "column", "",
		"take the values under this `HEADER`, if more than one column could be meant")
	flags.StringVar(&o.Law, "dist", "",
		"fit this `DISTRIBUTION` (default lognormal, or gumbel for a load)")
	flags.StringVar(&o.Method, "method", "",
		"fit by this `METHOD`: moments (the default), likelihood or tail")
	flags.Func("share", "with --method tail, fit this `SHARE` of the values (default 30%)",
		between(0, 1, "30%", func(x float64) { o.Share = x }))
	flags.BoolVar(&o.IsLoad, "load", false,
		"the upper tail matters, not the lower")
	flags.BoolVar(&o.AreMaxima, "maxima", false,
		"the values are a load's yearly maxima")
	flags.Func("years", "with --maxima, give the design value for `N` years (default 50)",
		between(0, 1e4, "50", func(x float64) { o.Years = x }))
	flags.Func("fractile", "the characteristic value's `PROBABILITY` (default 5%; 95% for a load; 98% for maxima)",
		between(0, 1, "5%", func(x float64) { o.Fractile = x }))
	flags.Func("target", "take the design value at this `BETA`, with α = 0.8 or −0.7",
		between(0.1, 8, "3.8", func(x float64) { o.Target = x }))
	flags.Func("known-cov", "the `COV` is known, which annex D rewards with lower factors k",
		between(0, 1, "0.1 or 10%", func(x float64) { o.Known.COV = x }))
	flags.StringVar(&f.prior, "prior", "",
		"add earlier knowledge, as `mean=M,n=N,cov=V,dof=D`")
	flags.StringVar(&o.Predicted, "predicted", "",
		"judge the model whose predictions of the tests stand under this `HEADER`")
	flags.Func("basic-cov", "with --predicted, the `COV` that a basic variable gives the prediction; may be repeated",
		between(0, 1, "0.07 or 7%", func(x float64) { o.BasicCOV = productCOV(o.BasicCOV, x) }))
}

// between returns what reads a flag's number, which must lie strictly between two others.
func between(lo, hi float64, example string, store func(float64)) func(string) error {
	return func(text string) error {
		number, ok := expr.Number(text)
		if !ok || number <= lo || number >= hi {
			return fmt.Errorf("it must be a number above %g and below %g, such as %s", lo, hi, example)
		}
		store(number)
		return nil
	}
}

// productCOV returns the c.o.v. V of a product of two independent variables whose own are a and b:
// 1 + V² = (1 + a²)(1 + b²), as in EN 1990:2002, D.8.
func productCOV(a, b float64) float64 {
	return math.Sqrt((1+a*a)*(1+b*b) - 1)
}

// resolveNames replaces the distribution and the method, as they were typed, by their proper names.
func (f *fitCommand) resolveNames() error {
	o := &f.fit
	if law := marginal.LawNamed(o.Law); law != nil {
		o.Law = law.Name
	} else if o.Law != "" {
		return fmt.Errorf("unknown distribution %q; %s", o.Law, suggest.Hint(o.Law, marginal.LawNames()))
	}

	o.Method = strings.ToLower(o.Method)
	if o.Method == "ml" || o.Method == "mle" {
		o.Method = fitting.ByLikelihood
	}
	methods := []string{fitting.ByMoments, fitting.ByLikelihood, fitting.ByTail}
	if o.Method != "" && !slices.Contains(methods, o.Method) {
		return fmt.Errorf("unknown method %q; %s", o.Method, suggest.Hint(o.Method, methods))
	}
	return nil
}

// readPrior adds the numbers of --prior to what is known before the tests.
func (f *fitCommand) readPrior() error {
	if f.prior == "" {
		return nil
	}

	given := map[string]float64{}
	for part := range strings.SplitSeq(f.prior, ",") {
		key, text, _ := strings.Cut(part, "=")
		key = strings.ToLower(strings.TrimSpace(key))
		number, ok := expr.Number(strings.TrimSpace(text))
		if !ok || !slices.Contains(marginal.PriorKeys, key) {
			return fmt.Errorf("--prior takes numbers for %s, as in mean=40,n=3,cov=0.12, not %q",
				suggest.List(marginal.PriorKeys, 4), part)
		}
		given[key] = number
	}

	known, err := marginal.Prior(given)
	known.COV = f.fit.Known.COV
	f.fit.Known = known
	return err
}

// refuseUnusedFlags keeps a flag from seeming to have had an effect.
func (f *fitCommand) refuseUnusedFlags(flags *pflag.FlagSet) error {
	o := &f.fit
	if o.Predicted != "" {
		for _, name := range []string{"dist", "method", "load", "maxima", "known-cov", "prior"} {
			isImplied := name == "dist" && o.Law == "lognormal"
			if flags.Changed(name) && !isImplied {
				return fmt.Errorf("--predicted follows EN 1990, D.8, which takes no --%s", name)
			}
		}
	}

	switch {
	case o.Share != 0 && o.Method != fitting.ByTail:
		return errors.New("--share needs --method tail")
	case o.Years != 0 && !o.AreMaxima:
		return errors.New("--years needs --maxima")
	case o.BasicCOV != 0 && o.Predicted == "":
		return errors.New("--basic-cov needs --predicted")
	case (o.Known.COV != 0 || f.prior != "") && o.Method != "" && o.Method != fitting.ByMoments:
		return errors.New("--known-cov and --prior settle how the parameters are estimated, so they take no --method")
	}
	return nil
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
		pdf:      func(w io.Writer) error { return result.PDF(w, f.pdfOptions().Letter) },
		json:     func(w io.Writer) error { return result.WriteJSON(w) },
	})
}
