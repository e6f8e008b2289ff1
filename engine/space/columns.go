package space

import (
	"cmp"
	"math"
	"slices"

	"github.com/airsweep/airsweep/internal/sheet"
	"github.com/airsweep/airsweep/internal/units"
)

// columns says where a table of positions or movements has each thing. A missing column is -1.
type columns struct {
	labels     []sheet.Label
	node, time int
	axes       [3]int
	degrees    bool // x and y are longitude and latitude
}

func findColumns(labels []sheet.Label) columns {
	c := columns{labels: labels,
		node: sheet.Column(labels, "id", "nodeid", "moteid", "node", "mote", "device", "sensor", "address", "addr", "name", "label"),
		time: sheet.Column(labels, "time", "t", "timestamp"),
		axes: [3]int{
			sheet.Column(labels, "x", "xpos", "posx", "xcoord", "easting", "east"),
			sheet.Column(labels, "y", "ypos", "posy", "ycoord", "northing", "north"),
			sheet.Column(labels, "z", "zpos", "posz", "zcoord", "height", "altitude", "alt", "elevation"),
		},
	}
	if !c.complete() {
		c.axes[0], c.axes[1] = sheet.Column(labels, "longitude", "lon", "lng", "long"), sheet.Column(labels, "latitude", "lat")
		c.degrees = true
	}
	if c.node == c.time || slices.Contains(c.axes[:], c.node) { // as in "node x"
		c.node = -1
	}
	return c
}

func (c columns) complete() bool { return c.axes[0] >= 0 && c.axes[1] >= 0 && c.axes[0] != c.axes[1] }

// point reads a row's position. A height may be left out.
func (c columns) point(s *sheet.Sheet, row sheet.Row) (Point, error) {
	var values [3]float64
	for axis, column := range c.axes {
		cell := row.Cell(column)
		if sheet.IsMissing(cell) {
			if axis == 2 {
				break
			}
			return Point{}, s.Errorf(row.Line, "the value of %c is missing", "xy"[axis])
		}
		var err error
		if values[axis], err = coordinate(s, row.Line, cell, c.labels[column].Unit); err != nil {
			return Point{}, err
		}
	}
	return Point{values[0], values[1], values[2]}, nil
}

func coordinate(s *sheet.Sheet, line int, cell, unit string) (float64, error) {
	value, err := quantity(s, line, cell, unit, "m")
	if err == nil && math.Abs(value) > farthest {
		err = s.Errorf(line, "%s is beyond the limit of %g m from the origin", cell, float64(farthest))
	}
	return value, err
}

// quantity reads a cell in the base unit, from its own unit or else its column's.
func quantity(s *sheet.Sheet, line int, cell, columnUnit, base string) (float64, error) {
	value, unit, err := s.Number(line, cell)
	if unit = cmp.Or(unit, columnUnit, base); err != nil || unit == base {
		return value, err
	}
	dimension, scale := units.Of(unit)
	if wanted, _ := units.Of(base); dimension != wanted {
		return 0, s.Errorf(line, "%q is in %s, which is not a %s", cell, unit, wanted)
	}
	return value * float64(scale.Num().Int64()) / float64(scale.Denom().Int64()), nil
}
