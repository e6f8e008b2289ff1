package columnar

import (
	"bufio"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/text"
)

// NewCSV returns a sink that writes a header and a line for each row. Null is an empty field.
func NewCSV(w io.Writer, columns []engine.Column) Sink {
	t := newTextSink(w, columns, quoteCSV)
	for i, column := range columns {
		if i > 0 {
			t.before[i] = ","
		}
		t.line = quoteCSV(append(t.line, t.before[i]...), column.Name)
	}
	t.line, t.after = append(t.line, '\n'), "\n"
	return t
}

// NewJSON returns a sink that writes an array of objects, one on each line.
func NewJSON(w io.Writer, columns []engine.Column) Sink {
	t := newTextSink(w, columns, quoteJSON)
	for i, column := range columns {
		t.before[i] = "," + string(quoteJSON(nil, column.Name)) + ":"
	}
	t.before[0] = "\n{" + t.before[0][1:]
	t.line, t.null, t.after, t.between, t.end = []byte("["), "null", "}", ",", "\n]\n"
	return t
}

type textSink struct {
	out                       *bufio.Writer
	quote                     func([]byte, string) []byte
	before                    []string // each cell
	null, after, between, end string   // after and between rows
	started                   bool

	line []byte   // what is not yet written
	last [][]byte // each column's latest cell, since most repeat the one above
}

func newTextSink(w io.Writer, columns []engine.Column, quote func([]byte, string) []byte) *textSink {
	return &textSink{
		out: bufio.NewWriterSize(w, 64<<10), quote: quote,
		before: make([]string, len(columns)), last: make([][]byte, len(columns)),
	}
}

func (t *textSink) Write(b *Block) error {
	for row := range b.Len {
		if t.started {
			t.line = append(t.line, t.between...)
		}
		for i := range b.Cells {
			t.line = t.appendCell(append(t.line, t.before[i]...), b, i, row)
		}
		t.line = append(t.line, t.after...)
		if _, err := t.out.Write(t.line); err != nil {
			return err
		}
		t.line, t.started = t.line[:0], true
	}
	return nil
}

func (t *textSink) appendCell(line []byte, b *Block, column, row int) []byte {
	c, last := &b.Cells[column], &t.last[column]
	fresh := row == 0 || !c.Valid[row-1]
	switch {
	case !c.Valid[row]:
		return append(line, t.null...)
	case c.Bools != nil:
		return strconv.AppendBool(line, c.Bools[row])
	case c.Ints != nil:
		return strconv.AppendInt(line, c.Ints[row], 10)
	case c.Numbers != nil:
		if fresh || math.Float64bits(c.Numbers[row]) != math.Float64bits(c.Numbers[row-1]) {
			*last = appendNumber((*last)[:0], c.Numbers[row])
		}
	case fresh || c.Texts[row] != c.Texts[row-1]:
		*last = t.quote((*last)[:0], c.Texts[row])
	}
	return append(line, *last...)
}

func (t *textSink) Close() error {
	if _, err := t.out.Write(append(t.line, t.end...)); err != nil {
		return err
	}
	return t.out.Flush()
}

// appendNumber writes the fewest digits that read back exactly.
func appendNumber(b []byte, x float64) []byte {
	if size := math.Abs(x); size != 0 && (size < 1e-6 || size >= 1e15) {
		return strconv.AppendFloat(b, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(b, x, 'f', -1, 64)
}

// quoteCSV also keeps a spreadsheet from taking text for a formula.
func quoteCSV(b []byte, cell string) []byte {
	if inert := text.Inert(cell); inert != cell && !isNumber(cell) {
		cell = inert
	}
	if !strings.ContainsAny(cell, ",\"\r\n") {
		return append(b, cell...)
	}
	return append(append(append(b, '"'), strings.ReplaceAll(cell, `"`, `""`)...), '"')
}

// isNumber finds the numbers in a column of text, such as that of a parameter that is a number or "auto".
func isNumber(text string) bool {
	x, err := strconv.ParseFloat(text, 64)
	return err == nil && !math.IsInf(x, 0) && string(appendNumber(nil, x)) == text
}

func quoteJSON(b []byte, text string) []byte {
	quoted, _ := json.Marshal(text) // a string always marshals
	return append(b, quoted...)
}
