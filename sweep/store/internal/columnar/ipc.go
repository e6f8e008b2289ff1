package columnar

import (
	"errors"
	"io"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"github.com/airsweep/airsweep/engine"
)

var arrowTypes = map[engine.Kind]arrow.DataType{
	engine.KindBool:   arrow.FixedWidthTypes.Boolean,
	engine.KindInt:    arrow.PrimitiveTypes.Int64,
	engine.KindNumber: arrow.PrimitiveTypes.Float64,
	engine.KindText:   arrow.BinaryTypes.String,
}

// NewArrow returns a sink that writes Arrow's IPC file format, also known as Feather.
func NewArrow(w io.Writer, columns []engine.Column) Sink {
	fields := make([]arrow.Field, len(columns))
	for i, column := range columns {
		fields[i] = arrow.Field{Name: column.Name, Type: arrowTypes[column.Kind], Nullable: true}
	}
	layout := arrow.NewSchema(fields, nil)
	a := &arrowSink{builder: array.NewRecordBuilder(memory.DefaultAllocator, layout)}
	a.file, a.err = ipc.NewFileWriter(&pipe{w: w}, ipc.WithSchema(layout))
	return a
}

type arrowSink struct {
	builder *array.RecordBuilder
	file    *ipc.FileWriter
	err     error
}

func (a *arrowSink) Write(b *Block) error {
	if a.err != nil || b.Len == 0 {
		return a.err
	}
	for i, c := range b.Cells {
		switch builder := a.builder.Field(i).(type) {
		case *array.BooleanBuilder:
			builder.AppendValues(c.Bools, c.Valid)
		case *array.Int64Builder:
			builder.AppendValues(c.Ints, c.Valid)
		case *array.Float64Builder:
			builder.AppendValues(c.Numbers, c.Valid)
		case *array.StringBuilder:
			builder.AppendValues(c.Texts, c.Valid)
		}
	}
	record := a.builder.NewRecord()
	defer record.Release()
	return a.file.Write(record)
}

func (a *arrowSink) Close() error {
	if a.err != nil {
		return a.err
	}
	return a.file.Close()
}

// A pipe lets Arrow write to standard output. Arrow asks for a Seeker, but only to learn where it is.
type pipe struct {
	w        io.Writer
	position int64
}

func (p *pipe) Write(data []byte) (int, error) {
	n, err := p.w.Write(data)
	p.position += int64(n)
	return n, err
}

func (p *pipe) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return p.position, nil
}
