package table

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// A tone is a terminal's code for a colour or a weight. No meaning rests on it alone.
type tone string

const (
	bold  tone = "1"
	faint tone = "2"
	red   tone = "31"
	green tone = "32"
)

const gap = "  "

func (s Style) paint(text string, t tone) string {
	if !s.Color || t == "" || text == "" {
		return text
	}
	return "\x1b[" + string(t) + "m" + text + "\x1b[0m"
}

// A layout has the widths of the parts of a column's cells, and its header's lines.
type layout struct {
	whole, fraction, margin int
	header                  []string
	width                   int // of the column
}

func (l *layout) cells() int { return l.whole + l.fraction + l.margin }

func (l *layout) setHeader(lines []string) { l.header, l.width = lines, max(l.cells(), widest(lines)) }

func (t *Table) writeText(w *bufio.Writer, style Style) {
	limit := cmp.Or(style.Width, 100)
	if t.rows > 0 {
		layouts := t.layOut(limit)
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
	for i, note := range t.Notes() {
		indent := ""
		if i >= len(t.remarks) {
			indent = "  "
		}
		fmt.Fprintln(w, strings.Join(wrap(strings.SplitAfter(printable(note), " "), limit-len(indent)), "\n"+indent))
	}
}

// indent sets rows off from the headings of their sections.
func (t *Table) indent() string {
	if t.section == nil {
		return ""
	}
	return gap
}

// layOut measures the columns, and then breaks headers over lines until the table fits, or no break would help.
func (t *Table) layOut(limit int) []layout {
	layouts := make([]layout, len(t.columns))
	excess := len(t.indent()) + len(gap)*(len(layouts)-1) - limit
	for i, column := range t.columns {
		l := &layouts[i]
		for row := range t.rows {
			c := column.cell(row)
			l.whole, l.fraction = max(l.whole, width(printable(c.whole))), max(l.fraction, len(c.fraction))
			l.margin = max(l.margin, width(c.margin)+width(t.superscripts(column, row)))
		}
		l.setHeader([]string{printable(column.header)})
		excess += l.width
	}
	// Headers that tower over their cells are broken first, and a table gets no more lines than it needs.
	for lines := 2; lines <= 4; lines++ {
		for excess > 0 {
			best, saving := -1, 0
			var header []string
			for i, l := range layouts {
				broken := breakHeader(printable(t.columns[i].header), lines)
				if saved := l.width - max(l.cells(), widest(broken)); saved > saving {
					best, saving, header = i, saved, broken
				}
			}
			if best < 0 {
				break
			}
			layouts[best].setHeader(header)
			excess -= saving
		}
	}
	return layouts
}

// breakHeader is as narrow as a header gets on some lines, if it breaks only after an underscore or a space.
func breakHeader(header string, lines int) []string {
	var words []string
	for _, word := range strings.SplitAfter(header, " ") {
		words = append(words, strings.SplitAfter(word, "_")...)
	}
	for limit := 1; ; limit++ {
		if broken := wrap(words, limit); len(broken) <= lines {
			return broken
		}
	}
}

// wrap joins words, which end in their separators, into lines of at most some width.
func wrap(words []string, limit int) []string {
	var lines []string
	line := ""
	for _, word := range words {
		if line != "" && width(strings.TrimRight(line+word, " ")) > limit {
			lines, line = append(lines, strings.TrimRight(line, " ")), ""
		}
		line += word
	}
	return append(lines, line)
}

func (t *Table) writeHeader(w *bufio.Writer, layouts []layout, style Style) {
	height := len(slices.MaxFunc(layouts, func(a, b layout) int { return len(a.header) - len(b.header) }).header)
	texts := make([]string, len(layouts))
	for line := range height {
		for i, l := range layouts {
			text := ""
			if at := line - (height - len(l.header)); at >= 0 {
				text = l.header[at]
			}
			texts[i] = pad(text, l.width, t.columns[i].left)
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
	for i, l := range layouts {
		c := t.columns[i].cell(row)
		whole, marks := printable(c.whole), t.superscripts(t.columns[i], row)
		before, after := l.width-l.cells()+l.whole-width(whole), l.margin-width(c.margin)-width(marks)
		if t.columns[i].left {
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

func pad(text string, to int, left bool) string {
	if left {
		return text + spaces(to-width(text))
	}
	return spaces(to-width(text)) + text
}

func spaces(n int) string { return strings.Repeat(" ", n) }

// width is the number of a terminal's columns that text takes.
func width(text string) int {
	columns := 0
	for _, r := range text {
		if columns++; r >= 0x300 && !narrowMark(r) { // combining and wide characters begin there
			return uniseg.StringWidth(text)
		}
	}
	return columns
}

// narrowMark reports whether r is a superscript digit, which is too common here for the slow path.
func narrowMark(r rune) bool { return r >= '⁰' && r <= '⁹' }

func widest(lines []string) (most int) {
	for _, line := range lines {
		most = max(most, width(line))
	}
	return most
}

func disturbs(r rune) bool {
	return unicode.IsControl(r) || r > 0xff && unicode.Is(unicode.Bidi_Control, r)
}

// printable spells out the characters of a label that would break a line, or command a terminal.
func printable(text string) string {
	if !strings.ContainsFunc(text, disturbs) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if disturbs(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
