package table

import (
	"math"
	"strings"

	"github.com/airsweep/airsweep/analysis"
)

// barLength is that of the bar for a share of 100%.
const barLength = 30

// Effects lays out shares of variance, in a section for each metric. It has a record for each share, with the
// fields metric, kind, source, share, share_low, share_high, share_n and caveats.
func Effects(e *analysis.Effects) *Table {
	var shares []analysis.Share
	var metrics []int
	for m := range e.Metrics {
		for _, share := range e.Shares[m] {
			shares, metrics = append(shares, share), append(metrics, m)
		}
	}
	t := &Table{rows: len(shares), records: len(shares)}
	t.field("metric", func(record int) any { return e.Metrics[metrics[record]].Name })
	t.field("kind", func(record int) any { return string(shares[record].Kind) })
	t.field("source", func(record int) any {
		if len(shares[record].Axes) == 0 {
			return string(shares[record].Kind)
		}
		return strings.Join(shares[record].Axes, ":")
	})
	t.intervalFields("share", "", func(record int) analysis.Estimate { return shares[record].Estimate })
	t.field("caveats", func(record int) any { return shares[record].Caveats.String() })

	t.sectionByMetric(e.Metrics, func(row int) int { return metrics[row] })
	t.columns = []column{
		{header: "source", left: true, cell: func(row int) cell { return cell{whole: shares[row].Label()} }},
		{
			header:  "share (%)",
			cell:    func(row int) cell { return shareCell(shares[row].Estimate) },
			caveats: func(row int) analysis.Caveat { return shares[row].Caveats },
		},
		{left: true, cell: func(row int) cell {
			return cell{whole: strings.Repeat("█", int(math.Round(barLength*shares[row].Value)))}
		}},
	}
	if t.rows > 0 {
		t.remark("Share of each metric's variance over all runs [%s confidence interval over seeds].", percent(e.Confidence))
	}
	t.remarks = append(t.remarks, e.Notes...)
	return t
}

// shareCell has one decimal for every share, as they are read against one another.
func shareCell(e analysis.Estimate) cell {
	r := rounding{decimals: 1}
	c := numberCell(r.format(100 * e.Value))
	if !math.IsNaN(e.Low) {
		c.margin = " [" + r.format(100*e.Low) + ", " + r.format(100*e.High) + "]"
	}
	return c
}
