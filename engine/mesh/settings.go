package mesh

import (
	"fmt"
	"time"

	"github.com/airsweep/airsweep/engine"
)

// Settings are what may differ between nodes, and change during a run. Apart from the roles, each is
// the parameter of the same name.
type Settings struct {
	// A node that is off does nothing. A low-power node is neither relay nor friend, whatever those say.
	Powered, Source, Relay, Friend, LowPower bool

	RelayRetransmitCount, RelayRetransmitSteps int
	RelayBuffer                                int
	AdvInterval                                time.Duration
	NetworkTransmitCount, NetworkTransmitSteps int
	TTL, Payload                               int
	GenInterval, HeartbeatInterval             time.Duration
	// A window longer than the interval is cut to it.
	ScanInterval, ScanWindow time.Duration
	PollInterval             time.Duration
}

func (s *Settings) polls() bool { return s.Powered && s.LowPower }

// settingNames are in the order of [Settings.fields]. The first roleCount are roles, and the rest parameters.
var settingNames = [...]string{
	"powered", "source", "relay", "friend", "low_power",
	"relay_retransmit_count", "relay_retransmit_steps", "relay_buffer", "adv_interval",
	"network_transmit_count", "network_transmit_steps", "ttl", "payload", "gen_interval", "heartbeat_interval",
	"scan_interval", "scan_window", "poll_interval",
}

const roleCount = 5

func (s *Settings) fields() [len(settingNames)]any {
	return [...]any{
		&s.Powered, &s.Source, &s.Relay, &s.Friend, &s.LowPower,
		&s.RelayRetransmitCount, &s.RelayRetransmitSteps, &s.RelayBuffer, &s.AdvInterval,
		&s.NetworkTransmitCount, &s.NetworkTransmitSteps, &s.TTL, &s.Payload, &s.GenInterval, &s.HeartbeatInterval,
		&s.ScanInterval, &s.ScanWindow, &s.PollInterval,
	}
}

// put sets a field to a value of its parameter's type.
func (s *Settings) put(i int, value any) {
	switch field := s.fields()[i].(type) {
	case *bool:
		*field = value.(bool)
	case *int:
		*field = value.(int)
	case *time.Duration:
		*field = value.(time.Duration)
	}
}

func (s *Settings) get(i int) any {
	switch field := s.fields()[i].(type) {
	case *bool:
		return *field
	case *int:
		return *field
	default:
		return *field.(*time.Duration)
	}
}

// settingsType is the type of "set" in a schedule or a rule: each setting, with no default.
var settingsType = func() *engine.Type {
	fields := []engine.Param{
		{Name: "powered", Type: engine.Bool(), Help: "Whether the node is on; going off empties its queues"},
		{Name: "source", Type: engine.Bool(), Help: "Whether it makes messages"},
		{Name: "relay", Type: engine.Bool(), Help: "Whether it relays"},
		{Name: "friend", Type: engine.Bool(), Help: "Whether it befriends low-power nodes"},
		{Name: "low_power", Type: engine.Bool(), Help: "Whether it sleeps, and polls a friend"},
	}
	all := engine.Record(protocolParams()...)
	for _, name := range settingNames[roleCount:] {
		param, _ := all.Field(name)
		fields = append(fields, engine.Param{Name: name, Type: param.Type, Help: param.Help})
	}
	return engine.Record(fields...)
}()

// check holds the fields that differ from earlier settings to the limits of their parameters.
func (s *Settings) check(earlier *Settings) error {
	for i, field := range settingsType.Fields {
		if value := s.get(i); value != earlier.get(i) {
			if _, err := field.Type.Coerce(value); err != nil {
				return fmt.Errorf("%s: %w", field.Name, err)
			}
		}
	}
	return nil
}

// readSettings returns those of a node that is on and has no role.
func readSettings(v engine.Values) Settings {
	s := Settings{Powered: true}
	for i := roleCount; i < len(settingNames); i++ {
		s.put(i, v.Get(settingNames[i]))
	}
	return s
}
