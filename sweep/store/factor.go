package store

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

// A Factor is a parameter, or the labels of a cases axis, over all points.
type Factor struct {
	// Name is as in a study, and Column as in stored results: adv_interval and adv_interval_ms.
	Name, Column, Unit string
	// Param is nil for cases.
	Param *engine.Param
	// Levels are its distinct values: in the study's order for sweep and cases, and otherwise ascending.
	// Each is nil, a bool, an int, a float64, a time.Duration or a string. Lists, records and files are
	// strings, as [engine.Format] writes them.
	Levels []any

	levels []int32 // by point; nil if there is one level
}

// Level is the index in Levels of a point's value.
func (f *Factor) Level(point int) int {
	if f.levels == nil {
		return 0
	}
	return int(f.levels[point])
}

// Value is a point's value.
func (f *Factor) Value(point int) any { return f.Levels[f.Level(point)] }

// Factor reads a cases axis, or a parameter by its name or by that of its column.
func (s *Store) Factor(name string) (*Factor, error) {
	f, column := &Factor{Name: name, Column: name}, engine.Column{Name: name, Kind: engine.KindText}
	if s.axis(name).Kind != AxisCases {
		param, ok := s.study.Schema.Params.Field(name)
		if !ok {
			known := s.study.Schema.Params.Names()
			for _, axis := range s.study.Axes {
				if axis.Kind == AxisCases {
					known = append(known, axis.Name)
				}
			}
			return nil, fault.Inputf("there is no parameter %s%s", name, suggest.Hint(name, known))
		}
		column = paramColumn(param)
		f = &Factor{Name: param.Name, Column: column.Name, Unit: column.Unit, Param: &param}
	}
	once, _ := s.factors.LoadOrStore(f.Column, sync.OnceValues(func() (*Factor, error) {
		return f, s.readFactor(f, column)
	}))
	return once.(func() (*Factor, error))()
}

// axis is the zero Axis for a parameter that has none.
func (s *Store) axis(name string) Axis {
	if i := slices.IndexFunc(s.study.Axes, func(a Axis) bool { return a.Name == name }); i >= 0 {
		return s.study.Axes[i]
	}
	return Axis{}
}

func (s *Store) readFactor(f *Factor, column engine.Column) error {
	columns := []engine.Column{column}
	axis := s.axis(f.Name)
	if axis.listed() {
		columns = append(columns, levelColumn(axis))
	}
	// A stretch is consecutive points with one value. Sorting them needs far less memory than a map of values.
	var stretches []stretch
	var cells engine.Cells // the value of each stretch
	points := 0
	err := s.disk.readPoints(s.study, columns, func(b *columnar.Block) error {
		for row := range b.Len {
			if row == 0 || compareCells(&b.Cells[0], row-1, row) != 0 {
				next := stretch{first: int32(points + row), cell: int32(len(stretches))}
				if axis.listed() {
					next.place = int32(b.Cells[1].Ints[row])
				}
				stretches = append(stretches, next)
				columnar.Append(&cells, &b.Cells[0], row, row+1)
			}
			stretches[len(stretches)-1].points++
		}
		points += b.Len
		return nil
	})
	if err == nil {
		f.arrange(stretches, &cells, points)
	}
	return err
}

type stretch struct {
	first, points int32
	cell          int32
	// place is that of the value in the study's list, or 0.
	place int32
}

// arrange finds the distinct values, puts them in order, and numbers each point's.
func (f *Factor) arrange(stretches []stretch, cells *engine.Cells, points int) {
	byValue := func(a, b stretch) int { return compareCells(cells, int(a.cell), int(b.cell)) }
	slices.SortFunc(stretches, func(a, b stretch) int { return cmp.Or(byValue(a, b), cmp.Compare(a.place, b.place)) })
	type level struct {
		value    any
		from, to int32 // its stretches
	}
	var levels []level
	for i, s := range stretches {
		if i == 0 || byValue(stretches[i-1], s) != 0 {
			levels = append(levels, level{value: f.decode(cells, int(s.cell)), from: int32(i)})
		}
		levels[len(levels)-1].to = int32(i + 1)
	}
	slices.SortStableFunc(levels, func(a, b level) int {
		return cmp.Or(cmp.Compare(stretches[a.from].place, stretches[b.from].place), compareNumbers(a.value, b.value))
	})
	f.Levels = make([]any, len(levels))
	if len(levels) > 1 {
		f.levels = make([]int32, points)
	}
	for i, level := range levels {
		f.Levels[i] = level.value
		for _, s := range stretches[level.from:level.to] {
			for point := s.first; i > 0 && point < s.first+s.points; point++ {
				f.levels[point] = int32(i)
			}
		}
	}
}

// compareCells puts null first.
func compareCells(c *engine.Cells, i, j int) int {
	switch {
	case !c.Valid[i] || !c.Valid[j]:
		return compareBools(c.Valid[i], c.Valid[j])
	case c.Bools != nil:
		return compareBools(c.Bools[i], c.Bools[j])
	case c.Ints != nil:
		return cmp.Compare(c.Ints[i], c.Ints[j])
	case c.Numbers != nil:
		return cmp.Compare(c.Numbers[i], c.Numbers[j])
	}
	return cmp.Compare(c.Texts[i], c.Texts[j])
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

// compareNumbers orders the numbers that a column of text may hold, and puts them after its words.
func compareNumbers(a, b any) int {
	x, aNumber := engine.Magnitude(a)
	y, bNumber := engine.Magnitude(b)
	return cmp.Or(compareBools(aNumber, bNumber), cmp.Compare(x, y))
}

// decode undoes columnar.AddValue.
func (f *Factor) decode(c *engine.Cells, i int) any {
	switch {
	case !c.Valid[i]:
		return nil
	case c.Bools != nil:
		return c.Bools[i]
	case c.Ints != nil:
		return int(c.Ints[i])
	case c.Numbers != nil && f.Param.Type.Kind == engine.KindDuration:
		return time.Duration(math.Round(c.Numbers[i] * float64(time.Millisecond)))
	case c.Numbers != nil:
		return c.Numbers[i]
	}
	if text := c.Texts[i]; f.Param != nil && f.Param.Type.Kind == engine.KindOneOf {
		if value, err := f.Param.Type.Parse(text); err == nil && engine.Format(value) == text {
			return value
		}
	}
	return c.Texts[i]
}
