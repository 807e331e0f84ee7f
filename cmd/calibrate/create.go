package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// create writes a new file for the user to edit, and never replaces one.
// next is the command to suggest for it, or "".
func create(in invocation, path string, write func(io.Writer) error, next string) error {
	err := files.Create(in.ctx, path, write)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already, and was left as it is; choose another name", path)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, files.Cause(err))
	}

	if next == "" {
		fmt.Fprintf(in.stdout, "Wrote %s.\n", page.Printable(path))
	} else {
		fmt.Fprintf(in.stdout, "Wrote %s. Next: %s %[1]s\n", page.Printable(path), next)
	}
	return nil
}

// createYAML is create for YAML text, whose file must be named as such.
func createYAML(in invocation, path string, text []byte, next string) error {
	extension := strings.ToLower(filepath.Ext(path))
	if extension != ".yaml" && extension != ".yml" {
		return fmt.Errorf("cannot write %s: the name must end in .yaml, or for a study in .xlsx", path)
	}
	return create(in, path, writeBytes(text), next)
}

// writeBytes returns a function that writes data as it is.
func writeBytes(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

func isWorkbook(path string) bool {
	return strings.EqualFold(filepath.Ext(path), ".xlsx")
}
