// Package jsonout streams JSON in the order in which it is written, so that a
// million situations need no more memory than one.
package jsonout

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// bufferSize is how many bytes are gathered before they are written.
const bufferSize = 1 << 16

// A Writer puts each member of a block on its own line, and an inline value on one line.
// A key is "" within a list.
type Writer struct {
	out    io.Writer // nil in the writer of a chunk, which only fills its buffer
	buffer []byte
	err    error

	depth    int
	isInline bool
	isFirst  bool // nothing stands yet in the open object or list
}

// New returns a writer whose output is complete after Close.
func New(out io.Writer) *Writer { return &Writer{out: out, isFirst: true} }

// Close ends the last line and returns the first error.
func (w *Writer) Close() error {
	w.buffer = append(w.buffer, '\n')
	w.flush()
	return w.err
}

// send writes to the output, unless that has failed before.
func (w *Writer) send(text []byte) {
	if w.err == nil {
		_, w.err = w.out.Write(text)
	}
}

func (w *Writer) flush() {
	w.send(w.buffer)
	w.buffer = w.buffer[:0]
}

func (w *Writer) newLine() {
	w.buffer = append(w.buffer, '\n')
	for range w.depth {
		w.buffer = append(w.buffer, "  "...)
	}
}

// member writes all that comes before a value: the comma, the space or new line, and the key.
func (w *Writer) member(key string) {
	if len(w.buffer) > bufferSize && w.out != nil {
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
	w.isFirst = false

	if key != "" {
		w.quote(key)
		w.buffer = append(w.buffer, ": "...)
	}
}

// quote writes a string. Plain ASCII, which most is, needs no escapes and no allocation.
func (w *Writer) quote(text string) {
	for i := range len(text) {
		c := text[i]
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(text) // a string cannot fail
			w.buffer = appendASCII(w.buffer, quoted)
			return
		}
	}

	w.buffer = append(w.buffer, '"')
	w.buffer = append(w.buffer, text...)
	w.buffer = append(w.buffer, '"')
}

// appendASCII writes each character beyond ASCII as \u escapes (RFC 8259, section 7). They survive a shell that
// decodes a program's output by its own code page, as Windows PowerShell does.
func appendASCII(buffer, quoted []byte) []byte {
	for _, r := range string(quoted) {
		if r < utf8.RuneSelf {
			buffer = append(buffer, byte(r))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			buffer = fmt.Appendf(buffer, `\u%04x`, unit)
		}
	}
	return buffer
}

// nest writes an object or a list between its two brackets. All within an inline one is inline too.
func (w *Writer) nest(key, brackets string, inline bool, members func()) {
	wasInline := w.isInline

	w.member(key)
	w.buffer = append(w.buffer, brackets[0])
	w.depth++
	w.isInline = wasInline || inline
	w.isFirst = true

	members()

	w.depth--
	if !w.isInline && !w.isFirst {
		w.newLine()
	}
	w.buffer = append(w.buffer, brackets[1])
	w.isInline = wasInline
	w.isFirst = false
}

// Object writes an object with each member on its own line.
func (w *Writer) Object(key string, members func()) { w.nest(key, "{}", false, members) }

// Inline writes an object on one line.
func (w *Writer) Inline(key string, members func()) { w.nest(key, "{}", true, members) }

// List writes a list with each item on its own line, unless it is within an inline object.
func (w *Writer) List(key string, items func()) { w.nest(key, "[]", false, items) }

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
	if math.IsNaN(size) || math.IsInf(size, 1) {
		return
	}

	w.member(key)
	switch {
	case size == 0:
		w.buffer = append(w.buffer, '0') // never -0
	case size < 1e-6 || size >= 1e21: // the limits of encoding/json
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
