package calibration

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
	"github.com/codecalibration/calibrate/internal/prob/sorm"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability"
)

const (
	formMethod     = "form"
	sormMethod     = "sorm"
	integralMethod = "integral"

	// In a study of up to this many situations, every integral is thorough.
	fewSituations = 32
)

func (m *model) readMethod() {
	method := optionOr(m.options.Method, "--method", m.study.Method)
	m.method = strings.ToLower(cmp.Or(method.Text, formMethod))
	methods, isSampling := []string{formMethod, sormMethod, integralMethod}, slices.Contains(sampling.Methods, m.method)
	if m.command == analyseCommand {
		methods = append(methods, sampling.Methods...)
	}
	switch {
	case isSampling && m.command != analyseCommand:
		m.fail(method.Pos, "the method %s is for calibrate analyse; for the full probability here, use the method integral", m.method)
	case !slices.Contains(methods, m.method):
		m.fail(method.Pos, "unknown method %q; %s", method.Text, suggest.Hint(m.method, methods))
	case !isSampling && (m.options.Samples != 0 || m.options.COV != 0):
		m.fail(study.Pos{File: "--method"}, "--samples and --cov stop a sampling method, and %s has its own precision; choose one of %s", m.method, suggest.List(sampling.Methods, 9))
	case m.options.Samples < 0 || !(m.options.COV >= 0):
		m.fail(study.Pos{File: "--method"}, "the samples and the c.o.v. cannot be negative")
	}
	seed, err := cmp.Or(m.study.Seed, study.Value{Text: "1"}), error(nil)
	if m.options.Seed != nil {
		seed = study.Value{Text: strconv.FormatUint(*m.options.Seed, 10), Pos: study.Pos{File: "--seed"}}
	}
	// The JSON result has to hold it exactly.
	if m.seed, err = strconv.ParseUint(seed.Text, 10, 53); err != nil {
		m.fail(seed.Pos, "the seed must be a whole number of at most 15 digits, not %q", seed.Text)
	}
}

// assess fills in the reliability by the model's method, given the first-order solution or the reason that there is none.
func (b *bench) assess(s solution, unsolved error, out *Situation) error {
	b.describe(s, out)
	if unsolved == nil {
		unsolved = b.firstOrder(s, out)
	}
	if unsolved != nil {
		out.FORMBeta = math.NaN()
	}
	if s.points != nil && b.loadHelps(s.points[0].U) {
		return fmt.Errorf("%s varies in time, but makes the limit state larger, so its maxima are not what matters; write it as a load that does harm as it grows, or as a variable that does not vary", b.names[b.varyingLoad()])
	}
	_, isImpossible := errors.AsType[impossibleError](unsolved)
	switch method := b.model.method; {
	case isImpossible:
		return unsolved
	case method == sormMethod && b.isConditional:
		return errors.New("SORM does not apply to a yearly β or one that is given something; use the method form or integral")
	case method == sormMethod && b.structure != nil:
		return errors.New("SORM does not apply to a system; use the method form or integral")
	case unsolved != nil && b.model.command == designCommand: // its partial factors need α, whatever the method
		return unsolved
	case unsolved != nil && slices.Contains([]string{formMethod, sormMethod, "is", "line"}, method):
		return fmt.Errorf("%w; the method integral needs no design point", unsolved)
	case method == formMethod:
		return nil
	case method == sormMethod:
		if err := b.secondOrder(s, out); err != nil {
			return fmt.Errorf("%w; use the method integral", err)
		}
		return nil
	case method == integralMethod:
		demand := sampling.Full(len(b.model.situations) <= fewSituations && !b.isFollowed) // whose every sample is a whole life
		estimate, in, err := b.sample(s, b.integrator(demand), demand.Tolerance)
		out.adopt(estimate, in, true)
		return err
	default:
		estimate, in, err := b.sample(s, func(p sampling.Problem, _ float64) (sampling.Estimate, error) {
			return sampling.Sample(b.model.ctx, p, method, sampling.Goal{Samples: b.model.options.Samples, COV: b.model.options.COV})
		}, sampling.Full(false).Tolerance)
		out.adopt(estimate, in, method == "is" || method == "line")
		return err
	}
}

func (s *Situation) adopt(e sampling.Estimate, in window, buildsOnFORM bool) {
	if buildsOnFORM {
		e.Evaluations += s.Evaluations
	}
	s.window, s.Beta, s.Pf, s.Evaluations, s.Sampling = in, e.Beta, e.Pf, e.Evaluations, new(reliability.Estimate(e))
}

func (b *bench) firstOrder(s solution, out *Situation) error {
	switch {
	case b.isConditional:
		return b.firstOrderGiven(s, out)
	case s.system == nil:
		out.Beta, out.FORMBeta, out.Pf = s.index, s.index, gauss.CDF(-s.index)
		return nil
	}
	out.System = b.describeComponents(s.system.Components)
	result, err := s.system.FirstOrder()
	if err == nil {
		out.Beta, out.FORMBeta, out.Pf, out.System.Bounds = result.Beta, result.Beta, result.Pf, result.Bounds
		b.setAlpha(result.Alpha, out)
	}
	return err
}

func (b *bench) describeComponents(all [][]form.Point) *System {
	system := &System{}
	for i, points := range all {
		if points == nil {
			continue
		}
		c := Component{Name: b.limits[i].name, Beta: points[0].Beta, Pf: gauss.CDF(-points[0].Beta), OtherBetas: otherBetas(points)}
		if points[0].U != nil {
			c.DesignPoint, c.Alpha = b.physical(points[0].U), b.named(points[0].Alpha)
		}
		system.Components = append(system.Components, c)
	}
	return system
}

func (b *bench) secondOrder(s solution, out *Situation) error {
	if s.isCorner {
		return errors.New("SORM is undefined, because the design point is on a corner of the limit state")
	}
	shape, err := sorm.Measure(b.whole, s.points[0], false)
	if err != nil {
		return err
	}
	p, err := shape.Probabilities()
	out.Beta, out.Pf, out.Evaluations = p.Beta, p.Tvedt, out.Evaluations+2*len(shape.Curvatures)
	out.SORM = &reliability.SecondOrder{Breitung: p.Breitung, Hohenbichler: p.Hohenbichler, Tvedt: p.Tvedt, Curvatures: shape.Curvatures}
	return err
}

func (b *bench) samplingProblem(s solution) sampling.Problem {
	p := b.problemWith(func(own *bench) form.LimitState { return own.whole })
	p.Points, p.Hints, p.IsSmooth = s.points, b.hints, b.isSmooth
	return p
}

// problemWith gives each situation its own random numbers, which are the same at every z.
func (b *bench) problemWith(surfaceOn func(*bench) form.LimitState) sampling.Problem {
	p := sampling.Problem{Dimensions: b.variables, Copies: []form.LimitState{surfaceOn(b)}, Seed: b.model.seed, Stream: uint64(b.index)}
	for _, helper := range b.crew {
		// The same steps have succeeded on this bench.
		if helper.load(b.situation, b.frame[b.factorSlot:b.parameterSlot]) == nil && helper.resize(&Situation{Z: b.frame[b.zSlot], Sizes: Values{numbers: b.frame[b.zSlot:b.factorSlot]}, leader: b.leader}) == nil {
			p.Copies = append(p.Copies, surfaceOn(helper))
		}
	}
	if progress := b.model.options.Progress; progress != nil && b.stage != "" {
		p.Progress = func(share float64) { progress(b.stage+": sampling", int(1000*share), 1000) }
	}
	return p
}
