package engine

import (
	"fmt"
	"math"
)

// Rows collects a table's rows, a cell at a time and in the order of its columns:
//
//	rows.Int(node).Number(x).Null().End()
//
// A cell of the wrong kind panics.
type Rows struct {
	Table *Table
	// Columns holds the cells, for whoever takes the rows.
	Columns []Cells

	next, count int
	full        func(*Rows)
}

// Cells are one column. The slice for its kind and Valid have an entry for each row.
type Cells struct {
	Bools   []bool
	Ints    []int64
	Numbers []float64
	Texts   []string
	// Valid is false for null.
	Valid []bool
}

// batchRows bounds the memory that a run's log takes.
const batchRows = 4096

// Len is the number of finished rows.
func (r *Rows) Len() int { return r.count }

func (r *Rows) cell(kind Kind, valid bool) *Cells {
	if column := &r.Table.Columns[r.next]; column.Kind != kind {
		panic(fmt.Sprintf("engine: column %s of %s holds %s, not %s", column.Name, r.Table.Name, column.Kind, kind))
	}
	cells := &r.Columns[r.next]
	cells.Valid = append(cells.Valid, valid)
	r.next++
	return cells
}

// Bool adds a cell.
func (r *Rows) Bool(value bool) *Rows {
	cells := r.cell(KindBool, true)
	cells.Bools = append(cells.Bools, value)
	return r
}

// Int adds a cell.
func (r *Rows) Int(value int) *Rows {
	cells := r.cell(KindInt, true)
	cells.Ints = append(cells.Ints, int64(value))
	return r
}

// Number adds a cell, which is null unless the value is finite.
func (r *Rows) Number(value float64) *Rows {
	cells := r.cell(KindNumber, !math.IsNaN(value) && !math.IsInf(value, 0))
	cells.Numbers = append(cells.Numbers, value)
	return r
}

// Text adds a cell.
func (r *Rows) Text(value string) *Rows {
	cells := r.cell(KindText, true)
	cells.Texts = append(cells.Texts, value)
	return r
}

// Null adds an empty cell of any kind.
func (r *Rows) Null() *Rows {
	kind := r.Table.Columns[r.next].Kind
	switch cells := r.cell(kind, false); kind {
	case KindBool:
		cells.Bools = append(cells.Bools, false)
	case KindInt:
		cells.Ints = append(cells.Ints, 0)
	case KindNumber:
		cells.Numbers = append(cells.Numbers, 0)
	default:
		cells.Texts = append(cells.Texts, "")
	}
	return r
}

// End finishes the row. Cells left out are null.
func (r *Rows) End() {
	for r.next < len(r.Columns) {
		r.Null()
	}
	r.next = 0
	if r.count++; r.count == batchRows && r.full != nil {
		r.full(r)
	}
}

// Value returns a bool, int, float64 or string, or nil for null. It panics if there is no such column.
func (r *Rows) Value(row int, column string) any {
	for i, c := range r.Table.Columns {
		if c.Name != column {
			continue
		}
		switch cells := &r.Columns[i]; {
		case !cells.Valid[row]:
			return nil
		case c.Kind == KindBool:
			return cells.Bools[row]
		case c.Kind == KindInt:
			return int(cells.Ints[row])
		case c.Kind == KindNumber:
			return cells.Numbers[row]
		default:
			return cells.Texts[row]
		}
	}
	panic("engine: table " + r.Table.Name + " has no column " + column)
}

func (r *Rows) reset() {
	r.next, r.count = 0, 0
	for i, c := range r.Columns {
		r.Columns[i] = Cells{c.Bools[:0], c.Ints[:0], c.Numbers[:0], c.Texts[:0], c.Valid[:0]}
	}
}
