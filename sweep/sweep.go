// Package sweep does the runs of a study that a folder still lacks, on a bounded pool of workers.
//
// What it stores depends on the study alone: not on the workers, the shards, or how often it was interrupted.
package sweep

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/sweep/store"
	"github.com/airsweep/airsweep/sweep/study"
)

// Options say how to do a sweep. The zero value does all of it, on every processor that the process may use.
type Options struct {
	Workers int
	// Shard, from 0, is this process's share out of Shards. Shards may write to one folder at once.
	Shard, Shards int
	// Timeout, unless 0, fails a run that takes longer, and the runs of a point whose preparation does.
	// A model that does not stop when told is left running; a worker with four such calls waits for one to end.
	Timeout time.Duration
	// Version is airsweep's, and is stored with the study.
	Version string
	// Progress is called at the start, about ten times a second, and at the end.
	// Note gets each distinct note of the model once, and the names of damaged parts.
	// Either may be nil. They are called one at a time, and never after the sweep has returned.
	Progress func(Progress)
	Note     func(string)
}

// Progress counts the runs of this shard. With "until", Total grows as points turn out to need more seeds.
type Progress struct {
	// Total includes the Reused runs, which were stored before.
	Total, Reused, Done, Failed int
}

// A Summary says how a sweep went.
type Summary struct {
	Progress
	// Points is the number in the whole study.
	Points int
	// Failures are grouped by reason, the commonest first.
	Failures []store.Failure
	Elapsed  time.Duration
}

const (
	mostWorkers = 65_536
	// grace is how long a model has to notice that it was cancelled, or has timed out.
	grace = time.Second
)

func (o Options) complete() (Options, error) {
	o.Workers, o.Shards = cmp.Or(o.Workers, runtime.GOMAXPROCS(0)), cmp.Or(o.Shards, 1)
	switch {
	case o.Workers < 0 || o.Workers > mostWorkers:
		return o, fault.Inputf("cannot have %d workers; give from 1 to the limit of %d", o.Workers, mostWorkers)
	case o.Shard < 0 || o.Shard >= o.Shards:
		return o, fault.Inputf("there is no shard %d/%d; shards count from 0, as in 0/4 to 3/4", o.Shard, o.Shards)
	case o.Timeout < 0:
		return o, fault.Inputf("the timeout %v is negative", o.Timeout)
	}
	return o, nil
}

// Run does the runs that dir lacks, and stores them there. A run that fails is no error: the summary
// lists it, and the next call tries it again. When ctx ends, Run stores what is finished and returns the cause.
// The summary is nil only if the sweep could not start.
func Run(ctx context.Context, s *study.Study, dir string, o Options) (*Summary, error) {
	start := time.Now()
	o, err := o.complete()
	if err != nil {
		return nil, err
	}
	queue, err := newQueue(ctx, s, dir, o, s.Len(), store.Begin)
	if err != nil {
		return nil, err
	}
	draft := queue.ledger.draft
	report := &reporter{options: o, seen: map[string]bool{}}
	for _, damage := range queue.backlog.Damaged() {
		report.note(damage.Error() + "; its runs count as missing, and it is left in place")
	}
	writer := store.NewWriter(dir, &draft.Study)
	err = runPool(ctx, o.Workers, queue, report, func() *worker { return newWorker(s, draft, writer, o.Timeout) })
	if closeErr := writer.Close(); !errors.Is(err, closeErr) {
		err = errors.Join(err, closeErr)
	}
	if err == nil && o.Shards == 1 {
		// The caller reads the folder next, and must not be shown another study that began meanwhile.
		err = queue.backlog.End()
	}
	summary := &Summary{Progress: queue.progress(), Points: s.Len(), Failures: queue.failures(), Elapsed: time.Since(start)}
	report.finish(summary.Progress)
	return summary, err
}

// runPool returns once the queue is empty, a run cannot be stored, or ctx ends.
func runPool(parent context.Context, workers int, queue *queue, report *reporter, hire func() *worker) error {
	group, ctx := errgroup.WithContext(parent)
	defer context.AfterFunc(ctx, queue.stop)()
	report.progress(queue.progress())
	for range workers {
		group.Go(func() error { return work(ctx, queue, report, hire) })
	}
	finished := make(chan error, 1)
	go func() { finished <- group.Wait() }()

	tick := time.NewTicker(100 * time.Millisecond)
	defer tick.Stop()
	var deadline <-chan time.Time
	for ended := ctx.Done(); ; {
		select {
		case <-tick.C:
			report.progress(queue.progress())
		case <-ended:
			ended, deadline = nil, time.After(grace)
		case <-deadline:
			return context.Cause(ctx)
		case err := <-finished:
			return cmp.Or(err, context.Cause(parent))
		}
	}
}

func work(ctx context.Context, queue *queue, report *reporter, hire func() *worker) error {
	job, ok := queue.take()
	if !ok {
		return nil
	}
	w := hire()
	defer w.lane.Close()
	for ; ok; job, ok = queue.take() {
		result, err := w.do(ctx, job)
		if err != nil {
			return err
		}
		for _, note := range result.notes {
			report.note(note)
		}
		queue.settle(job, result.outcome)
	}
	return nil
}

// mostNotes bounds the notes of a model that words each one differently.
const mostNotes = 1000

// A reporter makes the callbacks of Options, one at a time.
type reporter struct {
	mutex   sync.Mutex
	options Options
	seen    map[string]bool
}

func (r *reporter) note(text string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.options.Note != nil && !r.seen[text] && len(r.seen) < mostNotes {
		r.seen[text] = true
		r.options.Note(text)
	}
}

func (r *reporter) progress(p Progress) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.options.Progress != nil {
		r.options.Progress(p)
	}
}

// finish also silences workers that outlive the sweep.
func (r *reporter) finish(p Progress) {
	r.progress(p)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.options = Options{}
}
