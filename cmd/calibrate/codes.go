package main

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
)

func declareCodes(flags *pflag.FlagSet) func(invocation) error {
	asJSON := flags.Bool("json", false, "print the codes, the targets and the models as JSON")

	return func(in invocation) error {
		if len(in.args) > 2 {
			return errors.New("codes takes a name and one file")
		}

		if len(in.args) > 0 && isMeantAsModel(in.args[0]) {
			return showModel(in, *asJSON)
		}

		if len(in.args) == 2 && *asJSON {
			return errors.New("a code file is written as YAML; leave out --json, or leave out the file to print JSON")
		}

		names := codes.Names()
		models := codes.Models()
		if len(in.args) > 0 {
			names = in.args[:1]
			models = nil
		}
		var shown []*codes.Code
		for _, name := range names {
			code, err := codes.BuiltIn(name)
			if err != nil {
				return err
			}
			shown = append(shown, code)
		}

		switch {
		case len(in.args) == 2:
			return createYAML(in, in.args[1], shown[0].YAML(), "edit it, then calibrate check STUDY --code")
		case *asJSON:
			return writeCodes(in.stdout, shown, models)
		case len(in.args) == 1:
			return page.Print(in.stdout, describeCode(shown[0]))
		}
		return page.Print(in.stdout, listCodes(shown))
	}
}

// wholeTable returns a table of which the terminal shows every row.
func wholeTable(columns []string, rows [][]any) page.Table {
	t := page.NewTable("", columns, rows)
	t.Most = len(rows)
	return t
}

// listCodes gives one line to each code, and to each built-in target and model.
func listCodes(all []*codes.Code) []page.Block {
	var codeRows [][]any
	for _, c := range all {
		codeRows = append(codeRows, []any{c.Name, c.Status, c.Title})
	}

	var targetRows [][]any
	for _, t := range codes.Targets() {
		row := []any{t.Name, page.AsWritten.Of(t.Years), page.AsWritten.Of(t.Beta), t.Status, t.Meaning}
		targetRows = append(targetRows, row)
	}

	return []page.Block{
		wholeTable([]string{"Code", "Confirmed by", ""}, codeRows),
		wholeTable([]string{"Target", "Years", "β", "Confirmed by", ""}, targetRows),
		modelTable(),
		page.Paragraph(codes.Caution),
	}
}

// describeCode shows the actions, the combinations and the factors of one code.
func describeCode(c *codes.Code) []page.Block {
	blocks := []page.Block{
		page.Heading(c.Title),
		page.Paragraph(strings.TrimSpace("The combinations are confirmed by " + c.Status + ". " + c.Notes)),
	}
	for _, g := range c.Groups {
		blocks = append(blocks, page.Paragraph("Actions, "+g.Name+": "+strings.Join(g.Actions, ", ")))
	}
	if len(c.Exclusive) > 0 {
		blocks = append(blocks, page.Paragraph("Never together: "+page.ExclusionsInWords(c.Exclusive)))
	}
	for _, combination := range c.Combinations {
		blocks = append(blocks, page.Paragraph(combination.Name+": "+combination.String()))
	}

	var rows [][]any
	for _, f := range c.Factors {
		status := f.Status
		replaces := func(other codes.Factor) bool { return other.ReplacedBy == f.Name }
		switch {
		case !math.IsNaN(f.Value):
		case slices.ContainsFunc(c.Factors, replaces):
			status = "nothing; a study may give it in the place of others"
		default:
			status = "nothing, so a study has to give it"
		}
		rows = append(rows, []any{f.Name, page.AsWritten.Of(f.Value), status})
	}
	return append(blocks, wholeTable([]string{"Factor", "Value", "Confirmed by"}, rows), page.Paragraph(codes.Caution))
}

// writeCodes writes some codes and models, and all of the built-in targets, as JSON.
func writeCodes(out io.Writer, shown []*codes.Code, models []codes.Model) error {
	w := jsonout.New(out)
	w.Object("", func() {
		w.Number("format", 1)
		w.List("warnings", func() {})
		w.Text("caution", codes.Caution)
		w.List("codes", func() {
			for _, c := range shown {
				w.Inline("", func() { writeCode(w, c) })
			}
		})
		w.List("targets", func() {
			for _, t := range codes.Targets() {
				w.Inline("", func() {
					w.Text("name", t.Name)
					w.Number("years", t.Years)
					w.Number("beta", t.Beta)
					w.Text("status", t.Status)
				})
			}
		})
		w.List("models", func() {
			for _, m := range models {
				w.Inline("", func() { writeModel(w, m) })
			}
		})
	})
	return w.Close()
}

func writeCode(w *jsonout.Writer, c *codes.Code) {
	w.Text("name", c.Name)
	w.Text("title", c.Title)
	w.Text("status", c.Status)
	w.List("actions", func() {
		for _, action := range c.Actions() {
			w.Text("", action)
		}
	})
	w.List("exclusive", func() {
		for _, list := range c.Exclusive {
			w.List("", func() {
				for _, name := range list {
					w.Text("", name)
				}
			})
		}
	})
	w.Inline("factors", func() {
		for _, f := range c.Factors {
			w.Inline(f.Name, func() {
				w.Number("value", f.Value)
				w.Text("status", f.Status)
			})
		}
	})
	w.Inline("combinations", func() {
		for _, combination := range c.Combinations {
			w.Text(combination.Name, combination.String())
		}
	})
}
