// Package files reads input within limits, and writes output whole or not at all.
package files

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// Read returns the content of a file of at most the given size. Its errors do not repeat the path.
func Read(path string, megabytes int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Cause(err)
	}
	defer file.Close() //nolint:errcheck // only read from
	limit := megabytes << 20
	tooLarge := fmt.Errorf("the file is larger than the limit of %d MB", megabytes)
	if info, err := file.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, Cause(err)
}

// Cause strips the operation and the path from a file system error.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// An EncodingError gives the place of the first byte that is not text.
type EncodingError struct{ Line, Column int }

func (*EncodingError) Error() string {
	return "this is not UTF-8 text; save the file with the encoding UTF-8"
}

// Text returns UTF-8, or UTF-16 with a byte order mark, as UTF-8 whose lines end in \n.
func Text(data []byte) ([]byte, *EncodingError) {
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		var err error
		if data, err = unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Bytes(data); err != nil {
			return nil, &EncodingError{1, 1}
		}
	}
	data = bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	if utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 {
		return data, nil
	}
	place := &EncodingError{1, 1}
	for {
		r, size := utf8.DecodeRune(data)
		if r == 0 || (r == utf8.RuneError && size <= 1) {
			return nil, place
		}
		if data, place.Column = data[size:], place.Column+1; r == '\n' {
			place.Line, place.Column = place.Line+1, 1
		}
	}
}
