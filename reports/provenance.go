package reports

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/internal/version"
)

const mostAttached = 20_000 // situations in the result that a PDF carries

var needsNoQuotes = lazy.Regexp(`^[\pL\pN_./=:,+%-]+$`)

// quoted keeps a shell from acting on users' text, if the command is pasted into one.
func quoted(argument string) string {
	if needsNoQuotes().MatchString(argument) {
		return argument
	}
	return "'" + strings.ReplaceAll(page.Plain(argument), "'", `'\''`) + "'"
}

func (r *report) commandLine() string {
	o := r.Options
	words := []string{"calibrate", r.Command, quoted(filepath.Base(r.Study.File))}
	add := func(flag string, values ...string) {
		for _, value := range values {
			if value != "" {
				words = append(words, flag, quoted(value))
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.Set)) {
		add("--set", name+"="+o.Set[name])
	}
	for _, option := range [...][2]string{{"--target", o.Target}, {"--code", o.Code}, {"--method", o.Method}, {"--objective", o.Objective},
		{"--beta-min", o.BetaMin}, {"--step", o.Step}, {"--pull", o.Pull}, {"--by", o.By}, {"--sweep", o.Sweep}, {"--aim", o.Aim}} {
		add(option[0], option[1])
	}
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

func (r *report) stem() string {
	return strings.TrimSuffix(filepath.Base(r.Study.File), filepath.Ext(r.Study.File))
}

func (r *report) provenance(extension string) page.Section {
	carried := "The study's sheets in this workbook have any options written into them, and can be edited and computed again. A hidden sheet holds the files as they were read."
	if extension == ".pdf" && len(r.outcome) > mostAttached {
		carried = "These files are attached to this PDF, and so is the JSON result without its situations, which are too many."
	} else if extension == ".pdf" {
		carried = "These files and the JSON result are attached to this PDF."
	}
	return page.Section{Title: "Provenance", IsShort: true, Blocks: []page.Block{
		page.Facts{{"Program", "calibrate " + version.Number}, {"Written", version.Written()}, {"Command", r.commandLine()},
			{"Method", capital(r.shortMethod())}, {"Seed", fmt.Sprint(r.Seed)}, {"To verify", "calibrate verify " + quoted(r.stem()+extension)}},
		tableOf("The input", len(r.Sources), []column{{"File", func(i int) any { return page.Plain(r.Sources[i].Name) }},
			{"SHA-256", func(i int) any { return fmt.Sprintf("%x", sha256.Sum256(r.Sources[i].Data)) }}}),
		page.Paragraph(carried + " Verifying computes the result again from them, and compares it with the figures here. That shows that the figures follow from this input. " +
			"It does not show that the input is right, nor who wrote it: compare the SHA-256 with that of the agreed study.")}}
}

// savedJSON returns the result, or only as much as is needed to compute it again and to check its sets.
func (r *report) savedJSON(isBrief bool) ([]byte, error) {
	saved := *r.Result
	for _, set := range []**calibration.Set{&saved.Current, &saved.Calibrated, &saved.Rounded} {
		if *set != nil && isBrief {
			*set = new(**set)
			(*set).Situations = nil
		}
	}
	if isBrief {
		saved.Situations = nil
	}
	var out bytes.Buffer
	err := saved.WriteJSON(&out)
	return out.Bytes(), err
}

func (r *report) attachments() ([]page.File, error) {
	var files []page.File
	for _, source := range r.Sources { // a reader may save an attachment under its name, so that holds no folder
		files = append(files, page.File{Name: page.Plain(source.Name[strings.LastIndexAny(source.Name, `/\`)+1:]), Data: source.Data})
	}
	data, err := r.savedJSON(len(r.outcome) > mostAttached)
	return append(files, page.File{Name: page.Plain(r.stem()) + "-result.json", Data: data}), err
}

// packedSheet holds the result in brief, with its sources, and beside it each code file, which the study's sheets name.
func (r *report) packedSheet() (workbook.Sheet, error) {
	data, err := r.savedJSON(true)
	rows := append([][]string{{"File", "Content, compressed; calibrate verify reads it"}}, table.Pack(table.PackedResult, data)...)
	for _, source := range r.Sources[min(len(r.Sources), len(r.Study.Sources())):] {
		rows = append(rows, table.Pack(source.Name, source.Data)...)
	}
	return workbook.Sheet{Name: table.PackedSheet, Grid: &workbook.Grid{IsHidden: true, Count: len(rows), Row: func(i int) workbook.Row {
		return workbook.Row{Cells: []any{workbook.Word(rows[i][0]), workbook.Word(rows[i][1])}}
	}}}, err
}
