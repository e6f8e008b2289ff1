package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/cmd/internal/explain"
	"github.com/airsweep/airsweep/cmd/internal/redo"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/internal/text"
	"github.com/airsweep/airsweep/sweep/store"
	"github.com/airsweep/airsweep/sweep/study"
)

func (a *app) simCommand() *cli.Command {
	return &cli.Command{
		Name:      "sim",
		Usage:     "do one run and explain it, or redo a stored run with any log",
		ArgsUsage: "[STUDY | DIR --run ID]",
		Description: "Without a study it runs a model's defaults. Of a sweep it runs the first point. Nothing is stored.\n\n" + example(
			"airsweep sim --set nodes=49 --set prr=0.8 --seed 3",
			"airsweep sim quickstart --follow lost",
			"airsweep sim --set model=wifi",
			"airsweep sim results/quickstart --run 3f2a9c --log trace > trace.csv"),
		Flags: []cli.Flag{
			setFlag(),
			&cli.Int64Flag{Name: "seed", Usage: "use seed `N`", DefaultText: "the study's first"},
			&cli.StringFlag{Name: "run", Usage: "redo the stored run whose `ID` begins so"},
			&cli.StringFlag{Name: "log", Usage: "print `TABLE` as CSV: runs, nodes, packets, trace or one of the model's own"},
			&cli.StringFlag{Name: "follow", Usage: "follow one `MESSAGE` hop by hop: its number, or the first that is \"lost\" or \"delivered\""},
		},
		Action: a.sim,
	}
}

func (a *app) sim(c *cli.Context) error {
	if c.IsSet("log") && c.IsSet("follow") {
		return fault.Inputf("--log and --follow print different things; give one of them")
	}
	run, err := a.chooseRun(c)
	if err != nil {
		return err
	}
	switch {
	case c.IsSet("follow"):
		return a.follow(c.Context, run, strings.ToLower(c.String("follow")))
	case c.IsSet("log"):
		return a.printLog(c.Context, run, strings.ToLower(c.String("log")))
	}
	began := time.Now()
	result, err := a.record(c.Context, run, engine.LogNodes, nil)
	if err != nil {
		return err
	}
	a.warn("Simulated in %s.", roughly(time.Since(began)))
	if err := explain.Heading(a.stdout, run.Model.Schema(), run.Values, run.Seed, run.ID); err != nil {
		return err
	}
	return explain.Result(a.stdout, run.Model.Schema(), result)
}

func (a *app) chooseRun(c *cli.Context) (*redo.Run, error) {
	args, err := arguments(c, 0, 1)
	if err != nil {
		return nil, err
	}
	if c.IsSet("run") {
		return a.storedRun(c, args)
	}
	var s *study.Study
	if len(args) == 0 {
		options := study.Options{Set: c.StringSlice("set"), SetDir: ".", Dir: "."}
		s, err = a.warned(study.Parse(c.Context, "sim", []byte("model: "+a.models[0].Schema().Name), nil, a.models, options))
	} else if _, notStore := os.Stat(filepath.Join(args[0], "manifest.json")); notStore == nil {
		err = fault.Inputf("%s holds results; add --run ID, with a run_id from \"airsweep export %[1]s\"", args[0])
	} else {
		s, err = a.loadStudy(c, args[0], true)
	}
	if err != nil {
		return nil, err
	}
	if s.Len() > 1 {
		a.warn("This is the first of %s; --set chooses another.", text.Counted(s.Len(), "point"))
	}
	seed := s.Seeds.At(0)
	if c.IsSet("seed") {
		seed = c.Int64("seed")
	}
	return redo.New(s.Model, s.Point(0).Values, seed)
}

func (a *app) storedRun(c *cli.Context, args []string) (*redo.Run, error) {
	switch {
	case len(args) == 0:
		return nil, fault.Inputf("--run needs the folder of the results: airsweep sim DIR --run ID")
	case c.IsSet("set") || c.IsSet("seed"):
		return nil, fault.Inputf("--run redoes a run as it was, so it takes neither --set nor --seed")
	}
	results, err := openStore(c.Context, store.Open, args[0])
	if err != nil {
		return nil, err
	}
	return redo.Stored(c.Context, results, c.String("run"), a.models)
}

func (a *app) record(ctx context.Context, run *redo.Run, level engine.Level, sink func(*engine.Rows) error) (*engine.Result, error) {
	result, err := run.Record(ctx, level, sink)
	if err != nil {
		return nil, err
	}
	for _, note := range result.Notes {
		a.warn("note: %s", note)
	}
	return result, nil
}

func (a *app) printLog(ctx context.Context, run *redo.Run, name string) error {
	if name == "runs" {
		result, err := a.record(ctx, run, engine.LogRuns, nil)
		if err != nil {
			return err
		}
		return explain.Metrics(a.stdout, result)
	}
	tables, names := run.Model.Schema().Tables, []string{"runs"}
	for _, table := range tables {
		names = append(names, table.Name)
	}
	i := slices.Index(names, name) - 1
	if i < 0 {
		return fault.Inputf("--log: model %s has no table %q%s", run.Model.Schema().Name, name, suggest.Hint(name, names))
	}
	log := explain.NewLog(a.stdout, &tables[i])
	_, err := a.record(ctx, run, tables[i].Level, log.Add)
	return errors.Join(err, log.Flush())
}

func (a *app) follow(ctx context.Context, run *redo.Run, which string) error {
	message, err := strconv.Atoi(which)
	if err != nil {
		if message, err = firstMessage(ctx, run, which); err != nil {
			return err
		}
	}
	journey := explain.Journey{Message: message}
	if _, err := a.record(ctx, run, engine.LogTrace, journey.Add); err != nil {
		return err
	}
	if !journey.Found() {
		return fault.Inputf("--follow: this run's trace has no message %d; --log packets lists its messages", message)
	}
	return journey.Write(a.stdout)
}

// firstMessage does the run once more, which is cheaper than holding its whole trace.
func firstMessage(ctx context.Context, run *redo.Run, fate string) (message int, err error) {
	event, ok := map[string]string{"lost": engine.EventLost, "delivered": engine.EventDeliver}[fate]
	if !ok {
		return 0, fault.Inputf("--follow: %q is not a message's number, \"lost\" or \"delivered\"", fate)
	}
	found := false
	_, err = run.Record(ctx, engine.LogTrace, func(rows *engine.Rows) error {
		if !found {
			message, found = explain.FirstMessage(rows, event)
		}
		return nil
	})
	if err == nil && !found {
		err = fmt.Errorf("no message was %s in this run", fate)
	}
	return message, err
}
