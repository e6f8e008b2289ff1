package analysis

import (
	"context"
	"hash/maphash"
	"slices"
)

// A grouping assigns the chosen points to the rows of a result.
type grouping struct {
	columns []Axis // what tells the rows apart
	points  []int  // ascending
	rowOf   []int  // for each of points; nil if each has a row to itself
	// first and last are the lowest and the highest point of each row.
	first, last []int
	// total counts the rows before any limit.
	total int
}

func (r *Results) group(ctx context.Context, q Query) (grouping, error) {
	var by []Axis
	for _, name := range q.By {
		axis, err := r.Axis(name)
		if err != nil {
			return grouping{}, err
		}
		if !slices.ContainsFunc(by, func(a Axis) bool { return a.Name == axis.Name }) {
			by = append(by, axis)
		}
	}
	points, err := r.choose(ctx, q.Where)
	if err != nil {
		return grouping{}, err
	}
	g := grouping{columns: r.axes, points: points, first: points, last: points, total: len(points)}
	if len(by) > 0 {
		g.pool(by)
	}
	if q.Limit > 0 && q.Limit < g.total {
		g.cut(q.Limit)
	}
	return g, nil
}

// pool gives one row to the points that agree on some axes, and sorts the rows by those.
func (g *grouping) pool(by []Axis) {
	type group struct {
		levels           []int
		first, last, row int
	}
	var groups []*group
	var key []byte
	known, groupOf := map[string]*group{}, make([]*group, len(g.points))
	for i, point := range g.points {
		key = appendKey(key[:0], by, point)
		if groupOf[i] = known[string(key)]; groupOf[i] == nil {
			groupOf[i] = &group{levels: levelsAt(by, point), first: point}
			known[string(key)], groups = groupOf[i], append(groups, groupOf[i])
		}
		groupOf[i].last = point
	}
	slices.SortFunc(groups, func(a, b *group) int { return slices.Compare(a.levels, b.levels) })
	g.columns, g.total, g.first, g.last, g.rowOf = by, len(groups), nil, nil, make([]int, len(g.points))
	for row, group := range groups {
		group.row, g.first, g.last = row, append(g.first, group.first), append(g.last, group.last)
	}
	for i, group := range groupOf {
		g.rowOf[i] = group.row
	}
}

// cut keeps the first rows, so that the runs of the others need not be read.
func (g *grouping) cut(rows int) {
	g.first, g.last = g.first[:rows], g.last[:rows]
	if g.rowOf == nil {
		g.points = g.points[:rows]
		return
	}
	kept := 0
	for i, row := range g.rowOf {
		if row < rows {
			g.points[kept], g.rowOf[kept] = g.points[i], row
			kept++
		}
	}
	g.points, g.rowOf = g.points[:kept], g.rowOf[:kept]
}

// row is that of the i-th chosen point.
func (g *grouping) row(i int) int {
	if g.rowOf == nil {
		return i
	}
	return g.rowOf[i]
}

// mixes reports whether some row pools points that differ in an axis.
func (g *grouping) mixes(axis Axis) bool {
	for i, row := range g.rowOf {
		if axis.factor.Level(g.points[i]) != axis.factor.Level(g.first[row]) {
			return true
		}
	}
	return false
}

// unlike reports whether the rows pool different settings of the axes that vary within them.
func (g *grouping) unlike(axes []Axis) bool {
	pooled := slices.DeleteFunc(slices.Clone(axes), func(a Axis) bool { return a.Derived || !g.mixes(a) })
	var key []byte
	// A sum of hashes stands for a row's set of settings, in any order.
	seed, sums := maphash.MakeSeed(), make([]uint64, len(g.first))
	for i, row := range g.rowOf {
		key = appendKey(key[:0], pooled, g.points[i])
		sums[row] += maphash.Bytes(seed, key)
	}
	return len(slices.Compact(sums)) > 1
}
