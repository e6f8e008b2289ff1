package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/text"
)

// Choice lays out a ranking or a front, with the contenders or the nearest misses in a section of their own.
// Its records are only the rows that meet the requirement. Its fields are those of [Summary], and for a ranking
// rank and tied.
func Choice(c *analysis.Choice) *Table {
	t, ranking := &Table{}, len(c.Objectives) == 1
	t.estimateFields(&c.Summary)
	if ranking {
		t.field("rank", func(record int) any { return record + 1 })
		t.field("tied", func(record int) any { return c.Tied[record] })
	}

	if ranking && len(c.Rows) > 0 {
		t.columns = append(t.columns, column{header: "rank", cell: func(row int) cell { return rankCell(c, row) }})
	}
	if len(c.Contenders)+len(c.Nearest) > 0 {
		t.section = &column{header: "requirement", left: true, cell: func(row int) cell {
			switch {
			case row < len(c.Rows):
				return cell{whole: "met"}
			case len(c.Nearest) > 0 && c.Possible > 0:
				return cell{whole: "not surely met, but nearest"}
			case len(c.Nearest) > 0:
				return cell{whole: "not met, but nearest"}
			}
			return cell{whole: "might be met"}
		}}
	}
	t.describeChoice(c)
	t.estimateColumns(&c.Summary, slices.Concat(c.Rows, c.Contenders, c.Nearest))
	t.remarks = append(t.remarks, c.Notes...)
	return t
}

func rankCell(c *analysis.Choice, row int) cell {
	if row >= len(c.Rows) {
		return cell{}
	}
	rank := cell{whole: strconv.Itoa(row + 1)}
	if row > 0 && c.Tied[row] {
		rank.margin = " ="
	}
	if c.Tied[row] {
		rank.tone = green
	}
	return rank
}

func (t *Table) describeChoice(c *analysis.Choice) {
	if c.Require != "" && c.Candidates > 0 {
		met, might := text.Grouped(c.Met)+" of "+text.Counted(c.Candidates, "point")+" meet", " more"
		switch c.Met {
		case 0:
			met, might = "No point of "+text.Grouped(c.Candidates)+" meets", ""
		case 1:
			met += "s"
		}
		t.remark("%s %s with %s confidence.", met, c.Require, percent(c.Confidence))
		shown := ""
		if len(c.Contenders) > 0 && len(c.Contenders) < c.Possible {
			shown = " The best of them are shown."
		}
		if c.Possible > 0 {
			t.remark("%s%s might meet it: more seeds would tell.%s", text.Grouped(c.Possible), might, shown)
		}
	}
	if len(c.Rows) == 0 {
		return
	}
	var aims []string
	for m, direction := range c.Objectives {
		if direction == engine.More {
			aims = append(aims, "higher "+c.Metrics[m].Name)
		} else {
			aims = append(aims, "lower "+c.Metrics[m].Name)
		}
	}
	switch {
	case len(aims) > 1:
		t.remark("The Pareto front for %s: %s that no other beats on all at once.", strings.Join(aims, ", "), text.Counted(len(c.Rows)+c.Omitted, "point"))
	case len(aims) == 1 && slices.Contains(c.Tied[1:], true):
		t.remark("Ranked by %s. Those marked = cannot be told from the first (paired, Holm-adjusted).", aims[0])
	case len(aims) == 1:
		t.remark("Ranked by %s.", aims[0])
	}
}
