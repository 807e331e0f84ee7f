package study

import (
	"bytes"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"
)

// maxFlowText is the length of the longest value in a list or a map that is written on one line.
const maxFlowText = 24

// YAML returns the study as it was read, with its tables in place and its notes as comments.
func (s *Study) YAML() ([]byte, error) {
	var out bytes.Buffer
	root := s.canonicalTree()
	if root.note != "" {
		out.WriteString(comment(root.note) + "\n\n")
	}

	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	if err := encoder.Encode(root.toYAML(0)); err != nil {
		return nil, err
	}
	err := encoder.Close()
	return out.Bytes(), err
}

// comment returns a note as a YAML comment.
func comment(note string) string {
	if note == "" {
		return ""
	}
	lines := strings.FieldsFunc(note, endsComment)
	return "# " + strings.Join(lines, "\n# ")
}

// endsComment reports whether a character is a line break, or one that a comment should not hold.
func endsComment(r rune) bool {
	isControl := r < ' ' || (r >= 0x7f && r < 0xa0)
	return isControl || r == '\u2028' || r == '\u2029' || r >= 0xfffe
}

// scalarYAML quotes text that would otherwise be read back as no value, or spread over lines.
func scalarYAML(text string) *yaml.Node {
	y := &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	if isNull(y) || strings.ContainsAny(text, "\n\t") {
		y.Style = yaml.DoubleQuotedStyle
	}
	return y
}

// toYAML returns the library's node for one that is depth levels below the top.
func (n *node) toYAML(depth int) *yaml.Node {
	if n.kind == scalarKind {
		return scalarYAML(n.Text)
	}
	y := &yaml.Node{Kind: yaml.SequenceNode}
	if n.kind == mapKind {
		y.Kind = yaml.MappingNode
	}

	children := slices.Concat(n.items, n.table.items())
	for _, item := range children {
		child := item.toYAML(depth + 1)
		child.HeadComment = comment(item.note)
		y.Content = append(y.Content, child)
	}
	for _, p := range n.pairs {
		key := scalarYAML(p.key.Text)
		key.HeadComment = comment(p.value.note)
		y.Content = append(y.Content, key, p.value.toYAML(depth+1))
		children = append(children, p.value)
	}

	if depth > 1 && !slices.ContainsFunc(children, needsOwnLine) {
		y.Style = yaml.FlowStyle
	}
	return y
}

// needsOwnLine reports whether a node would be hard to read between brackets.
func needsOwnLine(n *node) bool {
	return n.kind != scalarKind || n.note != "" || len(n.Text) > maxFlowText
}

// items returns each row as a map of its cells that are filled. It may be called on nil.
func (t *Table) items() (items []*node) {
	if t == nil {
		return nil
	}
	for _, row := range t.Rows {
		item := &node{kind: mapKind, note: row.note}
		for k, cell := range row.Cells {
			if cell != "" {
				item.pairs = append(item.pairs, pair{t.Columns[k], newScalar(Value{Text: cell})})
			}
		}
		items = append(items, item)
	}
	return items
}
