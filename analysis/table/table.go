// Package table prints the results of package analysis: rounded and with footnotes for people, as text, Markdown
// or LaTeX, and at full precision for programs, as CSV or JSON.
package table

import (
	"bufio"
	"fmt"
	"io"
	"math/bits"
	"strconv"
	"strings"
	"sync"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/internal/fault"
)

// A Format is a way to write a table.
type Format string

// The formats.
const (
	Text     Format = "text"
	CSV      Format = "csv"
	Markdown Format = "markdown"
	LaTeX    Format = "latex"
	JSON     Format = "json"
)

// Style adapts text to a terminal. The other formats ignore it.
type Style struct {
	Color bool
	// Width is the terminal's, or zero. Headers are broken to fit it, and metrics that still do not go in further panels.
	Width int
}

// A Table is a result laid out in rows and columns. Cells are worked out when they are asked for, so a table
// costs no more memory than its result.
type Table struct {
	// For people: rows of cells, in sections if section is set, then remarks and footnotes.
	rows    int
	columns []column
	loose   int // how many of the last columns may be dealt into panels, if text is too wide
	section *column
	remarks []string

	// For programs: records of fields.
	records int
	fields  []field

	scan    sync.Once
	caveats analysis.Caveat
	marked  map[analysis.Caveat]string // the superscripts for each set of caveats in a cell
}

type column struct {
	header string
	left   bool // holds words, not numbers
	cell   func(row int) cell
	// caveats, if set, are apart from the cells so that numbering the footnotes formats nothing.
	caveats func(row int) analysis.Caveat
}

// A cell is split where a column lines up: "12" ".34" " ± 0.05".
type cell struct {
	whole, fraction, margin string
	tone                    tone
}

type field struct {
	name  string
	value func(record int) any // nil, bool, int, float64 or string; NaN is the same as nil
}

// Write writes the table. CSV and JSON have no room for [Table.Notes], so their records name their caveats.
func (t *Table) Write(w io.Writer, format Format, style Style) error {
	out := bufio.NewWriter(w)
	switch format {
	case Text:
		t.writeText(out, style)
	case Markdown:
		t.writeMarkdown(out)
	case LaTeX:
		t.writeLaTeX(out)
	case CSV:
		if err := t.writeCSV(out); err != nil {
			return err
		}
	case JSON:
		t.writeJSON(out)
	default:
		return fault.Inputf("%q is not a format; choose text, csv, markdown, latex or json", format)
	}
	return out.Flush()
}

// Len is the number of rows that people see.
func (t *Table) Len() int { return t.rows }

// Headers name the columns that people see.
func (t *Table) Headers() []string {
	var headers []string
	for _, c := range t.flat() {
		headers = append(headers, c.header)
	}
	return headers
}

// Cell is a rounded value with its footnote marks, as plain text.
func (t *Table) Cell(row, column int) string {
	c := t.flat()[column]
	return c.cell(row).String() + t.superscripts(c, row)
}

// Notes are the sentences under the table: what it shows, and then the footnotes, each after its mark.
func (t *Table) Notes() []string {
	notes := append([]string(nil), t.remarks...)
	for i, note := range t.footnoted().Notes() {
		notes = append(notes, superscript(i+1)+" "+note)
	}
	return notes
}

// flat has the sections as a first column, for formats that have no headings.
func (t *Table) flat() []column {
	if t.section == nil {
		return t.columns
	}
	return append([]column{*t.section}, t.columns...)
}

// footnoted returns all of the caveats that occur in cells.
func (t *Table) footnoted() analysis.Caveat {
	t.scan.Do(func() {
		t.marked = map[analysis.Caveat]string{}
		for _, c := range t.columns {
			for row := 0; row < t.rows && c.caveats != nil; row++ {
				if caveats := c.caveats(row); caveats != 0 {
					t.caveats, t.marked[caveats] = t.caveats|caveats, ""
				}
			}
		}
		for caveats := range t.marked {
			for _, number := range footnotes(caveats, t.caveats) {
				t.marked[caveats] += " " + superscript(number)
			}
		}
	})
	return t.caveats
}

// footnotes numbers some caveats by their places among all.
func footnotes(some, all analysis.Caveat) []int {
	var numbers []int
	for bit := analysis.Caveat(1); bit != 0; bit <<= 1 {
		if some&bit != 0 {
			numbers = append(numbers, bits.OnesCount(uint(all&(bit-1)))+1)
		}
	}
	return numbers
}

func (t *Table) superscripts(c column, row int) string {
	if c.caveats == nil || t.footnoted() == 0 {
		return ""
	}
	return t.marked[c.caveats(row)]
}

func superscript(n int) string {
	digits := []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")
	return strings.Map(func(digit rune) rune { return digits[digit-'0'] }, strconv.Itoa(n))
}

func (c cell) String() string { return c.whole + c.fraction + c.margin }

func (t *Table) remark(format string, args ...any) {
	t.remarks = append(t.remarks, fmt.Sprintf(format, args...))
}
