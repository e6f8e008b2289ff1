package cli

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/airsweep/airsweep/analysis/plot"
	"github.com/airsweep/airsweep/internal/fault"
)

func (a *app) plotCommand() *cli.Command {
	return &cli.Command{
		Name:      "plot",
		Usage:     "draw one figure, as SVG, PDF or PNG",
		ArgsUsage: "DIR",
		Description: "Parameters that the figure does not show are pooled. Its caption goes to standard error.\n\n" + example(
			"airsweep plot results/quickstart --x adv_interval --y pdr --series relays --facet nodes -o pdr.pdf",
			"airsweep plot results/quickstart --x latency_ms --y pdr -o front.png",
			"airsweep plot results/quickstart --kind distribution --y latency_ms --series nodes -o latency.svg"),
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "x", Usage: "the parameter `NAME` along the bottom, or a metric for a trade-off", DefaultText: "the first axis"},
			&cli.StringSliceFlag{Name: "y", Usage: "the `METRICS` up the side, or a parameter for a heat map", DefaultText: "the first headline metric"},
			&cli.StringFlag{Name: "series", Usage: "a line for each value of `PARAMETER`"},
			&cli.StringFlag{Name: "facet", Usage: "a panel for each value of `PARAMETER`"},
			&cli.StringFlag{Name: "kind", Usage: "the `KIND`: line, distribution, heatmap, tradeoff, effects, map, or one of the model's own", DefaultText: "by --x and --y"},
			&cli.StringSliceFlag{Name: "color", Aliases: []string{"colour"}, Usage: "the `METRICS` that colour a heat map, or the node columns that colour a map"},
			&cli.StringFlag{Name: "table", Usage: "the `TABLE` of a distribution's values", DefaultText: "packets if logged, or runs"},
			&cli.StringFlag{Name: "log", Usage: "a log scale on the `AXES` x, y or xy"},
			&cli.StringFlag{Name: "title", Usage: "write `TEXT` above the figure"},
			&cli.StringFlag{Name: "size", Usage: "the figure's `WxH` in cm, mm, in or pt, as in 8.5x6cm"},
			&cli.StringFlag{Name: "format", Usage: "the `FORMAT`: svg, pdf or png", DefaultText: "by the file's ending, or svg"},
			outputFlag("DIR/plot.svg"),
			methodFlag(),
		}, queryFlags()[1:]...), // --y takes the place of --metrics
		Action: a.plot,
	}
}

func (a *app) plot(c *cli.Context) error {
	spec, err := plotSpec(c)
	if err != nil {
		return err
	}
	format, err := plotFormat(c)
	if err != nil {
		return err
	}
	if file, ok := a.stdout.(*os.File); ok && c.String("output") == "-" && format != plot.SVG && term.IsTerminal(int(file.Fd())) {
		return fault.Inputf("%s is not text; use -o plot.%s", format, format)
	}
	results, q, err := openForShowing(c)
	if err != nil {
		return err
	}
	figure, err := plot.Draw(c.Context, results, q, spec)
	if err != nil {
		return err
	}
	if err := a.show(c, results, "plot."+string(format), func(w io.Writer) error { return figure.Write(w, format) }); err != nil {
		return err
	}
	a.warn("%s", figure.Caption)
	for i, name := range figure.Key {
		a.warn("%4d  %s", i+1, name)
	}
	for _, note := range figure.Notes {
		a.warn("note: %s", note)
	}
	return nil
}

func plotSpec(c *cli.Context) (plot.Spec, error) {
	word := func(flag string) string { return strings.TrimSpace(c.String(flag)) }
	spec := plot.Spec{
		Kind: plot.Kind(strings.ToLower(word("kind"))), X: word("x"), Y: commaList(c, "y"), Color: commaList(c, "color"),
		Series: word("series"), Facet: word("facet"), Table: strings.ToLower(word("table")), Title: word("title"),
	}
	if c.IsSet("log") {
		axes, err := choose(c, "log", "x", "y", "xy")
		if err != nil {
			return spec, err
		}
		spec.LogX, spec.LogY = strings.Contains(axes, "x"), strings.Contains(axes, "y")
	}
	if !c.IsSet("size") {
		return spec, nil
	}
	match := figureSize.FindStringSubmatch(strings.ToLower(word("size")))
	if match == nil {
		return spec, fault.Inputf("--size: %q is not a size; write it as 8.5x6cm or 3.5x2.5in", c.String("size"))
	}
	side := func(number, unit string) float64 {
		x, _ := strconv.ParseFloat(number, 64) // the pattern has checked it
		return max(x*pointsIn[unit], 1)        // 0 would ask for the default
	}
	spec.Width, spec.Height = side(match[1], cmp.Or(match[2], match[4])), side(match[3], match[4])
	return spec, nil
}

var (
	figureSize = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(cm|mm|in|pt)? ?[x×] ?(\d+(?:\.\d+)?) ?(cm|mm|in|pt)$`)
	pointsIn   = map[string]float64{"cm": 72 / 2.54, "mm": 72 / 25.4, "in": 72, "pt": 1}
)

func plotFormat(c *cli.Context) (plot.Format, error) {
	if c.IsSet("format") {
		format, err := choose(c, "format", "svg", "pdf", "png")
		return plot.Format(format), err
	}
	switch format := plot.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(c.String("output")), "."))); format {
	case "":
		return plot.SVG, nil
	case plot.SVG, plot.PDF, plot.PNG:
		return format, nil
	}
	return "", fault.Inputf("%s does not end in .svg, .pdf or .png; rename it, or add --format", c.String("output"))
}
