package passage

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/internal/prob/space"
)

// A Life is the time from when a structure is built until the age End. It serves one goroutine.
type Life struct {
	Space *space.Space
	End   float64
	// Age is the input that holds the age, or −1. It is left at End. HasAgeing is true if a limit state reads it.
	Age       int
	HasAgeing bool
	// Jumps are zero at an age where a limit state may jump, such as that of a repair. They read no random variable.
	// HasRandomJumps is true if there are others, which do.
	Jumps          []space.LimitState
	HasRandomJumps bool

	Load Load
	// Fineness multiplies the number of instants. It is 1 or more.
	Fineness float64

	instants Instants
	ages     []float64 // of the instants
	sum      []float64 // of the gradients at the instants
}

// A Load is the one variable that varies in time.
type Load struct {
	// Variable is its place among the random variables, or −1 if nothing varies. It is independent of the others.
	Variable int
	Process  Process
	// Interval is how long each value lasts, or 0 if its maxima come at any time.
	Interval float64
}

// NoLoad is the load of a life in which only the age changes.
var NoLoad = Load{Variable: -1}

// Varies reports whether there is a load.
func (l *Load) Varies() bool { return l.Variable >= 0 }

// gaussNodes and gaussWeights are the six-point Gauss–Legendre rule on [0, 1].
var gaussNodes, gaussWeights = func() (nodes, weights [6]float64) {
	quad.Legendre{}.FixedLocations(nodes[:], weights[:], 0, 1)
	slices.Sort(nodes[:]) // the weights are symmetric
	return nodes, weights
}()

const (
	// moment is the share of the life that counts as no time. The life starts at it, since a formula such as ln(t)
	// has no value at 0.
	moment = 1e-9
	// mostIntervals of a load are taken one by one. Of more, only the firstIntervals are.
	mostIntervals  = 60
	firstIntervals = 12
)

func (l *Life) setAge(age float64) {
	if l.Age >= 0 {
		l.Space.Inputs[l.Age] = age
	}
}

func (l *Life) addInstant(age, duration float64) {
	l.ages = append(l.ages, age)
	l.instants = append(l.instants, Instant{Duration: duration, IsBelow: l.Load.Process.isMinimum})
}

// layInstants lists the ages up to a horizon at which g is looked at, each with the time that it stands for. It
// returns how many of the first belong to whole intervals of the load.
//
// Earlier instants do not depend on the horizon, so that the difference between two years is free of their error.
func (l *Life) layInstants(horizon float64) (inIntervals int) {
	l.ages = l.ages[:0]
	l.instants = l.instants[:0]
	l.addInstant(moment*l.End, 0)

	interval := l.Load.Interval
	jumps := l.agesOfJumps(horizon)
	start := 0.0
	switch {
	case interval >= 1 || (l.HasAgeing && interval > 0 && l.End <= mostIntervals*l.Fineness*interval):
		l.layIntervals(horizon, jumps)
		return len(l.instants)
	case !l.HasAgeing:
		l.instants[0].Duration = horizon
		return 0
	case interval > 0: // a young structure may change much within one interval
		start = min(firstIntervals*l.Fineness*interval, horizon)
		jumps = l.layIntervals(start, jumps)
		inIntervals = len(l.instants)
	}

	l.layPanels(start, horizon, jumps)
	if l.Jumps != nil { // of which one may be at the horizon
		l.addInstant(horizon-moment*l.End, 0)
	}
	l.addInstant(horizon, 0)
	return inIntervals
}

// layPanels puts Gauss points on even panels, cut at the jumps. The first panel is cut finer, since curing and a root
// of the age change fastest there.
func (l *Life) layPanels(start, horizon float64, jumps []float64) {
	const panels, grading = 4, 8
	width := l.End / panels / l.Fineness
	if l.HasRandomJumps {
		width /= 4
	}
	edge := width / grading
	if l.Fineness > 1 {
		edge /= grading * grading
	}
	for start < horizon*(1-moment) {
		for edge <= start {
			edge = min(grading*edge, width*math.Floor(edge/width+1.001))
		}
		end := min(edge, horizon)
		endsAtJump := len(jumps) > 0 && jumps[0] <= end
		if endsAtJump {
			end = jumps[0]
			jumps = jumps[1:]
		}
		for i := 0; i < len(gaussNodes) && end > start; i++ {
			l.addInstant(start+gaussNodes[i]*(end-start), gaussWeights[i]*(end-start))
		}
		if endsAtJump {
			l.addJump(end)
		}
		start = end
	}
}

func (l *Life) addJump(age float64) {
	l.addInstant(age-moment*l.End, 0)
	l.addInstant(age+moment*l.End, 0)
}

// layIntervals ends each interval of the load, up to an age, with an instant that has its duration.
// It returns the jumps that are left.
func (l *Life) layIntervals(until float64, jumps []float64) []float64 {
	interval := l.Load.Interval
	parts := max(1, math.Floor(min(l.Fineness, l.Fineness*mostIntervals*interval/until)))
	for k := 0.0; k*interval < until*(1-moment); k++ {
		start := k * interval
		end := min((k+1)*interval, until)
		for len(jumps) > 0 && jumps[0] < end-moment*l.End {
			l.addJump(jumps[0])
			jumps = jumps[1:]
		}
		for part := 1.0; part < parts && l.HasAgeing; part++ {
			l.addInstant(start+part/parts*(end-start), 0)
		}
		endsAtJump := len(jumps) > 0 && jumps[0] < end+moment*l.End
		switch {
		case endsAtJump: // each side of which meets the load of its own interval
			l.addInstant(end-moment*l.End, interval)
			l.instants[len(l.instants)-1].isBeforeJump = true
			l.addInstant(end+moment*l.End, 0)
			jumps = jumps[1:]
		case end == until && l.Jumps != nil: // of which one may be at the horizon
			l.addInstant(end-moment*l.End, interval)
		default:
			l.addInstant(end, interval)
		}
	}
	return jumps
}

// agesOfJumps returns those up to the horizon, in ascending order.
func (l *Life) agesOfJumps(horizon float64) (ages []float64) {
	const steps = 32
	for _, jump := range l.Jumps {
		atAge := func(age float64) float64 {
			l.setAge(age)
			return jump.Eval(l.Space.Inputs, nil)
		}
		for k := 0.0; k < steps; k++ {
			age, ok := roots.Between(atAge, k/steps*horizon, (k+1)/steps*horizon)
			if ok && age > 0 && age < horizon*(1-moment) {
				ages = append(ages, age)
			}
		}
	}
	if len(ages) > 1 {
		slices.Sort(ages)
	}
	return slices.Compact(ages)
}
