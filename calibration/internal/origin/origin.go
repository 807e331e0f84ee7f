// Package origin hands what package study has read for data and tables to the packages that compile the study.
package origin

import "github.com/codecalibration/calibrate/internal/input/dataset"

// Data is the question that a variable puts to its file or its list, with the answer.
type Data struct {
	Query dataset.Query
	Set   *dataset.Set
	// IsWrittenOut is true if a workbook of the study holds the values themselves, and false if it names their file.
	IsWrittenOut bool
}
