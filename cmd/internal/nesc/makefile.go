package nesc

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/text"
)

// ReadMakefile learns an application from its Makefile, without running make. If tinyos is empty, the tree is
// the one that TINYOS_ROOT_DIR or TOSROOT names, if any.
func ReadMakefile(dir, tinyos string) (App, error) {
	path := filepath.Join(dir, "Makefile")
	data, err := os.ReadFile(path)
	if err != nil {
		return App{}, fault.Inputf("%w; name an application's folder, or give --component", err)
	}
	m, err := parseMakefile(data)
	if err != nil {
		return App{}, fault.Inputf("%s:%w", path, err)
	}
	app, err := m.app(dir, tinyos)
	if err != nil {
		return App{}, fault.Inputf("%s: %w", path, err)
	}
	return app, nil
}

// A makefile is its variables, not yet expanded.
type makefile struct {
	variables map[string]string
	steps     int
	// marksTree has the treeVariables expand to their marks.
	marksTree bool
}

// treeVariables are marked by nesC's %T, since the tree may be chosen after the Makefile is read.
var treeVariables = map[string]string{"TINYOS_OS_DIR": "%T", "TOSDIR": "%T", "TINYOS_ROOT_DIR": "%T/..", "TOSROOT": "%T/.."}

var (
	assignment = regexp.MustCompile(`^(?:(?:export|override)\s+)*([\w.-]+)\s*([:+?]*)=\s*(.*)$`)
	rule       = regexp.MustCompile(`^[^=:]+::?(?:[^=:]|$)`)
	reference  = regexp.MustCompile(`\$\$|\$\(([^()]*)\)|\$\{([^{}]*)\}`)
	comparison = regexp.MustCompile(`^\((.*?),(.*)\)$|^["'](.*?)["']\s+["'](.*)["']$`)
	word       = regexp.MustCompile(`(?:\\.|"(?:\\.|[^"\\])*"|'[^']*'|[^\s"'\\])+`)
	quoting    = regexp.MustCompile(`\\.|"(?:\\.|[^"\\])*"|'[^']*'`)
)

// A branch is one open conditional.
type branch struct{ active, taken bool }

func parseMakefile(data []byte) (*makefile, error) {
	data, err := text.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("1: %w", err)
	}
	m := &makefile{variables: map[string]string{"PLATFORM": "devs", "MAKECMDGOALS": "devs"}}
	var branches []branch
	var line string
	inRecipe := false
	for number, part := range strings.Split(string(data)+"\n", "\n") {
		if start, continued := strings.CutSuffix(part, `\`); continued {
			line += start + " "
			continue
		}
		statement, _, _ := strings.Cut(line+part, "#")
		if line = ""; inRecipe && strings.HasPrefix(statement, "\t") || strings.TrimSpace(statement) == "" {
			continue
		}
		inRecipe = rule.MatchString(statement)
		if branches, err = m.obey(strings.TrimSpace(statement), branches); err != nil {
			return nil, fmt.Errorf("%d: %w", number+1, err)
		}
	}
	return m, nil
}

func (m *makefile) obey(statement string, branches []branch) (_ []branch, err error) {
	keyword, rest := firstWord(statement)
	top := len(branches) - 1
	switch keyword {
	case "ifdef", "ifndef", "ifeq", "ifneq", "define":
		holds := m.holds(keyword, rest)
		return append(branches, branch{holds, holds}), nil
	case "else", "endif", "endef":
		if top < 0 {
			return nil, fmt.Errorf("%s closes nothing", keyword)
		}
		if keyword != "else" {
			return branches[:top], nil
		}
		holds := !branches[top].taken && (rest == "" || m.holds(firstWord(rest)))
		branches[top] = branch{holds, holds || branches[top].taken}
		return branches, nil
	}
	match := assignment.FindStringSubmatch(statement)
	if match == nil || slices.ContainsFunc(branches, func(b branch) bool { return !b.active }) {
		return branches, nil
	}
	name, value := match[1], match[3]
	switch match[2] {
	case "+":
		value = m.raw(name) + " " + value
	case "?":
		value = cmp.Or(m.raw(name), value)
	case ":", "::":
		// What cannot be expanded is kept, to be an error only if the build needs it.
		m.marksTree = treeVariables[name] == ""
		if expanded, err := m.expand(value); err == nil {
			value = strings.ReplaceAll(expanded, "$", "$$")
		}
		m.marksTree = false
	}
	m.variables[name] = value
	return branches, nil
}

func firstWord(s string) (first, rest string) {
	if i := strings.IndexAny(s, " \t("); i >= 0 {
		return s[:i], strings.TrimSpace(s[i:])
	}
	return s, ""
}

func (m *makefile) holds(keyword, condition string) bool {
	switch keyword {
	case "ifdef", "ifndef":
		return (m.raw(condition) != "") == (keyword == "ifdef")
	case "ifeq", "ifneq":
		if match := comparison.FindStringSubmatch(condition); match != nil {
			left, _ := m.expand(match[1] + match[3]) // a function counts as empty
			right, _ := m.expand(match[2] + match[4])
			return (strings.TrimSpace(left) == strings.TrimSpace(right)) == (keyword == "ifeq")
		}
	}
	return false
}

func (m *makefile) raw(name string) string {
	if mark := treeVariables[name]; mark != "" && m.marksTree {
		return mark
	}
	if value, ok := m.variables[name]; ok {
		return value
	}
	return os.Getenv(name)
}

const maxReferences, maxExpansion = 10_000, 1 << 16

func (m *makefile) expand(value string) (string, error) {
	var err error
	expanded := reference.ReplaceAllStringFunc(value, func(found string) (inner string) {
		if found == "$$" {
			return "$"
		}
		name := found[2 : len(found)-1]
		switch m.steps++; {
		case err != nil:
		case m.steps > maxReferences:
			err = fmt.Errorf("%s refers to itself, or there are more references than the limit of %d", found, maxReferences)
		case strings.ContainsAny(name, " \t:"):
			err = fmt.Errorf("only make can work out %s; build with \"make devs\" (see airsweep mote rules --help)", found)
		default:
			inner, err = m.expand(m.raw(name))
		}
		return inner
	})
	if err == nil && strings.Contains(reference.ReplaceAllString(value, ""), "$(") {
		err = fmt.Errorf("only make can work out %q; build with \"make devs\" (see airsweep mote rules --help)", value)
	}
	if err == nil && len(expanded) > maxExpansion {
		err = fmt.Errorf("a variable is longer than the limit of %d bytes", maxExpansion)
	}
	if err != nil {
		return "", err
	}
	return expanded, nil
}

func (m *makefile) app(dir, tinyos string) (App, error) {
	for _, name := range []string{"TINYOS_ROOT_DIR", "TOSROOT"} {
		root, _ := m.expand(m.raw(name)) // the tree is optional
		if root = strings.TrimSpace(root); root != "" && !filepath.IsAbs(root) {
			root = filepath.Join(dir, root)
		}
		if tinyos == "" && root != "" && isTree(root) {
			tinyos = root
		}
	}
	m.marksTree = true
	flags := "$(CFLAGS) $(PFLAGS)"
	if m.raw("MSG_SIZE") != "" {
		flags += " -D TOSH_DATA_LENGTH=$(MSG_SIZE)"
	}
	if m.raw("DEFAULT_LOCAL_GROUP") != "" {
		flags += " -D DEFINED_TOS_AM_GROUP=$(DEFAULT_LOCAL_GROUP)"
	}
	flags, err := m.expand(flags)
	if err != nil {
		return App{}, err
	}
	component, err := m.expand("$(COMPONENT)")
	if component = strings.TrimSpace(component); err == nil && component == "" {
		err = errors.New("COMPONENT is not set; add a line such as COMPONENT=BlinkAppC")
	}
	return App{Dir: dir, Component: component, Flags: shellWords(flags), TinyOS: tinyos}, err
}

// shellWords splits flags as the shell would when make ran the compiler.
func shellWords(s string) []string {
	words := word.FindAllString(s, -1)
	for i := range words {
		words[i] = quoting.ReplaceAllStringFunc(words[i], func(quoted string) string {
			switch quoted[0] {
			case '\\':
				return quoted[1:]
			case '"':
				return strings.NewReplacer(`\"`, `"`, `\\`, `\`).Replace(quoted[1 : len(quoted)-1])
			}
			return quoted[1 : len(quoted)-1]
		})
	}
	return words
}
