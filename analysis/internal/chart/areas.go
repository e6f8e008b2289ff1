package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Heat map colours a cell for each pair of names, and writes its value if that fits.
type Heat struct {
	// Values are by row, then column. NaN leaves a cell blank.
	Values [][]float64
	Ramp   *Ramp
}

func (Heat) cover(_, _ *span) {}

func (h Heat) draw(f frame) {
	// Enough digits that the ends of the ramp differ in the second.
	digits := 3
	if !h.Ramp.flat() {
		size := max(math.Abs(h.Ramp.low), math.Abs(h.Ramp.high))
		digits = max(3, 2+int(math.Log10(size/(h.Ramp.high-h.Ramp.low))+0.5))
	}
	cell := f.at(1, 1).Sub(f.at(0, 0))
	style, written := lettering(7.5, draw.XCenter, draw.YCenter), cell.Y >= 9
	for _, row := range h.Values {
		for _, x := range row {
			written = written && (!finite(x) || style.Width(Rounded(x, digits))+2 < cell.X)
		}
	}
	for r, row := range h.Values {
		for c, x := range row {
			if !finite(x) {
				continue
			}
			middle, background := f.at(float64(c), float64(r)), shade(h.Ramp.share(x))
			half := cell.Scale(0.5).Add(vg.Point{X: 0.15, Y: 0.15}) // an overlap hides the seams
			fill(f.Canvas, background, vg.Rectangle{Min: middle.Sub(half), Max: middle.Add(half)})
			if style.Color = legibleOn(background); written {
				f.FillText(style, middle.Add(vg.Point{Y: 1}), Rounded(x, digits))
			}
		}
	}
}

// A Bar runs along a named row.
type Bar struct {
	Row      int
	From, To float64
	// Low and High are an interval for To, or NaN.
	Low, High float64
	Pen       Pen
	// Text is written in the bar if it fits.
	Text string
}

// Bars start at zero, or stand end to end.
type Bars []Bar

func (bars Bars) cover(x, _ *span) {
	x.tight = true
	for _, bar := range bars {
		x.add(0, bar.From, bar.To*1.03, bar.Low, bar.High*1.03)
	}
}

func (bars Bars) draw(f frame) {
	style := lettering(7.5, draw.XCenter, draw.YCenter)
	for _, bar := range bars {
		y, half := f.y(float64(bar.Row)), min(8, 0.38*(f.y(0)-f.y(1)))
		box := vg.Rectangle{Min: vg.Point{X: f.x(bar.From), Y: y - half}, Max: vg.Point{X: f.x(bar.To), Y: y + half}}
		fill(f.Canvas, bar.Pen.color, box)
		if bar.From != 0 {
			f.StrokeLine2(draw.LineStyle{Color: white, Width: 0.6}, box.Min.X, box.Min.Y, box.Min.X, box.Max.Y)
		}
		if finite(bar.Low) && finite(bar.High) {
			f.StrokeLine2(draw.LineStyle{Color: ink, Width: 0.9}, f.x(bar.Low), y, f.x(bar.High), y)
		}
		if style.Color = legibleOn(bar.Pen.color); bar.Text != "" && style.Width(bar.Text)+3 < box.Size().X {
			f.FillText(style, vg.Point{X: (box.Min.X + box.Max.X) / 2, Y: y + 1}, bar.Text)
		}
	}
}

// A Node is a place with a value, which is NaN if it has none.
type Node struct {
	X, Y, Value float64
	Special     bool
}

// Nodes are discs coloured by their values. Special ones are squares, and those without a value are hollow.
type Nodes struct {
	Nodes []Node
	Ramp  *Ramp
}

func (n Nodes) cover(x, y *span) {
	for _, node := range n.Nodes {
		x.add(node.X)
		y.add(node.Y)
	}
}

func (n Nodes) draw(f frame) {
	radius := max(1.5, min(5.5, 0.3*min(f.Size().X, f.Size().Y)/vg.Length(math.Sqrt(float64(len(n.Nodes))))))
	taken := map[[2]int32]bool{}
	for _, special := range []bool{false, true} {
		for _, node := range n.Nodes {
			at, pen, size, rim := f.at(node.X, node.Y), Pen{color: white}, radius, vg.Length(0.5)
			key := [2]int32{int32(at.X / radius), int32(at.Y / radius)}
			if node.Special != special || taken[key] && len(n.Nodes) > 2000 {
				continue
			}
			if taken[key] = true; finite(node.Value) {
				pen.color = shade(n.Ramp.share(node.Value))
			}
			if special {
				pen.index, size, rim = 1, max(radius, 3), 1.2
			}
			if radius > 2 || pen.color == white || special {
				pen.stamp(f.Canvas, at, size+rim, ink)
			}
			pen.stamp(f.Canvas, at, size, pen.color)
		}
	}
}
