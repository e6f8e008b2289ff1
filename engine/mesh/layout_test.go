package mesh_test

import (
	"reflect"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

func layoutOf(t *testing.T, p params) *engine.Layout {
	t.Helper()
	layout, err := prepare(t, model, p).(engine.Mapper).Layout(1)
	if err != nil {
		t.Fatal(err)
	}
	return layout
}

func TestLayoutShowsRolesLinksAndWhoIsCutOff(t *testing.T) {
	got := layoutOf(t, params{
		"positions": [][]int{{0, 0}, {9, 0}, {50, 0}}, "sink": 0, "relays": []int{1}, "prr": 0.9,
		"walls": []record{{"from": []int{20, -1}, "to": []int{20, 1}, "loss": 3}},
	})
	want := &engine.Layout{
		Devices: []engine.Device{
			{Node: 0, Roles: []string{"sink"}, Range: 11.26, Origin: "positions[0]"},
			{Node: 1, Roles: []string{"relay", "source"}, X: 9, Range: 11.26, Origin: "positions[1]"},
			{Node: 2, Roles: []string{"source"}, X: 50, Range: 11.26, Origin: "positions[2]", Unreachable: true},
		},
		Links: []engine.Link{{From: 0, To: 1, Quality: 0.9}},
		Walls: [][4]float64{{20, -1, 20, 1}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestLayoutIsWhereTheRunStarts(t *testing.T) {
	p := params{"topology": "random", "mobility": "waypoint", "duration": "1s"}
	moves := where(simulate(t, p, 1, engine.LogTrace), "trace", record{"event": "move", "time_ms": 0.0})
	for i, device := range layoutOf(t, p).Devices {
		if device.X != moves[i].number("x_m") || device.Y != moves[i].number("y_m") || len(device.Route) == 0 {
			t.Errorf("node %d is drawn as %+v", i, device)
		}
	}
}

func TestLayoutSpreadsNodesThatHaveNoPositions(t *testing.T) {
	places := map[[2]float64]bool{}
	for _, device := range layoutOf(t, params{"links": threeLinked}).Devices {
		places[[2]float64{device.X, device.Y}] = true
	}
	if len(places) != 3 {
		t.Errorf("three nodes are drawn at %v", places)
	}
}
