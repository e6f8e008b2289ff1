// Package columnar moves blocks of rows between memory and files: Parquet both ways, and Arrow, CSV and
// JSON out. It is the only package that uses Arrow, and it guards against that library's lost errors and panics.
package columnar

import (
	"math"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/engine"
)

// A Block is rows held by column. Whoever adds cells to every column also raises Len.
type Block struct {
	Columns []engine.Column
	Cells   []engine.Cells
	Len     int
}

// A Sink takes blocks with the columns that it was made for. Close finishes the file, but does not close it.
type Sink interface {
	Write(*Block) error
	Close() error
}

// NewBlock returns a block with no rows.
func NewBlock(columns []engine.Column) *Block {
	return &Block{Columns: columns, Cells: make([]engine.Cells, len(columns))}
}

// Size is the number of cells.
func (b *Block) Size() int { return b.Len * len(b.Columns) }

// Resize keeps the block's memory if it can. The cells are then arbitrary.
func (b *Block) Resize(rows int) {
	b.Len = rows
	for i, column := range b.Columns {
		c := &b.Cells[i]
		c.Valid = resize(c.Valid, rows)
		switch column.Kind {
		case engine.KindBool:
			c.Bools = resize(c.Bools, rows)
		case engine.KindInt:
			c.Ints = resize(c.Ints, rows)
		case engine.KindNumber:
			c.Numbers = resize(c.Numbers, rows)
		default:
			c.Texts = resize(c.Texts, rows)
		}
	}
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Append adds rows from..to of a block that has the same columns.
func (b *Block) Append(source *Block, from, to int) {
	for i := range b.Cells {
		Append(&b.Cells[i], &source.Cells[i], from, to)
	}
	b.Len += to - from
}

// Append adds cells from..to of a column of the same kind.
func Append(c, source *engine.Cells, from, to int) {
	c.Valid = append(c.Valid, source.Valid[from:to]...)
	switch {
	case source.Numbers != nil:
		c.Numbers = append(c.Numbers, source.Numbers[from:to]...)
	case source.Ints != nil:
		c.Ints = append(c.Ints, source.Ints[from:to]...)
	case source.Texts != nil:
		c.Texts = append(c.Texts, source.Texts[from:to]...)
	case source.Bools != nil:
		c.Bools = append(c.Bools, source.Bools[from:to]...)
	}
}

// AppendOne is a quicker Append for one cell.
func AppendOne(c, source *engine.Cells, row int) {
	c.Valid = append(c.Valid, source.Valid[row])
	switch {
	case source.Numbers != nil:
		c.Numbers = append(c.Numbers, source.Numbers[row])
	case source.Ints != nil:
		c.Ints = append(c.Ints, source.Ints[row])
	case source.Texts != nil:
		c.Texts = append(c.Texts, source.Texts[row])
	default:
		c.Bools = append(c.Bools, source.Bools[row])
	}
}

// Slice returns cells from..to, which share memory with c.
func Slice(c *engine.Cells, from, to int) engine.Cells {
	return engine.Cells{
		Bools: slice(c.Bools, from, to), Ints: slice(c.Ints, from, to), Numbers: slice(c.Numbers, from, to),
		Texts: slice(c.Texts, from, to), Valid: c.Valid[from:to],
	}
}

func slice[T any](s []T, from, to int) []T {
	if s == nil {
		return nil
	}
	return s[from:to]
}

// Copy overwrites the cells from at on with cells from..to of a column of the same kind.
func Copy(c *engine.Cells, at int, source *engine.Cells, from, to int) {
	copy(c.Valid[at:], source.Valid[from:to])
	switch {
	case source.Numbers != nil:
		copy(c.Numbers[at:], source.Numbers[from:to])
	case source.Ints != nil:
		copy(c.Ints[at:], source.Ints[from:to])
	case source.Texts != nil:
		copy(c.Texts[at:], source.Texts[from:to])
	case source.Bools != nil:
		copy(c.Bools[at:], source.Bools[from:to])
	}
}

// AddInt adds a cell.
func AddInt(c *engine.Cells, value int64) {
	c.Ints, c.Valid = append(c.Ints, value), append(c.Valid, true)
}

// AddNumber adds a cell, which is null for NaN.
func AddNumber(c *engine.Cells, value float64) {
	c.Numbers, c.Valid = append(c.Numbers, value), append(c.Valid, !math.IsNaN(value))
}

// AddText adds a cell.
func AddText(c *engine.Cells, value string) {
	c.Texts, c.Valid = append(c.Texts, value), append(c.Valid, true)
}

// AddValue adds a parameter's value, which may be nil, to a column of a kind.
func AddValue(c *engine.Cells, kind engine.Kind, value any) {
	c.Valid = append(c.Valid, value != nil)
	switch kind {
	case engine.KindBool:
		c.Bools = append(c.Bools, value == true)
	case engine.KindInt:
		n, _ := value.(int)
		c.Ints = append(c.Ints, int64(n))
	case engine.KindNumber:
		x, _ := engine.Magnitude(value)
		c.Numbers = append(c.Numbers, x)
	default:
		c.Texts = append(c.Texts, engine.Format(value))
	}
}

// wellFormed mends text that is not UTF-8, for which other readers would refuse the whole file.
func wellFormed(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }
