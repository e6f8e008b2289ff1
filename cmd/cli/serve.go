package cli

import (
	"fmt"
	"net"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/cmd/internal/workbench"
	"github.com/airsweep/airsweep/internal/fault"
)

func (a *app) serveCommand() *cli.Command {
	return &cli.Command{
		Name:  "serve",
		Usage: "open the workbench: draw, run and replay studies in a browser",
		Description: "The workbench reads and writes only the current folder.\n\n" +
			example("airsweep serve", "airsweep serve --addr 127.0.0.1:0     on any free port"),
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "addr", Value: "127.0.0.1:8420", Usage: "listen on `HOST:PORT`; any host but loopback needs a token"},
			&cli.StringFlag{Name: "token", EnvVars: []string{"AIRSWEEP_TOKEN"}, DefaultText: "none on loopback, else a random one",
				Usage: "ask browsers for this `SECRET`"},
		},
		Action: a.serve,
	}
}

func (a *app) serve(c *cli.Context) error {
	if _, err := arguments(c, 0, 0); err != nil {
		return err
	}
	address := c.String("addr")
	if _, err := net.ResolveTCPAddr("tcp", address); err != nil || address == "" {
		return fault.Inputf("--addr %q is not an address of this machine; write HOST:PORT, such as 127.0.0.1:8420", address)
	}
	server, err := workbench.Listen(address, workbench.Options{Folder: ".", Models: a.models, Token: c.String("token"), Version: version()})
	if fault.IsInput(err) {
		return err
	} else if err != nil {
		return fmt.Errorf("%w; choose another address with --addr", err)
	}
	fmt.Fprintln(a.stdout, server.URL())
	a.warn("Open that address in a browser. Ctrl-C stops the workbench.")
	if err := server.Serve(c.Context); err != nil {
		return err
	}
	return c.Err()
}
