package sweep

import (
	"context"
	"slices"

	"github.com/airsweep/airsweep/internal/interval"
	"github.com/airsweep/airsweep/sweep/store"
)

// seedsUntil gives each point seeds until its intervals are narrow enough.
//
// It prefers runs that are sure to count. When there are none, idle workers run ahead. Those runs are stored,
// but count only if the rule comes to need them, so the seeds that count depend on the results alone.
type seedsUntil struct {
	*ledger
	seeds   *store.Seeds
	backlog *store.Backlog
	workers int

	// resumed has the points that stored runs have begun, and finished marks those that need no more.
	resumed  map[int]*series
	finished []bool
	active   []*point
	unopened int // the next point to look at
}

// A series is the progress of one point through its seeds.
type series struct {
	index   int
	stopper *interval.Stopper
	// waiting has the outcomes, by rank, that the stopper has not seen yet.
	waiting map[int]outcome
	// The first sure seeds are known to count, the first issued have been handed out, and none from limit on is of use.
	sure, issued, limit int
}

func newSeedsUntil(ctx context.Context, l *ledger, backlog *store.Backlog, workers int) (*seedsUntil, error) {
	u := &seedsUntil{
		ledger: l, seeds: &l.draft.Study.Seeds, backlog: backlog, workers: workers,
		resumed: map[int]*series{}, finished: make([]bool, len(l.draft.IDs)),
	}
	for index := range u.finished {
		if u.finished[index] = backlog.Repeats(index) || !l.draft.Mine(index, 0); !u.finished[index] {
			u.Total += max(u.seeds.Min, 1)
		}
	}
	return u, backlog.Replay(ctx, func(index int) bool { return !u.finished[index] }, u.replay)
}

func (u *seedsUntil) replay(runs *store.Runs) error {
	if u.finished[runs.Point] {
		return nil
	}
	s := u.seriesOf(runs.Point)
	for i, seed := range runs.Seeds {
		stored := outcome{reused: true}
		for _, column := range runs.Metrics {
			stored.values = append(stored.values, column[i])
		}
		rank, _ := u.seeds.Rank(seed)
		u.learn(s, rank, stored)
	}
	if u.finished[s.index] = s.stopper.Seen() == s.limit; !u.finished[s.index] {
		u.resumed[s.index] = s
	}
	return nil
}

func (u *seedsUntil) seriesOf(index int) *series {
	if s, ok := u.resumed[index]; ok {
		delete(u.resumed, index)
		return s
	}
	return &series{
		index: index, stopper: interval.NewStopper(u.seeds.Min, u.seeds.Until), waiting: map[int]outcome{},
		sure: max(u.seeds.Min, 1), limit: u.seeds.Count,
	}
}

// learn takes a run's outcome, and shows the stopper as many as are now in an unbroken row.
func (u *seedsUntil) learn(s *series, rank int, o outcome) {
	if rank >= s.limit {
		return
	}
	if rank < s.sure {
		u.count(s.index, rank, o)
	}
	if o.failed { // the row breaks here, until the next sweep tries again
		s.limit = max(s.sure, rank+1)
	}
	s.waiting[rank] = o
	for {
		next, ok := s.waiting[s.stopper.Seen()]
		if !ok || next.failed {
			break
		}
		delete(s.waiting, s.stopper.Seen())
		if s.stopper.Add(next.values) || s.stopper.Seen() == u.seeds.Count {
			s.limit, s.waiting = s.stopper.Seen(), nil
		} else if s.stopper.Seen() == s.sure {
			if ahead, ok := s.waiting[s.sure]; ok {
				u.count(s.index, s.sure, ahead)
			}
			s.sure++
			u.Total++
		}
	}
	u.skipStored(s)
}

func (u *seedsUntil) skipStored(s *series) {
	for s.issued < s.limit && u.backlog.Has(s.index, s.issued) {
		s.issued++
	}
}

func (u *seedsUntil) next() (job, bool) {
	u.active = slices.DeleteFunc(u.active, func(p *point) bool { return p.series.issued >= p.series.limit })
	var best *point
	for _, p := range u.active {
		if best == nil || p.series.lead() < best.series.lead() {
			best = p
		}
	}
	if best == nil || best.series.lead() >= 0 {
		if opened := u.open(); opened != nil {
			best = opened
		}
	}
	// Running ahead wastes at most a run for each worker, or a small share of a long series.
	if best == nil || best.series.lead() >= max(u.workers, best.series.sure/32) {
		return job{}, false
	}
	j := job{best, best.series.issued}
	best.series.issued++
	u.skipStored(best.series)
	return j, true
}

// lead is how far the next job is beyond the runs that are sure to count. It is negative if it is one of them.
func (s *series) lead() int { return s.issued - s.sure }

func (u *seedsUntil) open() *point {
	for ; u.unopened < len(u.finished); u.unopened++ {
		if !u.finished[u.unopened] {
			p := &point{index: u.unopened, series: u.seriesOf(u.unopened)}
			u.active, u.unopened = append(u.active, p), u.unopened+1
			return p
		}
	}
	return nil
}

func (u *seedsUntil) settle(j job, o outcome) { u.learn(j.point.series, j.rank, o) }

func (u *seedsUntil) unfinished() (points []int) {
	for index, finished := range u.finished {
		if !finished {
			points = append(points, index)
		}
	}
	return points
}

func (u *seedsUntil) most() int {
	most := u.Total
	for _, index := range u.unfinished() {
		most += u.seeds.Count - max(u.seeds.Min, 1)
		if s, ok := u.resumed[index]; ok {
			most -= s.sure - max(u.seeds.Min, 1)
		}
	}
	return most
}
