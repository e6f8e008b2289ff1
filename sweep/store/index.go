package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sort"
	"sync"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

// An index says where the study's runs are. A slot numbers a run: its point times the seeds, plus its seed's rank.
type index struct {
	census
	// ends numbers the rows of all runs tables together: those of parts[i] end before ends[i].
	ends []int64
	// rows has, for each slot, the number of its preferred copy plus one, or 0.
	rows []uint32
	// failed has, for slots that have failed, the latest reason.
	failed  map[uint32]uint32
	reasons []string
}

// A scrutiny says of a slot whether every file of the parts that hold it must be verified.
// Those of the runs and the failures always are.
type scrutiny func(slot int) bool

func everySlot(int) bool { return true }

func (s *Store) slot(point, rank int) int { return s.points.first(point)*s.study.Seeds.Count + rank }

func (s *Store) buildIndex(ctx context.Context, thorough scrutiny) (x *index, err error) {
	err = s.disk.withParts(func(c *census) error {
		x = &index{census: *c, rows: make([]uint32, s.Points()*s.study.Seeds.Count)}
		x.parts = slices.DeleteFunc(x.parts, func(p *part) bool {
			return p.Model != s.study.Schema.Name || p.Revision != s.study.Schema.Revision
		})
		if err := x.place(ctx, s, thorough); err != nil {
			return err
		}
		return x.readFailures(s)
	})
	return x, err
}

// place fills rows. A damaged part keeps its numbers, but no slot points to them.
func (x *index) place(ctx context.Context, s *Store, thorough scrutiny) error {
	starts, total := map[*part]int64{}, int64(0)
	for _, p := range x.parts {
		starts[p], total = total, total+p.runs()
		if total >= mostRuns || total < 0 {
			return fmt.Errorf("%s holds more runs than the limit of %d", s.disk.dir, mostRuns)
		}
	}
	var mutex sync.Mutex
	err := x.sift(func(p *part) error {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		slots, err := s.slotsOf(p, thorough)
		if err != nil {
			return p.blame(err)
		}
		mutex.Lock()
		defer mutex.Unlock()
		for i, slot := range slots {
			if row := uint32(starts[p]) + uint32(i) + 1; slot != foreign && (x.rows[slot] == 0 || row < x.rows[slot]) {
				x.rows[slot] = row
			}
		}
		return nil
	})
	for _, p := range x.parts {
		x.ends = append(x.ends, starts[p]+p.runs())
	}
	return err
}

// foreign is the slot of a run that is not in the study.
const foreign = mostRuns

// slotsOf verifies a part, and gives the slot of each of its runs.
func (s *Store) slotsOf(p *part, thorough scrutiny) ([]uint32, error) {
	if err := p.verify(runsTable, failuresTable); err != nil {
		return nil, err
	}
	var slots []uint32
	err := p.read(runsTable, []engine.Column{pointIDColumn, seedColumn}, func(b *columnar.Block) error {
		slots = s.appendSlots(slots, b.Cells[0].Texts, b.Cells[1].Ints)
		return nil
	})
	if err == nil && thorough != nil &&
		slices.ContainsFunc(slots, func(slot uint32) bool { return slot != foreign && thorough(int(slot)) }) {
		err = p.verify(append([]string{countsTable}, p.Logged...)...)
	}
	return slots, err
}

func (s *Store) appendSlots(slots []uint32, pointIDs []string, seeds []int64) []uint32 {
	point := -1
	for i, id := range pointIDs {
		if i == 0 || id != pointIDs[i-1] {
			point = s.points.find(id)
		}
		slot := uint32(foreign)
		if rank, ok := s.study.Seeds.Rank(seeds[i]); ok && point >= 0 {
			slot = uint32(point*s.study.Seeds.Count + rank)
		}
		slots = append(slots, slot)
	}
	return slots
}

func (x *index) readFailures(s *Store) error {
	x.failed = map[uint32]uint32{}
	known := map[string]uint32{}
	doubtful := x.newestDamage()
	for _, p := range oldestFirst(x.parts) {
		if p.name() < doubtful {
			continue
		}
		err := p.read(failuresTable, failureColumns[1:], func(b *columnar.Block) error {
			for i, slot := range s.appendSlots(nil, b.Cells[0].Texts, b.Cells[1].Ints) {
				if slot == foreign || x.rows[slot] != 0 {
					continue
				}
				reason := b.Cells[2].Texts[i]
				if _, ok := known[reason]; !ok {
					known[reason], x.reasons = uint32(len(x.reasons)), append(x.reasons, reason)
				}
				x.failed[slot] = known[reason]
			}
			return nil
		})
		if err != nil {
			return p.blame(err)
		}
	}
	return nil
}

// newestDamage names the last part written of those that are damaged. A run that failed before then may have
// succeeded in it, and so counts as missing.
func (c *census) newestDamage() (name string) {
	now := uniqueName()
	for _, err := range c.damaged {
		if damage, ok := errors.AsType[*damageError](err); ok && filepath.Base(damage.dir) < now {
			name = max(name, filepath.Base(damage.dir))
		}
	}
	return name
}

func oldestFirst(parts []*part) []*part {
	return slices.SortedFunc(slices.Values(parts), func(a, b *part) int { return cmp.Compare(a.dir, b.dir) })
}

// locate gives the part and the row that hold a slot's run, or nil.
func (x *index) locate(slot int) (*part, int64) {
	if x.rows[slot] == 0 {
		return nil, 0
	}
	row := int64(x.rows[slot] - 1)
	i := sort.Search(len(x.ends), func(i int) bool { return row < x.ends[i] })
	return x.parts[i], row - (x.ends[i] - x.parts[i].runs())
}
