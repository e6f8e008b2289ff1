package reference

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/airsweep/airsweep/engine"
)

const (
	pageWidth = 100
	nameWidth = 28
)

// Models lists models, a line each.
func Models(w io.Writer, models []engine.Model) error {
	out := bufio.NewWriter(w)
	for _, model := range models {
		hang(out, model.Schema().Name, model.Schema().Help, 10)
	}
	fmt.Fprintln(out, "\n\"airsweep describe MODEL\" lists a model's parameters, metrics and tables.")
	return out.Flush()
}

// Text writes a model's manual for a terminal.
func Text(w io.Writer, model engine.Model) error {
	out, schema := bufio.NewWriter(w), model.Schema()
	hang(out, "", fmt.Sprintf("%s, revision %d: %s", schema.Name, schema.Revision, schema.Help), 0)
	for _, s := range sections(schema) {
		fmt.Fprintf(out, "\n%s\n", s.title)
		hang(out, "", s.intro, 2)
		for _, e := range s.entries {
			var facts []string
			for i, fact := range e.facts {
				if fact != "" {
					facts = append(facts, strings.ToLower(s.labels[i])+": "+fact)
				}
			}
			if len(s.labels) == 1 && len(facts) == 1 {
				hang(out, "  "+e.name, e.help+" ("+facts[0]+")", nameWidth)
				continue
			}
			hang(out, "  "+e.name, e.help, nameWidth)
			hang(out, "", strings.Join(facts, "; "), nameWidth+2)
		}
	}
	return out.Flush()
}

// hang writes a name, and beside it a text that wraps with an indent.
func hang(out io.Writer, name, text string, indent int) {
	line := name
	if name != "" && len(name) >= indent {
		fmt.Fprintln(out, name)
		line = ""
	}
	for word := range strings.FieldsSeq(text) {
		switch width := utf8.RuneCountInString(line); {
		case width < indent || width == 0:
			line += strings.Repeat(" ", indent-width) + word
		case width+1+utf8.RuneCountInString(word) > pageWidth:
			fmt.Fprintln(out, line)
			line = strings.Repeat(" ", indent) + word
		default:
			line += " " + word
		}
	}
	if line != "" {
		fmt.Fprintln(out, line)
	}
}

var cell = strings.NewReplacer("|", `\|`, "<", "&lt;", "*", `\*`, "\n", " ")

// Markdown writes the models' reference pages.
func Markdown(w io.Writer, models ...engine.Model) error {
	out := bufio.NewWriter(w)
	for _, model := range models {
		schema := model.Schema()
		fmt.Fprintf(out, "# Reference: `model: %s`\n\n%s.\n\n", schema.Name, cell.Replace(strings.TrimSuffix(schema.Help, ".")))
		fmt.Fprintf(out, "Revision %d. This page is the output of `airsweep describe %s --format markdown`.\n", schema.Revision, schema.Name)
		for _, s := range sections(schema) {
			fmt.Fprintf(out, "\n## %s\n\n", s.title)
			if s.intro != "" {
				fmt.Fprintf(out, "%s\n\n", cell.Replace(s.intro))
			}
			row(out, "Name", s.labels, "Meaning")
			fmt.Fprintln(out, "|"+strings.Repeat("---|", len(s.labels)+2))
			for _, e := range s.entries {
				row(out, "`"+e.name+"`", e.facts, e.help)
			}
		}
	}
	return out.Flush()
}

func row(out io.Writer, name string, facts []string, help string) {
	fmt.Fprintf(out, "| %s |", name)
	for _, fact := range facts {
		fmt.Fprintf(out, " %s |", cell.Replace(fact))
	}
	fmt.Fprintf(out, " %s |\n", cell.Replace(help))
}
