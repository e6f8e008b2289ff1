package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
	"pgregory.net/rapid"
)

func TestTicks(t *testing.T) {
	for want, ticks := range map[string][]float64{
		"[0 0.2 0.4 0.6 0.8 1]":    evenTicks(-0.05, 1.05, 5),
		"[0.9998 0.9999 1]":        evenTicks(0.99975, 1.00001, 3),
		"[-20 0 20]":               evenTicks(-30, 30, 3),
		"[20 50 100 200 500 1000]": logTicks(15, 1100, 5),
		"[1 1000 1000000 1e+09]":   logTicks(1, 1e9, 3),
	} {
		var labels []string
		for _, tick := range labelled(ticks) {
			labels = append(labels, tick.Label)
		}
		if fmt.Sprint(labels) != want {
			t.Errorf("got %v, want %s", labels, want)
		}
	}
}

func TestAnyNumbersCanBeDrawn(t *testing.T) {
	number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, 1, 1 + 1e-15, math.NaN(), math.Inf(1), 5e-324, 1e100, -1e100, 1e300}))
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.SliceOfN(number, 8, 8).Draw(t, "numbers")
		ramp, cloud := NewRamp("ramp"), &Cloud{X: n[:4], Y: n[4:]}
		ramp.Cover(n[0])
		ramp.Cover(n[1])
		points := []Point{{n[0], n[1], n[2], n[3], n[4], n[5]}, {n[6], n[7], n[0], n[1], n[2], n[3]}}
		log := Axis{Log: rapid.Bool().Draw(t, "log")}
		c := Chart{Panels: []Panel{
			{X: log, Y: log, Layers: []Layer{Series{Points: points, Line: true, Marks: true}, cloud}},
			{X: Axis{Names: []string{"", "b"}}, Y: Axis{Names: []string{"a"}, Upwards: true}, Ramp: ramp, Layers: []Layer{Heat{[][]float64{n[:2]}, ramp}}},
		}}
		var svg bytes.Buffer
		if err := c.SVG(&svg); err != nil || bytes.Contains(svg.Bytes(), []byte("NaN")) || bytes.Contains(svg.Bytes(), []byte("Inf")) {
			t.Fatalf("it has NaN or Inf, or fails with %v", err)
		}
	})
}

func TestManyPointsMakeASmallFile(t *testing.T) {
	line, cloud := Series{Line: true, Marks: true}, &Cloud{}
	for i := range 50_000 {
		y := math.Sin(float64(i * i))
		line.Points = append(line.Points, Point{float64(i), y, y - 1, y + 1, math.NaN(), math.NaN()})
		cloud.Add(float64(i), y)
	}
	var svg bytes.Buffer
	if err := (&Chart{Panels: []Panel{{Layers: []Layer{line, cloud}}}}).SVG(&svg); err != nil || svg.Len() > 400_000 {
		t.Errorf("%d bytes, %v", svg.Len(), err)
	}
}

func TestLooksSurvivePrintInGrey(t *testing.T) {
	var greys []uint8
	for i := range 21 {
		greys = append(greys, color.GrayModel.Convert(shade(float64(i)/20)).(color.Gray).Y)
	}
	if !slices.IsSorted(greys) {
		t.Errorf("the ramp does not brighten steadily: %v", greys)
	}
	seen := map[string]bool{}
	for _, pen := range Pens(24) {
		var shape vg.Path
		pen.mark(&shape, vg.Point{}, 1)
		seen[fmt.Sprint(shape, pen.line().Dashes)] = true
	}
	if len(seen) != 24 {
		t.Errorf("24 pens have %d looks without colour", len(seen))
	}
}

func TestRampsAreUnitedUnlessFarApart(t *testing.T) {
	for values, want := range map[[4]float64]bool{{0, 1, 1, 1}: true, {1, 1, 9, 9}: true, {260, 262, 779, 780}: false} {
		a, b := NewRamp(""), NewRamp("")
		a.add(values[:2]...)
		b.add(values[2:]...)
		if got := Unite([]*Ramp{a, b, NewRamp("")}); got != want || (a.span == b.span) != want {
			t.Errorf("%v: united is %v, with %v and %v", values, got, a.span, b.span)
		}
	}
}

// A probe covers three decades, and keeps the frame that it is drawn in.
type probe struct{ frame }

func (*probe) cover(x, y *span) { x.add(1, 1000); y.add(1, 1000) }
func (p *probe) draw(f frame)   { p.frame = f }

func TestALogScaleLeavesThePanelItsSize(t *testing.T) {
	var linear, log probe
	for layer, axis := range map[*probe]Axis{&linear: {Label: "handover (ms)"}, &log: {Label: "handover (ms)", Log: true}} {
		c := Chart{Width: 240, Height: 170, Panels: []Panel{{X: axis, Y: axis, Layers: []Layer{layer}}}}
		if err := c.SVG(&bytes.Buffer{}); err != nil {
			t.Fatal(err)
		}
	}
	if got, want := log.Size(), linear.Size(); got.X < 0.9*want.X || got.Y < 0.9*want.Y {
		t.Errorf("the panel is %v, and %v on linear scales", got, want)
	}
	if uneven := log.y(100) - 2*log.y(10) + log.y(1); math.Abs(float64(uneven)) > 1e-9 || log.y(0) != log.Min.Y {
		t.Errorf("decades differ by %v, and zero is at %v", uneven, log.y(0)-log.Min.Y)
	}
}
