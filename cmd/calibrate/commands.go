package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/internal/version"
)

// An invocation is a command with its flags parsed.
type invocation struct {
	ctx            context.Context
	command        string
	args           []string
	stdout, stderr io.Writer
}

type command struct {
	name, args, summary, details, example string
	// declare adds the command's flags, and returns what to do once they are parsed.
	declare func(*pflag.FlagSet) func(invocation) error
}

var commands = []command{
	{"run", "STUDY", "calibrate the factors, and write a workbook, a PDF and the JSON result",
		"Finds the factors, within their bounds, that bring the situations' β closest to the target.\n" +
			"The files NAME.xlsx, NAME.pdf and NAME.json go into NAME-results, where NAME is the study's.",
		"calibrate run eurocode.yaml --step 0.05 --beta-min 3.0 --firmness -o results",
		computation{compute: calibration.Run, alwaysWrites: true, flags: runFlags}.declare},
	{"check", "STUDY", "give the β of every situation under the current factors",
		"Sizes every situation by the rules and computes its β. Nothing is optimised.",
		"calibrate check eurocode.yaml --set gamma_G=1.2 --set gamma_Q=1.75",
		computation{compute: calibration.Check, flags: checkFlags}.declare},
	{"design", "STUDY", "size each situation to the target, and give its partial factors",
		"Finds the z at which each situation has exactly the target β, and compares its design point\n" +
			"with the characteristic values. The rules and factors are not needed. With --by, the design values\n" +
			"are the standard ones of EN 1990 or those of one joint point, and the β that they deliver follows.",
		"calibrate design plastic-section.yaml --target 4.3",
		computation{compute: calibration.Design, flags: designFlags}.declare},
	{"analyse", "STUDY", "give the reliability of the limit state as it is written",
		"Computes β, the design point and the importance of each variable. Nothing is sized,\n" +
			"so a design variable needs a value, from the parameters or from --set.",
		"calibrate analyse member.yaml --set z=12 --method integral",
		computation{compute: calibration.Analyse, flags: analyseFlags}.declare},
	{"fit", "DATA", "turn test results into a variable, a characteristic and a design value",
		"Fits a distribution to a column of a CSV file or a workbook, and gives the values of EN 1990, annex D.\n" +
			"With --predicted, it gives the bias, the scatter and the partial factor of a resistance model.",
		"calibrate fit cores.csv --column strength --dist lognormal -o results",
		declareFit},
	{"compare", "A B …", "set studies, code formats or saved results side by side",
		"Calibrates each study, or reads each saved result, and shows the factors, the reliability and the\n" +
			"inputs that differ. With --code given more than once, each study is computed by each code.",
		"calibrate compare eurocode-610ab.yaml --code en1990-2002/6.10 --code en1990-2002/6.10ab -o comparison",
		declareCompare},
	{"verify", "FILE", "compute a workbook, a PDF or a JSON result again, and compare its figures",
		"Needs no other file. It shows that the figures follow from the study within the file, not that the\n" +
			"study is right or is the one that was agreed: compare its SHA-256 with yours for that.",
		"calibrate verify eurocode-results/eurocode.pdf",
		declareVerify},
	{"convert", "IN OUT", "turn a study from YAML into a workbook, or back",
		"The extension of OUT says which. Tables are taken in, and comments become notes and the reverse.\n" +
			"An existing file is never replaced.",
		"calibrate convert my-study.yaml my-study.xlsx",
		func(*pflag.FlagSet) func(invocation) error { return convert }},
	{"codes", "[NAME] [FILE]", "list the built-in codes and targets, show a code, or write it out",
		"Without NAME, lists the codes and the targets. With FILE, writes the code as a file that you\n" +
			"can edit and name in a study. An existing file is never replaced.",
		"calibrate codes en1990-2002/6.10ab my-code.yaml",
		declareCodes},
	{"init", "[TEMPLATE] [FILE]", "list the templates, or write one to start from",
		"FILE ends in .yaml or .xlsx. Without it, the template is printed. An existing file is never replaced.",
		"calibrate init member my-study.yaml",
		func(*pflag.FlagSet) func(invocation) error { return initStudy }},
}

func dispatch(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	switch {
	case len(args) == 0:
		printOverview(stderr)
		return errors.New("a command is needed")
	case args[0] == "--version" || args[0] == "version":
		_, err := fmt.Fprintln(stdout, "calibrate", version.Number)
		return err
	case args[0] == "help" && len(args) > 1:
		args = []string{args[1], "--help"}
	case args[0] == "help" || args[0] == "--help" || args[0] == "-h":
		printOverview(stdout)
		return nil
	}
	var names []string
	for _, c := range commands {
		if c.name == args[0] || (c.name == "analyse" && args[0] == "analyze") {
			return c.invoke(invocation{ctx, c.name, args[1:], stdout, stderr})
		}
		names = append(names, c.name)
	}
	switch {
	case strings.HasPrefix(args[0], "-"):
		return fmt.Errorf("the command comes before %s, as in calibrate run STUDY --json", args[0])
	case strings.Contains(args[0], "."):
		return fmt.Errorf("a command is needed, as in calibrate run %s", args[0])
	}
	return fmt.Errorf("unknown command %q; %s", args[0], suggest.Hint(args[0], names))
}

func (c command) invoke(in invocation) error {
	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	act := c.declare(flags)
	help := flags.BoolP("help", "h", false, "show this help")
	err := flags.Parse(in.args)
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var known []string
		flags.VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
		typed, _, _ := strings.Cut(cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName()), "=")
		if slices.Contains(known, "--"+typed) {
			return fmt.Errorf("write --%s with two hyphens", typed)
		}
		return fmt.Errorf("%w; %s", err, suggest.Hint("--"+typed, known))
	}
	if err != nil {
		return fmt.Errorf("%w; see calibrate %s --help", err, c.name)
	}
	if *help {
		fmt.Fprintf(in.stdout, "Usage: calibrate %s %s [flags]\n\n%s\n\nFlags:\n%s\nExample:\n  %s\n", c.name, c.args, c.details, flags.FlagUsages(), c.example)
		return nil
	}
	in.args = flags.Args()
	return act(in)
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, "calibrate finds the partial safety factors that bring a design code closest to its target reliability.\n\nCommands:\n")
	for _, c := range commands {
		fmt.Fprintf(w, "  %-24s%s\n", c.name+" "+c.args, c.summary)
	}
	fmt.Fprint(w, `
Example:
  calibrate init eurocode eurocode.yaml
  calibrate run eurocode.yaml

calibrate COMMAND --help shows a command's flags, and calibrate --version the release.
Exit status: 0 done, 1 a requirement is not met or verify finds a difference,
2 bad input or usage, 3 no trustworthy answer.
`)
}
