package marginal

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Law is a kind of distribution, with the ways of giving it: by its moments, or by its own parameters.
type Law struct {
	Name    string
	aliases []string // in lower case, with no separators

	// byMoments makes it from a mean and a standard deviation. It also reads the required and the optional keys.
	byMoments          momentsFunc
	required, optional Set
	// isLocationFamily is true if the mean only moves the distribution along the axis.
	isLocationFamily bool
	// isNativeOnly is true if two moments do not determine it. byMoments then serves only to rescale it.
	isNativeOnly bool

	native []nativeForm
}

// A momentsFunc makes a distribution from its moments, and from any other keys in n that it needs.
type momentsFunc func(mean, std float64, n *Numbers) dist.Distribution

// A nativeForm is one way to give a law by its own parameters.
type nativeForm struct {
	required, optional Set
	build              func(n *Numbers) dist.Distribution
}

// momentsOnly adapts a constructor that needs nothing but the moments.
func momentsOnly(build func(mean, std float64) dist.Distribution) momentsFunc {
	return func(mean, std float64, _ *Numbers) dist.Distribution { return build(mean, std) }
}

// twoParameters returns the form whose constructor takes the keys a and b.
func twoParameters(a, b Key, build func(a, b float64) dist.Distribution) []nativeForm {
	return []nativeForm{{
		required: SetOf(a, b),
		build:    func(n *Numbers) dist.Distribution { return build(n[a], n[b]) },
	}}
}

// locationScaleAnd returns the form whose constructor takes a location, a scale and the key c.
func locationScaleAnd(c Key, build func(location, scale, c float64) dist.Distribution) []nativeForm {
	return []nativeForm{{
		required: SetOf(Location, Scale, c),
		build:    func(n *Numbers) dist.Distribution { return build(n[Location], n[Scale], n[c]) },
	}}
}

// Constant is the law of a variable with a single value. It ignores a spread, so
// that a parameter can switch a variable between it and any other law.
var Constant = &Law{
	Name:             "constant",
	aliases:          []string{"const", "deterministic", "det", "fixed"},
	isLocationFamily: true,
	byMoments: func(mean, _ float64, _ *Numbers) dist.Distribution {
		return dist.Constant(mean)
	},
	native: []nativeForm{{
		required: SetOf(Value),
		build:    func(n *Numbers) dist.Distribution { return dist.Constant(n[Value]) },
	}},
}

// exponential needs no spread. If it is given one, it is shifted to have both moments.
var exponential = &Law{
	Name:             "exponential",
	aliases:          []string{"exp", "expo"},
	isLocationFamily: true,
	byMoments: func(mean, std float64, _ *Numbers) dist.Distribution {
		return dist.Exponential(std).Shift(mean - std)
	},
	native: []nativeForm{{
		required: SetOf(Rate),
		build:    func(n *Numbers) dist.Distribution { return dist.Exponential(1 / n[Rate]) },
	}},
}

// laws are in the order in which messages and drop-down lists offer them.
var laws = []*Law{
	{
		Name:             "normal",
		aliases:          []string{"n", "norm", "gauss", "gaussian"},
		isLocationFamily: true,
		byMoments:        momentsOnly(dist.Normal),
		native:           twoParameters(Mu, Sigma, dist.Normal),
	},
	{
		Name:      "lognormal",
		aliases:   []string{"ln", "logn", "lognorm"},
		byMoments: momentsOnly(dist.Lognormal),
		native:    twoParameters(MuLn, SigmaLn, dist.LognormalNative),
	},
	{
		Name:             "gumbel",
		aliases:          []string{"gumbelmax", "gum", "gu", "ev1", "evi"},
		isLocationFamily: true,
		byMoments:        momentsOnly(dist.Gumbel),
		native:           twoParameters(Location, Scale, dist.GumbelNative),
	},
	{
		Name:             "gumbel_min",
		aliases:          []string{"gumbelmin"},
		isLocationFamily: true,
		byMoments:        momentsOnly(dist.GumbelMin),
		native:           twoParameters(Location, Scale, dist.GumbelMinNative),
	},
	{
		Name:      "weibull",
		aliases:   []string{"weibullmin", "w", "wb", "wbl"},
		byMoments: momentsOnly(dist.Weibull),
		native:    twoParameters(Scale, Shape, dist.WeibullNative),
	},
	{
		Name:      "frechet",
		aliases:   []string{"fréchet", "ev2", "evii"},
		byMoments: momentsOnly(dist.Frechet),
		native:    twoParameters(Scale, Shape, dist.FrechetNative),
	},
	{
		Name:             "gev",
		isLocationFamily: true,
		required:         SetOf(Shape),
		byMoments: func(mean, std float64, n *Numbers) dist.Distribution {
			return dist.GEV(mean, std, n[Shape])
		},
		native: locationScaleAnd(Shape, dist.GEVNative),
	},
	{
		Name:      "gamma",
		aliases:   []string{"gam"},
		byMoments: momentsOnly(dist.Gamma),
		native: slices.Concat(
			twoParameters(Scale, Shape, dist.GammaNative),
			twoParameters(Rate, Shape, func(rate, shape float64) dist.Distribution {
				return dist.GammaNative(1/rate, shape)
			}),
		),
	},
	exponential,
	{
		Name:             "uniform",
		aliases:          []string{"u", "unif", "rectangular"},
		isLocationFamily: true,
		byMoments: func(mean, std float64, _ *Numbers) dist.Distribution {
			const root3 = 1.73205080756887729353 // half of the width, in standard deviations
			return dist.Uniform(mean-root3*std, mean+root3*std)
		},
		native: twoParameters(Min, Max, dist.Uniform),
	},
	{
		Name:     "beta",
		optional: SetOf(Min, Max),
		byMoments: func(mean, std float64, n *Numbers) dist.Distribution {
			return dist.Beta(mean, std, n[Min], n[Max])
		},
		native: []nativeForm{{
			required: SetOf(Alpha, Beta),
			optional: SetOf(Min, Max),
			build: func(n *Numbers) dist.Distribution {
				return dist.BetaNative(n[Alpha], n[Beta], n[Min], n[Max])
			},
		}},
	},
	{
		Name:             "student",
		aliases:          []string{"t", "studentt"},
		isLocationFamily: true,
		required:         SetOf(DOF),
		byMoments: func(mean, std float64, n *Numbers) dist.Distribution {
			return dist.Student(mean, std, n[DOF])
		},
		native: locationScaleAnd(DOF, dist.StudentNative),
	},
	{
		Name:             "triangular",
		isLocationFamily: true,
		isNativeOnly:     true,
		byMoments:        stretchedTriangle,
		native: []nativeForm{{
			required: SetOf(Min, Mode, Max),
			build:    func(n *Numbers) dist.Distribution { return dist.Triangular(n[Min], n[Mode], n[Max]) },
		}},
	},
	{
		Name:             "pareto",
		isLocationFamily: true,
		required:         SetOf(Shape),
		byMoments: func(mean, std float64, n *Numbers) dist.Distribution {
			return dist.Pareto(mean, std, n[Shape])
		},
		native: locationScaleAnd(Shape, dist.ParetoNative),
	},
	{
		Name:             "hermite",
		isLocationFamily: true,
		required:         SetOf(Skewness, Kurtosis),
		byMoments: func(mean, std float64, n *Numbers) dist.Distribution {
			return dist.Hermite(mean, std, n[Skewness], n[Kurtosis])
		},
	},
	Constant,
}

// stretchedTriangle returns the triangle that has the given moments and the proportions of that in n.
func stretchedTriangle(mean, std float64, n *Numbers) dist.Distribution {
	oldMean, oldStd := dist.Triangular(n[Min], n[Mode], n[Max]).Moments()
	moved := func(k Key) float64 { return mean + (n[k]-oldMean)*std/oldStd }
	return dist.Triangular(moved(Min), moved(Mode), moved(Max))
}

// LawNames returns the full name of each law.
func LawNames() (names []string) {
	for _, l := range laws {
		names = append(names, l.Name)
	}
	return names
}

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

// LawNamed returns the law with a full or short name, in any letter case, or nil.
func LawNamed(name string) *Law {
	name = separators.Replace(strings.ToLower(name))
	for _, l := range laws {
		if name == l.Name || slices.Contains(l.aliases, name) {
			return l
		}
	}
	return nil
}
