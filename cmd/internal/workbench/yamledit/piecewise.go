package yamledit

import (
	"slices"
	"strconv"

	"go.yaml.in/yaml/v3"
)

// holdsComments reports whether replacing a collection as a whole would lose a comment.
func holdsComments(node *yaml.Node) bool {
	return slices.ContainsFunc(node.Content, func(item *yaml.Node) bool {
		return item.HeadComment+item.LineComment+item.FootComment != "" || holdsComments(item)
	})
}

// A step is part of an edit.
type step func(text string) (string, error)

// piecewise turns one collection into another of its kind by changing only the entries that differ.
func piecewise(text string, path []string, old, fresh *yaml.Node) (_ string, err error) {
	plan := listSteps
	if old.Kind == yaml.MappingNode {
		plan = mapSteps
	}
	for _, next := range plan(slices.Clip(path), old, fresh) {
		if text, err = next(text); err != nil {
			return "", err
		}
	}
	return text, nil
}

func setting(path []string, value *yaml.Node) step {
	return func(text string) (string, error) { return set(text, path, value, "") }
}

func removing(path []string) step {
	return func(text string) (string, error) { return remove(text, path) }
}

func mapSteps(path []string, old, fresh *yaml.Node) (steps []step) {
	for i := 0; i < len(fresh.Content); i += 2 {
		key, value := fresh.Content[i].Value, fresh.Content[i+1]
		if at := child(old, key); at < 0 || !same(old.Content[at], value) {
			steps = append(steps, setting(append(path, key), value))
		}
	}
	for i := 0; i < len(old.Content); i += 2 {
		if key := old.Content[i].Value; child(fresh, key) < 0 {
			steps = append(steps, removing(append(path, key)))
		}
	}
	return steps
}

// listSteps pairs items from the start, except that a shorter list keeps the end that it shares with the old one.
func listSteps(path []string, old, fresh *yaml.Node) (steps []step) {
	before, after := old.Content, fresh.Content
	for len(before) > len(after) && len(after) > 0 && same(before[len(before)-1], after[len(after)-1]) {
		before, after = before[:len(before)-1], after[:len(after)-1]
	}
	for i := len(before) - 1; i >= 0; i-- {
		if item := append(slices.Clone(path), strconv.Itoa(i)); i >= len(after) {
			steps = append(steps, removing(item))
		} else if !same(before[i], after[i]) {
			steps = append(steps, setting(item, after[i]))
		}
	}
	if len(after) > len(before) {
		more := &yaml.Node{Kind: yaml.SequenceNode, Content: after[len(before):]}
		steps = append(steps, func(text string) (string, error) { return add(text, path, more) })
	}
	return steps
}
