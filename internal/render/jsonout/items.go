package jsonout

import (
	"cmp"
	"context"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/parallel"
)

// A long list is turned into text in chunks, of which only a batch is held at a time.
const (
	itemsPerChunk  = 64
	chunksPerBatch = 16
)

// Items writes a list of n items, which several goroutines turn into text, each with a writer of its own.
func (w *Writer) Items(key string, n, workers int, item func(w *Writer, i int)) {
	w.List(key, func() {
		chunks := make([]Writer, chunksPerBatch)
		for first := 0; first < n && w.err == nil; first += itemsPerChunk * chunksPerBatch {
			chunksLeft := (n - first + itemsPerChunk - 1) / itemsPerChunk
			batch := chunks[:min(chunksPerBatch, chunksLeft)]
			w.flush()

			err := parallel.Loop(context.Background(), len(batch), workers, func(_, _, k int) {
				batch[k] = w.chunk(batch[k].buffer[:0], first+k*itemsPerChunk, n, item)
			})
			w.err = cmp.Or(w.err, err)

			for _, chunk := range batch {
				w.send(chunk.buffer)
			}
			w.isFirst = false
		}
	})
}

// chunk returns a writer whose buffer has the text of one chunk, from the item at start, of a list of n.
func (w *Writer) chunk(buffer []byte, start, n int, item func(w *Writer, i int)) Writer {
	const spareItems = 4

	own := Writer{buffer: buffer, depth: w.depth, isInline: w.isInline, isFirst: start == 0}
	item(&own, start)

	// The others are about as long as the first.
	own.buffer = slices.Grow(own.buffer, len(own.buffer)*min(itemsPerChunk+spareItems, n-1))
	for i := start + 1; i < min(start+itemsPerChunk, n); i++ {
		item(&own, i)
	}
	return own
}
