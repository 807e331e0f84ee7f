package basis

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// libraryBlocks cites the built-in models that the variables come from. It returns nil if there are none.
func libraryBlocks(r *view.Report) []page.Block {
	var all []codes.Model // read only for a study that needs them
	var sources, notes []string

	titles := []string{"Variable", "Model", "Values in the library", "Replaced", "Source"}
	table := byFamily(r, "Models from the library", titles, func(f calibration.Family) (rows [][]any) {
		for _, v := range f.Part.Variables {
			if v.From.Given() && all == nil {
				all = codes.Models()
			}
			i := slices.IndexFunc(all, func(m codes.Model) bool { return m.Name == v.From.Text })
			if i < 0 {
				continue
			}
			m := all[i]

			source := m.Source + ". Confirmed by " + m.Status + "."
			if !slices.Contains(sources, source) {
				sources = append(sources, source)
			}
			if note := m.Name + ": " + m.Notes; m.Notes != "" && !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
			rows = append(rows, []any{
				page.Symbol(v.Name.Text),
				page.Plain(m.Name + ": " + m.Title),
				page.Plain(m.String()),
				cmp.Or(replacedInWords(m, v), "–"),
				sourceMark(slices.Index(sources, source)),
			})
		}
		return rows
	})
	if sources == nil {
		return nil
	}

	blocks := []page.Block{table}
	for i, source := range sources {
		blocks = append(blocks, page.Paragraph(sourceMark(i)+" "+page.Plain(source)))
	}
	for _, note := range notes {
		blocks = append(blocks, page.Paragraph(page.Plain(note)))
	}
	return append(blocks, page.Notice(codes.Caution))
}

func sourceMark(index int) string { return "[" + page.AsWritten.Of(float64(index+1)).String() + "]" }

// replacedInWords lists the keys of a model that are not in force as the library has them.
func replacedInWords(m codes.Model, v study.Variable) string {
	inForce := map[string]string{"dist": v.Dist.Text, "period": v.Period.Text}
	for _, e := range v.Numbers {
		inForce[e.Name.Text] = e.Value.Text
	}

	var replaced []string
	for _, key := range slices.Sorted(maps.Keys(m.Keys)) {
		if inForce[key] != strings.ReplaceAll(m.Keys[key], "nominal", "("+inForce["nominal"]+")") {
			replaced = append(replaced, key)
		}
	}
	return suggest.List(replaced, len(replaced))
}
