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

	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/internal/version"
)

// An invocation is one use of a command: its arguments, and where it prints.
type invocation struct {
	ctx            context.Context
	command        string
	args           []string // without the flags, once those are parsed
	stdout, stderr io.Writer
}

// dispatch runs the command that the first argument names.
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

	typed := args[0]
	var names []string
	for _, c := range commands {
		if c.name == typed || (c.name == "analyse" && typed == "analyze") {
			return c.invoke(invocation{ctx: ctx, command: c.name, args: args[1:], stdout: stdout, stderr: stderr})
		}
		names = append(names, c.name)
	}

	switch {
	case strings.HasPrefix(typed, "-"):
		return fmt.Errorf("the command comes before %s, as in calibrate run STUDY --json", typed)
	case strings.Contains(typed, "."):
		return fmt.Errorf("a command is needed, as in calibrate run %s", typed)
	}
	return fmt.Errorf("unknown command %q; %s", typed, suggest.Hint(typed, names))
}

// invoke parses the flags, and then runs the command or prints its help.
func (c command) invoke(in invocation) error {
	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	act := c.declare(flags)
	help := flags.BoolP("help", "h", false, "show this help")

	watch := flagWatch{flags: flags, given: map[string]string{}}
	if err := flags.ParseAll(in.args, watch.set); err != nil {
		return c.explainFlagError(flags, err)
	}
	if *help {
		fmt.Fprintf(in.stdout, "Usage: calibrate %s %s [flags]\n\n%s\n\nFlags:\n%s\nExample:\n  %s\n",
			c.name, c.args, c.details, flags.FlagUsages(), c.example)
		return nil
	}
	if watch.fault != nil {
		return watch.fault
	}

	args, err := c.expandWildcards(flags.Args())
	if err != nil {
		return err
	}
	in.args = args
	return act(in)
}

// explainFlagError adds to the parser's error the flag that was probably meant, or where to find help.
func (c command) explainFlagError(flags *pflag.FlagSet, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return fmt.Errorf("%w; see calibrate %s --help", err, c.name)
	}

	var known []string
	flags.VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
	specified := cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName())
	typed, _, _ := strings.Cut(specified, "=")
	if slices.Contains(known, "--"+typed) {
		return fmt.Errorf("write --%s with two hyphens", typed)
	}
	return fmt.Errorf("%w; %s", err, suggest.Hint("--"+typed, known))
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, "calibrate finds the partial safety factors that bring a design code "+
		"closest to its target reliability.\n\nCommands:\n")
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
