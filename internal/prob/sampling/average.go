package sampling

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/internal/num/parallel"
)

// A rule says when an average is done. A limit of 0 is no limit.
type rule struct {
	samples, evaluations int
	// allowed returns the standard error that is small enough for a probability. If it is nil, none is.
	allowed    func(probability float64) float64
	isReported bool // to Progress
}

// A scheme is an estimator whose independent values have the probability as their mean.
type scheme struct {
	name         string
	samples      int // behind each value
	batch, least int // values
	isCount      bool
	value        func(*worker) float64
}

// A tally holds the first four moments of an estimator's values.
type tally struct {
	estimator, stop           string
	count, samples, undefined int
	isCount                   bool // each sample is a hit or a miss
	// The sums are of powers of (value/unit − centre), which neither underflow nor cancel.
	unit, centre float64
	sums         [4]float64
}

func (t *tally) add(values []float64) {
	if t.unit == 0 {
		for _, v := range values {
			t.unit += v / float64(len(values))
		}
		if t.count == 0 && t.unit > 0 {
			t.centre = 1
		}
	}
	if t.count += len(values); t.unit == 0 {
		return
	}
	inverse := 1 / t.unit
	for _, v := range values {
		d := v*inverse - t.centre
		t.sums[0], t.sums[1], t.sums[2], t.sums[3] = t.sums[0]+d, t.sums[1]+d*d, t.sums[2]+d*d*d, t.sums[3]+d*d*d*d
	}
}

func (t *tally) mean() float64 { return t.unit * (t.centre + t.sums[0]/float64(t.count)) }

func (t *tally) squares() float64 { return max(0, t.sums[1]-t.sums[0]*t.sums[0]/float64(t.count)) }

// deviation is the standard error of the mean. It is never below the error of the roots that an estimator finds.
func (t *tally) deviation() float64 {
	n := float64(t.count)
	return max(t.unit*math.Sqrt(t.squares()/(n*(n-1))), 1e-6*t.mean())
}

// isSettled is false while a few values dominate the variance, which is then likely to be too small.
// The measure is the relative variance of the variance.
func (t *tally) isSettled() bool {
	n := float64(t.count)
	m := t.sums[0] / n
	fourth := t.sums[3] - 4*m*t.sums[2] + 6*m*m*t.sums[1] - 3*n*m*m*m*m
	return t.deviation() <= 2e-6*t.mean() || fourth/(t.squares()*t.squares())-1/n < 0.1
}

func (t *tally) student(p float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(min(t.count-1, 10_000))}.Quantile(p)
}

// interval is that of Clopper and Pearson for counts, and else Student's on the logarithm, which allows for skew.
func (t *tally) interval() [2]float64 {
	p := t.mean()
	if hits, n := math.Round(p*float64(t.samples)), float64(t.samples); t.isCount && min(hits, n-hits) < 200 {
		return [2]float64{distuv.Beta{Alpha: hits, Beta: n - hits + 1}.Quantile(0.025), distuv.Beta{Alpha: hits + 1, Beta: n - hits}.Quantile(0.975)}
	}
	odds := math.Exp(t.student(0.975) * t.deviation() / (p * (1 - p)))
	return [2]float64{p / (p + (1-p)*odds), p / (p + (1-p)/odds)}
}

// batches runs work n times, each time with random numbers of its own.
func (e *event) batches(n int, work func(w *worker, batch int)) {
	if e.err != nil {
		return
	}
	first := e.draws
	e.draws += uint64(n)
	e.err = parallel.Loop(e.ctx, n, len(e.workers), func(k, _, batch int) {
		w := e.workers[k]
		w.source.Seed(scramble(scramble(e.Seed)+e.Stream), scramble(first+uint64(batch)))
		work(w, batch)
	})
}

// scramble is the output function of SplitMix64. It keeps neighbouring seeds from giving related numbers.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// average takes values in rounds that grow by at most half, until the rule is met.
func (e *event) average(s scheme, r rule) tally {
	const mostBatches = 128
	t := tally{estimator: s.name, isCount: s.isCount, stop: StoppedAtLimit}
	startEvaluations, startUndefined := e.counts()
	most := math.MaxInt
	if r.samples > 0 {
		most = r.samples / s.samples
	}
	var values []float64
	for next := min(s.least, most); next > 0 && e.err == nil; {
		if cap(values) < next {
			values = make([]float64, next)
		}
		values = values[:next]
		e.batches((next+s.batch-1)/s.batch, func(w *worker, batch int) {
			for i := batch * s.batch; i < min((batch+1)*s.batch, next); i++ {
				values[i] = s.value(w)
			}
		})
		t.add(values)
		evaluations, undefined := e.counts()
		t.samples, t.undefined = t.count*s.samples, undefined-startUndefined
		done := float64(t.count) / float64(most)
		if r.evaluations > 0 {
			done = max(done, float64(evaluations-startEvaluations)/float64(r.evaluations))
		}
		wanted := t.count / 2
		if p := t.mean(); r.allowed != nil && p > 0 && p < 1 && t.count >= s.least {
			excess := t.deviation() / r.allowed(p)
			if excess > 1 { // a tenth more than seems needed, so that the last round is not one of many small ones
				wanted = int(float64(t.count) * min(0.5, 1.1*excess*excess-1))
			}
			if done = max(done, min(1/(excess*excess), 0.99)); excess <= 1 && t.isSettled() {
				t.stop, done = StoppedAtPrecision, 1
			}
		}
		if r.isReported && e.Progress != nil {
			e.Progress(min(done, 1))
		}
		if done >= 1 {
			break
		}
		next = min(max(wanted, 2*s.batch), mostBatches*s.batch, most-t.count)
	}
	return t
}
