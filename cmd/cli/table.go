package cli

import (
	"context"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/table"
	"github.com/airsweep/airsweep/internal/fault"
)

func (a *app) tableCommand() *cli.Command {
	return &cli.Command{
		Name:      "table",
		Usage:     "print confidence intervals, a row for each point",
		ArgsUsage: "DIR",
		Description: "People get the headline metrics, rounded. CSV and JSON get every metric, at full precision.\n\n" + example(
			"airsweep table results/quickstart --by nodes,relays --metrics pdr,latency_p95_ms",
			"airsweep table results/quickstart --where 'nodes > 25' --format csv > table.csv"),
		Flags: append(queryFlags(), byFlag(), methodFlag(), tableFormatFlag(),
			&cli.StringSliceFlag{Name: "percentiles", Usage: "pool the logged packets' latency, and show these `PERCENTS`, as in 50,95,99"}),
		Action: a.table,
	}
}

func (a *app) table(c *cli.Context) error {
	q, err := readQuestion(c)
	if err != nil {
		return err
	}
	var summary *analysis.Summary
	if c.IsSet("percentiles") {
		summary, err = latencyPercentiles(c, q)
	} else {
		if len(q.Metrics) == 0 && q.forPrograms() {
			q.Metrics = []string{"all"}
		}
		summary, err = q.results.Summarize(c.Context, q.Query)
	}
	if err != nil {
		return err
	}
	return a.answer(q, table.Summary(summary), summary.Notes)
}

func latencyPercentiles(c *cli.Context, q *question) (*analysis.Summary, error) {
	if c.IsSet("metrics") || c.IsSet("method") {
		return nil, fault.Inputf("--percentiles has its own metrics and method; leave out --metrics and --method")
	}
	var percents []float64
	for _, word := range commaList(c, "percentiles") {
		percent, err := strconv.ParseFloat(strings.Trim(word, "p%"), 64)
		if err != nil {
			return nil, fault.Inputf("--percentiles: %q is not a number; write them as 50,95,99", word)
		}
		percents = append(percents, percent)
	}
	if len(percents) == 0 {
		return nil, fault.Inputf("--percentiles is empty; write them as 50,95,99")
	}
	return q.results.Percentiles(c.Context, q.Query, "packets", "latency_ms", percents...)
}

// After a run, a table of more than longTable rows is cut to shortTable.
const longTable, shortTable = 100, 30

// printSummary prints the default table of a folder, cut short if it is very long.
func (a *app) printSummary(ctx context.Context, dir string) error {
	results, err := analysis.Open(ctx, dir)
	if err != nil {
		return err
	}
	var q analysis.Query
	if results.Store().Points() > longTable {
		q.Limit = shortTable
	}
	summary, err := results.Summarize(ctx, q)
	if err != nil {
		return err
	}
	if err := table.Summary(summary).Write(a.stdout, table.Text, a.tableStyle()); err != nil || summary.Omitted == 0 {
		return err
	}
	_, err = fmt.Fprintf(a.stdout, "\nThese are the first %d of %d rows. See them all with: airsweep table %s\n",
		len(summary.Rows), len(summary.Rows)+summary.Omitted, pasteable(dir))
	return err
}

var plainPath = regexp.MustCompile(`^[\w./:@+=,-]+$`)

// pasteable quotes a path if a shell would not take it as it is.
func pasteable(path string) string {
	if plainPath.MatchString(path) {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
