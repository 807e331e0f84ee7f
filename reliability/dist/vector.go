package dist

import "github.com/codecalibration/calibrate/internal/num/quick"

// FromNormals is [Distribution.FromNormal] for several independent variables at
// once, and quicker. x may be u itself, and slopes may be nil if they are not wanted.
func FromNormals(variables []Distribution, u, x, slopes []float64) {
	u = u[:len(variables)]
	x = x[:len(variables)]
	for i := range variables {
		d := &variables[i]
		y := u[i]
		slope := 1.0

		// The usual laws are called directly, since this loop is most of the time of any sampling.
		switch l := d.law.(type) {
		case normal: // y is u
		case lognormal:
			y = quick.Exp(l.sigma * y)
			slope = l.sigma * y
		case gumbel:
			if slopes == nil {
				y = gumbelValue(y)
			} else {
				y, slope = l.fromNormal(y)
			}
		case nil: // a constant
			y = 0
		default:
			y, slope = fromNormal(l, y)
		}

		x[i] = d.unscale(y)
		if slopes != nil {
			slopes[i] = d.scale * slope
		}
	}
}
