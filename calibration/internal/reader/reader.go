// Package reader reads the values of a study as numbers, periods and formulas, and collects what is wrong with them.
// Packages resolve and compile share one [Reader], so that all mistakes are reported at once.
package reader

import (
	"errors"
	"fmt"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A Reader serves one study and one goroutine.
type Reader struct {
	Study    *study.Study
	Mistakes study.Mistakes
	Warnings model.Warnings

	reported map[study.Pos]bool
	misread  map[study.Pos]bool // the lines with a mistake from reading the file, at column 0

	formulas map[study.Value]*expr.Formula // nil for one that does not parse
	origins  map[*expr.Formula]study.Value
}

// New starts with the mistakes that were met in reading the study's files.
func New(s *study.Study) *Reader {
	r := &Reader{
		Study:    s,
		Mistakes: s.Mistakes(),
		reported: map[study.Pos]bool{},
		misread:  map[study.Pos]bool{},
		formulas: map[study.Value]*expr.Formula{},
		origins:  map[*expr.Formula]study.Value{},
	}
	for _, mistake := range r.Mistakes {
		r.misread[lineOf(mistake.Pos)] = true
	}
	return r
}

func lineOf(pos study.Pos) study.Pos {
	pos.Column = 0
	return pos
}

// Start is where a mistake of the study as a whole is reported.
func (r *Reader) Start() study.Pos { return study.Pos{File: r.Study.File} }

// HasGivenUp reports whether there are so many mistakes that it is not worth looking for more.
func (r *Reader) HasGivenUp() bool { return len(r.Mistakes) >= limits.Mistakes }

// IsMisread reports whether reading the file met a mistake on the line of a place.
func (r *Reader) IsMisread(pos study.Pos) bool { return r.misread[lineOf(pos)] }

// Fail records one mistake for each place, however many situations share it.
func (r *Reader) Fail(pos study.Pos, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	key := pos
	if pos.Line == 0 { // a flag or a whole file may have several
		key.Sheet = message
	}
	if !r.reported[key] && !r.HasGivenUp() {
		r.reported[key] = true
		r.Mistakes = append(r.Mistakes, study.Mistake{Pos: pos, Message: message})
	}
}

// Lack reports that something is missing, unless a mistake in reading that line may be why.
func (r *Reader) Lack(pos study.Pos, format string, args ...any) {
	if !r.IsMisread(pos) && (pos != r.Start() || len(r.misread) == 0) {
		r.Fail(pos, format, args...)
	}
}

// Warn adds a warning. It calls the file of a position among the arguments as the study does, so that a result does
// not depend on the folder that it was computed in.
func (r *Reader) Warn(code, format string, args ...any) {
	for i, arg := range args {
		if pos, ok := arg.(study.Pos); ok {
			args[i] = r.asNamed(pos)
		}
	}
	r.Warnings.Add(code, format, args...)
}

func (r *Reader) asNamed(pos study.Pos) study.Pos {
	for _, source := range r.Study.Sources() {
		if source.Path == pos.File {
			pos.File = source.Name
			break
		}
	}
	return pos
}

// Formula returns nil for a value that is left out or has a mistake.
func (r *Reader) Formula(v study.Value) *expr.Formula { return r.parse(v, expr.Parse) }

// Inequality is Formula for a rule, a condition or a constraint. It returns the margin, which is 0 or more where the
// inequality holds.
func (r *Reader) Inequality(v study.Value) *expr.Formula { return r.parse(v, expr.ParseInequality) }

func (r *Reader) parse(v study.Value, parse func(string) (*expr.Formula, error)) *expr.Formula {
	formula, isKnown := r.formulas[v]
	if isKnown || !v.Given() {
		return formula
	}
	formula, err := parse(v.Text)
	if bad, ok := errors.AsType[*expr.Error](err); ok {
		r.RefuseNonNumber(v)
		r.Fail(r.Study.Locate(v, bad.Offset), "%s", bad.Message)
	}
	r.formulas[v] = formula
	r.origins[formula] = v
	return formula
}

// ErrReported is what a lookup returns for a mistake that has been reported at its own place.
var ErrReported = errors.New("")

// Compile returns nil if there is no formula or it has a mistake.
func (r *Reader) Compile(formula *expr.Formula, lookup func(name string) (expr.Binding, error)) *expr.Program {
	if formula == nil || r.HasGivenUp() {
		return nil
	}
	program, err := expr.Compile(formula, lookup)
	for _, bad := range JoinedErrors[*expr.Error](err) {
		if bad.Message != "" && !r.HasGivenUp() {
			r.Fail(r.Study.Locate(r.origins[bad.Formula], bad.Offset), "%s", bad.Message)
		}
	}
	return program
}

// JoinedErrors returns those of a type among the errors that [errors.Join] has joined.
func JoinedErrors[E error](err error) (found []E) {
	var joined interface{ Unwrap() []error }
	if !errors.As(err, &joined) {
		return nil
	}
	for _, each := range joined.Unwrap() {
		if own, ok := errors.AsType[E](each); ok {
			found = append(found, own)
		}
	}
	return found
}
