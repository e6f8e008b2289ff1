package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"regexp"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The quote cannot come from a label, where it would be escaped.
var svgFont = regexp.MustCompile(`style="font-family:[^"]*font-style:normal;`)

// SVG writes one svg element, which stands alone or inside HTML.
func (c *Chart) SVG(w io.Writer) error {
	canvas := vgsvg.New(c.size())
	c.draw(draw.New(canvas))
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return err
	}
	// Helvetica and Arial have the widths of Liberation Sans, with which the text was laid out.
	_, body, _ := bytes.Cut(svgFont.ReplaceAll(out.Bytes(), []byte(`style="`)), []byte("<svg "))
	_, err := fmt.Fprintf(w, `<svg font-family="Liberation Sans, Arial, Helvetica, sans-serif" %s`, body)
	return err
}

// PNG writes an image at 300 dots an inch.
func (c *Chart) PNG(w io.Writer) error {
	canvas := vgimg.NewWith(vgimg.UseWH(c.size()), vgimg.UseDPI(300))
	c.draw(draw.New(canvas))
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}

// PDF writes one page, with its font embedded.
func (c *Chart) PDF(w io.Writer) error {
	canvas := pdfCanvas{vgpdf.New(c.size())}
	c.draw(draw.New(canvas))
	_, err := canvas.WriteTo(w)
	return err
}

// pdfCanvas mends two faults of vgpdf: it darkens translucent colours, and garbles all text but ASCII.
type pdfCanvas struct{ *vgpdf.Canvas }

// straight is a colour that is not multiplied by its opacity, which is what vgpdf takes colours to be.
type straight color.NRGBA

func (s straight) RGBA() (r, g, b, a uint32) {
	return uint32(s.R) * 0x101, uint32(s.G) * 0x101, uint32(s.B) * 0x101, uint32(s.A) * 0x101
}

func (c pdfCanvas) SetColor(shade color.Color) {
	if plain, ok := shade.(color.NRGBA); ok {
		shade = straight(plain)
	}
	c.Canvas.SetColor(shade)
}

// FillString draws the outlines of text that the embedded code page lacks, such as Greek.
func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if encoded, err := charmap.Windows1252.NewEncoder().String(text); err == nil {
		c.Canvas.FillString(face, at, encoded)
		return
	}
	const em = 1024
	var buffer sfnt.Buffer
	for _, r := range text {
		glyph, _ := face.Face.GlyphIndex(&buffer, r) // a missing one is 0, a box
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, fixed.I(em), nil)
		point := func(p fixed.Point26_6) vg.Point {
			return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(face.Font.Size / (64 * em)))
		}
		var path vg.Path
		for _, s := range segments {
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(point(s.Args[0]))
			case sfnt.SegmentOpLineTo:
				path.Line(point(s.Args[0]))
			default: // TrueType has only quadratic curves
				path.QuadTo(point(s.Args[0]), point(s.Args[1]))
			}
		}
		if len(path) > 0 {
			c.Fill(path)
		}
		at.X += face.Width(string(r))
	}
}
