package calibration

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A model is a study made ready for one computation.
type model struct {
	ctx     context.Context
	study   *study.Study
	options Options
	command command

	method      string
	seed        uint64
	period      float64 // in years
	factors     []Factor
	usedFactors map[int]bool
	codes       map[string]*loadedCode // nil for one that cannot be read
	codeFiles   []study.Source
	isExact     bool
	clock       clock
	lessons
	demands
	families   []*family
	situations []situation
	benches    []*bench
	lastSearch *search // that calibrated it, or nil

	variedRanges []variation
	swept        variation

	formulas map[study.Value]*expr.Formula // nil for one that does not parse
	origins  map[*expr.Formula]study.Value
	stored   int // marginals kept for reuse

	mistakes study.Mistakes
	reported map[study.Pos]bool
	misread  map[study.Pos]bool // the lines with a mistake from reading, at column 0
	warnings []Warning
}

func newModel(ctx context.Context, s *study.Study, options Options, c command) (*model, error) {
	m := &model{ctx: ctx, study: s, options: options, command: c, mistakes: s.Mistakes(),
		formulas: map[study.Value]*expr.Formula{}, origins: map[*expr.Formula]study.Value{},
		usedFactors: map[int]bool{}, reported: map[study.Pos]bool{}, misread: map[study.Pos]bool{}}
	for _, mistake := range m.mistakes {
		m.misread[lineOf(mistake.Pos)] = true
	}
	m.readPeriod()
	m.readClock()
	m.readFactors()
	m.readMethod()
	m.loadCodes()
	top, forced := m.applyOptions()
	m.requireValues()
	m.readDemands()
	if m.layFamilies(top, forced) {
		m.applyDottedSettings()
		needed, anywhere := m.traceNames()
		m.readSections()
		m.expand()
		m.readPull()
		m.reportUnused(needed, anywhere)
		m.warnOfIdleCodeSettings()
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(m.mistakes) == 0 {
		m.normaliseWeights()
	}
	if len(m.mistakes) > 0 {
		return nil, m.mistakes
	}
	return m, nil
}

func lineOf(pos study.Pos) study.Pos {
	pos.Column = 0
	return pos
}

// fail records one mistake for each place, however many situations share it.
func (m *model) fail(pos study.Pos, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	key := pos
	if pos.Line == 0 {
		key.Sheet = message
	}
	if !m.reported[key] && !m.hasGivenUp() {
		m.reported[key] = true
		m.mistakes = append(m.mistakes, study.Mistake{Pos: pos, Message: message})
	}
}

// lack reports that something is missing, unless a mistake in reading that line may be why.
func (m *model) lack(pos study.Pos, format string, args ...any) {
	if !m.misread[lineOf(pos)] && (pos != m.start() || len(m.misread) == 0) {
		m.fail(pos, format, args...)
	}
}

// start is where a mistake of the study as a whole is reported.
func (m *model) start() study.Pos { return study.Pos{File: m.study.File} }

func (m *model) hasGivenUp() bool { return len(m.mistakes) >= limits.Mistakes }

// warn calls a file as the study does, so that a result does not depend on the folder that it was computed in.
func (m *model) warn(code, format string, args ...any) {
	for i, arg := range args {
		if pos, ok := arg.(study.Pos); ok {
			for _, source := range m.study.Sources() {
				if source.Path == pos.File {
					pos.File = source.Name
					break
				}
			}
			args[i] = pos
		}
	}
	if warning := (Warning{code, fmt.Sprintf(format, args...)}); !slices.Contains(m.warnings, warning) {
		m.warnings = append(m.warnings, warning)
	}
}

// number reads a value that may be a formula of numbers, but of no names. It returns NaN after a mistake.
func (m *model) number(v study.Value, what string) float64 {
	if !v.Given() {
		return math.NaN()
	}
	value, ok := constantValue(v.Text)
	switch {
	case ok:
		return value
	case notNumbers[0].pattern.MatchString(v.Text):
		m.fail(v.Pos, "%s is %s", v.Text, notNumbers[0].advice)
	case strings.Contains(v.Text, ","):
		m.fail(v.Pos, "%s must be a number, not %q; write decimals with a point, not a comma", what, v.Text)
	default:
		m.fail(v.Pos, "%s must be a number, not %q", what, v.Text)
	}
	return math.NaN()
}

func constantValue(text string) (float64, bool) {
	if value, ok := expr.Number(text); ok {
		return value, true
	}
	formula, err := expr.Parse(text)
	if err != nil || len(formula.Names()) > 0 {
		return 0, false
	}
	// The study may have a value named gamma, and only its own lookup can tell.
	program, err := expr.Compile(formula, func(name string) (none expr.Binding, err error) {
		if name != "gamma" {
			err = errReported
		}
		return none, err
	})
	if err != nil {
		return 0, false
	}
	value := program.Eval(nil, make([]float64, program.ScratchSize()))
	return value, isFinite(value)
}

func isFinite(x float64) bool { return math.Abs(x) < math.Inf(1) }

func (m *model) readFactors() {
	free := 0
	for _, written := range m.study.Factors {
		name, bounds := written.Name, written.Bounds
		f := Factor{Name: name.Text, Current: m.number(written.Value, "the value of "+name.Text),
			Min: m.number(bounds.Lo, "min"), Max: m.number(bounds.Hi, "max")}
		switch {
		case bounds.Lo.Given() != bounds.Hi.Given():
			m.lack(name.Pos, "the factor %s needs both min and max to be calibrated, or neither to be fixed", f.Name)
		case f.Min > f.Max:
			m.fail(bounds.Lo.Pos, "the min of %s, %g, is above its max, %g", f.Name, f.Min, f.Max)
		case f.IsFree():
			if free++; free == limits.FreeFactors+1 {
				m.fail(name.Pos, "more factors are free than the limit of %d", limits.FreeFactors)
			}
		}
		m.factors = append(m.factors, f)
	}
}

func (m *model) currentFactors() []float64 {
	values := make([]float64, len(m.factors))
	for i, f := range m.factors {
		values[i] = f.Current
	}
	return values
}
