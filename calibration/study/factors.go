package study

func (r *reader) readFactors(_ Value, n *node) {
	for _, p := range r.pairs(n, "factors") {
		f := Factor{Name: r.name(p.key)}
		switch p.value.kind {
		case scalarKind:
			f.Value = r.scalar(p.key, p.value)
		case listKind:
			r.fail(p.value.Pos, "a factor is a number, or {value: 1.5, min: 1, max: 2} if it is to be calibrated")
		case mapKind:
			r.readFields(p.value, "the factor "+p.key.Text, fields{
				"value": r.into(&f.Value),
				"min":   r.into(&f.Bounds.Lo),
				"max":   r.into(&f.Bounds.Hi),
				"of":    r.into(&f.Of),
				"per":   r.into(&f.Per),
			})
		}
		r.study.Factors = append(r.study.Factors, f)
	}
}
