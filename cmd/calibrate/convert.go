package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/reports"
)

// convert is the command that turns a study from YAML into a workbook, or back.
func convert(in invocation) error {
	if len(in.args) != 2 {
		return errors.New("convert takes a study and the file to write, " +
			"as in calibrate convert my-study.yaml my-study.xlsx")
	}
	from, to := in.args[0], in.args[1]

	s, err := study.Read(from)
	if err != nil {
		return err
	}
	// The files that the study names must still be found from its new folder.
	s = s.Amended(study.Amendment{Key: "folder", Name: filepath.Dir(s.File), Value: filepath.Dir(to)})

	converted, err := encodeStudy(in.ctx, s, to)
	if err == nil {
		err = requireSame(s, to, converted)
	}
	if err != nil {
		return fmt.Errorf("cannot convert %s: %w", from, err)
	}

	if isWorkbook(to) {
		return create(in, to, writeBytes(converted), "calibrate run")
	}
	return createYAML(in, to, converted, "calibrate run")
}

// encodeStudy returns a study in the form that the extension of path asks for.
func encodeStudy(ctx context.Context, s *study.Study, path string) ([]byte, error) {
	if !isWorkbook(path) {
		return s.YAML()
	}
	var workbook bytes.Buffer
	err := reports.StudyWorkbook(ctx, &workbook, s)
	return workbook.Bytes(), err
}

// requireSame reads what is about to be written, so that nothing can be lost unnoticed.
func requireSame(s *study.Study, path string, converted []byte) error {
	again, err := study.Parse(path, converted)
	if err != nil {
		return fmt.Errorf("the other form cannot hold it: %s", err.Error())
	}

	before := maps.Collect(s.Outline())
	after := maps.Collect(again.Outline())
	keys := slices.Concat(slices.Sorted(maps.Keys(before)), slices.Sorted(maps.Keys(after)))
	for _, key := range keys {
		if !slices.Equal(strings.Fields(before[key]), strings.Fields(after[key])) {
			return fmt.Errorf("%s would change from %.60q to %.60q", key, before[key], after[key])
		}
	}
	return nil
}
