package store

import (
	"cmp"
	"context"
	"fmt"

	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

// A rewriter copies the kept rows of a family into new parts.
type rewriter struct {
	out    *newPart
	blocks map[string]*columnar.Block
}

func (d disk) rewrite(ctx context.Context, family []*source) error {
	r := &rewriter{out: d.newPart(family[0].part), blocks: map[string]*columnar.Block{}}
	defer r.out.abandon()
	for i, s := range family {
		for _, table := range s.tables() {
			if err := r.copyTable(ctx, s, table); err != nil {
				return err
			}
		}
		if i == len(family)-1 || r.out.bytes() >= partBytes {
			if err := r.commit(); err != nil {
				return d.cannotWrite(err)
			}
		}
	}
	return nil
}

func (r *rewriter) commit() error {
	for table, block := range r.blocks {
		if err := r.out.write(table, block); err != nil {
			return err
		}
	}
	return r.out.commit()
}

func (r *rewriter) copyTable(ctx context.Context, s *source, table string) error {
	kept, err := s.keptRows(table)
	if err != nil {
		return s.blame(err)
	}
	if r.blocks[table] == nil {
		r.blocks[table] = columnar.NewBlock(s.columns[table])
	}
	var stopped error // not the source's fault
	block, first := r.blocks[table], int64(0)
	err = s.read(table, block.Columns, func(b *columnar.Block) error {
		end := first + int64(b.Len)
		for ; len(kept) > 0 && kept[0][0] < end; kept = kept[1:] {
			block.Append(b, int(max(kept[0][0], first)-first), int(min(kept[0][1], end)-first))
			if kept[0][1] > end {
				break
			}
		}
		if first, stopped = end, context.Cause(ctx); stopped == nil && isFull(block) {
			stopped = r.out.disk.cannotWrite(r.out.write(table, block))
		}
		return stopped
	})
	return cmp.Or(stopped, s.blame(err))
}

// keptRows gives the ranges of a table's rows that stay.
func (s *source) keptRows(table string) (ranges [][2]int64, err error) {
	keep, start := s.keepRun, func(run int) int64 { return int64(run) }
	switch {
	case table == failuresTable:
		keep = s.keepFailure
	case s.logs(table):
		starts, err := s.starts(table)
		if err != nil {
			return nil, err
		}
		start = func(run int) int64 { return starts[run] }
	case s.Files[table].Rows != s.runs():
		return nil, fmt.Errorf("%s does not have a row for each run", table)
	}
	for run, kept := range keep {
		if n := len(ranges); kept && n > 0 && ranges[n-1][1] == start(run) {
			ranges[n-1][1] = start(run + 1)
		} else if kept {
			ranges = append(ranges, [2]int64{start(run), start(run + 1)})
		}
	}
	return ranges, nil
}
