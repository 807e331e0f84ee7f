package study

import (
	"slices"
	"strings"
	"unicode/utf8"
)

const longestSymbol = 2 // in which letter case usually tells one quantity from another, as in Iy and iy

// matchLetterCase gives a column that nothing uses a name of the study, if only letter case differs.
func (d *draft) matchLetterCase() {
	var names []string
	candidates := map[string][]*draftColumn{}
	for _, c := range d.columns {
		like := d.lackedLike(c.name)
		if like == nil {
			like = slices.DeleteFunc(d.parametersLike(c.name), func(name string) bool { return !d.maySet(name) })
		}
		if len(like) != 1 || d.used[c.name] || d.isReserved(c.name) || d.columnNamed(like[0]) != nil {
			continue
		}
		if d.kind == ofSituations && d.isDesignVariable(like[0]) {
			continue
		}
		if candidates[like[0]] == nil {
			names = append(names, like[0])
		}
		candidates[like[0]] = append(candidates[like[0]], c)
	}

	for _, name := range names {
		c := candidates[name][0]
		if len(candidates[name]) > 1 {
			other := candidates[name][1]
			d.fail(other.header.Pos, "%s could be the column %q or the column %q; write it as %s or as %s",
				name, c.header.Text, other.header.Text, c.name, other.name)
		} else if utf8.RuneCountInString(name) <= longestSymbol {
			d.warn("suspect-input", "no column is named %s, so %q is taken for it; if that is meant, write %s",
				name, c.header.Text, c.name)
		}
		c.name = name
	}
	d.warnOfLetterCase()
}

// parametersLike returns the parameters in use that a column of situations would set, but for its letter case.
func (d *draft) parametersLike(column string) (like []string) {
	for name, m := range d.meanings {
		isAlike := name != column && strings.EqualFold(name, column)
		if isAlike && d.kind == ofSituations && m == aParameter && d.used[name] {
			like = append(like, name)
		}
	}
	slices.Sort(like)
	return like
}

// maySet reports whether a column in another letter case replaces the value that the study gives a parameter.
// The headers of a table that was written for the study are taken letter for letter, except by per and by.
func (d *draft) maySet(parameter string) bool {
	isForStudy := d.isPlain || d.written != nil
	return d.groupers[parameter] || (!isForStudy && utf8.RuneCountInString(parameter) > longestSymbol)
}

// warnOfLetterCase warns of a column that nothing uses, and that seems meant to set a parameter.
func (d *draft) warnOfLetterCase() {
	for _, c := range d.columns {
		for _, name := range d.parametersLike(c.name) {
			if !d.used[c.name] && !d.isReserved(c.name) && d.columnNamed(name) == nil {
				d.warn("suspect-input", "the column %q is another parameter than %s, which keeps its value in every "+
					"row; spell them alike if they are one", c.header.Text, name)
			}
		}
	}
}
