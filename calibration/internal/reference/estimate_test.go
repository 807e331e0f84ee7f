package reference

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// An estimate is a probability from a count.
type estimate struct{ hits, trials float64 }

func (e estimate) probability() float64 { return e.hits / e.trials }
func (e estimate) beta() float64        { return -distuv.UnitNormal.Quantile(e.probability()) }

// betaError is the standard error of β.
func (e estimate) betaError() float64 {
	p := e.probability()
	return math.Sqrt(p*(1-p)/e.trials) / distuv.UnitNormal.Prob(e.beta())
}

func (e *estimate) count(isHit bool) {
	e.trials++
	if isHit {
		e.hits++
	}
}

func likelier(a, b estimate) estimate {
	if a.trials == 0 || b.probability() > a.probability() {
		return b
	}
	return a
}

// Counts are what a number of lives show.
type counts struct {
	failure, failureWithoutConditions, conditions estimate
	meanMargin                                    float64
}

// simulate takes the worst of the years, if the aim is yearly, and of Turkstra's combinations.
func (s *structure) simulate(lives int) (c counts) {
	length := s.end - s.start
	if s.Time.Aim.Text == "yearly" {
		length = 1
	}
	for _, sim := range s.simulations() {
		all := make([]life, lives)
		for i := range all {
			all[i] = sim.live()
			c.conditions.count(all[i].meetsConditions)
			c.meanMargin += all[i].margin / float64(lives)
		}
		for from := s.start; from < s.end; from += length {
			var with, without estimate
			for _, l := range all {
				if l.failsAt <= from {
					continue
				}
				without.count(l.failsAt <= from+length)
				if l.meetsConditions {
					with.count(l.failsAt <= from+length)
				}
			}
			c.failure = likelier(c.failure, with)
			c.failureWithoutConditions = likelier(c.failureWithoutConditions, without)
		}
	}
	return c
}
