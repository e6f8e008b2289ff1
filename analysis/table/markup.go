package table

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"
)

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;")

func markdown(text string) string { return markdownEscapes.Replace(printable(text)) }

func (t *Table) writeMarkdown(w *bufio.Writer) {
	columns := t.flat()
	line := func(text func(column) string) {
		for _, c := range columns {
			fmt.Fprint(w, "| ", text(c), " ")
		}
		fmt.Fprintln(w, "|")
	}
	if t.rows > 0 {
		line(func(c column) string { return markdown(c.header) })
		line(func(c column) string {
			if c.left {
				return ":--"
			}
			return "--:"
		})
	}
	for row := range t.rows {
		line(func(column column) string {
			c := column.cell(row)
			return markdown(c.whole+c.fraction) + c.margin + t.superscripts(column, row)
		})
	}
	for _, note := range t.Notes() {
		fmt.Fprintf(w, "\n%s\n", markdown(note))
	}
}

// Brackets and stars are braced, since the \\ that ends a row would take them for its own arguments.
// Hyphens and quotes are kept from forming ligatures.
var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"[", "{[}", "]", "{]}", "*", "{*}", "--", "-{}-{}", "`", `\textasciigrave{}`,
	"±", `$\pm$`, "×", `$\times$`, "…", `\dots{}`, "†", `\dag{}`, "█", `\rule{0.4em}{1.2ex}`)

func latex(text string) string { return latexEscapes.Replace(printable(text)) }

// writeLaTeX writes a tabular that needs no package.
func (t *Table) writeLaTeX(w *bufio.Writer) {
	columns := t.flat()
	line := func(text func(column) string) {
		texts := make([]string, len(columns))
		for i, c := range columns {
			texts[i] = text(c)
		}
		fmt.Fprintln(w, strings.Join(texts, " & "), `\\`)
	}
	if t.rows > 0 {
		alignment := ""
		for _, c := range columns {
			if c.left {
				alignment += "l"
			} else {
				alignment += "r"
			}
		}
		fmt.Fprintf(w, "\\begin{tabular}{%s}\n\\hline\n", alignment)
		line(func(c column) string { return latex(c.header) })
		fmt.Fprintln(w, `\hline`)
		for row := range t.rows {
			line(func(c column) string { return t.latexCell(c, row) })
		}
		fmt.Fprint(w, "\\hline\n\\end{tabular}\n")
	}
	for _, remark := range t.remarks {
		fmt.Fprintf(w, "\n\\noindent{\\footnotesize %s}\n", latex(remark))
	}
	for i, note := range t.footnoted().Notes() {
		fmt.Fprintf(w, "\n\\noindent{\\footnotesize $^{%d}$ %s}\n", i+1, latex(note))
	}
}

func (t *Table) latexCell(c column, row int) string {
	text := latex(c.cell(row).String())
	if !c.left {
		text = strings.ReplaceAll(text, "-", "$-$")
	}
	if c.caveats == nil || c.caveats(row) == 0 {
		return text
	}
	var marks []string
	for _, number := range footnotes(c.caveats(row), t.footnoted()) {
		marks = append(marks, strconv.Itoa(number))
	}
	return text + `\,$^{` + strings.Join(marks, ",") + "}$"
}
