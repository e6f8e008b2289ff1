package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/report"
	"github.com/airsweep/airsweep/internal/fault"
)

func (a *app) reportCommand() *cli.Command {
	return &cli.Command{
		Name:      "report",
		Usage:     "write one HTML page with the study, its plots and a sortable table",
		ArgsUsage: "DIR",
		Description: "The page needs no network, so it can be mailed or archived as it is.\n\n" + example(
			"airsweep report results/quickstart",
			"airsweep report results/quickstart --metrics pdr,energy_mj --where 'nodes > 25' -o large.html"),
		Flags:  append(queryFlags(), methodFlag(), outputFlag("DIR/report.html")),
		Action: a.report,
	}
}

func (a *app) report(c *cli.Context) error {
	results, q, err := openForShowing(c)
	if err != nil {
		return err
	}
	return a.show(c, results, "report.html", func(w io.Writer) error { return report.Write(c.Context, w, results, q) })
}

func outputFlag(otherwise string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`, or - for standard output", DefaultText: otherwise}
}

func openForShowing(c *cli.Context) (*analysis.Results, analysis.Query, error) {
	args, err := arguments(c, 1, 1)
	if err != nil {
		return nil, analysis.Query{}, err
	}
	q, err := query(c)
	if err != nil {
		return nil, q, err
	}
	results, err := analysis.Open(c.Context, args[0])
	return results, q, err
}

// show writes to --output, or else to a file of this name among the results, and prints where.
func (a *app) show(c *cli.Context, results *analysis.Results, name string, write func(io.Writer) error) error {
	buffered := func(w io.Writer) error {
		out := bufio.NewWriter(w)
		if err := write(out); err != nil {
			return err
		}
		return out.Flush()
	}
	path := cmp.Or(c.String("output"), filepath.Join(results.Store().Dir(), name))
	switch {
	case path == "-":
		return buffered(a.stdout)
	case results.Store().Owns(path):
		return fault.Inputf("%s is among the store's own files; choose another name", path)
	}
	if err := streamToFile(path, buffered); err != nil {
		return err
	}
	_, err := fmt.Fprintln(a.stdout, path)
	return err
}
