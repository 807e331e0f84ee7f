package study

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/text/yamlhead"
)

// parseYAML returns nil if the text is not one YAML document within the limits.
func (r *reader) parseYAML(text []byte) *node {
	document := r.loadDocument(text)
	if document == nil {
		return nil
	}

	c := converter{reader: r, anchored: map[*yaml.Node]*node{}}
	top := document.Content[0]
	root := c.convert(top)
	if c.tooLarge {
		return nil
	}
	return withComments(root, document, top)
}

// loadDocument returns the one YAML document of a text, or nil.
func (r *reader) loadDocument(text []byte) *yaml.Node {
	start := Pos{File: r.study.File, Line: 1, Column: 1}

	var first yaml.Node
	loader, err := yaml.NewLoader(bytes.NewReader(yamlhead.Accepted(text)))
	if err == nil {
		err = loader.Load(&first)
	}
	if errors.Is(err, io.EOF) || (err == nil && len(first.Content) == 0) {
		r.fail(start, "the study is empty; calibrate init lists templates to start from")
		return nil
	}
	if err != nil {
		r.failSyntax(err, start)
		return nil
	}

	var second yaml.Node
	err = loader.Load(&second)
	if err != nil && !errors.Is(err, io.EOF) {
		r.failSyntax(err, start)
		return nil
	}
	if err == nil && len(second.Content) > 0 && !isNull(second.Content[0]) {
		r.fail(r.pos(&second), "a second YAML document starts here; a file holds one study")
		return nil
	}
	return &first
}

// failSyntax records an error of the YAML parser with a hint, at its own position if it has one, and else at pos.
func (r *reader) failSyntax(err error, pos Pos) {
	bad, ok := errors.AsType[*yaml.LoadError](err)
	if !ok {
		r.fail(pos, "not valid YAML: %v", err)
		return
	}

	// An unclosed bracket or quote is noticed far below the line that needs mending.
	isInQuotes := strings.Contains(bad.ContextMsg, "quoted")
	isUnclosed := isInQuotes ||
		strings.Contains(bad.ContextMsg, "flow") ||
		strings.Contains(bad.ContextMsg, "simple key")
	mark := bad.Mark
	if isUnclosed && bad.ContextMark.Line > 0 && bad.ContextMark.Line < mark.Line {
		mark = bad.ContextMark
	}
	if mark.Line > 0 {
		pos.Line = mark.Line
		pos.Column = max(mark.Column, 1)
	}

	lines := r.study.lines
	hint := "check the indentation, the brackets and the space after each colon"
	switch {
	case pos.Line <= len(lines) && strings.HasPrefix(strings.TrimLeft(lines[pos.Line-1], " "), "\t"):
		hint = "indent with spaces, not tabs"
	case pos.Line <= len(lines) && strings.HasPrefix(lines[pos.Line-1], "```"):
		hint = "remove the lines with ``` that were copied with the study"
	case pos.Line <= len(lines) && strings.HasPrefix(lines[pos.Line-1], "%"):
		hint = "a study may start with the line %YAML 1.1 or %YAML 1.2, and then a line ---"
	case slices.ContainsFunc(lines, startsWith("%YAML")) && !slices.ContainsFunc(lines, startsWith("---")):
		hint = "put a line --- below the line %YAML"
	case strings.Contains(bad.Message, "mapping values"):
		hint = "put text that holds a colon in quotes, and check the indentation"
	case strings.Contains(bad.Message, "escape") || strings.Contains(bad.Message, "hexadecimal"):
		hint = backslashInQuotes
	case isInQuotes:
		hint = "check that the quote is closed; within double quotes, write \\ as \\\\"
	}
	r.fail(pos, "not valid YAML: %s; %s", bad.Message, hint)
}

func startsWith(prefix string) func(line string) bool {
	return func(line string) bool { return strings.HasPrefix(line, prefix) }
}

func (r *reader) pos(y *yaml.Node) Pos {
	return Pos{File: r.study.File, Line: y.Line, Column: y.Column}
}

// A converter turns the YAML library's nodes into this package's, and follows aliases and merges.
type converter struct {
	*reader
	anchored map[*yaml.Node]*node // each node with an anchor, once it is converted in full
	tooLarge bool                 // the aliases make more values than the limit
}

// isNull reports whether YAML reads a node as no value.
func isNull(y *yaml.Node) bool {
	return y.Kind == yaml.ScalarNode && y.Style == 0 && (y.Value == "" || y.Value == "~" || y.Value == "null")
}

// convert returns the node for y. An alias shares the node of its anchor.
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
			n.items = append(n.items, withComments(c.convertChild(n, item), item))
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

// convertChild converts y and counts it in the size of its parent, since nested aliases can grow exponentially.
func (c *converter) convertChild(parent *node, y *yaml.Node) *node {
	n := c.convert(y)
	parent.size += n.size
	if parent.size > limits.Nodes {
		if !c.tooLarge {
			c.fail(parent.Pos, "the aliases multiply this beyond the limit of %d values", limits.Nodes)
		}
		c.tooLarge = true
		parent.size = limits.Nodes
	}
	return n
}

// withComments gives a node the comments of some YAML nodes as its note.
// It returns a copy if there are any, since an alias may share the node.
func withComments(n *node, from ...*yaml.Node) *node {
	var lines []string
	for _, y := range from {
		for line := range strings.Lines(y.HeadComment + "\n" + y.LineComment + "\n" + y.FootComment) {
			line = strings.TrimSpace(strings.TrimLeft(line, "# "))
			if line != "" {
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

// fillMap gives n the pairs of content, in which keys and values take turns.
// The maps under YAML's merge key << then add the keys that are still missing.
func (c *converter) fillMap(n *node, content []*yaml.Node) {
	seenAt := map[string]Pos{}
	var merged []*node
	for i := 0; i+1 < len(content); i += 2 {
		key := c.convert(content[i])
		value := c.convertChild(n, content[i+1])
		value = withComments(value, content[i], content[i+1])

		earlier, isRepeated := seenAt[key.Text]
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
			seenAt[key.Text] = key.Pos
			n.pairs = append(n.pairs, pair{key.Value, value})
		}
	}

	for _, source := range merged {
		if source.kind != mapKind {
			c.fail(source.Pos, "<< merges maps only")
		}
		for _, p := range source.pairs {
			if _, isSet := seenAt[p.key.Text]; !isSet && !c.tooLarge {
				seenAt[p.key.Text] = p.key.Pos
				n.pairs = append(n.pairs, p)
			}
		}
	}
}
