package cli

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/internal/text"
	"github.com/airsweep/airsweep/sweep/store"
)

func (a *app) compactCommand() *cli.Command {
	return &cli.Command{
		Name:      "compact",
		Usage:     "join a folder's small parts, and drop repeated runs",
		ArgsUsage: "DIR",
		Description: "No result changes. It is safe to interrupt, and to use while others read or write the folder.\n\n" +
			example("airsweep compact results/quickstart"),
		Action: a.compact,
	}
}

func (a *app) compact(c *cli.Context) error {
	args, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	done, err := store.Compact(c.Context, args[0])
	if err != nil {
		return err
	}
	for _, damage := range done.Damaged {
		a.warn("warning: %v; it is left in place", damage)
	}
	_, err = fmt.Fprintf(a.stdout, "%s had %s (%s) and now has %s (%s); %s dropped.\n", args[0],
		text.Counted(done.PartsBefore, "part"), size(done.BytesBefore), text.Counted(done.PartsAfter, "part"), size(done.BytesAfter),
		text.Counted(done.Repeats, "repeated run"))
	return err
}
