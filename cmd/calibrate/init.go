package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reports"
	"github.com/codecalibration/calibrate/templates"
)

func initStudy(in invocation) error {
	if len(in.args) == 0 {
		fmt.Fprintln(in.stdout, "Templates:")
		for _, t := range templates.All() {
			fmt.Fprintf(in.stdout, "  %-18s  %s\n", t.Name, t.Summary)
		}
		fmt.Fprintln(in.stdout, "\nWrite one with: calibrate init member my-study.yaml")
		return nil
	}
	text, ok := templates.YAML(in.args[0])
	if !ok {
		var names []string
		for _, t := range templates.All() {
			names = append(names, t.Name)
		}
		return fmt.Errorf("unknown template %q; %s", in.args[0], suggest.Hint(in.args[0], names))
	}
	write := func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	}
	switch len(in.args) {
	case 1:
		return write(in.stdout)
	case 2:
		if !isWorkbook(in.args[1]) {
			return writeYAML(in, in.args[1], write, "calibrate run")
		}
		s, err := study.Parse(in.args[0], text)
		if err != nil {
			return err
		}
		return create(in, in.args[1], func(w io.Writer) error { return reports.StudyWorkbook(in.ctx, w, s) }, "calibrate run")
	}
	return errors.New("init takes a template and one file; put a path that holds spaces in quotes")
}

func writeYAML(in invocation, path string, write func(io.Writer) error, next string) error {
	if extension := strings.ToLower(filepath.Ext(path)); extension != ".yaml" && extension != ".yml" {
		return fmt.Errorf("cannot write %s: the name must end in .yaml, or for a study in .xlsx", path)
	}
	return create(in, path, write, next)
}

func isWorkbook(path string) bool { return strings.EqualFold(filepath.Ext(path), ".xlsx") }

func create(in invocation, path string, write func(io.Writer) error, next string) error {
	switch err := files.Create(in.ctx, path, write); {
	case errors.Is(err, fs.ErrExist):
		return fmt.Errorf("%s exists already, and was left as it is; choose another name", path)
	case err != nil:
		return fmt.Errorf("cannot write %s: %w", path, files.Cause(err))
	}
	fmt.Fprintf(in.stdout, "Wrote %s. Next: %s %[1]s\n", page.Printable(path), next)
	return nil
}
