// Package sheet reads tables as people save them: in any encoding, with any separator, with titles, comments,
// empty rows and decimal commas. What the rows mean is the caller's business.
package sheet

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/internal/text"
)

// A Sheet is one file, read by one goroutine.
type Sheet struct {
	// Head is the first rows, comments among them, from which to tell the layout. Some of them are data.
	Head []Row

	name, text string
	separator  byte // a space stands for any run of blanks
	marks      decimalMarks
}

// A Row is a line that holds something.
type Row struct {
	Line int
	// Text is the line without a comment at its end, or without the mark if it is all comment.
	Text    string
	Comment bool
	// Cells are trimmed, and the last is not empty.
	Cells []Cell
}

// A Cell is one value or label.
type Cell struct {
	Text string
	// Start and End count characters along the line, if blanks separate the cells.
	Start, End int32
}

// Cell is the text in a column, which is empty if the row does not reach it or the column is negative.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column].Text
}

// Numbers counts the cells that hold one.
func (r Row) Numbers() (n int) {
	for _, cell := range r.Cells {
		if IsNumber(cell.Text) {
			n++
		}
	}
	return n
}

// headRows is how far down a table may begin, comments aside.
const headRows = 50

// Open decodes a file and finds its separator. The name is for messages.
func Open(name string, data []byte) (*Sheet, error) {
	decoded, err := text.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	s := &Sheet{name: name, text: strings.ReplaceAll(string(decoded), "\u00a0", " ")}
	s.separator = s.findSeparator()
	rows := 0
	for row := range s.all() {
		if n := len(s.Head); row.Comment && n >= 2*headRows && s.Head[n-1].Comment {
			s.Head = s.Head[:n-1] // of a long preamble only the end matters, where a header may be
		}
		row.Cells = slices.Clone(row.Cells)
		if s.Head = append(s.Head, row); !row.Comment {
			if rows++; rows == headRows {
				return s, nil
			}
		}
	}
	if rows == 0 {
		return nil, fmt.Errorf("%s: the file holds no data", name)
	}
	return s, nil
}

// Aligned reports whether blanks separate the cells, so that an empty one shows only by its place.
func (s *Sheet) Aligned() bool { return s.separator == ' ' }

// Errorf blames a line, or the whole file if that is 0.
func (s *Sheet) Errorf(line int, format string, args ...any) error {
	if line == 0 {
		return fmt.Errorf("%s: %w", s.name, fmt.Errorf(format, args...))
	}
	return fmt.Errorf("%s:%d: %w", s.name, line, fmt.Errorf(format, args...))
}

// Rows yields the rows from a line on, comments aside. Their cells are valid until the next.
func (s *Sheet) Rows(from int) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for row := range s.all() {
			if row.Line >= from && !row.Comment && !yield(row) {
				return
			}
		}
	}
}

// Sample returns the rows of the head from a line on, comments aside.
func (s *Sheet) Sample(from int) []Row {
	return slices.DeleteFunc(slices.Clone(s.Head), func(row Row) bool { return row.Comment || row.Line < from })
}

func (s *Sheet) all() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		var cells []Cell
		for number, line := range lines(s.text) {
			row := Row{Line: number}
			row.Text, row.Comment = uncomment(line, s.separator)
			if cells = split(cells[:0], row.Text, s.separator); len(cells) == 0 {
				continue
			}
			if row.Cells = cells; !yield(row) {
				return
			}
		}
	}
}

// FirstData is the line on which a table with no known header begins, below any titles.
func (s *Sheet) FirstData() int {
	rows := s.Sample(0)
	typical := rows[(len(rows)+len(rows)/2)/2]
	for _, row := range rows {
		numbers := row.Numbers()
		wordy := !IsNumber(row.Cell(0)) && 2*numbers <= len(row.Cells) && len(row.Cells) != len(typical.Cells)
		if title := wordy || numbers == 0 && typical.Numbers() > 0; !title {
			return row.Line
		}
	}
	return typical.Line
}

// Header finds the last row of the head that names columns in a way that fits, before data begins.
// Prose may hold the same words, so a comment must be as wide as the row below it, and words between
// blanks no wider than the rows of values.
func (s *Sheet) Header(fits func([]Label) bool) (labels []Label, line int) {
	widest := 0
	for _, row := range s.Sample(s.FirstData()) {
		widest = max(widest, len(row.Cells))
	}
	for i, row := range s.Head {
		if row.Numbers() > 0 {
			if labels != nil && !row.Comment && 2*row.Numbers() > len(row.Cells) {
				break
			}
			continue
		}
		if row.Comment && (i+1 == len(s.Head) || len(s.Head[i+1].Cells) != len(row.Cells)) || s.Aligned() && len(row.Cells) > widest {
			continue
		}
		if found := Labels(row); fits(found) {
			labels, line = found, row.Line
		}
	}
	if below := s.Sample(line + 1); labels != nil && len(below) > 0 && takeUnits(labels, below[0]) {
		line = below[0].Line
	}
	return labels, line
}

// Fit makes a row no wider than a table of so many columns. Tabs that only line up columns are forgiven.
func (s *Sheet) Fit(row Row, columns int) (Row, error) {
	if len(row.Cells) <= columns {
		return row, nil
	}
	if s.separator == '\t' {
		if row.Cells = slices.DeleteFunc(row.Cells, func(c Cell) bool { return c.Text == "" }); len(row.Cells) == columns {
			return row, nil
		}
	}
	hint := ""
	if s.separator == ',' {
		hint = "; with decimal commas, separate values by semicolons"
	}
	return row, s.Errorf(row.Line, "the row has %d values, but the table has %d columns%s", len(row.Cells), columns, hint)
}

// numberedName matches "Room 2", which must not count in favour of blanks as the separator.
var numberedName = regexp.MustCompile(`^\pL[\pL ]* \d+$`)

// findSeparator tries each on the first lines, and takes the one that makes the most sense of them.
func (s *Sheet) findSeparator() byte {
	const separators = "\t;|, "
	var scores [len(separators)]int
	var cells []Cell
	tried := 0
	for _, line := range lines(s.text) {
		for i := range separators {
			content, comment := uncomment(line[:min(len(line), 1<<14)], separators[i])
			if comment {
				continue
			}
			if cells = split(cells[:0], content, separators[i]); len(cells) > 1 {
				scores[i]++
				tried++
			}
			for _, cell := range cells {
				if IsNumber(cell.Text) || len(cells) > 1 && numberedName.MatchString(cell.Text) {
					scores[i] += 2
				} else if strings.ContainsAny(cell.Text, separators) && strings.ContainsAny(cell.Text, "0123456789") {
					scores[i]--
				}
			}
		}
		if tried > 4*headRows {
			break
		}
	}
	return separators[slices.Index(scores[:], slices.Max(scores[:]))]
}
