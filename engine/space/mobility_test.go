package space

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/airsweep/airsweep/engine/sim"
)

func seconds(s float64) sim.Time { return sim.Time(s * 1e9) }

func start(t testing.TB, seed int64, given settings) (*Crowd, []Point) {
	t.Helper()
	p := place(t, given)
	motion, err := NewMotion(values(t, given), p.Roster, p.Area)
	if err != nil {
		t.Fatal(err)
	}
	points := p.Points(seed)
	return motion.Start(seed, points), points
}

func mobility(t *testing.T, side float64, given settings) Mobility {
	t.Helper()
	m, err := NewMobility(values(t, given), Area{Max: Point{X: side, Y: side}})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func take(route Route, n int) (waypoints []Waypoint) {
	for next, ok := route(); ok && len(waypoints) < n; next, ok = route() {
		waypoints = append(waypoints, next)
	}
	return waypoints
}

var randomKinds = []string{"waypoint", "walk", "direction", "levy", "gauss_markov", "group"}

func TestRoutesKeepToTheAreaTheSpeedsAndTheHeight(t *testing.T) {
	for _, kind := range randomKinds {
		for _, pause := range []string{"0s", "3s"} {
			m := mobility(t, 30, settings{"mobility": kind, "speed_min": 1, "speed_max": 4, "pause_max": pause})
			slowest, fastest := 1.0, 4.0
			if kind == "group" { // members add their own wandering
				slowest, fastest = 0, 5
			}
			for node := range 10 {
				route := take(m.Route(1, node, Point{0, 30, 2}), 300)
				for i, to := range route[1:] {
					from := route[i]
					distance, span := from.Distance(to.Point), (to.At - from.At).Seconds()
					resting := distance == 0 && pause != "0s"
					if min(to.X, to.Y) < 0 || max(to.X, to.Y) > 30 || to.Z != 2 || span < 0 ||
						distance > fastest*span+1e-4 || distance < slowest*span-1e-4 && !resting {
						t.Fatalf("%s, pause %s: from %v to %v", kind, pause, from, to)
					}
				}
				if len(route) < 300 || route[299].At < seconds(100) {
					t.Fatalf("%s stalls at %v", kind, route[len(route)-1])
				}
			}
		}
	}
}

func TestMovementDependsOnTheSeedAloneNotOnHowOftenItIsSampled(t *testing.T) {
	for _, kind := range randomKinds {
		end := func(seed int64, steps int) []Point {
			crowd, points := start(t, seed, settings{"mobility": kind, "nodes": 9})
			for i := range steps {
				crowd.Advance(seconds(100) * sim.Time(i+1) / sim.Time(steps))
			}
			return points
		}
		if !slices.Equal(end(1, 1), end(1, 77)) || slices.Equal(end(1, 1), end(2, 1)) {
			t.Errorf("%s: the end must follow from the seed alone", kind)
		}
	}
}

func TestWaypointStartsInItsSteadyState(t *testing.T) {
	const nodes, side, meanLeg = 6000, 100.0, 52.14 // the mean distance between two points of the square
	m := mobility(t, side, settings{"mobility": "waypoint", "speed_min": 0.5, "speed_max": 10, "pause_min": "0s", "pause_max": "20s"})
	slowness := math.Log(10/0.5) / (10 - 0.5)
	movers := make([]*Mover, nodes)
	for node := range movers {
		movers[node] = NewMover(m.Route(3, node, Point{}), Point{})
	}
	var central []float64
	for _, at := range []float64{0, 15, 600} {
		var resting, speed, middle float64
		for _, mover := range movers {
			p := mover.At(seconds(at))
			step := p.Distance(mover.At(seconds(at + 0.001)))
			if speed += step * 1000; step == 0 {
				resting++
			}
			if max(math.Abs(p.X-50), math.Abs(p.Y-50)) < 25 {
				middle++
			}
		}
		wantNear(t, "the share at rest", resting/nodes, 10/(10+meanLeg*slowness), 0.02)
		wantNear(t, "the mean speed on the move", speed/(nodes-resting), 1/slowness, 0.13)
		central = append(central, middle/nodes)
	}
	wantNear(t, "the share in the middle at first", central[0], central[2], 0.03)
}

func TestWalkDiffuses(t *testing.T) {
	const nodes, turns, stride = 3000, 25, 2 * 1.5
	m, centre, sum := mobility(t, 1e4, settings{"mobility": "walk", "speed_min": 1.5}), Point{X: 5e3, Y: 5e3}, 0.0
	for node := range nodes {
		sum += NewMover(m.Route(1, node, centre), centre).At(seconds(2 * turns)).Sub(centre).square()
	}
	wantNear(t, "the mean square displacement", sum/nodes, turns*stride*stride, 14)
}

func TestBouncingSpreadsNodesEvenly(t *testing.T) {
	for _, kind := range []string{"walk", "levy", "gauss_markov"} {
		m, middle := mobility(t, 10, settings{"mobility": kind}), 0.0
		for node := range 1500 {
			if p := NewMover(m.Route(1, node, Point{}), Point{}).At(seconds(150)); max(math.Abs(p.X-5), math.Abs(p.Y-5)) < 2.5 {
				middle++
			}
		}
		wantNear(t, kind+": the share in the middle quarter", middle/1500, 0.25, 0.04)
	}
}

func TestDirectionTurnsOnlyAtTheEdge(t *testing.T) {
	for _, w := range take(mobility(t, 30, settings{"mobility": "direction"}).Route(1, 0, Point{X: 9, Y: 9}), 200)[1:] {
		wantNear(t, "the distance to the edge", min(w.X, w.Y, 30-w.X, 30-w.Y), 0, 1e-9)
	}
}

func TestLevyFlightsHaveAParetoTail(t *testing.T) {
	route, long := take(mobility(t, 1e6, settings{"mobility": "levy", "levy_flight_min": 2}).Route(1, 0, Point{X: 5e5, Y: 5e5}), 10_001), 0.0
	for i, to := range route[1:] {
		if route[i].Distance(to.Point) > 8 {
			long++
		}
	}
	wantNear(t, "the share of flights over four times the least", long/10_000, math.Pow(4, -1.5), 0.012)
}

func TestGaussMarkovSpeedsAreCorrelatedByItsMemory(t *testing.T) {
	route := take(mobility(t, 1e6, settings{"mobility": "gauss_markov", "gauss_markov_memory": 0.6}).Route(1, 0, Point{X: 5e5, Y: 5e5}), 10_000)
	var product, square, last float64
	for i, to := range route[1:] {
		excess := route[i].Distance(to.Point)/2 - 1
		product, square, last = product+excess*last, square+excess*excess, excess
	}
	wantNear(t, "the correlation", product/square, 0.6, 0.03)
}

func TestGroupsStayTogether(t *testing.T) {
	crowd, points := start(t, 1, settings{"mobility": "group", "nodes": 6, "mobility_groups": 2, "area_width": 500, "area_height": 500})
	apart := 0.0
	for s := range 1000 {
		crowd.Advance(seconds(0.7 * float64(s)))
		if d := max(points[0].Distance(points[4]), points[1].Distance(points[3])); d > 10 {
			t.Fatalf("members are %g m apart, more than twice the radius", d)
		}
		apart = max(apart, points[0].Distance(points[1]))
	}
	if apart < 100 {
		t.Errorf("two groups are never more than %g m apart", apart)
	}
}

func TestOnlyTheListedNodesMove(t *testing.T) {
	crowd, points := start(t, 1, settings{"mobility": "waypoint", "positions": file("id x y\n5 0 0\n7 10 0\n9 20 20\n"), "mobile": []int{9, 5}})
	if moved := crowd.Advance(seconds(1)); !slices.Equal(moved, []int{0, 2}) || points[1] != (Point{X: 10}) {
		t.Errorf("moved %v, to %v", moved, points)
	}
}

func TestExtremeSettingsNeitherHangNorOverflow(t *testing.T) {
	for _, kind := range randomKinds {
		for _, given := range []settings{
			{"speed_min": 0.001, "speed_max": 0.001, "area_width": 1e6, "area_height": 1e6, "pause_min": "24h"},
			{"speed_min": 1000, "speed_max": 1000, "area_width": 0.1, "area_height": 1e6, "levy_exponent": 0.1, "gauss_markov_memory": 1},
			{"area_width": 0.1, "area_height": 0.1, "levy_flight_min": 1e6, "mobility_group_radius": 0},
		} {
			given = maps.Clone(given)
			given["mobility"], given["nodes"] = kind, 2
			crowd, points := start(t, 1, given)
			if crowd.Advance(seconds(1)); !(points[0].Distance(points[1]) < 2e6) {
				t.Errorf("%v: nodes are at %v", given, points)
			}
		}
	}
}

func TestImpossibleMotionIsRefused(t *testing.T) {
	for want, given := range map[string]settings{
		"speed_min: 3 m/s is above speed_max":     {"mobility": "walk", "speed_min": 3},
		"pause_min: 2s is above":                  {"mobility": "walk", "pause_min": "2s", "pause_max": "1s"},
		"name it in movement":                     {"mobility": "trace"},
		"no node 25 among the 25 nodes (0 to 24)": {"mobility": "walk", "mobile": []int{25}},
	} {
		p := place(t, given)
		_, err := NewMotion(values(t, given), p.Roster, p.Area)
		wantError(t, err, want)
	}
}
