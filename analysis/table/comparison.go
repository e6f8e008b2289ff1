package table

import (
	"math"
	"strconv"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/text"
)

// Comparison lays out paired differences, in a section for each metric. Its fields are the axes; for each metric,
// _diff, _low, _high, _n, _p, _relative, _baseline and _verdict; and caveats.
func Comparison(c *analysis.Comparison) *Table {
	t := &Table{rows: len(c.Rows) * len(c.Metrics), records: len(c.Rows)}
	t.axisFields(c.Axes, func(record int) []int { return c.Rows[record].Levels })
	for m, metric := range c.Metrics {
		at := func(record int) *analysis.Difference { return &c.Rows[record].Differences[m] }
		t.intervalFields(metric.Name, "_diff", func(record int) analysis.Estimate { return at(record).Estimate })
		t.field(metric.Name+"_p", func(record int) any { return at(record).P })
		t.field(metric.Name+"_relative", func(record int) any { return at(record).Relative() })
		t.field(metric.Name+"_baseline", func(record int) any { return at(record).Base })
		t.field(metric.Name+"_verdict", func(record int) any { return string(at(record).Verdict) })
	}
	t.caveatsField(c.Metrics, func(record, m int) analysis.Caveat { return c.Rows[record].Differences[m].Caveats })
	if t.rows > 0 {
		t.differenceColumns(c)
	}
	t.remarks = append(t.remarks, c.Notes...)
	return t
}

func (t *Table) differenceColumns(c *analysis.Comparison) {
	n := len(c.Rows)
	at := func(row int) *analysis.Difference { return &c.Rows[row%n].Differences[row/n] }
	t.sectionByMetric(c.Metrics, func(row int) int { return row / n })
	t.axisColumns(c.Axes, func(row int) []int { return c.Rows[row%n].Levels })
	t.columns = append(t.columns,
		column{
			header:  "difference",
			cell:    func(row int) cell { return signed(estimateCell(at(row).Estimate, false), at(row).Value) },
			caveats: func(row int) analysis.Caveat { return at(row).Caveats },
		},
		column{header: "change", cell: func(row int) cell { return changeCell(at(row).Relative()) }})
	over := t.seedsColumn(func(row int) int { return at(row).N })
	t.columns = append(t.columns,
		column{header: "p", cell: func(row int) cell { return pCell(at(row).P) }},
		column{header: "verdict", left: true, cell: func(row int) cell {
			return cell{whole: string(at(row).Verdict), tone: verdictTones[at(row).Verdict]}
		}})
	t.remark("Each point less its twin with %s.", c.Baseline)
	t.remark("Mean ± %s confidence interval, paired over %s.", percent(c.Confidence), over)
	if n > 1 {
		t.remark("Verdicts go by p, which is Holm-adjusted for each metric's %s; the intervals are not.", text.Counted(n, "comparison"))
	}
}

var verdictTones = map[analysis.Verdict]tone{analysis.Better: green, analysis.Worse: red, analysis.Unclear: faint}

func (t *Table) sectionByMetric(metrics []engine.Metric, metric func(row int) int) {
	labels := make([]string, len(metrics))
	for m := range metrics {
		labels[m] = analysis.Label(metrics[m])
	}
	t.section = &column{header: "metric", left: true, cell: func(row int) cell { return cell{whole: labels[metric(row)]} }}
}

func signed(c cell, value float64) cell {
	if value > 0 {
		c.whole = "+" + c.whole
	}
	return c
}

func changeCell(relative float64) cell {
	if math.IsNaN(relative) {
		return cell{whole: absent}
	}
	r := rounding{decimals: 1}
	if math.Abs(relative) >= 0.0995 {
		r.decimals = 0
	}
	return signed(cell{whole: r.format(100*relative) + "%"}, relative)
}

func pCell(p float64) cell {
	switch {
	case math.IsNaN(p):
		return cell{whole: absent}
	case p < 0.001:
		return cell{whole: "<0.001"}
	}
	return cell{whole: strconv.FormatFloat(p, 'f', 3, 64)}
}
