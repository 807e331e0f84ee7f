package evidence

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"path/filepath"
	"slices"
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
	if err := page.Print(w, slices.Concat([]page.Block{page.Heading(r.title())}, r.finding(), r.candidateTable())); err != nil {
		return err
	}
	for _, line := range r.linesToPaste() {
		if _, err := fmt.Fprintf(w, "\n%s:\n  %s\n", line[0], line[1]); err != nil {
			return err
		}
	}
	return nil
}

func (r *Result) blocks() []page.Block {
	blocks := r.finding()
	for _, warning := range r.Warnings {
		blocks = append(blocks, page.Notice("Warning: "+page.Plain(warning.Message)+"."))
	}
	blocks = slices.Concat(blocks, []page.Block{r.plot()}, r.candidateTable(), []page.Block{page.Heading("For a study")})
	for _, line := range r.linesToPaste() {
		blocks = append(blocks, page.Paragraph(line[0]+":"), page.Paragraph(line[1]))
	}
	return append(blocks, page.Heading("Provenance"), page.Facts{{"Values", r.valuesInBrief()}, {"Program", "calibrate " + version.Number},
		{"Written", version.Written()}, {"SHA-256 of the data", fmt.Sprintf("%x", sha256.Sum256(r.Source.Data))}})
}

func (r *Result) valuesInBrief() string {
	const most = 60
	var texts []string
	for i, value := range r.Values {
		if texts = append(texts, page.AsWritten.Of(value).String()); r.isModel() {
			texts[i] += "\u00a0/\u00a0" + page.AsWritten.Of(r.Predictions[i]).String()
		}
	}
	return suggest.List(texts, most)
}

func (r *Result) valueTable() page.Table {
	t := page.Table{Caption: "The values, in the order of the file", Columns: []string{"No.", page.Plain(r.Column)}, Count: len(r.Values), Row: func(i int) []any {
		row := []any{page.AsWritten.Of(float64(i + 1)), page.AsWritten.Of(r.Values[i])}
		if r.isModel() {
			row = append(row, page.AsWritten.Of(r.Predictions[i]), page.ThreeDecimals.Of(r.Values[i]/r.Predictions[i]))
		}
		return row
	}}
	if r.isModel() {
		t.Columns = append(t.Columns, page.Plain(r.Predicted), "Ratio")
	}
	return t
}

// PDF writes a short report, with the data and the JSON result attached.
func (r *Result) PDF(w io.Writer, isLetter bool) error {
	var result bytes.Buffer
	if err := r.WriteJSON(&result); err != nil {
		return err
	}
	name := page.Plain(r.Source.Name)
	subtitle := "From test results to a design value"
	if r.isModel() {
		subtitle = "The uncertainty of a resistance model"
	}
	return pdf.Write(w, page.Document{Title: r.title(), Subtitle: subtitle, Footer: "calibrate " + version.Number, Cover: r.blocks(),
		Attachments: []page.File{{Name: name, Data: r.Source.Data}, {Name: strings.TrimSuffix(name, filepath.Ext(name)) + "-fit.json", Data: result.Bytes()}}}, isLetter)
}

// Workbook writes the same, with every value.
func (r *Result) Workbook(ctx context.Context, w io.Writer) error {
	return workbook.Write(ctx, w, r.title(), []workbook.Sheet{{Name: "Summary", Title: r.title(), Blocks: r.blocks()}, {Name: "Values", List: new(r.valueTable())}})
}
