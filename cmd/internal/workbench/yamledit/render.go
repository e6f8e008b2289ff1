package yamledit

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// parseValue reads a new value, and styles it as a person would write it.
func parseValue(text string) (*yaml.Node, error) {
	var file yaml.Node
	if err := yaml.Unmarshal([]byte(text), &file); err != nil || len(file.Content) == 0 {
		return nil, fmt.Errorf("%.60q is not a value; check its brackets and quotes", text)
	}
	value, err := restyle(file.Content[0])
	if err == nil && value.Kind == yaml.SequenceNode && isLong(value) {
		value.Style = 0
	}
	return value, err
}

// isLong reports whether a list reads better with a line for each item.
func isLong(list *yaml.Node) bool {
	const mostInALine = 6
	return slices.ContainsFunc(list.Content, func(item *yaml.Node) bool {
		return item.Kind == yaml.MappingNode || isCollection(item) && len(list.Content) > mostInALine
	})
}

func restyle(node *yaml.Node) (*yaml.Node, error) {
	switch node.Kind {
	case yaml.AliasNode:
		return nil, errors.New("an alias can be written only in the text")
	case yaml.ScalarNode:
		return scalar(node.Value), nil
	}
	styled := &yaml.Node{Kind: node.Kind, Style: yaml.FlowStyle}
	for _, item := range node.Content {
		item, err := restyle(item)
		if err != nil {
			return nil, err
		}
		styled.Content = append(styled.Content, item)
	}
	return styled, nil
}

var (
	needsNoQuotes = regexp.MustCompile(`^-?[\pL\pN_.(/+]([\pL\pN_.()/+*<>=% -]*[\pL\pN_.)/%])?$`)
	jsonLiteral   = regexp.MustCompile(`^(true|false|-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?)$`)
)

func scalar(text string) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	if !needsNoQuotes.MatchString(text) || strings.EqualFold(text, "null") {
		node.Style = yaml.DoubleQuotedStyle
	}
	return node
}

func isCollection(node *yaml.Node) bool {
	return node.Kind == yaml.MappingNode || node.Kind == yaml.SequenceNode
}

// inline writes a value on one line. A document that is JSON stays so.
func (d *document) inline(node *yaml.Node) string {
	switch {
	case node.Kind == yaml.MappingNode:
		return "{" + d.entries(node) + "}"
	case node.Kind == yaml.SequenceNode:
		return "[" + d.entries(node) + "]"
	case d.isJSON() && !jsonLiteral.MatchString(node.Value):
		return string(appendString(nil, node.Value))
	case node.Style == yaml.DoubleQuotedStyle:
		return strconv.Quote(node.Value)
	}
	return node.Value
}

func (d *document) isJSON() bool {
	return isFlow(d.root) && len(d.root.Content) > 0 && d.root.Content[0].Style == yaml.DoubleQuotedStyle
}

// entries writes what stands between a collection's brackets.
func (d *document) entries(collection *yaml.Node) string {
	var out strings.Builder
	for i, item := range collection.Content {
		if i%stride(collection) == 1 {
			out.WriteString(": ")
		} else if i > 0 {
			out.WriteString(", ")
		}
		out.WriteString(d.inline(item))
	}
	return out.String()
}

// block writes each entry of a collection after a line end.
func (d *document) block(collection *yaml.Node, indent int, comment string) string {
	var out strings.Builder
	for i := 0; i < len(collection.Content); i += stride(collection) {
		out.WriteString("\n" + strings.Repeat(" ", max(indent, 0)))
		if item := collection.Content[i]; collection.Kind == yaml.SequenceNode {
			out.WriteString("- " + d.inline(item))
		} else {
			out.WriteString(d.inline(item) + ":" + d.afterKey(collection.Content[i+1], indent, comment))
		}
	}
	return out.String()
}

// afterKey writes what follows a key's colon. The comment goes to the innermost key.
func (d *document) afterKey(value *yaml.Node, indent int, comment string) string {
	switch {
	case !isCollection(value) || isFlow(value):
		return " " + d.inline(value) + comment
	case value.Kind == yaml.MappingNode:
		return d.block(value, indent+2, comment)
	}
	return comment + d.block(value, indent+2, "")
}
