package radio

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/internal/sheet"
)

// mostLinks bounds the memory that a link file takes.
const mostLinks = 20_000_000

// A layout is how a file arranges its links.
type layout string

const (
	edgeList  layout = "a list"
	matrix    layout = "a matrix"
	tossim    layout = "a TOSSIM topology"
	babbleSim layout = "a BabbleSim attenuation file"
)

// A linkReader gathers the values of a file as they are written, and the evidence on what they measure.
type linkReader struct {
	*sheet.Sheet
	wanted quantity

	layout layout
	label  sheet.Label // the heading over the values, with their unit
	first  int         // the line on which they begin
	nodes  sheet.Nodes
	edges  []edge
	noise  map[int32]float64 // by slot
}

var (
	senders   = []string{"from", "source", "src", "sender", "tx", "transmitter", "origin", "u", "a", "i", "1"}
	receivers = []string{"to", "target", "destination", "dst", "dest", "receiver", "rx", "neighbor", "neighbour", "v", "b", "j", "2"}

	babbleSimLine = regexp.MustCompile(`^\s*(\d+)[\s;,]+(\d+)\s*:[\s;,]*(.*?)[\s;,]*$`)
)

func (r *linkReader) read() error {
	for _, row := range r.Sample(0) {
		// A first link that is spoilt must not pass for a title.
		if r.first == 0 && (row.Numbers() > 1 || isTOSSIM(row) || strings.Contains(row.Text, ":") && sheet.IsNumber(row.Cell(0))) {
			r.first = row.Line
		}
		switch {
		case isBabbleSim(row):
			r.first = cmp.Or(r.first, row.Line)
			return r.readBabbleSim()
		case isTOSSIM(row):
			return r.readTOSSIM()
		}
	}
	if labels, line := r.Header(namesEnds); labels != nil && !r.headsMatrix(line) {
		r.first = line + 1
		return r.readHeadedList(labels, line)
	}
	if m, ok := r.findMatrix(); ok {
		return r.readMatrix(m)
	}
	r.first = r.FirstData()
	top := r.Sample(r.first)[0]
	width := len(slices.DeleteFunc(slices.Clone(top.Cells), func(c sheet.Cell) bool { return c.Text == "" }))
	if width != 2 && width != 3 {
		return r.Errorf(r.first, "this is neither a square matrix nor a list of sender, receiver and value; "+
			"label a matrix's rows and columns with nodes, or give a list a header such as from,to,rssi")
	}
	for _, row := range r.Head {
		if row.Line < r.first && !row.Comment && len(row.Cells) == 3 {
			r.label = sheet.NewLabel(row.Cell(2)) // a header in words that we do not know
		}
	}
	if width == 2 {
		return r.readList(2, 0, 1, -1)
	}
	return r.readList(3, 0, 1, 2)
}

// ends finds the columns of sender and receiver. Headings such as "tx power" are neither.
func ends(labels []sheet.Label) (from, to int) {
	labels = slices.Clone(labels)
	for i, label := range labels {
		if label.Unit != "" || named(label) != auto || label.Has("power", "count", "packets", "channel", "time") {
			labels[i] = sheet.Label{}
		}
	}
	if from, to = sheet.Column(labels, senders...), sheet.Column(labels, receivers...); from < 0 {
		from = sheet.Column(labels, "node", "id")
	}
	return from, to
}

func namesEnds(labels []sheet.Label) bool {
	from, to := ends(labels)
	return from >= 0 && to >= 0 && from != to
}

func (r *linkReader) readHeadedList(labels []sheet.Label, header int) error {
	from, to := ends(labels)
	if r.reappears(header, from, to) { // not a header, but a link between nodes such as A and B
		r.first = r.FirstData()
		return r.readList(2, 0, 1, -1)
	}
	var others, plain, known, chosen []int
	for i, label := range labels {
		if i == from || i == to || label.Text == "" {
			continue
		}
		if others = append(others, i); label.Has(neutralWords...) {
			plain = append(plain, i)
		}
		if q := named(label); q != auto {
			if known = append(known, i); q.family() == r.wanted.family() {
				chosen = append(chosen, i)
			}
		}
	}
	for _, columns := range [][]int{chosen, known, plain, others} {
		switch {
		case len(columns) == 1:
			r.label = labels[columns[0]]
			return r.readList(len(labels), from, to, columns[0])
		case len(columns) > 1:
			return r.Errorf(header, "both %.40q and %.40q may hold the links' values; choose by link_quantity, or keep one column "+
				"and call it prr, rssi, gain or attenuation", labels[columns[0]].Text, labels[columns[1]].Text)
		}
	}
	return r.readList(len(labels), from, to, -1)
}

// reappears reports whether a supposed header of two words is like the rows below it, by naming one of their nodes.
func (r *linkReader) reappears(header, from, to int) bool {
	rows := r.Sample(header)
	if len(rows) == 0 || rows[0].Line != header || len(rows[0].Cells) != 2 {
		return false
	}
	isEnd := func(c sheet.Cell) bool {
		return strings.EqualFold(c.Text, rows[0].Cell(from)) || strings.EqualFold(c.Text, rows[0].Cell(to))
	}
	return slices.ContainsFunc(rows[1:], func(row sheet.Row) bool { return slices.ContainsFunc(row.Cells, isEnd) })
}

// readList reads a link from each row. With no column of values, every link is perfect.
func (r *linkReader) readList(width, from, to, value int) error {
	if r.layout = edgeList; value < 0 {
		r.label = sheet.NewLabel("delivery")
	}
	for row := range r.Rows(r.first) {
		if r.nodes.IsRemark(row) {
			continue
		}
		row, err := r.Fit(row, width)
		if err != nil {
			return err
		}
		cell := "1"
		if value >= 0 {
			if cell = row.Cell(value); cell == "" && r.Aligned() {
				return r.Errorf(row.Line, "the row has %d values, but the table has %d columns", len(row.Cells), width)
			}
		}
		if err := r.addNamed(row.Line, row.Cell(from), row.Cell(to), cell); err != nil {
			return err
		}
	}
	return nil
}

func isBabbleSim(row sheet.Row) bool {
	match := babbleSimLine.FindStringSubmatch(row.Text)
	return match != nil && sheet.IsNumber(match[3])
}

func (r *linkReader) readBabbleSim() error {
	r.layout, r.label = babbleSim, sheet.Label{}
	for row := range r.Rows(r.first) {
		match := babbleSimLine.FindStringSubmatch(row.Text)
		if match == nil {
			return r.Errorf(row.Line, `expected "SENDER RECEIVER: ATTENUATION", as in the rest of the file`)
		}
		if err := r.addNamed(row.Line, match[1], match[2], match[3]); err != nil {
			return err
		}
	}
	return nil
}

func isTOSSIM(row sheet.Row) bool {
	return len(row.Cells) == 4 && row.Numbers() >= 2 && (strings.EqualFold(row.Cell(0), "gain") || strings.EqualFold(row.Cell(0), "noise"))
}

func (r *linkReader) readTOSSIM() error {
	r.layout, r.label, r.noise = tossim, sheet.NewLabel("gain"), map[int32]float64{}
	for row := range r.Rows(r.first) {
		var err error
		switch four := len(row.Cells) == 4; {
		case four && strings.EqualFold(row.Cell(0), "gain"):
			err = r.addNamed(row.Line, row.Cell(1), row.Cell(2), row.Cell(3))
		case four && strings.EqualFold(row.Cell(0), "noise"):
			err = r.addNoise(row)
		default:
			err = r.Errorf(row.Line, `expected "gain SENDER RECEIVER DB" or "noise NODE FLOOR SPREAD", as in the rest of the file`)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *linkReader) addNoise(row sheet.Row) error {
	slot, _, nodeErr := r.nodes.Add(r.Sheet, row.Line, row.Cell(1))
	floor, _, err := r.Number(row.Line, row.Cell(2))
	if r.noise[slot] = floor; err == nil && floor >= 0 {
		err = r.Errorf(row.Line, "a noise floor of %g dBm is not plausible; it must be negative", floor)
	}
	return cmp.Or(nodeErr, err)
}

func (r *linkReader) addNamed(line int, sender, receiver, cell string) error {
	from, _, fromErr := r.nodes.Add(r.Sheet, line, sender)
	to, _, toErr := r.nodes.Add(r.Sheet, line, receiver)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return err
	}
	return r.add(line, from, to, cell)
}

// add takes the value between two slots. What a file says of a node and itself means nothing.
func (r *linkReader) add(line int, from, to int32, cell string) error {
	if from == to || sheet.IsMissing(cell) {
		return nil
	}
	value, unit, err := r.Number(line, cell)
	switch {
	case err != nil:
		return err
	case len(r.edges) == mostLinks:
		return r.Errorf(line, "the limit is %d links", mostLinks)
	case r.label.Unit == "":
		r.label.Unit = unit
	case unit != "" && unit != r.label.Unit:
		return r.Errorf(line, "%q is in %s, but other values are in %s", cell, unit, r.label.Unit)
	}
	r.edges = append(r.edges, edge{from, to, int32(line), value})
	return nil
}
