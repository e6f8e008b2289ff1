package columnar

import (
	"fmt"
	"math"
	"os"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"

	"github.com/airsweep/airsweep/engine"
)

// A Reader reads a Parquet file by row group. It serves one goroutine.
// Verify the file first: Arrow can loop for ever on a damaged page.
type Reader struct {
	// Columns have names and kinds only.
	Columns []engine.Column
	// Starts has the first row of each group, and then the number of rows.
	Starts []int64

	source *os.File
	file   *file.Reader
	levels []int16
	texts  []parquet.ByteArray
}

// Open reads a file's footer.
func Open(path string) (*Reader, error) {
	source, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r := &Reader{source: source, Starts: []int64{0}}
	if err := r.readFooter(); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

func (r *Reader) readFooter() (err error) {
	defer guard(&err)
	if r.file, err = file.NewParquetReader(r.source); err != nil {
		return err
	}
	footer := r.file.MetaData()
	for i := range footer.Schema.NumColumns() {
		column := engine.Column{Name: footer.Schema.Column(i).Name()}
		for kind, stored := range physical {
			if stored == footer.Schema.Column(i).PhysicalType() {
				column.Kind = kind
			}
		}
		r.Columns = append(r.Columns, column)
	}
	for _, group := range footer.RowGroups {
		r.Starts = append(r.Starts, r.Len()+group.NumRows)
	}
	return nil
}

// Close releases the file. Nothing was written, so nothing can be lost.
func (r *Reader) Close() { _ = r.source.Close() }

// Len is the number of rows.
func (r *Reader) Len() int64 { return r.Starts[len(r.Starts)-1] }

// Each fills b with each row group in turn.
func (r *Reader) Each(b *Block, visit func() error) error {
	for group := range len(r.Starts) - 1 {
		if err := r.Read(b, group, int(r.Starts[group+1]-r.Starts[group])); err != nil {
			return err
		}
		if err := visit(); err != nil {
			return err
		}
	}
	return nil
}

// Read fills b with the first rows of a group. A column that the file lacks is null, and a null number is NaN.
func (r *Reader) Read(b *Block, group, rows int) (err error) {
	defer guard(&err)
	b.Resize(rows)
	r.levels = resize(r.levels, rows)
	chunks := r.file.RowGroup(group)
	for i, column := range b.Columns {
		c := &b.Cells[i]
		if at := r.file.MetaData().Schema.ColumnIndexByName(column.Name); at < 0 {
			clear(r.levels)
			r.spread(c, 0)
		} else if r.Columns[at].Kind != column.Kind {
			return fmt.Errorf("column %s does not hold values of the kind %s", column.Name, column.Kind)
		} else if err := r.readColumn(chunks, at, c); err != nil {
			return fmt.Errorf("column %s: %w", column.Name, err)
		}
	}
	return nil
}

func (r *Reader) readColumn(chunks *file.RowGroupReader, at int, c *engine.Cells) error {
	chunk, err := chunks.Column(at)
	if err != nil {
		return err
	}
	var rows int64
	var values int
	wanted := int64(len(r.levels))
	switch chunk := chunk.(type) {
	case *file.BooleanColumnChunkReader:
		rows, values, err = chunk.ReadBatch(wanted, c.Bools, r.levels, nil)
	case *file.Int64ColumnChunkReader:
		rows, values, err = chunk.ReadBatch(wanted, c.Ints, r.levels, nil)
	case *file.Float64ColumnChunkReader:
		rows, values, err = chunk.ReadBatch(wanted, c.Numbers, r.levels, nil)
	case *file.ByteArrayColumnChunkReader:
		rows, values, err = r.readTexts(chunk, c.Texts)
	}
	if err != nil {
		return err
	}
	if rows != wanted { // Arrow loses the errors of pages
		return fmt.Errorf("%d of %d rows could be read", rows, wanted)
	}
	r.spread(c, values)
	return nil
}

func (r *Reader) readTexts(chunk *file.ByteArrayColumnChunkReader, texts []string) (rows int64, values int, err error) {
	r.texts = resize(r.texts, len(texts))
	rows, values, err = chunk.ReadBatch(int64(len(texts)), r.texts, r.levels, nil)
	var last string
	for i, bytes := range r.texts[:values] {
		if string(bytes) != last {
			last = string(bytes)
		}
		texts[i] = last
	}
	return rows, values, err
}

// spread moves the first values of a column apart, to make room for its nulls.
func (r *Reader) spread(c *engine.Cells, values int) {
	for i, level := range r.levels {
		c.Valid[i] = level != 0
	}
	spread(c.Bools, c.Valid, values, false)
	spread(c.Ints, c.Valid, values, 0)
	spread(c.Numbers, c.Valid, values, math.NaN())
	spread(c.Texts, c.Valid, values, "")
}

func spread[T any](cells []T, valid []bool, values int, null T) {
	for i := len(cells) - 1; i >= values; i-- {
		if valid[i] {
			values--
			cells[i] = cells[values]
		} else {
			cells[i] = null
		}
	}
}
