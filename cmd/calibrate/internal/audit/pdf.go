package audit

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reports"
)

// streamsOf returns every stream of a PDF, unpacked. It reads no table of objects, so it also finds those that a later change has added.
func streamsOf(data []byte) (streams [][]byte) {
	room := int64(2 << 30)
	for {
		_, rest, ok := bytes.Cut(data, []byte("stream"))
		if !ok {
			return streams
		}
		rest = bytes.TrimPrefix(bytes.TrimPrefix(rest, []byte("\r")), []byte("\n"))
		packed := bytes.NewReader(rest)
		if r, err := zlib.NewReader(packed); err == nil {
			if stream, err := io.ReadAll(io.LimitReader(r, room)); err == nil {
				streams, room = append(streams, stream), room-int64(len(stream))
				_, data, _ = bytes.Cut(rest[len(rest)-packed.Len():], []byte("endstream"))
				continue
			}
		}
		var plain []byte
		plain, data, _ = bytes.Cut(rest, []byte("endstream"))
		streams = append(streams, plain)
	}
}

func resultAmong(streams [][]byte) ([]byte, error) {
	for _, stream := range streams {
		if bytes.HasPrefix(stream, []byte("{\n  \"format\": ")) && bytes.Contains(stream[:min(len(stream), 100)], []byte(`"command": `)) {
			return stream, nil
		}
	}
	return nil, errNoStudy
}

var (
	pageNumber = lazy.Regexp(`page (\d+) of \d+$`)
	date       = lazy.Regexp(`\d{4}-\d\d-\d\d.\d\d:\d\d.UTC`)
	showsText  = lazy.Regexp(`[)>\]] ?T[jJ]\s`)
	hasDigit   = lazy.Regexp(`\d`)
)

// textsOf returns the pieces of text that a page's stream draws, as this program writes them.
func textsOf(stream []byte) (texts []string) {
	decoder := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	for {
		_, rest, ok := bytes.Cut(stream, []byte(" Td ("))
		if !ok {
			return texts
		}
		var text []byte
		i := 0
		for ; i < len(rest) && rest[i] != ')'; i++ {
			if rest[i] != '\\' || i+1 == len(rest) {
				text = append(text, rest[i])
			} else if i++; rest[i] == 'r' {
				text = append(text, '\r')
			} else {
				text = append(text, rest[i])
			}
		}
		decoded, _ := decoder.Bytes(text) // it replaces what it cannot read
		texts, stream = append(texts, date().ReplaceAllString(string(decoded), "(the date)")), rest[i:]
	}
}

// pagesOf returns the texts of each stream that has a page's footer, by the page's number, and counts the other streams that draw text.
func pagesOf(streams, attachments [][]byte) (pages map[string][][]string, strays int) {
	pages = map[string][][]string{}
	for _, stream := range streams {
		if slices.ContainsFunc(attachments, func(a []byte) bool { return bytes.Equal(a, stream) }) || !bytes.Contains(stream, []byte("BT")) || !showsText().Match(stream) {
			continue
		}
		texts := textsOf(stream)
		if match := pageNumber().FindStringSubmatch(strings.Join(texts[max(0, len(texts)-1):], "")); match != nil && len(showsText().FindAllIndex(stream, -1)) <= len(texts) {
			pages[match[1]] = append(pages[match[1]], texts)
		} else {
			strays++
		}
	}
	return pages, strays
}

func (f *Finding) comparePDF(data, result []byte) error {
	attachments, streams := [][]byte{result}, streamsOf(data)
	for _, source := range f.Result.Sources {
		if attachments = append(attachments, source.Data); !slices.ContainsFunc(streams, func(s []byte) bool { return bytes.Equal(s, source.Data) }) {
			f.differ("the attachment "+source.Name, "changed or missing", "as in the attached result")
		}
	}
	if !f.isOwn() {
		f.note("the printed pages were not compared; the attached result was")
		return nil
	}
	var fresh bytes.Buffer
	if err := reports.PDF(&fresh, f.Result, reports.Options{Letter: regexp.MustCompile(`/MediaBox ?\[ ?0 0 612`).Match(data)}); err != nil {
		return err
	}
	freshStreams := streamsOf(fresh.Bytes())
	freshResult, _ := resultAmong(freshStreams)
	stored, strays := pagesOf(streams, attachments)
	computed, ownStrays := pagesOf(freshStreams, append(attachments, freshResult))
	if strays > ownStrays || len(stored) > len(computed) {
		f.differ("the pages", "text that calibrate did not write, or that another program has rewritten", "")
	}
	for number := 1; number <= len(computed); number++ {
		key := fmt.Sprint(number)
		if stored[key] == nil {
			f.differ("page "+key, "missing or rewritten", "")
		}
		for _, texts := range stored[key] {
			f.comparePage("page "+key, texts, computed[key][0])
		}
	}
	return nil
}

// comparePage stops at the first difference unless both have as many pieces, since all after it would be out of step.
func (f *Finding) comparePage(where string, stored, computed []string) {
	for i := range max(len(stored), len(computed)) {
		a, b := textAt(stored, i), textAt(computed, i)
		if hasDigit().MatchString(a) {
			f.Checked++
		}
		if a == b {
			continue
		}
		if f.differ(fmt.Sprintf("%s, after “%s”", where, strings.Join(stored[max(0, min(i, len(stored))-3):min(i, len(stored))], " ")), a, b); len(stored) != len(computed) {
			return
		}
	}
}
