package explain

import (
	"encoding/csv"
	"io"
	"math"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/text"
)

// A Log writes one of a run's tables as CSV while the run goes on.
type Log struct {
	out   *csv.Writer
	table *engine.Table
	cells []string
}

// NewLog starts with the table's header.
func NewLog(w io.Writer, table *engine.Table) *Log {
	l := &Log{csv.NewWriter(w), table, make([]string, len(table.Columns))}
	for i, column := range table.Columns {
		l.cells[i] = column.Name
	}
	_ = l.out.Write(l.cells) // Flush reports it
	return l
}

// Add takes a batch of a run's rows, and passes over those of other tables.
func (l *Log) Add(rows *engine.Rows) error {
	for row := 0; rows.Table.Name == l.table.Name && row < rows.Len(); row++ {
		for i, column := range l.table.Columns {
			l.cells[i] = engine.Format(rows.Value(row, column.Name))
			if column.Kind == engine.KindText {
				l.cells[i] = text.Inert(l.cells[i])
			}
		}
		if err := l.out.Write(l.cells); err != nil {
			return err
		}
	}
	return nil
}

// Flush writes what is left.
func (l *Log) Flush() error {
	l.out.Flush()
	return l.out.Error()
}

// Metrics writes a run's metrics as one row of CSV.
func Metrics(w io.Writer, result *engine.Result) error {
	names, cells := make([]string, len(result.Names)), make([]string, len(result.Names))
	for i, x := range result.Metrics {
		if names[i] = text.Inert(result.Names[i]); !math.IsNaN(x) {
			cells[i] = engine.Format(x)
		}
	}
	return csv.NewWriter(w).WriteAll([][]string{names, cells})
}
