package radio

import (
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
)

// Times says how long a radio spent in each state.
type Times struct{ Transmit, Receive, Switch, Sleep sim.Time }

// Total is the sum of the times.
func (t Times) Total() sim.Time { return t.Transmit + t.Receive + t.Switch + t.Sleep }

// Hardware turns a radio's times into what they cost. Its methods may be called from many goroutines.
type Hardware interface {
	// Energy is in mJ.
	Energy(Times) float64
	// BatteryLife is how many days a full battery lasts if the radio goes on in the same way.
	BatteryLife(Times) float64
}

// A Profile is [Hardware] that draws a fixed current in each state.
type Profile struct {
	// Currents are in mA.
	Transmit, Receive, Switch, Sleep float64
	// Voltage is in V, and Battery in mAh.
	Voltage, Battery float64
}

// EnergyParams declares radio, which chooses a profile, and each of a profile's figures.
// docs/inputs.md gives their sources.
func EnergyParams() []engine.Param {
	currents := func(transmit, receive, switching, sleep float64) map[string]any {
		return map[string]any{"tx_current": transmit, "rx_current": receive, "switch_current": switching, "sleep_current": sleep}
	}
	current := func(name, state string) engine.Param {
		return engine.Param{Name: name, Type: engine.Number("mA", 0, 1e4), DefaultHelp: "that of the radio", Help: "Current while " + state}
	}
	return []engine.Param{
		{Name: "radio", Type: engine.Choice("nrf52832", "nrf52840", "cc2420", "bmsim"), Default: "nrf52832",
			Help: "A power profile, which sets the currents", Presets: map[string]map[string]any{
				"nrf52832": currents(7.1, 6.5, 4.0, 0.0019),
				"nrf52840": currents(6.4, 6.26, 5.2, 0.00316),
				"cc2420":   currents(17.4, 18.8, 0.426, 0.02),
				"bmsim":    currents(8.45, 13.9, 3.66, 0.015),
			}},
		current("tx_current", "transmitting"),
		current("rx_current", "listening or receiving"),
		current("switch_current", "starting up or changing channel"),
		current("sleep_current", "asleep"),
		{Name: "voltage", Type: engine.Number("V", 0.1, 100), Default: 3, Help: "Supply voltage"},
		{Name: "battery", Type: engine.Number("mAh", 0.001, 1e7), Default: 225, Help: "Battery capacity; the default is a CR2032 coin cell's"},
	}
}

// NewProfile reads the values of [EnergyParams].
func NewProfile(v engine.Values) Profile {
	return Profile{
		Transmit: v.Number("tx_current"), Receive: v.Number("rx_current"),
		Switch: v.Number("switch_current"), Sleep: v.Number("sleep_current"),
		Voltage: v.Number("voltage"), Battery: v.Number("battery"),
	}
}

// charge is in mA s.
func (p Profile) charge(t Times) float64 {
	return (float64(p.Transmit*float64(t.Transmit)) + float64(p.Receive*float64(t.Receive)) +
		float64(p.Switch*float64(t.Switch)) + float64(p.Sleep*float64(t.Sleep))) / 1e9
}

// Energy is in mJ.
func (p Profile) Energy(t Times) float64 { return float64(p.Voltage * p.charge(t)) }

// BatteryLife is the capacity over the mean current, in days. It is not finite if no current flows.
func (p Profile) BatteryLife(t Times) float64 {
	return p.Battery / (p.charge(t) / (float64(t.Total()) / 1e9)) / 24
}
