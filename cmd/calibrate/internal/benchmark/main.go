//go:build unix

// Command benchmark times whole calibrate processes against OpenTURNS, and at scale.
// From the top of the repository:
//
//	go run ./cmd/calibrate/internal/benchmark [-scale]
//
// It exits with 1 if the two programs disagree, or if a target is missed.
package main

import (
	"flag"
	"fmt"
	"os"
	"runtime"
	"text/tabwriter"
)

func main() {
	python := flag.String("python", "/usr/bin/python3", "a Python that has OpenTURNS")
	scale := flag.Bool("scale", false, "time large studies instead, which needs no OpenTURNS")
	flag.Parse()

	if err := run(*python, *scale); err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

// run builds calibrate in a temporary folder, takes the measurements and prints their table.
func run(python string, scale bool) error {
	folder, err := os.MkdirTemp("", "calibrate-benchmark")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()

	b := &benchmark{folder: folder, table: tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)}
	if err := b.build(); err != nil {
		return err
	}

	fmt.Printf("%s, %s/%s, %d cores\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	if scale {
		err = b.atScale()
	} else {
		err = b.againstOpenTURNS(python)
	}
	flushErr := b.table.Flush()

	switch {
	case err != nil:
		return err
	case flushErr != nil:
		return flushErr
	case b.misses > 0:
		return fmt.Errorf("%d of the targets missed", b.misses)
	}
	return nil
}

// A benchmark has a freshly built calibrate, and the table of what it has measured.
type benchmark struct {
	folder string
	table  *tabwriter.Writer
	misses int // how many targets were not met
}

// report adds a row to the table.
func (b *benchmark) report(what, measured, target string, isMet bool) {
	verdict := "met"
	if !isMet {
		verdict = "MISSED"
		b.misses++
	}
	fmt.Fprintf(b.table, "%s\t%s\t%s\t%s\n", what, measured, target, verdict)
}
