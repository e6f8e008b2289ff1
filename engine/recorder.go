package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// A Recorder takes the results of one run at a time.
type Recorder struct {
	schema *Schema
	index  map[string]int
	result Result
	sink   func(*Rows) error
	cancel context.CancelCauseFunc
}

// A Result is what one run reported.
type Result struct {
	// Names and Metrics pair up: the declared metrics in order, then any others. NaN is undefined.
	Names   []string
	Metrics []float64
	// Tables are those of the log level. Their rows are gone if a sink took them.
	Tables []*Rows
	Notes  []string
}

// NewRecorder makes a recorder for a log level. The sink, if not nil, gets rows in batches while a run
// goes on, and must not keep them. Its first error ends the run.
func NewRecorder(schema *Schema, level Level, sink func(*Rows) error) *Recorder {
	r := &Recorder{schema: schema, index: map[string]int{}, sink: sink}
	for i, metric := range schema.Metrics {
		r.index[metric.Name] = i
		r.result.Names = append(r.result.Names, metric.Name)
	}
	r.result.Metrics = make([]float64, len(schema.Metrics))
	for i := range schema.Tables {
		if table := &schema.Tables[i]; table.Level <= level {
			r.result.Tables = append(r.result.Tables,
				&Rows{Table: table, Columns: make([]Cells, len(table.Columns)), full: r.flush})
		}
	}
	return r
}

// Metric reports a metric. One that is not finite, or never reported, is undefined.
func (r *Recorder) Metric(name string, value float64) {
	if math.IsInf(value, 0) {
		value = math.NaN()
	}
	i, declared := r.index[name]
	if !declared {
		if !r.schema.OpenMetrics {
			panic("engine: metric " + name + " is not declared")
		}
		if i = slices.Index(r.result.Names, name); i < 0 {
			i = len(r.result.Names)
			r.result.Names, r.result.Metrics = append(r.result.Names, name), append(r.result.Metrics, 0)
		}
	}
	r.result.Metrics[i] = value
}

// Table returns where a table's rows go, or nil if it is not logged. Ask once, outside the event loop.
func (r *Recorder) Table(name string) *Rows { return r.result.Table(name) }

// Note tells the user something about the run. A sweep shows each distinct note once.
func (r *Recorder) Note(text string) {
	if !slices.Contains(r.result.Notes, text) {
		r.result.Notes = append(r.result.Notes, text)
	}
}

func (r *Recorder) flush(rows *Rows) {
	if r.sink == nil || rows.count == 0 {
		return
	}
	if err := r.sink(rows); err != nil {
		r.cancel(err)
	}
	rows.reset()
}

// Record runs one seed. The result is valid until the next call. A panic in the model becomes an error.
func (r *Recorder) Record(ctx context.Context, scenario Scenario, seed int64) (_ *Result, err error) {
	r.clear()
	if r.sink != nil && len(r.result.Tables) > 0 {
		ctx, r.cancel = context.WithCancelCause(ctx)
		defer r.cancel(nil)
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the model panicked: %v", cause)
		}
	}()
	if err = scenario.Run(ctx, seed, r); err == nil {
		for _, rows := range r.result.Tables {
			r.flush(rows)
		}
	}
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	if err != nil {
		return nil, err
	}
	return &r.result, nil
}

func (r *Recorder) clear() {
	result, declared := &r.result, len(r.schema.Metrics)
	result.Names, result.Metrics, result.Notes = result.Names[:declared], result.Metrics[:declared], nil
	for i := range result.Metrics {
		result.Metrics[i] = math.NaN()
	}
	for _, rows := range result.Tables {
		rows.reset()
	}
}

// Metric returns a metric, or NaN if it is undefined.
func (r *Result) Metric(name string) float64 {
	if i := slices.Index(r.Names, name); i >= 0 {
		return r.Metrics[i]
	}
	return math.NaN()
}

// Table returns a table's rows, or nil if it was not logged.
func (r *Result) Table(name string) *Rows {
	for _, rows := range r.Tables {
		if rows.Table.Name == name {
			return rows
		}
	}
	return nil
}

// Run simulates one seed in memory. The parameters may have any form that [Type.Coerce] takes.
func Run(ctx context.Context, model Model, params map[string]any, seed int64, level Level) (*Result, error) {
	values, err := model.Schema().Params.Values(params)
	if err != nil {
		return nil, err
	}
	if err := model.Check(values); err != nil {
		return nil, err
	}
	scenario, err := model.Prepare(values)
	if err != nil {
		return nil, err
	}
	return NewRecorder(model.Schema(), level, nil).Record(ctx, scenario, seed)
}
