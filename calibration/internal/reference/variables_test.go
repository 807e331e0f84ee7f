package reference

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/reliability/dist"
)

var byMoments = map[string]func(mean, std float64) dist.Distribution{
	"normal": dist.Normal, "lognormal": dist.Lognormal, "gumbel": dist.Gumbel, "gumbel_min": dist.GumbelMin,
	"weibull": dist.Weibull, "gamma": dist.Gamma,
}

// number returns a key of a variable, or NaN.
func (s *structure) number(v *study.Variable, key string) float64 {
	if text, ok := find(v.Numbers, key); ok {
		return s.eval(text)
	}
	return math.NaN()
}

func firstOf(numbers ...float64) float64 {
	return numbers[slices.IndexFunc(numbers, func(x float64) bool { return !math.IsNaN(x) })]
}

// distribution returns a variable as it is written, with the present values of the names that it reads.
func (s *structure) distribution(v *study.Variable) dist.Distribution {
	if v.Data != nil {
		if _, isKnown := s.samples[v]; !isKnown {
			s.samples[v] = s.fromData(v)
		}
		return s.samples[v]
	}
	law := byMoments[v.Dist.Text]
	nominal, cov := s.number(v, "nominal"), s.number(v, "cov")
	mean := s.number(v, "mean")
	if math.IsNaN(mean) {
		mean = nominal * s.number(v, "bias")
	}
	if math.IsNaN(mean) {
		sign := math.Copysign(1, nominal)
		mean = sign * nominal / law(sign, cov).Quantile(s.number(v, "fractile"))
	}
	d := law(mean, firstOf(s.number(v, "std"), cov*math.Abs(mean)))
	if v.Truncate.Lo.Given() {
		d = d.Truncate(sure(strconv.ParseFloat(v.Truncate.Lo.Text, 64)), sure(strconv.ParseFloat(v.Truncate.Hi.Text, 64)))
	}
	return d
}

// nextTest is the predictive distribution m + s·√(1 + 1/n)·t with n − 1 degrees of freedom (EN 1990, D.7).
func nextTest(tests []float64, isLognormal bool) dist.Distribution {
	if isLognormal {
		var logs []float64
		for _, x := range tests {
			logs = append(logs, math.Log(x))
		}
		return nextTest(logs, false).Exp()
	}
	n := float64(len(tests))
	mean, std := stat.MeanStdDev(tests, nil)
	return dist.StudentNative(mean, std*math.Sqrt(1+1/n), n-1)
}

// setCharacteristics gives each X_k its value, and each variable that value too.
func (s *structure) setCharacteristics() {
	for i := range s.Variables {
		v := &s.Variables[i]
		value := s.number(v, "nominal")
		if fractile := s.number(v, "fractile"); math.IsNaN(value) && !math.IsNaN(fractile) {
			value = s.distribution(v).Quantile(fractile)
		} else if math.IsNaN(value) {
			value, _ = s.distribution(v).Moments()
		}
		s.set(v.Name.Text+"_k", value)
		s.set(v.Name.Text, value)
	}
}

// A variable is a random variable in one simulation.
type variable struct {
	*study.Variable
	name    string
	written dist.Distribution
	// These are in years. period is that of which the written distribution is the extreme.
	period, interval, correlationTime float64
	present                           float64
	isMinimum, isConditional, isTied  bool

	// It takes a new value at every renewal. If that is 0, it keeps its extreme over the time held for the whole life.
	renewal, held float64
}

func (s *structure) variables() (all []*variable) {
	for i := range s.Variables {
		v := &variable{Variable: &s.Variables[i], name: s.Variables[i].Name.Text, present: 1}
		v.written = s.distribution(v.Variable)
		v.period = cmp.Or(years(v.Period), s.end-s.start)
		v.interval = years(v.Interval)
		v.correlationTime = years(v.CorrelationTime)
		v.isMinimum = v.Extreme.Text == "min" || (v.Dist.Text == "gumbel_min" && v.Extreme.Text != "max")
		v.held = s.end - s.start
		if v.Present.Given() {
			v.present = s.eval(v.Present.Text)
		}
		for _, parent := range all {
			if slices.ContainsFunc(v.Numbers, func(e study.Entry) bool { return s.reads(e.Value.Text, parent.name) }) {
				v.isConditional, v.isTied, parent.isTied = true, true, true
			}
		}
		for _, c := range s.Correlation {
			v.isTied = v.isTied || c.A.Text == v.name || c.B.Text == v.name
		}
		all = append(all, v)
	}
	return all
}

func (v *variable) canLead() bool { return v.interval > 0 || v.Companion != nil }
func (v *variable) varies() bool  { return v.Period.Given() || v.canLead() || v.correlationTime > 0 }

// extreme returns the fractile p, counted from the mild side, of the variable's extreme over some years.
func (v *variable) extreme(over, p float64) float64 {
	if v.present < 1 {
		inOneInterval := math.Pow(p, v.interval/over)
		absentFrom := 0.0 // the share of the intervals in which it acts, but is milder than 0
		if isAbsenceSevere := (v.quantile(0.5) > 0) == v.isMinimum; isAbsenceSevere {
			absentFrom = v.present
		}
		switch {
		case inOneInterval < absentFrom:
			return v.quantile(inOneInterval / v.present)
		case inOneInterval < absentFrom+1-v.present:
			return 0
		case v.period == v.interval: // it is written as it is while it acts
			return v.quantile((inOneInterval - (1 - v.present)) / v.present)
		case v.renewal == 0 && over < v.period: // a companion, by the convention of docs/methods.md
			acting := v.present * v.period / v.interval
			return v.quantile(math.Pow((inOneInterval-(1-v.present))/v.present, acting))
		}
	}
	return v.quantile(math.Pow(p, v.period/over))
}

func (v *variable) quantile(p float64) float64 {
	p = min(max(p, 1e-15), 1-1e-15)
	if v.isMinimum {
		p = 1 - p
	}
	return v.written.Quantile(p)
}

// heldAt returns the value that is held for a whole life. It grows with the standard normal y.
func (v *variable) heldAt(y float64) float64 {
	if v.isMinimum {
		y = -y
	}
	return v.extreme(v.held, distuv.UnitNormal.CDF(y))
}

// correlating returns the matrix that turns independent normal values into those of the variables.
func (s *structure) correlating(variables []*variable) *mat.TriDense {
	place := func(name study.Value) int {
		return slices.IndexFunc(variables, func(v *variable) bool { return v.name == name.Text })
	}
	matrix := mat.NewSymDense(len(variables), nil)
	for i := range variables {
		matrix.SetSym(i, i, 1)
	}
	for _, c := range s.Correlation {
		a, b := place(c.A), place(c.B)
		isEnough := func(rho float64) bool { return pearson(variables[a], variables[b], rho) >= s.eval(c.Rho.Text) }
		matrix.SetSym(a, b, bisect(isEnough, 0.99, -0.99, 14))
	}
	var factor mat.Cholesky
	var lower mat.TriDense
	factor.Factorize(matrix)
	factor.LTo(&lower)
	return &lower
}

// pearson returns the correlation of two variables whose normal values have the correlation rho.
func pearson(a, b *variable, rho float64) float64 {
	var xs, ys, weights []float64
	for u := -5.0; u <= 5; u++ {
		for w := -5.0; w <= 5; w++ {
			xs = append(xs, a.heldAt(u))
			ys = append(ys, b.heldAt(rho*u+math.Sqrt(1-rho*rho)*w))
			weights = append(weights, math.Exp(-(u*u+w*w)/2))
		}
	}
	return stat.Correlation(xs, ys, weights)
}

// bisect returns the last point, on the way from inside to outside, at which something holds.
func bisect(holds func(float64) bool, inside, outside float64, halvings int) float64 {
	for range halvings {
		if middle := (inside + outside) / 2; holds(middle) {
			inside = middle
		} else {
			outside = middle
		}
	}
	return inside
}
