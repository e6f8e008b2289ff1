// Airsweep sweeps the settings of simulated wireless networks, and prints confidence intervals.
package main

import (
	"github.com/airsweep/airsweep/cmd/cli"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/command"
	"github.com/airsweep/airsweep/engine/mesh"
	"github.com/airsweep/airsweep/engine/mote"
	"github.com/airsweep/airsweep/engine/wifi"
)

func main() { cli.Main(models()...) }

func models() []engine.Model {
	return []engine.Model{mesh.Model(), mote.Model(), wifi.Model(), command.Model()}
}
