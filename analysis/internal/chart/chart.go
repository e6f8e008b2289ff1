// Package chart lays out panels, legends and colour bars on gonum/plot, and writes them as SVG, PDF or PNG.
// It draws what it is given, and knows nothing of studies.
package chart

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Chart is one or more panels under one legend.
type Chart struct {
	Title  string
	Panels []Panel
	// Columns is the number of panels in a row, or 0 to have it chosen.
	Columns int
	Legend  Legend
	// SharedNames writes the names of the rows, which are the same in every panel, only beside the first column.
	SharedNames bool
	// Width and Height are in points, or 0 to suit the panels.
	Width, Height float64
}

// A Panel is one pair of axes.
type Panel struct {
	Title  string
	X, Y   Axis
	Layers []Layer
	// Ramp, if set, is drawn beside the panel as a colour bar.
	Ramp *Ramp
	// Map makes a unit as long on one axis as on the other.
	Map bool
	// Group numbers, other than 0, give their panels the same ranges.
	Group int
}

// A Layer is something drawn in a panel.
type Layer interface {
	// cover widens the ranges to hold the layer.
	cover(x, y *span)
	draw(f frame)
}

// A frame is the area between a panel's axes.
type frame struct {
	draw.Canvas
	x, y func(float64) vg.Length
}

func (f frame) at(x, y float64) vg.Point { return vg.Point{X: f.x(x), Y: f.y(y)} }

type plotterFunc func(draw.Canvas, *plot.Plot)

func (f plotterFunc) Plot(c draw.Canvas, p *plot.Plot) { f(c, p) }

const (
	margin    = vg.Length(6)
	gutter    = vg.Length(12)
	rowHeight = vg.Length(15) // of a named row, such as a bar
)

func (c *Chart) grid() (columns, rows int) {
	n := max(len(c.Panels), 1)
	switch columns = min(c.Columns, n); {
	case columns > 0:
	case n == 4:
		columns = 2
	default:
		columns = min(n, 3)
	}
	return columns, (n + columns - 1) / columns
}

func (c *Chart) size() (width, height vg.Length) {
	columns, rows := c.grid()
	width, height = 390, 240
	switch maps := slices.ContainsFunc(c.Panels, func(p Panel) bool { return p.Map }); {
	case maps && columns < 3:
		width, height = 310, 270
	case columns == 2:
		width, height = 290, 200
	case columns > 2:
		width, height = 250, 190
	}
	var wider, taller vg.Length
	for _, p := range c.Panels {
		extra := max(0, widest(p.Y.Names)-30)
		if p.Ramp != nil {
			extra += rampWidth - 20
		}
		if wider = max(wider, extra); p.X.crowded(width - 50 - min(extra, 25)) {
			taller = max(taller, widest(p.X.Names)*0.6)
		}
	}
	if slices.ContainsFunc(c.Panels, func(p Panel) bool { return p.Y.Names != nil && p.Ramp == nil }) {
		names := len(slices.MaxFunc(c.Panels, func(a, b Panel) int { return len(a.Y.Names) - len(b.Y.Names) }).Y.Names)
		height = 65 + rowHeight*vg.Length(max(names, 2))
	}
	if c.SharedNames && columns > 1 {
		width, wider = 200, wider/vg.Length(columns)
	}
	if width = (width + wider) * vg.Length(columns); c.Width > 0 {
		width = vg.Length(c.Width)
	}
	if height = (height+taller)*vg.Length(rows) + c.Legend.height(width-2*margin) + c.titleHeight(); c.Height > 0 {
		height = vg.Length(c.Height)
	}
	return width, height
}

func (c *Chart) titleHeight() vg.Length {
	if c.Title == "" {
		return 0
	}
	return 18
}

func (c *Chart) draw(page draw.Canvas) {
	fill(page, white, page.Rectangle)
	page = draw.Crop(page, margin, -margin, margin, -margin)
	if c.Title != "" {
		style := lettering(11, draw.XCenter, draw.YTop)
		page.FillText(style, vg.Point{X: page.Center().X, Y: page.Max.Y}, fit(c.Title, style, page.Size().X))
		page.Max.Y -= c.titleHeight()
	}
	c.Legend.draw(page)
	page.Max.Y -= c.Legend.height(page.Size().X)
	columns, rows := c.grid()
	var names vg.Length
	if c.SharedNames {
		names = widest(c.Panels[0].Y.Names)
		page.Min.X += names
	}
	tiles := draw.Tiles{Cols: columns, Rows: rows, PadX: gutter, PadY: gutter}
	for i, p := range c.Panels {
		x, y := p.X.empty(), p.Y.empty()
		for j, other := range c.Panels {
			if j == i || p.Group != 0 && other.Group == p.Group {
				for _, layer := range other.Layers {
					layer.cover(&x, &y)
				}
			}
		}
		tile := tiles.At(page, i%columns, i/columns)
		if i%columns == 0 {
			tile.Min.X -= names
		} else if c.SharedNames {
			p.Y.Names = make([]string, len(p.Y.Names))
		}
		p.draw(tile, x, y)
	}
}

func (p Panel) draw(c draw.Canvas, x, y span) {
	whole := c
	if p.Ramp != nil {
		c.Max.X -= rampWidth
	}
	g := plot.New()
	g.BackgroundColor = nil
	heading := lettering(9, draw.XCenter, draw.YTop)
	title := wrap(p.Title, heading, c.Size().X-30)
	if title != "" {
		c.Max.Y -= heading.Height(title) + 4
	}
	p.X.apply(&g.X, x, c.Size().X-35-max(widest(p.Y.Names), 15), true)
	p.Y.apply(&g.Y, y, c.Size().Y-40, false)
	if p.Map {
		area := g.DataCanvas(c).Size()
		perPoint := max((g.X.Max-g.X.Min)/float64(max(area.X, 1)), (g.Y.Max-g.Y.Min)/float64(max(area.Y, 1)))
		p.X.apply(&g.X, x.stretched(perPoint*float64(area.X)), area.X, true)
		p.Y.apply(&g.Y, y.stretched(perPoint*float64(area.Y)), area.Y, false)
	}
	g.Add(plotterFunc(func(area draw.Canvas, g *plot.Plot) {
		across, up := g.Transforms(&area)
		f := frame{
			Canvas: area,
			x:      func(x float64) vg.Length { return across(p.X.place(&g.X, x)) },
			y:      func(y float64) vg.Length { return up(p.Y.place(&g.Y, y)) },
		}
		// gonum would centre the title on the axis labels too.
		area.FillText(heading, vg.Point{X: min(area.Center().X, whole.Max.X-heading.Width(title)/2), Y: whole.Max.Y + 2}, title)
		p.rule(frame{area, across, up}, g)
		for _, layer := range p.Layers {
			layer.draw(f)
		}
		if p.Ramp != nil {
			whole.Rectangle = vg.Rectangle{Min: vg.Point{X: c.Max.X, Y: area.Min.Y}, Max: vg.Point{X: whole.Max.X, Y: area.Max.Y}}
			p.Ramp.draw(whole)
		}
	}))
	g.Draw(c)
}

// rule draws faint lines along the axis from which values are read.
func (p Panel) rule(f frame, g *plot.Plot) {
	style := draw.LineStyle{Color: faint, Width: 0.4}
	switch {
	case p.Ramp != nil:
	case p.Y.Names == nil:
		for _, tick := range g.Y.Tick.Marker.Ticks(0, 0) {
			f.StrokeLine2(style, f.Min.X, f.y(tick.Value), f.Max.X, f.y(tick.Value))
		}
	default:
		for _, tick := range g.X.Tick.Marker.Ticks(0, 0) {
			f.StrokeLine2(style, f.x(tick.Value), f.Min.Y, f.x(tick.Value), f.Max.Y)
		}
	}
}
