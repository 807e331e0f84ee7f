// Package provenance says how a result came about, and packs its input into the report, so that calibrate verify
// can compute it again.
package provenance

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/version"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// OfPDF is the section for a PDF, which carries [Attachments].
func OfPDF(r *view.Report) page.Section {
	if len(r.Outcome) > mostAttached {
		return section(r, ".pdf", "These files are attached to this PDF, "+
			"and so is the JSON result without its situations, which are too many.")
	}
	return section(r, ".pdf", "These files and the JSON result are attached to this PDF.")
}

// OfWorkbook is the section for a workbook, which carries the study's sheets and the [PackedSheet].
func OfWorkbook(r *view.Report) page.Section {
	return section(r, ".xlsx", "The study's sheets in this workbook have any options written into them, "+
		"and can be edited and computed again. A hidden sheet holds the files as they were read.")
}

// section takes the extension of the report's file, and the sentences on how that carries the input.
func section(r *view.Report, extension, carried string) page.Section {
	facts := page.Facts{
		{"Program", "calibrate " + version.Number},
		{"Written", version.Written()},
		{"Command", commandLine(r)},
		{"Method", view.Capital(r.ShortMethod())},
		{"Seed", fmt.Sprint(r.Seed)},
		{"To verify", "calibrate verify " + page.ShellQuoted(stem(r)+extension)},
	}

	var files view.Columns
	files.Add("File", func(i int) any { return page.Plain(r.Sources[i].Name) })
	files.Add("SHA-256", func(i int) any { return fmt.Sprintf("%x", sha256.Sum256(r.Sources[i].Data)) })

	text := view.Sentences{
		carried,
		"Verifying computes the result again from them, and compares it with the figures here.",
		"That shows that the figures follow from this input.",
		"It does not show that the input is right, nor who wrote it: " +
			"compare the SHA-256 with that of the agreed study.",
	}

	return page.Section{
		Title:   "Provenance",
		IsShort: true,
		Blocks:  []page.Block{facts, files.Table("The input", len(r.Sources)), text.Paragraph()},
	}
}

// stem is the name of the study's file, without its folder and extension.
func stem(r *view.Report) string {
	return strings.TrimSuffix(filepath.Base(r.Study.File), filepath.Ext(r.Study.File))
}

// commandLine is the command that gives this result.
func commandLine(r *view.Report) string {
	words := []string{"calibrate", r.Command, page.ShellQuoted(filepath.Base(r.Study.File))}
	add := func(flag string, values ...string) {
		for _, value := range values {
			if value != "" {
				words = append(words, flag, page.ShellQuoted(value))
			}
		}
	}

	o := r.Options
	for _, name := range slices.Sorted(maps.Keys(o.Set)) {
		add("--set", name+"="+o.Set[name])
	}
	add("--target", o.Target)
	add("--code", o.Code)
	add("--method", o.Method)
	add("--objective", o.Objective)
	add("--beta-min", o.BetaMin)
	add("--step", o.Step)
	add("--pull", o.Pull)
	add("--by", o.By)
	add("--sweep", o.Sweep)
	add("--aim", o.Aim)
	add("--constraint", o.Constraints...)
	add("--range", o.Ranges...)

	if o.Samples > 0 {
		add("--samples", strconv.Itoa(o.Samples))
	}
	if o.COV > 0 {
		add("--cov", fmt.Sprint(o.COV))
	}
	if o.Seed != nil {
		add("--seed", fmt.Sprint(*o.Seed))
	}

	if o.Firmness {
		words = append(words, "--firmness")
	}
	if o.MaterialCurve {
		words = append(words, "--material-curve")
	}
	return strings.Join(words, " ")
}
