package cli

import (
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/table"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/units"
)

// queryFlags are those that every command which analyses results takes.
func queryFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "metrics", Usage: "the `METRICS` to show, with commas between, or all"},
		&cli.StringFlag{Name: "where", Usage: "keep the points at which `EXPR` holds, as in 'adv_interval > 20ms'"},
		&cli.StringFlag{Name: "confidence", Value: "0.95", Usage: "the intervals' confidence `LEVEL`"},
	}
}

func byFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "by", Usage: "a row for each value of these `PARAMETERS`, pooling the others"}
}

func methodFlag() cli.Flag {
	return &cli.StringFlag{Name: "method", Value: "t", Usage: "the `KIND` of interval: t, bootstrap for skewed metrics, or median"}
}

func tableFormatFlag() cli.Flag {
	return &cli.StringFlag{Name: "format", Value: "text", Usage: "the `FORMAT`: text, csv, markdown, latex or json"}
}

// query reads the flags of queryFlags, and --by and --method if the command has them.
func query(c *cli.Context) (analysis.Query, error) {
	q := analysis.Query{Metrics: commaList(c, "metrics"), By: commaList(c, "by"), Where: strings.TrimSpace(c.String("where"))}
	if typed, err := units.Parse(c.String("confidence")); err == nil {
		if share, ok := typed.In(""); ok {
			q.Confidence, _ = share.Float64()
		}
	}
	if q.Confidence <= 0 || q.Confidence >= 1 {
		return q, fault.Inputf("--confidence: %q is not between 0 and 1; write it as 0.95 or 95%%", c.String("confidence"))
	}
	if !c.IsSet("method") {
		return q, nil
	}
	method, err := choose(c, "method", "t", "bootstrap", "median")
	q.Method = analysis.Method(method)
	return q, err
}

// commaList reads a flag that may be repeated, and may hold several words with commas between.
func commaList(c *cli.Context, flag string) []string {
	var words []string
	for word := range strings.SplitSeq(strings.Join(c.StringSlice(flag), ","), ",") {
		words = append(words, strings.TrimSpace(word))
	}
	return slices.DeleteFunc(words, func(word string) bool { return word == "" })
}

// A question is what a command that prints a table was asked.
type question struct {
	results *analysis.Results
	analysis.Query
	format table.Format
}

// With over manyPoints the result is most of the heap, which Go would let garbage double.
const manyPoints = 250_000

func readQuestion(c *cli.Context) (*question, error) {
	args, err := arguments(c, 1, 1)
	if err != nil {
		return nil, err
	}
	format, err := choose(c, "format", "text", "csv", "markdown", "latex", "json")
	if err != nil {
		return nil, err
	}
	q := &question{format: table.Format(format)}
	if q.Query, err = query(c); err != nil {
		return nil, err
	}
	if q.results, err = analysis.Open(c.Context, args[0]); err != nil {
		return nil, err
	}
	if q.results.Store().Points() > manyPoints && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(25)
	}
	return q, nil
}

func (q *question) forPrograms() bool { return q.format == table.CSV || q.format == table.JSON }

// answer prints a table. Where the format has no room for notes, the warnings go to standard error.
func (a *app) answer(q *question, t *table.Table, warnings []string) error {
	if err := t.Write(a.stdout, q.format, a.tableStyle()); err != nil {
		return err
	}
	if q.forPrograms() {
		for _, warning := range warnings {
			a.warn("%s", warning)
		}
	}
	return nil
}

func (a *app) tableStyle() table.Style {
	file, ok := a.stdout.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return table.Style{}
	}
	style := table.Style{Color: os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil {
		style.Width = width
	}
	return style
}
