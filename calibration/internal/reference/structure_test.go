package reference

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A structure is one situation of a study. Every name that a formula reads has a value that can be set.
type structure struct {
	*study.Study
	// The period runs from the age start to the age end.
	start, end float64

	places   map[string]int
	values   []float64
	programs map[string]*expr.Program
	scratch  []float64
	samples  map[*study.Variable]dist.Distribution
}

func sure[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// structuresOf returns the situations of a study in their order.
func structuresOf(s *study.Study) (all []*structure) {
	families := s.Families
	if families == nil {
		families = []study.Family{{}}
	}
	for _, family := range families {
		laid := *s
		laid.Part = layOver(s.Part, family.Part)
		for _, parameters := range gridOf(laid.Part) {
			all = append(all, newStructure(&laid, parameters))
		}
	}
	return all
}

// layOver lets a family's parameters and variables replace those of the top level.
func layOver(top, family study.Part) study.Part {
	top.Parameters = slices.Concat(top.Parameters, family.Parameters)
	top.Variables = slices.Clone(top.Variables)
	for _, own := range family.Variables {
		i := slices.IndexFunc(top.Variables, func(v study.Variable) bool { return v.Name.Text == own.Name.Text })
		top.Variables[i] = own
	}
	return top
}

// gridOf returns the parameters of each point of the grid. Of two with one name, the later counts.
func gridOf(part study.Part) [][]study.Entry {
	points := [][]study.Entry{part.Parameters}
	var grid []study.Axis
	if part.Situations != nil {
		grid = part.Situations.Grid
	}
	isKind := func(axis study.Axis) bool { return axis.Name.Text == "kind" }
	if data := part.Variables[0].Data; data != nil && !slices.ContainsFunc(grid, isKind) {
		if _, isGrouped := find(data.Keys, "by"); isGrouped {
			kinds := study.Axis{Name: study.Value{Text: "kind"}, Values: []study.Value{{Text: "1"}, {Text: "2"}}}
			grid = append([]study.Axis{kinds}, grid...)
		}
	}
	for _, axis := range grid {
		var crossed [][]study.Entry
		for _, point := range points {
			for _, value := range axis.Values {
				crossed = append(crossed, append(slices.Clone(point), study.Entry{Name: axis.Name, Value: value}))
			}
		}
		points = crossed
	}
	return points
}

func newStructure(written *study.Study, parameters []study.Entry) *structure {
	s := &structure{Study: written, places: map[string]int{}, programs: map[string]*expr.Program{}}
	s.samples = map[*study.Variable]dist.Distribution{}
	s.scratch = make([]float64, 1000)
	s.start = years(s.Time.Survived)
	s.end = s.start + cmp.Or(years(s.Period), 1)
	for _, p := range parameters {
		s.set(p.Name.Text, s.eval(p.Value.Text))
	}
	values := map[string]float64{}
	for _, f := range s.Factors {
		values[f.Name.Text] = s.eval(f.Value.Text)
	}
	s.takeFactors(values)
	return s
}

// takeFactors gives a factor that is per some parameter the value of this situation's own, if there is one.
func (s *structure) takeFactors(values map[string]float64) {
	s.take(values)
	for _, f := range s.Factors {
		if !f.Per.Given() {
			continue
		}
		if own, ok := values[fmt.Sprint(f.Name.Text, "_", s.eval(f.Per.Text))]; ok {
			s.set(f.Name.Text, own)
		}
	}
}

// years reads a length of time, and returns 0 if none is given.
func years(v study.Value) float64 {
	if !v.Given() {
		return 0
	}
	number, unit, _ := strings.Cut(v.Text, " ")
	perYear := map[string]float64{"year": 1, "month": 12}[strings.TrimSuffix(unit, "s")]
	return sure(strconv.ParseFloat(number, 64)) / perYear
}

func find(entries []study.Entry, name string) (text string, ok bool) {
	for _, e := range entries {
		if e.Name.Text == name {
			return e.Value.Text, true
		}
	}
	return "", false
}

func (s *structure) place(name string) int {
	i, ok := s.places[name]
	if !ok {
		i = len(s.values)
		s.places[name] = i
		s.values = append(s.values, math.NaN())
	}
	return i
}

func (s *structure) set(name string, value float64) {
	i := s.place(name)
	s.values[i] = value
}

func (s *structure) program(text string) *expr.Program {
	if p := s.programs[text]; p != nil {
		return p
	}
	parse := expr.Parse
	if strings.Contains(text, ">=") || strings.Contains(text, "<=") { // an if of the generator has > or <
		parse = expr.ParseInequality
	}
	s.programs[text] = sure(expr.Compile(sure(parse(text)), func(name string) (expr.Binding, error) {
		if definition, ok := find(s.Define, name); ok {
			return expr.Binding{Formula: sure(expr.Parse(definition))}, nil
		}
		return expr.Binding{Input: s.place(name)}, nil
	}))
	return s.programs[text]
}

// eval returns the value of a formula, or the margin of an inequality.
func (s *structure) eval(text string) float64 {
	p := s.program(text)
	return p.Eval(s.values, s.scratch)
}

// reads reports whether a formula uses a name, if only through a definition.
func (s *structure) reads(text, name string) bool {
	return slices.Contains(s.program(text).Inputs(), s.place(name))
}
