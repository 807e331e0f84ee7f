package pdf

import (
	"bytes"
	"fmt"
	"io"
	"strconv"

	"codeberg.org/go-pdf/fpdf"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// outputWith writes the finished document, with some files attached.
func (l *layout) outputWith(w io.Writer, files []page.File) error {
	const objectsPerFile = 2

	var attachments []fpdf.Attachment
	for _, f := range files {
		attachments = append(attachments, fpdf.Attachment{Filename: embeddable(f.Name), Content: f.Data})
	}
	l.SetAttachments(attachments)

	var whole bytes.Buffer
	if err := l.Output(&whole); err != nil {
		return err
	}
	shiftDestinations(whole.Bytes(), objectsPerFile*len(files))

	_, err := w.Write(whole.Bytes())
	return err
}

// destination matches where a bookmark or a link leads: the object number of a page, and a height on it.
var destination = lazy.Regexp(`/Dest \[(\d+) 0 R /XYZ 0 ([-\d.]+) null\]`)

// shiftDestinations mends the bookmarks and links in place. The library points them at the wrong pages once the
// attachments have taken some objects before those.
func shiftDestinations(data []byte, objects int) {
	const longestDestination = 60 // bytes

	for offset := 0; ; offset++ {
		next := bytes.Index(data[offset:], []byte("/Dest ["))
		if next < 0 {
			return
		}
		offset += next

		match := destination().FindSubmatch(data[offset:min(offset+longestDestination, len(data))])
		if match == nil {
			continue
		}
		object, _ := strconv.Atoi(string(match[1]))

		// A zoom of 0 means the same as null, and leaves room for a longer number, so that no offset changes.
		mended := fmt.Sprintf("/Dest [%d 0 R /XYZ 0 %s 0", object+objects, match[2])
		copy(data[offset:], fmt.Sprintf("%-*s]", len(match[0])-1, mended))
	}
}
