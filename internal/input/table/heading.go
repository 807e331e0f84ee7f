package table

import (
	"slices"
	"strconv"
	"strings"
)

// readHeaders gives the frame its columns, with their headers, units and names.
func (l *layout) readHeaders() error {
	f, row := l.frame, l.rows[l.header]
	f.Line = row.Line
	l.body = l.header + 1
	isFromPandas := row.Cells[0] == "" && row.cell(1) == "0" && l.isDense(0) // which numbers columns that have no name
	if l.HoldsMeasurements && !slices.ContainsFunc(row.Cells, isWords) && l.isRowOfValues(l.header) && !isFromPandas {
		return l.supplyHeader()
	}

	l.heading = []Row{row}
	groups := l.groupsAbove()
	units := l.readUnits()
	headers := l.headersOf(row, groups)
	if has, isSure := l.hasRowNames(); has {
		headers, units, groups = slices.Insert(headers, 0, ""), slices.Insert(units, 0, ""), nil
		if !isSure {
			f.skip(rowNames, row.Line)
		}
	}
	if err := l.chooseColumns(headers); err != nil {
		return err
	}

	for _, i := range l.columns {
		header := Row{Cells: headers}.cell(i)
		if header == "" {
			header = "column " + strconv.Itoa(i+1)
		}
		_, unit := splitUnit(header)
		if unit == "" {
			unit = Row{Cells: units}.cell(i)
		}
		if unit == "" && i < len(groups) {
			_, unit = splitUnit(groups[i])
		}
		f.Headers, f.Units, f.Columns = append(f.Headers, header), append(f.Units, unit), append(f.Columns, i+1)
	}

	f.names = namesOf(f.Headers)
	f.addGroups(groups)
	return nil
}

// addGroups lets an upper row of headers name the columns too. It becomes a part of those headers that repeat.
func (f *Frame) addGroups(groups []string) {
	groupOf := func(k int) string {
		return strings.Join(strings.Fields(Row{Cells: groups}.cell(f.Columns[k]-1)), " ")
	}
	firstGroup, isInSeveral := map[string]string{}, map[string]bool{}
	for k, header := range f.Headers {
		if first, isKnown := firstGroup[header]; !isKnown {
			firstGroup[header] = groupOf(k)
		} else if first != groupOf(k) {
			isInSeveral[header] = true
		}
	}

	for k, header := range f.Headers {
		name := &f.names[k]
		if groupOf(k) == "" || groupOf(k) == header {
			continue
		}
		group, _ := splitUnit(groupOf(k))
		name.full = asName(group + " " + name.stem)
		name.others = append(name.others, groupOf(k), group, group+" "+name.stem)
		if isInSeveral[header] {
			f.Headers[k] = group + " " + header
		}
	}
}

// supplyHeader gives a single column of values a header, and refuses several.
func (l *layout) supplyHeader() error {
	f, row := l.frame, l.rows[l.header]
	l.body = l.header
	l.profile = l.profileBelow(l.header - 1)
	if len(l.columnsThat(l.holdsValues)) > 1 {
		err := &Error{Sheet: f.Sheet, Line: row.Line, Column: 1}
		err.Cause = "the first row holds only numbers; put a header above each column"
		isNotSplit := func(row Row) bool {
			return len(row.Cells) != 2 || !wholePart().MatchString(row.Cells[0]) || !isWhole(row.Cells[1])
		}
		if l.separator == ',' && l.Decimal == "" && !slices.ContainsFunc(l.profile.rows, isNotSplit) {
			err.Cause += ", or one above all if the commas mark decimals"
			err.Setting, err.Example = "decimal", comma
		}
		return err
	}

	i := slices.IndexFunc(row.Cells, isValue)
	l.columns = []int{i}
	f.Headers, f.Units, f.Columns = []string{"value"}, []string{""}, []int{i + 1}
	return nil
}

// groupsAbove returns what an upper row of headers says of each column, or nil if there is no such row.
func (l *layout) groupsAbove() []string {
	row := l.rows[l.header]
	if l.header == 0 || row.isAfterGap || row.isComment {
		return nil
	}
	above := l.rows[l.header-1]
	first := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
	isTitle := above.filled() == 1 && above.cell(first) != "" && !row.has(first, mergedDown)
	if above.isComment || isTitle || l.hasValue(above) || strings.HasSuffix(above.firstFilled(), ":") {
		return nil
	}

	l.heading = append(l.heading, above)
	groups := padded(slices.Clone(above.Cells), len(row.Cells))
	for i := 1; i < len(groups); i++ {
		// A text file keeps a merged cell as a filled one and empty ones.
		if groups[i] == "" && (above.has(i, mergedAcross) || (l.separator != 0 && row.cell(i) != "")) {
			groups[i] = groups[i-1]
		}
	}
	return groups
}

// headersOf returns the headers of a row, each on one line. A group stands in for one that is empty or a number.
func (l *layout) headersOf(row Row, groups []string) []string {
	headers := padded(slices.Clone(row.Cells), max(len(groups), len(row.traits)))
	if row.isComment {
		above := ""
		if l.header > 0 {
			above = l.rows[l.header-1].Cells[0]
		}
		headers[0] = withoutCommentMark(headers[0], above)
	}
	for i, header := range headers {
		group := Row{Cells: groups}.cell(i)
		switch {
		case header == "" && i > 0 && row.has(i, mergedAcross) && l.isDense(i):
			header = headers[i-1]
		case header == "" && l.isDense(i):
			header = group
		case header != "" && isDigit(header[0]) && group != "" && group != header:
			stem, _ := splitUnit(group)
			header = stem + " " + header
		}
		headers[i] = strings.Join(strings.Fields(header), " ")
	}
	return headers
}

// readUnits passes over the rules and the rows of units below the headers, and returns the unit of each column.
func (l *layout) readUnits() (units []string) {
	for ; l.body < len(l.rows); l.body++ {
		row := l.rows[l.body]
		isHeaderAgain := !slices.ContainsFunc(l.columnsThat(l.isDense), func(i int) bool {
			return !row.has(i, mergedDown)
		}) && row.traits != nil && !l.hasValue(row)
		switch {
		case isRule(row) || isHeaderAgain:
		case l.isUnits(row, l.profile):
			units = padded(units, len(row.Cells))
			for i, cell := range row.Cells {
				unit, _, _ := asUnit(withoutCommentMark(cell, ""))
				if !row.has(i, mergedDown) && !unitOfLabels().MatchString(unit) && !fieldFormat().MatchString(unit) {
					units[i] = strings.TrimSpace(units[i] + " " + unit)
				}
			}
		case !l.hasValue(row) && !l.looksLikeData(row) && l.isBelowHeaders(l.body, l.profile):
			l.frame.skip(moreHeaders, row.Line)
		default:
			return units
		}
		l.heading = append(l.heading, row)
	}
	return units
}

// rowNames says which reading was taken, where the last column could also be the one that lacks a header.
var rowNames = Skip{Code: "header", IsDoubtful: true,
	Cause: "the headers, which are one too few; the first cell of each row was taken for its name, as R writes it"}

// hasRowNames reports whether the rows start with a name that has no header, as R's write.table saves them:
// in quotation marks, as the headers are, or else as rising whole numbers in rows that end in a value.
func (l *layout) hasRowNames() (has, isSure bool) {
	header, last := l.rows[l.header], len(l.rows[l.header].Cells)
	if l.separator == 0 || l.separator == ' ' || header.Cells[0] == "" || len(l.filled) <= last || l.filled[last] == 0 {
		return false, false
	}

	areQuoted, areCounted, areRising := header.startsQuoted, true, true
	before := -1
	for n, row := range l.profile.rows {
		if len(row.Cells) != last+1 {
			return false, false
		}
		number, err := strconv.Atoi(row.Cells[0])
		areQuoted = areQuoted && row.startsQuoted
		areCounted = areCounted && number == n+1
		areRising, before = areRising && err == nil && number > before, number
	}
	_, areYears := countsRows(l.profile.rows)
	hasIDHeader := counterHeader().MatchString(header.Cells[0])
	isSure = (areCounted || l.holdsValues(last)) && !hasIDHeader // or else each row may end in a note
	switch {
	case areQuoted && (areCounted || l.separator != ','):
		return true, isSure
	case areQuoted: // unless the last comma is a decimal one
		return slices.ContainsFunc(l.profile.rows, func(row Row) bool { return !isWhole(row.Cells[last]) }), isSure
	}
	has = areRising && !areYears && l.separator != ',' && l.holdsValues(last) && !hasIDHeader
	return has, areCounted && !l.holdsValues(1)
}
