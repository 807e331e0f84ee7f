package origin

import "github.com/codecalibration/calibrate/internal/input/dataset"

// A Table is what was read for situations or sections.
type Table struct {
	dataset.Set
	// InCondition has the names of the columns that the key where reads.
	InCondition []string
}
