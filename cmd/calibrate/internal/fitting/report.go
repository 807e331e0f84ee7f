package fitting

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/pdf"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/internal/version"
)

// mostNotices is how many warnings a report shows.
const mostNotices = 30

func (r *Result) title() string {
	t := r.task
	title := "“" + t.set.Header + "”"
	if other := t.prediction() + t.set.StressHeader; other != "" { // of which there is one at most
		title += " against “" + other + "”"
	}
	return page.Plain(title + " in " + t.source.Name)
}

// stem is the name of the reports, without an extension.
func (r *Result) stem() string {
	name := page.Plain(r.task.source.Name)
	return strings.TrimSuffix(name, filepath.Ext(name)) + "-fit"
}

// opening says which rows were used, and what was found from them.
func (r *Result) opening() []page.Block {
	account := page.Paragraph(page.Plain(r.task.set.InWords()))
	return append([]page.Block{account}, r.outcome.finding()...)
}

func (r *Result) linesToPaste() (blocks []page.Block) {
	for _, s := range r.outcome.snippets() {
		if s.lines == nil {
			blocks = append(blocks, page.Paragraph(s.label+"."))
		} else {
			blocks = append(blocks, page.Listing{Label: s.label + ":", Lines: s.lines})
		}
		if s.note != "" {
			blocks = append(blocks, page.Paragraph(s.note))
		}
	}
	return blocks
}

// Summary writes about one screen of text, without the warnings.
func (r *Result) Summary(w io.Writer) error {
	title := []page.Block{page.Heading(r.title())}
	return page.Print(w, slices.Concat(title, r.opening(), r.outcome.tables(), r.linesToPaste()))
}

// PDF writes a short report, with the data and the JSON result attached.
func (r *Result) PDF(ctx context.Context, w io.Writer, isLetter bool) error {
	source := r.task.source
	var result bytes.Buffer
	if err := r.writeJSON(&result, len(source.Data) <= largeFile); err != nil {
		return err
	}

	document := page.Document{
		Title:    r.title(),
		Subtitle: r.outcome.subject(),
		Footer:   "calibrate " + version.Number,
		Cover:    r.blocks(".pdf", "The data and the JSON result are attached to this PDF."),
		Attachments: []page.File{
			{Name: page.Plain(source.Name), Data: source.Data},
			{Name: r.stem() + ".json", Data: result.Bytes()},
		},
	}
	return pdf.WriteContext(ctx, w, document, isLetter)
}

// Workbook writes the same report as [Result.PDF], a sheet of the values, and a hidden one with the data and the JSON.
func (r *Result) Workbook(ctx context.Context, w io.Writer) error {
	var result bytes.Buffer
	if err := r.WriteFigures(&result); err != nil {
		return err
	}
	packed := slices.Concat(
		[][]string{{"File", "Content, compressed; calibrate verify reads it"}},
		table.Pack(table.PackedResult, result.Bytes()),
		table.Pack("(data)", r.task.source.Data),
	)

	carried := "A hidden sheet holds the file as it was read."
	values := r.task.valueTable()
	if n := r.task.count(); n > values.Count {
		carried += fmt.Sprintf(" The sheet Values has the first %d of the %d values.", values.Count, n)
	}
	sheets := []workbook.Sheet{
		{Name: "Summary", Title: r.title(), Blocks: r.blocks(".xlsx", carried)},
		{Name: "Values", List: &values},
		workbook.HiddenText(table.PackedSheet, packed),
	}
	return workbook.Write(ctx, w, r.title(), sheets)
}

// blocks returns the report that the PDF and the workbook share. It takes the extension of the report's file,
// and the sentence on how that carries the input.
func (r *Result) blocks(extension, carried string) []page.Block {
	blocks := r.opening()
	for _, warning := range firstOf(r.Warnings, mostNotices) {
		blocks = append(blocks, page.Notice("Warning: "+page.Plain(warning.Message)+"."))
	}
	if more := len(r.Warnings) - mostNotices; more > 0 {
		blocks = append(blocks, page.Notice(fmt.Sprintf("The JSON result has %d more.", more)))
	}

	for _, chart := range r.outcome.charts() {
		blocks = append(blocks, chart)
	}
	blocks = append(blocks, r.outcome.tables()...)
	blocks = append(blocks, page.Heading("For a study"))
	blocks = append(blocks, r.linesToPaste()...)

	facts := page.Facts{
		{"Program", "calibrate " + version.Number},
		{"Written", version.Written()},
		{"Command", r.task.commandLine()},
		{"SHA-256 of the data", checksum(r.task.source.Data)},
		{"To verify", "calibrate verify " + page.ShellQuoted(r.stem()+extension)},
		{"What that shows", carried + " Verifying shows that the figures follow from those data. " +
			"It does not show that the data are right: compare the SHA-256 with that of the agreed file."},
	}
	if r.task.count() <= mostListedValues {
		facts = slices.Insert(facts, 0, [2]string{"Values", r.task.valuesInWords()})
	}
	return append(blocks, page.Heading("Provenance"), facts)
}

// commandLine is the command that gives this result.
func (t *task) commandLine() string {
	words := []string{"calibrate", "fit", page.ShellQuoted(t.source.Name)}
	for _, s := range t.given() {
		for _, typed := range s.typed() {
			words = append(words, "--"+s.Name)
			if !s.IsSwitch() {
				words = append(words, page.ShellQuoted(typed))
			}
		}
	}
	return strings.Join(words, " ")
}
