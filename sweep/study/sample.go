package study

import (
	"math"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep/study/internal/design"
)

var methods = engine.Choice("latin", "sobol", "random")

func (l *loader) readSample(at place) {
	if isNull(at.Node) {
		return
	}
	before := l.failures
	if l.section(at, "{points: 100, ranges: {prr: [0.7, 1.0]}}"); l.failures > before {
		return
	}
	l.onlyKeys(at, "method", "points", "ranges", "seed")
	method := optional(l, at.get("method"), methods, "latin")
	seed := optional(l, at.get("seed"), seedType, 1)
	points := optional(l, at.get("points"), engine.Int(1, maxRuns), 1)
	if at.get("points").Node == nil {
		l.fail(at, "a sample needs its number of points, such as points: 100")
	}
	ranges := l.section(at.get("ranges"), "{prr: [0.7, 1.0]}")
	switch {
	case len(ranges) == 0 && l.failures == before:
		l.fail(at, "a sample needs ranges, such as ranges: {prr: [0.7, 1.0]}")
	case method == "sobol" && len(ranges) > design.SobolDimensions:
		l.fail(at.get("ranges"), "sobol has %d ranges; the limit is %d, and latin has none", len(ranges), design.SobolDimensions)
		return
	}

	// Columns are keyed by name, so that the order of the ranges changes no point.
	names := make([]string, len(ranges))
	for i, e := range ranges {
		param, _ := l.params.Field(e.name)
		names[i] = param.Name
	}
	slices.SortFunc(names, strings.Compare)
	f := &factor{at: at, size: points}
	for _, e := range ranges {
		param, ok := l.claim(e)
		if !ok {
			continue
		}
		key := design.Key(int64(seed), param.Name)
		share, cells := design.Random(key), 0
		switch method {
		case "latin":
			share, cells = design.Latin(key, points), points
		case "sobol":
			share = design.Sobol(key, slices.Index(names, param.Name))
		}
		if value := l.readSampled(e.place, param, cells); value != nil {
			f.series = append(f.series, series{param.Name, func(i int) any { return value(share(i)) }, func(int) place { return e.place }})
			l.study.Axes = append(l.study.Axes, Axis{param.Name, Sampled, []string{param.Name}})
		}
	}
	l.study.grid.factors = append(l.study.grid.factors, f)
}

// optional decodes a key that may be left out.
func optional[T any](l *loader, at place, t *engine.Type, otherwise T) T {
	if at.Node != nil {
		if value, ok := l.decode(at, t); ok {
			return value.(T)
		}
	}
	return otherwise
}

// readSampled returns a way to turn a share from 0 up to 1 into a value, or nil after a mistake.
func (l *loader) readSampled(at place, param engine.Param, cells int) func(float64) any {
	from, to, list := at.get("from"), at.get("to"), at.get("values")
	switch {
	case at.Kind == yaml.SequenceNode && !hasEnds(at, param.Type):
		if param.Type == quantityType(param.Type) {
			l.fail(at, "expected [low, high]; to choose among some values, write {values: [...]}")
			return nil
		}
		list = at
	case at.Kind == yaml.SequenceNode:
		from, to = at.item(0), at.item(1)
	case at.Kind != yaml.MappingNode:
		l.fail(at, "expected [low, high], {from, to, scale} or {values}, not %s", shape(at.Node))
		return nil
	case list.Node != nil && !l.onlyKeys(at, "values"), list.Node == nil && !l.onlyKeys(at, "from", "to", "scale", "values"):
		return nil
	}
	if list.Node != nil {
		n, s := l.readList(list, param)
		return func(share float64) any { return s.value(int(share * float64(n))) }
	}
	s, ok := l.readStretch(at, from, to, param.Type)
	if !ok {
		return nil
	}
	if s.from.Cmp(s.to) > 0 {
		s.from, s.to = s.to, s.from
	}
	return s.sampler(cells)
}

// hasEnds reports whether a list is [low, high].
func hasEnds(at place, t *engine.Type) bool {
	q := quantityType(t)
	if q == nil || len(at.Content) != 2 {
		return false
	}
	return q == t || !slices.ContainsFunc(at.Content, func(end *yaml.Node) bool {
		_, err := q.Parse(end.Value)
		return err != nil
	})
}

// sampler rounds values so that they can be read, but finely enough that each stays in its cell of a
// Latin hypercube. Every whole number, the ends included, has an equal chance.
func (s stretch) sampler(cells int) func(float64) any {
	from, to := s.ends()
	if s.t.Kind == engine.KindInt {
		return func(share float64) any { return int(max(from, min(math.Floor(between(from, to+1, share, s.log)), to))) }
	}
	digits := 6
	for steps := (to - from) / max(-from, to) * 1e5; digits < 17 && steps < 200*float64(max(cells, 50)); steps *= 10 {
		digits++
	}
	return func(share float64) any {
		x := max(from, min(significant(between(from, to, share, s.log), digits), to))
		if s.whole() {
			return s.wholeValue(int64(math.Round(x)))
		}
		return x
	}
}
