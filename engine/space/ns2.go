package space

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/engine/sim"
)

// ns2Line matches, in lower case, `$node_(3) set x_ 1.5` and `$node_(3) setdest 10 20 1.5`, either of which
// may be put off by `$ns_ at 2.0 "..."`.
var ns2Line = regexp.MustCompile(
	`^\s*(?:\$\w+\s+at\s+(\S+)\s+["{]\s*)?\\?\$\w+\((\w+)\)\s+(?:set\s+([xyz])_\s+([^\s";}]+)|setdest\s+(\S+)\s+(\S+)\s+([^\s";}]+))\s*["}]?\s*(?:;.*)?$`)

var ns2Movement = regexp.MustCompile(`\bsetdest\b|\bset\s+[xyz]_`)

// An ns2Order either sets one coordinate at once, or sends a node toward a goal.
type ns2Order struct {
	at    sim.Time // -1 before the run
	axis  byte     // 0 for setdest
	goal  Point
	value float64 // the coordinate, or the speed
}

// readNS2 reads the lines that place and move nodes. The rest, such as those for $god_, are not about movement.
func (r *traceReader) readNS2() error {
	var orders [][]ns2Order
	r.flat = true
	for row := range r.Rows(0) {
		text := strings.ToLower(row.Text)
		match := ns2Line.FindStringSubmatch(text)
		if match == nil {
			if ns2Movement.MatchString(text) {
				return r.Errorf(row.Line, `expected $node_(N) set X_ VALUE or $ns_ at TIME "$node_(N) setdest X Y SPEED", in plain numbers`)
			}
			continue
		}
		slot, nodeErr := r.slot(row.Line, match[2])
		order, err := r.ns2Order(row.Line, match)
		if err := cmp.Or(nodeErr, err); err != nil {
			return err
		}
		if int(slot) == len(orders) {
			orders = append(orders, nil)
		}
		orders[slot] = append(orders[slot], order)
		r.flat = r.flat && (order.axis != 'z' || order.value == 0)
	}
	for slot, list := range orders {
		slices.SortStableFunc(list, func(a, b ns2Order) int { return cmp.Compare(a.at, b.at) })
		if list[0].axis == 0 {
			return r.Errorf(r.lines[slot], "node %s moves before it has a position; set its X_ and Y_", r.nodes.Name(int32(slot)))
		}
		r.routes[slot] = obey(list)
	}
	return nil
}

func (r *traceReader) ns2Order(line int, match []string) (order ns2Order, err error) {
	if order.at = -1; match[1] != "" {
		if order.at, err = r.time(line, match[1], ""); err != nil {
			return order, err
		}
	}
	if match[3] != "" {
		order.axis = match[3][0]
		order.value, err = coordinate(r.Sheet, line, match[4], "")
		return order, err
	}
	order.at = max(order.at, 0)
	if order.goal, err = r.point(line, match[5], match[6], "0"); err != nil {
		return order, err
	}
	if order.value, _, err = r.Number(line, match[7]); err == nil && order.value < 0 {
		err = r.Errorf(line, "the speed %s is negative", match[7])
	}
	return order, err
}

// obey turns orders into waypoints. Each order ends the movement before it, wherever the node has got to.
func obey(orders []ns2Order) []Waypoint {
	route := []Waypoint{{At: max(orders[0].at, 0)}}
	for _, order := range orders {
		now, last := max(order.at, 0), len(route)-1
		if to := route[last]; to.At > now {
			from := route[last-1]
			route[last] = Waypoint{now, from.toward(to.Point, float64(now-from.At)/float64(to.At-from.At))}
		} else if to.At < now {
			route = append(route, Waypoint{now, to.Point})
		}
		here := route[len(route)-1]
		switch order.axis {
		case 'x':
			here.X = order.value
		case 'y':
			here.Y = order.value
		case 'z':
			here.Z = order.value
		default:
			if order.goal.Z = here.Z; order.value > 0 {
				route = append(route, Waypoint{now + travel(here.Distance(order.goal), order.value), order.goal})
			}
			continue
		}
		if now == route[0].At {
			route = route[:0] // still being placed
		}
		route = append(route, here)
	}
	return route
}
