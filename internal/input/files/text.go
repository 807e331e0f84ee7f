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

// invisibles are pairs of a character and what stands for it.
var invisibles = [...]string{
	"\u00a0", " ", // no-break space
	"\u202f", " ", // narrow no-break space
	"\u2007", " ", // figure space
	"\u2009", " ", // thin space
	"\u3000", " ", // ideographic space
	"\u200b", "", // zero-width space
	"\u2060", "", // word joiner
	"\ufeff", "", // byte order mark
	"\u00ad", "", // soft hyphen
	"\u200e", "", // left-to-right mark
	"\u200f", "", // right-to-left mark
}

// Clean makes every kind of space a plain one, and removes the characters that nobody can see.
func Clean(text string) string {
	if isASCII(text) {
		return text
	}
	for i := 0; i < len(invisibles); i += 2 {
		text = strings.ReplaceAll(text, invisibles[i], invisibles[i+1])
	}
	return text
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// Text returns UTF-8, UTF-16 or Windows-1252 as clean UTF-8 whose lines end in \n.
func Text(data []byte) ([]byte, *EncodingError) {
	from := encodingOf(data)
	isDecoded := from != nil
	if isDecoded {
		decoded, err := from.NewDecoder().Bytes(data)
		if err != nil {
			return nil, &EncodingError{Line: 1, Column: 1}
		}
		data = decoded
	}

	data = bytes.TrimSuffix(data, []byte("\x1a")) // the end of a file in DOS
	if bytes.IndexByte(data, '\r') >= 0 {
		data = withLineFeeds(data)
	}

	// A decoder writes the replacement character for what it cannot read.
	hasReplacement := isDecoded && bytes.ContainsRune(data, utf8.RuneError)
	if !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 || hasReplacement {
		return nil, firstBadCharacter(data, isDecoded)
	}
	return []byte(Clean(string(data))), nil
}

// withLineFeeds returns text whose lines end in \r\n, \r\r\n or \r with \n for each.
func withLineFeeds(data []byte) []byte {
	text := make([]byte, 0, len(data))
	for {
		line, rest, found := bytes.Cut(data, []byte("\r"))
		text = append(text, line...)
		if !found {
			return text
		}
		data = rest
		if !bytes.HasPrefix(rest, []byte("\n")) && !bytes.HasPrefix(rest, []byte("\r\n")) {
			text = append(text, '\n')
		}
	}
}

// firstBadCharacter returns the place of the first zero, invalid byte, or character that a decoder has replaced.
func firstBadCharacter(data []byte, isDecoded bool) *EncodingError {
	place := &EncodingError{Line: 1, Column: 1}
	for {
		r, size := utf8.DecodeRune(data)
		if r == 0 || (r == utf8.RuneError && (size <= 1 || isDecoded)) {
			return place
		}

		data = data[size:]
		place.Column++
		if r == '\n' {
			place.Line++
			place.Column = 1
		}
	}
}

// encodingOf returns nil for UTF-8, for bytes that are partly UTF-8, and for code pages other than Windows-1252.
func encodingOf(data []byte) encoding.Encoding {
	startsWith := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	isLittleEndian, isBigEndian := looksLikeUTF16(data)

	// With UseBOM, a byte order mark overrules the order that is named here.
	switch {
	case startsWith("\xff\xfe\x00\x00") || startsWith("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case startsWith("\xff\xfe") || startsWith("\xfe\xff") || isLittleEndian:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case isBigEndian:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(data) || bytes.ContainsFunc(data, isMultiByte) || isOtherAlphabet(data):
		return nil
	}
	return charmap.Windows1252
}

// looksLikeUTF16 finds the zero that UTF-16 puts beside each Latin letter: after it, or before it.
func looksLikeUTF16(data []byte) (isLittleEndian, isBigEndian bool) {
	const headLength = 400
	head := data[:min(len(data), headLength)]

	var zeros [2]int // at even and at odd offsets
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	dominates := func(many, few int) bool { return many > len(head)/4 && few <= many/8 }
	return dominates(zeros[1], zeros[0]), dominates(zeros[0], zeros[1])
}

// isMultiByte reports whether a character was read from a valid UTF-8 sequence of several bytes.
func isMultiByte(r rune) bool {
	return r >= utf8.RuneSelf && r != utf8.RuneError
}

// isOtherAlphabet looks for what Windows-1252 would show as four accented letters in a row.
func isOtherAlphabet(data []byte) bool {
	const (
		firstAccented = 0xc0
		wordLength    = 4
	)

	run := 0
	for _, b := range data {
		if b < firstAccented {
			run = 0
			continue
		}
		run++
		if run == wordLength {
			return true
		}
	}
	return false
}

// WithoutMark returns text that starts with a byte order mark as plain UTF-8, and changes nothing else.
func WithoutMark(data []byte) []byte {
	const lowestFirstByte = 0xef // of any mark
	if len(data) == 0 || data[0] < lowestFirstByte {
		return data
	}

	plain, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return data
	}
	return plain
}
