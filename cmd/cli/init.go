package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/studies"
)

func (a *app) initCommand() *cli.Command {
	return &cli.Command{
		Name:      "init",
		Usage:     "print a commented study to start from, or an example",
		ArgsUsage: "[EXAMPLE]",
		Description: example(
			"airsweep init > my.yaml",
			"airsweep init --list",
			"airsweep init relays -o relays.yaml"),
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write a new `FILE`, with the example's input files beside it"},
			&cli.BoolFlag{Name: "list", Usage: "list the examples", DisableDefaultText: true},
		},
		Action: a.initStudy,
	}
}

func (a *app) initStudy(c *cli.Context) error {
	args, err := arguments(c, 0, 1)
	if err != nil {
		return err
	}
	if c.Bool("list") {
		return a.listExamples()
	}
	name := append(args, "starter")[0]
	text, err := studies.FS.ReadFile(name + ".yaml")
	if err != nil {
		return fault.Inputf("%q is not an example%s; \"airsweep init --list\" shows them all",
			name, strings.TrimSuffix(suggest.Hint(name, exampleNames()), "?"))
	}
	inputs, path := exampleInputs(text), c.String("output")
	if path == "" {
		if len(inputs) > 0 {
			a.warn("This study reads %s; add -o FILE to get its input files too.", strings.Join(inputs, ", "))
		}
		_, err := a.stdout.Write(text)
		return err
	}
	if err := create(path, text); err != nil {
		return err
	}
	for _, input := range inputs {
		data, _ := studies.FS.ReadFile(input) // exampleInputs found it
		if err := create(filepath.Join(filepath.Dir(path), input), data); err != nil {
			return err
		}
	}
	a.warn("Wrote %s. Next: airsweep run %s", strings.Join(append([]string{path}, inputs...), ", "), path)
	return nil
}

func (a *app) listExamples() error {
	var list bytes.Buffer
	width := len(slices.MaxFunc(exampleNames(), func(a, b string) int { return len(a) - len(b) }))
	for _, example := range studies.List() {
		fmt.Fprintf(&list, "%-*s  %s\n", width, example.Name, example.Summary)
	}
	_, err := list.WriteTo(a.stdout)
	return err
}

func exampleNames() (names []string) {
	for _, example := range studies.List() {
		names = append(names, example.Name)
	}
	return names
}

var dataPath = regexp.MustCompile(`data/[\w./-]*\w`)

func exampleInputs(text []byte) (inputs []string) {
	for _, path := range dataPath.FindAllString(string(text), -1) {
		if _, err := fs.Stat(studies.FS, path); err == nil && !slices.Contains(inputs, path) {
			inputs = append(inputs, path)
		}
	}
	return inputs
}

// create writes a file, but never over one with other content.
func create(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, data) {
			return nil
		}
		return fault.Inputf("%s exists already and was left as it is; choose another name or folder", path)
	}
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Close())
}
