package main

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/pflag"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// maxSamples keeps a count of samples within the whole numbers that a float64 holds exactly.
const maxSamples = 1e15

// settings are what the flags of the computing commands set.
type settings struct {
	options calibration.Options
	sets    []string // each NAME=VALUE of --set
	paper   string
	folder  string // for the reports, or "" to write none
	seed    uint64
	asJSON  bool
}

// declareStudyFlags adds the flags that override what a study says.
func (s *settings) declareStudyFlags(flags *pflag.FlagSet) {
	o := &s.options
	flags.StringArrayVar(&s.sets, "set", nil,
		"give a factor, a parameter or a number such as Q.cov another value, as `NAME=VALUE`; may be repeated")
	flags.StringVar(&o.Target, "target", "",
		"aim at this `BETA`, a target from calibrate codes, or the current mean with \"current\"")
	flags.StringVar(&o.BetaMin, "beta-min", "",
		"let no situation fall below this `BETA`, or the current lowest with \"current\"")
	flags.StringVar(&o.Method, "method", "",
		"compute β by this `METHOD`: form (the default), sorm or integral")
	flags.StringVar(&o.Aim, "aim", "",
		"take β over the whole period or in its worst year, by the `WORD` cumulative or yearly")
	flags.Uint64Var(&s.seed, "seed", 0,
		"start the random numbers from this `NUMBER` (default 1)")
}

// declareOutputFlags adds the flags that change no figure.
func (s *settings) declareOutputFlags(flags *pflag.FlagSet) {
	flags.StringVarP(&s.folder, "output", "o", "",
		"write the workbook, the PDF and the JSON result into this `FOLDER`")
	flags.StringVar(&s.paper, "paper", "a4",
		"the PDF's page `SIZE`: a4 or letter")
	flags.BoolVar(&s.asJSON, "json", false,
		"print only the result, as JSON; files are then written only with -o")
	flags.IntVar(&s.options.Workers, "workers", 0,
		"compute on `N` processors (default all); the digits do not depend on it")
}

func checkFlags(flags *pflag.FlagSet, o *calibration.Options) {
	flags.StringVar(&o.Objective, "objective", "",
		"judge the factors by this `NAME`: beta (the default), pf, log-pf, lind, minimax or material")
	flags.StringArrayVar(&o.Constraints, "constraint", nil,
		"require an `INEQUALITY` of the factors, such as \"xi*gamma_G >= 1\"; may be repeated")
}

// calibrationFlags are those that run and compare share.
func calibrationFlags(flags *pflag.FlagSet, o *calibration.Options) {
	checkFlags(flags, o)
	flags.StringVar(&o.Step, "step", "",
		"also find the best factors that are multiples of this `NUMBER`, such as 0.05")
	flags.StringVar(&o.Pull, "pull", "",
		"draw the factors towards those of the design points with this `STRENGTH`; 1 is usual")
}

func runFlags(flags *pflag.FlagSet, o *calibration.Options) {
	calibrationFlags(flags, o)
	flags.BoolVar(&o.Firmness, "firmness", false,
		"show how far each c.o.v., bias, weight and the target move the factors")
	flags.StringArrayVar(&o.Ranges, "range", nil,
		"give each factor an interval, for an input in `NAME=LOW:HIGH`; may be repeated")
	flags.StringVar(&o.Sweep, "sweep", "",
		"calibrate again at each value of `NAME=FROM:TO:COUNT`, or of NAME=A,B,C")
	flags.BoolVar(&o.MaterialCurve, "material-curve", false,
		"show the least material for each floor")
}

func designFlags(flags *pflag.FlagSet, o *calibration.Options) {
	flags.StringVar(&o.By, "by", "",
		"take the design values in this `WAY`: design-point (the default), design-value or joint-point")
}

func analyseFlags(flags *pflag.FlagSet, o *calibration.Options) {
	flags.Lookup("method").Usage = "compute β by this `METHOD`: " +
		"form (the default), sorm, integral, mc, lhs, is, directional, line or subset"

	readSamples := func(text string) error {
		count, ok := expr.Number(text)
		if !ok || count < 1 || count > maxSamples || count != math.Floor(count) {
			return errors.New("it must be a whole number, such as 100000 or 1e5")
		}
		o.Samples = int(count)
		return nil
	}
	flags.Func("samples", "stop sampling after `N` samples", readSamples)

	readCOV := func(text string) error {
		o.COV, _ = expr.Number(text)
		if !(o.COV > 0 && o.COV < 1) {
			return errors.New("it must be above 0 and below 1, such as 0.05 or 5%")
		}
		return nil
	}
	flags.Func("cov", "stop sampling at this `COV` of Pf (default 0.05, unless --samples is given)", readCOV)
}

// complete checks the flags once they are parsed, and finishes the options.
func (s *settings) complete(flags *pflag.FlagSet) error {
	if err := requireValues(flags); err != nil {
		return err
	}
	if s.options.Workers < 0 {
		return fmt.Errorf("--workers must be 1 or more, not %d", s.options.Workers)
	}
	s.paper = strings.ToLower(s.paper)
	if s.paper != "a4" && s.paper != "letter" {
		return fmt.Errorf("--paper must be a4 or letter, not %q", s.paper)
	}

	if flags.Changed("seed") {
		s.options.Seed = &s.seed
	}

	s.options.Set = map[string]string{}
	for _, setting := range s.sets {
		name, value, ok := strings.Cut(setting, "=")
		name = strings.TrimSpace(name)
		if !ok || name == "" {
			return fmt.Errorf("--set takes NAME=VALUE, as in --set gamma_Q=1.6, not %q", setting)
		}
		s.options.Set[name] = value
	}
	return nil
}

// requireValues refuses a text flag that is blank, or that has taken the next flag for its value.
func requireValues(flags *pflag.FlagSet) (err error) {
	flags.Visit(func(f *pflag.Flag) {
		if f.Value.Type() != "string" {
			return
		}
		value := f.Value.String()
		if strings.TrimSpace(value) == "" || strings.HasPrefix(value, "--") {
			err = fmt.Errorf("--%s needs a value", f.Name)
		}
	})
	return err
}
