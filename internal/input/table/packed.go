package table

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"errors"
	"io"
	"strings"
)

// PackedSheet is the hidden sheet in which a result workbook carries files. Cells outlive a spreadsheet program's saving, as other parts do not.
const PackedSheet = "Saved input"

// PackedResult is the name of the result among those files.
const PackedResult = "(result)"

// Pack returns the rows that hold a file: its name, and a piece of its compressed content in base 64.
func Pack(name string, data []byte) (rows [][]string) {
	const piece = 8000
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(data) // into memory
	_ = w.Close()
	for text := base64.StdEncoding.EncodeToString(packed.Bytes()); text != ""; text = text[min(piece, len(text)):] {
		rows = append(rows, []string{name, text[:min(piece, len(text))]})
	}
	return rows
}

// Unpack returns the files that the workbook carries, by name.
func (b *Book) Unpack() (map[string][]byte, error) {
	sheet := b.Find(PackedSheet)
	if sheet == "" {
		return nil, nil
	}
	rows, err := b.Stored(sheet)
	pieces, unpacked, room := map[string][]string{}, map[string][]byte{}, int64(mostUnpacked)
	for _, row := range rows[min(1, len(rows)):] {
		if len(row) >= 2 {
			pieces[row[0]] = append(pieces[row[0]], row[1])
		}
	}
	for name, own := range pieces {
		var r io.Reader
		if r, err = gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(strings.Join(own, "")))); err == nil {
			unpacked[name], err = io.ReadAll(io.LimitReader(r, room))
		}
		if room -= int64(len(unpacked[name])); err != nil || room == 0 {
			return nil, errors.New("its hidden sheet “" + PackedSheet + "” is damaged")
		}
	}
	return unpacked, err
}
