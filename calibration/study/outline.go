package study

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// maxOutlinedRows is the length of the longest table whose cells an outline lists.
const maxOutlinedRows = 200

// Outline yields every value that was written, with its tables, under a path such as "variables / R / cov".
// A table of more than 200 rows is one value, which changes if any cell does.
func (s *Study) Outline() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		var entries [][2]string
		s.canonicalTree().outline(nil, func(path []string, text string) {
			entries = append(entries, [2]string{strings.Join(path, " / "), text})
		})
		for _, e := range entries {
			if !yield(e[0], e[1]) {
				return
			}
		}
	}
}

// outline calls add for each value below a node. A list of scalars is one value.
func (n *node) outline(path []string, add func(path []string, text string)) {
	below := func(key string) []string { return append(slices.Clip(path), key) }
	switch {
	case n.table != nil && len(n.table.Rows) > maxOutlinedRows:
		add(path, fmt.Sprintf("%d rows (checksum %x)", len(n.table.Rows), n.table.checksum()))
	case n.table != nil:
		n.table.outline(path, add)
	case n.kind == mapKind:
		for _, p := range n.pairs {
			p.value.outline(below(p.key.Text), add)
		}
	case len(n.items) > 0 && n.items[0].kind != scalarKind:
		for i, item := range n.items {
			item.outline(below(strconv.Itoa(i+1)), add)
		}
	case len(n.items) > 0:
		var texts []string
		for _, item := range n.items {
			texts = append(texts, item.Text)
		}
		add(path, strings.Join(texts, "; "))
	case n.checksum != "":
		add(path, fmt.Sprintf("%s (checksum %s)", n.Text, n.checksum))
	case n.Given():
		add(path, n.Text)
	}
}

// outline calls add for each cell that is filled. A row goes by its name, or by its number if that is
// missing or taken.
func (t *Table) outline(path []string, add func(path []string, text string)) {
	nameColumn := slices.Index(t.headers(), "name")
	isTaken := map[string]bool{}
	for i, row := range t.Rows {
		name := ""
		if nameColumn >= 0 && !isTaken[row.Cells[nameColumn]] {
			name = row.Cells[nameColumn]
			isTaken[name] = true
		}
		label := cmp.Or(name, fmt.Sprint("row ", i+1))

		for k, column := range t.Columns {
			// The name is in the path already, unless the row has nothing else.
			isInPath := k == nameColumn && name != "" && len(t.Columns) > 1
			if row.Cells[k] != "" && !isInPath {
				add(slices.Concat(path, []string{label, column.Text}), row.Cells[k])
			}
		}
	}
}

// checksum returns four bytes that depend on every cell, but not on the order of the columns.
func (t *Table) checksum() []byte {
	headers := t.headers()
	hash := sha256.New()
	for _, header := range slices.Sorted(slices.Values(headers)) {
		k := slices.Index(headers, header)
		for i, row := range t.Rows {
			if row.Cells[k] != "" {
				fmt.Fprintf(hash, "%d%q%q", i, header, row.Cells[k])
			}
		}
	}
	return hash.Sum(nil)[:4]
}
