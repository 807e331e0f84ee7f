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

// A canvas lets gonum/plot draw vectors and text on the current page. Its origin is at the bottom left.
type canvas struct {
	*layout
	colour   color.Color
	saved    []color.Color
	hasLines bool // a width of 0 means no line here, but the thinnest one in a PDF
}

func colourOf(value int, opacity float64) color.Color {
	r, g, b := rgb(value)
	return color.NRGBA{uint8(r), uint8(g), uint8(b), uint8(255 * opacity)}
}

func (c *canvas) at(p vg.Point) (x, y float64) { return float64(p.X), c.pageHeight - float64(p.Y) }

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

func (c *canvas) Rotate(radians float64) { c.TransformRotate(radians*180/math.Pi, 0, c.pageHeight) }
func (c *canvas) Translate(by vg.Point)  { c.TransformTranslate(float64(by.X), -float64(by.Y)) }
func (c *canvas) Scale(x, y float64)     { c.TransformScale(100*x, 100*y, 0, c.pageHeight) }

func (c *canvas) Push() {
	c.saved = append(c.saved, c.colour)
	c.TransformBegin()
}

func (c *canvas) Pop() {
	c.TransformEnd()
	c.colour, c.saved, c.font = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1], style{}
}

func (c *canvas) Fill(path vg.Path) { c.paint(path, c.SetFillColor, "F") }

func (c *canvas) Stroke(path vg.Path) {
	if c.hasLines {
		c.paint(path, c.SetDrawColor, "D")
	}
}

func (c *canvas) paint(path vg.Path, setColour func(r, g, b int), operation string) {
	colour, _ := color.NRGBAModel.Convert(c.colour).(color.NRGBA)
	if setColour(int(colour.R), int(colour.G), int(colour.B)); colour.A < 255 {
		c.SetAlpha(float64(colour.A)/255, "Normal")
		defer c.SetAlpha(1, "Normal")
	}
	for _, part := range path {
		switch x, y := c.at(part.Pos); part.Type {
		case vg.MoveComp:
			c.MoveTo(x, y)
		case vg.LineComp:
			c.LineTo(x, y)
		case vg.ArcComp:
			radius := float64(part.Radius)
			c.ArcTo(x, y, radius, radius, 0, part.Start*180/math.Pi, (part.Start+part.Angle)*180/math.Pi)
		case vg.CloseComp:
			c.ClosePath()
		default:
			c.SetError(errors.New("a chart has a curve that cannot be drawn"))
		}
	}
	c.DrawPath(operation)
}

func (c *canvas) FillString(face font.Face, at vg.Point, line string) {
	x, y := c.at(at)
	c.write(x, y, line, chartStyle(face.Font))
}

func (c *canvas) DrawImage(vg.Rectangle, image.Image) {
	c.SetError(errors.New("a chart must be made of vectors"))
}

func chartStyle(f font.Font) style { return style{float64(f.Size), f.Weight > 0, ink} }

// lettering measures and places a chart's text in the document's font, with subscripts.
type lettering struct{ *layout }

func (lettering) Cache() *font.Cache         { return font.DefaultCache }
func (lettering) Lines(line string) []string { return []string{line} }

func (lettering) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: 0.9 * f.Size, Descent: 0.25 * f.Size, Height: 1.15 * f.Size}
}

func (l lettering) Box(line string, f font.Font) (width, height, depth vg.Length) {
	return vg.Length(l.width(line, chartStyle(f))), l.Extents(f).Ascent, l.Extents(f).Descent
}

func (l lettering) Draw(c vg.Canvas, line string, s text.Style, at vg.Point) {
	width, height, depth := l.Box(line, s.Font)
	offset := vg.Point{X: vg.Length(s.XAlign) * width, Y: vg.Length(s.YAlign)*(height+depth) + 0.1*s.Font.Size}
	if s.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Translate(at)
		c.Rotate(s.Rotation)
		at = vg.Point{}
	}
	c.FillString(font.Face{Font: s.Font}, at.Add(offset), line)
}
