package sweep

import (
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/airsweep/airsweep/engine"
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
	model    engine.Model
	draft    *store.Draft
	lane     *store.Lane
	recorder *engine.Recorder
	timeout  time.Duration
	timedOut error
}

func newWorker(s *study.Study, draft *store.Draft, writer *store.Writer, timeout time.Duration) *worker {
	lane := writer.NewLane()
	return &worker{
		model: s.Model, draft: draft, lane: lane, recorder: engine.NewRecorder(s.Model.Schema(), s.Log, lane.Log),
		timeout: timeout, timedOut: fmt.Errorf("it timed out after %s", engine.Format(timeout)),
	}
}

func (w *worker) prepare(p *point) {
	p.once.Do(func() {
		defer func() {
			if cause := recover(); cause != nil {
				p.err = fmt.Errorf("the model panicked: %v", cause)
			}
		}()
		p.values = w.draft.Point(p.index).Values
		p.scenario, p.err = w.model.Prepare(p.values)
	})
}

// do runs a job and stores it, as done or as failed. An error means that the sweep must end.
func (w *worker) do(ctx context.Context, j job) (result, error) {
	w.prepare(j.point)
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
	if w.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, w.timeout, w.timedOut)
		defer cancel()
	}
	return w.recorder.Record(ctx, p.scenario, seed)
}
