package dist

import "github.com/codecalibration/calibrate/internal/num/quick"

// FromNormals is [Distribution.FromNormal] for several independent variables at
// once, and quicker. x may be u itself, and slopes may be nil if they are not wanted.
func FromNormals(variables []Distribution, u, x, slopes []float64) {
	u, x = u[:len(variables)], x[:len(variables)]
	for i := range variables {
		d := &variables[i]
		y, slope := u[i], 1.0
		// The usual laws are called directly, since this loop is most of the time of any sampling.
		switch l := d.law.(type) {
		case normal:
		case lognormal:
			y = quick.Exp(l.sigma * y)
			slope = l.sigma * y
		case gumbel:
			if slopes == nil {
				y = gumbelValue(y)
			} else {
				y, slope = l.fromNormal(y)
			}
		case nil:
			y = 0
		default:
			y, slope = fromNormal(l, y)
		}
		if x[i] = d.unscale(y); slopes != nil {
			slopes[i] = d.scale * slope
		}
	}
}
