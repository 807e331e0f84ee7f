package workbook

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"html"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// A plotted range is a part of one column that a chart refers to. The chart's part repeats what its cells show, for
// a program that draws before it has read the sheets, or without them. Columns and rows count from 1.
type plotted struct {
	sheet            string
	column, firstRow int
	cells            []any
}

// columnRange matches a cell or a part of a column. Its groups are the sheet, and the first and the last cell.
var columnRange = lazy.Regexp(`^'(.+)'!(\$[A-Z]+\$\d+)(?::(\$[A-Z]+\$\d+))?$`)

// watch has the cells of a reference kept as their grid is written.
func (b *book) watch(reference string) {
	match := columnRange().FindStringSubmatch(reference)
	if match == nil {
		b.check(fmt.Errorf("a chart cannot refer to %q", reference))
		return
	}

	column, firstRow, err := excelize.CellNameToCoordinates(match[2])
	b.check(err)
	lastRow := firstRow
	if match[3] != "" {
		_, lastRow, err = excelize.CellNameToCoordinates(match[3])
		b.check(err)
	}

	cells := make([]any, max(lastRow-firstRow+1, 0))
	b.plotted[reference] = &plotted{sheet: match[1], column: column, firstRow: firstRow, cells: cells}
}

// plottedOn returns the ranges that are watched on a sheet.
func (b *book) plottedOn(sheet string) (ranges []*plotted) {
	for _, p := range b.plotted {
		if p.sheet == sheet {
			ranges = append(ranges, p)
		}
	}
	return ranges
}

// keep takes the range's cell from a row, if it has one there.
func (p *plotted) keep(row int, cells []any) {
	i := row - p.firstRow
	if i < 0 || i >= len(p.cells) || p.column > len(cells) {
		return
	}

	p.cells[i] = cells[p.column-1]
	if f, isFormula := p.cells[i].(Formula); isFormula {
		p.cells[i] = f.Shows
	}
}

var (
	// seriesReference matches what the library writes for a series' name, positions or values. Its groups are the
	// element and the reference.
	seriesReference = lazy.Regexp(`<(tx|cat|val|xVal|yVal)><(?:str|num)Ref><f>([^<]*)</f>.*?</(?:str|num)Ref></\w+>`)
	// categoryOptions matches the elements that only an axis of categories may have.
	categoryOptions = lazy.Regexp(`<auto .*?</noMultiLvlLbl>`)
)

// completeCharts brings the charts' parts into line with ECMA-376, part 1, 21.2. The library gives a scatter chart
// text for its X values and the options of a category axis, and it stores no values with any series.
func (b *book) completeCharts() {
	const crossAtValues = `<crossBetween val="midCat"></crossBetween>`

	for number := 1; number <= b.charts; number++ {
		name := chartPart(number)
		stored, _ := b.Pkg.Load(name)
		part, _ := stored.([]byte)

		if bytes.Contains(part, []byte("<scatterChart>")) {
			part = categoryOptions().ReplaceAllLiteral(part, []byte(crossAtValues))
		}
		b.Pkg.Store(name, seriesReference().ReplaceAllFunc(part, b.withValues))
	}
}

func chartPart(number int) string { return fmt.Sprintf("xl/charts/chart%d.xml", number) }

// withValues writes a match of [seriesReference] again, with what its cells show.
func (b *book) withValues(written []byte) []byte {
	match := seriesReference().FindSubmatch(written)
	element := string(match[1])
	reference := string(match[2])
	if reference == "" { // a scatter with no X values counts its points from 1
		return nil
	}

	p := b.plotted[html.UnescapeString(reference)]
	if p == nil {
		b.check(fmt.Errorf("a chart has no values for %s", reference))
		return written
	}

	kind, points := "num", numberPoints(p.cells)
	if element == "tx" || element == "cat" {
		kind, points = "str", textPoints(p.cells)
	}
	cache := fmt.Sprintf(`<%[1]sCache>%[2]s</%[1]sCache>`, kind, points)
	return fmt.Appendf(nil, `<%[1]s><%[2]sRef><f>%[3]s</f>%[4]s</%[2]sRef></%[1]s>`, element, kind, reference, cache)
}

// numberPoints leaves a gap for a cell that has no number.
func numberPoints(cells []any) string {
	var points strings.Builder
	fmt.Fprintf(&points, `<formatCode>General</formatCode><ptCount val="%d"/>`, len(cells))
	for i, cell := range cells {
		if number, isNumber := cell.(page.Number); isNumber && number.Exists() {
			fmt.Fprintf(&points, `<pt idx="%d"><v>%.15G</v></pt>`, i, number.Value)
		}
	}
	return points.String()
}

func textPoints(cells []any) string {
	var points strings.Builder
	fmt.Fprintf(&points, `<ptCount val="%d"/>`, len(cells))
	for i, cell := range cells {
		if cell == nil {
			continue
		}
		fmt.Fprintf(&points, `<pt idx="%d"><v>`, i)
		_ = xml.EscapeText(&points, []byte(page.Flat(page.Text(cell)))) // a builder takes all
		points.WriteString(`</v></pt>`)
	}
	return points.String()
}
