package view

import (
	"fmt"
	"strings"

	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// ReadingInWords says of a file or a list what it was read for, which rows were used, and what was left out.
func (r *Report) ReadingInWords(reading detail.Reading) string {
	const mostFamilies = 4

	subject := "The " + reading.Use
	if reading.Use == detail.ForVariable {
		subject = "The data of " + page.Symbol(reading.Variable)
	}
	if r.HasFamilies() && len(reading.Families) < len(r.Families) {
		subject += page.Plain(" in " + suggest.List(reading.Families, mostFamilies))
	}

	source := "stand in the study"
	if reading.File != "" {
		source = "are from " + reading.File
	}
	if reading.File != "" && reading.Column != "" {
		source += fmt.Sprintf(", under “%s”", reading.Column)
	}
	return strings.TrimSpace(subject + " " + page.Plain(source+". "+reading.InWords))
}

// ReadingsInWords has a paragraph for each of the first readings that a test selects.
func (r *Report) ReadingsInWords(isWanted func(detail.Reading) bool, most int) (blocks []page.Block) {
	rest := 0
	for _, reading := range r.Evidence.Readings {
		switch {
		case !isWanted(reading):
		case len(blocks) < most:
			blocks = append(blocks, page.Paragraph(r.ReadingInWords(reading)))
		default:
			rest++
		}
	}
	if rest > 0 {
		blocks = append(blocks, page.Paragraph(fmt.Sprintf("The JSON result lists %d more under “data”.", rest)))
	}
	return blocks
}

// IsFromFile reports whether a reading is of a file, or has left something out of what stands in the study.
func IsFromFile(reading detail.Reading) bool { return reading.File != "" || reading.Omissions != nil }

// IsNotable reports whether a reading was of one sheet among others, or left something out, or is a variable's file.
func IsNotable(reading detail.Reading) bool {
	isDataFile := reading.Use == detail.ForVariable && reading.File != ""
	return isDataFile || reading.Sheet != "" || reading.Omissions != nil
}
