package space

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/airsweep/airsweep/engine"
)

type settings = map[string]any

var allParams = engine.Record(slices.Concat(PlacementParams(), MotionParams())...)

func values(t testing.TB, given settings) engine.Values {
	t.Helper()
	v, err := allParams.Values(given)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func place(t testing.TB, given settings) *Placement {
	t.Helper()
	p, err := NewPlacement(values(t, given))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got error %v, want one with %q", err, part)
	}
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g within %g", what, got, want, tolerance)
	}
}

func TestFixedLayouts(t *testing.T) {
	for want, given := range map[string]settings{
		"[{0 0 0} {2 0 0} {4 0 0} {0 2 0} {2 2 0}] {{0 0 0} {4 2 0}}": {"nodes": 5, "spacing": 2},
		"[{0 0 0} {9 0 0} {18 0 0}] {{0 0 0} {18 9 0}}":               {"nodes": 3, "topology": "line"},
		"[{1 2 0} {3 4 5}] {{0 0 0} {50 60 0}}":                       {"positions": [][]int{{1, 2}, {3, 4, 5}}, "area_width": 50, "area_height": 60},
		"[{500 -2 0} {520 30 0}] {{500 -2 0} {550 30 0}}":             {"positions": [][]int{{500, -2}, {520, 30}}, "area_width": 50},
	} {
		p := place(t, given)
		if got := fmt.Sprint(p.Points(1), p.Area); got != want || p.Random() {
			t.Errorf("%v: got %s, want %s", given, got, want)
		}
	}
}

func TestPositionsSetTheNumberOfNodes(t *testing.T) {
	if n := values(t, settings{"positions": file("1 2\n3 4\n")}).Int("nodes"); n != 2 {
		t.Errorf("nodes is %d, want 2", n)
	}
	_, err := NewPlacement(values(t, settings{"positions": [][]int{{0, 0}}, "nodes": 4}))
	wantError(t, err, "nodes: it is 4, but there are 1 positions")
}

func TestRandomLayoutIsUniformAndSharedBetweenPoints(t *testing.T) {
	scatter := func(nodes int, seed int64) []Point {
		return place(t, settings{"topology": "random", "nodes": nodes, "area_width": 100, "area_height": 10}).Points(seed)
	}
	points, corner := scatter(8000, 7), 0.0
	for _, p := range points {
		if p.X < 50 && p.Y < 2 {
			corner++
		}
	}
	wantNear(t, "the share in a tenth of the area", corner/8000, 0.1, 0.012)
	if !slices.Equal(scatter(20, 7), points[:20]) || slices.Equal(scatter(20, 8), points[:20]) {
		t.Error("a node's place must depend on the seed, and not on how many others there are")
	}
}

func TestIndexAgreesWithComparingAllPairs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		axis := rapid.OneOf(rapid.Float64Range(-40, 40), rapid.SampledFrom([]float64{0, 0.3, 0.6, 10, 20, -farthest, farthest}))
		point := rapid.Custom(func(t *rapid.T) Point {
			return Point{axis.Draw(t, "x"), axis.Draw(t, "y"), rapid.Float64Range(0, 3).Draw(t, "z")}
		})
		points := rapid.SliceOfN(point, 0, 40).Draw(t, "points")
		radius := rapid.SampledFrom([]float64{0, 0.3, 10, 35, math.Inf(1)}).Draw(t, "radius")
		index := NewIndex(points, radius)
		for range 2 {
			for _, p := range points {
				want := []int{-1}
				for j, q := range points {
					if p.Distance(q) <= radius {
						want = append(want, j)
					}
				}
				if got := index.Near([]int{-1}, p); !slices.Equal(got, want) {
					t.Fatalf("near %v: got %v, want %v", p, got, want)
				}
			}
			for i := range points {
				points[i] = point.Draw(t, "moved")
			}
			index.Update()
		}
	})
}

// BenchmarkUpdate moves every node and finds all neighbours, at a fixed density. The time per node should not grow.
func BenchmarkUpdate(b *testing.B) {
	for _, n := range []int{100, 1000, 10_000} {
		b.Run(fmt.Sprint("nodes=", n), func(b *testing.B) {
			crowd, points := start(b, 1, settings{"nodes": n, "mobility": "walk"})
			index, now := NewIndex(points, 11.26), seconds(0)
			var near []int
			b.ReportAllocs()
			for b.Loop() {
				now += seconds(1)
				crowd.Advance(now)
				index.Update()
				for _, p := range points {
					near = index.Near(near[:0], p)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/node")
		})
	}
}
