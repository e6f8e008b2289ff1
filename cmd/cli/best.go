package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/table"
	"github.com/airsweep/airsweep/internal/fault"
)

// shortRanking is how much of a ranking a terminal gets, unless --top says otherwise.
const shortRanking = 20

func (a *app) bestCommand() *cli.Command {
	return &cli.Command{
		Name:      "best",
		Usage:     "rank the points that meet a requirement, or find their Pareto front",
		ArgsUsage: "DIR",
		Description: "One objective gives a ranking, and several the Pareto front. With no objective and no requirement,\n" +
			"it is the front of the headline metrics. A requirement is met only if it holds throughout the intervals.\n\n" + example(
			"airsweep best results/quickstart --minimize energy_mj --require 'pdr >= 0.9'",
			"airsweep best results/quickstart --maximize pdr --minimize latency_ms,energy_mj"),
		Flags: append([]cli.Flag{
			&cli.StringSliceFlag{Name: "maximize", Usage: "`METRICS` of which more is better"},
			&cli.StringSliceFlag{Name: "minimize", Usage: "`METRICS` of which less is better"},
			&cli.StringSliceFlag{Name: "require", Usage: "a condition, `EXPR`, such as 'pdr >= 0.99'; may be repeated"},
			&cli.IntFlag{Name: "top", Usage: "show the first `N`, or 0 for all", DefaultText: "20 of a ranking in text, else all"},
		}, append(queryFlags(), byFlag(), methodFlag(), tableFormatFlag())...),
		Action: a.best,
	}
}

func (a *app) best(c *cli.Context) error {
	q, err := readQuestion(c)
	if err != nil {
		return err
	}
	goal := analysis.Goal{Maximize: commaList(c, "maximize"), Minimize: commaList(c, "minimize"), Require: allOf(c.StringSlice("require"))}
	if q.Limit = c.Int("top"); q.Limit < 0 {
		return fault.Inputf("--top: %d is negative; 0 shows all", q.Limit)
	}
	if !c.IsSet("top") && q.format == table.Text && len(goal.Maximize)+len(goal.Minimize) == 1 {
		q.Limit = shortRanking
	}
	choice, err := q.results.Best(c.Context, q.Query, goal)
	if err != nil {
		return err
	}
	if choice.Omitted > 0 {
		choice.Notes = append(choice.Notes, fmt.Sprintf("These are the first %d of %d; --top 0 shows all.", len(choice.Rows), len(choice.Rows)+choice.Omitted))
	}
	t := table.Choice(choice)
	if !q.forPrograms() || goal.Require == "" {
		return a.answer(q, t, choice.Notes)
	}
	// A program gets only the points that qualify. Whoever runs it is told of the others.
	if choice.Met > 0 {
		return a.answer(q, t, t.Notes())
	}
	if err := t.Write(a.stderr, table.Text, table.Style{}); err != nil {
		return err
	}
	return a.answer(q, t, nil)
}

func allOf(conditions []string) string {
	if len(conditions) > 1 {
		return "(" + strings.Join(conditions, ") and (") + ")"
	}
	return strings.TrimSpace(strings.Join(conditions, ""))
}
