package parallel

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// visits returns the items in the order in which each chunk saw them.
func visits(t *testing.T, n, workers int) [][]int {
	t.Helper()
	byChunk := make([][]int, Chunks(n))
	owners := make([]int, Chunks(n))
	err := Loop(t.Context(), n, workers, func(worker, chunk, item int) {
		if worker >= workers || (byChunk[chunk] != nil && owners[chunk] != worker) {
			t.Errorf("item %d of chunk %d went to worker %d of %d", item, chunk, worker, workers)
		}
		owners[chunk] = worker
		byChunk[chunk] = append(byChunk[chunk], item)
	})
	if err != nil {
		t.Fatal(err)
	}
	return byChunk
}

func TestChunksHoldEveryItemOnceWhateverTheWorkers(t *testing.T) {
	for _, n := range []int{0, 1, 15, 17, 1000, 10_007} {
		alone := visits(t, n, 1)
		want := make([]int, n)
		for i := range want {
			want[i] = i
		}
		if !slices.Equal(slices.Concat(alone...), want) {
			t.Errorf("%d items were not visited once each, in order", n)
		}
		for _, workers := range []int{2, 7, 300} {
			if !slices.EqualFunc(visits(t, n, workers), alone, slices.Equal) {
				t.Errorf("%d workers cut %d items into other chunks than one does", workers, n)
			}
		}
	}
}

func TestCancellingStopsTheLoop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	done := 0
	err := Loop(ctx, 1000, 1, func(_, _, item int) {
		done++
		if item == 9 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || done != 10 {
		t.Errorf("got %v after %d items", err, done)
	}

	err = Loop(ctx, 1000, 4, func(_, _, item int) { t.Errorf("item %d was visited after the end", item) })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAPanicBecomesAnError(t *testing.T) {
	for _, workers := range []int{1, 4} {
		err := Loop(t.Context(), 100, workers, func(_, _, item int) {
			if item == 77 {
				panic("broken")
			}
		})
		if err == nil || !strings.Contains(err.Error(), "internal error: broken") {
			t.Errorf("%d workers: got %v", workers, err)
		}
	}
}

func TestWorkers(t *testing.T) {
	if Workers(3) != 3 || Workers(0) != runtime.GOMAXPROCS(0) {
		t.Errorf("got %d for 3, and %d for 0", Workers(3), Workers(0))
	}
}
