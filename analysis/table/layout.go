package table

import (
	"slices"
	"strings"
)

const gap = "  "

// A layout is a column with the widths of the parts of its cells, and its header's lines.
type layout struct {
	column
	whole, fraction, margin int
	lines                   []string
	width                   int
}

func (l *layout) cells() int { return l.whole + l.fraction + l.margin }

func (l *layout) setHeader(lines []string) { l.lines, l.width = lines, max(l.cells(), widest(lines)) }

// indent sets rows off from the headings of their sections.
func (t *Table) indent() string {
	if t.section == nil {
		return ""
	}
	return gap
}

func (t *Table) measure() []layout {
	layouts := make([]layout, len(t.columns))
	for i, column := range t.columns {
		l := layout{column: column}
		for row := range t.rows {
			c := column.cell(row)
			l.whole, l.fraction = max(l.whole, width(printable(c.whole))), max(l.fraction, len(c.fraction))
			l.margin = max(l.margin, width(c.margin)+width(t.superscripts(column, row)))
		}
		l.setHeader([]string{printable(column.header)})
		layouts[i] = l
	}
	return layouts
}

// panels deals the metrics of a table that is wider than most into several, each with the columns that name the rows.
// Headers are broken to fit the width aimed for.
func (t *Table) panels(aim, most int) [][]layout {
	aim, most = aim-len(t.indent()), most-len(t.indent())
	layouts := t.measure()
	keys, rest := layouts[:len(layouts)-t.loose], layouts[len(layouts)-t.loose:]
	if whole := fit(layouts, aim); span(whole) <= most || t.loose < 2 || span(fit(slices.Concat(keys, rest[:1]), aim)) > most {
		return [][]layout{whole}
	}
	var panels [][]layout
	for len(rest) > 0 {
		n := 1
		for n < len(rest) && span(fit(slices.Concat(keys, rest[:n+1]), aim)) <= aim {
			n++
		}
		panels, rest = append(panels, fit(slices.Concat(keys, rest[:n]), aim)), rest[n:]
	}
	return panels
}

func span(layouts []layout) int {
	total := -len(gap)
	for _, l := range layouts {
		total += l.width + len(gap)
	}
	return total
}

// fit breaks headers over lines until the columns fit, or no break would help. Those that tower over their cells
// go first, and none gets a third line while a second would do for another.
func fit(layouts []layout, limit int) []layout {
	layouts = slices.Clone(layouts)
	for lines := 2; lines <= 4; lines++ {
		for span(layouts) > limit {
			best, saving := -1, 0
			var header []string
			for i, l := range layouts {
				broken := breakHeader(printable(l.header), lines)
				if saved := l.width - max(l.cells(), widest(broken)); saved > saving {
					best, saving, header = i, saved, broken
				}
			}
			if best < 0 {
				break
			}
			layouts[best].setHeader(header)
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
	for limit := max(1, widest(words)-1); ; limit++ {
		if broken := wrap(words, limit); len(broken) <= lines {
			return broken
		}
	}
}
