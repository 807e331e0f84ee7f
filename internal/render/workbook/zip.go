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

// contentTypes is the part that lists the types of the others.
const contentTypes = "[Content_Types].xml"

// A sortedZip gives the same bytes in whatever order the library writes its parts and lists their types. It
// compresses the parts as they come, and copies them to the output in order at the end.
type sortedZip struct {
	out      io.Writer
	unsorted *zip.Writer // into parts
	parts    bytes.Buffer
	types    bytes.Buffer

	dimensions map[string]string // the range of cells that a sheet's part is to declare
}

func newSortedZip(out io.Writer, dimensions map[string]string) excelize.ZipWriter {
	z := &sortedZip{out: out, dimensions: dimensions}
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
	part, err := z.unsorted.Create(name)
	return &dimensionWriter{part: part, cells: z.dimensions[name]}, err
}

func (z *sortedZip) AddFS(fs.FS) error { return errors.ErrUnsupported }

func (z *sortedZip) Close() error {
	typesErr := z.writeTypes()
	closeErr := z.unsorted.Close()
	if err := errors.Join(typesErr, closeErr); err != nil {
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

var typeEntry = lazy.Regexp(`<(Default|Override) [^>]*>(</(Default|Override)>)?`)

// writeTypes adds the list of types to the parts, with its entries sorted.
func (z *sortedZip) writeTypes() error {
	const end = "</Types>"

	entries := typeEntry().FindAllString(z.types.String(), -1)
	slices.Sort(entries)
	frame := typeEntry().ReplaceAllString(z.types.String(), "")

	part, err := z.unsorted.Create(contentTypes)
	if err != nil {
		return err
	}
	_, err = io.WriteString(part, strings.Replace(frame, end, strings.Join(entries, "")+end, 1))
	return err
}
