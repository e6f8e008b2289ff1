package space

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/internal/sheet"
)

// mostWaypoints bounds the memory that a movement file takes.
const mostWaypoints = 20_000_000

// A trace is the movement in a file. Nodes that it leaves out stay where they were placed.
type trace struct {
	Roster
	routes            [][]Waypoint // by index
	lines             []int        // where each node first appears
	flat              bool         // the file has no heights, so nodes keep their own
	anonymous         bool         // the file has no ids, only an order
	name, description string
}

func (t *trace) Route(_ int64, node int, start Point) Route {
	i, ok := t.Index(node)
	if !ok {
		return Through(nil)
	}
	route := Through(t.routes[i])
	return func() (Waypoint, bool) {
		next, ok := route()
		if t.flat {
			next.Z = start.Z
		}
		return next, ok
	}
}

// match returns the trace with the ids that a network gives to its nodes.
func (t *trace) match(network Roster) (Mobility, error) {
	byName := map[string]int{}
	for i, name := range network.Names {
		byName[strings.ToLower(name)] = i
	}
	matched := &trace{Roster: network, routes: make([][]Waypoint, network.Len()), flat: t.flat}
	for i, id := range t.IDs {
		at, found := network.Index(id)
		var name any = id
		if t.anonymous {
			at, found = i, i < network.Len()
		} else if t.Names != nil && network.Names != nil {
			at, found = byName[strings.ToLower(t.Names[i])]
			name = t.Names[i]
		}
		if !found {
			return nil, fmt.Errorf("%s:%d: node %v is not among the network's %s; the file has %s", t.name, t.lines[i], name, network, t.Roster)
		}
		matched.routes[at] = t.routes[i]
	}
	return matched, nil
}

type traceKey struct{}

func readTrace(file *engine.File) (*trace, error) { return engine.Parsed(file, traceKey{}, parseTrace) }

// A traceReader gathers routes by slot, in any of the formats.
type traceReader struct {
	*sheet.Sheet
	trace
	nodes sheet.Nodes
	count int
}

func parseTrace(file *engine.File) (*trace, error) {
	s, err := sheet.Open(file.Name(), file.Bytes())
	if err != nil {
		return nil, err
	}
	r := &traceReader{Sheet: s}
	format, err := r.read()
	if err != nil {
		return nil, err
	}
	if r.count == 0 {
		return nil, s.Errorf(0, "the file holds no movements")
	}
	t := &trace{routes: make([][]Waypoint, len(r.routes)), lines: make([]int, len(r.routes)), flat: r.flat, anonymous: r.anonymous, name: file.Name()}
	var index []int32
	var end sim.Time
	t.IDs, t.Names, index = r.nodes.Sort()
	for slot, route := range r.routes {
		t.routes[index[slot]], t.lines[index[slot]] = route, r.lines[slot]
		end = max(end, route[len(route)-1].At)
	}
	t.description = fmt.Sprintf("%s: read the movements of %s up to %.6g s, as %s", t.name, t.Roster, float64(end)/1e9, format)
	return t, nil
}

func (r *traceReader) read() (format string, err error) {
	if slices.ContainsFunc(r.Head, func(row sheet.Row) bool { return !row.Comment && strings.Contains(row.Text, "$") }) {
		return "an ns-2 movement file", r.readNS2()
	}
	labels, line := r.Header(func(labels []sheet.Label) bool { return findColumns(labels).complete() })
	if labels != nil {
		return "a table of waypoints", r.readTable(findColumns(labels), line)
	}
	return "a BonnMotion file", r.readBonnMotion()
}

// slot finds a node, and counts one more waypoint for it.
func (r *traceReader) slot(line int, name string) (int32, error) {
	if r.count++; r.count > mostWaypoints {
		return 0, r.Errorf(line, "the limit is %d waypoints", mostWaypoints)
	}
	slot, fresh, err := r.nodes.Add(r.Sheet, line, name)
	if fresh {
		r.routes, r.lines = append(r.routes, nil), append(r.lines, line)
	}
	return slot, err
}

func (r *traceReader) time(line int, cell, unit string) (sim.Time, error) {
	const latest = 1e9 // seconds; a later time is a date
	seconds, err := quantity(r.Sheet, line, cell, unit, "s")
	if err == nil && (seconds < 0 || seconds > latest) {
		return 0, r.Errorf(line, "time %s is beyond the limit of 0 to %g s; count from the start of the run", cell, float64(latest))
	}
	return sim.Time(math.Round(seconds * 1e9)), err
}

// readTable reads a waypoint from each row. Rows may come in any order; two at one time make a jump.
func (r *traceReader) readTable(c columns, header int) error {
	if c.time < 0 || c.node < 0 || c.degrees {
		return r.Errorf(header, "the header must name time, node, x and y")
	}
	r.flat = c.axes[2] < 0
	for row := range r.Rows(header + 1) {
		if r.nodes.IsRemark(row) {
			continue
		}
		row, err := r.Fit(row, len(c.labels))
		if err != nil {
			return err
		}
		slot, nodeErr := r.slot(row.Line, row.Cell(c.node))
		at, timeErr := r.time(row.Line, row.Cell(c.time), c.labels[c.time].Unit)
		p, pointErr := c.point(r.Sheet, row)
		if err := cmp.Or(nodeErr, timeErr, pointErr); err != nil {
			return err
		}
		r.routes[slot] = append(r.routes[slot], Waypoint{at, p})
	}
	for _, route := range r.routes {
		slices.SortStableFunc(route, func(a, b Waypoint) int { return cmp.Compare(a.At, b.At) })
	}
	return nil
}

// readBonnMotion reads a line for each node: time, x and y over and over, with z too if the file begins "#3D".
func (r *traceReader) readBonnMotion() error {
	const formats = "a table needs a header such as time,node,x,y, and BonnMotion's 3D format a first line #3D"
	r.anonymous, r.flat = true, !r.Head[0].Comment || !strings.EqualFold(strings.TrimSpace(r.Head[0].Text), "3D")
	width := 4
	if r.flat {
		width = 3
	}
	for row := range r.Rows(0) {
		name, values := fmt.Sprint(len(r.routes)), make([]string, 0, width)
		for field := range strings.FieldsSeq(row.Text) {
			if values = append(values, field); len(values) == width {
				if err := r.addBonnMotion(row.Line, name, append(values, "0")); err != nil {
					return fmt.Errorf("%w; %s", err, formats)
				}
				values = values[:0]
			}
		}
		if len(values) > 0 {
			return r.Errorf(row.Line, "the line is not made of waypoints of %d numbers; %s", width, formats)
		}
	}
	return nil
}

func (r *traceReader) addBonnMotion(line int, name string, values []string) error {
	slot, nodeErr := r.slot(line, name)
	at, timeErr := r.time(line, values[0], "")
	p, pointErr := r.point(line, values[1], values[2], values[3])
	if err := cmp.Or(nodeErr, timeErr, pointErr); err != nil {
		return err
	}
	if route := r.routes[slot]; route != nil && at < route[len(route)-1].At {
		return r.Errorf(line, "time goes back to %s", values[0])
	}
	r.routes[slot] = append(r.routes[slot], Waypoint{at, p})
	return nil
}

func (r *traceReader) point(line int, x, y, z string) (p Point, err error) {
	var xErr, yErr, zErr error
	p.X, xErr = coordinate(r.Sheet, line, x, "")
	p.Y, yErr = coordinate(r.Sheet, line, y, "")
	p.Z, zErr = coordinate(r.Sheet, line, z, "")
	return p, cmp.Or(xErr, yErr, zErr)
}
