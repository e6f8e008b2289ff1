package store

import (
	"cmp"
	"context"
	"io"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

var sinks = map[string]func(io.Writer, []engine.Column) columnar.Sink{
	"csv": columnar.NewCSV, "json": columnar.NewJSON, "arrow": columnar.NewArrow, "parquet": columnar.NewParquet,
}

// Export writes "runs", or one of the model's tables, as "csv", "json", "arrow" or "parquet".
// It has the runs that count, once each and in the study's order.
func (s *Store) Export(ctx context.Context, w io.Writer, table, format string) error {
	newSink, ok := sinks[format]
	if !ok {
		return fault.Inputf("%q is not a format; choose csv, json, arrow or parquet", format)
	}
	columns, fill := s.study.exportColumns(s.metrics), s.exportRuns
	if table != runsTable {
		declared, err := s.table(table)
		if err != nil {
			return err
		}
		columns, fill = tableColumns(declared), s.exportRows
	}
	e := &export{table: table, block: columnar.NewBlock(columns), sink: newSink(w, columns)}
	if err := fill(ctx, e); err != nil {
		return err
	}
	if err := e.sink.Write(e.block); err != nil {
		return err
	}
	return e.sink.Close()
}

type export struct {
	table string
	block *columnar.Block
	sink  columnar.Sink
	// textBytes is the size of the block's parameters, which may be long lists.
	textBytes int
}

// added counts rows whose cells are in the block, and passes it on once it is full.
func (e *export) added(ctx context.Context, rows int) error {
	if e.block.Len += rows; !isFull(e.block) && e.textBytes < windowBytes {
		return nil
	}
	e.textBytes = 0
	defer e.block.Resize(0)
	return cmp.Or(context.Cause(ctx), e.sink.Write(e.block))
}

// exportRuns takes the parameters from the study and not from the parts, which may predate some of them.
func (s *Store) exportRuns(ctx context.Context, e *export) error {
	point := columnar.NewBlock(s.study.factorColumns())
	factors := make([]*Factor, len(point.Columns))
	for i, column := range point.Columns {
		var err error
		if factors[i], err = s.Factor(column.Name); err != nil {
			return err
		}
	}
	return s.Runs(ctx, metricNames(s.metrics), func(runs *Runs) error {
		if s.points.first(runs.Point) != runs.Point {
			return nil
		}
		id := s.PointID(runs.Point)
		text := id.String()
		point.Resize(0)
		textBytes := 0
		for i, f := range factors {
			columnar.AddValue(&point.Cells[i], point.Columns[i].Kind, f.Value(runs.Point))
			if text, ok := f.Value(runs.Point).(string); ok {
				textBytes += len(text)
			}
		}
		for run, seed := range runs.Seeds {
			columnar.AddText(&e.block.Cells[0], id.Run(seed).String())
			columnar.AddText(&e.block.Cells[1], text)
			columnar.AddInt(&e.block.Cells[2], seed)
			cells := e.block.Cells[len(keyColumns):]
			for i := range factors {
				columnar.AppendOne(&cells[i], &point.Cells[i], 0)
			}
			for m, values := range runs.Metrics {
				columnar.AddNumber(&cells[len(factors)+m], values[run])
			}
			e.textBytes += textBytes
			if err := e.added(ctx, 1); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *Store) exportRows(ctx context.Context, e *export) error {
	once := func(point int, _ int64) bool { return s.points.first(point) == point }
	return s.Rows(ctx, e.table, columnNames(e.block.Columns[1:]), once, func(rows *Rows) error {
		id := s.PointID(rows.Point).Run(rows.Seed).String()
		for range rows.Len {
			columnar.AddText(&e.block.Cells[0], id)
		}
		for i := range rows.Columns {
			columnar.Append(&e.block.Cells[i+1], &rows.Columns[i], 0, rows.Len)
		}
		return e.added(ctx, rows.Len)
	})
}
