package yamledit

import (
	"errors"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

// A document is a text with its tree.
type document struct {
	text  string
	lines []int // the offset at which each starts
	file  *yaml.Node
	root  *yaml.Node // a map
}

func parse(text string) (*document, error) {
	d := &document{text: text, lines: []int{0}, file: &yaml.Node{}}
	if err := yaml.Unmarshal([]byte(text), d.file); err != nil {
		return nil, err
	}
	if len(d.file.Content) == 0 || d.file.Content[0].Kind != yaml.MappingNode {
		return nil, errors.New("the text is not a map of keys and values")
	}
	d.root = d.file.Content[0]
	for i := range len(text) {
		if text[i] == '\n' {
			d.lines = append(d.lines, i+1)
		}
	}
	return d, nil
}

// start is the offset of a node's first character. For a node that is not in the text it is a guess, like
// every offset here: settle finds out.
func (d *document) start(node *yaml.Node) int {
	if node.Line < 1 || node.Line > len(d.lines) {
		return len(d.text)
	}
	at := d.lines[node.Line-1]
	for range node.Column - 1 {
		_, size := utf8.DecodeRuneInString(d.text[at:])
		at += size
	}
	return at
}

// end is the offset after a node's last character, which the parser does not tell.
func (d *document) end(node *yaml.Node) int {
	switch last := len(node.Content) - 1; {
	case isFlow(node) && last < 0:
		return d.afterBracket(d.start(node))
	case isFlow(node):
		return d.afterBracket(d.end(node.Content[last]))
	case last >= 0:
		return d.end(node.Content[last])
	case node.Style&(yaml.DoubleQuotedStyle|yaml.SingleQuotedStyle) != 0:
		return d.afterQuote(d.start(node))
	case node.Kind == yaml.AliasNode:
		return min(d.start(node)+len("*")+len(node.Value), len(d.text))
	}
	return min(d.start(node)+len(node.Value), len(d.text))
}

func (d *document) afterBracket(at int) int {
	for ; at < len(d.text); at++ {
		switch d.text[at] {
		case ']', '}':
			return at + 1
		case '#':
			at = d.lineEnd(at)
		}
	}
	return len(d.text)
}

func (d *document) afterQuote(open int) int {
	for at := open + 1; at < len(d.text); at++ {
		switch quote := d.text[open]; {
		case quote == '"' && d.text[at] == '\\', quote == '\'' && strings.HasPrefix(d.text[at:], "''"):
			at++
		case d.text[at] == quote:
			return at + 1
		}
	}
	return len(d.text)
}

func (d *document) lineStart(at int) int { return strings.LastIndexByte(d.text[:at], '\n') + 1 }

// lineEnd is the offset of the line's "\n", or of the end of the text.
func (d *document) lineEnd(at int) int {
	if n := strings.IndexByte(d.text[at:], '\n'); n >= 0 {
		return at + n
	}
	return len(d.text)
}

// commentAfter returns the comment that follows a node on its last line, with the space before it.
func (d *document) commentAfter(node *yaml.Node) string {
	end := d.end(node)
	if rest := d.text[end:d.lineEnd(end)]; strings.HasPrefix(strings.TrimSpace(rest), "#") {
		return rest
	}
	return ""
}

func isFlow(node *yaml.Node) bool { return node.Style&yaml.FlowStyle != 0 }
