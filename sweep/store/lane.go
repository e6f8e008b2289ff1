package store

import (
	"fmt"
	"math"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

const (
	// mostOpenMetrics bounds the undeclared metrics of a run.
	mostOpenMetrics = 10_000
	// reasonBytes bounds the stored reason for a failure.
	reasonBytes = 4000
)

// A Lane takes one run at a time to a [Writer]: Start, any number of calls to Log, and then Finish or Fail.
//
// It holds back a run's rows until the run has succeeded. A run with too many to hold writes them to
// a part of its own, which is committed only then. So no part has rows of a run that failed or was cut short.
type Lane struct {
	writer *Writer
	// taken are the names that an open metric cannot have.
	taken map[string]bool

	pointID          engine.ID
	pointText, runID string
	seed             int64
	params           *columnar.Block // one row
	tables           []*columnar.Block
	counts           []int64
	own              *newPart
}

// NewLane returns a Lane for one goroutine. It must be closed.
func (w *Writer) NewLane() *Lane {
	l := &Lane{
		writer: w, taken: map[string]bool{},
		params: columnar.NewBlock(paramColumns(w.study.Schema)), counts: make([]int64, len(w.tables)),
	}
	for _, table := range w.tables {
		l.tables = append(l.tables, columnar.NewBlock(tableColumns(table)))
	}
	for _, name := range append(columnNames(w.study.exportColumns(nil)), w.study.Schema.Params.Names()...) {
		l.taken[name] = true
	}
	return l
}

// Start begins a run, and forgets any that was not finished.
func (l *Lane) Start(point engine.ID, values engine.Values, seed int64) {
	l.Close()
	if point != l.pointID || l.params.Len == 0 {
		l.pointID, l.pointText = point, point.String()
		l.params.Resize(0)
		addParams(l.params, 0, values)
		l.params.Len = 1
	}
	l.runID, l.seed = point.Run(seed).String(), seed
}

// Close forgets a run that was not finished.
func (l *Lane) Close() {
	for i, block := range l.tables {
		block.Resize(0)
		l.counts[i] = 0
	}
	if l.own != nil {
		l.own.abandon()
		l.own = nil
	}
}

// Log takes rows of the run. It is the sink for [engine.NewRecorder].
func (l *Lane) Log(rows *engine.Rows) error {
	i := slices.Index(l.writer.like.Logged, rows.Table.Name)
	block, n := l.tables[i], rows.Len()
	for range n {
		columnar.AddText(&block.Cells[0], l.runID)
	}
	for c := range rows.Columns {
		columnar.Append(&block.Cells[c+1], &rows.Columns[c], 0, n)
	}
	block.Len += n
	l.counts[i] += int64(n)
	if !isFull(block) {
		return nil
	}
	if l.own == nil {
		l.own = l.writer.disk.newPart(&l.writer.like)
	}
	return l.writer.fail(l.own.write(rows.Table.Name, block))
}

// Finish stores the run as done.
func (l *Lane) Finish(result *engine.Result) error {
	defer l.Close()
	open := l.openNames(result.Names[len(l.writer.study.Schema.Metrics):])
	if len(open) > mostOpenMetrics {
		return l.writer.fail(fmt.Errorf("a run has %d metrics; the limit is %d", len(open), mostOpenMetrics))
	}
	if l.own == nil {
		return l.writer.add(open, func(b *batch) { b.addRun(l, result.Metrics, open) })
	}
	b := l.writer.newBatch(open)
	b.addRun(l, result.Metrics, open)
	l.own.part.Open = open
	err := l.own.writeAll(b.names, b.blocks)
	if err == nil {
		err = l.own.commit()
	}
	return l.writer.fail(err)
}

// Metric returns a metric by the name under which Finish stores it, or NaN.
func (l *Lane) Metric(result *engine.Result, name string) float64 {
	declared := len(l.writer.study.Schema.Metrics)
	if i := slices.Index(result.Names[:declared], name); i >= 0 {
		return result.Metrics[i]
	}
	if i := slices.Index(l.openNames(result.Names[declared:]), name); i >= 0 {
		return result.Metrics[declared+i]
	}
	return math.NaN()
}

// openNames renames metrics that would clash with another column, as when a program echoes its arguments.
func (l *Lane) openNames(reported []string) []string {
	names := slices.Clone(reported)
	for i, name := range reported {
		for l.taken[names[i]] || names[i] != name && slices.Contains(reported, names[i]) {
			names[i] = "reported_" + names[i]
		}
	}
	return names
}

// Fail stores the run as failed, without its rows.
func (l *Lane) Fail(reason string) error {
	l.Close()
	if len(reason) > reasonBytes {
		reason = reason[:reasonBytes/2] + " ... " + reason[len(reason)-reasonBytes/2:]
	}
	return l.writer.add(nil, func(b *batch) { b.addFailure(l, reason) })
}
