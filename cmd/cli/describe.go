package cli

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/cmd/internal/reference"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/sweep/study"
)

func (a *app) describeCommand() *cli.Command {
	return &cli.Command{
		Name:      "describe",
		Usage:     "list the models, or one model's parameters, metrics and tables",
		ArgsUsage: "[MODEL]",
		Description: example(
			"airsweep describe mesh",
			"airsweep describe --schema > airsweep.schema.json"),
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "format", Value: "text", Usage: "`FORMAT` is text or markdown"},
			&cli.BoolFlag{Name: "schema", Usage: "print a JSON Schema of study files, for editors", DisableDefaultText: true},
		},
		Action: a.describe,
	}
}

func (a *app) describe(c *cli.Context) error {
	args, err := arguments(c, 0, 1)
	if err != nil {
		return err
	}
	format, err := choose(c, "format", "text", "markdown")
	if err != nil {
		return err
	}
	models := a.models
	if len(args) == 1 {
		model, err := a.model(args[0])
		if err != nil {
			return err
		}
		models = []engine.Model{model}
	}
	switch {
	case c.Bool("schema"):
		schema, err := study.JSONSchema(models)
		if err == nil {
			_, err = a.stdout.Write(schema)
		}
		return err
	case format == "markdown":
		return reference.Markdown(a.stdout, models...)
	case len(args) == 0:
		return reference.Models(a.stdout, models)
	}
	return reference.Text(a.stdout, models[0])
}

func (a *app) model(name string) (engine.Model, error) {
	var names []string
	for _, model := range a.models {
		names = append(names, model.Schema().Name)
	}
	if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); i >= 0 {
		return a.models[i], nil
	}
	return nil, fault.Inputf("%q is not a model%s", name, suggest.Hint(name, names))
}
