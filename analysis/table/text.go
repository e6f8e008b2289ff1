package table

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A tone is a terminal's code for a colour or a weight. No meaning rests on it alone.
type tone string

const (
	bold  tone = "1"
	faint tone = "2"
	red   tone = "31"
	green tone = "32"
)

// Where the width is not known, text aims for the first of these, and is split if it would exceed the second.
const usualWidth, widestWhole = 100, 140

func (s Style) paint(text string, t tone) string {
	if !s.Color || t == "" || text == "" {
		return text
	}
	return "\x1b[" + string(t) + "m" + text + "\x1b[0m"
}

func (t *Table) writeText(w *bufio.Writer, style Style) {
	limit := cmp.Or(style.Width, usualWidth)
	if t.rows > 0 {
		for _, panel := range t.panels(limit, cmp.Or(style.Width, widestWhole)) {
			t.writePanel(w, panel, style)
		}
	}
	for i, note := range t.Notes() {
		indent := ""
		if i >= len(t.remarks) {
			indent = "  "
		}
		lines := wrap(strings.SplitAfter(printable(note), " "), min(limit, usualWidth)-len(indent))
		fmt.Fprintln(w, strings.Join(lines, "\n"+indent))
	}
}

func (t *Table) writePanel(w *bufio.Writer, layouts []layout, style Style) {
	t.writeHeader(w, layouts, style)
	heading := ""
	for row := range t.rows {
		if t.section != nil && t.section.cell(row).whole != heading {
			if heading = t.section.cell(row).whole; row > 0 {
				fmt.Fprintln(w)
			}
			fmt.Fprintln(w, style.paint(printable(heading), bold))
		}
		t.writeRow(w, row, layouts, style)
	}
	fmt.Fprintln(w)
}

func (t *Table) writeHeader(w *bufio.Writer, layouts []layout, style Style) {
	height := len(slices.MaxFunc(layouts, func(a, b layout) int { return len(a.lines) - len(b.lines) }).lines)
	texts := make([]string, len(layouts))
	for line := range height {
		for i, l := range layouts {
			text := ""
			if at := line - (height - len(l.lines)); at >= 0 {
				text = l.lines[at]
			}
			texts[i] = pad(text, l.width, l.left)
		}
		fmt.Fprintln(w, style.paint(strings.TrimRight(t.indent()+strings.Join(texts, gap), " "), bold))
	}
	for i, l := range layouts {
		texts[i] = strings.Repeat("─", l.width)
	}
	fmt.Fprintln(w, t.indent()+style.paint(strings.Join(texts, gap), faint))
}

func (t *Table) writeRow(w *bufio.Writer, row int, layouts []layout, style Style) {
	line := append(w.AvailableBuffer(), t.indent()...)
	for i := range layouts {
		l := &layouts[i]
		c := l.cell(row)
		whole, marks := printable(c.whole), t.superscripts(l.column, row)
		before, after := l.width-l.cells()+l.whole-width(whole), l.margin-width(c.margin)-width(marks)
		if l.left {
			before, after = 0, before+after
		}
		for _, part := range [...]string{
			spaces(before), style.paint(whole, c.tone), c.fraction, spaces(l.fraction - len(c.fraction)),
			style.paint(c.margin, faint), marks, spaces(after), gap,
		} {
			line = append(line, part...)
		}
	}
	_, _ = w.Write(append(bytes.TrimRight(line, " "), '\n')) // Flush reports the error
}
