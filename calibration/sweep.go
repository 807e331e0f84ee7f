package calibration

import (
	"cmp"
	"fmt"
	"strings"
	"sync"

	"github.com/codecalibration/calibrate/internal/num/parallel"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

// sweep calls visit with a bench loaded with each chosen situation, or with all if that is nil. The items
// of a chunk are visited in order, so sums by chunk do not depend on the workers.
func (m *model) sweep(stage string, chosen []int, factors []float64, visit func(b *bench, chunk, index int) error) error {
	const mostNamed = 10
	n := len(m.situations)
	if chosen != nil {
		n = len(chosen)
	}
	workers := m.assignBenches(stage, n)
	failures := make([][]string, parallel.Chunks(n))
	advance := m.progress(stage, n)
	err := parallel.Loop(m.ctx, n, workers, func(worker, chunk, item int) {
		i := item
		if chosen != nil {
			i = chosen[item]
		}
		if len(failures[chunk]) > mostNamed {
			return
		}
		b := m.benches[worker]
		b.index = i
		err := b.load(&m.situations[i], factors)
		if err == nil {
			err = visit(b, chunk, i)
		}
		if err != nil {
			failures[chunk] = append(failures[chunk], fmt.Sprintf("%s: %v", m.situations[i].id, err))
		}
		advance(item)
	})
	if err := cmp.Or(err, m.ctx.Err()); err != nil {
		return err
	}
	var lines []string
	for _, chunk := range failures {
		lines = append(lines, chunk...)
	}
	if len(lines) > mostNamed {
		lines = append(lines[:mostNamed], "… and further situations")
	}
	if len(lines) > 0 {
		return fmt.Errorf("%w for:\n  %s", ErrNoAnswer, strings.Join(lines, "\n  "))
	}
	return nil
}

// assignBenches returns how many workers share n situations. Of very few, one takes each in turn, and shares its samples instead.
func (m *model) assignBenches(stage string, n int) int {
	const few, mostWorkers = 3, 256
	for len(m.benches) < min(parallel.Workers(m.options.Workers), mostWorkers) {
		m.benches = append(m.benches, &bench{model: m, solvers: map[int]*form.Solver{}})
	}
	first := m.benches[0]
	if first.crew, first.stage = nil, ""; n <= few {
		first.crew, first.stage = m.benches[1:], stage
		return 1
	}
	return len(m.benches)
}

// progress returns a function to be called once for each of n items. It passes on about a hundred of the calls.
func (m *model) progress(stage string, n int) func(item int) {
	if m.options.Progress == nil {
		return func(int) {}
	}
	var mutex sync.Mutex
	done, stride := 0, n/128+1
	return func(item int) {
		if item%stride == 0 {
			mutex.Lock()
			defer mutex.Unlock()
			done += min(stride, n-item)
			m.options.Progress(stage, done, n)
		}
	}
}
