package store

import (
	"cmp"
	"context"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

// Compacted says what [Compact] did.
type Compacted struct {
	PartsBefore, PartsAfter int
	BytesBefore, BytesAfter int64
	// Repeats is the number of second copies of runs that were dropped.
	Repeats int
	// Damaged names the parts that were left alone, and why.
	Damaged []error
}

// Compact joins small parts, and drops second copies of runs and the failures of runs that have succeeded since.
// It keeps the runs of every version of the study. It may be killed, and others may use the folder meanwhile.
func Compact(ctx context.Context, dir string) (*Compacted, error) {
	return compact(ctx, disk{dir: dir})
}

// A part is removed only after all its runs are in parts that this compaction wrote. Relying on a copy in
// some other part would let two compactions each drop the copy that the other relies on.
func compact(ctx context.Context, d disk) (result *Compacted, err error) {
	if _, err := d.readManifest(); err != nil {
		return nil, err
	}
	d.clearStale()
	err = d.withParts(func(c *census) error {
		err := c.sift(func(p *part) error { return cmp.Or(context.Cause(ctx), p.blame(p.verify(p.tables()...))) })
		if err != nil {
			return err
		}
		result = &Compacted{Damaged: c.damaged}
		result.PartsBefore, result.BytesBefore = c.size()
		families, err := planCompaction(c.parts, result)
		if err != nil {
			return err
		}
		for _, family := range families {
			if err := d.rewrite(ctx, family); err != nil {
				return err
			}
		}
		for _, source := range slices.Concat(families...) {
			if err := d.retire(source.dir); err != nil {
				return d.cannotWrite(err)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return result, d.withParts(func(c *census) error {
		result.PartsAfter, result.BytesAfter = c.size()
		return nil
	})
}

func (c *census) size() (parts int, bytes int64) {
	for _, p := range c.parts {
		bytes += p.bytes()
	}
	return len(c.parts), bytes
}

// A source is a part to be rewritten.
type source struct {
	*part
	columns map[string][]engine.Column // by table
	// keepRun and keepFailure have an entry for each row.
	keepRun, keepFailure []bool
}

// planCompaction groups the parts to be rewritten into families, whose files have the same columns.
func planCompaction(parts []*part, result *Compacted) (families [][]*source, err error) {
	sources, seen := make([]*source, len(parts)), runSet{}
	for i, p := range parts {
		s := &source{part: p}
		if s.keepRun, err = seen.addAll(p, runsTable); err == nil {
			err = s.readColumns()
		}
		if err != nil {
			return nil, p.blame(err)
		}
		sources[i] = s
		for _, keep := range s.keepRun {
			if !keep {
				result.Repeats++
			}
		}
	}
	newestFirst := slices.SortedFunc(slices.Values(sources), func(a, b *source) int { return cmp.Compare(b.dir, a.dir) })
	for _, s := range newestFirst {
		if s.keepFailure, err = seen.addAll(s.part, failuresTable); err != nil {
			return nil, s.blame(err)
		}
	}
	for _, s := range sources {
		if result.Repeats == 0 && s.bytes() >= partBytes/2 {
			continue
		}
		if i := slices.IndexFunc(families, s.fits); i >= 0 {
			families[i] = append(families[i], s)
		} else {
			families = append(families, []*source{s})
		}
	}
	return slices.DeleteFunc(families, func(family []*source) bool {
		return result.Repeats == 0 && len(family) == 1 && !slices.Contains(family[0].keepFailure, false)
	}), nil
}

func (s *source) readColumns() error {
	s.columns = map[string][]engine.Column{}
	for table := range s.Files {
		file, err := columnar.Open(s.path(table))
		if err != nil {
			return err
		}
		s.columns[table] = file.Columns
		file.Close()
	}
	return nil
}

func (s *source) fits(family []*source) bool {
	first := family[0]
	if s.Model != first.Model || s.Revision != first.Revision ||
		!slices.Equal(s.Logged, first.Logged) || !slices.Equal(s.Open, first.Open) {
		return false
	}
	for table, columns := range s.columns {
		i := slices.IndexFunc(family, func(other *source) bool { return other.columns[table] != nil })
		if i >= 0 && !slices.Equal(columns, family[i].columns[table]) {
			return false
		}
	}
	return true
}

// A runSet has a bit for each run, in words of 64 seeds.
type runSet map[runWord]uint64

type runWord struct {
	point engine.ID
	seeds int64
}

// addAll adds the runs of a table, and reports for each whether it was new.
func (set runSet) addAll(p *part, table string) (fresh []bool, err error) {
	err = p.read(table, []engine.Column{pointIDColumn, seedColumn}, func(b *columnar.Block) error {
		for i, seed := range b.Cells[1].Ints {
			word, bit := runWord{seeds: seed >> 6}, uint64(1)<<(seed&63)
			if err := word.point.UnmarshalText([]byte(b.Cells[0].Texts[i])); err != nil {
				return err
			}
			fresh = append(fresh, set[word]&bit == 0)
			set[word] |= bit
		}
		return nil
	})
	return fresh, err
}
