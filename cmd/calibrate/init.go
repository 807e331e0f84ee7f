package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reports"
	"github.com/codecalibration/calibrate/templates"
)

// initStudy is the command init. It lists the templates, prints one, or writes one to a file.
func initStudy(in invocation) error {
	if len(in.args) == 0 {
		printTemplates(in.stdout)
		return nil
	}

	name := in.args[0]
	text, ok := templates.YAML(name)
	if !ok {
		var names []string
		for _, t := range templates.All() {
			names = append(names, t.Name)
		}
		return fmt.Errorf("unknown template %q; %s", name, suggest.Hint(name, names))
	}

	if len(in.args) == 1 {
		_, err := in.stdout.Write(text)
		return err
	}
	if len(in.args) > 2 {
		return errors.New("init takes a template and one file; put a path that holds spaces in quotes")
	}

	path := in.args[1]
	if !isWorkbook(path) {
		return createYAML(in, path, text, "calibrate run")
	}
	s, err := study.Parse(name, text)
	if err != nil {
		return err
	}
	write := func(w io.Writer) error { return reports.StudyWorkbook(in.ctx, w, s) }
	return create(in, path, write, "calibrate run")
}

func printTemplates(w io.Writer) {
	fmt.Fprintln(w, "Templates:")
	for _, t := range templates.All() {
		fmt.Fprintf(w, "  %-18s  %s\n", t.Name, t.Summary)
	}
	fmt.Fprintln(w, "\nWrite one with: calibrate init member my-study.yaml")
}
