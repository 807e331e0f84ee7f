package sampling

import "math"

// A stoppingRule says when an average is done. A limit of 0 is no limit.
type stoppingRule struct {
	samples, evaluations int
	// allowedError returns the standard error that is small enough for a probability. If it is nil, none is.
	allowedError    func(probability float64) float64
	reportsProgress bool
}

// An estimator draws independent values that have the probability of the event as their mean.
type estimator struct {
	name            string
	value           func(*worker) float64
	samplesPerValue int
	batchSize       int  // the values that are drawn from one seed
	minValues       int  // before the standard error is believed
	isBinomial      bool // each sample is a hit or a miss
	// mayHaveRareLines is true if most values can be alike, and a few that are seldom drawn quite different.
	mayHaveRareLines bool
}

// average takes values in rounds that grow by at most half, until the rule is met.
func (e *event) average(method estimator, rule stoppingRule) statistics {
	const minBatches, maxBatches = 2, 128 // of one round
	s := statistics{
		estimator:        method.name,
		stop:             StoppedAtLimit,
		isBinomial:       method.isBinomial,
		mayHaveRareLines: method.mayHaveRareLines,
	}
	evaluationsBefore, undefinedBefore := e.counts()
	maxValues := math.MaxInt
	if rule.samples > 0 {
		maxValues = rule.samples / method.samplesPerValue
	}

	var values []float64
	size := min(method.minValues, maxValues)
	for size > 0 && e.err == nil {
		if cap(values) < size {
			values = make([]float64, size)
		}
		values = values[:size]
		e.drawValues(method, values)

		s.add(values)
		evaluations, undefined := e.counts()
		s.samples = s.count * method.samplesPerValue
		s.undefined = undefined - undefinedBefore

		// The work is as far done as it is by the nearest of the rule's limits.
		done := float64(s.count) / float64(maxValues)
		if rule.evaluations > 0 {
			done = max(done, float64(evaluations-evaluationsBefore)/float64(rule.evaluations))
		}
		wanted := s.count / 2
		p := s.mean()
		if rule.allowedError != nil && p > 0 && p < 1 && s.count >= method.minValues {
			// The error falls as 1/√n, so excess² times the values so far are needed.
			excess := s.standardError() / rule.allowedError(p)
			if excess > 1 { // take a tenth more, so that the last round is not one of many small ones
				wanted = int(float64(s.count) * min(0.5, 1.1*excess*excess-1))
			}
			done = max(done, min(1/(excess*excess), 0.99))
			if excess <= 1 && s.isVarianceReliable() {
				s.stop = StoppedAtPrecision
				done = 1
			}
		}

		if rule.reportsProgress && e.Progress != nil {
			e.Progress(min(done, 1))
		}
		if done >= 1 {
			break
		}
		size = min(max(wanted, minBatches*method.batchSize), maxBatches*method.batchSize, maxValues-s.count)
	}
	return s
}

// drawValues fills values, a batch at a time.
func (e *event) drawValues(method estimator, values []float64) {
	value, size := method.value, method.batchSize
	e.batches((len(values)+size-1)/size, func(w *worker, batch int) {
		end := min((batch+1)*size, len(values))
		for i := batch * size; i < end; i++ {
			values[i] = value(w)
		}
	})
}
