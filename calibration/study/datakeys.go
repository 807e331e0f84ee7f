package study

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// The keys beside a variable's data. docs/data.md and docs/estimates.md describe them.
var (
	// fileKeys say which values of a file are meant.
	fileKeys = []string{
		"column", "sheet", "decimal", "hidden_rows",
		"where", "by", "predicted", "censored",
		"date", "year_starts", "coverage",
	}
	// valueKeys go with a list of values too.
	valueKeys = []string{"missing", "method", "share", "min_cov"}
)

func needsFile(key string) bool { return slices.Contains(fileKeys, key) }

// A dataSource holds a variable's data and the keys beside it until all are known, since they may come in any order.
type dataSource struct {
	values *node // a list or the name of a file, or nil if it was left out
	keys   []Entry
	// isMinimum says which extreme of each year is meant, if there are dates.
	isMinimum bool

	texts []string // of a list, once it has been read
}

// key returns the value of a key, which is not given if it was left out.
func (s dataSource) key(name string) Value {
	for _, e := range s.keys {
		if e.Name.Text == name {
			return e.Value
		}
	}
	return Value{}
}

// placeOf returns that of a setting's key, or else that of the data.
func (s dataSource) placeOf(setting string) Pos {
	return cmp.Or(s.key(strings.ReplaceAll(setting, "-", "_")).Pos, s.values.Pos)
}

// dataFields returns the keys that fill a source.
func (r *reader) dataFields(source *dataSource) fields {
	add := func(key, value Value) { source.keys = append(source.keys, Entry{key, value}) }
	joinedBy := func(separator string) field {
		return func(key Value, n *node) {
			var texts []string
			for _, item := range n.items {
				texts = append(texts, r.literal(key, item).Text)
			}
			if texts == nil {
				add(key, r.literal(key, n))
				return
			}
			add(key, Value{strings.Join(texts, separator), n.Pos})
		}
	}

	known := fields{"data": func(_ Value, n *node) { source.values = n }}
	for _, name := range slices.Concat(fileKeys, valueKeys) {
		known[name] = func(key Value, n *node) { add(key, r.literal(key, n)) }
	}
	for _, name := range []string{"share", "min_cov", "coverage"} {
		known[name] = func(key Value, n *node) { add(key, r.scalar(key, n)) }
	}
	known["missing"] = joinedBy("; ")
	known["date"] = joinedBy(",")
	return known
}

// readQuery turns the keys into the question that is put to the data.
func (r *reader) readQuery(source dataSource) dataset.Query {
	q := dataset.Query{
		Column:    source.key("column").Text,
		Sheet:     unquoted(source.key("sheet").Text),
		Where:     source.key("where").Text,
		By:        source.key("by").Text,
		Predicted: source.key("predicted").Text,
		Censored:  source.key("censored").Text,
		Date:      source.key("date").Text,
		IsMinimum: source.isMinimum,
		Spelling:  dataset.AsKey,
	}
	q.Decimal = r.oneOf(source, "decimal", "point", "comma")
	q.WithHidden = r.oneOf(source, "hidden_rows", "use", "skip") == "use"

	if marks := source.key("missing"); marks.Given() {
		for _, mark := range splitAtSemicolons(marks) {
			q.Missing = append(q.Missing, mark.Text)
		}
	}
	if month := source.key("year_starts"); month.Given() {
		q.YearStarts, _ = strconv.Atoi(month.Text)
		if q.YearStarts < 1 || q.YearStarts > 12 {
			r.fail(month.Pos, "year_starts is a month from 1 to 12, such as 10 for winters, not %q", month.Text)
		}
	}
	if coverage := source.key("coverage"); coverage.Given() {
		q.Coverage, _ = expr.Number(coverage.Text)
		if !(q.Coverage > 0 && q.Coverage <= 1) {
			r.fail(coverage.Pos, "coverage is a share above 0 and at most 1, such as 80%%, not %q", coverage.Text)
		}
	}

	for _, name := range []string{"year_starts", "coverage"} {
		if value := source.key(name); value.Given() && q.Date == "" {
			r.fail(value.Pos, "%s needs date beside it, which names the column of the dates", name)
		}
	}
	return q
}

// oneOf returns which of two words a key has, or "" if it was left out.
func (r *reader) oneOf(source dataSource, key, first, second string) string {
	value := source.key(key)
	word := strings.ToLower(value.Text)
	if value.Given() && word != first && word != second {
		r.fail(value.Pos, "%s is %s or %s, not %q", key, first, second, value.Text)
		return ""
	}
	return word
}

// completeSource gives a family's variable that changes some keys of the data above it the rest of those. It also
// notes which extreme is meant. above is the variable that it amends, or the zero value.
func (r *reader) completeSource(source dataSource, v, above Variable) dataSource {
	extreme := cmp.Or(v.Extreme, above.Extreme)
	law := marginal.LawNamed(cmp.Or(v.Dist, above.Dist).Text)
	isMinimum := strings.EqualFold(extreme.Text, "min") || (!extreme.Given() && law == marginal.LawNamed("gumbel_min"))
	source.isMinimum = isMinimum
	if above.Data == nil {
		return source
	}

	inherited := above.Data.source
	changesExtreme := inherited.key("date").Given() && inherited.isMinimum != isMinimum
	switch {
	case source.values != nil:
		r.requireSameQuestion(source, inherited)
	case source.keys != nil || changesExtreme:
		source.inherit(inherited)
	}
	return source
}

// inherit takes the data of the top level, and the keys that a family does not change. Both conditions hold.
func (s *dataSource) inherit(top dataSource) {
	s.values = top.values
	for _, e := range top.keys {
		i := slices.IndexFunc(s.keys, func(own Entry) bool { return own.Name.Text == e.Name.Text })
		switch {
		case i < 0:
			s.keys = append(s.keys, e)
		case e.Name.Text == "where":
			s.keys[i].Value.Text = "(" + e.Value.Text + ") and (" + s.keys[i].Value.Text + ")"
		}
	}
}

// requireSameQuestion refuses a family's own data that lack keys of those above, which may or may not be meant for
// them too. The keys that only describe a file's layout are not.
func (r *reader) requireSameQuestion(own, top dataSource) {
	ofLayout := []string{"column", "sheet", "decimal", "hidden_rows", "missing"}
	var lacking []string
	for _, e := range top.keys {
		if !own.key(e.Name.Text).Given() && !slices.Contains(ofLayout, e.Name.Text) {
			lacking = append(lacking, e.Name.Text)
		}
	}
	if lacking != nil {
		r.fail(own.values.Pos, "these data take the place of those above, which have %s; repeat that here, "+
			"or give a dist too for a variable that keeps none of it", suggest.List(lacking, len(lacking)))
	}
}
