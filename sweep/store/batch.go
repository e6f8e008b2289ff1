package store

import (
	"math"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

// A batch is finished runs in memory: a block for each table of a part.
type batch struct {
	names  []string
	blocks []*columnar.Block
	// open are the undeclared metrics, which are the last columns of the runs. openAt finds them there.
	open   []string
	openAt map[string]int
}

// The places of a batch's blocks. The model's tables come last.
const (
	runsBlock = iota
	failuresBlock
	countsBlock
	tableBlocks
)

func (w *Writer) newBatch(open []string) *batch {
	metrics := columnsOf(engine.KindNumber, append(metricNames(w.study.Schema.Metrics), open...))
	runs := slices.Concat(keyColumns, paramColumns(w.study.Schema), metrics)
	b := &batch{
		names: append([]string{runsTable, failuresTable, countsTable}, w.like.Logged...),
		blocks: []*columnar.Block{
			columnar.NewBlock(runs),
			columnar.NewBlock(failureColumns),
			columnar.NewBlock(columnsOf(engine.KindInt, w.like.Logged)),
		},
		open: open, openAt: map[string]int{},
	}
	for _, table := range w.tables {
		b.blocks = append(b.blocks, columnar.NewBlock(tableColumns(table)))
	}
	for i, name := range open {
		b.openAt[name] = len(runs) - len(open) + i
	}
	return b
}

func (l *Lane) addKeys(block *columnar.Block) {
	columnar.AddText(&block.Cells[0], l.runID)
	columnar.AddText(&block.Cells[1], l.pointText)
	columnar.AddInt(&block.Cells[2], l.seed)
	block.Len++
}

// addRun adds the lane's run. The metrics are the declared ones, and then the open ones.
func (b *batch) addRun(l *Lane, metrics []float64, open []string) {
	runs, declared := b.blocks[runsBlock], len(metrics)-len(open)
	l.addKeys(runs)
	cells := runs.Cells[len(keyColumns):]
	for i := range l.params.Cells {
		columnar.AppendOne(&cells[i], &l.params.Cells[i], 0)
	}
	cells = cells[len(l.params.Cells):]
	for i, value := range metrics[:declared] {
		columnar.AddNumber(&cells[i], value)
	}
	for i := range b.open {
		columnar.AddNumber(&cells[declared+i], math.NaN())
	}
	for i, name := range open {
		c, value := &runs.Cells[b.openAt[name]], metrics[declared+i]
		c.Numbers[runs.Len-1], c.Valid[runs.Len-1] = value, !math.IsNaN(value)
	}
	if len(l.tables) == 0 {
		return
	}
	counts := b.blocks[countsBlock]
	for i, block := range l.tables {
		columnar.AddInt(&counts.Cells[i], l.counts[i])
		b.blocks[tableBlocks+i].Append(block, 0, block.Len)
	}
	counts.Len++
}

func (b *batch) addFailure(l *Lane, reason string) {
	failures := b.blocks[failuresBlock]
	l.addKeys(failures)
	columnar.AddText(&failures.Cells[len(keyColumns)], reason)
}
