package audit

import (
	"bytes"
	"compress/zlib"
	"io"
	"slices"

	"golang.org/x/text/encoding/unicode"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// maxUnpackedBytes bounds all of a PDF's streams together, once they are unpacked.
const maxUnpackedBytes = 2 << 30

var (
	pageFooter   = lazy.Regexp(`page (\d+) of \d+$`)
	timeStamp    = lazy.Regexp(`\d{4}-\d\d-\d\d.\d\d:\d\d.UTC`)
	textOperator = lazy.Regexp(`[)>\]] ?T[jJ]\s`) // Tj and TJ, which draw text
)

// streamsOf returns every stream of a PDF, unpacked.
// It reads no table of objects, so it also finds those that a later change has added.
func streamsOf(data []byte) (streams [][]byte) {
	bytesLeft := int64(maxUnpackedBytes)
	for {
		_, rest, ok := bytes.Cut(data, []byte("stream"))
		if !ok {
			return streams
		}
		rest = bytes.TrimPrefix(rest, []byte("\r"))
		rest = bytes.TrimPrefix(rest, []byte("\n"))

		stream, after, err := inflate(rest, bytesLeft)
		if err == nil {
			bytesLeft -= int64(len(stream))
			_, data, _ = bytes.Cut(after, []byte("endstream"))
		} else { // it is not compressed
			stream, data, _ = bytes.Cut(rest, []byte("endstream"))
		}
		streams = append(streams, stream)
	}
}

// inflate unpacks up to limit bytes from the zlib stream at the start of data, and returns what follows it too.
func inflate(data []byte, limit int64) (stream, after []byte, err error) {
	packed := bytes.NewReader(data)
	r, err := zlib.NewReader(packed)
	if err != nil {
		return nil, nil, err
	}
	stream, err = io.ReadAll(io.LimitReader(r, limit))
	return stream, data[len(data)-packed.Len():], err
}

// textsOf returns the pieces of text that a page's stream draws, as this program writes them.
// The time of writing is masked.
func textsOf(stream []byte) (texts []string) {
	decoder := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	for {
		_, rest, ok := bytes.Cut(stream, []byte(" Td ("))
		if !ok {
			return texts
		}
		var text []byte
		text, stream = cutString(rest)
		decoded, _ := decoder.Bytes(text) // it replaces what it cannot read
		texts = append(texts, timeStamp().ReplaceAllString(string(decoded), "(the date)"))
	}
}

// cutString reads a PDF string up to its closing bracket, and undoes its escapes.
func cutString(data []byte) (text, rest []byte) {
	i := 0
	for ; i < len(data) && data[i] != ')'; i++ {
		c := data[i]
		if c == '\\' && i+1 < len(data) {
			i++
			c = data[i]
			if c == 'r' {
				c = '\r'
			}
		}
		text = append(text, c)
	}
	return text, data[i:]
}

// pagesOf returns the texts of each stream that has a page's footer, by the page's number.
// A file that was changed may have several streams for one page. others counts the other streams that draw text.
func pagesOf(streams, attachments [][]byte) (pages map[string][][]string, others int) {
	pages = map[string][][]string{}
	for _, stream := range streams {
		if containsStream(attachments, stream) || !drawsText(stream) {
			continue
		}

		texts := textsOf(stream)
		var footer []string
		if len(texts) > 0 {
			footer = pageFooter().FindStringSubmatch(texts[len(texts)-1])
		}
		// With more operators than texts, the stream draws text in a way that this program does not.
		if footer == nil || len(textOperator().FindAllIndex(stream, -1)) > len(texts) {
			others++
			continue
		}
		number := footer[1]
		pages[number] = append(pages[number], texts)
	}
	return pages, others
}

func drawsText(stream []byte) bool {
	return bytes.Contains(stream, []byte("BT")) && textOperator().Match(stream)
}

func containsStream(streams [][]byte, wanted []byte) bool {
	return slices.ContainsFunc(streams, func(stream []byte) bool { return bytes.Equal(stream, wanted) })
}
