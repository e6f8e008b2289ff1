package yamledit

import (
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

func (d *document) splice(from, to int, with string) string {
	return d.text[:from] + with + d.text[max(from, to):]
}

// replace puts a value in the place of parent.Content[at].
func (d *document) replace(parent *yaml.Node, at int, value *yaml.Node) string {
	old := parent.Content[at]
	from, to := d.start(old), d.end(old)
	if isFlow(parent) || parent.Kind == yaml.SequenceNode {
		return d.overwrite(from, to, d.inline(value))
	}
	key := parent.Content[at-1]
	if old.Line == key.Line && old.Value+old.Tag != "!!null" && isFlow(value) == isCollection(value) {
		return d.overwrite(from, to, d.inline(value))
	}
	// The value starts, or will start, on a line of its own. The key's line keeps its comment.
	colon := min(d.end(key)+len(":"), len(d.text))
	comment := d.text[colon:d.lineEnd(colon)]
	if old.Line == key.Line {
		comment = d.commentAfter(old)
	}
	return d.splice(colon, d.lineEnd(to), d.afterKey(value, key.Column-1, comment))
}

// overwrite replaces a stretch of text, and keeps a comment after it in its column if there is room.
func (d *document) overwrite(from, to int, with string) string {
	to = max(from, to)
	rest := d.text[to:d.lineEnd(to)]
	gap := len(rest) - len(strings.TrimLeft(rest, " "))
	if gap > 1 && strings.HasPrefix(rest[gap:], "#") && !strings.Contains(d.text[from:to], "\n") {
		room := utf8.RuneCountInString(d.text[from:to]) + gap - utf8.RuneCountInString(with)
		with, to = with+strings.Repeat(" ", max(room, 2)), to+gap
	}
	return d.splice(from, to, with)
}

// extend adds the entries of more to the end of a collection of the same kind.
func (d *document) extend(collection, more *yaml.Node, comment string) string {
	if len(collection.Content) == 0 {
		return d.splice(d.start(collection), d.end(collection), d.inline(more))
	}
	end := d.end(collection.Content[len(collection.Content)-1])
	if isFlow(collection) {
		return d.splice(end, end, ", "+d.entries(more))
	}
	end = d.lineEnd(end)
	return d.splice(end, end, d.block(more, collection.Column-1, comment))
}

// cut removes the entry made of parent.Content[first] to parent.Content[last].
func (d *document) cut(parent *yaml.Node, first, last int) string {
	from, to := d.start(parent.Content[first]), d.end(parent.Content[last])
	sharesDash := parent.Kind == yaml.MappingNode && strings.TrimSpace(d.text[d.lineStart(from):from]) != ""
	switch {
	case !isFlow(parent) && !sharesDash:
		return d.splice(d.lineStart(from), min(d.lineEnd(to)+1, len(d.text)), d.commentLines(from, to))
	case last+1 < len(parent.Content):
		to = d.start(parent.Content[last+1])
	case first > 0:
		from = d.end(parent.Content[first-1])
	}
	return d.splice(from, to, "")
}

// commentLines returns the lines between two offsets that hold only a comment, which outlive their entry.
func (d *document) commentLines(from, to int) string {
	var kept strings.Builder
	for line := range strings.Lines(d.text[from:max(from, to)]) {
		if strings.HasPrefix(strings.TrimSpace(line), "#") {
			kept.WriteString(line)
		}
	}
	return kept.String()
}
