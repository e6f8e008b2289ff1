// Package cli is airsweep's command line. A program gets all of it, for any models, by calling [Main].
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
)

// Main runs the command that the process was started with, and exits.
func Main(models ...engine.Model) {
	ctx, stop := untilSignal(context.Background())
	status := Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr, models...)
	stop()
	os.Exit(status)
}

// Run carries out a command, such as {"run", "quickstart"}, and returns its exit status:
// 0 when done, 1 for a failure while working, 2 for bad input, and 128 plus the signal when interrupted.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer, models ...engine.Model) int {
	a := &app{models: models, stdin: stdin, stdout: stdout, stderr: stderr}
	root := a.root()
	err := root.RunContext(ctx, append([]string{root.Name}, flagsFirst(root.Commands, args)...))
	var signalled interrupted
	switch {
	case err == nil:
		return 0
	case errors.As(context.Cause(ctx), &signalled):
		return signalled.status()
	}
	a.warn("airsweep: %v", err)
	if fault.IsInput(err) {
		return 2
	}
	return 1
}

// app is what every command needs. Results go to stdout; progress and warnings to stderr.
type app struct {
	models         []engine.Model
	stdin          io.Reader
	stdout, stderr io.Writer
}

// commands are in the order of the help page.
func (a *app) commands() []*cli.Command {
	return []*cli.Command{
		// running
		a.runCommand(),
		a.simCommand(),
		a.initCommand(),
		a.describeCommand(),

		// deciding
		a.tableCommand(),
		a.compareCommand(),
		a.bestCommand(),
		a.effectsCommand(),

		// showing
		a.plotCommand(),
		a.reportCommand(),

		// keeping
		a.exportCommand(),
		a.statusCommand(),
		a.mergeCommand(),
		a.compactCommand(),

		// clusters
		a.submitCommand(),
		a.taskCommand(),

		// live
		a.moteCommand(),
		a.serveCommand(),

		a.completionCommand(),
	}
}

func (a *app) root() *cli.App {
	root := &cli.App{
		Name:      "airsweep",
		Usage:     "sweep the settings of a wireless network, and get confidence intervals",
		UsageText: "airsweep COMMAND [ARGUMENTS] [FLAGS]",
		Description: "Example:\n" +
			"  airsweep run quickstart     run an example study and print its table\n" +
			"  airsweep init > my.yaml     start a study of your own",
		Version:                   version(),
		Commands:                  a.commands(),
		Reader:                    a.stdin,
		Writer:                    a.stdout,
		ErrWriter:                 a.stderr,
		DisableSliceFlagSeparator: true, // --set relays=[1,2] is one value
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              usageError,
	}
	root.Action = chooseCommand(root.Commands, cli.ShowAppHelp)
	refuseBadUsage(root.Commands)
	return root
}

func refuseBadUsage(commands []*cli.Command) {
	for _, command := range commands {
		command.OnUsageError = usageError
		command.HideHelpCommand = true // a folder may be called "h"
		if command.Action == nil {
			command.Action = chooseCommand(command.Subcommands, cli.ShowSubcommandHelp)
		}
		refuseBadUsage(command.Subcommands)
	}
}

// chooseCommand is the action when none of the commands was named.
func chooseCommand(commands []*cli.Command, help cli.ActionFunc) cli.ActionFunc {
	var names []string
	for command := range slices.Values(commands) {
		names = append(names, command.Name)
	}
	return func(c *cli.Context) error {
		if !c.Args().Present() {
			return help(c)
		}
		return fault.Inputf("%q is not a command%s", c.Args().First(), suggest.Hint(c.Args().First(), names))
	}
}

// warn writes a line to standard error, where a failure has nowhere to be reported.
func (a *app) warn(format string, args ...any) { _, _ = fmt.Fprintf(a.stderr, format+"\n", args...) }

// release is set by the linker in "make dist".
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
