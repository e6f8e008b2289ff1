package space

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/portable"
	"github.com/airsweep/airsweep/internal/sheet"
)

type positionsKey struct{}

// readPositions returns a placement with no area, which all callers share.
func readPositions(file *engine.File) (*Placement, error) {
	return engine.Parsed(file, positionsKey{}, parsePositions)
}

func parsePositions(file *engine.File) (*Placement, error) {
	s, err := sheet.Open(file.Name(), file.Bytes())
	if err != nil {
		return nil, err
	}
	c, first, err := positionColumns(s)
	if err != nil {
		return nil, err
	}
	var nodes sheet.Nodes
	var points []Point
	var lines []int
	for row := range s.Rows(first) {
		if nodes.IsRemark(row) {
			continue
		}
		if row, err = s.Fit(row, len(c.labels)); err != nil {
			return nil, err
		}
		name := row.Cell(c.node)
		if c.node < 0 {
			name = strconv.Itoa(len(points))
		}
		slot, fresh, err := nodes.Add(s, row.Line, name)
		if err != nil {
			return nil, err
		}
		if !fresh {
			return nil, s.Errorf(row.Line, "node %s already has a position, on line %d", name, lines[slot])
		}
		p, err := c.point(s, row)
		if err != nil {
			return nil, err
		}
		if c.degrees && (math.Abs(p.X) > 180 || math.Abs(p.Y) > 90) {
			return nil, s.Errorf(row.Line, "longitude %g and latitude %g are not on the globe", p.X, p.Y)
		}
		points, lines = append(points, p), append(lines, row.Line)
	}
	if points == nil {
		return nil, s.Errorf(0, "the file has a header but no positions")
	}
	if c.degrees {
		project(points)
	}
	read := &Placement{fixed: make([]Point, len(points))}
	var index []int32
	read.IDs, read.Names, index = nodes.Sort()
	for slot, p := range points {
		read.fixed[index[slot]] = p
	}
	size := boundsOf(points).size()
	read.Description = fmt.Sprintf("%s: read %s over %.4g x %.4g m, from line %d on, as %s",
		file.Name(), read.Roster, size.X, size.Y, lines[0], c)
	return read, nil
}

// String lists the columns that are used, in the file's order.
func (c columns) String() string {
	names := map[int]string{c.node: "node", c.axes[0]: "x", c.axes[1]: "y", c.axes[2]: "z"}
	if c.degrees {
		names[c.axes[0]], names[c.axes[1]] = "longitude", "latitude"
	}
	var used []string
	for i := range c.labels {
		if name, ok := names[i]; ok {
			used = append(used, name)
		}
	}
	return strings.Join(used, ", ")
}

// positionColumns finds the columns, and the line on which their values begin.
func positionColumns(s *sheet.Sheet) (columns, int, error) {
	labels, line := s.Header(func(labels []sheet.Label) bool { return findColumns(labels).complete() })
	if labels != nil {
		c := findColumns(labels)
		if c.node < 0 && !slices.Contains(c.axes[:], 0) && survey(s, line+1).distinct {
			c.node = 0 // under a heading that we do not know
		}
		return c, line + 1, nil
	}
	first := s.FirstData()
	var header string
	switch v := survey(s, first); {
	case v.width == 2:
		header = "x y"
	case v.width == 3 && (v.named || v.consecutive && v.spread):
		header = "node x y"
	case v.width == 3 && (!v.whole || v.repetitive || !v.spread):
		header = "x y z"
	case v.width == 3:
		return columns{}, 0, s.Errorf(first, "three columns may be node, x, y or x, y, z; add a first row that names them")
	case v.width == 4:
		header = "node x y z"
	default:
		return columns{}, 0, s.Errorf(first, "expected x and y on each row, or a header such as node,x,y,z")
	}
	for name := range strings.FieldsSeq(header) {
		labels = append(labels, sheet.NewLabel(name))
	}
	return findColumns(labels), first, nil
}

// firstColumn is the evidence on whether a table's first column holds ids.
type firstColumn struct {
	width                                           int  // of the first row
	named, whole, distinct, consecutive, repetitive bool // the first column's values
	spread                                          bool // the other columns differ between rows
}

func survey(s *sheet.Sheet, first int) firstColumn {
	v := firstColumn{whole: true}
	seen, rows, low, high := map[string]bool{}, 0, math.MaxInt, 0
	var rest [2]string
	for row := range s.Rows(first) {
		if rows == 0 {
			v.named = !sheet.IsNumber(row.Cell(0))
			rest = [2]string{row.Cell(1), row.Cell(2)}
			for _, cell := range row.Cells {
				if cell.Text != "" {
					v.width++
				}
			}
		} else if row.Numbers() == 0 {
			continue
		}
		key, _ := sheet.Key(row.Cell(0))
		id, whole := sheet.ID(row.Cell(0))
		seen[key], v.whole, low, high = true, v.whole && whole, min(low, id), max(high, id)
		v.spread = v.spread || rest != [2]string{row.Cell(1), row.Cell(2)}
		if rows++; rows > MaxNodes {
			break
		}
	}
	v.distinct = len(seen) == rows && (v.whole || v.named)
	v.consecutive = v.distinct && v.whole && high-low+1 == rows
	v.repetitive = 2*len(seen) <= rows
	return v
}

// project turns degrees into metres east and north of the south-west corner. Over a site, the earth is flat enough.
func project(points []Point) {
	const metresPerDegree = 6_371_009 * math.Pi / 180
	box := boundsOf(points)
	_, shrink := portable.Sincos((box.Min.Y + box.Max.Y) * (math.Pi / 360))
	for i, p := range points {
		points[i] = Point{(p.X - box.Min.X) * metresPerDegree * shrink, (p.Y - box.Min.Y) * metresPerDegree, p.Z}
	}
}
