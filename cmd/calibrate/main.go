// Command calibrate calibrates the partial safety factors of structural design codes.
// Run calibrate --help for its commands.
//
// Every command takes the same path:
//
//  1. dispatch finds it in the table commands, parses its flags, and expands wildcards.
//  2. The command reads its input, and hands the work to a library package.
//  3. deliver shows the progress, writes the files, and prints the result with its warnings.
//  4. run turns any error into a message and an exit status.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// The exit statuses.
const (
	exitDone        = 0
	exitNotMet      = 1
	exitBadInput    = 2
	exitNoAnswer    = 3
	exitInterrupted = 130
)

// errNotMet ends a command that has printed its result, and with it what is not met.
var errNotMet = errors.New("a requirement is not met")

func main() {
	tuneGarbageCollection()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // so that a second Ctrl-C ends the process at once
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// run is the whole program. It is the one place that turns errors into exit statuses.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Fprintf(stderr, "calibrate: internal error: %v\n", cause)
			fmt.Fprintln(stderr, "This is a fault in calibrate, not in the study; please report it.")
			status = exitNoAnswer
		}
	}()

	err := dispatch(ctx, args, stdout, stderr)
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, errNotMet):
		return exitNotMet
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "calibrate: stopped; no file was changed")
		return exitInterrupted
	}

	// A mistake in the input starts with its file and line, and so needs no prefix.
	message := page.Printable(err.Error())
	if _, ok := errors.AsType[study.Mistakes](err); !ok {
		message = "calibrate: " + message
	}
	fmt.Fprintln(stderr, message)

	if errors.Is(err, calibration.ErrNoAnswer) {
		return exitNoAnswer
	}
	return exitBadInput
}

// mistakeInFile reports a fault that belongs to a whole file, and to no line of it.
func mistakeInFile(path string, err error) error {
	return study.Mistakes{{Pos: study.Pos{File: path}, Message: err.Error()}}
}
