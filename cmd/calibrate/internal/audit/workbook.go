package audit

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reports"
)

// A sheetPair is a sheet as it is stored, and as this release writes it.
type sheetPair struct {
	*Finding
	name             string
	stored, computed *table.Book
	// isTried is true if factors were typed into the what-if sheet, so that its formulas have other values.
	isTried bool
}

func (f *Finding) compareWorkbook(ctx context.Context, data []byte) error {
	var fresh bytes.Buffer
	if err := reports.Workbook(ctx, &fresh, f.Result); err != nil {
		return err
	}
	computed, err := table.OpenBook("", fresh.Bytes())
	if err != nil {
		return err
	}
	defer computed.Close()
	stored, err := table.OpenBook("", data)
	if err != nil {
		return err
	}
	defer stored.Close()
	p := &sheetPair{Finding: f, stored: stored, computed: computed}
	for _, p.name = range computed.Names() {
		switch isLayout := slices.Contains([]string{"Chart data", "What-if data"}, p.name); {
		case p.name == table.PackedSheet || p.name == "Lists" || (isLayout && !f.isOwn()):
		case !slices.Contains(stored.Names(), p.name) && f.isOwn():
			f.differ("the sheet "+p.name, "missing", "")
		case slices.Contains(stored.Names(), p.name):
			if err := p.compare(); err != nil {
				return err
			}
		}
	}
	for _, name := range stored.Names() {
		if !slices.Contains(computed.Names(), name) {
			f.note("the sheet %s is not one that this release writes, and was not checked", name)
		}
	}
	return ctx.Err()
}

func numberIn(cell string) (float64, bool) {
	number, err := strconv.ParseFloat(cell, 64)
	return number, err == nil && !strings.ContainsAny(cell, "nNxX_")
}

// rowKeys name each row by its first cell if that is text, so that rows may be sorted, and others put between them.
func rowKeys(rows [][]string) []string {
	keys, seen, label := make([]string, len(rows)), map[string]int{}, ""
	for i, row := range rows {
		if !slices.ContainsFunc(row, func(cell string) bool { return cell != "" }) {
			continue
		}
		if _, isNumber := numberIn(row[0]); row[0] != "" && !isNumber {
			label = row[0]
		}
		seen[label]++
		keys[i] = fmt.Sprint(seen[label], " ", label)
	}
	return keys
}

func (p *sheetPair) compare() error {
	stored, err := p.stored.Stored(p.name)
	if err != nil {
		return err
	}
	computed, err := p.computed.Stored(p.name)
	if err != nil {
		return err
	}
	places, storedKeys, computedKeys := map[string]int{}, rowKeys(stored), rowKeys(computed)
	for i, key := range storedKeys {
		places[key] = i
	}
	isExpected, isMatched := map[string]bool{}, make([]bool, len(stored))
	for _, key := range computedKeys {
		isExpected[key] = true
	}
	for k, key := range computedKeys {
		i, isThere := places[key]
		if !isThere && p.isOwn() && k < len(stored) && !isExpected[storedKeys[k]] { // its first cell was changed
			i, isThere = k, true
		}
		switch {
		case key == "":
		case isThere:
			isMatched[i] = true
			p.compareRow(stored, computed, i, k)
		case p.isOwn():
			p.differ(fmt.Sprintf("%s, row %d", p.name, k+1), "", strings.Join(strings.Fields(strings.Join(computed[k], " ")), " "))
		}
	}
	for i, row := range stored {
		for column := 0; !isMatched[i] && column < len(row); column++ {
			p.compareCell(row[column], "", i, 0, column)
		}
	}
	return nil
}

func (p *sheetPair) compareRow(stored, computed [][]string, i, k int) {
	isList := p.name == "Situations" || p.name == "Design points"
	for column := range max(len(stored[i]), len(computed[k])) {
		own := column
		if isList && !p.isOwn() { // another release may have other columns
			if own = slices.Index(computed[0], textAt(stored[0], column)); own < 0 {
				continue
			}
		}
		p.compareCell(textAt(stored[i], column), textAt(computed[k], own), i, k, column)
	}
}

var literalDigit = lazy.Regexp(`[1-9]`)
var formatCodes = lazy.Regexp(`\[[^]]*]`)

func (p *sheetPair) compareCell(stored, computed string, i, k, column int) {
	const formatsUpTo = 2000 // rows, since reading a format is slow
	where := func() string {
		cell, _ := excelize.CoordinatesToCellName(column+1, i+1)
		return p.name + "!" + cell
	}
	a, isNumber := numberIn(stored)
	b, isComputed := numberIn(computed)
	if isNumber && isComputed {
		p.Checked++
		if i < formatsUpTo && literalDigit().MatchString(formatCodes().ReplaceAllString(p.stored.Format(p.name, i+1, column+1), "")) {
			p.differ(where(), "shown as "+p.stored.Format(p.name, i+1, column+1), computed)
		}
	}
	isLive := func() bool {
		return strings.HasPrefix(p.name, "What-if") && p.computed.Formula(p.name, k+1, column+1) != "" && p.stored.Formula(p.name, i+1, column+1) != ""
	}
	switch {
	case stored == computed || (isNumber && isComputed && agree(a, b)) || (!p.isOwn() && (!isNumber || !isComputed)):
	case date().ReplaceAllString(stored, "") == date().ReplaceAllString(computed, "") && stored != "":
	case p.name == "What-if" && column == 1 && k >= 4 && k < 4+len(p.Result.Factors):
		if !p.isTried {
			p.note("other factors have been typed into the sheet What-if, so its live cells were not checked")
		}
		p.isTried = true
	case isLive() && stored == "": // as a library leaves it that cannot calculate
		if own, written := p.stored.Formula(p.name, i+1, column+1), p.computed.Formula(p.name, k+1, column+1); own != written {
			p.differ(where(), "="+page.Shorten(own, 40), "="+page.Shorten(written, 40))
		}
	case isLive() && (p.isTried || (isNumber && isComputed && math.Abs(a-b) < Tolerance)):
	case computed == "" && !isNumber:
		p.note("the text in %s was added, and was not checked", where())
	default:
		p.differ(where(), stored, computed)
	}
}
