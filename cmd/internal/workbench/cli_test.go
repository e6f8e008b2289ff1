package workbench_test

import (
	"github.com/airsweep/airsweep/cmd/cli"
	"github.com/airsweep/airsweep/cmd/internal/workbench"
)

// The command line imports the workbench, so only a test outside the package can import it.
func init() { workbench.RunCommand = cli.Run }
