package codes

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A Mistake is at a place in a code file.
type Mistake struct {
	Line, Column int
	Message      string
}

func (m *Mistake) Error() string { return m.Message }

// Parse reads a code file. Its error joins a [*Mistake] for each that it finds.
func Parse(name string, data []byte) (*Code, error) {
	var document yaml.Node
	if err := yaml.Unmarshal(data, &document); err != nil || len(document.Content) == 0 {
		mistake := &Mistake{1, 1, "a code file is a YAML map; calibrate codes NAME FILE writes one to start from"}
		if bad, ok := errors.AsType[*yaml.LoadError](err); ok {
			mistake = &Mistake{bad.Mark.Line, bad.Mark.Column, "not valid YAML: " + bad.Message}
		}
		return nil, errors.Join(mistake)
	}
	p := parser{code: &Code{Status: OwnStatus}}
	sections := p.fields(document.Content[0], "format", "extends", "title", "status", "notes", "actions", "factors", "combinations")
	if n := sections["format"]; n != nil && n.Value != "1" {
		p.fail(n, "this code file has format %s and needs a newer release of calibrate; this one reads format 1", n.Value)
		return nil, errors.Join(p.errs[len(p.errs)-1])
	}
	p.read(sections)
	if p.code.Name = name; len(p.code.Combinations) == 0 && p.errs == nil {
		p.fail(document.Content[0], "the code has no combinations")
	}
	if p.errs != nil {
		return nil, errors.Join(p.errs...)
	}
	return p.code, nil
}

type parser struct {
	code *Code
	errs []error
}

func (p *parser) fail(n *yaml.Node, format string, args ...any) {
	p.errs = append(p.errs, &Mistake{n.Line, n.Column, fmt.Sprintf(format, args...)})
}

func (p *parser) each(n *yaml.Node, visit func(key, value *yaml.Node)) {
	if n == nil {
		return
	}
	if n.Kind != yaml.MappingNode {
		p.fail(n, "this must be a map, written as key: value")
		return
	}
	seen := map[string]bool{}
	for i := 0; i+1 < len(n.Content) && len(p.errs) < 100; i += 2 {
		if key := n.Content[i]; seen[key.Value] {
			p.fail(key, "%q is given twice", key.Value)
		} else {
			seen[key.Value] = true
			visit(key, n.Content[i+1])
		}
	}
}

func (p *parser) fields(n *yaml.Node, known ...string) map[string]*yaml.Node {
	fields := map[string]*yaml.Node{}
	p.each(n, func(key, value *yaml.Node) {
		if fields[key.Value] = value; !slices.Contains(known, key.Value) {
			p.fail(key, "unknown key %q; %s", key.Value, suggest.Hint(key.Value, known))
		}
	})
	return fields
}

func items(n *yaml.Node) []*yaml.Node {
	if n.Kind == yaml.SequenceNode {
		return n.Content
	}
	return []*yaml.Node{n}
}

func (p *parser) read(sections map[string]*yaml.Node) {
	if n := sections["extends"]; n != nil {
		base, err := BuiltIn(n.Value)
		if err != nil {
			p.fail(n, "%v", err)
			return
		}
		p.code, base.Notes, base.Status = base, "", p.code.Status
	}
	c := p.code
	for key, target := range map[string]*string{"title": &c.Title, "status": &c.Status, "notes": &c.Notes} {
		if n := sections[key]; n != nil {
			*target = n.Value
		}
	}
	if sections["actions"] != nil {
		c.Groups = nil
	}
	p.each(sections["actions"], func(key, value *yaml.Node) {
		c.Groups = append(c.Groups, Group{Name: key.Value})
		for _, n := range items(value) {
			if !expr.IsName(n.Value) || slices.Contains(c.Actions(), n.Value) {
				p.fail(n, "an action needs a name of letters, digits and _, and belongs to one group")
			}
			c.Groups[len(c.Groups)-1].Actions = append(c.Groups[len(c.Groups)-1].Actions, n.Value)
		}
	})
	p.each(sections["factors"], p.readFactor)
	if sections["combinations"] != nil {
		c.Combinations = nil
	}
	p.each(sections["combinations"], func(key, value *yaml.Node) {
		parts := p.fields(value, "always", "leading", "accompanying", "either")
		combination := Combination{Name: key.Value, Always: p.terms(parts["always"]), Leading: p.terms(parts["leading"]), Accompanying: p.terms(parts["accompanying"])}
		if either := parts["either"]; either != nil {
			for _, set := range items(either) {
				combination.Either = append(combination.Either, p.terms(set))
			}
		}
		c.Combinations = append(c.Combinations, combination)
	})
}

func (p *parser) readFactor(key, value *yaml.Node) {
	f := Factor{Name: key.Value, Status: p.code.Status, Value: math.NaN()}
	if value.Kind == yaml.MappingNode {
		parts := p.fields(value, "value", "status")
		if status := parts["status"]; status != nil {
			f.Status = status.Value
		}
		if parts["value"] != nil {
			value = parts["value"]
		}
	}
	if number, ok := expr.Number(value.Value); ok && expr.IsName(f.Name) {
		f.Value = number
	} else if value.Value != "none" || !expr.IsName(f.Name) {
		p.fail(key, "a factor is a name with a number, or with none if the study must give it; write decimals with a point")
	}
	if i := slices.IndexFunc(p.code.Factors, func(other Factor) bool { return other.Name != f.Name && strings.EqualFold(other.Name, f.Name) }); i >= 0 {
		p.fail(key, "%q differs from another factor only in its capitals; did you mean %q?", f.Name, p.code.Factors[i].Name)
	}
	if i := p.code.factor(f.Name); i >= 0 {
		p.code.Factors[i] = f
	} else {
		p.code.Factors = append(p.code.Factors, f)
	}
}

func (p *parser) terms(n *yaml.Node) (terms []Term) {
	known := p.code.Actions()
	for _, g := range p.code.Groups {
		known = append(known, g.Name)
	}
	p.each(n, func(key, value *yaml.Node) {
		if !slices.Contains(known, key.Value) {
			p.fail(key, "%q is no action or group of the code; %s", key.Value, suggest.Hint(key.Value, known))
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

func (p *parser) checkFormula(n *yaml.Node) {
	formula, err := expr.Parse(n.Value)
	if err != nil {
		p.fail(n, "%v; put a formula that holds a comma in quotes", err)
		return
	}
	for _, name := range formula.Names() {
		if p.code.factor(name) < 0 && !p.code.hasVariants(name) {
			var known []string
			for _, f := range p.code.Factors {
				known = append(known, f.Name)
			}
			p.fail(n, "%q is no factor of the code; %s", name, suggest.Hint(name, known))
		}
	}
}

// hasDecimalComma reports whether YAML has cut a number such as 1,35 in two.
func hasDecimalComma(items []*yaml.Node) bool {
	for i := 1; i < len(items); i++ {
		a, b := items[i-1], items[i]
		if a.Line == b.Line && b.Column == a.Column+len(a.Value)+1 && strings.Trim(a.Value+b.Value, "0123456789") == "" {
			return true
		}
	}
	return false
}
