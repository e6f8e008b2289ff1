package table

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/engine"
)

// longestList is the most characters of a list or a record that people see.
const longestList = 32

// axisColumns adds a column for each axis, given the levels of each row.
func (t *Table) axisColumns(axes []analysis.Axis, levels func(row int) []int) {
	for i, axis := range axes {
		c := column{header: axis.Label()}
		if slices.ContainsFunc(axis.Values, is[time.Duration]) {
			c.header = axis.Name // its values carry their units
		}
		c.left = slices.ContainsFunc(axis.Values, is[string]) || slices.ContainsFunc(axis.Values, is[bool])
		c.cell = func(row int) cell { return levelCell(axis, levels(row)[i], c.left) }
		if len(axis.Values) <= t.rows/8 {
			cells := make([]cell, len(axis.Values))
			for level := range cells {
				cells[level] = levelCell(axis, level, c.left)
			}
			c.cell = func(row int) cell { return cells[levels(row)[i]] }
		}
		t.columns = append(t.columns, c)
	}
}

func levelCell(axis analysis.Axis, level int, words bool) cell {
	switch text := axis.Text(level); {
	case axis.Values[level] == nil:
		return cell{whole: absent}
	case !words && is[float64](axis.Values[level]):
		return numberCell(text)
	default:
		return cell{whole: abridge(text, level)}
	}
}

func is[T any](value any) bool {
	_, ok := value.(T)
	return ok
}

// abridge cuts a long list short, and numbers it to tell it from others that start alike.
func abridge(text string, level int) string {
	if len(text) <= longestList || !strings.HasPrefix(text, "[") {
		return text
	}
	cut := strings.LastIndex(text[:longestList-8], ", ")
	if cut < 0 {
		return text
	}
	return text[:cut] + ", …] #" + strconv.Itoa(level+1)
}

// axisFields adds a field for each axis, with its values as the store's own columns hold them.
func (t *Table) axisFields(axes []analysis.Axis, levels func(record int) []int) {
	for i, axis := range axes {
		t.field(axis.Column, func(record int) any {
			value := axis.Values[levels(record)[i]]
			if is[time.Duration](value) {
				value, _ = engine.Magnitude(value)
			}
			return value
		})
	}
}
