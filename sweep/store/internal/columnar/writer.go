package columnar

import (
	"errors"
	"fmt"
	"io"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/schema"

	"github.com/airsweep/airsweep/engine"
)

// dictionaryBytes is a variable for the sake of tests.
var dictionaryBytes int64 = 64 << 20

// NewParquet returns a sink that makes a row group of each block.
func NewParquet(w io.Writer, columns []engine.Column) Sink {
	return &parquetSink{out: witness{w: w}, columns: columns}
}

type parquetSink struct {
	out     witness
	columns []engine.Column
	file    *file.Writer

	// Scratch space for one column.
	levels  []int16
	bools   []bool
	ints    []int64
	numbers []float64
	texts   []parquet.ByteArray
	arena   []byte
}

// A witness remembers the first error and hides it from Arrow, which would drop it or panic.
// It also hides the file's Close, which Arrow would call.
type witness struct {
	w   io.Writer
	err error
}

func (w *witness) Write(p []byte) (int, error) {
	if w.err == nil {
		_, w.err = w.w.Write(p)
	}
	return len(p), nil
}

// guard turns a panic of Arrow's into an error.
func guard(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("bad Parquet data: %v", cause)
	}
}

// start chooses each column's encoding by its first cells.
func (p *parquetSink) start(first *Block) error {
	options := []parquet.WriterProperty{
		parquet.WithCompression(compress.Codecs.Snappy),
		parquet.WithDictionaryDefault(false),
		// A parameter may be a long list, which must not be spelt out for each run.
		parquet.WithDictionaryPageSizeLimit(dictionaryBytes),
		parquet.WithBatchSize(4096),
	}
	fields := make(schema.FieldList, len(p.columns))
	for i, column := range p.columns {
		logical := schema.LogicalType(schema.NoLogicalType{})
		if column.Kind == engine.KindText {
			logical = schema.StringLogicalType{}
		}
		var err error
		fields[i], err = schema.NewPrimitiveNodeLogical(
			column.Name, parquet.Repetitions.Optional, logical, physical[column.Kind], -1, -1)
		if err != nil {
			return err
		}
		if c := &first.Cells[i]; repeats(c.Ints) || repeats(c.Numbers) || repeats(c.Texts) {
			options = append(options, parquet.WithDictionaryFor(column.Name, true))
		}
	}
	root, err := schema.NewGroupNode("schema", parquet.Repetitions.Required, fields, -1)
	if err != nil {
		return err
	}
	p.file = file.NewParquetWriter(&p.out, root, file.WithWriterProps(parquet.NewWriterProperties(options...)))
	return nil
}

var physical = map[engine.Kind]parquet.Type{
	engine.KindBool:   parquet.Types.Boolean,
	engine.KindInt:    parquet.Types.Int64,
	engine.KindNumber: parquet.Types.Double,
	engine.KindText:   parquet.Types.ByteArray,
}

// repeats reports whether a dictionary is likely to pay.
func repeats[T comparable](values []T) bool {
	values = values[:min(len(values), 1024)]
	distinct := map[T]struct{}{}
	for i, value := range values {
		if isNaN := value != values[i]; !isNaN && (i == 0 || value != values[i-1]) {
			distinct[value] = struct{}{}
		}
	}
	return len(distinct) > 0 && len(distinct) <= len(values)*3/4
}

func (p *parquetSink) Write(b *Block) (err error) {
	defer guard(&err)
	if b.Len == 0 {
		return p.out.err
	}
	if p.file == nil {
		if err := p.start(b); err != nil {
			return err
		}
	}
	group := p.file.AppendRowGroup()
	for i := range b.Cells {
		column, err := group.NextColumn()
		if err != nil {
			return err
		}
		if err := p.writeColumn(column, &b.Cells[i]); err != nil {
			return err
		}
	}
	return errors.Join(group.Close(), p.out.err)
}

func (p *parquetSink) writeColumn(column file.ColumnChunkWriter, c *engine.Cells) (err error) {
	p.levels = resize(p.levels, len(c.Valid))
	nulls := false
	for i, valid := range c.Valid {
		p.levels[i] = 1
		if !valid {
			p.levels[i], nulls = 0, true
		}
	}
	switch column := column.(type) {
	case *file.BooleanColumnChunkWriter:
		_, err = column.WriteBatch(present(&p.bools, c.Bools, c.Valid, nulls), p.levels, nil)
	case *file.Int64ColumnChunkWriter:
		_, err = column.WriteBatch(present(&p.ints, c.Ints, c.Valid, nulls), p.levels, nil)
	case *file.Float64ColumnChunkWriter:
		_, err = column.WriteBatch(present(&p.numbers, c.Numbers, c.Valid, nulls), p.levels, nil)
	case *file.ByteArrayColumnChunkWriter:
		_, err = column.WriteBatch(p.presentTexts(c), p.levels, nil)
	}
	if err != nil {
		return err
	}
	return column.Close() // now, since its statistics point into the scratch space
}

// present leaves out the nulls, as Parquet does.
func present[T any](scratch *[]T, values []T, valid []bool, nulls bool) []T {
	if !nulls {
		return values
	}
	*scratch = (*scratch)[:0]
	for i, value := range values {
		if valid[i] {
			*scratch = append(*scratch, value)
		}
	}
	return *scratch
}

func (p *parquetSink) presentTexts(c *engine.Cells) []parquet.ByteArray {
	p.texts, p.arena = p.texts[:0], resize(p.arena, 1)[:0]
	var last string
	bytes := p.arena
	for i, text := range c.Texts {
		if !c.Valid[i] {
			continue
		}
		if text != last {
			start := len(p.arena)
			p.arena = append(p.arena, wellFormed(text)...)
			last, bytes = text, p.arena[start:]
		}
		p.texts = append(p.texts, bytes)
	}
	return p.texts
}

func (p *parquetSink) Close() (err error) {
	defer guard(&err)
	if p.file == nil {
		if err := p.start(NewBlock(p.columns)); err != nil {
			return err
		}
	}
	// Arrow's Close would drop the footer's error.
	return errors.Join(p.file.FlushWithFooter(), p.out.err)
}
