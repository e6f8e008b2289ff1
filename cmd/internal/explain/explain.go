// Package explain tells the story of one run. It knows a model only by its schema.
package explain

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/airsweep/airsweep/cmd/internal/reference"
	"github.com/airsweep/airsweep/engine"
)

// Heading names a run, and the parameters in which it differs from the defaults.
func Heading(w io.Writer, schema *engine.Schema, values engine.Values, seed int64, id engine.ID) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Run %s: model %s, seed %d\n", id, schema.Name, seed)
	for name, value := range values.Changed() {
		param, _ := values.Type().Field(name)
		shown := []rune(cell(reference.Value(param.Type, value)))
		if len(shown) > 70 {
			shown = append(shown[:67], []rune("...")...)
		}
		fmt.Fprintf(&text, "  %s: %s\n", name, string(shown))
	}
	_, err := fmt.Fprintln(w, text.String())
	return err
}

// Result writes a run's metrics, the shares that its model declares, and the nodes that fared worst.
func Result(w io.Writer, schema *engine.Schema, result *engine.Result) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	metrics(out, schema, result)
	for _, plot := range schema.Plots {
		if plot.Kind == engine.PlotShares {
			shares(out, plot, result)
		}
	}
	if nodes := result.Table("nodes"); nodes != nil {
		worstNodes(out, schema, nodes)
	}
	return out.Flush()
}

func metrics(out io.Writer, schema *engine.Schema, result *engine.Result) {
	var undefined []string
	for i, name := range result.Names {
		isShare := func(p engine.Plot) bool { return p.Kind == engine.PlotShares && slices.Contains(p.Metrics, name) }
		switch {
		case slices.ContainsFunc(schema.Plots, isShare):
		case math.IsNaN(result.Metrics[i]):
			undefined = append(undefined, name)
		case i < len(schema.Metrics):
			fmt.Fprintf(out, "  %s\t%s\t%s\n", name, cell(result.Metrics[i]), firstClause(schema.Metrics[i].Help))
		default:
			fmt.Fprintf(out, "  %s\t%s\n", cell(name), cell(result.Metrics[i]))
		}
	}
	if len(undefined) > 0 {
		fmt.Fprintf(out, "\nUndefined in this run: %s\n", strings.Join(undefined, ", "))
	}
}

// firstClause keeps a line short; "describe" has the rest.
func firstClause(help string) string {
	for _, stop := range []string{"; ", ". "} {
		help, _, _ = strings.Cut(help, stop)
	}
	return help
}

func shares(out io.Writer, plot engine.Plot, result *engine.Result) {
	names := slices.DeleteFunc(slices.Clone(plot.Metrics), func(name string) bool { return !(result.Metric(name) > 0) })
	if len(names) == 0 {
		return
	}
	whole := 0.0
	for _, name := range names {
		whole += result.Metric(name)
	}
	fmt.Fprintf(out, "\n%s\n", plot.Title)
	for _, name := range names {
		part := result.Metric(name) / whole
		fmt.Fprintf(out, "  %s\t%s\t%3.0f%%\t%s\n", name, cell(result.Metric(name)), 100*part, strings.Repeat("#", int(math.Ceil(30*part))))
	}
}

// worstNodes ranks by delivery, or else by the first headline metric that the nodes table also has.
func worstNodes(out io.Writer, schema *engine.Schema, nodes *engine.Rows) {
	has := func(name string) bool {
		i := slices.IndexFunc(nodes.Table.Columns, func(c engine.Column) bool { return c.Name == name })
		return i >= 0 && slices.Contains(nodes.Columns[i].Valid, true)
	}
	columns := slices.DeleteFunc([]string{"node", "name", "x_m", "y_m"}, func(name string) bool { return !has(name) })
	var by *engine.Metric
	for i, metric := range schema.Metrics {
		if metric.Headline && has(metric.Name) {
			columns = append(columns, metric.Name)
			if by == nil && metric.Better != "" || metric.Name == "pdr" {
				by = &schema.Metrics[i]
			}
		}
	}
	if by == nil {
		return
	}
	var rows []int
	goodness := map[int]float64{}
	for row := range nodes.Len() {
		if x, ok := engine.Magnitude(nodes.Value(row, by.Name)); ok {
			if by.Better == engine.Less {
				x = -x
			}
			rows, goodness[row] = append(rows, row), x
		}
	}
	if len(rows) == 0 {
		return
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(goodness[a], goodness[b]) })
	fmt.Fprintf(out, "\nWorst nodes by %s\n  %s\n", by.Name, strings.Join(columns, "\t"))
	for _, row := range rows[:min(len(rows), 5)] {
		cells := make([]string, len(columns))
		for i, column := range columns {
			cells[i] = cell(nodes.Value(row, column))
		}
		fmt.Fprintf(out, "  %s\n", strings.Join(cells, "\t"))
	}
}

// cell writes a number to four figures, and text without anything that would steer a terminal.
func cell(value any) string {
	x, isNumber := value.(float64)
	switch {
	case value == nil:
		return "-"
	case !isNumber:
		return strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return ' '
			}
			return r
		}, fmt.Sprint(value))
	case math.Abs(x) >= 1000 && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}
