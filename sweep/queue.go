package sweep

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/airsweep/airsweep/internal/detach"
	"github.com/airsweep/airsweep/sweep/store"
	"github.com/airsweep/airsweep/sweep/study"
)

// A schedule decides which run comes next. The queue calls it from one goroutine at a time.
type schedule interface {
	// next reports false if there is no job now. There may be one later, if others are still running.
	next() (job, bool)
	settle(job, outcome)
	// Before the first job, unfinished gives the points that lack runs, and most bounds the ledger's Total.
	unfinished() []int
	most() int
}

// A queue hands out a schedule's jobs to many workers.
type queue struct {
	mutex    sync.Mutex
	changed  sync.Cond
	schedule schedule
	backlog  *store.Backlog
	ledger   *ledger
	running  int
	stopped  bool
}

// newQueue finds what dir lacks of so many of the study's points. Look is store.Begin or store.Survey.
func newQueue(ctx context.Context, s *study.Study, dir string, o Options, points int, look lookFunc) (*queue, error) {
	// Hashing or copying one large input can take longer than a signal should.
	return detach.Call(ctx, grace, func() (*queue, error) { return fillQueue(ctx, s, dir, o, points, look) })
}

type lookFunc func(context.Context, string, *store.Draft) (*store.Backlog, error)

func fillQueue(ctx context.Context, s *study.Study, dir string, o Options, points int, look lookFunc) (*queue, error) {
	draft, err := newDraft(ctx, s, o, points)
	if err != nil {
		return nil, err
	}
	backlog, err := look(ctx, dir, draft)
	if err != nil {
		return nil, err
	}
	q := &queue{backlog: backlog, ledger: &ledger{draft: draft, reasons: map[string]*store.Failure{}}}
	q.changed.L = &q.mutex
	if len(draft.Study.Seeds.Until) == 0 {
		q.schedule = newFixedSeeds(q.ledger, backlog)
	} else {
		q.schedule, err = newSeedsUntil(ctx, q.ledger, backlog, o.Workers)
	}
	return q, err
}

// take waits for a job, and reports false when there will be no more.
func (q *queue) take() (job, bool) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for !q.stopped {
		if j, ok := q.schedule.next(); ok {
			q.running++
			return j, true
		}
		if q.running == 0 {
			break
		}
		q.changed.Wait()
	}
	return job{}, false
}

func (q *queue) settle(j job, o outcome) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.running--
	q.schedule.settle(j, o)
	q.changed.Broadcast()
}

func (q *queue) stop() {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.stopped = true
	q.changed.Broadcast()
}

func (q *queue) progress() Progress {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	return q.ledger.Progress
}

func (q *queue) failures() []store.Failure {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	var failures []store.Failure
	for failure := range maps.Values(q.ledger.reasons) {
		failures = append(failures, *failure)
	}
	slices.SortFunc(failures, func(a, b store.Failure) int {
		return cmp.Or(cmp.Compare(b.Runs, a.Runs), cmp.Compare(a.Point, b.Point), cmp.Compare(a.Seed, b.Seed))
	})
	return failures
}

// A ledger counts the runs that count.
type ledger struct {
	Progress
	draft   *store.Draft
	reasons map[string]*store.Failure
}

// mostReasons bounds the memory taken by failures that are each worded differently.
const mostReasons = 1000

func (l *ledger) count(point, rank int, o outcome) {
	switch {
	case o.reused:
		l.Reused++
	case !o.failed:
		l.Done++
	default:
		l.Failed++
		l.blame(point, l.draft.Study.Seeds.At(rank), o.reason)
	}
}

func (l *ledger) blame(point int, seed int64, reason string) {
	if l.reasons[reason] == nil && len(l.reasons) >= mostReasons {
		reason = "other reasons, which airsweep status shows"
	}
	f := l.reasons[reason]
	if f == nil {
		f = &store.Failure{Reason: reason}
		l.reasons[reason] = f
	}
	if f.Runs++; f.Runs == 1 || point < f.Point || point == f.Point && seed < f.Seed {
		f.Point, f.Seed, f.Run = point, seed, l.draft.IDs[point].Run(seed)
	}
}
