package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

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

	data := study.Source{Name: name + ".csv", Data: templates.Data(name)}
	if len(in.args) == 1 {
		if data.Data != nil {
			fmt.Fprintf(in.stderr, "This study reads %s. To get both, give init a file to write.\n", data.Name)
		}
		_, err := in.stdout.Write(text)
		return err
	}
	if len(in.args) > 2 {
		return errors.New("init takes a template and one file; put a path that holds spaces in quotes")
	}

	path := in.args[1]
	if data.Data == nil {
		return writeTemplate(in, path, study.Source{Name: name, Data: text})
	}

	// A file of that name may hold the user's own data, which the new study must not seem to be made for.
	data.Path = filepath.Join(filepath.Dir(path), data.Name)
	there, err := os.ReadFile(data.Path)
	isThere := err == nil
	if isThere && !bytes.Equal(there, data.Data) {
		return fmt.Errorf("the template comes with %s, which exists already with other content; "+
			"choose another folder", data.Path)
	}
	if err := writeTemplate(in, path, study.Source{Name: name, Data: text}, data); err != nil || isThere {
		return err
	}
	return create(in, data.Path, writeBytes(data.Data), "")
}

// writeTemplate takes the sources of a template, the study first, and writes that study as YAML or as a workbook.
func writeTemplate(in invocation, path string, sources ...study.Source) error {
	if !isWorkbook(path) {
		return createYAML(in, path, sources[0].Data, "calibrate run")
	}
	s, err := study.Restore(sources)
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
