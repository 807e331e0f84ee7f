package trials

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/compile"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/study"
)

// A Request is what the options of package calibration ask to be tried.
type Request struct {
	Firmness bool
	Ranges   []string
	Sweep    string
}

// A Plan is a request that has been read and checked.
type Plan struct {
	model   *model.Model
	options resolve.Options

	testsAssumptions bool
	ranges           []variation
	swept            variation
	// Warnings are those that its variations give rise to.
	Warnings model.Warnings
}

// A variation is an input with the values at which the study is to be calibrated again.
type variation struct {
	name   study.Value
	values []float64
}

// NewPlan reads the ranges that are in force and the sweep, and checks that the study takes their ends. The model is
// that of the options.
func NewPlan(ctx context.Context, m *model.Model, options resolve.Options, request Request) (*Plan, error) {
	p := &Plan{model: m, options: options, testsAssumptions: request.Firmness || len(request.Ranges) > 0}
	r := reader.New(m.Study)
	ranges := readRanges(r, request.Ranges)
	if p.testsAssumptions {
		p.ranges = ranges
	}
	if request.Sweep != "" {
		p.swept = readSweep(r, request.Sweep)
	}
	variations := append(slices.Clone(p.ranges), p.swept)
	for _, v := range variations {
		refuseGroups(r, m, v)
	}
	if len(r.Mistakes) > 0 {
		return nil, r.Mistakes
	}

	for _, v := range variations {
		if err := p.checkEnds(ctx, v); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// refuseGroups refuses to vary a parameter that says which factors there are, since each trial would have others.
func refuseGroups(r *reader.Reader, m *model.Model, v variation) {
	for _, f := range m.Factors {
		if v.name.Given() && f.Group.Per == v.name.Text {
			r.Fail(v.name.Pos, "%s cannot have a range or a sweep, since %s is one factor per %[1]s",
				v.name.Text, f.Group.General)
		}
	}
}

func (p *Plan) checkEnds(ctx context.Context, v variation) error {
	if v.values == nil {
		return nil
	}
	for _, value := range [...]float64{v.values[0], v.values[len(v.values)-1]} {
		variant, err := p.variant(ctx, []variation{v}, []float64{value})
		if err != nil {
			return err
		}
		isNew := func(w model.Warning) bool { return w.Code == "overridden" && !slices.Contains(p.model.Warnings, w) }
		if slices.ContainsFunc(variant.Warnings, isNew) {
			p.Warnings.Add("overridden", "%s is varied at the top level, but families and situations that have "+
				"their own keep it", v.name.Text)
		}
	}
	return nil
}

// readRanges lets a range of the options replace the study's of the same name.
func readRanges(r *reader.Reader, options []string) (ranges []variation) {
	add := func(v variation) {
		if len(v.values) != 2 || !(v.values[0] < v.values[1]) {
			r.Fail(v.name.Pos, "the range of %s needs two numbers, the lower first", v.name.Text)
		}
		ranges = slices.DeleteFunc(ranges, func(other variation) bool { return other.name.Text == v.name.Text })
		ranges = append(ranges, v)
	}
	for _, written := range r.Study.Ranges {
		lo, hi := r.Number(written.Lo, "the end of a range"), r.Number(written.Hi, "the end of a range")
		add(variation{name: written.Name, values: []float64{lo, hi}})
	}
	for _, text := range options {
		add(readVariation(r, text, ":", "--range", "NAME=LOW:HIGH, as in V_Q=0.2:0.4"))
	}
	return ranges
}

func readVariation(r *reader.Reader, text, separator, flag, shape string) variation {
	name, list, _ := strings.Cut(text, "=")
	pos := study.Pos{File: flag + " " + name}
	v := variation{name: study.Value{Text: strings.TrimSpace(name), Pos: pos}}
	for part := range strings.SplitSeq(list, separator) {
		if part != "" {
			v.values = append(v.values, r.Number(study.Value{Text: strings.TrimSpace(part), Pos: pos}, "a value"))
		}
	}
	if !v.name.Given() || len(v.values) < 2 {
		r.Fail(study.Pos{File: flag}, "%s takes %s, not %q", flag, shape, text)
		v.values = []float64{0, 1} // so that no further mistake follows from this one
	}
	return v
}

func readSweep(r *reader.Reader, text string) variation {
	const usualCount, mostCount = 7, 200
	const shape = "NAME=FROM:TO:COUNT or NAME=A,B,C, as in V_Q=0.2:0.4:5"
	if !strings.Contains(text, ":") {
		v := readVariation(r, text, ",", "--sweep", shape)
		slices.Sort(v.values)
		return v
	}

	v := readVariation(r, text, ":", "--sweep", shape)
	from, to := min(v.values[0], v.values[1]), max(v.values[0], v.values[1])
	count := float64(usualCount)
	if len(v.values) > 2 {
		count = v.values[2]
	}
	if len(v.values) > 3 || !(count >= 2 && count <= mostCount && count == math.Floor(count)) {
		r.Fail(v.name.Pos, "a sweep is FROM:TO:COUNT, where the count is a whole number from 2 to %d", mostCount)
		return v
	}
	v.values = nil
	for i := range int(count) {
		v.values = append(v.values, reader.GridValue(from, to, i, int(count)))
	}
	return v
}

// variant compiles the study with each variation at a value. A factor is held at its value.
func (p *Plan) variant(ctx context.Context, variations []variation, values []float64) (*model.Model, error) {
	options := p.options
	options.MaterialCurve = false
	options.Held = map[int]float64{}
	options.Set = map[string]string{}
	maps.Copy(options.Set, p.options.Set)
	for k, v := range variations {
		name, text := v.name.Text, strconv.FormatFloat(values[k], 'g', -1, 64)
		switch factors := model.FactorsNamed(p.model.Factors, name); {
		case factors != nil:
			for _, i := range factors {
				options.Held[i] = values[k]
			}
		case name == "target":
			options.Target = text
		case name == "beta_min":
			options.BetaMin = text
		default:
			options.Set[name] = text
		}
	}

	variant, err := compile.Study(ctx, p.model.Study, options, assess.Refusals)
	if mistakes, ok := errors.AsType[study.Mistakes](err); ok {
		for i := range mistakes {
			if mistakes[i].Pos.Line == 0 { // an option that the user did not type
				mistakes[i].Pos = variations[0].name.Pos
			}
		}
	}
	return variant, err
}
