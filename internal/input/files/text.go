package files

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// An EncodingError gives the place of the first byte that is not text.
type EncodingError struct{ Line, Column int }

func (*EncodingError) Error() string {
	return "this is not text in UTF-8, UTF-16 or Windows-1252, or mixes them; save the file with the encoding UTF-8"
}

var invisibles = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2007", " ", "\u2009", " ", "\u3000", " ",
	"\u200b", "", "\u2060", "", "\ufeff", "", "\u00ad", "", "\u200e", "", "\u200f", "")

// Clean makes every kind of space a plain one, and removes the characters that nobody can see.
func Clean(text string) string {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return invisibles.Replace(text)
		}
	}
	return text
}

// Text returns UTF-8, UTF-16 or Windows-1252 as clean UTF-8 whose lines end in \n.
func Text(data []byte) ([]byte, *EncodingError) {
	isDecoded := false
	if from := encodingOf(data); from != nil {
		decoded, err := from.NewDecoder().Bytes(data)
		if err != nil {
			return nil, &EncodingError{1, 1}
		}
		data, isDecoded = decoded, true
	}
	data = bytes.TrimSuffix(data, []byte("\x1a")) // the end of a file in DOS
	if bytes.IndexByte(data, '\r') >= 0 {
		data = []byte(strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(string(data)))
	}
	if utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 && (!isDecoded || !bytes.ContainsRune(data, utf8.RuneError)) {
		return []byte(Clean(string(data))), nil
	}
	place := &EncodingError{1, 1}
	for {
		r, size := utf8.DecodeRune(data)
		if r == 0 || (r == utf8.RuneError && (size <= 1 || isDecoded)) {
			return nil, place
		}
		if data, place.Column = data[size:], place.Column+1; r == '\n' {
			place.Line, place.Column = place.Line+1, 1
		}
	}
}

// encodingOf returns nil for UTF-8, for bytes that are partly UTF-8, and for other code pages.
func encodingOf(data []byte) encoding.Encoding {
	head := data[:min(len(data), 400)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) || (zeros[1] > len(head)/4 && zeros[0] < zeros[1]/8+1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/4 && zeros[1] < zeros[0]/8+1:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(data) || bytes.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError }):
		return nil
	}
	run := 0
	for _, b := range data { // four accented letters in a row are a word of another alphabet
		if run = (run + 1) * int(b/0xc0); run == 4 {
			return nil
		}
	}
	return charmap.Windows1252
}

// WithoutMark returns text that starts with a byte order mark as plain UTF-8, and changes nothing else.
func WithoutMark(data []byte) []byte {
	if len(data) > 0 && data[0] >= 0xef {
		if plain, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data); err == nil {
			return plain
		}
	}
	return data
}
