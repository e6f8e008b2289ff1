package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/analysis/table"
)

func (a *app) compareCommand() *cli.Command {
	return &cli.Command{
		Name:      "compare",
		Usage:     "set each point against its twin with a baseline value, paired by seed",
		ArgsUsage: "DIR --baseline NAME=VALUE",
		Description: "NAME is a swept parameter or an axis of cases. --where chooses the points, but not their twins.\n\n" +
			example("airsweep compare results/quickstart --baseline relays=all --metrics pdr,energy_mj"),
		Flags: append(queryFlags(), tableFormatFlag(),
			&cli.StringSliceFlag{Name: "baseline", Usage: "what to compare with, as `NAME=VALUE`; may be repeated"}),
		Action: a.compare,
	}
}

func (a *app) compare(c *cli.Context) error {
	q, err := readQuestion(c)
	if err != nil {
		return err
	}
	comparison, err := q.results.Compare(c.Context, q.Query, c.StringSlice("baseline")...)
	if err != nil {
		return err
	}
	return a.answer(q, table.Comparison(comparison), comparison.Notes)
}
