// Airsweep sweeps the settings of simulated wireless networks, and prints confidence intervals.
package main

import (
	"github.com/airsweep/airsweep/cmd/cli"
)

func main() {
	cli.Main(
	// models
	)
}
