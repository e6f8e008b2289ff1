package plot

import (
	"context"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/internal/units"
	"github.com/airsweep/airsweep/sweep/store"
)

func (s *source) table(name string) (engine.Table, error) {
	schema := s.Store().Study().Schema
	if i := slices.IndexFunc(schema.Tables, func(t engine.Table) bool { return t.Name == name }); i >= 0 {
		return schema.Tables[i], nil
	}
	return engine.Table{}, empty("the model %s has no %s table", schema.Name, name)
}

// declaredColumn finds a column of numbers or switches, with or without its unit's ending.
func (s *source) declaredColumn(table, name string) (engine.Column, error) {
	declared, err := s.table(table)
	if err != nil {
		return engine.Column{}, err
	}
	var names []string
	for _, c := range declared.Columns {
		if c.Kind == engine.KindText {
			continue
		}
		if names = append(names, c.Name); c.Name == name || c.Name == name+units.Suffix(c.Unit) {
			return c, nil
		}
	}
	return engine.Column{}, fault.Inputf("the %s table has no number %q%s", table, name, suggest.Hint(name, names))
}

// column is like declaredColumn, for a table that must have been logged.
func (s *source) column(table, name string) (engine.Column, error) {
	if declared, err := s.table(table); err == nil && s.Store().Logged(table) == 0 {
		return engine.Column{}, empty("the %s table was not logged; put `log: %s` in the study and run it again", table, declared.Level)
	}
	return s.declaredColumn(table, name)
}

// readRows visits rows as numbers, with NaN for null, for the first seeds of some points.
func (s *source) readRows(ctx context.Context, table string, columns []string, points []int, seeds int, visit func(*store.Rows, []float64)) error {
	distinct := slices.Compact(slices.Sorted(slices.Values(columns)))
	points, rule := slices.Sorted(slices.Values(points)), s.Store().Study().Seeds
	keep := func(point int, seed int64) bool {
		rank := int(seed - 1)
		if rule.List != nil {
			rank, _ = slices.BinarySearch(rule.List, seed)
		}
		_, chosen := slices.BinarySearch(points, point)
		// A point that lacks some runs gets as many later ones.
		return chosen && rank < seeds+s.Store().Tally(point).Failed+s.Store().Tally(point).Missing
	}
	row := make([]float64, len(columns))
	return s.Store().Rows(ctx, table, distinct, keep, func(rows *store.Rows) error {
		for i := range rows.Len {
			for j, name := range columns {
				row[j] = numberAt(&rows.Columns[slices.Index(distinct, name)], i)
			}
			visit(rows, row)
		}
		return nil
	})
}

func numberAt(cells *engine.Cells, i int) float64 {
	switch {
	case !cells.Valid[i]:
		return nan
	case len(cells.Numbers) > i:
		return cells.Numbers[i]
	case len(cells.Ints) > i:
		return float64(cells.Ints[i])
	case cells.Bools[i]:
		return 1
	}
	return 0
}
