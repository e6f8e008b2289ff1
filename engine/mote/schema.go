package mote

import (
	"math"
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/space"
)

// maxMotes is below other models' limit, as each mote has 64 KiB or more of memory.
const maxMotes = 10_000

const year = 365 * 24 * time.Hour

func newSchema(parts plugIns) *engine.Schema {
	return &engine.Schema{
		Name: "mote", Revision: 1, Help: "TinyOS motes that run nesC applications over 802.15.4",
		Params: engine.Record(params(parts)...), Metrics: metrics(), OpenMetrics: true,
		Tables: []engine.Table{nodesTable(), engine.TraceTable()},
		Plots: []engine.Plot{
			{Name: "energy", Title: "Energy of each mote", Kind: engine.PlotDots, Table: "nodes", Y: "energy_mj"},
		},
	}
}

// ownParams are those that motes may set for some motes only.
func ownParams(parts plugIns) []engine.Param {
	own := []engine.Param{
		{Name: "app", Type: appType(), Help: "The application: blink, counter, sense, base_station, or a module's path"},
		{Name: "duty_cycle", Type: engine.Number("", 0, 1), Help: "Share of the time for which a started radio listens"},
		{Name: "sensor", Type: engine.OneOf(engine.Choice(parts.choices("sensor", "random", "oscillating")...), engine.InputFile()),
			Help: "Readings: random from 0 to 4095, oscillating about sensor_value, or a file of them to replay"},
		{Name: "sensor_value", Type: engine.Int(0, math.MaxUint16), Help: "Middle of an oscillating sensor's readings"},
	}
	if choices := parts.choices("transceiver", builtInTransceiver); len(choices) > 1 {
		own = append(own, engine.Param{Name: "transceiver", Type: engine.Choice(choices...), Help: "Which transceiver to use"})
	}
	return own
}

func appType() *engine.Type { return engine.OneOf(engine.Choice(builtInNames...), engine.InputFile()) }

func params(parts plugIns) []engine.Param {
	own := engine.WithDefaults(ownParams(parts), map[string]any{"app": "counter", "duty_cycle": 1, "sensor": "random", "sensor_value": 2048})
	app, dutyCycle, sensor, transceiver := own[0], own[1], own[2:4], own[4:]
	if len(transceiver) > 0 {
		transceiver[0].Default = builtInTransceiver
	}
	app.Type = engine.OneOf(append(appType().Options, engine.List(appType(), 1, maxMotes))...)
	app.Help += ". A list gives each mote its own, and the last one to the rest"
	some := engine.Param{Name: "nodes", Type: engine.Set(engine.Int(0, maxID)), Required: true, Help: "Ids of the motes"}
	backoff := engine.Duration(backoffUnit, time.Minute)

	return slices.Concat(
		engine.Group("Application", app,
			engine.Param{Name: "motes", Type: engine.List(engine.Record(append([]engine.Param{some}, ownParams(parts)...)...), 0, maxMotes),
				Help: "Settings for some motes only; a later entry wins"},
			engine.Param{Name: "duration", Type: engine.Duration(time.Millisecond, year), Default: "60s", Help: "Simulated time"},
			engine.Param{Name: "boot_window", Type: engine.Duration(0, year), Default: "1s", Help: "Motes boot at random within this time"},
			engine.Param{Name: "task_time", Type: engine.Duration(time.Microsecond, time.Second), Default: "100us",
				Help: "Time that the processor takes over each task or event"},
			engine.Param{Name: "baud_rate", Type: engine.Int(300, 10_000_000), Default: 115_200, Help: "Speed of the serial port"},
		),
		engine.Group("Sensor", append(slices.Clone(sensor),
			engine.Param{Name: "sensor_amplitude", Type: engine.Number("", 0, math.MaxUint16), DefaultHelp: "a tenth of sensor_value",
				DefaultFrom: sharedAmplitude, Help: "How far an oscillating sensor swings each way"},
			engine.Param{Name: "sensor_period", Type: engine.Duration(time.Millisecond, year), Default: "10s", Help: "Period of an oscillating sensor"},
			engine.Param{Name: "sample_time", Type: engine.Duration(0, time.Minute), Default: "1ms", Help: "Time that a reading takes"},
		)...),
		engine.Group("Transceiver", dutyCycle,
			engine.Param{Name: "duty_period", Type: engine.Duration(time.Millisecond, time.Hour), Default: "128ms",
				Help: "Time from one waking of a duty-cycled radio to the next"},
			engine.Param{Name: "low_power_listening", Type: engine.Bool(), Default: false,
				Help: "Whether a sender repeats each packet for a duty_period, or until it is acknowledged"},
			engine.Param{Name: "startup_time", Type: engine.Duration(time.Microsecond, time.Second), Default: "1.3ms", Help: "Time that the radio takes to wake"},
			engine.Param{Name: "bit_rate", Type: engine.Number("kb/s", 2, 10_000), Default: 250, Help: "Speed on the air"},
			engine.Param{Name: "initial_backoff", Type: backoff, Default: "9.76ms", Help: "Longest wait before the channel is first sensed"},
			engine.Param{Name: "congestion_backoff", Type: backoff, Default: "2.44ms", Help: "Longest wait after the channel was busy"},
		),
		engine.Group("Placement", engine.WithDefaults(space.PlacementParams(), map[string]any{"spacing": 100})...),
		engine.Group("Mobility", append(space.MotionParams(),
			engine.Param{Name: "update_interval", Type: engine.Duration(time.Millisecond, year), Default: "1s", Help: "Time between updates of moving motes' positions"},
		)...),
		engine.Group("Medium", slices.Concat(
			engine.WithDefaults(radio.MediumParams(), map[string]any{
				"channel": "free_space", "frequency": 2400, "tx_power": -3, "antenna_gain": 1.9, "sensitivity": -85, "transition": 0, "range": 193.8,
			}),
			[]engine.Param{
				{Name: "capture", Type: engine.Bool(), Default: false, Help: "Whether a frame survives overlaps that are weaker by min_snr"},
				{Name: "radio_channel", Type: engine.Int(11, 26), Default: 26, Help: "The 802.15.4 channel, for interference"},
			},
			radio.LinkParams(), radio.InterferenceParams(),
		)...),
		engine.Group("Energy", engine.WithDefaults(radio.EnergyParams(), map[string]any{"radio": "cc2420"})...),
		engine.Group("Plug-ins", slices.Concat(transceiver, parts.params())...),
	)
}

// sharedAmplitude is the default of sensor_amplitude, or nil if that differs from mote to mote. A run's id leaves
// out a value that equals the default, so there must be none where giving it would change the results.
func sharedAmplitude(v engine.Values) any {
	if slices.ContainsFunc(v.List("motes"), func(entry any) bool { return entry.(engine.Values).Given("sensor_value") }) {
		return nil
	}
	return usualAmplitude(v)
}

func usualAmplitude(v engine.Values) float64 { return float64(v.Int("sensor_value")) / 10 }

func metrics() []engine.Metric {
	count, share := engine.AtLeast(0), engine.Within(0, 1)
	return []engine.Metric{
		{Name: "sent", Bounds: count, Headline: true, Help: "Frames sent by all motes, without acknowledgements and repeats"},
		{Name: "received", Bounds: count, Better: engine.More, Headline: true, Help: "Frames received by all motes, overheard ones too, without acknowledgements and repeats"},
		{Name: "pdr", Bounds: share, Better: engine.More, Headline: true,
			Help: "Share of the intended receptions that happened: one for a unicast, and one for each mote in range of a broadcast"},
		{Name: "collisions", Bounds: count, Better: engine.Less, Headline: true, Help: "Frames that a listening mote lost to an overlap"},
		{Name: "acknowledged", Bounds: count, Better: engine.More, Help: "Frames whose sender heard an acknowledgement"},
		{Name: "serial_sent", Bounds: count, Help: "Packets that left by serial ports"},
		{Name: "energy_mj", Unit: "mJ", Bounds: count, Better: engine.Less, Headline: true, Help: "Energy that a mote's radio used, on average"},
		{Name: "radio_on", Bounds: share, Better: engine.Less, Help: "Share of the time that a radio was awake, on average"},
		{Name: "battery_life_days", Unit: "days", Bounds: count, Better: engine.More, Help: "How long the hungriest mote's battery would last"},
	}
}

func nodesTable() engine.Table {
	number := func(name, unit, help string) engine.Column {
		return engine.Column{Name: name, Kind: engine.KindNumber, Unit: unit, Help: help}
	}
	whole := func(name, help string) engine.Column {
		return engine.Column{Name: name, Kind: engine.KindInt, Help: help}
	}
	return engine.Table{Name: "nodes", Level: engine.LogNodes, Help: "One row for each mote", Columns: []engine.Column{
		whole("node", "Its TOS_NODE_ID"),
		number("x_m", "m", "Its position at the end"), number("y_m", "m", "Its position at the end"), number("z_m", "m", "Its height at the end"),
		{Name: "app", Kind: engine.KindText, Help: "A built-in application's name, or the start of a module's SHA-256"},
		number("boot_ms", "ms", "When it booted"),
		whole("sent", "Frames that it sent"), whole("received", "Frames that it received"),
		number("pdr", "", "Share of the frames meant for it that it received"),
		whole("collisions", "Frames that it lost to an overlap"),
		number("energy_mj", "mJ", "Energy that its radio used"), number("radio_on", "", "Share of the time that its radio was awake"),
	}}
}
