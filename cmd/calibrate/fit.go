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
	"github.com/codecalibration/calibrate/cmd/calibrate/internal/evidence"
	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

type fitter struct {
	settings
	wanted evidence.Options
	prior  string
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

func declareFit(flags *pflag.FlagSet) func(invocation) error {
	f := &fitter{}
	o := &f.wanted
	flags.StringVar(&o.Column, "column", "", "take the values under this `HEADER`, if more than one column could be meant")
	flags.StringVar(&o.Law, "dist", "", "fit this `DISTRIBUTION` (default lognormal, or gumbel for a load)")
	flags.StringVar(&o.Method, "method", "", "fit by this `METHOD`: moments (the default), likelihood or tail")
	flags.Func("share", "with --method tail, fit this `SHARE` of the values (default 30%)", between(0, 1, "30%", func(x float64) { o.Share = x }))
	flags.BoolVar(&o.IsLoad, "load", false, "the upper tail matters, not the lower")
	flags.BoolVar(&o.AreMaxima, "maxima", false, "the values are a load's yearly maxima")
	flags.Func("years", "with --maxima, give the design value for `N` years (default 50)", between(0, 1e4, "50", func(x float64) { o.Years = x }))
	flags.Func("fractile", "the characteristic value's `PROBABILITY` (default 5%; 95% for a load; 98% for maxima)", between(0, 1, "5%", func(x float64) { o.Fractile = x }))
	flags.Func("target", "take the design value at this `BETA`, with α = 0.8 or −0.7", between(0.1, 8, "3.8", func(x float64) { o.Target = x }))
	flags.Func("known-cov", "the `COV` is known, which annex D rewards with lower factors k", between(0, 1, "0.1 or 10%", func(x float64) { o.Known.COV = x }))
	flags.StringVar(&f.prior, "prior", "", "add earlier knowledge, as `mean=M,n=N,cov=V,dof=D`")
	flags.StringVar(&o.Predicted, "predicted", "", "judge the model whose predictions of the tests stand under this `HEADER`")
	flags.Func("basic-cov", "with --predicted, the `COV` that a basic variable gives the prediction; may be repeated", between(0, 1, "0.07 or 7%", func(x float64) {
		o.BasicCOV = math.Sqrt((1+o.BasicCOV*o.BasicCOV)*(1+x*x) - 1)
	}))
	f.declareOutputFlags(flags)
	return func(in invocation) error {
		if len(in.args) != 1 {
			return fmt.Errorf("fit takes one CSV file or workbook, not %d; see calibrate fit --help", len(in.args))
		}
		for _, check := range []func(*pflag.FlagSet) error{f.complete, f.readWords, f.refuseIdleFlags} {
			if err := check(flags); err != nil {
				return err
			}
		}
		return f.run(in)
	}
}

func (f *fitter) readWords(*pflag.FlagSet) error {
	o := &f.wanted
	if law := marginal.LawNamed(o.Law); law != nil {
		o.Law = law.Name
	} else if o.Law != "" {
		return fmt.Errorf("unknown distribution %q; %s", o.Law, suggest.Hint(o.Law, marginal.LawNames()))
	}
	methods := []string{evidence.ByMoments, evidence.ByLikelihood, evidence.ByTail}
	if o.Method = strings.ToLower(o.Method); o.Method == "ml" || o.Method == "mle" {
		o.Method = evidence.ByLikelihood
	} else if o.Method != "" && !slices.Contains(methods, o.Method) {
		return fmt.Errorf("unknown method %q; %s", o.Method, suggest.Hint(o.Method, methods))
	}
	if f.prior == "" {
		return nil
	}
	given := map[string]float64{}
	for part := range strings.SplitSeq(f.prior, ",") {
		key, text, _ := strings.Cut(part, "=")
		number, ok := expr.Number(strings.TrimSpace(text))
		if key = strings.ToLower(strings.TrimSpace(key)); !ok || !slices.Contains(marginal.PriorKeys, key) {
			return fmt.Errorf("--prior takes numbers for %s, as in mean=40,n=3,cov=0.12, not %q", suggest.List(marginal.PriorKeys, 4), part)
		}
		given[key] = number
	}
	known, err := marginal.Prior(given)
	known.COV = o.Known.COV
	o.Known = known
	return err
}

// refuseIdleFlags keeps a flag from seeming to have had an effect.
func (f *fitter) refuseIdleFlags(flags *pflag.FlagSet) error {
	o := &f.wanted
	for _, name := range []string{"dist", "method", "load", "maxima", "known-cov", "prior"} {
		if flags.Changed(name) && o.Predicted != "" && (name != "dist" || o.Law != "lognormal") {
			return fmt.Errorf("--predicted follows EN 1990, D.8, which takes no --%s", name)
		}
	}
	switch {
	case o.Share != 0 && o.Method != evidence.ByTail:
		return errors.New("--share needs --method tail")
	case o.Years != 0 && !o.AreMaxima:
		return errors.New("--years needs --maxima")
	case o.BasicCOV != 0 && o.Predicted == "":
		return errors.New("--basic-cov needs --predicted")
	case (o.Known.COV != 0 || f.prior != "") && o.Method != "" && o.Method != evidence.ByMoments:
		return errors.New("--known-cov and --prior settle how the parameters are estimated, so they take no --method")
	}
	return nil
}

func (f *fitter) run(in invocation) error {
	path := in.args[0]
	data, err := files.Read(path, limits.TableMegabytes)
	if err != nil {
		return study.Mistakes{{Pos: study.Pos{File: path}, Message: err.Error()}}
	}
	var result *evidence.Result
	return f.deliver(in, delivery{name: stem(path) + "-fit", inputs: []string{path},
		compute: func(calibration.Options) (warnings, unmet []calibration.Warning, err error) {
			if result, err = evidence.Compute(study.Source{Name: filepath.Base(path), Path: path, Data: data}, f.wanted); err != nil {
				return nil, nil, err
			}
			return result.Warnings, nil, nil
		},
		summary:  func(w io.Writer) error { return result.Summary(w) },
		workbook: func(w io.Writer) error { return result.Workbook(in.ctx, w) },
		pdf:      func(w io.Writer) error { return result.PDF(w, f.pdfOptions().Letter) },
		json:     func(w io.Writer) error { return result.WriteJSON(w) }})
}
