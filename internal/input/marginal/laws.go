package marginal

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Law is a kind of distribution, with the ways of giving it.
type Law struct {
	Name    string
	aliases []string
	// byMoments also reads the keys in needs and takes.
	byMoments    func(mean, std float64, n *Numbers) dist.Distribution
	needs, takes Set
	// slides is true if the mean only moves the distribution along the axis.
	slides bool
	native []nativeForm
}

type nativeForm struct {
	needs, takes Set
	build        func(n *Numbers) dist.Distribution
}

func moments(build func(mean, std float64) dist.Distribution) func(mean, std float64, n *Numbers) dist.Distribution {
	return func(mean, std float64, _ *Numbers) dist.Distribution { return build(mean, std) }
}

func pair(a, b Key, build func(a, b float64) dist.Distribution) []nativeForm {
	return []nativeForm{{needs: SetOf(a, b), build: func(n *Numbers) dist.Distribution { return build(n[a], n[b]) }}}
}

func triple(c Key, build func(location, scale, c float64) dist.Distribution) []nativeForm {
	return []nativeForm{{needs: SetOf(Location, Scale, c), build: func(n *Numbers) dist.Distribution { return build(n[Location], n[Scale], n[c]) }}}
}

// Constant is the law of a variable with a single value. It ignores a spread, so
// that a parameter can switch a variable between it and any other law.
var Constant = &Law{Name: "constant", aliases: []string{"const", "deterministic", "det", "fixed"}, slides: true,
	byMoments: func(mean, _ float64, _ *Numbers) dist.Distribution { return dist.Constant(mean) },
	native:    []nativeForm{{needs: SetOf(Value), build: func(n *Numbers) dist.Distribution { return dist.Constant(n[Value]) }}}}

var exponential = &Law{Name: "exponential", aliases: []string{"exp", "expo"}, slides: true,
	byMoments: func(mean, std float64, _ *Numbers) dist.Distribution { return dist.Exponential(std).Shift(mean - std) },
	native:    []nativeForm{{needs: SetOf(Rate), build: func(n *Numbers) dist.Distribution { return dist.Exponential(1 / n[Rate]) }}}}

var laws = []*Law{
	{Name: "normal", aliases: []string{"n", "norm", "gauss", "gaussian"}, slides: true,
		byMoments: moments(dist.Normal), native: pair(Mu, Sigma, dist.Normal)},
	{Name: "lognormal", aliases: []string{"ln", "logn", "lognorm"},
		byMoments: moments(dist.Lognormal), native: pair(MuLn, SigmaLn, dist.LognormalNative)},
	{Name: "gumbel", aliases: []string{"gumbelmax", "gum", "gu", "ev1", "evi"}, slides: true,
		byMoments: moments(dist.Gumbel), native: pair(Location, Scale, dist.GumbelNative)},
	{Name: "gumbel_min", aliases: []string{"gumbelmin"}, slides: true,
		byMoments: moments(dist.GumbelMin), native: pair(Location, Scale, dist.GumbelMinNative)},
	{Name: "weibull", aliases: []string{"weibullmin", "w", "wb", "wbl"},
		byMoments: moments(dist.Weibull), native: pair(Scale, Shape, dist.WeibullNative)},
	{Name: "frechet", aliases: []string{"fréchet", "ev2", "evii"},
		byMoments: moments(dist.Frechet), native: pair(Scale, Shape, dist.FrechetNative)},
	{Name: "gev", slides: true, needs: SetOf(Shape), native: triple(Shape, dist.GEVNative),
		byMoments: func(mean, std float64, n *Numbers) dist.Distribution { return dist.GEV(mean, std, n[Shape]) }},
	{Name: "gamma", aliases: []string{"gam"}, byMoments: moments(dist.Gamma), native: slices.Concat(
		pair(Scale, Shape, dist.GammaNative),
		pair(Rate, Shape, func(rate, shape float64) dist.Distribution { return dist.GammaNative(1/rate, shape) }))},
	exponential,
	{Name: "uniform", aliases: []string{"u", "unif", "rectangular"}, slides: true, native: pair(Min, Max, dist.Uniform),
		byMoments: func(mean, std float64, _ *Numbers) dist.Distribution {
			const root3 = 1.73205080756887729353
			return dist.Uniform(mean-root3*std, mean+root3*std)
		}},
	{Name: "beta", takes: SetOf(Min, Max),
		byMoments: func(mean, std float64, n *Numbers) dist.Distribution { return dist.Beta(mean, std, n[Min], n[Max]) },
		native: []nativeForm{{needs: SetOf(Alpha, Beta), takes: SetOf(Min, Max),
			build: func(n *Numbers) dist.Distribution { return dist.BetaNative(n[Alpha], n[Beta], n[Min], n[Max]) }}}},
	{Name: "student", aliases: []string{"t", "studentt"}, slides: true, needs: SetOf(DOF), native: triple(DOF, dist.StudentNative),
		byMoments: func(mean, std float64, n *Numbers) dist.Distribution { return dist.Student(mean, std, n[DOF]) }},
	Constant,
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
