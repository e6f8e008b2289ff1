package report

import (
	"cmp"
	"encoding/json"
	"html/template"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/table"
	"github.com/airsweep/airsweep/internal/text"
)

const (
	// pageRows are in the page as HTML, for print and for readers without scripts. The script pages through the rest.
	pageRows = 200
	// mostRows keeps the page within what a browser opens quickly.
	mostRows = 100_000
)

// A grid is the table of points.
type grid struct {
	Columns []column
	Rows    [][]string
	Notes   []string
	// Data is every row, as the Columns of table.js.
	Data template.JS
	// Of is empty unless there are more rows than the page shows at once.
	Of string
	// Short tables say more than any figure, and come first.
	Short bool
}

type column struct {
	// Header is split where it may be broken over lines.
	Header []string `json:"-"`
	Left   bool     `json:"left"`
	// Texts are the distinct cells in the order that they sort in, and Cells has an index into them for each row.
	Texts []string `json:"texts"`
	Cells []int    `json:"cells"`
	// Blank is the first of the texts that stand for no value, which go last whichever way the rows are sorted.
	Blank int `json:"blank"`
}

func newGrid(summary *analysis.Summary) grid {
	shown := *summary
	shown.Rows, shown.Notes = shown.Rows[:min(len(shown.Rows), mostRows)], nil
	t := table.Summary(&shown)
	g := grid{Notes: t.Notes(), Short: t.Len() <= 12}
	if len(summary.Rows) > mostRows {
		g.Notes = append(g.Notes, "These are the first "+text.Counted(mostRows, "point")+". The table command prints them all.")
	}
	if t.Len() == 0 {
		return g
	}
	for i, header := range t.Headers() {
		c := newColumn(t, i, sortKey(&shown, t, i))
		c.Header = strings.SplitAfter(header, "_")
		c.Left = i < len(shown.Axes) && !numeric(shown.Axes[i])
		g.Columns = append(g.Columns, c)
	}
	for row := range min(t.Len(), pageRows) {
		cells := make([]string, len(g.Columns))
		for i, c := range g.Columns {
			cells[i] = c.Texts[c.Cells[row]]
		}
		g.Rows = append(g.Rows, cells)
	}
	if t.Len() > pageRows {
		g.Of = text.Counted(t.Len(), "point")
	}
	data, _ := json.Marshal(g.Columns) // it has only text and whole numbers, and escapes "<"
	g.Data = template.JS(data)
	return g
}

func numeric(axis analysis.Axis) bool {
	for level := range axis.Values {
		if _, ok := axis.Number(level); !ok {
			return false
		}
	}
	return true
}

// sortKey gives a row's number in a column: an axis, then a metric, then the count of seeds. It is NaN for no value.
func sortKey(s *analysis.Summary, t *table.Table, i int) func(row int) float64 {
	switch m := i - len(s.Axes); {
	case m < 0 && numeric(s.Axes[i]):
		return func(row int) float64 {
			x, _ := s.Axes[i].Number(s.Rows[row].Levels[i])
			return x
		}
	case m < 0:
		return func(row int) float64 { return float64(s.Rows[row].Levels[i]) }
	case m < len(s.Metrics):
		return func(row int) float64 { return s.Rows[row].Estimates[m].Value }
	}
	return func(row int) float64 {
		n, _ := strconv.Atoi(t.Cell(row, i))
		return float64(n)
	}
}

// newColumn sorts by full precision here, so that the script needs no numbers, and repeated cells are sent once.
func newColumn(t *table.Table, i int, key func(row int) float64) column {
	type keyed struct {
		key float64
		row int
	}
	rows := make([]keyed, t.Len())
	for row := range rows {
		if rows[row] = (keyed{key(row), row}); math.IsNaN(rows[row].key) {
			rows[row].key = math.Inf(1)
		}
	}
	slices.SortFunc(rows, func(a, b keyed) int { return cmp.Or(cmp.Compare(a.key, b.key), a.row-b.row) })
	c := column{Cells: make([]int, len(rows))}
	for _, r := range rows {
		if cell := strings.TrimSpace(t.Cell(r.row, i)); len(c.Texts) == 0 || cell != c.Texts[len(c.Texts)-1] {
			c.Texts = append(c.Texts, cell)
		}
		if c.Cells[r.row] = len(c.Texts) - 1; !math.IsInf(r.key, 1) {
			c.Blank = len(c.Texts)
		}
	}
	return c
}
