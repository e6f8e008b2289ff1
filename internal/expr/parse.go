package expr

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"github.com/airsweep/airsweep/internal/units"
)

// longest bounds the time and the stack that an expression can take.
const longest = 2000

var (
	token = regexp.MustCompile(`^(?s:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|` + "`[^`]*`" +
		`|[\pL_][\pL\d_]*|\.\.|(?:\d+\.\d+|\.\d+|\d+)(?:[eE][+-]?\d+)?|[<>=!]=|.)`)
	unitAfter   = regexp.MustCompile(`^[ \x{a0}\x{202f}]*(?:(\pL+)(/[sh]\b)?|%)`)
	operand     = regexp.MustCompile(`^\s*[\pL\d(._]`)
	connective  = regexp.MustCompile(`^\s*(?i:and|or|in|not)\b`)
	placeholder = regexp.MustCompile(`\$\d+`)
	respelt     = map[string]string{
		"=": "==", "≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "×": "*", "\u00a0": " ",
		"AND": "and", "OR": "or", "NOT": "not", "IN": "in", "True": "true", "False": "false",
	}
)

// A leaf is a quantity, or a name in backquotes. The parser knows neither, so it sees "$0", "$1" and so on.
type leaf struct {
	text     string
	quantity units.Quantity // with no Value for a name
}

func parse(source string) (ast.Node, map[string]leaf, error) {
	switch {
	case len(source) > longest:
		return nil, nil, fmt.Errorf("the expression has %d characters; the limit is %d", len(source), longest)
	case strings.TrimSpace(source) == "":
		return nil, nil, errors.New("the expression is empty")
	}
	plain, leaves, err := liftLeaves(source)
	if err != nil {
		return nil, nil, err
	}
	tree, err := parser.Parse(plain)
	if err != nil {
		cause := err.Error()
		if syntax, ok := errors.AsType[*file.Error](err); ok {
			cause = strings.Replace(syntax.Message, "unexpected token EOF", "it ends too soon", 1)
		}
		return nil, nil, fmt.Errorf("cannot read %q: %s", source, restore(cause, leaves))
	}
	return tree.Node, leaves, nil
}

// restore puts the leaves back as they were typed.
func restore(text string, leaves map[string]leaf) string {
	return placeholder.ReplaceAllStringFunc(text, func(name string) string {
		if l, ok := leaves[name]; ok {
			return l.text
		}
		return name
	})
}

func liftLeaves(source string) (string, map[string]leaf, error) {
	var plain strings.Builder
	leaves := map[string]leaf{}
	lift := func(l leaf) {
		name := "$" + strconv.Itoa(len(leaves))
		leaves[name] = l
		plain.WriteString(" " + name + " ")
	}
	for rest := source; rest != ""; {
		word := token.FindString(rest)
		switch first := word[0]; {
		case first >= '0' && first <= '9', first == '.' && len(word) > 1 && word != "..":
			word += unitAt(rest[len(word):])
			quantity, err := units.Parse(word)
			if err != nil {
				return "", nil, err
			}
			lift(leaf{word, quantity})
		case first == '`' && len(word) > 1:
			lift(leaf{text: word[1 : len(word)-1]})
		case first == '$':
			return "", nil, fmt.Errorf("cannot read %q: write names without $", source)
		case respelt[word] != "":
			plain.WriteString(respelt[word])
		default:
			plain.WriteString(word)
		}
		rest = rest[len(word):]
	}
	return plain.String(), leaves, nil
}

// unitAt returns the start of the text after a number, if that is the number's unit.
func unitAt(text string) string {
	match := unitAfter.FindStringSubmatch(text)
	if match == nil || connective.MatchString(text) {
		return ""
	}
	if rest := text[len(match[0]):]; match[1] == "" && operand.MatchString(rest) && !connective.MatchString(rest) {
		return "" // the remainder, as in "10 % nodes"
	}
	return match[0]
}
