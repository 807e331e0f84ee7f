package codes

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/internal/text/yamlhead"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A Mistake is at a place in a code file.
type Mistake struct {
	Line, Column int
	Message      string
}

func (m *Mistake) Error() string { return m.Message }

// maxMistakes is how many are collected before the search for more ends.
const maxMistakes = 100

// Parse reads a code file. Its error joins a [*Mistake] for each that it finds.
func Parse(name string, data []byte) (*Code, error) {
	var document yaml.Node
	err := yaml.Unmarshal(yamlhead.Accepted(data), &document)
	if err != nil || len(document.Content) == 0 {
		return nil, errors.Join(syntaxMistake(err))
	}
	root := document.Content[0]

	p := parser{code: &Code{Status: OwnStatus}}
	sections := p.fields(root,
		"format", "extends", "title", "status", "notes", "actions", "exclusive", "factors", "combinations")
	if n := sections["format"]; n != nil && n.Value != "1" {
		p.errs = nil // a newer format may well have other keys
		p.fail(n, "this code file has format %s and needs a newer release of calibrate; this one reads format 1",
			n.Value)
		return nil, errors.Join(p.errs...)
	}

	p.read(sections)
	p.code.Name = name
	if len(p.code.Combinations) == 0 && p.errs == nil {
		p.fail(root, "the code has no combinations")
	}
	if p.errs != nil {
		return nil, errors.Join(p.errs...)
	}
	return p.code, nil
}

// syntaxMistake is for a file that is not YAML, or with a nil error for one that is empty.
func syntaxMistake(err error) *Mistake {
	if bad, ok := errors.AsType[*yaml.LoadError](err); ok {
		return &Mistake{Line: bad.Mark.Line, Column: bad.Mark.Column, Message: "not valid YAML: " + bad.Message}
	}
	const message = "a code file is a YAML map; calibrate codes NAME FILE writes one to start from"
	return &Mistake{Line: 1, Column: 1, Message: message}
}

// A parser fills a code. It goes on after a mistake, so that all are found at once.
type parser struct {
	code *Code
	errs []error
}

func (p *parser) fail(n *yaml.Node, format string, args ...any) {
	p.errs = append(p.errs, &Mistake{Line: n.Line, Column: n.Column, Message: fmt.Sprintf(format, args...)})
}

// eachPair visits the keys and values of a map, and refuses a key that is repeated. n is nil if it was left out.
func (p *parser) eachPair(n *yaml.Node, visit func(key, value *yaml.Node)) {
	if n == nil {
		return
	}
	if n.Kind != yaml.MappingNode {
		p.fail(n, "this must be a map, written as key: value")
		return
	}

	seen := map[string]bool{}
	for i := 0; i+1 < len(n.Content) && len(p.errs) < maxMistakes; i += 2 {
		key, value := n.Content[i], n.Content[i+1]
		if seen[key.Value] {
			p.fail(key, "%q is given twice", key.Value)
			continue
		}
		seen[key.Value] = true
		visit(key, value)
	}
}

// fields returns the values of a map by their keys, and refuses a key that is not known.
func (p *parser) fields(n *yaml.Node, known ...string) map[string]*yaml.Node {
	fields := map[string]*yaml.Node{}
	p.eachPair(n, func(key, value *yaml.Node) {
		fields[key.Value] = value
		if !slices.Contains(known, key.Value) {
			p.fail(key, "unknown key %q; %s", key.Value, suggest.Hint(key.Value, known))
		}
	})
	return fields
}

// items returns those of a list, or a single value as a list of one.
func items(n *yaml.Node) []*yaml.Node {
	if n.Kind == yaml.SequenceNode {
		return n.Content
	}
	return []*yaml.Node{n}
}

// read lays the sections over the code that they extend, if any.
// Actions, exclusive lists and combinations replace those of that code as a whole, and factors one by one.
func (p *parser) read(sections map[string]*yaml.Node) {
	if n := sections["extends"]; n != nil {
		base, err := BuiltIn(n.Value)
		if err != nil {
			p.fail(n, "%v", err)
			return
		}
		base.Notes = ""
		base.Status = OwnStatus
		p.code = base
	}

	c := p.code
	if n := sections["title"]; n != nil {
		c.Title = n.Value
	}
	if n := sections["status"]; n != nil {
		c.Status = n.Value
	}
	if n := sections["notes"]; n != nil {
		c.Notes = n.Value
	}

	if n := sections["actions"]; n != nil {
		c.Groups = nil
		p.eachPair(n, p.readGroup)
		c.Exclusive = slices.DeleteFunc(c.Exclusive, p.namesLostAction)
	}
	if n := sections["exclusive"]; n != nil {
		c.Exclusive = nil
		p.readExclusive(n)
	}
	p.eachPair(sections["factors"], p.readFactor)
	p.checkReplacements(sections["factors"])
	if n := sections["combinations"]; n != nil {
		c.Combinations = nil
		p.eachPair(n, p.readCombination)
	}
}

func (p *parser) readGroup(key, value *yaml.Node) {
	c := p.code
	c.Groups = append(c.Groups, Group{Name: key.Value})
	group := &c.Groups[len(c.Groups)-1]

	for _, n := range items(value) {
		if !expr.IsName(n.Value) || slices.Contains(c.Actions(), n.Value) {
			p.fail(n, "an action needs a name of letters, digits and _, and belongs to one group")
		}
		group.Actions = append(group.Actions, n.Value)
	}
}

// actionsAndGroups returns the names that may stand for an action.
func (p *parser) actionsAndGroups() []string {
	known := p.code.Actions()
	for _, g := range p.code.Groups {
		known = append(known, g.Name)
	}
	return known
}

// requireAction reports whether a node names an action or a group.
func (p *parser) requireAction(n *yaml.Node) bool {
	known := p.actionsAndGroups()
	if !slices.Contains(known, n.Value) {
		p.fail(n, "%q is no action or group of the code; %s", n.Value, suggest.Hint(n.Value, known))
		return false
	}
	return true
}

// namesLostAction reports whether a list of the code that is extended names an action which this one does not have.
func (p *parser) namesLostAction(list []string) bool {
	known := p.actionsAndGroups()
	return slices.ContainsFunc(list, func(name string) bool { return !slices.Contains(known, name) })
}

func (p *parser) readExclusive(n *yaml.Node) {
	for _, list := range items(n) {
		if n.Kind != yaml.SequenceNode || list.Kind != yaml.SequenceNode || len(list.Content) == 0 {
			p.fail(list, "exclusive must be a list of lists of actions, such as [[imposed_H, snow], [accidental]]")
			return
		}
		var names []string
		for _, name := range list.Content {
			p.requireAction(name)
			names = append(names, name.Value)
		}
		p.code.Exclusive = append(p.code.Exclusive, names)
	}
}

// readFactor takes a number, the word none, or a map with a value, a status and what replaces it.
func (p *parser) readFactor(key, value *yaml.Node) {
	c := p.code
	f := Factor{Name: key.Value, Status: c.Status, Value: math.NaN()}
	if value.Kind == yaml.MappingNode {
		parts := p.fields(value, "value", "status", "replaced_by")
		if general := parts["replaced_by"]; general != nil {
			f.ReplacedBy = general.Value
		}
		if status := parts["status"]; status != nil {
			f.Status = status.Value
		}
		if parts["value"] != nil {
			value = parts["value"]
		}
	}

	number, isNumber := expr.Number(value.Value)
	switch {
	case !expr.IsName(f.Name) || (!isNumber && value.Value != "none"):
		p.fail(key, "a factor is a name with a number, or with none if the study must give it; "+
			"write decimals with a point")
	case isNumber:
		f.Value = number
	}

	for _, other := range c.Factors {
		if other.Name != f.Name && strings.EqualFold(other.Name, f.Name) {
			p.fail(key, "%q differs from another factor only in its capitals; did you mean %q?", f.Name, other.Name)
			break
		}
	}

	if i := c.factorIndex(f.Name); i >= 0 {
		c.Factors[i] = f
	} else {
		c.Factors = append(c.Factors, f)
	}
}

// checkReplacements requires that what replaces a factor is a factor, which nothing replaces in turn.
func (p *parser) checkReplacements(factors *yaml.Node) {
	c := p.code
	for _, f := range c.Factors {
		if f.ReplacedBy == "" {
			continue
		}
		if i := c.factorIndex(f.ReplacedBy); i < 0 || c.Factors[i].ReplacedBy != "" {
			p.fail(factors, "%s is replaced by %q, which must be a factor of the code with no replaced_by of its own",
				f.Name, f.ReplacedBy)
		}
	}
}

func (p *parser) readCombination(key, value *yaml.Node) {
	parts := p.fields(value, "always", "leading", "accompanying", "either")
	combination := Combination{
		Name:         key.Value,
		Always:       p.readTerms(parts["always"]),
		Leading:      p.readTerms(parts["leading"]),
		Accompanying: p.readTerms(parts["accompanying"]),
	}
	if either := parts["either"]; either != nil {
		for _, set := range items(either) {
			combination.Either = append(combination.Either, p.readTerms(set))
		}
	}
	p.code.Combinations = append(p.code.Combinations, combination)
}

// readTerms reads a map from actions or groups to one factor, or to a list of them.
func (p *parser) readTerms(n *yaml.Node) (terms []Term) {
	p.eachPair(n, func(key, value *yaml.Node) {
		if !p.requireAction(key) {
			return
		}

		t := Term{Action: key.Value}
		for _, item := range items(value) {
			p.checkFormula(item)
			t.Factors = append(t.Factors, item.Value)
		}
		if len(t.Factors) == 0 || hasDecimalComma(items(value)) {
			p.fail(value, "this needs one factor, or a list of them; write decimals with a point")
		}
		terms = append(terms, t)
	})
	return terms
}

// checkFormula requires a formula whose names are all factors of the code.
func (p *parser) checkFormula(n *yaml.Node) {
	formula, err := expr.Parse(n.Value)
	if err != nil {
		p.fail(n, "%v; put a formula that holds a comma in quotes", err)
		return
	}

	for _, name := range formula.Names() {
		if p.code.hasFactor(name) || p.code.hasVariants(name) {
			continue
		}
		var known []string
		for _, f := range p.code.Factors {
			known = append(known, f.Name)
		}
		p.fail(n, "%q is no factor of the code; %s", name, suggest.Hint(name, known))
	}
}

// hasDecimalComma reports whether YAML has cut a number such as 1,35 in two.
func hasDecimalComma(items []*yaml.Node) bool {
	for i := 1; i < len(items); i++ {
		a, b := items[i-1], items[i]
		onlyCommaBetween := a.Line == b.Line && b.Column == a.Column+len(a.Value)+1
		if onlyCommaBetween && strings.Trim(a.Value+b.Value, "0123456789") == "" {
			return true
		}
	}
	return false
}
