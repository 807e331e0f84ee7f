package fitting

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// How many groups are shown in each way. The JSON result and the workbook's table have them all.
const (
	mostGroupRows   = 200
	mostGroupPanels = 12
	mostGroupLines  = 40 // to paste
	mostGroupNames  = 6  // in one sentence
)

// groupFits are the fits of all groups, side by side.
type groupFits struct {
	*task
	all    []group // in the order of the file
	fitted []group // of which there is at least one
}

// A group has its fit, or the cause for which it has none.
type group struct {
	dataset.Sample
	fit   member
	cause error
}

// fitGroups goes on past a group that cannot be fitted, but not past a value that is wrong in itself.
func fitGroups(t *task, fitOne fitter) (outcome, error) {
	f := &groupFits{task: t}
	for _, s := range t.set.Groups {
		found, err := fitOne(t, s)
		if _, isAtValue := errors.AsType[*fit.ValueError](err); isAtValue {
			return nil, t.blame(s, err)
		}
		if err != nil {
			f.all = append(f.all, group{Sample: s, cause: err})
			continue
		}
		f.all = append(f.all, group{Sample: s, fit: found})
		f.fitted = append(f.fitted, group{Sample: s, fit: found})
	}

	if f.fitted == nil {
		return nil, fmt.Errorf("none of the %d groups of --by %s can be fitted; in the first, %q, %w",
			len(f.all), page.ShellQuoted(t.By), f.all[0].Name, f.all[0].cause)
	}
	return f, nil
}

// groupName names a group within a sentence.
func (t *task) groupName(s dataset.Sample) string { return "“" + page.Plain(s.Name) + "”" }

// A gathering lists the groups of which the same is said, in the order in which each thing was first said.
type gathering[Said comparable] struct {
	order   []Said
	members map[Said][]string
}

func (g *gathering[Said]) add(said Said, group string) {
	if g.members == nil {
		g.members = map[Said][]string{}
	}
	if g.members[said] == nil {
		g.order = append(g.order, said)
	}
	g.members[said] = append(g.members[said], group)
}

// who returns "the group “a”" or "the groups “a” and “b”".
func (g *gathering[Said]) who(said Said) string {
	names := g.members[said]
	return plural(len(names), "the group ", "the groups ") + suggest.List(names, mostGroupNames)
}

func (f *groupFits) subject() string {
	return f.fitted[0].fit.subject() + ", by " + page.Plain(f.set.ByHeader)
}

func (g group) warnings() []dataset.Warning {
	if g.fit == nil {
		return []dataset.Warning{{Code: "group-not-fitted", Message: "nothing is fitted: " + g.cause.Error()}}
	}
	return g.fit.warnings()
}

func (f *groupFits) warnings() (all []dataset.Warning) {
	var doubts gathering[dataset.Warning]
	for _, g := range f.all {
		for _, doubt := range g.warnings() {
			doubts.add(doubt, f.groupName(g.Sample))
		}
	}
	for _, doubt := range doubts.order {
		all = append(all, dataset.Warning{Code: doubt.Code, Message: "in " + doubts.who(doubt) + ", " + doubt.Message})
	}
	return all
}

func (f *groupFits) finding() []page.Block {
	opening := fmt.Sprintf("The %d values fall into %d %s by “%s”.",
		f.count(), len(f.all), plural(len(f.all), "group", "groups"), page.Plain(f.set.ByHeader))
	if f.Stress == "" {
		opening += " The characteristic value is at " + percent(f.fractiles.characteristic) + "."
	}
	blocks := []page.Block{page.Paragraph(opening), f.table()}
	blocks = append(blocks, f.basis()...)
	blocks = append(blocks, f.flooredTable()...)

	var causes gathering[string]
	for _, g := range f.all {
		if g.fit == nil {
			causes.add(g.cause.Error(), f.groupName(g.Sample))
		}
	}
	for _, cause := range firstOf(causes.order, mostGroupNames) {
		blocks = append(blocks, page.Paragraph("Nothing is fitted for "+causes.who(cause)+": "+page.Plain(cause)+"."))
	}
	return blocks
}

// basis says first what holds for all groups that are fitted, and then what holds only for some.
func (f *groupFits) basis() []page.Block {
	var statements gathering[string]
	for _, g := range f.fitted {
		for _, statement := range g.fit.basis() {
			statements.add(statement, f.groupName(g.Sample))
		}
	}

	var common []string
	var own gathering[string] // here the statements are gathered, by the groups of which they are said
	for _, statement := range statements.order {
		if len(statements.members[statement]) == len(f.fitted) {
			common = append(common, statement)
		} else if statement != "" {
			own.add(statements.who(statement), statement)
		}
	}

	blocks := []page.Block{page.Paragraph(sentences(common...))}
	for _, who := range own.order {
		blocks = append(blocks, page.Paragraph("For "+who+": "+sentences(own.members[who]...)))
	}
	return blocks
}

// table has a row for each group. One that is not fitted has only its name and its size.
func (f *groupFits) table() page.Table {
	columns := []string{page.Plain(f.set.ByHeader), "n"}
	for _, e := range f.fitted[0].fit.entries() {
		columns = append(columns, e.title)
	}

	var rows [][]any
	for _, g := range f.all {
		row := slices.Repeat([]any{""}, len(columns))
		row[0], row[1] = page.Plain(g.Name), count(len(g.Values))
		if g.fit != nil {
			for k, e := range g.fit.entries() {
				row[2+k] = e.cell
			}
		}
		rows = append(rows, row)
	}

	t := withoutEmptyColumns("The groups", columns, rows)
	t.Most = mostGroupRows
	return t
}

// flooredTable shows what the floor would give the groups whose c.o.v. is below it, if there are any.
func (f *groupFits) flooredTable() []page.Block {
	var rows [][]any
	for _, g := range f.fitted {
		if floored := g.fit.withFloor(); floored != nil {
			rows = append(rows, append([]any{page.Plain(g.Name)}, floored.cells()...))
		}
	}
	if rows == nil {
		return nil
	}

	columns := []string{"With a c.o.v. of 0.10", "Characteristic", "Design", "Factor"}
	t := page.NewTable("The groups whose c.o.v. is below 0.10, with that floor", columns, rows)
	t.Most = mostGroupRows
	return []page.Block{t}
}

func (f *groupFits) charts() []page.Curves {
	var charts []page.Curves
	if f.Predicted != "" {
		charts = []page.Curves{f.groupsPlot(), f.trendPlots()}
	}

	own := f.fitted[0].fit.panel()
	own.Panels = nil
	for _, g := range firstOf(f.fitted, mostGroupPanels) {
		panel := g.fit.panel().Panels[0]
		panel.Title = page.Plain(g.Name)
		for i := range panel.Marks {
			panel.Marks[i].Side = page.Nowhere
		}
		own.Panels = append(own.Panels, panel)
	}
	own.Caption += ". Each group has a chart"
	if len(own.Panels[0].Marks) > 0 {
		own.Caption += ", in which a square marks a value of the table"
	}
	if len(f.fitted) > mostGroupPanels {
		own.Caption += fmt.Sprintf(". These are the first %d of %d groups", mostGroupPanels, len(f.fitted))
	}
	return append(charts, own)
}

func (f *groupFits) tables() []page.Block { return nil }

// snippets gather the groups' lines under each label. The line that points at the data is the same for all.
func (f *groupFits) snippets() (all []snippet) {
	for _, g := range firstOf(f.fitted, mostGroupLines) {
		for _, own := range g.fit.snippets() {
			k := slices.IndexFunc(all, func(s snippet) bool { return s.label == own.label })
			if k < 0 {
				all = append(all, own)
			} else if own.lines != nil && !slices.Contains(all[k].lines, own.lines[0]) {
				all[k].lines = append(all[k].lines, own.lines...)
			}
		}
	}

	last := &all[len(all)-1]
	if len(f.fitted) > mostGroupLines {
		last.note = sentences(last.note, "These are the first "+strconv.Itoa(mostGroupLines)+
			" groups; the JSON result has the variable of each.")
	}
	if len(f.fitted) < len(f.all) && f.Stress == "" {
		last.note = sentences(last.note, "A study needs every group, so its key where must leave out those "+
			"that cannot be fitted.")
	}
	return all
}

func (f *groupFits) writeJSON(w *jsonout.Writer) {
	w.Text("by", f.set.ByHeader)
	w.Number("n", float64(f.count()))
	w.List("groups", func() {
		for _, g := range f.all {
			w.Object("", func() {
				w.Text("name", g.Name)
				if g.fit == nil {
					writeCounts(w, g.Sample)
					w.Text("cause", g.cause.Error())
					return
				}
				g.fit.writeJSON(w)
				jsonout.Notes(w, "warnings", g.warnings())
			})
		}
	})
}
