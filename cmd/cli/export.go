package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/text"
	"github.com/airsweep/airsweep/sweep/store"
)

var exportFormats = []string{"csv", "json", "arrow", "parquet"}

func (a *app) exportCommand() *cli.Command {
	return &cli.Command{
		Name:      "export",
		Usage:     "write the raw rows of a table, one copy of each",
		ArgsUsage: "DIR",
		Description: "The rows are those of the study as it last ran, in its order.\n\n" + example(
			"airsweep export results/quickstart > runs.csv",
			"airsweep export results/quickstart --table nodes -o nodes.parquet"),
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "table", Value: "runs", Usage: "the `TABLE`: runs, nodes, packets, trace or one of the model's own"},
			&cli.StringFlag{Name: "format", Usage: "the `FORMAT`: csv, json, arrow or parquet", DefaultText: "by the file's ending, or csv"},
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`", DefaultText: "standard output"},
		},
		Action: a.export,
	}
}

func (a *app) export(c *cli.Context) error {
	args, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	format, err := exportFormat(c)
	if err != nil {
		return err
	}
	s, err := openStore(c.Context, store.Open, args[0])
	if err != nil {
		return err
	}
	table := strings.ToLower(strings.TrimSpace(c.String("table")))
	write := func(w io.Writer) error { return s.Export(c.Context, w, table, format) }
	file, _ := a.stdout.(*os.File)
	switch path := c.String("output"); {
	case path != "" && path != "-" && s.Owns(path):
		err = fault.Inputf("%s is among the store's own files; choose another name", path)
	case path != "" && path != "-":
		err = streamToFile(path, write)
	case (format == "arrow" || format == "parquet") && file != nil && term.IsTerminal(int(file.Fd())):
		err = fault.Inputf("%s is not text; add -o %s.%s", format, table, format)
	default:
		err = write(a.stdout)
	}
	if err == nil {
		a.warnOfGaps(s, table)
	}
	return err
}

func exportFormat(c *cli.Context) (string, error) {
	if c.IsSet("format") {
		return choose(c, "format", exportFormats...)
	}
	switch ending := strings.ToLower(strings.TrimPrefix(filepath.Ext(c.String("output")), ".")); {
	case slices.Contains(exportFormats, ending):
		return ending, nil
	case ending == "feather":
		return "arrow", nil
	}
	return "csv", nil
}

func (a *app) warnOfGaps(s *store.Store, table string) {
	for _, damage := range s.Damaged() {
		a.warn("warning: %v; the study needs none of its runs", damage)
	}
	total := s.Total()
	if total.Failed+total.Missing > 0 {
		a.warn("warning: the study is not complete: %s failed and %s missing", text.Counted(total.Failed, "run"), text.Grouped(total.Missing))
	}
	if lacking := total.Done - s.Logged(table); table != "runs" && lacking > 0 {
		a.warn("warning: %s did not log %s; run the study again to redo them", text.Counted(lacking, "run"), table)
	}
}

// streamToFile replaces a file only once write has succeeded. A device, a pipe or a link is written through.
func streamToFile(path string, write func(io.Writer) error) error {
	target := path
	switch info, err := os.Lstat(path); {
	case err == nil && info.IsDir():
		return fault.Inputf("%s is a folder; give a file's name", path)
	case err != nil || info.Mode().IsRegular():
		path = filepath.Join(filepath.Dir(path), fmt.Sprintf(".airsweep-%d.partial", os.Getpid()))
		defer func() { _ = os.Remove(path) }()
	}
	file, err := os.Create(path)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", target, errors.Unwrap(err))
	}
	if err := errors.Join(write(file), file.Close()); err != nil || path == target {
		return err
	}
	return os.Rename(path, target)
}
