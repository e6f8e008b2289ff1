package study

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/internal/units"
)

// decode reads a value by its declared type, from the text as it was typed. YAML's own guesses are ignored.
func (l *loader) decode(at place, t *engine.Type) (any, bool) {
	var value any
	var err error
	switch {
	case isNull(at.Node):
		l.fail(at, "the value is missing; expected %s", t)
		return nil, false
	case t.Kind == engine.KindOneOf:
		return l.decodeOption(at, t)
	case !fits(at.Node, t):
		l.fail(at, "expected %s, not %s%s", t, shape(at.Node), misplacedHint(at))
		return nil, false
	case t.Kind == engine.KindList:
		return l.decodeList(at, t)
	case t.Kind == engine.KindRecord:
		return l.decodeRecord(at, t)
	case t.Kind == engine.KindFile:
		value, err = l.readInput(at)
	default:
		value, err = t.Parse(at.Value)
	}
	if err != nil {
		l.fail(at, "%v", err)
	}
	return value, err == nil
}

// fits reports whether a node has the shape that a type needs.
func fits(n *yaml.Node, t *engine.Type) bool {
	switch t.Kind {
	case engine.KindOneOf:
		return slices.ContainsFunc(t.Options, func(option *engine.Type) bool { return fits(n, option) })
	case engine.KindList:
		return n.Kind == yaml.SequenceNode
	case engine.KindRecord:
		return n.Kind == yaml.MappingNode
	}
	return n.Kind == yaml.ScalarNode
}

func misplacedHint(at place) string {
	switch {
	case at.Kind == yaml.MappingNode && len(at.Content) == 2 && isNull(at.Content[1]):
		return "; put text with {braces} in quotes"
	case at.Kind != yaml.ScalarNode && parent(at.path) == "parameters":
		return `; to try several values, list them under "sweep:"`
	}
	return ""
}

func (l *loader) decodeOption(at place, t *engine.Type) (any, bool) {
	var likeliest *findings
	var choices []string
	hasFile, outer := false, l.findings
	for _, option := range t.Options {
		if !fits(at.Node, option) {
			continue
		}
		l.findings = findings{file: outer.file}
		value, ok := l.decode(at, option)
		inner := l.findings
		if l.findings = outer; ok {
			return value, true
		}
		if likeliest == nil || option.Kind == engine.KindFile || !hasFile && inner.failures < likeliest.failures {
			likeliest = &inner
		}
		hasFile, choices = hasFile || option.Kind == engine.KindFile, append(choices, option.Choices...)
	}
	switch {
	case likeliest == nil:
		l.fail(at, "expected %s, not %s%s", t, shape(at.Node), misplacedHint(at))
	case at.Kind == yaml.ScalarNode && (!hasFile || len(suggest.Nearest(at.Value, choices)) > 0):
		_, err := t.Parse(at.Value)
		l.fail(at, "%v", err)
	default:
		l.failures += likeliest.failures
		l.problems = append(l.problems, likeliest.problems[:min(len(likeliest.problems), mostProblems-len(l.problems))]...)
	}
	return nil, false
}

func (l *loader) decodeList(at place, t *engine.Type) (any, bool) {
	before, items := l.failures, make([]any, len(at.Content))
	for i := range items {
		items[i], _ = l.decode(at.item(i), t.Elem)
	}
	if l.failures > before {
		return nil, false
	}
	list, err := t.Coerce(items)
	if err != nil {
		l.fail(at, "%v", err)
	}
	return list, err == nil
}

func (l *loader) decodeRecord(at place, t *engine.Type) (any, bool) {
	before, values := l.failures, t.Defaults()
	for _, s := range l.decodeSettings(at.entries(), t) {
		values = values.With(s.name, s.value)
	}
	if l.failures > before {
		return nil, false
	}
	for _, field := range t.Fields {
		if field.Required && !values.Given(field.Name) {
			l.fail(at, "%s is required; give %s", field.Name, field.Type)
		}
	}
	return values, l.failures == before
}

// A setting gives one parameter a value.
type setting struct {
	name  string
	value any
	at    place
}

// decodeSettings returns the entries that are good.
func (l *loader) decodeSettings(entries []entry, record *engine.Type) []setting {
	var settings []setting
	for _, e := range entries {
		param, ok := l.field(e, record)
		if !ok {
			continue
		}
		if i := slices.IndexFunc(settings, func(s setting) bool { return s.name == param.Name }); i >= 0 {
			l.fail(e.key, "this repeats %s", settings[i].at.path)
		} else if value, ok := l.decode(e.place, param.Type); ok {
			settings = append(settings, setting{param.Name, value, e.place})
		}
	}
	return settings
}

// field finds the parameter that a key names.
func (l *loader) field(e entry, record *engine.Type) (engine.Param, bool) {
	param, ok := record.Field(e.name)
	switch {
	case ok:
		supplyUnit(e.Node, e.name, param)
	case l.refused[e.name]:
	case record == l.params && slices.Contains(sections, e.name):
		l.fail(e.key, "this is a key of the study, not a parameter; remove its indentation")
	default:
		l.fail(e.key, "no such parameter%s", keyHint(e.name, record.Names()))
	}
	return param, ok
}

// supplyUnit gives bare times their unit where the key shows it, as in "duration_ms: [500, 1000]".
func supplyUnit(n *yaml.Node, key string, param engine.Param) {
	if n == nil || key == param.Name || param.Type.Kind != engine.KindDuration {
		return
	}
	if q, err := units.Parse(n.Value); err == nil && q.Unit == "" {
		n.Value += param.Type.Unit
	}
	for i, child := range n.Content {
		if n.Kind == yaml.SequenceNode || i%2 == 1 && n.Content[i-1].Value != "count" {
			supplyUnit(child, key, param)
		}
	}
}

// parent is a path without its last key.
func parent(path string) string { return path[:max(0, strings.LastIndex(path, "."))] }
