package calibration

import (
	"iter"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
)

// Values are named numbers, in the order of the study. A parameter may hold text instead.
type Values struct {
	of      *model.Names // which many Values share
	numbers []float64
}

// named returns the zero value if there are no numbers.
func named(names *model.Names, numbers []float64) Values {
	if numbers == nil {
		return Values{}
	}
	return Values{of: names, numbers: numbers}
}

// listed returns values that are there, even if there are none.
func listed(names []string, numbers []float64) Values {
	return Values{of: &model.Names{Names: names}, numbers: numbers}
}

func (v Values) index(name string) int {
	if v.of == nil {
		return -1
	}
	return slices.Index(v.of.Names, name)
}

// Number returns the number with a name, or NaN if there is none.
func (v Values) Number(name string) float64 {
	if i := v.index(name); i >= 0 {
		return v.numbers[i]
	}
	return math.NaN()
}

// Text returns the text with a name, or "" if there is none.
func (v Values) Text(name string) string {
	if i := v.index(name); i >= 0 && v.of.Texts != nil {
		return v.of.Texts[i]
	}
	return ""
}

// All yields each name with its number, which is NaN for text.
func (v Values) All() iter.Seq2[string, float64] {
	return func(yield func(string, float64) bool) {
		for i, number := range v.numbers {
			if !yield(v.of.Names[i], number) {
				return
			}
		}
	}
}
