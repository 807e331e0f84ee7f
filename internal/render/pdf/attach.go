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

var destination = lazy.Regexp(`/Dest \[(\d+) 0 R /XYZ 0 ([-\d.]+) null\]`)

// outputWith mends the bookmarks and links, which the library points at the wrong pages once each attachment has taken two
// objects before those. A zoom of 0 means the same as null, and leaves room for a longer number, so that no offset changes.
func (l *layout) outputWith(w io.Writer, files []page.File) error {
	var attachments []fpdf.Attachment
	for _, f := range files {
		attachments = append(attachments, fpdf.Attachment{Filename: embeddable(f.Name), Content: f.Data})
	}
	l.SetAttachments(attachments)
	var whole bytes.Buffer
	if err := l.Output(&whole); err != nil {
		return err
	}
	data := whole.Bytes()
	for offset := 0; ; offset++ {
		next := bytes.Index(data[offset:], []byte("/Dest ["))
		if next < 0 {
			break
		}
		offset += next
		if match := destination().FindSubmatch(data[offset:min(offset+60, len(data))]); match != nil {
			object, _ := strconv.Atoi(string(match[1]))
			copy(data[offset:], fmt.Sprintf("%-*s]", len(match[0])-1, fmt.Sprintf("/Dest [%d 0 R /XYZ 0 %s 0", object+2*len(files), match[2])))
		}
	}
	_, err := w.Write(data)
	return err
}
