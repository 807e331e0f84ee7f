package study

import (
	"slices"

	"github.com/codecalibration/calibrate/internal/input/library"
)

// readModelName reads the key from. Package calibration takes the model's keys, so that a study is written again
// with the name alone.
func (r *reader) readModelName(key Value, n *node) Value {
	name := r.scalar(key, n)
	if _, err := library.Find(name.Text); err != nil && name.Given() {
		r.fail(name.Pos, "%v", err)
	}
	return name
}

// setKeyOfModel gives a variable a key of its own wherever it takes that key from the library.
func setKeyOfModel(root *node, variable, key, value string) {
	top := root.get("variables", variable)
	var heirs []*node // the families that take the key through the top level
	isTakenByAll := true

	for _, family := range root.get("families").entries() {
		own := family.value.get("variables", variable)
		switch {
		case own.get("from") != nil || own.get("dist") != nil:
			if takesFromModel(key, own, nil) {
				own.ensure(Pos{}, key).setText(value)
			}
		case takesFromModel(key, top, own):
			heirs = append(heirs, family.value)
		default:
			isTakenByAll = false
		}
	}

	if isTakenByAll && takesFromModel(key, top, nil) {
		top.ensure(Pos{}, key).setText(value)
		return
	}
	for _, family := range heirs {
		family.ensure(Pos{}, "variables", variable, key).setText(value)
	}
}

// takesFromModel reports whether a variable, with a family's amendment, takes a key from the library.
// Either may be nil.
func takesFromModel(key string, variable, amendment *node) bool {
	model, err := library.Find(variable.textOf("from"))
	if err != nil {
		return false
	}
	var own []string
	for _, p := range slices.Concat(variable.entries(), amendment.entries()) {
		own = append(own, p.key.Text)
	}
	return slices.Contains(library.Taken(model, own), key)
}
