package audit

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// comparePDF compares the attachments and the printed text of a PDF with those of a new one.
// result is the JSON that is attached to it.
func (f *Finding) comparePDF(ctx context.Context, data, result []byte) error {
	streams := streamsOf(data)
	attachments := [][]byte{result}
	for _, source := range f.Sources {
		attachments = append(attachments, source.Data)
		if !containsStream(streams, source.Data) {
			f.addDifference("the attachment "+source.Name, "changed or missing", "as in the attached result")
		}
	}
	if !f.isThisRelease() {
		f.note("the printed pages were not compared; the attached result was")
		return nil
	}

	var fresh bytes.Buffer
	isLetter := regexp.MustCompile(`/MediaBox ?\[ ?0 0 612`).Match(data) // 8.5 inches wide, in points
	if err := f.writePDF(ctx, &fresh, isLetter); err != nil {
		return err
	}
	freshStreams := streamsOf(fresh.Bytes())
	freshResult, _ := resultAmong(freshStreams)

	stored, storedOthers := pagesOf(streams, attachments)
	computed, computedOthers := pagesOf(freshStreams, append(attachments, freshResult))
	if storedOthers > computedOthers || len(stored) > len(computed) {
		f.addDifference("the pages", "text that calibrate did not write, or that another program has rewritten", "")
	}

	for i := range len(computed) {
		number := strconv.Itoa(i + 1)
		if stored[number] == nil {
			f.addDifference("page "+number, "missing or rewritten", "")
		}
		for _, texts := range stored[number] {
			f.comparePage("page "+number, texts, computed[number][0])
		}
	}
	return nil
}

// comparePage compares the pieces of text on a page. Unless both have as many, it stops at the first difference,
// since all after it would be out of step.
func (f *Finding) comparePage(where string, stored, computed []string) {
	const piecesQuoted = 3 // to show where on the page a difference is

	for i := range max(len(stored), len(computed)) {
		storedText := textAt(stored, i)
		computedText := textAt(computed, i)
		if strings.ContainsAny(storedText, "0123456789") {
			f.Checked++
		}
		if storedText == computedText {
			continue
		}

		end := min(i, len(stored))
		before := strings.Join(stored[max(0, end-piecesQuoted):end], " ")
		f.addDifference(fmt.Sprintf("%s, after “%s”", where, before), storedText, computedText)
		if len(stored) != len(computed) {
			return
		}
	}
}
