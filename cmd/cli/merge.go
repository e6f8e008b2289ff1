package cli

import (
	"errors"
	"fmt"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/text"
	"github.com/airsweep/airsweep/sweep/store"
)

func (a *app) mergeCommand() *cli.Command {
	return &cli.Command{
		Name:      "merge",
		Usage:     "join the runs of several folders of results",
		ArgsUsage: "DIR... --out DIR",
		Description: "The result has the study of the first folder, and the runs of all. A run that several hold counts once.\n\n" +
			example("airsweep merge laptop/relays cluster/relays --out results/relays"),
		Flags:  []cli.Flag{&cli.StringFlag{Name: "out", Usage: "put the runs in `DIR`, which may hold some already"}},
		Action: a.merge,
	}
}

func (a *app) merge(c *cli.Context) error {
	sources, err := arguments(c, 1, math.MaxInt)
	if err != nil {
		return err
	}
	out := c.String("out")
	if out == "" {
		return fault.Inputf("say where the runs go, as in --out results/merged")
	}
	merged, err := store.Merge(c.Context, out, sources...)
	if err != nil {
		return err
	}
	s, err := openStore(c.Context, store.Open, out)
	if err != nil {
		return err
	}
	total := s.Total()
	_, err = fmt.Fprintf(a.stdout, "Copied %s to %s; %s there already. It has %s of the %s of %s.\n",
		text.Counted(merged.Copied, "part"), out, text.Grouped(merged.Present),
		text.Grouped(total.Done), text.Counted(total.Done+total.Failed+total.Missing, "run"), s.Study().Name)
	for _, damage := range merged.Damaged {
		a.warn("warning: %v; it was not copied", damage)
	}
	if len(merged.Damaged) > 0 && total.Missing > 0 {
		return errors.New("runs are missing that a damaged part may hold; run the study on the merged folder to redo them")
	}
	return err
}
