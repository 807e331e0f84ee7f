package workbook

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

const contentTypes = "[Content_Types].xml"

// A sortedZip gives the same bytes in whatever order the library writes its parts and lists their types.
type sortedZip struct {
	out          io.Writer
	parts, types bytes.Buffer
	unsorted     *zip.Writer
}

func newSortedZip(out io.Writer) excelize.ZipWriter {
	z := &sortedZip{out: out}
	z.unsorted = zip.NewWriter(&z.parts)
	compressor, _ := flate.NewWriter(nil, flate.BestSpeed) // the level is valid
	z.unsorted.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		compressor.Reset(w)
		return compressor, nil
	})
	return z
}

func (z *sortedZip) Create(name string) (io.Writer, error) {
	if name == contentTypes {
		return &z.types, nil
	}
	return z.unsorted.Create(name)
}

func (z *sortedZip) AddFS(fs.FS) error { return errors.ErrUnsupported }

var typeEntry = lazy.Regexp(`<(Default|Override) [^>]*>(</(Default|Override)>)?`)

func (z *sortedZip) Close() error {
	entries := typeEntry().FindAllString(z.types.String(), -1)
	slices.Sort(entries)
	types, err := z.unsorted.Create(contentTypes)
	if err == nil {
		_, err = io.WriteString(types, strings.Replace(typeEntry().ReplaceAllString(z.types.String(), ""), "</Types>", strings.Join(entries, "")+"</Types>", 1))
	}
	if err := errors.Join(err, z.unsorted.Close()); err != nil {
		return err
	}
	written, err := zip.NewReader(bytes.NewReader(z.parts.Bytes()), int64(z.parts.Len()))
	if err != nil {
		return err
	}
	slices.SortFunc(written.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	sorted := zip.NewWriter(z.out)
	for _, part := range written.File {
		if err := sorted.Copy(part); err != nil {
			return err
		}
	}
	return sorted.Close()
}
