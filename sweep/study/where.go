package study

import (
	"context"
	"math/bits"
	"runtime"
	"slices"
	"sort"

	"go.yaml.in/yaml/v3"
	"golang.org/x/sync/errgroup"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/expr"
)

// readWhere returns the conditions that a point must meet. There may be one, or a list.
func (l *loader) readWhere() []*expr.Expr {
	at := l.root.get("where")
	places := []place{at}
	switch {
	case isNull(at.Node):
		return nil
	case at.Kind == yaml.SequenceNode:
		places = nil
		for i := range at.Content {
			places = append(places, at.item(i))
		}
	}
	var conditions []*expr.Expr
	for _, at := range places {
		if _, ok := l.decode(at, engine.Expression()); !ok {
			continue
		}
		if e, err := expr.Condition(at.Value, l.study.grid.vars); err != nil {
			l.fail(at, "%v", err)
		} else {
			conditions = append(conditions, e)
		}
	}
	return conditions
}

// A selection holds a bit for each cell, and counts that find the nth set bit quickly.
type selection struct {
	words  []uint64
	before []int32 // for each word, and for the end, the bits set before it
}

func (s *selection) len() int { return int(s.before[len(s.words)]) }

func (s *selection) nth(n int) int {
	i := sort.Search(len(s.words), func(i int) bool { return int(s.before[i+1]) > n })
	word := s.words[i]
	for range n - int(s.before[i]) {
		word &= word - 1
	}
	return i*64 + bits.TrailingZeros64(word)
}

// selectCells tries the conditions on every cell.
func (g *grid) selectCells(ctx context.Context, conditions []*expr.Expr) (*selection, error) {
	const chunk = 1 << 16
	s := &selection{words: make([]uint64, (g.size+63)/64)}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for start := 0; start < g.size && ctx.Err() == nil; start += chunk {
		group.Go(func() error {
			keeps := g.tester(conditions)
			for cell := start; cell < min(start+chunk, g.size); cell++ {
				if keeps(cell) {
					s.words[cell/64] |= 1 << (cell % 64)
				}
			}
			return nil
		})
	}
	_ = group.Wait() // no task fails
	s.before = make([]int32, len(s.words)+1)
	for i, word := range s.words {
		s.before[i+1] = s.before[i] + int32(bits.OnesCount64(word))
	}
	return s, ctx.Err()
}

// tester returns a test for cells in rising order. Where the conditions use only what axes or parameters give
// outright, it builds no point, and works only when one of those changes.
func (g *grid) tester(conditions []*expr.Expr) func(cell int) bool {
	operands := make([]expr.Value, len(g.vars))
	holds := func() bool {
		return !slices.ContainsFunc(conditions, func(e *expr.Expr) bool { return !e.Holds(operands) })
	}
	feeds, direct := g.feeds(conditions)
	if !direct {
		return func(cell int) bool {
			values, _ := g.values(cell) // a formula's failure counts only if the cell is kept
			for _, e := range conditions {
				g.fill(operands, e, cell, values)
			}
			return holds()
		}
	}
	kept := false
	return func(cell int) bool {
		changed := len(feeds) == 0
		for i := range feeds {
			if f := &feeds[i]; cell >= f.until {
				turns := cell / f.stride
				operands[f.slot], f.until, changed = operand(f.value(turns%f.size)), (turns+1)*f.stride, true
			}
		}
		if changed {
			kept = holds()
		}
		return kept
	}
}

// A feed supplies one variable, which stays the same up to the cell until.
type feed struct {
	slot, size, stride, until int
	value                     func(level int) any
}

func (g *grid) feeds(conditions []*expr.Expr) ([]feed, bool) {
	var feeds []feed
	for _, e := range conditions {
		for _, slot := range e.Uses() {
			f, ok := g.feed(g.vars[slot].Name)
			if !ok {
				return nil, false
			}
			f.slot = slot
			feeds = append(feeds, f)
		}
	}
	return feeds, true
}

func (g *grid) feed(name string) (feed, bool) {
	named := func(s setting) bool { return s.name == name }
	for _, f := range g.factors {
		if i := slices.IndexFunc(f.series, func(s series) bool { return s.name == name }); i >= 0 {
			return feed{size: f.size, stride: f.stride, value: f.series[i].value}, true
		}
		if f.name == name {
			return feed{size: f.size, stride: f.stride, value: func(level int) any { return f.labels[level] }}, true
		}
		if slices.ContainsFunc(f.cases, func(c []setting) bool { return slices.ContainsFunc(c, named) }) {
			return feed{}, false
		}
	}
	i := slices.IndexFunc(g.fixed, named)
	return feed{size: 1, stride: g.size, value: func(int) any { return g.fixed[i].value }}, i >= 0
}
