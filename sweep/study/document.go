package study

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/airsweep/airsweep/internal/suggest"
)

const (
	maxDepth = 64
	// maxAliased bounds what aliases may add to a file, in values, with 64 bytes of text counting as one more.
	maxAliased = 500_000
)

var (
	syntaxError  = regexp.MustCompile(`^yaml: (?:line (\d+): )?((?s).*)`)
	jsonEscape   = regexp.MustCompile(`\\(?:u[dD][89abAB][[:xdigit:]]{2}\\u[[:xdigit:]]{4}|.)`)
	slashComment = regexp.MustCompile(`(?m)^\s*//`)
	pastedIndent = regexp.MustCompile(`(?m)^[ \x{a0}-]*(?:\w+[ \x{a0}]*:[ \x{a0}]*)?`)
)

// parseDocument returns a tree of plain maps, lists and scalars, with no aliases or repeated keys, or nil.
func (f *findings) parseDocument(text []byte) *yaml.Node {
	root := &yaml.Node{Kind: yaml.MappingNode, Line: 1, Column: 1}
	decoder := yaml.NewDecoder(bytes.NewReader(forYAML(text)))
	for found := false; ; {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return f.simplify(place{Node: root})
		case err != nil:
			f.failSyntax(text, err)
			return nil
		case isNull(document.Content[0]):
		case found:
			f.fail(place{Node: &document}, "a second document starts here; a file holds one study")
			return nil
		default:
			root, found = document.Content[0], true
		}
	}
}

// forYAML mends what the parser would trip on: JSON's escapes for "/" and for characters such as emoji,
// and the no-break spaces around keys in text copied from a web page.
func forYAML(text []byte) []byte {
	if json.Valid(text) {
		return jsonEscape.ReplaceAllFunc(bytes.ReplaceAll(text, []byte("\t"), []byte(" ")), func(escape []byte) []byte {
			var plain string
			if (len(escape) > 2 || escape[1] == '/') && json.Unmarshal([]byte(`"`+string(escape)+`"`), &plain) == nil {
				return []byte(plain)
			}
			return escape
		})
	}
	if !bytes.Contains(text, []byte("\u00a0")) {
		return text
	}
	return pastedIndent.ReplaceAllFunc(text, func(indent []byte) []byte {
		return bytes.ReplaceAll(indent, []byte("\u00a0"), []byte(" "))
	})
}

func (f *findings) failSyntax(text []byte, err error) {
	at, cause := place{Node: &yaml.Node{Line: 1}}, err.Error()
	if match := syntaxError.FindStringSubmatch(cause); match != nil {
		line, _ := strconv.Atoi(match[1])
		at.Line, cause = max(line, 1), match[2]
	}
	tab := tabbedLine(text)
	switch {
	case strings.Contains(cause, "max depth"):
		cause = "lists and maps are nested too deeply; the limit is " + strconv.Itoa(maxDepth)
	case tab > 0 && (strings.Contains(cause, "tab") || strings.Contains(cause, "cannot start any token")):
		at.Line, cause = tab, "this line is indented with a tab; YAML needs spaces"
	case bytes.HasPrefix(bytes.TrimSpace(text), []byte("```")):
		cause = "remove the lines of ``` around the study"
	case slashComment.Match(text):
		cause += "; a comment starts with #, not //"
	case strings.Contains(cause, "mapping values are not allowed"):
		cause += `; check the indentation, and quote a value that holds ": "`
	case strings.Contains(cause, "escape"), strings.Contains(cause, "hexdecimal"):
		cause += `; put a path with backslashes in 'single quotes'`
	case strings.Contains(cause, "expected key"), strings.Contains(cause, "expected ':'"):
		cause += "; check the indentation and colons from here on"
	}
	f.fail(at, "this is not valid YAML: %s", cause)
}

// tabbedLine is the first that is indented with a tab, or 0.
func tabbedLine(text []byte) int {
	number := 0
	for line := range bytes.Lines(text) {
		if number++; bytes.HasPrefix(bytes.TrimLeft(line, " "), []byte("\t")) {
			return number
		}
	}
	return 0
}

func (f *findings) simplify(root place) *yaml.Node {
	s := simplifier{findings: f}
	if tree := s.visit(root, 0, false); !s.stopped {
		return tree
	}
	return nil
}

type simplifier struct {
	*findings
	aliased int
	stopped bool
}

// visit copies what an alias stands for, so that every place in the tree can be edited alone.
func (s *simplifier) visit(at place, depth int, copying bool) *yaml.Node {
	n, where := at.Node, at
	if n.Kind == yaml.AliasNode {
		n, copying = n.Alias, true
	}
	if copying {
		s.aliased += 1 + len(n.Value)/64
	}
	switch {
	case s.stopped:
	case s.aliased > maxAliased:
		s.fail(where, "aliases expand to too many values; the limit is %d", maxAliased)
		s.stopped = true
	case depth > maxDepth:
		s.fail(place{Node: at.Node}, "lists and maps are nested too deeply; the limit is %d", maxDepth)
		s.stopped = true
	case n.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(n.Tag, "!!"):
		s.fail(where, "YAML takes a leading ! for a tag; put the whole value in quotes")
	}
	plain := &yaml.Node{Kind: n.Kind, Style: n.Style & yaml.FlowStyle, Value: n.Value, Line: at.Line, Column: at.Column}
	switch {
	case s.stopped:
	case n.Kind == yaml.MappingNode:
		s.visitMap(place{n, at.path}, plain, depth, copying)
	case n.Kind == yaml.SequenceNode:
		plain.Content = make([]*yaml.Node, len(n.Content))
		for i, item := range n.Content {
			plain.Content[i] = s.visit(place{item, at.path}, depth+1, copying)
		}
	case n.Style&^yaml.TaggedStyle != 0, n.Style != 0 && n.Tag == "!!str", strings.Contains(n.Value, "\n"):
		plain.Style = yaml.DoubleQuotedStyle
	case n.Tag == "!!null":
		plain.Tag, plain.Value = n.Tag, "null"
	}
	return plain
}

func (s *simplifier) visitMap(at place, plain *yaml.Node, depth int, copying bool) {
	lines := map[string]int{}
	var merged []*yaml.Node
	for i := 0; i < len(at.Content) && !s.stopped; i += 2 {
		key := s.visit(place{at.Content[i], at.path}, depth+1, copying)
		value := s.visit(at.child(key.Value, at.Content[i+1]), depth+1, copying)
		switch first, repeated := lines[key.Value]; {
		case s.stopped:
		case key.Kind != yaml.ScalarNode:
			s.fail(place{key, at.path}, "a key must be a word, not a list or a map")
		case at.Content[i].Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			merged = append(merged, value.Content...)
		case at.Content[i].Tag == "!!merge":
			merged = append(merged, value)
		case repeated:
			s.fail(at.child(key.Value, key), "this key is repeated; it is first given on line %d", first)
		default:
			if key.Value == "<<" {
				key.Style = yaml.DoubleQuotedStyle
			}
			lines[key.Value], plain.Content = key.Line, append(plain.Content, key, value)
		}
	}
	for _, other := range merged {
		if other.Kind != yaml.MappingNode {
			s.fail(place{other, at.path}, "<< needs a map to merge")
			continue
		}
		for pair := range slices.Chunk(other.Content, 2) {
			if _, given := lines[pair[0].Value]; !given {
				lines[pair[0].Value], plain.Content = pair[0].Line, append(plain.Content, pair...)
			}
		}
	}
}

func isNull(n *yaml.Node) bool   { return n == nil || n.Tag == "!!null" }
func isQuoted(n *yaml.Node) bool { return n.Style&yaml.DoubleQuotedStyle != 0 }

// shape names what was found where something else was expected.
func shape(n *yaml.Node) string {
	switch {
	case isNull(n):
		return "nothing"
	case n.Kind == yaml.MappingNode:
		return "a map"
	case n.Kind == yaml.SequenceNode:
		return "a list"
	}
	return strconv.Quote(n.Value)
}

// An entry is one key of a map. Its place is that of the value.
type entry struct {
	place
	name string
	key  place
}

// entries lists the keys of a map, and nothing for anything else.
func (p place) entries() []entry {
	if p.Node == nil || p.Kind != yaml.MappingNode {
		return nil
	}
	list := make([]entry, 0, len(p.Content)/2)
	for pair := range slices.Chunk(p.Content, 2) {
		list = append(list, entry{p.child(pair[0].Value, pair[1]), pair[0].Value, p.child(pair[0].Value, pair[0])})
	}
	return list
}

// get returns a key's value, whose Node is nil if the key is missing.
func (p place) get(key string) place {
	if p.Node != nil && p.Kind == yaml.MappingNode {
		for pair := range slices.Chunk(p.Content, 2) {
			if pair[0].Value == key {
				return p.child(key, pair[1])
			}
		}
	}
	return p.child(key, nil)
}

// section is like entries, but complains about anything other than a map or nothing.
func (f *findings) section(at place, example string) []entry {
	if !isNull(at.Node) && at.Kind != yaml.MappingNode {
		f.fail(at, "expected a map such as %s, not %s", example, shape(at.Node))
	}
	return at.entries()
}

// onlyKeys reports whether a map has no keys but these.
func (f *findings) onlyKeys(at place, keys ...string) bool {
	before := f.failures
	for _, e := range at.entries() {
		if !slices.Contains(keys, e.name) {
			f.fail(e.key, "no such key%s", keyHint(e.name, keys))
		}
	}
	return f.failures == before
}

func keyHint(name string, names []string) string {
	if strings.ContainsAny(name, ":=") {
		return "; write a colon and a space between a key and its value"
	}
	return suggest.Hint(name, names)
}
