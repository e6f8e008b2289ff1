package command

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/suggest"
)

const seedName = "seed"

// A template is one word of a command: plain text at even places, and a parameter's name at odd ones.
// It is cut up before any value goes in, so a value that looks like a placeholder stays as it is.
type template []string

// Other braces, such as JSON's, are plain text.
var placeholder = regexp.MustCompile(`\{\{[\pL_][\pL\d_.-]*\}\}|\{[\pL_][\pL\d_.-]*\}`)

func (m *model) templates(v engine.Values, param string) ([]template, error) {
	var all []template
	var problems []error
	for i, word := range v.List(param) {
		t, err := m.template(word.(string), v)
		if all = append(all, t); err != nil {
			problems = append(problems, engine.Invalid(fmt.Sprintf("%s[%d]", param, i), "%v", err))
		}
	}
	return all, errors.Join(problems...)
}

func (m *model) template(word string, v engine.Values) (template, error) {
	t, done := template{""}, 0
	for _, span := range placeholder.FindAllStringIndex(word, -1) {
		last, name := len(t)-1, word[span[0]+1:span[1]-1]
		t[last] += word[done:span[0]]
		switch done = span[1]; {
		case name[0] == '{':
			t[last] += name
		case name == seedName, slices.Contains(m.free, name) && v.Get(name) != nil:
			t = append(t, name, "")
		case slices.Contains(m.free, name):
			return nil, fmt.Errorf("{%s} has no value at some points; give it one in every case, or under parameters", name)
		case strings.HasSuffix(t[last], "$"): // a shell's variable
			t[last] += "{" + name + "}"
		default:
			return nil, fmt.Errorf("{%s} is not a parameter (for the braces themselves, write {{%[1]s}})%s",
				name, suggest.Hint(name, append([]string{seedName}, m.free...)))
		}
	}
	t[len(t)-1] += word[done:]
	if strings.Contains(t.expand(v, 0), "\x00") {
		return nil, errors.New("an argument cannot hold the character NUL")
	}
	return t, nil
}

func (t template) uses(name string) bool {
	for i := 1; i < len(t); i += 2 {
		if t[i] == name {
			return true
		}
	}
	return false
}

func (t template) expand(v engine.Values, seed int64) string {
	var word strings.Builder
	for i, part := range t {
		switch {
		case i%2 == 0:
			word.WriteString(part)
		case part == seedName:
			word.WriteString(strconv.FormatInt(seed, 10))
		default:
			word.WriteString(spell(v.Get(part)))
		}
	}
	return word.String()
}

// spell writes a value for the program. A list has commas and no brackets, as most programs' flags take it.
func spell(value any) string {
	list, ok := value.([]any)
	if !ok {
		return engine.Format(value)
	}
	items := make([]string, len(list))
	for i, item := range list {
		if items[i] = spell(item); isList(item) {
			items[i] = "[" + items[i] + "]"
		}
	}
	return strings.Join(items, ",")
}

func isList(value any) bool {
	_, ok := value.([]any)
	return ok
}
