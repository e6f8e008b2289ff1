package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/cmd/internal/nesc"
	"github.com/airsweep/airsweep/internal/fault"
)

func (a *app) moteCommand() *cli.Command {
	return &cli.Command{
		Name:        "mote",
		Usage:       "build TinyOS applications, and run them live",
		Description: example("airsweep mote build apps/Blink"),
		Subcommands: []*cli.Command{a.moteBuildCommand(), a.moteRulesCommand(), a.moteServerCommand(), a.moteJoinCommand()},
	}
}

func (a *app) moteBuildCommand() *cli.Command {
	return &cli.Command{
		Name:      "build",
		Usage:     "compile a TinyOS 2 application to a module that motes can run",
		ArgsUsage: "APPDIR [-- CFLAGS...]",
		Description: "COMPONENT and CFLAGS come from the Makefile in APPDIR. It needs nescc, clang and lld.\n\n" + example(
			"airsweep mote build apps/Blink -o blink.wasm",
			"airsweep mote build . --tinyos ~/tinyos-main -- -DPERIOD=512"),
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the module to `FILE`", DefaultText: "APPDIR/build/devs/main.wasm"},
			&cli.StringFlag{Name: "tinyos", Usage: "search the TinyOS tree in `DIR` for libraries", DefaultText: "$TINYOS_ROOT_DIR"},
			&cli.StringFlag{Name: "component", Usage: "build the configuration `NAME`, and read no Makefile"},
		},
		Action: a.moteBuild,
	}
}

func (a *app) moteBuild(c *cli.Context) error {
	args, err := arguments(c, 1, c.NArg())
	if err != nil {
		return err
	}
	if len(args) > 1 && !strings.HasPrefix(args[1], "-") {
		return fault.Inputf("%q is not a compiler's flag; build one application at a time", args[1])
	}
	source := nesc.App{Dir: args[0], Component: c.String("component"), TinyOS: c.String("tinyos")}
	if source.Component == "" {
		if source, err = nesc.ReadMakefile(source.Dir, source.TinyOS); err != nil {
			return err
		}
	}
	source.Flags = append(source.Flags, args[1:]...)
	module, err := nesc.Build(c.Context, source, a.stderr)
	if err != nil {
		return err
	}
	path := cmp.Or(c.String("output"), filepath.Join(source.Dir, "build", "devs", "main.wasm"))
	if err := writeInFolder(path, module); err != nil {
		return err
	}
	_, err = fmt.Fprintln(a.stdout, path)
	return err
}

func writeInFolder(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}

func (a *app) moteRulesCommand() *cli.Command {
	return &cli.Command{
		Name:      "rules",
		Usage:     `write the rules for "make devs" into a folder`,
		ArgsUsage: "DIR",
		Description: example(
			"airsweep mote rules ~/airsweep-rules",
			"make devs TINYOS_ROOT_DIR=$HOME/airsweep-rules"),
		Action: a.moteRules,
	}
}

func (a *app) moteRules(c *cli.Context) error {
	args, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	path, rules := filepath.Join(args[0], "Makefile.include"), nesc.Rules()
	heading, _, _ := bytes.Cut(rules, []byte(","))
	if old, err := os.ReadFile(path); err == nil && !bytes.HasPrefix(old, heading) {
		return fault.Inputf("%s holds other rules, perhaps TinyOS's own; name another folder", path)
	}
	if err := writeInFolder(path, rules); err != nil {
		return err
	}
	_, err = fmt.Fprintln(a.stdout, path)
	return err
}
