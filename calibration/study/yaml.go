package study

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/codecalibration/calibrate/internal/input/limits"
)

// parseYAML returns nil if the text is not one YAML document within the limits.
func (r *reader) parseYAML(text []byte) *node {
	start := Pos{File: r.study.File, Line: 1, Column: 1}
	loader, err := yaml.NewLoader(bytes.NewReader(text))
	var document, second yaml.Node
	if err == nil {
		err = loader.Load(&document)
	}
	if errors.Is(err, io.EOF) || (err == nil && len(document.Content) == 0) {
		r.fail(start, "the study is empty; calibrate init lists templates to start from")
		return nil
	}
	if err == nil {
		err = loader.Load(&second)
	}
	c := converter{reader: r, anchored: map[*yaml.Node]*node{}}
	switch {
	case err == nil && len(second.Content) > 0 && !isNull(second.Content[0]):
		r.fail(c.pos(&second), "a second YAML document starts here; a file holds one study")
		return nil
	case err != nil && !errors.Is(err, io.EOF):
		r.failSyntax(err, start)
		return nil
	}
	root := c.convert(document.Content[0])
	if c.tooLarge {
		return nil
	}
	return withComments(root, &document, document.Content[0])
}

func (r *reader) failSyntax(err error, pos Pos) {
	bad, ok := errors.AsType[*yaml.LoadError](err)
	if !ok {
		r.fail(pos, "not valid YAML: %v", err)
		return
	}
	mark, message := bad.Mark, bad.Message
	// An unclosed bracket or quote is noticed far below the line that needs mending.
	isUnclosed := strings.Contains(bad.ContextMsg, "flow") || strings.Contains(bad.ContextMsg, "quoted") || strings.Contains(bad.ContextMsg, "simple key")
	if isUnclosed && bad.ContextMark.Line > 0 && bad.ContextMark.Line < mark.Line {
		mark = bad.ContextMark
	}
	if mark.Line > 0 {
		pos.Line, pos.Column = mark.Line, max(mark.Column, 1)
	}
	hint := "check the indentation, the brackets and the space after each colon"
	switch {
	case pos.Line <= len(r.study.lines) && strings.HasPrefix(strings.TrimLeft(r.study.lines[pos.Line-1], " "), "\t"):
		hint = "indent with spaces, not tabs"
	case strings.Contains(message, "mapping values"):
		hint = "put text that holds a colon in quotes, and check the indentation"
	case strings.Contains(bad.ContextMsg, "quoted"):
		hint = "check that the quote is closed; within double quotes, write \\ as \\\\"
	}
	r.fail(pos, "not valid YAML: %s; %s", message, hint)
}

type converter struct {
	*reader
	anchored map[*yaml.Node]*node // nil while it is being converted
	tooLarge bool
}

func (c *converter) pos(y *yaml.Node) Pos {
	return Pos{File: c.study.File, Line: y.Line, Column: y.Column}
}

func isNull(y *yaml.Node) bool {
	return y.Kind == yaml.ScalarNode && y.Style == 0 && (y.Value == "" || y.Value == "~" || y.Value == "null")
}

func (c *converter) convert(y *yaml.Node) *node {
	n := &node{Value: Value{Pos: c.pos(y)}, size: 1}
	if y.Kind == yaml.AliasNode {
		if target := c.anchored[y.Alias]; target != nil {
			return target
		}
		c.fail(n.Pos, "the alias *%s stands inside the value that it refers to", y.Value)
		return n
	}
	if y.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(y.Tag, "!!") {
		c.fail(n.Pos, "YAML reads %s as a tag; put text that starts with ! in quotes", y.Tag)
	}
	switch {
	case y.Kind == yaml.SequenceNode:
		n.kind = listKind
		for _, item := range c.mendList(y) {
			n.items = append(n.items, withComments(c.child(n, item), item))
		}
	case y.Kind == yaml.MappingNode:
		n.kind = mapKind
		c.fillMap(n, c.mendMap(y))
	case !isNull(y):
		n.Text = strings.TrimSpace(y.Value)
	}
	if y.Anchor != "" {
		c.anchored[y] = n
	}
	return n
}

// withComments returns a copy of a node, which an alias may share, with the comments of some YAML nodes as its note.
func withComments(n *node, from ...*yaml.Node) *node {
	var lines []string
	for _, y := range from {
		for line := range strings.Lines(y.HeadComment + "\n" + y.LineComment + "\n" + y.FootComment) {
			if line = strings.TrimSpace(strings.TrimLeft(line, "# ")); line != "" {
				lines = append(lines, line)
			}
		}
	}
	if lines == nil {
		return n
	}
	noted := *n
	noted.note = strings.Join(lines, "\n")
	return &noted
}

func (c *converter) child(parent *node, y *yaml.Node) *node {
	n := c.convert(y)
	if parent.size += n.size; parent.size > limits.Nodes {
		if !c.tooLarge {
			c.fail(parent.Pos, "the aliases multiply this beyond the limit of %d values", limits.Nodes)
		}
		c.tooLarge, parent.size = true, limits.Nodes
	}
	return n
}

func (c *converter) fillMap(n *node, content []*yaml.Node) {
	first := map[string]Pos{}
	var merged []*node
	for i := 0; i+1 < len(content); i += 2 {
		key, value := c.convert(content[i]), withComments(c.child(n, content[i+1]), content[i], content[i+1])
		earlier, isRepeated := first[key.Text]
		switch {
		case key.kind != scalarKind || !key.Given():
			c.fail(key.Pos, "a key must be a word")
		case key.Text == "<<" && value.kind == listKind:
			merged = append(merged, value.items...)
		case key.Text == "<<":
			merged = append(merged, value)
		case isRepeated:
			c.fail(key.Pos, "%q is given twice; the first is on line %d", key.Text, earlier.Line)
		default:
			first[key.Text] = key.Pos
			n.pairs = append(n.pairs, pair{key.Value, value})
		}
	}
	for _, source := range merged {
		if source.kind != mapKind {
			c.fail(source.Pos, "<< merges maps only")
		}
		for _, p := range source.pairs {
			if _, isSet := first[p.key.Text]; !isSet && !c.tooLarge {
				first[p.key.Text] = p.key.Pos
				n.pairs = append(n.pairs, p)
			}
		}
	}
}
