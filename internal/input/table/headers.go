package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

var (
	// ErrNoColumn is the kind of error for a header that no column has.
	ErrNoColumn = errors.New("there is no such column")
	// ErrRepeated is the kind of error for a header that the file writes more than once, letter for letter.
	// [Frame.Find] returns the first of those columns with it, for a caller that takes that one and says so.
	ErrRepeated = errors.New("the header is repeated")
)

// A columnName is the ways to name a column, beside its header.
type columnName struct {
	header   string // without what an upper row of headers adds
	stem     string // what stands before the unit
	plain    string // the stem as a name, which other columns may share
	numbered string // such as Zx_1 and Zx_2 if they do, or else ""
	own      string // plain for the first that has it, and numbered for the others

	full   string   // the name of its group in an upper row of headers and its own, or ""
	others []string // tried last: what stands before the first of several brackets, and what its group calls it
}

var (
	notInName = lazy.Regexp(`[^\pL\d_]+`)
	// overNumber matches the end of tw/2, which must not be taken for the second tw.
	overNumber = lazy.Regexp(`/ ?(\d+)$`)
)

// asName returns a stem as a name for formulas, or "".
func asName(stem string) string {
	if expr.IsName(stem) {
		return stem
	}
	name := overNumber().ReplaceAllString(stem, "_over_$1")
	name = strings.Trim(notInName().ReplaceAllString(name, "_"), "_")
	if !expr.IsName(name) {
		return ""
	}
	return name
}

// namesOf gives each header a name of its own.
func namesOf(headers []string) []columnName {
	names := make([]columnName, len(headers))
	sharing := map[string][]int{}
	for k, header := range headers {
		stem, _ := splitUnit(header)
		plain := asName(stem)
		names[k] = columnName{header: header, stem: stem, plain: plain, own: plain}
		if i := strings.IndexAny(stem, "([（［"); i > 0 {
			names[k].others = []string{strings.TrimSpace(stem[:i])}
		}
		if plain == "" {
			plain = header // which can still be numbered, for Find
		}
		sharing[plain] = append(sharing[plain], k)
	}

	for plain, columns := range sharing {
		if len(columns) == 1 {
			continue
		}
		// A header that is a name keeps it.
		first := max(0, slices.IndexFunc(columns, func(k int) bool { return headers[k] == plain }))
		for i, k := range columns {
			joint := "_"
			for sharing[plain+joint+strconv.Itoa(i+1)] != nil {
				joint += "_"
			}
			names[k].numbered = plain + joint + strconv.Itoa(i+1)
			if i != first && names[k].plain != "" {
				names[k].own = names[k].numbered
			}
		}
	}
	return names
}

func (f *Frame) columnNames() []columnName {
	if len(f.names) == len(f.Headers) {
		return f.names
	}
	return namesOf(f.Headers)
}

// Name returns the k-th header as a name for formulas, or "" if it cannot be one: "Wpl,y [cm3]" is Wpl_y.
// No two columns have the same name: the first Zx is Zx, and the second Zx_2.
func (f *Frame) Name(k int) string {
	return f.columnNames()[k].own
}

// FullName returns the name of the k-th column by both of two rows of headers, such as Model_V, or "".
func (f *Frame) FullName(k int) string {
	return f.columnNames()[k].full
}

// WithRepeatsNumbered returns a copy in which a header that is repeated finds the first column that has it.
func (f *Frame) WithRepeatsNumbered() *Frame {
	names := f.columnNames()
	numbered := *f
	numbered.Headers, numbered.names = slices.Clone(f.Headers), slices.Clone(names)
	isTaken := map[string]bool{}
	for k, name := range names {
		if isTaken[name.header] && name.own != "" {
			numbered.names[k].header = name.own
			if slices.Contains(f.Headers[:k], f.Headers[k]) || f.Headers[k] == name.header {
				numbered.Headers[k] = name.own
			}
		}
		isTaken[name.header] = true
	}
	return &numbered
}

// Find returns the column that a header means: the one that has exactly that header, or else that name, or else that
// before its unit. Letter case counts only if it matches somewhere. Columns that share a name are Zx_1, Zx_2 and so
// on, and Zx alone is an error. The error is an [*Error], which may be of the kind [ErrNoColumn] or [ErrRepeated].
func (f *Frame) Find(header string) (k int, err error) {
	header = strings.TrimSpace(header)
	names := f.columnNames()
	isSame := func(a, b string) bool { return a == b }

	for _, equal := range [...]func(a, b string) bool{isSame, strings.EqualFold} {
		var byHeader, byName []int
		for k, name := range names {
			switch {
			case header == "":
			case equal(f.Headers[k], header), equal(name.header, header):
				byHeader = append(byHeader, k)
			case equal(name.stem, header), equal(name.plain, header), equal(name.numbered, header):
				byName = append(byName, k)
			}
		}

		found := byHeader
		if found == nil {
			found = byName
		}
		if len(found) == 1 {
			return found[0], nil
		}
		if len(found) > 1 {
			return found[0], f.ambiguous(header, found)
		}
	}

	var found []int
	for k, name := range names {
		isMeant := func(text string) bool {
			return strings.EqualFold(text, header) || strings.EqualFold(asName(text), header)
		}
		if header != "" && slices.ContainsFunc(name.others, isMeant) {
			found = append(found, k)
		}
	}
	switch len(found) {
	case 0:
		return 0, f.noColumn(header)
	case 1:
		return found[0], nil
	}
	return found[0], f.ambiguous(header, found)
}

// ambiguous returns the error for a header that could mean several columns, with the way to name each.
func (f *Frame) ambiguous(header string, found []int) *Error {
	const maxListed = 6

	names := f.columnNames()
	isRepeated := true
	var choices []string
	for _, k := range found {
		isRepeated = isRepeated && f.Headers[k] == f.Headers[found[0]]
		way := names[k].numbered
		if way == "" {
			way = f.Headers[k]
		}
		choices = append(choices, fmt.Sprintf("%s for %q in column %d", way, f.Headers[k], f.Columns[k]))
	}

	count := "two"
	if len(found) > 2 {
		count = strconv.Itoa(len(found))
	}
	cause := fmt.Sprintf("%s columns have the header %q; write %s", count, header, suggest.List(choices, maxListed))
	err := f.errorAt(f.Line, found[1], cause)
	if isRepeated {
		err.kind = ErrRepeated
	}
	return err
}

func (f *Frame) noColumn(header string) *Error {
	cause := fmt.Sprintf("there is no column %q", header)
	err := &Error{Sheet: f.Sheet, Line: max(f.Line, 1), Column: 1, Cause: cause, kind: ErrNoColumn}
	if len(f.Headers) == 0 {
		return err
	}

	var stems []string
	for _, name := range f.columnNames() {
		stems = append(stems, name.stem)
	}
	known := f.Headers
	isAlike := func(stem string) bool { return strings.EqualFold(strings.ReplaceAll(asName(stem), "_", ""), header) }
	if k := slices.IndexFunc(stems, isAlike); k >= 0 { // as fc is to f'c, and more so than to c
		err.Column = f.Columns[k]
		err.Cause += fmt.Sprintf("; did you mean %q?", asName(stems[k]))
		return err
	}
	if suggest.Nearest(header, stems) != "" {
		known = stems
	}
	err.Column = f.Columns[0]
	err.Cause += "; " + suggest.Hint(header, known)
	return err
}
