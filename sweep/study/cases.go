package study

import (
	"slices"
	"strings"

	"github.com/airsweep/airsweep/engine"
)

// reserved are the columns that the store adds to every run.
var reserved = []string{"run_id", "point_id", "seed", "wall_ms"}

// readCases reads one labelled axis. A case may replace what parameters gives, but not another axis.
func (l *loader) readCases(e entry) {
	_, isParam := l.params.Field(e.name)
	isMetric := slices.ContainsFunc(l.study.Model.Schema().Metrics, func(m engine.Metric) bool { return m.Name == e.name })
	if isParam || isMetric || slices.Contains(reserved, e.name) || strings.TrimSpace(e.name) == "" {
		l.fail(e.key, "an axis of cases needs a name of its own, not that of a parameter, a metric or a stored column")
	}
	before, f, axis := l.failures, &factor{at: e.place, name: e.name}, Axis{Name: e.name, Kind: Cases}
	for _, c := range l.section(e.place, "{low: {nodes: 25}, high: {nodes: 49}}") {
		settings := l.decodeSettings(l.section(c.place, "{nodes: 25}, the parameters of the case "+c.name), l.params)
		for _, s := range settings {
			l.remember(s.name, s.value)
			if slices.Contains(axis.Params, s.name) {
				continue
			}
			if other, taken := l.setBy[s.name]; taken {
				l.failTwice(s.at, s.name, other)
			}
			l.setBy[s.name], axis.Params = s.at, append(axis.Params, s.name)
		}
		f.labels, f.cases = append(f.labels, c.name), append(f.cases, settings)
	}
	if f.size = len(f.cases); f.size > 0 {
		l.study.grid.factors, l.study.Axes = append(l.study.grid.factors, f), append(l.study.Axes, axis)
	} else if l.failures == before {
		l.fail(e.place, "the axis is empty; give it at least one case")
	}
}
