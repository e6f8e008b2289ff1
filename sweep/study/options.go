package study

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/suggest"
)

// Options are written into the tree, so they are checked like the rest and are frozen with it.
// Their nodes have these in place of a line.
const (
	lineOfSet   = -1
	lineOfSeeds = -2
)

func (l *loader) applyOptions() {
	for _, pair := range l.options.Set {
		key, value, ok := strings.Cut(pair, "=")
		if key = strings.TrimSpace(key); !ok || key == "" {
			l.fail(place{Node: &yaml.Node{Line: lineOfSet}}, "%q is not name=value, as in --set nodes=49", pair)
			continue
		}
		l.set(key, value)
	}
	if l.options.Seeds != 0 {
		put(l.root.Node, "seeds", flagValue(strconv.Itoa(l.options.Seeds), lineOfSeeds))
	}
}

func (l *loader) set(key, value string) {
	param, declared := l.params.Field(key)
	switch axis := l.root.get("cases").get(key); {
	case key == "model":
	case declared:
		n := l.setValue(key, value, param.Type.Kind != engine.KindText)
		supplyUnit(n, key, param)
		l.fix(param.Name, n)
	case axis.Node != nil:
		l.keepCase(axis, place{flagValue(value, lineOfSet), key})
	case slices.Contains([]string{"name", "log", "seeds"}, key) && !l.names(key):
		put(l.root.Node, key, l.setValue(key, value, key == "seeds"))
	default:
		l.fix(key, l.setValue(key, value, true))
	}
}

// setValue reads lists and maps as YAML, and takes anything else as it was typed.
func (l *loader) setValue(key, value string, structured bool) *yaml.Node {
	if !structured || strings.IndexAny(strings.TrimSpace(value), `[{"`) != 0 {
		return flagValue(value, lineOfSet)
	}
	var inner findings
	tree := inner.parseDocument([]byte(value))
	for _, p := range inner.problems {
		l.fail(place{&yaml.Node{Line: lineOfSet}, key}, "%s", p.Cause)
	}
	if tree != nil {
		markAsSet(tree)
	}
	return tree
}

func markAsSet(n *yaml.Node) {
	n.Line = lineOfSet
	for _, child := range n.Content {
		markAsSet(child)
	}
}

func flagValue(text string, line int) *yaml.Node {
	n := &yaml.Node{Kind: yaml.ScalarNode, Value: strings.ToValidUTF8(text, "\ufffd"), Line: line}
	if n.ShortTag() == "!!null" || text == "<<" || text != strings.TrimSpace(text) || strings.Contains(text, "\n") {
		n.Style = yaml.DoubleQuotedStyle
	}
	return n
}

// mentions lists the maps whose keys are parameters.
func (l *loader) mentions() []place {
	maps := []place{l.root.get("parameters"), l.root.get("sweep"), l.root.get("sample").get("ranges"), l.root.get("derive")}
	for _, axis := range l.root.get("cases").entries() {
		for _, c := range axis.entries() {
			maps = append(maps, c.place)
		}
	}
	return maps
}

// names reports whether the study gives a parameter anywhere.
func (l *loader) names(key string) bool {
	return slices.ContainsFunc(l.mentions(), func(at place) bool { return at.get(key).Node != nil })
}

// fix gives a parameter one value at every point.
func (l *loader) fix(name string, value *yaml.Node) {
	if value == nil {
		return
	}
	ranges := l.root.get("sample").get("ranges")
	sampled := len(ranges.entries())
	for _, at := range l.mentions() {
		remove(at, func(key string) bool {
			param, _ := l.params.Field(key)
			return key == name || param.Name == name
		})
	}
	if sampled > 0 && len(ranges.Content) == 0 {
		remove(l.root, func(key string) bool { return key == "sample" })
	}
	if isNull(l.root.get("parameters").Node) {
		put(l.root.Node, "parameters", &yaml.Node{Kind: yaml.MappingNode})
	}
	if parameters := l.root.get("parameters"); parameters.Kind == yaml.MappingNode {
		put(parameters.Node, name, value)
	}
}

func (l *loader) keepCase(axis, label place) {
	if axis.get(label.Value).Node != nil {
		remove(axis, func(key string) bool { return key != label.Value })
		return
	}
	var labels []string
	for _, c := range axis.entries() {
		labels = append(labels, c.name)
	}
	l.fail(label, "%q is not a case%s", label.Value, suggest.Hint(label.Value, labels))
}

func put(m *yaml.Node, key string, value *yaml.Node) {
	if value == nil {
		return
	}
	for pair := range slices.Chunk(m.Content, 2) {
		if pair[0].Value == key {
			pair[1] = value
			return
		}
	}
	m.Content = append(m.Content, flagValue(key, lineOfSet), value)
}

func remove(at place, unwanted func(key string) bool) {
	if at.Node == nil || at.Kind != yaml.MappingNode {
		return
	}
	var rest []*yaml.Node
	for pair := range slices.Chunk(at.Content, 2) {
		if !unwanted(pair[0].Value) {
			rest = append(rest, pair...)
		}
	}
	at.Content = rest
}

func encode(root *yaml.Node) ([]byte, error) {
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	root.Style = 0
	if err := encoder.Encode(root); err != nil {
		return nil, err
	}
	err := encoder.Close()
	return text.Bytes(), err
}
