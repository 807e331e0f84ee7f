package calibration

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/calibration/study"
)

// ErrNotResult is returned by [ReadResult] for a file that is something else.
var ErrNotResult = errors.New("it is not a result of calibrate")

// savedOptions has the fields of Options, so that one converts to the other.
type savedOptions struct {
	Set           map[string]string `json:"set"`
	Target        string            `json:"target"`
	Code          string            `json:"code"`
	Method        string            `json:"method"`
	Samples       int               `json:"samples"`
	COV           float64           `json:"cov"`
	Seed          *uint64           `json:"seed"`
	Objective     string            `json:"objective"`
	BetaMin       string            `json:"beta_min"`
	Step          string            `json:"step"`
	Pull          string            `json:"pull"`
	Constraints   []string          `json:"constraints"`
	By            string            `json:"by"`
	Firmness      bool              `json:"firmness"`
	Ranges        []string          `json:"ranges"`
	Sweep         string            `json:"sweep"`
	MaterialCurve bool              `json:"material_curve"`
	Aim           string            `json:"aim"`

	Workers  int                                 `json:"-"`
	Progress func(stage string, done, total int) `json:"-"`
}

func (w resultWriter) options(o Options) {
	w.Inline("options", func() {
		w.OptionalText("target", o.Target)
		w.OptionalText("code", o.Code)
		w.OptionalText("method", o.Method)
		w.OptionalText("objective", o.Objective)
		w.OptionalText("beta_min", o.BetaMin)
		w.OptionalText("step", o.Step)
		w.OptionalText("pull", o.Pull)
		w.OptionalText("by", o.By)
		w.OptionalText("sweep", o.Sweep)
		w.OptionalText("aim", o.Aim)
		if o.Samples > 0 {
			w.Number("samples", float64(o.Samples))
		}
		if o.COV > 0 {
			w.Number("cov", o.COV)
		}
		if o.Seed != nil {
			w.Number("seed", float64(*o.Seed))
		}
		if o.Firmness {
			w.Bool("firmness", true)
		}
		if o.MaterialCurve {
			w.Bool("material_curve", true)
		}
		w.Texts("constraints", o.Constraints)
		w.Texts("ranges", o.Ranges)
		w.Inline("set", func() {
			for _, name := range slices.Sorted(maps.Keys(o.Set)) {
				w.Text(name, o.Set[name])
			}
		})
	})
}

func (w resultWriter) sources(sources []study.Source) {
	w.List("sources", func() {
		for _, source := range sources {
			w.Inline("", func() {
				w.Text("name", source.Name)
				w.Text("sha256", fmt.Sprintf("%x", sha256.Sum256(source.Data)))
				if utf8.Valid(source.Data) {
					w.Text("text", string(source.Data))
				} else {
					w.Text("base64", base64.StdEncoding.EncodeToString(source.Data))
				}
			})
		}
	})
}

// savedResult is the part of a JSON result that is read back. A pointer is nil for a number that is left out.
type savedResult struct {
	Format                         float64
	Command, Title, Period, Method string
	By, Aim                        string
	Survived                       float64
	Target                         *float64
	Seed                           uint64
	Options                        savedOptions
	Warnings, Unmet                []Warning
	Goal                           struct {
		Objective   string
		BetaMin     *float64 `json:"beta_min"`
		Step, Pull  *float64
		Constraints []string
	}
	Sets       struct{ Current, Calibrated, Rounded *savedSet }
	Situations []savedSituation
	Sources    []struct {
		Name, Text string
		Base64     []byte
	}
}

type savedSet struct {
	Factors             savedValues
	Objective, Material *float64
	Beta                Statistics
	Situations          []savedSituation
}

type savedSituation struct {
	ID, Family, Name          string
	Weight                    float64
	Beta, Pf, Target, Z, Cost *float64
}

type savedValues struct{ Values }

// UnmarshalJSON keeps the order of the names.
func (v *savedValues) UnmarshalJSON(data []byte) error {
	var numbers map[string]float64
	if err := json.Unmarshal(data, &numbers); err != nil {
		return err
	}
	v.of = &model.Names{}
	for decoder := json.NewDecoder(bytes.NewReader(data)); decoder.More(); {
		token, err := decoder.Token()
		if name, isName := token.(string); isName {
			v.of.Names = append(v.of.Names, name)
			v.numbers = append(v.numbers, numbers[name])
		} else if err != nil {
			return err
		}
	}
	return nil
}

func orNaN(number *float64) float64 { return *cmp.Or(number, new(math.NaN())) }

// ReadResult reads enough of a JSON result to compare it or to compute it again: the study, the options, the
// warnings, the factors, and the weight, β and size of each situation. It is not enough for package reports to
// write its report. A result that holds no Sources gets a Study with only its title.
func ReadResult(in io.Reader) (*Result, error) {
	var saved savedResult
	err := json.NewDecoder(in).Decode(&saved)
	switch {
	case saved.Format > resultFormat && saved.Command != "":
		return nil, fmt.Errorf("this result has format %g and needs a newer release of calibrate; "+
			"this one reads format %d", saved.Format, resultFormat)
	case saved.Command == "" && !errors.Is(err, io.ErrUnexpectedEOF):
		return nil, ErrNotResult
	case err != nil:
		return nil, fmt.Errorf("the file is damaged: %w", err)
	}
	r := saved.restored()
	for _, set := range []*Set{r.Calibrated, r.Rounded} {
		if set != nil && (r.Current == nil || len(set.Situations) != len(r.Current.Situations)) {
			return nil, errors.New("the file is damaged: situations are missing")
		}
	}
	for _, source := range saved.Sources {
		data := slices.Concat(source.Base64, []byte(source.Text)) // of which one is empty
		r.Sources = append(r.Sources, study.Source{Name: source.Name, Path: source.Name, Data: data})
	}
	if r.Sources == nil {
		return r, nil
	}
	r.Study, err = study.Restore(r.Sources)
	if err != nil {
		return nil, fmt.Errorf("the study within it cannot be read: %s", err.Error())
	}
	return r, nil
}

func (s *savedResult) restored() *Result {
	return &Result{
		Command:  s.Command,
		Study:    &study.Study{Title: s.Title},
		Options:  Options(s.Options),
		Target:   orNaN(s.Target),
		Period:   s.Period,
		Aim:      s.Aim,
		Survived: s.Survived,
		Method:   s.Method,
		Seed:     s.Seed,
		Warnings: s.Warnings,
		Unmet:    s.Unmet,
		Goal: Goal{
			Objective:   cmp.Or(s.Goal.Objective, string(objective.Beta)),
			BetaMin:     orNaN(s.Goal.BetaMin),
			Step:        orNaN(s.Goal.Step),
			Pull:        orNaN(s.Goal.Pull),
			Constraints: s.Goal.Constraints,
		},
		Current:    s.Sets.Current.restored(),
		Calibrated: s.Sets.Calibrated.restored(),
		Rounded:    s.Sets.Rounded.restored(),
		Situations: restored(s.Situations),
		By:         s.By,
	}
}

func (s *savedSet) restored() *Set {
	if s == nil {
		return nil
	}
	return &Set{
		Factors:    s.Factors.Values,
		Objective:  orNaN(s.Objective),
		Material:   orNaN(s.Material),
		Beta:       s.Beta,
		Situations: restored(s.Situations),
	}
}

func restored(saved []savedSituation) (situations []Situation) {
	for _, s := range saved {
		situations = append(situations, Situation{
			ID:     s.ID,
			Family: s.Family,
			Name:   s.Name,
			Weight: s.Weight,
			Target: orNaN(s.Target),
			Beta:   orNaN(s.Beta),
			Pf:     orNaN(s.Pf),
			Z:      orNaN(s.Z),
			Cost:   orNaN(s.Cost),
		})
	}
	return situations
}
