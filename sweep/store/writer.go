package store

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

// A batch closes at an age that doubles from firstAge to lastAge: a short sweep soon has something
// to show, and a long one does not litter the folder.
const (
	firstAge = 2 * time.Second
	lastAge  = 60 * time.Second
)

// A Writer collects the runs of many goroutines into parts. Each goroutine has its own [Lane].
// Package sweep drives it. The first error sticks, and every later call returns it.
type Writer struct {
	disk   disk
	study  *Study
	tables []engine.Table
	like   part
	timer  *time.Timer

	// filling guards the batch that lanes add to. Whoever holds it may take draining too, but not the reverse.
	filling sync.Mutex
	batch   *batch
	age     time.Duration
	closed  bool

	// draining guards what is being encoded, so that lanes need not wait for that.
	draining sync.Mutex
	spare    []*columnar.Block
	part     *newPart

	large atomic.Bool // the part has reached its size
	err   atomic.Pointer[error]
}

// NewWriter returns a Writer of a study's runs, for a folder on which [Begin] was called. It must be closed.
func NewWriter(dir string, study *Study) *Writer { return newWriter(disk{dir: dir}, study) }

func newWriter(d disk, study *Study) *Writer {
	w := &Writer{disk: d, study: study, tables: study.tables(), age: firstAge}
	w.like = part{Model: study.Schema.Name, Revision: study.Schema.Revision, Logged: tableNames(w.tables)}
	w.reshape(nil)
	w.filling.Lock()
	defer w.filling.Unlock()
	w.timer = time.AfterFunc(w.age, w.ripen)
	return w
}

// reshape starts over with other open metrics. Nothing may be left to commit.
func (w *Writer) reshape(open []string) {
	w.batch, w.spare = w.newBatch(open), w.newBatch(open).blocks
	w.part = w.disk.newPart(&w.like)
	w.part.part.Open = open
}

func (w *Writer) ripen() {
	w.filling.Lock()
	if w.closed {
		w.filling.Unlock()
		return
	}
	w.age = min(2*w.age, lastAge)
	w.timer.Reset(w.age)
	_ = w.drain(true, w.filling.Unlock) // the error sticks
}

// add calls fill with the batch, which then has columns for these open metrics.
func (w *Writer) add(open []string, fill func(*batch)) error {
	w.filling.Lock()
	err := w.failure()
	if err == nil && w.closed {
		err = errors.New("the store is closed")
	}
	if err == nil && len(open) > 0 {
		err = w.widen(open)
	}
	if err != nil {
		w.filling.Unlock()
		return err
	}
	fill(w.batch)
	if commit := w.large.Load(); commit || slices.ContainsFunc(w.batch.blocks, isFull) {
		return w.drain(commit, w.filling.Unlock)
	}
	w.filling.Unlock()
	return nil
}

func isFull(b *columnar.Block) bool { return b.Size() >= groupCells }

// widen starts a new part if there is a new metric, since a Parquet file cannot gain a column.
func (w *Writer) widen(open []string) error {
	if !slices.ContainsFunc(open, func(name string) bool { _, ok := w.batch.openAt[name]; return !ok }) {
		return nil
	}
	if err := w.drain(true, func() {}); err != nil {
		return err
	}
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(w.batch.open, open))))
	if len(all) > mostOpenMetrics {
		all = open
	}
	w.reshape(slices.Clone(all))
	return nil
}

// drain writes the batch's full blocks, or all of them and commits the part.
// The caller holds filling, and release lets go of it once the blocks are taken.
func (w *Writer) drain(commit bool, release func()) error {
	w.draining.Lock()
	defer w.draining.Unlock()
	names := w.batch.names
	for i, block := range w.batch.blocks {
		if commit || isFull(block) {
			w.batch.blocks[i], w.spare[i] = w.spare[i], block
		}
	}
	w.large.Store(false)
	release()
	err := w.failure()
	if err != nil {
		return err
	}
	if err = w.part.writeAll(names, w.spare); err == nil && commit {
		err = w.part.commit()
	}
	w.large.Store(w.part.bytes() >= partBytes)
	return w.fail(err)
}

// fail remembers an error, if it is the first.
func (w *Writer) fail(err error) error {
	if err = w.disk.cannotWrite(err); err != nil {
		w.err.CompareAndSwap(nil, &err)
	}
	return err
}

func (w *Writer) failure() error {
	if err := w.err.Load(); err != nil {
		return *err
	}
	return nil
}

// Close commits the finished runs.
func (w *Writer) Close() error {
	w.filling.Lock()
	defer w.filling.Unlock()
	w.closed = true
	w.timer.Stop()
	defer w.part.abandon()
	return w.drain(true, func() {})
}
