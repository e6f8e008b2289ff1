package study

import (
	"cmp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/internal/units"
)

// Seeds is the rule that gives each point its seeds.
type Seeds struct {
	// Min and Max are the fewest and the most that a point gets. They are equal unless there are targets.
	Min, Max int
	// List holds the seeds, in rising order, if they are not 1 to Max.
	List []int64
	// Until says when a point has had enough: once every target is met.
	Until []Target
}

// At returns the ith seed, counting from 0.
func (s Seeds) At(i int) int64 {
	if s.List != nil {
		return s.List[i]
	}
	return int64(i) + 1
}

// A Target is the precision wanted of a metric's mean.
type Target struct {
	// Metric is the full name, as in "latency_ms".
	Metric string
	// HalfWidth is that of the 95% interval: in the metric's unit, or if Relative as a share of the mean.
	HalfWidth float64
	Relative  bool
}

const (
	defaultSeeds   = 10
	defaultMaxSeed = 1000
)

// seedType stops where JSON readers would round.
var seedType = engine.Int(0, 1<<53)

func (l *loader) readSeeds(at place) Seeds {
	switch {
	case at.Node != nil && at.Kind == yaml.SequenceNode:
		return l.readSeedList(at)
	case at.Node != nil && at.Kind == yaml.MappingNode:
		return l.readSeedRule(at)
	}
	n := optional(l, at, engine.Int(1, maxRuns), defaultSeeds)
	return Seeds{Min: n, Max: n}
}

func (l *loader) readSeedList(at place) Seeds {
	n, listed := l.readList(at, engine.Param{Name: "seeds", Type: seedType})
	seeds := Seeds{Min: n, Max: n, List: make([]int64, n)}
	for i := range n {
		seeds.List[i] = int64(listed.value(i).(int))
	}
	if slices.Sort(seeds.List); n > 0 && seeds.List[0] == 1 && seeds.List[n-1] == int64(n) {
		seeds.List = nil
	}
	return seeds
}

func (l *loader) readSeedRule(at place) Seeds {
	before, count := l.failures, engine.Int(2, maxRuns)
	l.onlyKeys(at, "min", "max", "until")
	most := optional(l, at.get("max"), count, 0)
	seeds := Seeds{Min: optional(l, at.get("min"), count, min(defaultSeeds, cmp.Or(most, defaultSeeds)))}
	if seeds.Max = cmp.Or(most, max(seeds.Min, defaultMaxSeed)); seeds.Max < seeds.Min {
		l.fail(at.get("max"), "max is below min, which is %d", seeds.Min)
	}
	for _, e := range l.section(at.get("until"), "{pdr: 0.005, latency_ms: 5%}") {
		if target, ok := l.readTarget(e); ok {
			seeds.Until = append(seeds.Until, target)
		}
	}
	if len(seeds.Until) == 0 && l.failures == before {
		l.fail(at, "min and max need until, the half-widths to reach, such as until: {pdr: 0.005}")
	}
	return seeds
}

func (l *loader) readTarget(e entry) (Target, bool) {
	metric, ok := l.metric(e)
	if !ok {
		return Target{}, false
	}
	target := Target{Metric: metric.Name, Relative: strings.HasSuffix(strings.TrimSpace(e.Value), "%")}
	t := &engine.Type{Kind: engine.KindNumber, Unit: metric.Unit}
	if target.Relative {
		t.Unit = ""
	}
	width, ok := l.decode(e.place, t)
	if !ok {
		return Target{}, false
	}
	if target.HalfWidth = width.(float64); target.HalfWidth <= 0 {
		l.fail(e.place, "a half-width must be above zero")
	}
	return target, true
}

func (l *loader) metric(e entry) (engine.Metric, bool) {
	schema := l.study.Model.Schema()
	var names []string
	for _, metric := range schema.Metrics {
		if metric.Name == e.name || metric.Name == e.name+units.Suffix(metric.Unit) {
			return metric, true
		}
		names = append(names, metric.Name)
	}
	if !schema.OpenMetrics {
		l.fail(e.key, "no such metric%s", suggest.Hint(e.name, names))
	}
	return engine.Metric{Name: e.name}, schema.OpenMetrics
}
