package page

// The colours differ in lightness, so that they stay apart in grey and to the colour-blind.
const (
	OutcomeColour = 0x0b5394
	MutedColour   = 0x999999
	TargetColour  = 0xc65300
)

// shades are the colours of the series with a Shade from 1 up.
var shades = [...]int{
	0x56b4e9, // sky blue
	0x1a1a1a, // black
	0xe69f00, // orange
	0x009e73, // green
	0xcc79a7, // purple
	0x7a5c00, // brown
}

// Colour returns the series' colour as 0xRRGGBB.
func (s Series) Colour() int {
	switch {
	case s.IsOutcome:
		return OutcomeColour
	case s.Shade > 0:
		return shades[(s.Shade-1)%len(shades)]
	}
	return MutedColour
}
