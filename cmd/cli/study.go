package cli

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/cmd/internal/outdir"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/studies"
	"github.com/airsweep/airsweep/sweep/study"
)

func setFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "set", KeepSpace: true, Usage: "fix a parameter as `NAME=VALUE`, replacing its axis"}
}

// studyFlags are those of the commands that run a study.
func studyFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "out", Usage: "store the runs in `DIR`", DefaultText: "results/<name>"},
		&cli.IntFlag{Name: "seeds", Usage: "use seeds 1 to `N`", DefaultText: "the study's"},
		setFlag(),
	}
}

// loadStudy reads a file, or else the example of that name. A glance checks only some of a huge study's points.
func (a *app) loadStudy(c *cli.Context, name string, glance bool) (*study.Study, error) {
	if c.IsSet("seeds") && c.Int("seeds") < 1 {
		return nil, fault.Inputf("--seeds %d: give 1 or more", c.Int("seeds"))
	}
	options := study.Options{Set: c.StringSlice("set"), Seeds: c.Int("seeds"), Glance: glance}
	info, statErr := os.Stat(name)
	example, exampleErr := studies.FS.ReadFile(name + ".yaml")
	switch {
	case statErr == nil && !info.IsDir():
	case exampleErr == nil:
		options.SetDir = "."
		return a.warned(study.Parse(c.Context, name+".yaml", example, studies.FS, a.models, options))
	case statErr == nil:
		return nil, fault.Inputf("%s is a folder; give a study file, or an example from \"airsweep init --list\"", name)
	case errors.Is(statErr, fs.ErrNotExist):
		files, _ := filepath.Glob(filepath.Join(filepath.Dir(name), "*.y*ml")) // only for the hint
		hint := `; "airsweep init --list" shows the examples`
		if near := suggest.Nearest(name, append(files, exampleNames()...)); len(near) > 0 {
			hint = "; did you mean " + suggest.Or(near) + "?"
		}
		return nil, fault.Inputf("%s is neither a file nor an example%s", name, hint)
	}
	return a.warned(study.Load(c.Context, name, a.models, options))
}

func (a *app) warned(s *study.Study, err error) (*study.Study, error) {
	if err == nil && len(s.Warnings) > 0 {
		a.warn("warning: %v", s.Warnings)
	}
	return s, err
}

func outDir(c *cli.Context, s *study.Study) string {
	return cmp.Or(c.String("out"), filepath.FromSlash(outdir.Of(s.Name)))
}
