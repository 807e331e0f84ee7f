package reports

import (
	"context"
	"io"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/pdf"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/reports/internal/comparison"
)

const comparisonTitle = "Comparison of calibrations"

// A Comparison sets two or more results side by side.
type Comparison []Entry

// An Entry is a result, which may come from [calibration.ReadResult], under the name that a comparison shows.
type Entry struct {
	Name   string
	Result *calibration.Result
}

// content returns the comparison as the type that makes its tables.
func (c Comparison) content() comparison.Comparison {
	entries := make(comparison.Comparison, len(c))
	for i, e := range c {
		entries[i] = comparison.Entry(e)
	}
	return entries
}

// Summary writes the comparison as text.
func (c Comparison) Summary(w io.Writer) error {
	return page.Print(w, c.content().Terminal())
}

// PDF writes the comparison as a report.
func (c Comparison) PDF(w io.Writer, options Options) error {
	content := c.content()
	document := page.Document{
		Title:    comparisonTitle,
		Subtitle: content.Subtitle(),
		Footer:   footer(),
		Cover:    content.Cover(),
		Sections: []page.Section{content.Inputs()},
	}

	reliability := content.Reliability()
	if len(reliability.Blocks) > 0 {
		document.Sections = append(document.Sections, reliability)
	}
	return pdf.Write(w, document, options.Letter)
}

// Workbook writes the comparison with a row for every situation.
func (c Comparison) Workbook(ctx context.Context, w io.Writer) error {
	content := c.content()
	inputs := content.Inputs()
	return workbook.Write(ctx, w, comparisonTitle, []workbook.Sheet{
		{Name: "Summary", Title: comparisonTitle, Blocks: append(content.Cover(), content.Reliability().Blocks...)},
		{Name: "Inputs", Title: inputs.Title, Blocks: inputs.Blocks},
		{Name: "Situations", List: content.SituationSheet()},
	})
}

// WriteJSON writes the comparison as docs/results.md describes it.
func (c Comparison) WriteJSON(out io.Writer) error { return c.content().WriteJSON(out) }

// Warnings returns what makes the comparison doubtful, and each result's own warnings and unmet requirements under
// its name.
func (c Comparison) Warnings() (warnings []calibration.Warning) { return c.content().Warnings() }
