package main

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/input/library"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// isMeantAsModel reports whether a name starts as those of the models do, and those of the codes do not.
func isMeantAsModel(name string) bool {
	first, _, _ := strings.Cut(strings.ToLower(name), "/")
	hasParts := strings.Contains(name, "/")
	startsAlike := func(m codes.Model) bool { return strings.HasPrefix(m.Name, first+"/") }
	return strings.Count(name, "/") > 1 || (hasParts && slices.ContainsFunc(codes.Models(), startsAlike))
}

// showModel prints the model that the first argument names.
func showModel(in invocation, asJSON bool) error {
	m, err := library.Find(in.args[0])
	switch {
	case err != nil:
		return err
	case len(in.args) > 1:
		return errors.New("only a code is written to a file; to change a model, give the variable keys of its own")
	case asJSON:
		return writeCodes(in.stdout, nil, []codes.Model{m})
	}

	blocks := []page.Block{page.Heading(page.Plain(m.Title)), page.Paragraph(page.Plain(m.String()))}
	if slices.Contains(slices.Collect(maps.Values(m.Keys)), library.None) {
		blocks = append(blocks, page.Paragraph("A study has to give what is none."))
	}
	if m.Notes != "" {
		blocks = append(blocks, page.Paragraph(page.Plain(m.Notes)))
	}
	source := page.Paragraph(page.Plain("Source: " + m.Source + ". Confirmed by " + m.Status + "."))
	return page.Print(in.stdout, append(blocks, source, page.Paragraph(codes.Caution)))
}

// modelTable gives one line to each model.
func modelTable() page.Table {
	var rows [][]any
	for _, m := range codes.Models() {
		rows = append(rows, []any{m.Name, m.Status, page.Plain(m.Title)})
	}
	return wholeTable([]string{"Model of a variable", "Confirmed by", ""}, rows)
}

// writeModel writes the keys as text, since some are formulas.
func writeModel(w *jsonout.Writer, m codes.Model) {
	w.Text("name", m.Name)
	w.Text("title", m.Title)
	w.Inline("keys", func() {
		for _, key := range slices.Sorted(maps.Keys(m.Keys)) {
			w.Text(key, m.Keys[key])
		}
	})
	w.Text("unit", m.Unit)
	w.Text("notes", m.Notes)
	w.Text("source", m.Source)
	w.Text("status", m.Status)
}
