// Package ip6 is IPv6 with neighbour discovery and its mobility extensions: RFCs 4861, 4862, 4429, 6059,
// 6275 and 5568.
package ip6

import (
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// An Address is a prefix, by its subnet's number, and an interface identifier. The zero value is no address,
// and as a destination means every node on the link.
type Address struct{ Subnet, ID int32 }

func (a Address) valid() bool { return a.ID != 0 }

// InterfaceAddress is the address that an interface forms from its link address.
func InterfaceAddress(subnet int, link stack.LinkAddress) Address {
	return Address{int32(subnet), int32(link) + 1}
}

func homeAddress(subnet int32, node int) Address { return Address{subnet, -int32(node) - 1} }

// chosenIDs is where identifiers that the user chose begin, above all that link addresses give.
const chosenIDs = 1 << 24

// A Scheme is a way to notice a new subnet and become reachable on it.
type Scheme string

// The schemes.
const (
	Standard    Scheme = "standard"
	L2Trigger   Scheme = "l2_trigger"
	FastRA      Scheme = "fast_ra"
	Anticipated Scheme = "anticipated"
)

// A Policy is a way to use several interfaces.
type Policy string

// The policies.
const (
	Backup          Policy = "backup"
	PerFlow         Policy = "per_flow"
	MakeBeforeBreak Policy = "make_before_break"
)

// Config holds the settings that all nodes share.
type Config struct {
	MinRAInterval, MaxRAInterval, MaxRADelay sim.Time
	// MissedRAs is how many of the longest intervals pass in silence before a router counts as gone.
	MissedRAs int
	// RetransTimer spaces neighbour solicitations, and so is the wait of duplicate address detection.
	RetransTimer    sim.Time
	Optimistic, DNA bool
	BindingLifetime sim.Time
	// Buffer is how many packets a router holds for a node that is about to arrive.
	Buffer int
	// Access gives the router behind each access point, where that router does fast handovers.
	Access map[int]Router
}

// A Router is one interface of a router.
type Router struct {
	Address Address
	Link    stack.LinkAddress
}

// NodeConfig describes one node.
type NodeConfig struct {
	Links []LinkConfig
	// Routes, by subnet, makes the node a router.
	Routes []Route
	Scheme Scheme
	// InterfaceID, unless it is 0, replaces the identifier in the addresses that the node configures itself.
	InterfaceID int
	// Mobility gives the node Mobile IPv6, as a correspondent and in any other role that it has.
	Mobility  bool
	HomeAgent bool
	// Mobile is nil unless it is a mobile node.
	Mobile *MobileConfig
}

// LinkConfig describes an interface. One with no Address configures itself from router advertisements.
type LinkConfig struct {
	Address, Gateway Address
	Advertise        bool
	// FarEnd is set on a point-to-point line, which needs no address resolution.
	FarEnd *stack.LinkAddress
}

// A Route says where to send what is for a subnet. Via is no address if there is no way.
type Route struct {
	Link int
	Via  Address
}

// MobileConfig describes a mobile node.
type MobileConfig struct {
	// Agent is the address of its home agent, on its home subnet.
	Agent    Address
	Policy   Policy
	Optimise bool
	// Preferences are in order of flow.
	Preferences []Preference
}

// A Preference names the interface that a flow takes while it can.
type Preference struct{ Flow, Link int }

// A Network is what the nodes of one run share.
type Network struct {
	*Config
	meter *meter.Meter
	// directory stands in for DNS. It has each node's home address, and the first address of each interface.
	directory [][]Address
}

// NewNetwork returns a network with no nodes.
func NewNetwork(config *Config, m *meter.Meter) *Network {
	return &Network{Config: config, meter: m, directory: make([][]Address, len(m.Nodes))}
}
