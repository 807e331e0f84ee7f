// Package jsonout streams JSON in the order in which it is written, so that a
// million situations need no more memory than one.
package jsonout

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/codecalibration/calibrate/internal/num/parallel"
)

// A Writer puts each member of a block on its own line, and an inline value on one line.
// A key is "" within a list.
type Writer struct {
	out    io.Writer
	buffer []byte
	err    error

	depth    int
	isInline bool
	isFirst  bool
}

// New returns a writer whose output is complete after Close.
func New(out io.Writer) *Writer { return &Writer{out: out, isFirst: true} }

// Close ends the last line and returns the first error.
func (w *Writer) Close() error {
	w.buffer = append(w.buffer, '\n')
	w.flush()
	return w.err
}

func (w *Writer) flush() {
	if w.err == nil {
		_, w.err = w.out.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
}

func (w *Writer) newLine() {
	w.buffer = append(w.buffer, '\n')
	for range w.depth {
		w.buffer = append(w.buffer, "  "...)
	}
}

func (w *Writer) member(key string) {
	if len(w.buffer) > 1<<16 && w.out != nil {
		w.flush()
	}
	if !w.isFirst {
		w.buffer = append(w.buffer, ',')
	}
	if !w.isInline && w.depth > 0 {
		w.newLine()
	} else if !w.isFirst {
		w.buffer = append(w.buffer, ' ')
	}
	if w.isFirst = false; key != "" {
		w.quote(key)
		w.buffer = append(w.buffer, ": "...)
	}
}

func (w *Writer) quote(text string) {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(text) // a string cannot fail
			w.buffer = append(w.buffer, quoted...)
			return
		}
	}
	w.buffer = append(append(append(w.buffer, '"'), text...), '"')
}

func (w *Writer) nest(key, brackets string, inline bool, members func()) {
	w.member(key)
	wasInline := w.isInline
	w.buffer = append(w.buffer, brackets[0])
	w.depth, w.isInline, w.isFirst = w.depth+1, wasInline || inline, true
	members()
	if w.depth--; !w.isInline && !w.isFirst {
		w.newLine()
	}
	w.buffer, w.isInline, w.isFirst = append(w.buffer, brackets[1]), wasInline, false
}

// Object writes an object with each member on its own line.
func (w *Writer) Object(key string, members func()) { w.nest(key, "{}", false, members) }

// Inline writes an object on one line.
func (w *Writer) Inline(key string, members func()) { w.nest(key, "{}", true, members) }

// List writes a list with each item on its own line, unless it is within an inline object.
func (w *Writer) List(key string, items func()) { w.nest(key, "[]", false, items) }

// Items writes a list of n items, which several goroutines turn into text, each with a writer of its own.
func (w *Writer) Items(key string, n, workers int, item func(w *Writer, i int)) {
	const piece, piecesAtOnce = 64, 16
	w.List(key, func() {
		pieces := make([]Writer, piecesAtOnce)
		for first := 0; first < n && w.err == nil; first += piece * piecesAtOnce {
			count := min(piecesAtOnce, (n-first+piece-1)/piece)
			w.flush()
			w.err = cmp.Or(w.err, parallel.Loop(context.Background(), count, workers, func(_, _, k int) {
				start := first + k*piece
				own := Writer{buffer: pieces[k].buffer[:0], depth: w.depth, isInline: w.isInline, isFirst: start == 0}
				for i := start; i < min(start+piece, n); i++ {
					if item(&own, i); i == start { // the others are about as long
						own.buffer = slices.Grow(own.buffer, len(own.buffer)*min(piece+4, n-1))
					}
				}
				pieces[k] = own
			}))
			for _, own := range pieces[:count] {
				if w.isFirst = false; w.err == nil {
					_, w.err = w.out.Write(own.buffer)
				}
			}
		}
	})
}

// Numbers writes a list of numbers, or nothing if there are none.
func (w *Writer) Numbers(key string, numbers []float64) {
	if len(numbers) > 0 {
		w.nest(key, "[]", true, func() {
			for _, number := range numbers {
				w.Number("", number)
			}
		})
	}
}

// Text writes a string.
func (w *Writer) Text(key, text string) {
	w.member(key)
	w.quote(text)
}

// OptionalText writes a string unless it is empty.
func (w *Writer) OptionalText(key, text string) {
	if text != "" {
		w.Text(key, text)
	}
}

// Number writes a number at full precision, or nothing if it is not finite.
func (w *Writer) Number(key string, number float64) {
	size := math.Abs(number)
	if !(size < math.Inf(1)) {
		return
	}
	w.member(key)
	switch {
	case size == 0:
		w.buffer = append(w.buffer, '0') // never -0
	case size < 1e-6 || size >= 1e21:
		w.buffer = strconv.AppendFloat(w.buffer, number, 'e', -1, 64)
	default:
		w.buffer = strconv.AppendFloat(w.buffer, number, 'f', -1, 64)
	}
}

// Bool writes true or false.
func (w *Writer) Bool(key string, value bool) {
	w.member(key)
	w.buffer = strconv.AppendBool(w.buffer, value)
}

// Texts writes a list of strings, or nothing if there are none.
func (w *Writer) Texts(key string, texts []string) {
	if len(texts) > 0 {
		w.nest(key, "[]", true, func() {
			for _, text := range texts {
				w.Text("", text)
			}
		})
	}
}

// Notes writes a list of warnings, in the one form that they have in every result.
func Notes[Note ~struct{ Code, Message string }](w *Writer, key string, notes []Note) {
	w.List(key, func() {
		for _, note := range notes {
			w.Inline("", func() {
				own := struct{ Code, Message string }(note)
				w.Text("code", own.Code)
				w.Text("message", own.Message)
			})
		}
	})
}
