// Package fitting serves calibrate fit. It goes from a table of tests or a record of loads to characteristic values,
// design values and variables for a study:
//
//  1. Check the options (settings.go, options.go), and choose the two fractiles (fractiles.go).
//  2. Put the question to the file, through the package dataset ([Compute]).
//  3. Fit each group as its kind asks. A kind is a [member], in a file of its own: a sample (sample.go), ratios that
//     are fitted as one (ratios.go), yearly extremes (record.go), a model by EN 1990:2002, D.8 (model.go), or an S–N
//     curve (sncurve.go). Several groups are set side by side in groups.go.
//  4. Write the summary, the workbook and the PDF (report.go), and the JSON (json.go). Each carries the data and the
//     options, from which calibrate verify computes it again (saved.go).
//
// The statistics themselves are in the packages estimate and reliability/fit.
package fitting

import (
	"errors"
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// An outcome is what was found, ready to be shown: one fit, or those of several groups.
type outcome interface {
	// subject says in a few words what kind of result it is.
	subject() string
	// finding opens every report: what was fitted, the values, and what they rest on.
	finding() []page.Block
	charts() []page.Curves
	// tables are those that follow the charts.
	tables() []page.Block
	// snippets are the lines to paste into a study.
	snippets() []snippet
	warnings() []dataset.Warning
	writeJSON(w *jsonout.Writer)
}

// A member is the outcome for one sample, which can also stand among those of other groups.
type member interface {
	outcome
	// entries are its row in the table of groups. All members of a kind have the same titles.
	entries() []entry
	// withFloor returns its values with a c.o.v. of 0.10, or nil unless an unknown one is below that.
	withFloor() *designValues
	// basis says what the entries rest on, a statement at a time. Groups share those that are the same.
	basis() []string
	// panel is its own chart, among those of the other groups.
	panel() page.Curves
}

// An entry is a cell with the title of its column.
type entry struct {
	title string
	cell  any // a string or a page.Number
}

// A task is what all fits of one command share.
type task struct {
	*Options
	fractiles fractiles
	source    study.Source
	set       *dataset.Set
}

// A Result is what calibrate fit found.
type Result struct {
	Warnings []calibration.Warning

	task    *task
	outcome outcome
}

// Compute fits the data of a text file or a workbook, by options that are complete.
// It returns [study.Mistakes] for any fault in the data.
func Compute(source study.Source, o Options) (*Result, error) {
	t := &task{Options: &o, fractiles: fractilesOf(&o), source: source}
	doubts, err := t.read()
	if err != nil {
		return nil, t.mistake(err)
	}
	found, err := t.fit()
	if _, isAtCell := errors.AsType[*table.Error](err); err != nil && !isAtCell && t.set.Omissions != nil {
		err = fmt.Errorf("%w. %s", err, t.set.InWords()) // which may be why there are too few
	}
	if err != nil {
		return nil, t.mistake(err)
	}

	r := &Result{task: t, outcome: found}
	for _, doubt := range slices.Concat(doubts, found.warnings(), t.checkFractiles()) {
		r.Warnings = append(r.Warnings, calibration.Warning(doubt))
	}
	return r, nil
}

// Source returns the file that was read.
func (r *Result) Source() study.Source { return r.task.source }

// read puts the question to the file, and returns the doubts about its answer.
func (t *task) read() (doubts []dataset.Warning, err error) {
	if t.HiddenRows != "" && !table.IsWorkbook(t.source.Name, t.source.Data) {
		return nil, errors.New("--hidden-rows is for a workbook, and this is a text file")
	}
	t.set, err = dataset.Read(t.source.Name, t.source.Data, t.query())
	if err != nil {
		return nil, err
	}
	if t.areExtremes() {
		doubts, err = t.set.CheckPeriod(1)
	}
	return slices.Concat(t.set.Warnings, doubts), err
}

func (t *task) fit() (outcome, error) {
	fitOne, err := t.kind()
	switch {
	case err != nil:
		return nil, err
	case t.By != "":
		return fitGroups(t, fitOne)
	}

	sample := t.set.Groups[0]
	found, err := fitOne(t, sample)
	if err != nil {
		return nil, t.blame(sample, err)
	}
	return found, nil
}

// A fitter makes one kind of fit.
type fitter func(*task, dataset.Sample) (member, error)

// kind is the one place that chooses among the kinds of fit. All groups have the same.
func (t *task) kind() (fitter, error) {
	switch {
	case t.Stress != "":
		return fitCurve, nil
	case t.areExtremes():
		return fitRecord, nil
	case t.Predicted == "":
		return fitSample, nil
	case t.flagAgainstD8() == "" && !t.hasCensored():
		return fitModel, nil
	case t.BasicCOVs != nil:
		return nil, errors.New("--basic-cov belongs to EN 1990, D.8, which has no place for tests that did not fail; " +
			"give the basic variables in a study instead")
	}
	return fitRatios, nil
}

func (t *task) hasCensored() bool {
	return slices.ContainsFunc(t.set.Groups, func(s dataset.Sample) bool { return countCensored(s) > 0 })
}

func countCensored(s dataset.Sample) (count int) {
	for _, isCensored := range s.IsCensored {
		if isCensored {
			count++
		}
	}
	return count
}

func (t *task) checkFractiles() []dataset.Warning {
	if !t.fractiles.areInOppositeTails() {
		return nil
	}
	message := "the characteristic and the design value lie in opposite tails; --load takes the upper one"
	if t.fractiles.isUpper || t.AreMinima || t.Stress != "" {
		message = fmt.Sprintf("--fractile %g puts the characteristic value on the harmless side of the median; "+
			"did you mean %.6g?", t.Fractile, 1-t.Fractile)
	}
	return []dataset.Warning{{Code: "suspect-input", Message: message}}
}

// blame turns an error about one value of a sample into one at its cell. It leaves any other as it is.
func (t *task) blame(s dataset.Sample, err error) error {
	bad, ok := errors.AsType[*fit.ValueError](err)
	if !ok {
		return err
	}
	return &table.Error{Sheet: t.set.Sheet, Line: s.Lines[bad.Index], Column: t.set.Place, Cause: bad.Cause}
}

// mistake gives an error the position of its cell, or else that of the file.
func (t *task) mistake(err error) error {
	pos := study.Pos{File: t.source.Path}
	if bad, ok := errors.AsType[*table.Error](err); ok {
		pos.Sheet = bad.Sheet
		pos.Line = bad.Line
		pos.Column = bad.Column
	}
	return study.Mistakes{{Pos: pos, Message: err.Error()}}
}
