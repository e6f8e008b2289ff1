package space

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// In each, node 0 waits for 2 s, heads east at 2 m/s and turns north after 5 s. Node 1 stands still.
var movements = map[string]string{
	"table":       "time,node,x,y\n0,0,1,1\n2,0,1,1\n7,0,11,1\n11,0,11,5\n0,1,8,8\n",
	"spreadsheet": "Walk 3;;;\nID;X (cm);Y (cm);Time (ms)\n1;800;800;0\n0;1100;500;11000,0\n0;100;100;2000\n0;1100;100;7000\n",
	"BonnMotion":  "0.0 1.0 1.0 2.0 1.0 1.0 7.0 11.0 1.0 1.1E1 11.0 5.0\n0.0 8.0 8.0\n",
	"BonnMotion3": "#3D\n2 1 1 3 7 11 1 3 11 11 5 3\n0 8 8 3\n",
	"ns-2": `# nodes: 2
$node_(0) set X_ 1.0
$node_(0) set Y_ 1.0
$node_(0) set Z_ 0.0
$node_(1) set X_ 8.0
$node_(1) set Y_ 8.0
$god_ set-dist 0 1 1
$ns_ at 7.0 "$node_(0) setdest 11.0 5.0 1.0" ;# before it has arrived
$ns_ at 2.0 "$node_(0) setdest 101.0 1.0 2.0"
$ns_ at 3.0 "$node_(1) setdest 0.0 0.0 0.0"
$ns_ at 3.5 "$god_ set-dist 0 1 2"
`,
}

func replay(t *testing.T, positions any, text string, times ...float64) string {
	t.Helper()
	crowd, points := start(t, 1, settings{"movement": file(text), "positions": positions})
	var seen []string
	for _, at := range times {
		crowd.Advance(seconds(at))
		seen = append(seen, fmt.Sprintf("%.6g", points))
	}
	return strings.Join(seen, "\n")
}

func TestEveryFormatGivesTheSameMovement(t *testing.T) {
	const want = "[{1 1 3} {8 8 3} {50 50 0}]\n[{6 1 3} {8 8 3} {50 50 0}]\n[{11 3 3} {8 8 3} {50 50 0}]\n[{11 5 3} {8 8 3} {50 50 0}]"
	for name, text := range movements {
		if got := replay(t, [][]int{{0, 0, 3}, {0, 0, 3}, {50, 50}}, text, 1, 4.5, 9, 1000); got != want {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}

func TestNodesMayJump(t *testing.T) {
	for _, text := range []string{
		"t node x y\n0 0 1 1\n5 0 1 1\n5 0 9 1\n",
		"$node_(0) set X_ 1\n$node_(0) set Y_ 1\n$ns_ at 5 \"$node_(0) set X_ 9\"\n",
	} {
		if got := replay(t, [][]int{{0, 0}}, text, 4.999, 5); got != "[{1 1 0}]\n[{9 1 0}]" {
			t.Errorf("%q: got\n%s", text, got)
		}
	}
}

func TestTracesFindTheNetworksNodes(t *testing.T) {
	for positions, text := range map[string]string{
		"name,x,y\ncart,0,0\nBase,0,0\n": "time,name,x,y\n0,CART,3,4\n",
		"id,x,y\n5,0,0\n70,0,0\n":        "time,node,x,y\n0,70,3,4\n",
		"id,x,y\n6,0,0\n71,0,0\n":        "0 0 0\n0 3 4\n",
	} {
		if got := replay(t, file(positions), text, 0); got != "[{0 0 0} {3 4 0}]" {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func TestBadMovementsAreRefusedWithTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"time,node,x,y\n":                           "f.csv: the file holds no movements",
		"node,x,y\n1,2,3\n":                         "f.csv:1: the header must name time",
		"time,node,x,y\n0,1,2,3\n-1,1,2,3\n":        "f.csv:3: time -1 is beyond the limit",
		"time,node,x,y\n1766000000,1,2,3\n":         "count from the start of the run",
		"time,node,x,y\n0,1,2,3\n0,99,2,3\n":        "f.csv:3: node 99 is not among the network's 25 nodes",
		"0,1,2,3\n":                                 "f.csv:1: the line is not made of waypoints of 3 numbers; a table needs a header",
		"0 1 1\n5 1 1 4 2 2\n":                      "f.csv:2: time goes back to 4",
		"$ns_ at 1 \"$node_(0) setdest 1 2 3\"\n":   "f.csv:1: node 0 moves before it has a position",
		"$node_(0) set X_ 1\n$node_($i) set X_ 2\n": "f.csv:2: expected $node_(N) set X_",
		"$node_(0) setdest 1 2 -3\n":                "f.csv:1: the speed -3 is negative",
	} {
		_, err := NewMotion(values(t, settings{"mobility": "trace", "movement": file(text)}), Numbered(25), Area{})
		wantError(t, err, want)
	}
}

func FuzzMovement(f *testing.F) {
	for _, text := range movements {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		read, err := parseTrace(file(text))
		if err != nil {
			wantError(t, err, "f.csv:")
			return
		}
		for i, route := range read.routes {
			if !slices.IsSortedFunc(route, func(a, b Waypoint) int { return cmp.Compare(a.At, b.At) }) {
				t.Fatalf("time goes back in %v", route)
			}
			p := NewMover(read.Route(1, read.IDs[i], Point{}), Point{}).At(seconds(5))
			wantNear(t, "the distance from the origin", p.Distance(Point{}), 0, 2*farthest)
		}
	})
}
