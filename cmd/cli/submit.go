package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/text"
	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/slurm"
	"github.com/airsweep/airsweep/sweep/store"
	"github.com/airsweep/airsweep/sweep/study"
)

func (a *app) submitCommand() *cli.Command {
	const site = "the cluster's"
	return &cli.Command{
		Name:      "submit",
		Usage:     "do a study's missing runs as a Slurm job array",
		ArgsUsage: "STUDY",
		Description: "The study is frozen with its inputs in DIR, which every node must see. A final job writes the table.\n" +
			"If tasks are killed or run out of time, submit again: finished runs are kept.\n\n" + example(
			"airsweep submit my.yaml --tasks 200 --cpus 4 --time 2h --partition short",
			"airsweep submit my.yaml --sbatch=--qos=low --print"),
		Flags: append(studyFlags(),
			&cli.IntFlag{Name: "tasks", Value: 16, Usage: "share the runs among `N` tasks"},
			&cli.IntFlag{Name: "cpus", Value: 1, Usage: "give each task `N` CPUs"},
			&cli.IntFlag{Name: "at-once", Usage: "run at most `N` tasks at a time", DefaultText: "all"},
			&cli.StringFlag{Name: "time", Usage: "limit each task to `TIME`, such as 2h or 1-12:00:00", DefaultText: site},
			&cli.StringFlag{Name: "memory", Aliases: []string{"mem"}, Usage: "give each task `SIZE`, such as 4G", DefaultText: site},
			&cli.StringFlag{Name: "partition", Usage: "queue in `NAME`", DefaultText: site},
			&cli.StringFlag{Name: "account", Usage: "charge `NAME`", DefaultText: site},
			&cli.StringSliceFlag{Name: "sbatch", Usage: "pass one more `OPTION` to sbatch, such as --qos=low"},
			timeoutFlag(),
			&cli.StringFlag{Name: "program", Usage: "find airsweep at `PATH` on the nodes", DefaultText: "where it is here"},
			&cli.BoolFlag{Name: "print", Usage: "freeze the study and show the array's script, but submit nothing", DisableDefaultText: true},
		),
		Action: a.submit,
	}
}

func (a *app) submit(c *cli.Context) error {
	args, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	options, err := slurmOptions(c)
	if err != nil {
		return err
	}
	s, err := a.loadStudy(c, args[0], false)
	if err != nil {
		return err
	}
	dir := outDir(c, s)
	if err := options.Check(dir); err != nil {
		return err
	}
	if _, err := exec.LookPath("sbatch"); err != nil && !c.Bool("print") {
		return fault.Inputf("sbatch is not on the PATH; submit from a login node of a Slurm cluster, or use run --shard with another scheduler")
	}
	if c.Bool("print") {
		return a.printJob(c.Context, s, dir, options)
	}
	plan, err := sweep.Register(c.Context, s, dir, sweep.Options{Version: version()})
	if err != nil {
		return err
	}
	if plan.Left == 0 {
		a.warn("%s: nothing to submit; every run is already in %s", s.Name, dir)
		return nil
	}
	job, err := slurm.Freeze(s, dir, options)
	if err != nil {
		return err
	}
	array, final, err := job.Submit(c.Context)
	if array == "" {
		return err
	}
	_, printErr := fmt.Fprintf(a.stdout, "%s: job %s does %s in %s\nProgress: airsweep status %s\nLogs:     %s\n",
		s.Name, array, text.Counted(plan.Left, "run"), text.Counted(job.Tasks, "task"), pasteable(dir), job.Dir)
	if err != nil {
		return fmt.Errorf("the runs are queued, but not the job that writes their table; use \"airsweep table\" instead: %w", err)
	}
	_, err = fmt.Fprintf(a.stdout, "Table:    %s, once job %s has run\n", job.Table(), final)
	return errors.Join(printErr, err)
}

// printJob leaves a folder that has results showing the study that it does. The job's tasks register their own.
func (a *app) printJob(ctx context.Context, s *study.Study, dir string, options slurm.Options) error {
	stored, err := openStore(ctx, store.Open, dir)
	if err != nil || stored.Study().Schema.Name != s.Model.Schema().Name {
		// This sets up the folder, or says why it will not do.
		if _, err := sweep.Register(ctx, s, dir, sweep.Options{Version: version()}); err != nil {
			return err
		}
	}
	job, err := slurm.Freeze(s, dir, options)
	if err != nil {
		return err
	}
	_, err = fmt.Fprint(a.stdout, job.Script)
	return err
}

func slurmOptions(c *cli.Context) (slurm.Options, error) {
	run, err := sweepOptions(c)
	options := slurm.Options{
		Program: c.String("program"), Tasks: c.Int("tasks"), CPUs: c.Int("cpus"), AtOnce: c.Int("at-once"),
		Time: c.String("time"), Memory: c.String("memory"), Partition: c.String("partition"), Account: c.String("account"),
		Extra: c.StringSlice("sbatch"), Timeout: run.Timeout,
	}
	switch {
	case err != nil:
	case options.Program == "":
		options.Program, err = os.Executable()
	case filepath.Base(options.Program) != options.Program: // tasks start in another folder
		options.Program, err = filepath.Abs(options.Program)
	}
	return options, err
}

// taskCommand is what the scripts of submit call.
func (a *app) taskCommand() *cli.Command {
	return &cli.Command{
		Name:        "task",
		Hidden:      true,
		Usage:       "do one shard of a job that submit froze",
		ArgsUsage:   "JOB",
		Description: example("airsweep task results/my/jobs/0123456789ab --shard 0/16"),
		Flags: append(sweepFlags(),
			&cli.BoolFlag{Name: "register", Usage: "only make the job's study the one that its folder shows", DisableDefaultText: true}),
		Action: a.task,
	}
}

func (a *app) task(c *cli.Context) error {
	args, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	options, err := sweepOptions(c)
	if err != nil {
		return err
	}
	s, dir, err := slurm.Thaw(c.Context, args[0], a.models)
	if err != nil {
		return err
	}
	if c.Bool("register") {
		_, err = sweep.Register(c.Context, s, dir, options)
		return err
	}
	summary, err := a.sweep(c.Context, s, dir, options)
	if err != nil {
		return err
	}
	return failures(summary, dir)
}
