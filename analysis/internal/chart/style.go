package chart

import (
	"image/color"
	"math"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

var (
	white = rgb(0xffffff)
	ink   = rgb(0x222222)
	faint = rgb(0xe2e2e2)
	// okabeIto are the colours of Okabe and Ito, which people with any common colour blindness can tell apart.
	okabeIto = []uint32{0x0072b2, 0xd55e00, 0x009e73, 0xe69f00, 0xcc79a7, 0x56b4e9, 0x000000, 0xf0e442}
	// viridis are even steps along the map of that name by Smith and van der Walt. It brightens steadily, so it
	// also reads in grey.
	viridis = []uint32{0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725}
	dashes  = [][]vg.Length{nil, {5, 2}, {1.2, 1.6}, {6, 1.6, 1.2, 1.6}, {3, 3}}
)

// A Pen is the look of a series. Pens differ in mark and dashes as well as colour, for print in grey.
type Pen struct {
	color color.NRGBA
	index int
}

// The pens that belong to no series.
var (
	Grey  = Pen{color: rgb(0x999999)} // for what matters less
	Pale  = Pen{color: rgb(0x56b4e9)} // for what has black drawn on it
	Black = Pen{color: ink}
)

// Pens returns n different pens.
func Pens(n int) []Pen {
	pens := make([]Pen, n)
	for i := range pens {
		if pens[i].index = i; n <= len(okabeIto) {
			pens[i].color = rgb(okabeIto[i])
		} else {
			pens[i].color = shade(0.9 * float64(i) / float64(n-1))
		}
	}
	return pens
}

func (p Pen) line() draw.LineStyle {
	return draw.LineStyle{Color: p.color, Width: 1.2, Dashes: dashes[p.index%len(dashes)]}
}

func (p Pen) tint(opacity float64) color.NRGBA {
	p.color.A = uint8(opacity * 255)
	return p.color
}

// mark adds the pen's shape to a path: a circle, a square, a triangle, a diamond and so on.
func (p Pen) mark(path *vg.Path, at vg.Point, radius vg.Length) {
	shapes := [...]struct {
		corners     int
		turn, scale float64
	}{{}, {4, 0.125, 1.25}, {3, 0.25, 1.45}, {4, 0, 1.3}, {3, 0.75, 1.45}, {5, 0.25, 1.15}, {3, 0, 1.45}}
	shape := shapes[p.index%len(shapes)]
	if shape.corners == 0 {
		path.Move(vg.Point{X: at.X + radius, Y: at.Y})
		path.Arc(at, radius, 0, 2*math.Pi)
	}
	for i := range shape.corners {
		sin, cos := math.Sincos(2 * math.Pi * (shape.turn + float64(i)/float64(shape.corners)))
		corner := at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius * vg.Length(shape.scale)))
		if i == 0 {
			path.Move(corner)
		} else {
			path.Line(corner)
		}
	}
	path.Close()
}

func (p Pen) stamp(c draw.Canvas, at vg.Point, radius vg.Length, shade color.Color) {
	var path vg.Path
	p.mark(&path, at, radius)
	c.SetColor(shade)
	c.Fill(path)
}

// shade is the colour a share of the way along viridis.
func shade(share float64) color.NRGBA {
	at := max(0, min(share, 1)) * float64(len(viridis)-1)
	i := min(int(at), len(viridis)-2)
	a, b := rgb(viridis[i]), rgb(viridis[i+1])
	mix := func(x, y uint8) uint8 { return uint8(math.Round(float64(x) + (float64(y)-float64(x))*(at-float64(i)))) }
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
}

// legibleOn is the colour of text on a background.
func legibleOn(background color.NRGBA) color.NRGBA {
	if color.GrayModel.Convert(background).(color.Gray).Y < 130 {
		return white
	}
	return ink
}

func fill(c draw.Canvas, shade color.Color, r vg.Rectangle) {
	c.SetColor(shade)
	c.Fill(r.Path())
}

// lettering is plain text: a user's label is never read as LaTeX.
func lettering(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color: ink, XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler,
		Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
	}
}

// longestName is the room for a name on an axis or in a legend.
const longestName = vg.Length(190)

var small = lettering(8, draw.XLeft, draw.YCenter)

func name(label string) string {
	if label = fit(label, small, longestName); label == "" {
		return " " // gonum takes a tick without a label for a minor one
	}
	return label
}

func widest(names []string) vg.Length {
	var width vg.Length
	for _, label := range names {
		width = max(width, small.Width(name(label)))
	}
	return width
}

// fit puts a label on one line, and takes out its middle if it is too wide.
func fit(label string, style text.Style, width vg.Length) string {
	runes := []rune(strings.Join(strings.FieldsFunc(label, func(r rune) bool { return !unicode.IsPrint(r) || r == ' ' }), " "))
	label = string(runes)
	for keep := min(len(runes)-1, 300); keep > 1 && (len(label) > 2000 || style.Width(label) > width); keep -= 1 + keep/30 {
		label = string(runes[:keep-keep/3]) + "…" + string(runes[len(runes)-keep/3:])
	}
	return label
}

// wrap is like fit, but may use a second line.
func wrap(label string, style text.Style, width vg.Length) string {
	words := strings.Fields(fit(label, style, 4*width))
	for n := len(words); n > 1; n-- {
		if first := strings.Join(words[:n], " "); style.Width(first) <= width {
			return strings.TrimSpace(first + "\n" + fit(strings.Join(words[n:], " "), style, width))
		}
	}
	return fit(label, style, width)
}
