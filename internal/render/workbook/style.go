package workbook

import (
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// The colours of text and lines, as the file has them.
const (
	ink      = "1A1A1A"
	grey     = "595959"
	lowInk   = "9C3A00"
	hairline = "D0D0D0"
)

// The colours of fills, as 0xRRGGBB.
const (
	headerFill  = 0xe8eef5
	inputFill   = 0xfff8d6
	warningFill = 0xfde9d9
	listingFill = 0xf4f4f4
)

// bodySize is that of the font, in points. The widths of columns count characters of this size.
const bodySize = 11

// Two number formats of a spreadsheet.
const (
	generalFormat = "General"
	textFormat    = "@"
)

// A role is what a cell is for, which decides its font, fill and border.
type role int

// The roles up to headerRole are those within a table.
const (
	cellRole role = iota // in a table among blocks
	listRole
	lowRole // a β below its target
	inputRole
	headerRole
	textRole
	labelRole
	noticeRole
	listingRole
	headingRole
	titleRole
)

// A cellStyle is all that decides how a cell looks.
type cellStyle struct {
	role    role
	format  string // of a number
	isRight bool
}

func hex(colour int) string { return fmt.Sprintf("%06X", colour) }

func solid(colour int) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{hex(colour)}}
}

func ruleBelow(colour string) []excelize.Border {
	return []excelize.Border{{Type: "bottom", Color: colour, Style: 1}}
}

func fontOf(r role) *excelize.Font {
	f := &excelize.Font{Family: "Calibri", Size: bodySize, Color: ink}
	switch r {
	case titleRole:
		f.Size = 16
		f.Bold = true
		f.Color = hex(page.OutcomeColour)
	case headingRole:
		f.Size = 12
		f.Bold = true
		f.Color = hex(page.OutcomeColour)
	case headerRole:
		f.Bold = true
	case labelRole:
		f.Color = grey
	case lowRole:
		f.Color = lowInk
	}
	return f
}

// styleID returns the number of a style, which is added to the file when it is first used.
func (b *book) styleID(s cellStyle) int {
	if id, ok := b.styles[s]; ok {
		return id
	}

	id, err := b.NewStyle(s.definition())
	b.check(err)
	b.styles[s] = id
	return id
}

// definition is the style as the library takes it.
func (s cellStyle) definition() *excelize.Style {
	isText := s.format == "" || s.format == textFormat
	alignment := &excelize.Alignment{Vertical: "top", Horizontal: "left", WrapText: isText && s.role != listRole}
	if s.isRight {
		alignment.Horizontal = "right"
	} else if s.role <= headerRole {
		alignment.Indent = 1
	}

	d := &excelize.Style{Font: fontOf(s.role), Alignment: alignment}
	if s.format != "" {
		d.CustomNumFmt = new(s.format)
	}

	switch s.role {
	case cellRole:
		d.Border = ruleBelow(hairline)
	case headerRole:
		d.Fill = solid(headerFill)
		d.Border = ruleBelow(hex(page.OutcomeColour))
	case inputRole:
		d.Fill = solid(inputFill)
		d.Border = ruleBelow(hairline)
	case lowRole, noticeRole:
		d.Fill = solid(warningFill)
	case listingRole:
		d.Fill = solid(listingFill)
	}
	return d
}
