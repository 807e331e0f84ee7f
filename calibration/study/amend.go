package study

import (
	"path/filepath"
	"slices"
	"strings"
)

// An Amendment changes what is written in a study, as an option does for one run.
type Amendment struct {
	// Key is "target", "code", "aim", "constraint", a key under calibration, or else "factor" or "set" with a Name.
	// With "folder", the study moves from the folder Name to the folder Value, and still finds the files it names.
	Key, Name, Value string
}

// Amended returns a study for [Study.Sheets] and [Study.YAML] to write with some changes. It is not one to compute.
func (s *Study) Amended(amendments ...Amendment) *Study {
	root := s.canonicalTree()
	for _, a := range amendments {
		a.apply(root, s.packedFiles)
	}
	return &Study{File: s.File, Title: s.Title, root: root}
}

// apply makes the change in a canonical tree. A file of data that is packed within the study is in no folder.
func (a Amendment) apply(root *node, packed map[string][]byte) {
	switch a.Key {
	case "target":
		root.ensure(Pos{}, "target").setText(a.Value)
	case "code":
		root.ensure(Pos{}, "design", "code").setText(a.Value)
		for _, part := range root.parts() {
			part.value.get("design", "code").setTextIfThere(a.Value)
		}
	case "constraint":
		list := root.ensure(Pos{}, "calibration", "constraints")
		list.kind = listKind
		list.items = append(list.items, newScalar(Value{Text: a.Value}))
	case "aim":
		root.ensure(Pos{}, "time", "aim").setText(a.Value)
	case "factor":
		setFactor(root.ensure(Pos{}, "factors"), a.Name, a.Value)
	case "folder":
		for _, part := range root.parts() {
			if code := part.value.get("design", "code"); code != nil && isCodeFile(code.Text) {
				movePath(code, a.Name, a.Value)
			}
			for _, variable := range part.value.get("variables").entries() {
				data := variable.value.get("data")
				if data != nil && data.checksum != "" && packed[data.Text] == nil {
					movePath(data, a.Name, a.Value)
				}
			}
		}
	case "set":
		if dot := strings.LastIndex(a.Name, "."); dot >= 0 {
			setKeyOf(root, a.Name[:dot], a.Name[dot+1:], a.Value)
		} else {
			setParameter(root, a.Name, a.Value)
		}
	default:
		root.ensure(Pos{}, "calibration", a.Key).setText(a.Value)
	}
}

// setTextIfThere is setText that may be called on nil.
func (n *node) setTextIfThere(text string) {
	if n != nil {
		n.setText(text)
	}
}

// setFactor changes the value of a factor. One that is a group's, such as phi_deep, keeps the bounds of phi.
func setFactor(factors *node, name, value string) {
	var general *node
	longest := 0
	for _, p := range factors.pairs {
		if p.value.get("per") != nil && strings.HasPrefix(name, p.key.Text+"_") && len(p.key.Text) > longest {
			general = p.value
			longest = len(p.key.Text)
		}
	}
	if factors.get(name) == nil {
		for _, bound := range []string{"min", "max"} {
			if n := general.get(bound); n != nil {
				factors.ensure(Pos{}, name, bound).setText(n.Text)
			}
		}
	}
	factors.ensure(Pos{}, name, "value").setText(value)
}

// isCodeFile reports whether the name of a code ends in .yaml or .yml.
func isCodeFile(name string) bool {
	return strings.HasPrefix(strings.ToLower(filepath.Ext(name)), ".y")
}

// movePath changes the relative path of a file for use from another folder.
func movePath(name *node, from, to string) {
	path := strings.ReplaceAll(name.Text, `\`, "/")
	if filepath.IsAbs(path) {
		return
	}

	file, _ := filepath.Abs(filepath.Join(from, path))
	folder, _ := filepath.Abs(to)
	if relative, err := filepath.Rel(folder, file); err == nil {
		file = relative
	}
	name.Text = filepath.ToSlash(file)
}

// setKeyOf changes a key of a family or a variable, such as the cov of Q, wherever it is written.
func setKeyOf(root *node, owner, key, value string) {
	root.get("families", owner, key).setTextIfThere(value)
	for _, part := range root.parts() {
		part.value.get("variables", owner, key).setTextIfThere(value)
	}
	setKeyOfModel(root, owner, key, value)
}

// setParameter changes a parameter at the top level if it is there.
// Otherwise it changes it wherever it is written, and adds it to the top level.
func setParameter(root *node, name, value string) {
	if n := root.get("parameters", name); n != nil {
		n.setText(value)
		return
	}

	for _, part := range root.parts() {
		part.value.get("parameters", name).setTextIfThere(value)
		part.value.get("situations", "grid", name).setTextIfThere(value)
		if n := part.value.get("situations", "table"); n != nil && n.table != nil {
			n.table = n.table.withColumnSet(name, value)
		}
	}
	root.ensure(Pos{}, "parameters", name).setText(value)
}

// withColumnSet returns a copy of the table with one value all down a column, or t itself if it has no such column.
func (t *Table) withColumnSet(header, value string) *Table {
	k := slices.Index(t.headers(), header)
	if k < 0 {
		return t
	}

	rows := slices.Clone(t.Rows)
	for i := range rows {
		rows[i].Cells = slices.Clone(rows[i].Cells)
		rows[i].Cells[k] = value
	}
	return &Table{Columns: t.Columns, Rows: rows}
}
