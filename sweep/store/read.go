package store

import (
	"context"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

// Runs are the metrics of some runs of one point.
type Runs struct {
	Point int
	// Seeds are ascending.
	Seeds []int64
	// Metrics has a column for each metric asked for, with a value for each seed. NaN is undefined.
	Metrics [][]float64
}

// Rows are some rows that one run logged.
type Rows struct {
	Point int
	Seed  int64
	Len   int
	// Columns are those asked for. A null number is also NaN.
	Columns []engine.Cells
}

// batchRuns is the most runs in one batch.
const batchRuns = 1 << 16

// Runs visits the runs that count, in order of point and then seed. Points without runs are skipped.
// A point with over 65,536 runs comes in several batches. A batch is valid only during the call.
func (s *Store) Runs(ctx context.Context, metrics []string, visit func(*Runs) error) error {
	known := metricNames(s.metrics)
	for _, name := range metrics {
		if !slices.Contains(known, name) {
			return fault.Inputf("there is no metric %s%s", name, suggest.Hint(name, known))
		}
	}
	if err := s.checkWhole(); err != nil {
		return err
	}
	return s.readRuns(ctx, metrics, s.selectCounted(runsTable, nil), visit)
}

// selectCounted chooses the stored runs that count, that have a table, and that keep wants.
func (s *Store) selectCounted(table string, keep func(point int, seed int64) bool) selection {
	return selection{s.countedSeeds, func(point, rank int) bool {
		slot := s.slot(point, rank)
		if s.index.rows[slot] == 0 {
			return false
		}
		if table != runsTable {
			if p, _ := s.index.locate(slot); !p.logs(table) {
				return false
			}
		}
		return keep == nil || keep(point, s.study.Seeds.At(rank))
	}}
}

func (s *Store) readRuns(ctx context.Context, metrics []string, chosen selection, visit func(*Runs) error) error {
	batch := &Runs{Metrics: make([][]float64, len(metrics))}
	flush := func() error {
		if len(batch.Seeds) == 0 {
			return nil
		}
		err := visit(batch)
		batch.Seeds = batch.Seeds[:0]
		for m := range batch.Metrics {
			batch.Metrics[m] = batch.Metrics[m][:0]
		}
		return err
	}
	err := s.gather(ctx, runsTable, columnsOf(engine.KindNumber, metrics), chosen, func(w *window) error {
		for row, span := range w.spans {
			if int(span.point) != batch.Point || len(batch.Seeds) == batchRuns {
				if err := flush(); err != nil {
					return err
				}
			}
			batch.Point, batch.Seeds = int(span.point), append(batch.Seeds, s.study.Seeds.At(int(span.rank)))
			for m := range batch.Metrics {
				batch.Metrics[m] = append(batch.Metrics[m], w.block.Cells[m].Numbers[row])
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return flush()
}

// Rows visits one of the model's tables in order of point, seed and logging. It reads only the runs that count
// and that keep, unless it is nil, chooses. A long run comes in several batches, each valid only during the call.
func (s *Store) Rows(ctx context.Context, table string, columns []string, keep func(point int, seed int64) bool,
	visit func(*Rows) error) error {
	declared, err := s.table(table)
	if err != nil {
		return err
	}
	var chosen []engine.Column
	for _, name := range columns {
		known := columnNames(declared.Columns)
		i := slices.Index(known, name)
		if i < 0 {
			return fault.Inputf("the table %s has no column %s%s", table, name, suggest.Hint(name, known))
		}
		chosen = append(chosen, declared.Columns[i])
	}
	batch := &Rows{Columns: make([]engine.Cells, len(columns))}
	return s.gather(ctx, table, chosen, s.selectCounted(table, keep), func(w *window) error {
		at := 0
		for _, span := range w.spans {
			batch.Point, batch.Seed, batch.Len = int(span.point), s.study.Seeds.At(int(span.rank)), int(span.rows)
			for i := range batch.Columns {
				batch.Columns[i] = columnar.Slice(&w.block.Cells[i], at, at+batch.Len)
			}
			if err := visit(batch); err != nil {
				return err
			}
			at += batch.Len
		}
		return nil
	})
}

// table finds one of the model's tables, if it can be read.
func (s *Store) table(name string) (engine.Table, error) {
	tables := s.study.Schema.Tables
	i := slices.Index(tableNames(tables), name)
	if i < 0 {
		known := append([]string{runsTable}, tableNames(tables)...)
		return engine.Table{}, fault.Inputf("there is no table %s; choose %s", name, suggest.Or(known))
	}
	if tables[i].Level > s.study.Log && (s.total.Done == 0 || s.Logged(name) < s.total.Done) {
		return engine.Table{}, fault.Inputf("the table %s was not logged; set log: %s in the study and run it again",
			name, tables[i].Level)
	}
	if s.Logged(name) < s.total.Done { // the copies that have the table may be the damaged ones
		return tables[i], lostRuns(s.index.damaged)
	}
	return tables[i], s.checkWhole()
}
