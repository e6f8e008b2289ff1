// Package yamledit changes values in a YAML text and leaves the rest as it was typed: comments, order,
// blank lines and alignment.
//
// An edit is made twice: on the parsed tree, which is easy to get right, and by splicing the text, which
// keeps the most. The splice is used if it parses to the edited tree. Otherwise, as with anchors or folded
// text, the tree is written out, which keeps comments and order but not spacing.
package yamledit

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// An Op is a kind of edit.
type Op string

// The kinds of edit.
const (
	Set    Op = "set"    // give Path the Value, making the maps that lead to it
	Append Op = "append" // add the items of the list Value to the list at Path
	Remove Op = "remove" // take Path away, and a top-level map that this empties
)

// An Edit is one change.
type Edit struct {
	Op Op `json:"op"`
	// Path holds keys, and positions in lists counted from 0.
	Path []string `json:"path"`
	// Value is YAML, and so may be JSON.
	Value string `json:"value"`
	// From is a path that Set removes first. The comment on its line moves to the new entry.
	From []string `json:"from"`
}

// Apply returns the text, whose lines end in "\n", after the edit.
func Apply(text string, edit Edit) (string, error) {
	if len(edit.Path) == 0 {
		return "", errors.New("the edit has no path")
	}
	if edit.Op == Remove {
		return remove(text, edit.Path)
	}
	value, err := parseValue(edit.Value)
	if err != nil {
		return "", err
	}
	switch {
	case edit.Op == Append && value.Kind == yaml.SequenceNode:
		return add(text, edit.Path, value)
	case edit.Op != Set:
		return "", fmt.Errorf("%q is not an edit that takes this value", edit.Op)
	case len(edit.From) > 0:
		return move(text, edit.From, edit.Path, value)
	}
	return set(text, edit.Path, value, "")
}

func move(text string, from, to []string, value *yaml.Node) (string, error) {
	d, err := parse(text)
	if err != nil {
		return "", err
	}
	comment := ""
	if parent, at, depth := d.find(from); depth == len(from) {
		comment = d.commentAfter(parent.Content[at])
	}
	if text, err = remove(text, from); err != nil {
		return "", err
	}
	return set(text, to, value, comment)
}

func set(text string, path []string, value *yaml.Node, comment string) (string, error) {
	d, err := parse(text)
	if err != nil {
		return "", err
	}
	parent, at, depth := d.find(path)
	holder := d.root
	if depth > 0 {
		holder = parent.Content[at]
	}
	if depth == len(path) && holder.Kind == value.Kind && len(value.Content) > 0 && holdsComments(holder) {
		return piecewise(text, path, holder, value)
	}
	if depth == len(path) || isNull(holder) {
		value = nest(path[depth:], value)
		spliced := d.replace(parent, at, value)
		value.LineComment = holder.LineComment
		parent.Content[at] = value
		return d.settle(spliced)
	}
	if holder.Kind != yaml.MappingNode {
		return "", fmt.Errorf("there is no %s to change", strings.Join(path[:depth+1], "."))
	}
	entry := nest(path[depth:], value)
	spliced := d.extend(holder, entry, comment)
	holder.Content = append(holder.Content, entry.Content...)
	return d.settle(spliced)
}

func add(text string, path []string, items *yaml.Node) (string, error) {
	d, err := parse(text)
	if err != nil {
		return "", err
	}
	parent, at, depth := d.find(path)
	if depth < len(path) || isNull(parent.Content[at]) {
		return set(text, path, items, "")
	}
	list := parent.Content[at]
	switch {
	case list.Kind != yaml.SequenceNode:
		return "", fmt.Errorf("%s is not a list", strings.Join(path, "."))
	case len(list.Content) == 0:
		return set(text, path, items, "")
	}
	spliced := d.extend(list, items, "")
	list.Content = append(list.Content, items.Content...)
	return d.settle(spliced)
}

func remove(text string, path []string) (string, error) {
	d, err := parse(text)
	if err != nil {
		return "", err
	}
	parent, at, depth := d.find(path)
	if depth < len(path) {
		return text, nil
	}
	first := at + 1 - stride(parent)
	if len(parent.Content) == stride(parent) && depth > 1 {
		if depth == 2 && parent.Kind == yaml.MappingNode {
			return remove(text, path[:1])
		}
		return set(text, path[:depth-1], &yaml.Node{Kind: parent.Kind, Style: yaml.FlowStyle}, "")
	}
	spliced := d.cut(parent, first, at)
	parent.Content = slices.Delete(parent.Content, first, at+1)
	return d.settle(spliced)
}

// settle chooses between the spliced text and the edited tree.
func (d *document) settle(spliced string) (string, error) {
	if again, err := parse(spliced); err == nil && same(again.root, d.root) {
		return spliced, nil
	}
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	if err := errors.Join(encoder.Encode(d.file), encoder.Close()); err != nil {
		return "", err
	}
	if _, err := parse(out.String()); err != nil {
		return "", fmt.Errorf("this change must be made in the text, since it would leave a mistake: %w", err)
	}
	return out.String(), nil
}

// find follows a path as far as it leads. What it reached, depth steps down, is parent.Content[at].
// An alias on the way becomes a copy, so that an edit through it leaves the original alone.
func (d *document) find(path []string) (parent *yaml.Node, at, depth int) {
	for node := d.root; depth < len(path); depth++ {
		next := child(node, path[depth])
		if next < 0 {
			break
		}
		if target := node.Content[next].Alias; target != nil {
			node.Content[next] = clone(target)
		}
		parent, at, node = node, next, node.Content[next]
	}
	return parent, at, depth
}

func child(node *yaml.Node, step string) int {
	switch node.Kind {
	case yaml.MappingNode:
		for i := 0; i < len(node.Content); i += 2 {
			if node.Content[i].Value == step {
				return i + 1
			}
		}
	case yaml.SequenceNode:
		if i, err := strconv.Atoi(step); err == nil && i >= 0 && i < len(node.Content) {
			return i
		}
	}
	return -1
}

// stride is how many nodes make one entry of a collection.
func stride(node *yaml.Node) int {
	if node.Kind == yaml.MappingNode {
		return 2
	}
	return 1
}

// nest wraps a value in a map for each key.
func nest(keys []string, value *yaml.Node) *yaml.Node {
	for _, key := range slices.Backward(keys) {
		value = &yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{scalar(key), value}}
	}
	return value
}

// clone copies a node without its anchors, comments and places in the text.
func clone(node *yaml.Node) *yaml.Node {
	twin := &yaml.Node{Kind: node.Kind, Style: node.Style, Tag: node.Tag, Value: node.Value, Alias: node.Alias}
	for _, item := range node.Content {
		twin.Content = append(twin.Content, clone(item))
	}
	return twin
}

func same(a, b *yaml.Node) bool {
	return a.Kind == b.Kind && a.Value == b.Value && a.Anchor == b.Anchor && slices.EqualFunc(a.Content, b.Content, same)
}

func isNull(node *yaml.Node) bool { return node.Kind == yaml.ScalarNode && node.Tag == "!!null" }
