package cli

import (
	"errors"
	"io"
	"log/slog"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/cmd/internal/live"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs/console"
	"github.com/airsweep/airsweep/engine/devs/remote"
	"github.com/airsweep/airsweep/engine/mote"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/sweep/study"
)

const moteServerAddress = "127.0.0.1:7400"

func (a *app) moteServerCommand() *cli.Command {
	return &cli.Command{
		Name:  "server",
		Usage: "run the radio medium and a console, for motes to join",
		Description: "The console reads a terminal or a pipe; type help for its commands.\n\n" + example(
			"airsweep mote server",
			"airsweep mote server --wait 9 --time 0 --duration 60s --set tx_power=0dBm"),
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "addr", Value: moteServerAddress, Usage: "listen on `[HOST:]PORT`"},
			&cli.Int64Flag{Name: "seed", Value: 1, Usage: "give the medium and every mote the seed `N`"},
			&cli.IntFlag{Name: "wait", Usage: "start the clock once `N` motes have joined"},
			&cli.BoolFlag{Name: "paused", Usage: "start stopped, until the command loop or step"},
			&cli.Float64Flag{Name: "time", Value: 1, Usage: "take `T` real seconds over a simulated one; 0 is as fast as possible"},
			&cli.DurationFlag{Name: "duration", Usage: "end after the simulated time `D`", DefaultText: "never"},
			&cli.DurationFlag{Name: "timeout", Value: remote.DefaultTimeout, Usage: "drop a mote that is silent for `D` when asked to step"},
			&cli.StringSliceFlag{Name: "set", Usage: "set a parameter of the medium, as `NAME=VALUE`"},
		}, liveLogFlags()...),
		Action: a.moteServer,
	}
}

func (a *app) moteServer(c *cli.Context) (err error) {
	if _, err := arguments(c, 0, 0); err != nil {
		return err
	}
	switch pace := c.Float64("time"); {
	case !(pace >= 0 && pace <= console.MaxStretch):
		return fault.Inputf("--time is from 0 to %.0f", console.MaxStretch)
	case c.Int("wait") < 0 || c.Int("wait") > live.MaxID+1:
		return fault.Inputf("--wait is from 0 to %d", live.MaxID+1)
	case c.IsSet("duration") && c.Duration("duration") <= 0:
		return fault.Inputf("--duration must be above 0")
	case c.Duration("timeout") < time.Millisecond:
		return fault.Inputf("--timeout must be 1ms or more")
	}
	values, err := liveValues(c, nil, "Medium")
	if err != nil {
		return err
	}
	listener, err := listenAt(c, "addr", 0)
	if err != nil {
		return err
	}
	screen := console.New(a.stdin, a.stdout)
	defer func() { err = errors.Join(err, screen.Close()) }()
	screen.Stretch, screen.Looping = c.Float64("time"), !c.Bool("paused")
	if c.IsSet("duration") {
		screen.Until = c.Duration("duration")
	}
	log, closeLog, err := liveLog(c, screen.Beside(a.stderr))
	if err != nil {
		return errors.Join(err, listener.Close())
	}
	defer closeLog()
	server := live.Server{Values: values, Seed: c.Int64("seed"), Wait: c.Int("wait"), Timeout: c.Duration("timeout"), Log: log}
	return server.Serve(c.Context, listener, screen)
}

// listenAt listens on the address in a flag, some ports further on.
func listenAt(c *cli.Context, flag string, offset int) (net.Listener, error) {
	address, err := live.Address(c.String(flag), offset)
	if err != nil {
		return nil, fault.Inputf("--%s: %w", flag, err)
	}
	return net.Listen("tcp", address)
}

// liveValues reads --set and then more, and refuses a parameter that would do nothing on this side.
func liveValues(c *cli.Context, more []string, groups ...string) (engine.Values, error) {
	model := mote.Model()
	for _, pair := range c.StringSlice("set") {
		name, _, _ := strings.Cut(pair, "=")
		param, known := model.Schema().Params.Field(strings.TrimSpace(name))
		if known && (!slices.Contains(groups, param.Group) || param.Name == "motes" || param.Name == "duration") {
			return engine.Values{}, fault.Inputf(`%s has no use for %s; it takes the parameters that "airsweep describe mote" lists under %s`,
				c.Command.Name, param.Name, strings.Join(groups, ", "))
		}
	}
	s, err := study.Parse(c.Context, "mote", []byte("model: mote"), nil, []engine.Model{model},
		study.Options{Set: slices.Concat(c.StringSlice("set"), more), SetDir: "."})
	if err != nil {
		return engine.Values{}, err
	}
	return s.Point(0).Values, nil
}

func liveLogFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "verbose", Usage: "log in more detail"},
		&cli.StringFlag{Name: "syslog", Usage: "also log to syslog's USER facility, with `TAG` and the process id"},
	}
}

func liveLog(c *cli.Context, w io.Writer) (_ *slog.Logger, closeLog func(), _ error) {
	level := slog.LevelInfo
	if c.Bool("verbose") {
		level = slog.LevelDebug
	}
	text := slog.NewTextHandler(w, &slog.HandlerOptions{Level: level})
	if !c.IsSet("syslog") {
		return slog.New(text), func() {}, nil
	}
	system, closer, err := console.Syslog(c.String("syslog"), level)
	if err != nil {
		return nil, nil, err
	}
	return slog.New(slog.NewMultiHandler(text, system)), func() { _ = closer.Close() }, nil
}
