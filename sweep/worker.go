package sweep

import (
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/detach"
	"github.com/airsweep/airsweep/sweep/store"
	"github.com/airsweep/airsweep/sweep/study"
)

// A job is one run. Rank is that of its seed.
type job struct {
	point *point
	rank  int
}

// A point is prepared by the first worker to need it, and forgotten with its last job.
type point struct {
	index int
	// series is nil unless the study has "until".
	series *series

	once     sync.Once
	values   engine.Values
	scenario engine.Scenario
	err      error
}

// An outcome is what the queue needs to know of a run.
type outcome struct {
	reused, failed bool
	reason         string
	// values are those of the metrics that "until" names.
	values []float64
}

type result struct {
	outcome
	notes []string
}

// A worker does one run at a time.
type worker struct {
	study    *study.Study
	draft    *store.Draft
	lane     *store.Lane
	gate     *gate
	recorder *engine.Recorder
	timeout  time.Duration
	// calls has an entry for each call into the model that is going on, be it given up or not.
	calls chan struct{}
	// What a run, and the preparation of a point, fail with after the timeout.
	slowRun, slowPoint error
}

// mostCalls bounds the processor time and memory taken by a worker's calls that it gave up on.
const mostCalls = 4

func newWorker(s *study.Study, draft *store.Draft, writer *store.Writer, timeout time.Duration) *worker {
	w := &worker{
		study: s, draft: draft, lane: writer.NewLane(), timeout: timeout, calls: make(chan struct{}, mostCalls),
		slowRun:   fmt.Errorf("it timed out after %s", engine.Format(timeout)),
		slowPoint: fmt.Errorf("preparing its point timed out after %s", engine.Format(timeout)),
	}
	w.newRecorder()
	return w
}

func (w *worker) newRecorder() {
	w.gate = &gate{lane: w.lane}
	w.recorder = engine.NewRecorder(w.study.Model.Schema(), w.study.Log, w.gate.log)
}

// A gate keeps the rows of a run that was given up out of the runs that follow it.
type gate struct {
	mutex sync.Mutex
	lane  *store.Lane
}

func (g *gate) log(rows *engine.Rows) error {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.lane == nil {
		return context.Canceled
	}
	return g.lane.Log(rows)
}

func (g *gate) shut() {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.lane = nil
}

// limited calls into the model within the worker's timeout. Go cannot end a goroutine, so a call that overstays
// the timeout and then the grace is left running.
func limited[T any](ctx context.Context, w *worker, late error,
	call func(context.Context) (T, error)) (none T, _ error) {
	if w.timeout == 0 {
		return call(ctx)
	}
	select {
	case w.calls <- struct{}{}:
	case <-ctx.Done():
		return none, context.Cause(ctx)
	}
	ctx, cancel := context.WithTimeoutCause(ctx, w.timeout, late)
	defer cancel()
	return detach.Call(ctx, grace, func() (T, error) {
		defer func() { <-w.calls }()
		return call(ctx)
	})
}

func (w *worker) prepare(ctx context.Context, p *point) {
	p.once.Do(func() {
		p.values = w.draft.Point(p.index).Values
		p.scenario, p.err = limited(ctx, w, w.slowPoint, func(context.Context) (_ engine.Scenario, err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("the model panicked: %v", cause)
				}
			}()
			return w.study.Model.Prepare(p.values)
		})
	})
}

// do runs a job and stores it, as done or as failed. An error means that the sweep must end.
func (w *worker) do(ctx context.Context, j job) (result, error) {
	w.prepare(ctx, j.point)
	seeds := &w.draft.Study.Seeds
	w.lane.Start(w.draft.IDs[j.point.index], j.point.values, seeds.At(j.rank))
	recorded, err := w.record(ctx, j.point, seeds.At(j.rank))
	switch {
	case err != nil && ctx.Err() != nil:
		return result{}, context.Cause(ctx)
	case err != nil:
		return result{outcome: outcome{failed: true, reason: err.Error()}}, w.lane.Fail(err.Error())
	}
	r := result{notes: recorded.Notes}
	for _, target := range seeds.Until {
		value := w.lane.Metric(recorded, target.Metric)
		if r.values = append(r.values, value); math.IsNaN(value) {
			r.notes = append(r.notes, "some runs have no value for "+target.Metric+", so \"until\" may take more seeds")
		}
	}
	return r, w.lane.Finish(recorded)
}

func (w *worker) record(ctx context.Context, p *point, seed int64) (*engine.Result, error) {
	if p.err != nil {
		return nil, p.err
	}
	recorder := w.recorder
	recorded, err := limited(ctx, w, w.slowRun, func(ctx context.Context) (*engine.Result, error) {
		return recorder.Record(ctx, p.scenario, seed)
	})
	if err != nil && w.timeout > 0 { // the run may still be using its recorder
		w.gate.shut()
		w.newRecorder()
	}
	return recorded, err
}
