package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/detach"
	"github.com/airsweep/airsweep/internal/text"
	"github.com/airsweep/airsweep/sweep/store"
)

func (a *app) statusCommand() *cli.Command {
	return &cli.Command{
		Name:      "status",
		Usage:     "count the done, failed and missing runs, and say why runs failed",
		ArgsUsage: "DIR",
		Description: "It also verifies the stored files, and may be used while a sweep is running.\n\n" + example(
			"airsweep status results/quickstart",
			"airsweep status results/quickstart --format json"),
		Flags:  []cli.Flag{&cli.StringFlag{Name: "format", Value: "text", Usage: "the `FORMAT`: text or json"}},
		Action: a.status,
	}
}

// A storeStatus is also the JSON form, whose keys are promised.
type storeStatus struct {
	Name     string          `json:"name"`
	Model    string          `json:"model"`
	Points   int             `json:"points"`
	Runs     int             `json:"runs"`
	Done     int             `json:"done"`
	Failed   int             `json:"failed"`
	Missing  int             `json:"missing"`
	AtMax    int             `json:"points_at_max"`
	Unlogged int             `json:"lacking_tables"`
	Failures []failureStatus `json:"failures"`
	Damaged  []string        `json:"damaged"`
}

type failureStatus struct {
	Reason string    `json:"reason"`
	Runs   int       `json:"runs"`
	Run    engine.ID `json:"first_run_id"`
	Seed   int64     `json:"first_seed"`
	point  int
}

func (a *app) status(c *cli.Context) error {
	args, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	format, err := choose(c, "format", "text", "json")
	if err != nil {
		return err
	}
	s, err := openStore(c.Context, store.Inspect, args[0])
	if err != nil {
		return err
	}
	if format == "json" {
		out := json.NewEncoder(a.stdout)
		out.SetIndent("", "  ")
		return out.Encode(statusOf(s))
	}
	_, err = fmt.Fprint(a.stdout, statusOf(s).text(s))
	return err
}

// openStore lets a signal end the wait for a large store.
func openStore(ctx context.Context, open func(string) (*store.Store, error), dir string) (*store.Store, error) {
	return detach.Call(ctx, 0, func() (*store.Store, error) { return open(dir) })
}

func statusOf(s *store.Store) *storeStatus {
	study, total := s.Study(), s.Total()
	status := &storeStatus{
		Name: study.Name, Model: study.Schema.Name, Points: s.Points(), Runs: total.Done + total.Failed + total.Missing,
		Done: total.Done, Failed: total.Failed, Missing: total.Missing, AtMax: total.AtMax,
		Failures: []failureStatus{}, Damaged: []string{},
	}
	for _, table := range study.Schema.Tables {
		if table.Level <= study.Log {
			status.Unlogged = max(status.Unlogged, total.Done-s.Logged(table.Name))
		}
	}
	for _, f := range s.Failures() {
		status.Failures = append(status.Failures, failureStatus{f.Reason, f.Runs, f.Run, f.Seed, f.Point})
	}
	for _, damage := range s.Damaged() {
		status.Damaged = append(status.Damaged, damage.Error())
	}
	return status
}

// shownReasons keeps the text form to a screen or two.
const shownReasons = 10

func (t *storeStatus) text(s *store.Store) string {
	var b strings.Builder
	seeds := s.Study().Seeds
	each := text.Counted(seeds.Count, "seed")
	if len(seeds.Until) > 0 {
		each = text.Grouped(seeds.Min) + " to " + each
	}
	fmt.Fprintf(&b, "%s: model %s, %s, %s each\n", t.Name, t.Model, text.Counted(t.Points, "point"), each)
	width := len(text.Grouped(t.Runs))
	fmt.Fprintf(&b, "  done     %*s  %d%%\n", width, text.Grouped(t.Done), 100*t.Done/max(t.Runs, 1))
	fmt.Fprintf(&b, "  failed   %*s\n  missing  %*s", width, text.Grouped(t.Failed), width, text.Grouped(t.Missing))
	if len(seeds.Until) > 0 && t.Failed+t.Missing > 0 {
		b.WriteString("  or more, until the intervals are narrow enough")
	}
	b.WriteString("\n")
	if t.AtMax > 0 {
		fmt.Fprintf(&b, "\n%s reached max, %s, before the precision asked for.\n", text.Counted(t.AtMax, "point"), text.Counted(seeds.Count, "seed"))
	}
	if t.Unlogged > 0 {
		fmt.Fprintf(&b, "\n%s logged less than log: %s, and will be redone.\n", text.Counted(t.Unlogged, "done run"), s.Study().Log)
	}
	for _, f := range t.Failures[:min(len(t.Failures), shownReasons)] {
		fmt.Fprintf(&b, "\n%s failed, the first %.12s (%sseed %d):\n  %s\n", text.Counted(f.Runs, "run"), f.Run,
			axisValues(s, f.point), f.Seed, strings.ReplaceAll(strings.TrimSpace(f.Reason), "\n", "\n  "))
	}
	if more := len(t.Failures) - shownReasons; more > 0 {
		fmt.Fprintf(&b, "\n%s in --format json.\n", text.Counted(more, "more reason"))
	}
	if len(t.Damaged) > 0 {
		fmt.Fprintf(&b, "\nThese are left out, and never deleted:\n  %s\n", strings.Join(t.Damaged, "\n  "))
	}
	if t.Failed+t.Missing+t.Unlogged > 0 {
		b.WriteString("\nRunning the study again does what is left.\n")
	}
	return b.String()
}

// axisValues describes a point as "nodes=25, relays=all, ".
func axisValues(s *store.Store, point int) (text string) {
	for _, axis := range s.Study().Axes {
		if factor, err := s.Factor(axis.Name); err == nil {
			text += axis.Name + "=" + engine.Format(factor.Value(point)) + ", "
		}
	}
	return text
}
