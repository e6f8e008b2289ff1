package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/text"
)

// Summary lays out estimates. Its fields are the axes; for each metric, _mean (or _median or _pooled), _low, _high
// and _n; and caveats.
func Summary(s *analysis.Summary) *Table {
	t := &Table{}
	t.estimateColumns(s, s.Rows)
	t.estimateFields(s)
	t.remarks = append(t.remarks, s.Notes...)
	return t
}

// estimateColumns shows rows that have the axes and metrics of a summary, and says what the figures are.
func (t *Table) estimateColumns(s *analysis.Summary, rows []analysis.Row) {
	if t.rows = len(rows); t.rows == 0 {
		return
	}
	t.axisColumns(s.Axes, func(row int) []int { return rows[row].Levels })
	keys := len(t.columns)
	for m, metric := range s.Metrics {
		t.columns = append(t.columns, column{
			header:  analysis.Label(metric),
			cell:    func(row int) cell { return estimateCell(rows[row].Estimates[m], s.Method != analysis.StudentT) },
			caveats: func(row int) analysis.Caveat { return rows[row].Estimates[m].Caveats },
		})
	}
	if len(s.Metrics) == 0 {
		t.rows = 0
		return
	}
	over := t.seedsColumn(func(row int) (seeds int) {
		for _, e := range rows[row].Estimates {
			seeds = max(seeds, e.N)
		}
		return seeds
	})
	t.loose = len(t.columns) - keys
	t.remark(legends[s.Method], percent(s.Confidence), over)
	if s.Method == analysis.StudentT && slices.ContainsFunc(rows, func(r analysis.Row) bool { return slices.ContainsFunc(r.Estimates, isCut) }) {
		t.remark("%s The interval stops at the metric's bound, so ± is only its longer side.", cutMark)
	}
}

var legends = map[analysis.Method]string{
	analysis.StudentT:  "Mean ± %s confidence interval, over %s.",
	analysis.Bootstrap: "Mean [%s bootstrap interval], over %s.",
	analysis.Median:    "Median [%s confidence interval], over %s.",
	analysis.Pooled:    "Pooled percentile [%s interval from resampling whole runs], over %s.",
}

// seedsColumn adds a column for the number of seeds if it differs between rows, and returns words for that number.
func (t *Table) seedsColumn(seeds func(row int) int) string {
	fewest, most := seeds(0), seeds(0)
	for row := range t.rows {
		fewest, most = min(fewest, seeds(row)), max(most, seeds(row))
	}
	if fewest == most {
		return text.Counted(most, "seed")
	}
	t.columns = append(t.columns, column{header: "seeds", cell: func(row int) cell { return cell{whole: strconv.Itoa(seeds(row))} }})
	return text.Grouped(fewest) + " to " + text.Counted(most, "seed")
}

func (t *Table) estimateFields(s *analysis.Summary) {
	t.records = len(s.Rows)
	t.axisFields(s.Axes, func(record int) []int { return s.Rows[record].Levels })
	statistic := "_mean"
	if s.Method == analysis.Median || s.Method == analysis.Pooled {
		statistic = "_" + string(s.Method)
	}
	for m, metric := range s.Metrics {
		t.intervalFields(metric.Name, statistic, func(record int) analysis.Estimate { return s.Rows[record].Estimates[m] })
	}
	t.caveatsField(s.Metrics, func(record, m int) analysis.Caveat { return s.Rows[record].Estimates[m].Caveats })
}

func (t *Table) intervalFields(name, statistic string, estimate func(record int) analysis.Estimate) {
	t.field(name+statistic, func(record int) any { return estimate(record).Value })
	t.field(name+"_low", func(record int) any { return estimate(record).Low })
	t.field(name+"_high", func(record int) any { return estimate(record).High })
	t.field(name+"_n", func(record int) any { return estimate(record).N })
}

// caveatsField reads as "pdr: constant; latency_ms: missing undefined".
func (t *Table) caveatsField(metrics []engine.Metric, caveats func(record, metric int) analysis.Caveat) {
	t.field("caveats", func(record int) any {
		var texts []string
		for m, metric := range metrics {
			if c := caveats(record, m); c != 0 {
				texts = append(texts, metric.Name+": "+c.String())
			}
		}
		return strings.Join(texts, "; ")
	})
}
