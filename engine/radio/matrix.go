package radio

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/airsweep/airsweep/internal/sheet"
)

// A grid is the frame of a matrix.
type grid struct {
	line    int          // of the header, or of the first row if there is none
	columns []sheet.Cell // the nodes along the top
	corner  string
	bare    bool // it has no labels, so nodes count from 0
}

func (r *linkReader) findMatrix() (grid, bool) {
	rows := r.Sample(0)
	for i, row := range rows {
		if g, ok := r.labelled(row, rows[i+1:]); ok {
			return g, true
		}
		if row.Line > r.FirstData() {
			break
		}
	}
	return r.bare()
}

// headsMatrix reports whether a line is a matrix's header. One with nodes A and B passes for a list's too.
func (r *linkReader) headsMatrix(line int) bool {
	g, ok := r.findMatrix()
	return ok && !g.bare && g.line >= line
}

func key(cell string) string {
	k, _ := sheet.Key(strings.TrimSuffix(cell, ":"))
	return k
}

// labelled reports whether a row lists the nodes that the rows below it begin with.
func (r *linkReader) labelled(header sheet.Row, below []sheet.Row) (grid, bool) {
	if len(below) == 0 {
		return grid{}, false
	}
	start := 1
	if r.Aligned() { // the corner may be missing, or be several words
		_, numbered := sheet.ID(key(below[0].Cell(0)))
		start = max(0, slices.IndexFunc(header.Cells, func(c sheet.Cell) bool {
			return key(c.Text) == key(below[0].Cell(0)) || numbered && sheet.IsNumber(c.Text)
		}))
	}
	g := grid{line: header.Line, columns: header.Cells[start:]}
	for _, cell := range header.Cells[:start] {
		g.corner += cell.Text + " "
	}
	unused := map[string]bool{}
	for _, cell := range g.columns {
		if _, ok := sheet.Key(cell.Text); !ok || unused[key(cell.Text)] {
			return g, false
		}
		unused[key(cell.Text)] = true
	}
	// A narrow header may be the first link of a list, so it must account for every row.
	if len(g.columns) < 2 || len(header.Cells) <= 3 && len(below) != len(g.columns) {
		return g, false
	}
	// So may one that begins with a number be the first row of a bare matrix, whose rows begin with its values.
	numeric := sheet.IsNumber(header.Cell(0))
	if numeric && start == 1 && !consecutive(g.columns) {
		return g, false
	}
	tried, matched := min(len(below), len(g.columns), 3), 0
	for i, row := range below[:tried] {
		k, wordy := key(row.Cell(0)), !isValue(row.Cell(1)) && row.Numbers() == 0
		if unused[k] && !wordy && (!numeric || k == key(g.columns[i].Text)) {
			matched++
		}
		delete(unused, k)
	}
	// One mistyped label is better reported at its line than as an unknown layout.
	return g, matched == tried || matched == 2 && !numeric && header.Cell(0) != "" && len(header.Cells) > 3
}

func isValue(cell string) bool { return sheet.IsMissing(cell) || sheet.IsNumber(cell) }

func consecutive(cells []sheet.Cell) bool {
	first, _ := sheet.ID(cells[0].Text)
	for i, cell := range cells {
		if id, ok := sheet.ID(cell.Text); !ok || id != first+i {
			return false
		}
	}
	return len(cells) > 2
}

// bare reports whether the values make a square with no labels.
func (r *linkReader) bare() (grid, bool) {
	g := grid{line: r.FirstData(), bare: true}
	for _, row := range slices.Backward(r.Sample(0)) {
		if row.Line < g.line && row.Numbers() > 0 && isValue(row.Cell(0)) {
			g.line = row.Line // a first row with many blanks can pass for a title
		}
	}
	rows, width, diagonal := 0, 0, map[string]bool{}
	for row := range r.Rows(g.line) {
		if rows < 4 {
			diagonal[key(row.Cell(rows))] = true
		}
		if rows, width = rows+1, max(width, len(row.Cells)); rows > width+1 || !isValue(row.Cell(0)) {
			return g, false
		}
	}
	// The last column looks short by one if nothing is in it. A square may be a list, but for its diagonal.
	if rows < 2 || rows < width || len(diagonal) > 1 || width <= 3 && rows > width {
		return g, false
	}
	for i := range rows {
		g.columns = append(g.columns, sheet.Cell{Text: strconv.Itoa(i)})
	}
	return g, true
}

func (r *linkReader) readMatrix(g grid) error {
	r.layout, r.label, r.first = matrix, sheet.NewLabel(g.corner), g.line+1
	if g.bare {
		r.first = g.line
	}
	// Senders are down the side, unless the corner says otherwise, as in "rx\tx".
	order := slices.DeleteFunc(slices.Clone(r.label.Words), func(word string) bool {
		return len(word) < 2 || !slices.Contains(senders, word) && !slices.Contains(receivers, word)
	})
	transposed := len(order) == 2 && slices.Contains(receivers, order[0])
	if named(r.label) == auto {
		r.label.Words = nil // a corner may say anything
	}
	for _, column := range g.columns {
		if _, _, err := r.nodes.Add(r.Sheet, g.line, column.Text); err != nil {
			return err
		}
	}
	lines := map[int32]int{}
	for row := range r.Rows(r.first) {
		if !g.bare && r.nodes.IsRemark(row) {
			continue
		}
		node, cells, err := r.matrixRow(g, row, lines)
		if err != nil {
			return err
		}
		for i, cell := range cells {
			from, to := node, int32(i)
			if transposed {
				from, to = to, from
			}
			if err := r.add(row.Line, from, to, cell.Text); err != nil {
				return err
			}
		}
	}
	for i, column := range g.columns {
		if lines[int32(i)] == 0 {
			return r.Errorf(g.line, "node %s has a column but no row; is the file cut short?", column.Text)
		}
	}
	return nil
}

// matrixRow returns a row's node, and its values in the order of the columns. It notes the row in lines.
func (r *linkReader) matrixRow(g grid, row sheet.Row, lines map[int32]int) (int32, []sheet.Cell, error) {
	node, cells := int32(len(lines)), row.Cells
	if !g.bare {
		name := strings.TrimSuffix(row.Cell(0), ":")
		slot, fresh, err := r.nodes.Add(r.Sheet, row.Line, name)
		if fresh {
			err = r.Errorf(row.Line, "node %s has a row but no column", name)
		} else if earlier := lines[slot]; err == nil && earlier > 0 {
			err = r.Errorf(row.Line, "node %s already has a row, on line %d", name, earlier)
		}
		if node, cells = slot, cells[1:]; err != nil {
			return 0, nil, err
		}
	}
	lines[node] = row.Line
	if len(cells) > len(g.columns) {
		return 0, nil, r.Errorf(row.Line, "the row has %d values, but the matrix has %d columns", len(cells), len(g.columns))
	}
	if !r.Aligned() || len(cells) == len(g.columns) {
		return node, cells, nil
	}
	for _, edge := range []func(sheet.Cell) int32{
		func(c sheet.Cell) int32 { return c.End },
		func(c sheet.Cell) int32 { return c.Start },
	} {
		if placed, ok := align(cells, g.columns, edge); ok && !g.bare {
			return node, placed, nil
		}
	}
	return 0, nil, r.Errorf(row.Line, "the row has %d values for %d columns, and they do not line up under the header; write - for no link",
		len(cells), len(g.columns))
}

// align puts each cell in the column whose heading shares an edge with it.
func align(cells, columns []sheet.Cell, edge func(sheet.Cell) int32) ([]sheet.Cell, bool) {
	placed := make([]sheet.Cell, len(columns))
	for _, cell := range cells {
		i, found := slices.BinarySearchFunc(columns, cell, func(a, b sheet.Cell) int { return cmp.Compare(edge(a), edge(b)) })
		if !found {
			return nil, false
		}
		placed[i] = cell
	}
	return placed, true
}
