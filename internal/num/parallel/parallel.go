// Package parallel shares a loop among workers in a way that cannot change its result.
package parallel

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// mostChunks bounds the memory of results that are kept per chunk.
const mostChunks = 256

// Chunks returns the number of pieces that Loop cuts n items into. It depends
// on n alone, so sums taken per chunk and then in order give the same digits
// with any number of workers.
func Chunks(n int) int { return min(n, max(16, min(n/16, mostChunks))) }

// Workers returns the number that was asked for, or one for each processor.
func Workers(asked int) int {
	if asked <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return asked
}

// Loop calls body for each of n items, on at most workers goroutines. The items
// of one chunk are visited in order by one worker. It stops early if ctx ends,
// and returns a panic in body as an error, since no caller could recover it.
func Loop(ctx context.Context, n, workers int, body func(worker, chunk, item int)) error {
	chunks := Chunks(n)
	workers = min(workers, chunks)

	// Each worker takes the next chunk that is free, until there is none.
	var taken atomic.Int64
	work := func(worker int) (err error) {
		defer func() {
			cause := recover()
			if cause != nil {
				err = fmt.Errorf("internal error: %v", cause)
			}
		}()
		for {
			chunk := int(taken.Add(1)) - 1
			if chunk >= chunks {
				return nil
			}
			end := (chunk + 1) * n / chunks
			for item := chunk * n / chunks; item < end; item++ {
				if err := ctx.Err(); err != nil {
					return err
				}
				body(worker, chunk, item)
			}
		}
	}
	if workers <= 1 {
		return work(0)
	}

	var group errgroup.Group
	for worker := 1; worker < workers; worker++ {
		group.Go(func() error { return work(worker) })
	}
	ownErr := work(0) // rather than sleep while another thread wakes
	return cmp.Or(group.Wait(), ownErr)
}
