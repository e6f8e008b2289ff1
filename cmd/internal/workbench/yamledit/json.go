package yamledit

import (
	"encoding/json"
	"fmt"

	"go.yaml.in/yaml/v3"
)

// These bound what aliases expand to. An alias may even hold itself.
const (
	mostJSONBytes = 64 << 20
	deepest       = 100
)

// JSON returns a text's data in its own order, with every scalar but null as the string that was typed.
func JSON(text string) (json.RawMessage, error) {
	d, err := parse(text)
	if err != nil {
		return nil, err
	}
	data, ok := appendJSON(nil, d.root, 0)
	if !ok {
		return nil, fmt.Errorf("the text passes the limit of %d levels or %d MiB", deepest, mostJSONBytes>>20)
	}
	return data, nil
}

func appendJSON(b []byte, node *yaml.Node, depth int) (_ []byte, ok bool) {
	switch {
	case len(b) > mostJSONBytes || depth > deepest:
		return nil, false
	case node.Kind == yaml.AliasNode:
		return appendJSON(b, node.Alias, depth+1)
	case isNull(node):
		return append(b, "null"...), true
	case node.Kind == yaml.ScalarNode:
		return appendString(b, node.Value), true
	}
	brackets := "[]"
	if node.Kind == yaml.MappingNode {
		brackets = "{}"
	}
	b = append(b, brackets[0])
	for i := stride(node) - 1; i < len(node.Content); i += stride(node) {
		if i >= stride(node) {
			b = append(b, ',')
		}
		if node.Kind == yaml.MappingNode {
			b = append(appendString(b, node.Content[i-1].Value), ':')
		}
		if b, ok = appendJSON(b, node.Content[i], depth+1); !ok {
			return nil, false
		}
	}
	return append(b, brackets[1]), true
}

func appendString(b []byte, text string) []byte {
	quoted, _ := json.Marshal(text) // a string cannot fail
	return append(b, quoted...)
}
