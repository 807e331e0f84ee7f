package table

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"errors"
	"io"
	"strings"
)

// PackedSheet is the hidden sheet in which a result workbook carries files.
// Cells outlive a spreadsheet program's saving, as other parts do not.
const PackedSheet = "Saved input"

// PackedResult is the name of the result among those files.
const PackedResult = "(result)"

// Pack returns the rows that hold a file: its name, and a piece of its compressed content in base 64.
func Pack(name string, data []byte) (rows [][]string) {
	const cellLength = 8000

	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(data) // into memory
	_ = w.Close()

	text := base64.StdEncoding.EncodeToString(packed.Bytes())
	for text != "" {
		end := min(cellLength, len(text))
		rows = append(rows, []string{name, text[:end]})
		text = text[end:]
	}
	return rows
}

// Unpack returns the files that the workbook carries, by name. It returns nil if there is no sheet for them.
func (b *Book) Unpack() (map[string][]byte, error) {
	sheet := b.Find(PackedSheet)
	if sheet == "" {
		return nil, nil
	}
	unpacked := map[string][]byte{}
	rows, err := b.Stored(sheet)
	if err != nil {
		return unpacked, err
	}

	piecesOf := map[string][]string{}
	for _, row := range rows[min(1, len(rows)):] { // below the headers
		if len(row) >= 2 {
			piecesOf[row[0]] = append(piecesOf[row[0]], row[1])
		}
	}

	bytesLeft := int64(maxUnpacked)
	for name, pieces := range piecesOf {
		data, err := unpack(strings.Join(pieces, ""), bytesLeft)
		bytesLeft -= int64(len(data))
		if err != nil || bytesLeft == 0 {
			return nil, errors.New("its hidden sheet “" + PackedSheet + "” is damaged")
		}
		unpacked[name] = data
	}
	return unpacked, nil
}

// unpack returns up to limit bytes of a file that [Pack] has made text of.
func unpack(text string, limit int64) ([]byte, error) {
	r, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(text)))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(r, limit))
}
