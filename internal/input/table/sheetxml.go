package table

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// The library reads a cell's type, style and formula only one cell at a time, which is too slow for a long record.
// So the cells of a sheet are read here, in one pass (ECMA-376, part 1, sheetData).

// A storedCell is a cell as the file has it.
type storedCell struct {
	line, column int // counted from 1
	style        int
	kind         string // "s" for a shared string, "b" for a truth value, "n" or "" for a number, and others
	value        string
	hasValue     bool // even an empty one

	hasFormula bool
	formula    string // "" in all but the first of the cells that share it
	shared     string // the number of a shared formula, or ""
}

// A sheetVisitor is told what a sheet holds, in the order of the file.
type sheetVisitor interface {
	startRow(line int, isHidden bool) error
	addCell(c *storedCell) error
	merge(area string)
}

// part returns a part of the archive, or nil.
func (b *Book) part(name string) []byte {
	content, _ := b.file.Pkg.Load(name)
	data, _ := content.([]byte)
	return data
}

// related returns the part that a relationship leads to: the one with an id, or the first of a kind.
func (b *Book) related(from, id, kind string) string {
	var list struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:",attr"`
			Target string `xml:",attr"`
		}
	}
	folder, name := path.Split(from)
	_ = b.decoder(folder + "_rels/" + name + ".rels").Decode(&list) // if it fails, nothing is found
	for _, r := range list.Relationship {
		if (id == "" || r.ID != id) && path.Base(r.Type) != kind {
			continue
		}
		target := strings.ReplaceAll(r.Target, `\`, "/")
		if absolute, isAbsolute := strings.CutPrefix(target, "/"); isAbsolute {
			return absolute
		}
		return path.Join(folder, target)
	}
	return ""
}

func (b *Book) decoder(part string) *xml.Decoder {
	d := xml.NewDecoder(bytes.NewReader(b.part(part)))
	d.CharsetReader = b.file.CharsetReader
	return d
}

func (b *Book) workbookPart() string {
	return b.related("", "", "officeDocument")
}

// sheetPart returns the name of the part that holds a sheet, or "".
func (b *Book) sheetPart(name string) string {
	for _, sheet := range b.file.WorkBook.Sheets.Sheet {
		if strings.EqualFold(sheet.Name, name) {
			return b.related(b.workbookPart(), sheet.ID, "")
		}
	}
	return ""
}

// escaped matches a character that XML cannot hold, such as _x000D_.
var escaped = lazy.Regexp(`_x[\dA-Fa-f]{4}_`)

func unescaped(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped().ReplaceAllStringFunc(text, func(match string) string {
		code, _ := strconv.ParseUint(match[2:6], 16, 16)
		return string(rune(code))
	})
}

// textOf reads to the end of the element that has just started, and returns its text. With onlyRuns that is
// the text of a string's runs alone, without the spaces between them or a guide to its pronunciation.
func textOf(d *xml.Decoder, onlyRuns bool) (string, error) {
	var text []byte
	var isInRun, isInGuide bool
	for depth := 1; depth > 0; {
		token, err := d.RawToken()
		if err != nil {
			return "", errNotWorkbook
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			isInRun, isInGuide = t.Name.Local == "t", isInGuide || t.Name.Local == "rPh"
		case xml.EndElement:
			depth--
			isInRun, isInGuide = false, isInGuide && t.Name.Local != "rPh"
		case xml.CharData:
			if !onlyRuns || (isInRun && !isInGuide) {
				text = append(text, t...)
			}
		}
	}
	return unescaped(string(text)), nil
}

// sharedStrings returns the texts that cells give by their number.
func (b *Book) sharedStrings() ([]string, error) {
	if b.strings != nil {
		return b.strings, nil
	}
	part := b.related(b.workbookPart(), "", "sharedStrings")
	if b.part(part) == nil {
		part = "xl/sharedStrings.xml"
	}

	texts := []string{}
	for d := b.decoder(part); ; {
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			b.strings = texts
			return texts, nil
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "si" {
			var text string
			text, err = textOf(d, true)
			texts = append(texts, text)
		}
		if err != nil {
			return nil, errNotWorkbook
		}
	}
}

// visit reads a sheet. It stops at the first error that the visitor returns.
func (b *Book) visit(sheet string, v sheetVisitor) error {
	part := b.sheetPart(sheet)
	if b.part(part) == nil {
		return errNotWorkbook
	}

	var cell storedCell
	for d := b.decoder(part); ; {
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return errNotWorkbook
		}

		switch t := token.(type) {
		case xml.StartElement:
			err = readElement(d, t, &cell, v)
		case xml.EndElement:
			if t.Name.Local == "c" {
				err = v.addCell(&cell)
			}
		}
		if err != nil {
			return err
		}
	}
}

// readElement takes in the start of a row, of a cell or of a part of one. Rows and cells may leave out their places.
func readElement(d *xml.Decoder, start xml.StartElement, cell *storedCell, v sheetVisitor) (err error) {
	attribute := func(name string) string {
		for _, a := range start.Attr {
			if a.Name.Local == name {
				return a.Value
			}
		}
		return ""
	}

	switch start.Name.Local {
	case "row":
		*cell = storedCell{line: cell.line + 1}
		if line, err := strconv.Atoi(attribute("r")); err == nil {
			cell.line = line
		}
		isHidden, _ := strconv.ParseBool(attribute("hidden"))
		return v.startRow(cell.line, isHidden || attribute("ht") == "0")
	case "c":
		*cell = storedCell{line: cell.line, column: cell.column + 1, kind: attribute("t")}
		if style := attribute("s"); style != "" {
			cell.style, _ = strconv.Atoi(style)
		}
		if letters := strings.TrimRight(attribute("r"), "0123456789"); letters != "" {
			cell.column, err = excelize.ColumnNameToNumber(letters)
		}
		if err != nil || cell.column < 1 || cell.column > excelize.MaxColumns {
			return errNotWorkbook
		}
	case "v", "is":
		cell.hasValue = true
		cell.value, err = textOf(d, start.Name.Local == "is")
	case "f":
		cell.hasFormula, cell.shared = true, attribute("si")
		cell.formula, err = textOf(d, false)
	case "mergeCell":
		v.merge(attribute("ref"))
	}
	return err
}
