package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/text"
	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/study"
)

func (a *app) runCommand() *cli.Command {
	return &cli.Command{
		Name:      "run",
		Usage:     "do a study's missing runs, then print its table",
		ArgsUsage: "STUDY",
		Description: "STUDY is a file or the name of an example. Finished runs are kept, even after Ctrl-C.\n\n" + example(
			"airsweep run quickstart",
			"airsweep run my.yaml --seeds 100 --set nodes=49 --set 'relays=[6, 8, 12]'"),
		Flags: slices.Concat(studyFlags(), sweepFlags(), []cli.Flag{
			&cli.BoolFlag{Name: "dry-run", Usage: "check the study, count its runs, and estimate time and disk", DisableDefaultText: true},
		}),
		Action: a.run,
	}
}

func (a *app) run(c *cli.Context) error {
	args, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	options, err := sweepOptions(c)
	if err != nil {
		return err
	}
	s, err := a.loadStudy(c, args[0], c.Bool("dry-run"))
	if err != nil {
		return err
	}
	dir := outDir(c, s)
	if c.Bool("dry-run") {
		return a.dryRun(c.Context, s, dir, options)
	}
	summary, err := a.sweep(c.Context, s, dir, options)
	if err != nil {
		return err
	}
	// Other shards may still be at work, and a thousand of them should not each read every run.
	if options.Shards <= 1 && summary.Reused+summary.Done > 0 {
		err = a.printSummary(c.Context, dir)
	}
	return errors.Join(err, failures(summary, dir))
}

// sweep does the missing runs, and tells the user how that goes.
func (a *app) sweep(ctx context.Context, s *study.Study, dir string, options sweep.Options) (*sweep.Summary, error) {
	meter := newMeter(a.stderr)
	options.Progress, options.Note = meter.update, meter.note
	summary, err := sweep.Run(ctx, s, dir, options)
	meter.clear()
	switch {
	case err == nil:
		a.warn("%s", outcome(s, summary, dir))
	case summary != nil && errors.Is(err, context.Cause(ctx)):
		a.warn("Stopped with %s of %s stored in %s. The same command does the rest.",
			text.Grouped(summary.Reused+summary.Done), text.Counted(summary.Total, "run"), dir)
	}
	return summary, err
}

func timeoutFlag() cli.Flag {
	return &cli.StringFlag{Name: "timeout", Usage: "fail a run that takes longer than `TIME`, such as 30s"}
}

func sweepFlags() []cli.Flag {
	return []cli.Flag{
		&cli.IntFlag{Name: "workers", Usage: "do `N` runs at once", DefaultText: "one for each CPU"},
		&cli.StringFlag{Name: "shard", Usage: "do only share `I/N` of the runs, counting from 0"},
		timeoutFlag(),
	}
}

const mostWorkers = 65536

func sweepOptions(c *cli.Context) (sweep.Options, error) {
	options := sweep.Options{Workers: c.Int("workers"), Version: version()}
	if c.IsSet("workers") && (options.Workers < 1 || options.Workers > mostWorkers) {
		return options, fault.Inputf("--workers %d: give from 1 to the limit of %d", options.Workers, mostWorkers)
	}
	if c.IsSet("shard") {
		index, count, _ := strings.Cut(c.String("shard"), "/")
		i, badIndex := strconv.Atoi(strings.TrimSpace(index))
		n, badCount := strconv.Atoi(strings.TrimSpace(count))
		if badIndex != nil || badCount != nil || i < 0 || i >= n {
			return options, fault.Inputf("--shard %s: write I/N with I from 0 to N-1, such as 0/4", c.String("shard"))
		}
		options.Shard, options.Shards = i, n
	}
	if c.IsSet("timeout") {
		timeout, err := parseTime(c.String("timeout"))
		if err != nil {
			return options, fault.Inputf("--timeout: %v", err)
		}
		options.Timeout = timeout
	}
	return options, nil
}

// parseTime takes a study's spellings, such as "5 min", and Go's, such as "5m" and "1h30m".
func parseTime(text string) (time.Duration, error) {
	if d, err := time.ParseDuration(text); err == nil && d >= 0 {
		return d, nil
	}
	value, err := engine.Duration(0, 365*24*time.Hour).Parse(text)
	d, _ := value.(time.Duration)
	return d, err
}

func outcome(s *study.Study, summary *sweep.Summary, dir string) string {
	if summary.Done+summary.Failed == 0 {
		return fmt.Sprintf("%s: nothing to do; %s already in %s", s.Name, text.Counted(summary.Reused, "run"), dir)
	}
	line := fmt.Sprintf("%s: %s in %s", s.Name, text.Counted(summary.Done, "run"), roughly(summary.Elapsed))
	if summary.Reused > 0 {
		line += ", " + text.Grouped(summary.Reused) + " reused"
	}
	if summary.Failed > 0 {
		line += ", " + text.Grouped(summary.Failed) + " failed"
	}
	return line + ", stored in " + dir
}

func failures(summary *sweep.Summary, dir string) error {
	if summary.Failed == 0 {
		return nil
	}
	message := fmt.Sprintf("%s failed; the same command tries again, and \"airsweep status %s\" lists the reasons",
		text.Counted(summary.Failed, "run"), pasteable(dir))
	for _, failure := range summary.Failures[:min(len(summary.Failures), 3)] {
		message += fmt.Sprintf("\n  %s, such as %.12s: %s",
			text.Counted(failure.Runs, "run"), failure.Run, strings.ReplaceAll(failure.Reason, "\n", "\n    "))
	}
	return errors.New(message)
}

func (a *app) dryRun(ctx context.Context, s *study.Study, dir string, options sweep.Options) error {
	plan, err := sweep.Estimate(ctx, s, dir, options)
	if err != nil {
		return err
	}
	lines := fmt.Sprintf("%s: %s, %s, %s left to do in %s\n",
		s.Name, text.Counted(plan.Points, "point"), text.Counted(plan.Runs, "run"), text.Grouped(plan.Left), dir)
	if plan.MostRuns > plan.Runs {
		lines += fmt.Sprintf("Those are the fewest: seeds are added until precise, up to %s.\n", text.Counted(plan.MostRuns, "run"))
	}
	switch {
	case plan.Left == 0:
	case plan.AtLeast:
		lines += fmt.Sprintf("More than %s: no trial run finished in the time allowed.\n", roughly(plan.Time))
	case plan.Timed > 0:
		lines += fmt.Sprintf("About %s and %s of disk, judging by %s.\n",
			roughly(plan.Time), size(plan.Bytes), text.Counted(plan.Timed, "trial run"))
	}
	if plan.Failure != "" {
		a.warn("warning: a trial run failed: %s", plan.Failure)
	}
	_, err = fmt.Fprint(a.stdout, lines)
	return err
}

func size(bytes int64) string {
	x, unit := float64(bytes)/1000, 0
	for ; x >= 999.5 && unit < 4; unit++ {
		x /= 1000
	}
	return fmt.Sprintf("%.3g %cB", x, "kMGTP"[unit])
}
