// Package sets computes all situations of a model under one set of factors: it sizes each, assesses it, and sums them
// up. It shares that work among goroutines in a way that cannot change a digit.
package sets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sizing"
	"github.com/codecalibration/calibrate/internal/num/edges"
	"github.com/codecalibration/calibrate/internal/num/parallel"
	"github.com/codecalibration/calibrate/internal/num/quick"
)

// ErrNoAnswer is wrapped by the error for situations that cannot be sized or solved. Its message names them.
var ErrNoAnswer = errors.New("no trustworthy answer")

// A Progress is told how much of each stage is done. Its calls do not overlap.
type Progress func(stage string, done, total int)

// A Runner visits the situations of one model with several workers. Its methods may not be called concurrently, but
// those of different runners may.
type Runner struct {
	Model *model.Model

	goroutines int
	progress   Progress // may be nil
	sums       *assess.ExactSums
	workers    []*Worker
}

// A Worker is what one goroutine sizes and assesses with.
type Worker struct {
	_        quick.Apart
	Sizer    sizing.Workspace
	Assessor *assess.Assessor
	// Meshes are for a search of the caller's own through the values of z.
	Meshes edges.Meshes
	// Chunk is the part of the situations that the present one belongs to. Those of a chunk are visited in order, so
	// that sums by chunk do not depend on the number of workers.
	Chunk int
	_     quick.Apart
}

// NewRunner takes the number of goroutines, or 0 for one on each processor. progress may be nil.
func NewRunner(m *model.Model, goroutines int, progress Progress) *Runner {
	const most = 256
	return &Runner{
		Model:      m,
		goroutines: min(parallel.Workers(goroutines), most),
		progress:   progress,
		sums:       &assess.ExactSums{},
	}
}

// For returns a runner like this one for another model.
func (r *Runner) For(m *model.Model) *Runner {
	other := NewRunner(m, r.goroutines, r.progress)
	if &m.Situations[0] == &r.Model.Situations[0] {
		other.sums = r.sums
	}
	return other
}

// Quietly is For, but reports no progress.
func (r *Runner) Quietly(m *model.Model) *Runner {
	other := r.For(m)
	other.progress = nil
	return other
}

// Report tells of the progress of a stage that has many calibrations.
func (r *Runner) Report(stage string, done, total int) {
	if r.progress != nil {
		r.progress(stage, done, total)
	}
}

// A Visit works on one situation. Its error says why that has no answer.
type Visit func(w *Worker, s *model.Situation) error

// All visits every situation. Any errors of the visits are returned as one that wraps [ErrNoAnswer].
func (r *Runner) All(ctx context.Context, stage string, visit Visit) error {
	return r.loop(ctx, stage, len(r.Model.Situations), func(item int) int { return item }, visit)
}

// Some is All for the situations at some places.
func (r *Runner) Some(ctx context.Context, stage string, places []int, visit Visit) error {
	return r.loop(ctx, stage, len(places), func(item int) int { return places[item] }, visit)
}

func (r *Runner) loop(ctx context.Context, stage string, count int, placeOf func(item int) int, visit Visit) error {
	const mostNamed = 10
	failures := make([][]string, parallel.Chunks(count))
	advance := r.advance(stage, count)
	err := parallel.Loop(ctx, count, r.assignWorkers(stage, count), func(worker, chunk, item int) {
		if len(failures[chunk]) > mostNamed {
			return
		}
		w, s := r.workers[worker], &r.Model.Situations[placeOf(item)]
		w.Chunk = chunk
		if err := visit(w, s); err != nil {
			failures[chunk] = append(failures[chunk], fmt.Sprintf("%s: %v", s.ID, err))
		}
		advance(item)
	})
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return err
	}

	lines := slices.Concat(failures...)
	if len(lines) == 0 {
		return nil
	}
	if len(lines) > mostNamed {
		lines = append(lines[:mostNamed], "… and further situations")
	}
	return fmt.Errorf("%w for:\n  %s", ErrNoAnswer, strings.Join(lines, "\n  "))
}

// assignWorkers returns how many workers share so many situations. Of very few, one worker takes each in turn, and
// shares its samples with the others instead.
func (r *Runner) assignWorkers(stage string, situations int) int {
	const few = 3
	for len(r.workers) < r.goroutines {
		r.workers = append(r.workers, &Worker{Assessor: assess.New(r.Model.Method, r.sums)})
	}
	first := r.workers[0].Assessor
	if situations > few {
		first.ShareSampling(nil, nil)
		return len(r.workers)
	}

	var helpers []*assess.Assessor
	for _, w := range r.workers[1:] {
		helpers = append(helpers, w.Assessor)
	}
	var progress func(share float64)
	if r.progress != nil && stage != "" {
		progress = func(share float64) { r.progress(stage+": sampling", int(1000*share), 1000) }
	}
	first.ShareSampling(helpers, progress)
	return 1
}

// advance returns a function to be called once for each of so many items. It passes on about a hundred of the calls.
func (r *Runner) advance(stage string, count int) func(item int) {
	if r.progress == nil {
		return func(int) {}
	}
	var mutex sync.Mutex
	done, stride := 0, count/128+1
	return func(item int) {
		if item%stride == 0 {
			mutex.Lock()
			defer mutex.Unlock()
			done += min(stride, count-item)
			r.progress(stage, done, count)
		}
	}
}
