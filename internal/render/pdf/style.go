package pdf

import (
	"image/color"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// The colours, as 0xRRGGBB.
const (
	ink         = 0x1a1a1a
	grey        = 0x595959
	hairline    = 0xd0d0d0
	gridColour  = 0xe6e6e6
	headerFill  = 0xe8eef5
	listingFill = 0xf4f4f4
)

// A style is a size in points, a weight and a colour.
type style struct {
	size   float64
	isBold bool
	colour int
}

var (
	titleStyle    = style{size: 17, isBold: true, colour: page.OutcomeColour}
	subtitleStyle = style{size: 12, colour: grey}
	sectionStyle  = style{size: 14, isBold: true, colour: page.OutcomeColour}
	headingStyle  = style{size: 11, isBold: true, colour: page.OutcomeColour}
	bodyStyle     = style{size: 9.5, colour: ink}
	smallStyle    = style{size: 8.5, colour: ink}
	captionStyle  = style{size: 8.5, colour: grey}
	cellStyle     = style{size: 8, colour: ink}
	lowCellStyle  = style{size: 8, isBold: true, colour: page.TargetColour}
	footerStyle   = style{size: 7.5, colour: grey}
)

// Lengths of text, as multiples of its size.
const (
	leading        = 1.38
	subscriptScale = 0.72
	subscriptDrop  = 0.2
)

func (s style) lineHeight() float64 { return leading * s.size }

func (s style) bold() style {
	s.isBold = true
	return s
}

// ofRun returns the style of a run of text, and how far below the baseline it stands.
func (s style) ofRun(isSubscript bool) (own style, drop float64) {
	if !isSubscript {
		return s, 0
	}

	own = s
	own.size = subscriptScale * s.size
	return own, subscriptDrop * s.size
}

func rgb(colour int) (r, g, b int) { return colour >> 16, (colour >> 8) & 0xff, colour & 0xff }

// colourOf returns a colour for a chart, with an opacity from 0 to 1.
func colourOf(colour int, opacity float64) color.Color {
	r, g, b := rgb(colour)
	return color.NRGBA{R: uint8(r), G: uint8(g), B: uint8(b), A: uint8(255 * opacity)}
}

func opaque(colour int) color.Color { return colourOf(colour, 1) }
