package pdf

import (
	"errors"
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// A canvas lets gonum/plot draw vectors and text on the current page: its exported methods are those of [vg.Canvas].
// Its origin is at the bottom left.
type canvas struct {
	*layout
	colour   color.Color
	saved    []color.Color // by Push
	hasLines bool          // a width of 0 means no line here, but the thinnest one in a PDF
}

// onPage converts a point of the canvas to the page, whose origin is at the top left.
func (c *canvas) onPage(p vg.Point) (x, y float64) { return float64(p.X), c.pageHeight - float64(p.Y) }

func degrees(radians float64) float64 { return radians * 180 / math.Pi }

func (c *canvas) SetColor(colour color.Color) { c.colour = colour }

func (c *canvas) SetLineWidth(width vg.Length) {
	c.hasLines = width > 0
	c.Fpdf.SetLineWidth(float64(width))
}

func (c *canvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dashes := make([]float64, len(pattern))
	for i, length := range pattern {
		dashes[i] = float64(length)
	}
	c.SetDashPattern(dashes, float64(offset))
}

func (c *canvas) Rotate(radians float64) { c.TransformRotate(degrees(radians), 0, c.pageHeight) }
func (c *canvas) Translate(by vg.Point)  { c.TransformTranslate(float64(by.X), -float64(by.Y)) }
func (c *canvas) Scale(x, y float64)     { c.TransformScale(100*x, 100*y, 0, c.pageHeight) }

func (c *canvas) Push() {
	c.saved = append(c.saved, c.colour)
	c.TransformBegin()
}

func (c *canvas) Pop() {
	c.TransformEnd()
	c.font = style{} // the page is back to an earlier font

	last := len(c.saved) - 1
	c.colour = c.saved[last]
	c.saved = c.saved[:last]
}

func (c *canvas) Fill(path vg.Path) { c.paint(path, c.SetFillColor, "F") }

func (c *canvas) Stroke(path vg.Path) {
	if c.hasLines {
		c.paint(path, c.SetDrawColor, "D")
	}
}

// paint fills a path if the operation is "F", and draws its line if that is "D".
func (c *canvas) paint(path vg.Path, setColour func(r, g, b int), operation string) {
	colour, _ := color.NRGBAModel.Convert(c.colour).(color.NRGBA)
	setColour(int(colour.R), int(colour.G), int(colour.B))
	if colour.A < math.MaxUint8 {
		c.SetAlpha(float64(colour.A)/math.MaxUint8, "Normal")
		defer c.SetAlpha(1, "Normal")
	}

	for _, part := range path {
		x, y := c.onPage(part.Pos)
		switch part.Type {
		case vg.MoveComp:
			c.MoveTo(x, y)
		case vg.LineComp:
			c.LineTo(x, y)
		case vg.ArcComp:
			radius := float64(part.Radius)
			c.ArcTo(x, y, radius, radius, 0, degrees(part.Start), degrees(part.Start+part.Angle))
		case vg.CloseComp:
			c.ClosePath()
		default:
			c.SetError(errors.New("a chart has a curve that cannot be drawn"))
		}
	}
	c.DrawPath(operation)
}

func (c *canvas) FillString(face font.Face, at vg.Point, line string) {
	x, y := c.onPage(at)
	c.write(x, y, line, chartStyle(face.Font))
}

func (c *canvas) DrawImage(vg.Rectangle, image.Image) {
	c.SetError(errors.New("a chart must be made of vectors"))
}

// chartStyle is the document's style for a font that a chart asks for.
func chartStyle(f font.Font) style {
	return style{size: float64(f.Size), isBold: f.Weight > 0, colour: ink}
}

// lettering measures and places a chart's text in the document's font, with subscripts. It is a [text.Handler].
type lettering struct{ *layout }

func (lettering) Cache() *font.Cache         { return font.DefaultCache }
func (lettering) Lines(line string) []string { return []string{line} }

func (lettering) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: 0.9 * f.Size, Descent: 0.25 * f.Size, Height: 1.15 * f.Size}
}

func (l lettering) Box(line string, f font.Font) (width, height, depth vg.Length) {
	extents := l.Extents(f)
	return vg.Length(l.width(line, chartStyle(f))), extents.Ascent, extents.Descent
}

func (l lettering) Draw(c vg.Canvas, line string, s text.Style, at vg.Point) {
	width, height, depth := l.Box(line, s.Font)
	offset := vg.Point{
		X: vg.Length(s.XAlign) * width,
		Y: vg.Length(s.YAlign)*(height+depth) + 0.1*s.Font.Size,
	}

	if s.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Translate(at)
		c.Rotate(s.Rotation)
		at = vg.Point{}
	}
	c.FillString(font.Face{Font: s.Font}, at.Add(offset), line)
}
