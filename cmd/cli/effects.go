package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/analysis/table"
)

func (a *app) effectsCommand() *cli.Command {
	return &cli.Command{
		Name:      "effects",
		Usage:     "show which parameters matter",
		ArgsUsage: "DIR",
		Description: "Splits each metric's variance among the parameters, their pairs and the seeds.\n\n" +
			example("airsweep effects results/quickstart --metrics pdr"),
		Flags:  append(queryFlags(), tableFormatFlag()),
		Action: a.effects,
	}
}

func (a *app) effects(c *cli.Context) error {
	q, err := readQuestion(c)
	if err != nil {
		return err
	}
	effects, err := q.results.Effects(c.Context, q.Query)
	if err != nil {
		return err
	}
	return a.answer(q, table.Effects(effects), effects.Notes)
}
