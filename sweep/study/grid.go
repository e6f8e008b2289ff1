package study

import (
	"math"
	"slices"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/expr"
)

// A grid is every combination of a study's axes. Its cells are numbered like an odometer's readings.
type grid struct {
	fixed    []setting
	base     engine.Values // the fixed settings
	factors  []*factor
	formulas []formula // in the order of the file
	order    []int     // of the formulas, such that each follows those that it uses
	vars     []expr.Var
	operands sync.Pool // of *[]expr.Value, one for each of vars
	size     int       // at most maxRuns+1
}

// A factor is one wheel of the odometer: a swept parameter, an axis of cases, or the whole sample.
type factor struct {
	at           place
	size, stride int
	series       []series
	// For cases:
	name   string
	labels []string
	cases  [][]setting
}

// A series is a parameter's value at each level of a factor.
type series struct {
	name  string
	value func(level int) any
	place func(level int) place
}

func (f *factor) level(cell int) int { return cell / f.stride % f.size }

// values builds a cell. If a formula fails there, it returns what it has with the error.
func (g *grid) values(cell int) (engine.Values, error) {
	values := g.base
	for _, f := range g.factors {
		level := f.level(cell)
		for _, s := range f.series {
			values = values.With(s.name, s.value(level))
		}
		if f.cases != nil {
			for _, s := range f.cases[level] {
				values = values.With(s.name, s.value)
			}
		}
	}
	if len(g.order) == 0 {
		return values, nil
	}
	return g.derive(cell, values)
}

// coordinates gives a cell's label and level on each axis.
func (g *grid) coordinates(cell int, values engine.Values) (labels []string, levels []int) {
	n := len(g.factors) + len(g.formulas)
	labels, levels = make([]string, 0, n), make([]int, 0, n)
	for _, f := range g.factors {
		level := f.level(cell)
		for _, s := range f.series {
			labels, levels = append(labels, engine.Format(values.Get(s.name))), append(levels, level)
		}
		if f.cases != nil {
			labels, levels = append(labels, f.labels[level]), append(levels, level)
		}
	}
	for _, f := range g.formulas {
		labels, levels = append(labels, engine.Format(values.Get(f.param.Name))), append(levels, 0)
	}
	return labels, levels
}

// origin finds where a parameter gets its value in a cell. Its Node is nil for a default.
func (g *grid) origin(cell int, name string) place {
	settings := g.fixed
	for _, f := range g.factors {
		if i := slices.IndexFunc(f.series, func(s series) bool { return s.name == name }); i >= 0 {
			return f.series[i].place(f.level(cell))
		}
		if f.cases != nil {
			settings = slices.Concat(f.cases[f.level(cell)], settings)
		}
	}
	if i := slices.IndexFunc(g.formulas, func(f formula) bool { return f.param.Name == name }); i >= 0 {
		return g.formulas[i].at
	}
	if i := slices.IndexFunc(settings, func(s setting) bool { return s.name == name }); i >= 0 {
		return settings[i].at
	}
	return place{path: name}
}

func (l *loader) readGrid() {
	g := &l.study.grid
	g.base, g.fixed = l.params.Defaults(), l.decodeSettings(l.section(l.root.get("parameters"), "{nodes: 49}"), l.params)
	for _, s := range g.fixed {
		g.base = g.base.With(s.name, s.value)
		l.remember(s.name, s.value)
	}
	for _, section := range l.root.entries() {
		switch section.name {
		case "sweep":
			for _, e := range l.section(section.place, "{nodes: [25, 49]}") {
				l.readSweep(e)
			}
		case "cases":
			for _, e := range l.section(section.place, "{load: {low: {nodes: 25}, high: {nodes: 49}}}") {
				l.readCases(e)
			}
		case "sample":
			l.readSample(section.place)
		}
	}
	l.readFormulas(l.section(l.root.get("derive"), "{gen_interval: nodes * 40ms}"))

	g.size = 1
	for _, f := range slices.Backward(g.factors) {
		f.stride, g.size = g.size, min(g.size*f.size, maxRuns+1)
	}
	if g.size > maxRuns {
		size := 1.0
		for _, f := range g.factors {
			size *= float64(f.size)
		}
		l.fail(g.widest(), "the axes make %.3g combinations; the limit is 100 million runs", math.Min(size, math.MaxFloat64))
	}
}

// widest is the axis to blame for a study that is too large.
func (g *grid) widest() place {
	return slices.MaxFunc(g.factors, func(a, b *factor) int { return a.size - b.size }).at
}

// claim finds the parameter that an axis varies, and refuses one that is given elsewhere too.
func (l *loader) claim(e entry) (engine.Param, bool) {
	param, ok := l.field(e, l.params)
	if !ok {
		return param, false
	}
	other, taken := l.setBy[param.Name]
	if i := slices.IndexFunc(l.study.grid.fixed, func(s setting) bool { return s.name == param.Name }); i >= 0 {
		other, taken = l.study.grid.fixed[i].at, true
	}
	if taken {
		l.failTwice(e.key, param.Name, other)
		return param, false
	}
	l.setBy[param.Name] = e.key
	return param, true
}

func (l *loader) failTwice(at place, name string, other place) {
	l.fail(at, "%s is also set by %s on line %d; keep one of the two", name, other.path, other.Line)
}

func (l *loader) readSweep(e entry) {
	param, ok := l.claim(e)
	if !ok {
		return
	}
	f := &factor{at: e.place}
	s := series{name: param.Name, place: func(int) place { return e.place }}
	if isRange(e.place, param.Type) {
		f.size, s.value = l.readRange(e.place, param.Type)
	} else {
		f.size, s = l.readList(e.place, param)
	}
	if f.size > 0 {
		f.series = []series{s}
		l.study.grid.factors = append(l.study.grid.factors, f)
		l.study.Axes = append(l.study.Axes, Axis{param.Name, Swept, []string{param.Name}})
	}
}

// readList reads the distinct values of an axis. One value needs no brackets.
func (l *loader) readList(at place, param engine.Param) (int, series) {
	places := []place{at}
	if at.Kind == yaml.SequenceNode {
		places = make([]place, len(at.Content))
		for i := range places {
			places[i] = at.item(i)
		}
	}
	if len(places) == 0 {
		l.fail(at, "the list is empty; give %s at least one value", param.Name)
	}
	var values []any
	seen := make(map[string]bool, len(places))
	for _, item := range places {
		value, ok := l.decode(item, param.Type)
		if !ok {
			continue
		}
		if key := engine.Canonical(value); seen[key] {
			l.warn(item, "%s repeats an earlier value, and is run once", engine.Format(value))
		} else {
			seen[key], places[len(values)], values = true, item, append(values, value)
			l.remember(param.Name, value)
		}
	}
	return len(values), series{param.Name, func(i int) any { return values[i] }, func(i int) place { return places[i] }}
}
