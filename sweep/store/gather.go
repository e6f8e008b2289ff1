package store

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sort"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

// windowBytes bounds the rows that are put in order at once. It is a variable for the sake of tests.
var windowBytes = 64 << 20

// A selection is the runs to read: those that keep wants, among the first seeds of each point. All are stored.
type selection struct {
	seeds func(point int) int
	keep  func(point, rank int) bool
}

// A cursor is a row of a run.
type cursor struct {
	point, rank int
	row         int64
}

// A window is consecutive rows in the study's order, which may come from any number of parts.
type window struct {
	block *columnar.Block
	// spans say whose the rows are.
	spans  []span
	pieces map[*part][]piece
}

type span struct{ point, rank, rows int32 }

// A piece is consecutive rows of a file, and their place in the window.
type piece struct {
	from     int64
	rows, to int32
}

// A gatherer reads a table in the study's order, a window at a time.
type gatherer struct {
	store  *Store
	index  *index
	table  string
	chosen selection
	// starts caches part.starts, for parts whose files are verified.
	starts map[*part][]int64
	window window
}

func (s *Store) gather(ctx context.Context, table string, columns []engine.Column, chosen selection,
	visit func(*window) error) error {
	g := &gatherer{store: s, index: s.index, table: table, chosen: chosen, starts: map[*part][]int64{}}
	g.window = window{block: columnar.NewBlock(columns), pieces: map[*part][]piece{}}
	for at, tries := (cursor{}), 0; at.point < s.Points(); {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		next, err := g.plan(at)
		if err == nil {
			err = g.fetch(ctx)
		}
		// Another part may hold the same runs, and a thorough index leaves out the damaged one.
		if tries++; tries < mostTries && (errors.Is(err, errMoved) || isDamage(err) && g.index == s.index) {
			if g.index, err = s.buildIndex(ctx, everySlot); err == nil {
				clear(g.starts)
				continue
			}
		}
		if err == nil {
			err = visit(&g.window)
		}
		if err != nil {
			return err
		}
		at, tries = next, 0
	}
	return nil
}

func (w *window) capacity() int {
	rowBytes := 32 // for its span and its piece
	for _, column := range w.block.Columns {
		rowBytes += 9
		if column.Kind == engine.KindText {
			rowBytes += 32
		}
	}
	return max(windowBytes/rowBytes, 1)
}

// plan lays out the window that begins at a cursor, and returns where the next begins.
func (g *gatherer) plan(at cursor) (cursor, error) {
	w, filled, capacity := &g.window, 0, g.window.capacity()
	w.spans = w.spans[:0]
	clear(w.pieces)
	defer func() { w.block.Resize(filled) }()
	for ; at.point < g.store.Points(); at = (cursor{point: at.point + 1}) {
		for seeds := g.chosen.seeds(at.point); at.rank < seeds; at.rank, at.row = at.rank+1, 0 {
			if !g.chosen.keep(at.point, at.rank) {
				continue
			}
			p, from, to, err := g.extent(g.store.slot(at.point, at.rank))
			if err != nil {
				return at, err
			}
			rows := min(to-from-at.row, int64(capacity-filled))
			if rows > 0 {
				w.spans = append(w.spans, span{int32(at.point), int32(at.rank), int32(rows)})
				w.add(p, piece{from + at.row, int32(rows), int32(filled)})
				filled += int(rows)
			}
			if at.row += rows; from+at.row < to {
				return at, nil
			}
		}
	}
	return at, nil
}

func (w *window) add(p *part, next piece) {
	pieces := w.pieces[p]
	if n := len(pieces); n > 0 {
		if last := &pieces[n-1]; last.from+int64(last.rows) == next.from && last.to+last.rows == next.to {
			last.rows += next.rows
			return
		}
	}
	w.pieces[p] = append(pieces, next)
}

// extent finds a run's rows.
func (g *gatherer) extent(slot int) (p *part, from, to int64, err error) {
	p, row := g.index.locate(slot)
	switch {
	case p != nil && g.table == runsTable:
		return p, row, row + 1, nil
	case p == nil || !p.logs(g.table):
		return nil, 0, 0, cmp.Or(lostRuns(g.index.damaged), errors.New("a part was removed while it was being read"))
	}
	starts, ok := g.starts[p]
	if !ok {
		if err = p.verify(countsTable, g.table); err == nil {
			starts, err = p.starts(g.table)
		}
		if err != nil {
			return nil, 0, 0, p.blame(err)
		}
		g.starts[p] = starts
	}
	return p, starts[row], starts[row+1], nil
}

func (g *gatherer) fetch(ctx context.Context) error {
	var parts []*part
	for p := range g.window.pieces {
		parts = append(parts, p)
	}
	err := inParallel(len(parts), func(i int) error {
		return parts[i].blame(g.fetchPart(ctx, parts[i]))
	})
	return cmp.Or(context.Cause(ctx), err)
}

// fetchPart reads each row group that the window needs, once.
func (g *gatherer) fetchPart(ctx context.Context, p *part) error {
	file, err := columnar.Open(p.path(g.table))
	if err != nil {
		return err
	}
	defer file.Close()
	if file.Len() != p.Files[g.table].Rows {
		return errors.New("it has another number of rows than it should")
	}
	block := columnar.NewBlock(g.window.block.Columns)
	for group, pieces := range byGroup(g.window.pieces[p], file.Starts) {
		if len(pieces) == 0 || ctx.Err() != nil {
			continue
		}
		last := slices.MaxFunc(pieces, func(a, b piece) int { return cmp.Compare(a.end(), b.end()) })
		if err := file.Read(block, group, last.end()); err != nil {
			return err
		}
		for i := range block.Cells {
			for _, piece := range pieces {
				columnar.Copy(&g.window.block.Cells[i], int(piece.to), &block.Cells[i], int(piece.from), piece.end())
			}
		}
	}
	return nil
}

func (p piece) end() int { return int(p.from) + int(p.rows) }

// byGroup cuts pieces at the borders of row groups, and counts their rows from there.
func byGroup(pieces []piece, starts []int64) [][]piece {
	groups := make([][]piece, len(starts)-1)
	for _, p := range pieces {
		for p.rows > 0 {
			group := sort.Search(len(groups), func(i int) bool { return p.from < starts[i+1] })
			rows := int32(min(int64(p.rows), starts[group+1]-p.from))
			groups[group] = append(groups[group], piece{p.from - starts[group], rows, p.to})
			p = piece{p.from + int64(rows), p.rows - rows, p.to + rows}
		}
	}
	return groups
}
