package sweep

import "github.com/airsweep/airsweep/sweep/store"

// fixedSeeds walks through the runs in the study's order.
type fixedSeeds struct {
	*ledger
	backlog     *store.Backlog
	index, rank int
	current     *point
}

func newFixedSeeds(l *ledger, backlog *store.Backlog) *fixedSeeds {
	for index := range l.draft.IDs {
		if backlog.Repeats(index) {
			continue
		}
		for rank := range l.draft.Study.Seeds.Count {
			if !l.draft.Mine(index, rank) {
				continue
			}
			if l.Total++; backlog.Has(index, rank) {
				l.Reused++
			}
		}
	}
	return &fixedSeeds{ledger: l, backlog: backlog}
}

func (f *fixedSeeds) next() (job, bool) {
	for ; f.index < len(f.draft.IDs); f.index, f.rank, f.current = f.index+1, 0, nil {
		for f.rank < f.draft.Study.Seeds.Count && !f.backlog.Repeats(f.index) {
			rank := f.rank
			if f.rank++; !f.draft.Mine(f.index, rank) || f.backlog.Has(f.index, rank) {
				continue
			}
			if f.current == nil {
				f.current = &point{index: f.index}
			}
			return job{f.current, rank}, true
		}
	}
	return job{}, false
}

func (f *fixedSeeds) settle(j job, o outcome) { f.count(j.point.index, j.rank, o) }

func (f *fixedSeeds) unfinished() (points []int) {
	for ahead := *f; ; ahead.rank = f.draft.Study.Seeds.Count {
		j, ok := ahead.next()
		if !ok {
			return points
		}
		points = append(points, j.point.index)
	}
}

func (f *fixedSeeds) most() int { return f.Total }
