package space

import (
	"time"

	"github.com/airsweep/airsweep/engine"
)

// MobilityParams declares mobility and the parameters of each way of moving.
func MobilityParams() []engine.Param {
	speed := engine.Number("m/s", 0.001, 1000)
	return []engine.Param{
		{Name: "mobility", Default: "none", Help: "How nodes move",
			DefaultFrom: traceIfGiven, DefaultHelp: "trace if there is a movement file, or else none",
			Type: engine.Choice("none", "waypoint", "walk", "direction", "levy", "gauss_markov", "group", "trace")},
		{Name: "speed_min", Type: speed, Default: 0.5, Help: "Lowest speed of a moving node"},
		{Name: "speed_max", Type: speed, Default: 1.5, Help: "Highest speed of a moving node"},
		{Name: "pause_min", Type: engine.Duration(0, 24*time.Hour), Default: "0s", Help: "Shortest rest between two legs"},
		{Name: "pause_max", Type: engine.Duration(0, 24*time.Hour), Default: "0s", DefaultHelp: "pause_min",
			DefaultFrom: func(v engine.Values) any { return v.Get("pause_min") }, Help: "Longest rest between two legs"},
		{Name: "turn_interval", Type: engine.Duration(10*time.Millisecond, 24*time.Hour), Default: "2s",
			Help: "Time between changes of course, for walk, gauss_markov and a group's members"},
		{Name: "levy_exponent", Type: engine.Number("", 0.1, 2), Default: 1.5, Help: "Tail exponent of flight lengths; lower gives more long flights"},
		{Name: "levy_flight_min", Type: engine.Number("m", 0.1, 1e6), Default: 1, Help: "Shortest flight of a Levy walk"},
		{Name: "gauss_markov_memory", Type: engine.Number("", 0, 1), Default: 0.75, Help: "Correlation of speed and heading from one turn to the next"},
		{Name: "mobility_groups", Type: engine.Int(1, MaxNodes), Default: 4, Help: "Number of groups that move together; a node's is its id modulo this"},
		{Name: "mobility_group_radius", Type: engine.Number("m", 0, 1e6), Default: 5, Help: "How far a member strays from its group's centre"},
		{Name: "movement", Type: engine.InputFile(), Help: "The file for mobility: trace, in CSV, ns-2 or BonnMotion format"},
	}
}

func traceIfGiven(v engine.Values) any {
	if v.File("movement") != nil {
		return "trace"
	}
	return nil
}

// NewMobility reads the values of [MobilityParams]. It returns nil for none, and for a word added
// by [engine.WithChoice]. Its errors suit a model's Check.
func NewMobility(v engine.Values, area Area) (Mobility, error) {
	kind, file := v.Text("mobility"), v.File("movement")
	switch {
	case kind == "none":
		return nil, nil
	case kind == "trace" && file == nil:
		return nil, engine.Invalid("mobility", "trace needs a file; name it in movement")
	case kind == "trace":
		read, err := readTrace(file)
		if err != nil {
			return nil, engine.Invalid("movement", "%v", err)
		}
		return read, nil
	}
	r, err := newRoaming(v, area)
	if err != nil {
		return nil, err
	}
	turn := v.Duration("turn_interval")
	switch kind {
	case "waypoint":
		return randomWaypoint{r}, nil
	case "walk":
		return randomWalk{r, turn}, nil
	case "direction":
		return randomDirection{r}, nil
	case "levy":
		return levyWalk{r, v.Number("levy_exponent"), v.Number("levy_flight_min")}, nil
	case "gauss_markov":
		return gaussMarkov{r, turn, v.Number("gauss_markov_memory")}, nil
	case "group":
		return group{r, turn, v.Int("mobility_groups"), v.Number("mobility_group_radius")}, nil
	}
	return nil, nil
}

func newRoaming(v engine.Values, area Area) (roaming, error) {
	r := roaming{area, v.Number("speed_min"), v.Number("speed_max"), v.Duration("pause_min"), v.Duration("pause_max")}
	switch size := area.size(); {
	case r.slowest > r.fastest:
		return r, engine.Invalid("speed_min", "%g m/s is above speed_max, %g m/s; set both", r.slowest, r.fastest)
	case r.shortest > r.longest:
		return r, engine.Invalid("pause_min", "%v is above pause_max, %v", r.shortest, r.longest)
	case !(size.X > 0 && size.Y > 0):
		return r, engine.Invalid("mobility", "nodes cannot move in an area of %g x %g m", size.X, size.Y)
	}
	return r, nil
}
