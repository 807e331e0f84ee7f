// Package reports turns a finished result into a terminal summary, a workbook
// and a PDF. All three draw on the same tables and charts, and none computes a β.
package reports

// This package holds the order of the sections and the sheets. Their content comes from the packages under internal:
//
//	view         the result as all the others see it, with tallies, cells and phrases
//	charts       curves, histograms and bars
//	results      what was found: factors, β, design points, the years, the checks
//	decisions    the calibration, round values, firmness, material against safety
//	summary      the finding, and the first screen, page and sheet
//	basis        the input, restated
//	worked       one situation worked through
//	provenance   the command, the checksums and the attached files
//	whatif       the live sheet
//	studysheets  the study as sheets that can be edited
//	comparison   several results side by side

import (
	"context"
	"io"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/pdf"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/internal/version"
	"github.com/codecalibration/calibrate/reports/internal/basis"
	"github.com/codecalibration/calibrate/reports/internal/decisions"
	"github.com/codecalibration/calibrate/reports/internal/provenance"
	"github.com/codecalibration/calibrate/reports/internal/results"
	"github.com/codecalibration/calibrate/reports/internal/studysheets"
	"github.com/codecalibration/calibrate/reports/internal/summary"
	"github.com/codecalibration/calibrate/reports/internal/view"
	"github.com/codecalibration/calibrate/reports/internal/whatif"
	"github.com/codecalibration/calibrate/reports/internal/worked"
)

// Options change the form of a PDF. The zero value gives A4 pages.
type Options struct{ Letter bool }

// Summary writes one screen of text. It leaves out the warnings, which a program prints with its errors.
func Summary(w io.Writer, result *calibration.Result) error {
	return page.Print(w, summary.Terminal(view.New(result)))
}

// PDF writes the report that a committee reads. [PDFContext] can be cancelled.
func PDF(w io.Writer, result *calibration.Result, options Options) error {
	return PDFContext(context.Background(), w, result, options)
}

// PDFContext writes the report that a committee reads. If ctx ends first, it writes nothing and returns an error.
func PDFContext(ctx context.Context, w io.Writer, result *calibration.Result, options Options) error {
	r := view.New(result)
	contours, err := contoursOf(ctx, r)
	if err != nil {
		return err
	}
	steps, err := workedStepsOf(ctx, r)
	if err != nil {
		return err
	}
	attachments, err := provenance.Attachments(r)
	if err != nil {
		return err
	}

	sections := []func(*view.Report) page.Section{
		basis.Section,
		results.Reliability,
		results.Years,
		func(r *view.Report) page.Section { return decisions.Calibration(r, contours) },
		decisions.Rounding,
		decisions.Firmness,
		decisions.Material,
		results.DesignPoints,
		results.Checks,
		func(r *view.Report) page.Section { return worked.Section(r, steps) },
		provenance.OfPDF,
		results.Listing,
	}

	document := page.Document{
		Title:       r.Title(),
		Subtitle:    summary.Subtitle(r),
		Footer:      footer(),
		Cover:       summary.Cover(r),
		Attachments: attachments,
	}
	for _, sectionOf := range sections {
		if err := ctx.Err(); err != nil {
			return err
		}
		section := sectionOf(r)
		if len(section.Blocks) > 0 {
			document.Sections = append(document.Sections, section)
		}
	}
	return pdf.WriteContext(ctx, w, document, options.Letter)
}

func footer() string { return "calibrate " + version.Number }

// Workbook writes an Excel workbook with a row for every situation. It is a study too, which can be edited and
// computed again.
func Workbook(ctx context.Context, w io.Writer, result *calibration.Result) error {
	r := view.New(result)
	tables, err := whatIfTablesOf(ctx, r)
	if err != nil {
		return err
	}
	packed, err := provenance.PackedSheet(r)
	if err != nil {
		return err
	}
	whatIf, whatIfData := whatif.Sheets(r, tables)

	sheets := slices.Concat(
		sheetOf("Summary", page.Section{Title: r.Title(), Blocks: summary.Sheet(r)}),
		whatIf,
		sheetOf("Years", results.Years(r)),
		sheetOf("Round values", decisions.Rounding(r)),
		sheetOf("Firmness", decisions.Firmness(r)),
		sheetOf("Material", decisions.Material(r)),
		[]workbook.Sheet{
			{Name: "Situations", List: results.SituationSheet(r)},
			{Name: "Design points", List: results.DesignPointSheet(r)},
		},
		sheetOf("Basis", basis.Section(r)),
		studysheets.InResult(r),
		sheetOf("Checks", results.Checks(r)),
		sheetOf("Provenance", provenance.OfWorkbook(r)),
		whatIfData,
		[]workbook.Sheet{packed},
	)
	return workbook.Write(ctx, w, r.Title(), sheets)
}

// sheetOf returns a section as one sheet, or none if it is empty.
func sheetOf(name string, section page.Section) []workbook.Sheet {
	if len(section.Blocks) == 0 {
		return nil
	}
	return []workbook.Sheet{{Name: name, Title: section.Title, Blocks: section.Blocks}}
}

// StudyWorkbook writes a study as a workbook that [study.Read] reads.
func StudyWorkbook(ctx context.Context, w io.Writer, s *study.Study) error {
	return workbook.Write(ctx, w, page.Plain(s.Title), studysheets.Of(s))
}
