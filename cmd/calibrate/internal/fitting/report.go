package fitting

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/pdf"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/internal/version"
)

func (r *Result) title() string {
	if r.isModel() {
		return page.Plain(fmt.Sprintf("“%s” against “%s” in %s", r.Column, r.Predicted, r.Source.Name))
	}
	return page.Plain(fmt.Sprintf("“%s” in %s", r.Column, r.Source.Name))
}

// Summary writes one screen of text, without the warnings. The lines to paste are never wrapped.
func (r *Result) Summary(w io.Writer) error {
	blocks := []page.Block{page.Heading(r.title())}
	blocks = append(blocks, r.finding()...)
	blocks = append(blocks, r.candidateTable()...)
	if err := page.Print(w, blocks); err != nil {
		return err
	}

	for _, s := range r.snippets() {
		if _, err := fmt.Fprintf(w, "\n%s:\n  %s\n", s.label, s.yaml); err != nil {
			return err
		}
	}
	return nil
}

// PDF writes a short report, with the data and the JSON result attached.
func (r *Result) PDF(w io.Writer, isLetter bool) error {
	var result bytes.Buffer
	if err := r.WriteJSON(&result); err != nil {
		return err
	}

	subtitle := "From test results to a design value"
	if r.isModel() {
		subtitle = "The uncertainty of a resistance model"
	}
	name := page.Plain(r.Source.Name)
	document := page.Document{
		Title:    r.title(),
		Subtitle: subtitle,
		Footer:   "calibrate " + version.Number,
		Cover:    r.blocks(),
		Attachments: []page.File{
			{Name: name, Data: r.Source.Data},
			{Name: strings.TrimSuffix(name, filepath.Ext(name)) + "-fit.json", Data: result.Bytes()},
		},
	}
	return pdf.Write(w, document, isLetter)
}

// Workbook writes the same report as [Result.PDF], and a sheet with every value.
func (r *Result) Workbook(ctx context.Context, w io.Writer) error {
	sheets := []workbook.Sheet{
		{Name: "Summary", Title: r.title(), Blocks: r.blocks()},
		{Name: "Values", List: new(r.valueTable())},
	}
	return workbook.Write(ctx, w, r.title(), sheets)
}

// blocks returns the report that the PDF and the workbook share.
func (r *Result) blocks() []page.Block {
	blocks := r.finding()
	for _, warning := range r.Warnings {
		blocks = append(blocks, page.Notice("Warning: "+page.Plain(warning.Message)+"."))
	}
	blocks = append(blocks, r.plot())
	blocks = append(blocks, r.candidateTable()...)

	blocks = append(blocks, page.Heading("For a study"))
	for _, s := range r.snippets() {
		blocks = append(blocks, page.Paragraph(s.label+":"), page.Paragraph(s.yaml))
	}

	provenance := page.Facts{
		{"Values", r.valuesInBrief()},
		{"Program", "calibrate " + version.Number},
		{"Written", version.Written()},
		{"SHA-256 of the data", fmt.Sprintf("%x", sha256.Sum256(r.Source.Data))},
	}
	return append(blocks, page.Heading("Provenance"), provenance)
}

// valuesInBrief lists the first values, each with its prediction if it has one.
func (r *Result) valuesInBrief() string {
	const maxListed = 60
	var texts []string
	for i, value := range r.Values {
		text := page.AsWritten.Of(value).String()
		if r.isModel() {
			text += "\u00a0/\u00a0" + page.AsWritten.Of(r.Predictions[i]).String()
		}
		texts = append(texts, text)
	}
	return suggest.List(texts, maxListed)
}

// valueTable has a row for every value.
func (r *Result) valueTable() page.Table {
	columns := []string{"No.", page.Plain(r.Column)}
	if r.isModel() {
		columns = append(columns, page.Plain(r.Predicted), "Ratio")
	}

	row := func(i int) []any {
		cells := []any{page.AsWritten.Of(float64(i + 1)), page.AsWritten.Of(r.Values[i])}
		if r.isModel() {
			ratio := r.Values[i] / r.Predictions[i]
			cells = append(cells, page.AsWritten.Of(r.Predictions[i]), page.ThreeDecimals.Of(ratio))
		}
		return cells
	}
	return page.Table{
		Caption: "The values, in the order of the file",
		Columns: columns,
		Count:   len(r.Values),
		Row:     row,
	}
}
