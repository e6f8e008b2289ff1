package wifi

import (
	"errors"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
	"github.com/airsweep/airsweep/engine/wifi/internal/dot11"
	"github.com/airsweep/airsweep/engine/wifi/internal/ip6"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
	"github.com/airsweep/airsweep/engine/wifi/internal/traffic"
	"github.com/airsweep/airsweep/engine/wifi/internal/wire"
	"github.com/airsweep/airsweep/internal/suggest"
)

// A plan is a point's values with every name resolved and every entry expanded.
type plan struct {
	values engine.Values
	area   space.Area
	medium *radio.Medium
	air    dot11.Config
	ip     ip6.Config

	// subnets has those that the study names, then one for each link, ad hoc channel and the plain medium.
	subnets []*subnet
	devices []*device
	flows   []*traffic.Flow

	subnetNames map[string]int
	// deviceNames gives one device for its own name, and all that an entry made for the entry's.
	deviceNames map[string][]*device
	wireless    map[int]int // the subnet of each ad hoc channel, and at 0 that of the plain medium
	problems    []error
}

type subnet struct {
	// wire is nil for a wireless one.
	wire    *wire.Config
	members []stack.LinkAddress
}

// delay is the cost of a subnet to a route. A radio hop counts as a millisecond.
func (s *subnet) delay() sim.Time {
	if s.wire == nil {
		return time.Millisecond
	}
	return s.wire.Delay
}

// readPlan reports every mistake that does not follow from another.
func readPlan(v engine.Values) (*plan, error) {
	p := &plan{values: v, area: space.Area{Max: space.Point{X: v.Number("area_width"), Y: v.Number("area_height")}},
		subnetNames: map[string]int{}, deviceNames: map[string][]*device{}, wireless: map[int]int{}}
	p.readRadio()
	p.readIP()
	p.readSubnets()
	if p.readDevices() {
		p.readLinks()
		p.readHomes()
		p.readFlows()
	}
	return p, errors.Join(p.problems...)
}

// refuse notes a mistake, once however many devices or flows an entry makes.
func (p *plan) refuse(path, format string, args ...any) {
	var last *engine.ValueError
	if n := len(p.problems); n > 0 && errors.As(p.problems[n-1], &last) && last.Path == path {
		return
	}
	p.problems = append(p.problems, engine.Invalid(path, format, args...))
}

// An item is one entry of a list, with its place for messages.
type item struct {
	engine.Values
	path string
}

func items(v engine.Values, parent, list string) []item {
	var found []item
	for i, record := range v.Records(list) {
		found = append(found, item{record, fmt.Sprintf("%s%s[%d]", parent, list, i)})
	}
	return found
}

func (e item) at(field string) string { return e.path + "." + field }

// name reads a field that names something. Spaces around a name are never meant.
func (e item) name(field string) string { return strings.TrimSpace(e.Text(field)) }

// inherit returns an entry's field, or if it has none a parameter of the model.
func inherit[T any](p *plan, e item, field, param string) T {
	value, ok := e.Get(field).(T)
	if !ok {
		value, _ = p.values.Get(param).(T)
	}
	return value
}

func (p *plan) addSubnet(config *wire.Config) int {
	p.subnets = append(p.subnets, &subnet{wire: config})
	return len(p.subnets) - 1
}

func (p *plan) readWire(e item, delay string, duplex bool) *wire.Config {
	return &wire.Config{Bandwidth: inherit[float64](p, e, "bandwidth", "wired_bandwidth"),
		Delay: inherit[sim.Time](p, e, "delay", delay), Queue: inherit[int](p, e, "queue", "wired_queue"), Duplex: duplex}
}

func (p *plan) readSubnets() {
	prefixes := map[netip.Prefix]string{}
	for _, e := range items(p.values, "", "subnets") {
		name := e.name("name")
		if _, repeated := p.subnetNames[name]; repeated {
			p.refuse(e.at("name"), "another subnet is called %q; names must differ", name)
		} else if name == "" {
			p.refuse(e.at("name"), "the name is empty")
		}
		p.subnetNames[name] = p.addSubnet(p.readWire(e, "subnet_delay", false))
		if e.name("prefix") == "" {
			continue
		}
		prefix, err := netip.ParsePrefix(e.name("prefix"))
		switch other, repeated := prefixes[prefix.Masked()]; {
		case err != nil || !prefix.Addr().Is6() || prefix.Bits() != 64:
			p.refuse(e.at("prefix"), "%q is not an IPv6 prefix of 64 bits, such as 2001:db8:1::/64", e.name("prefix"))
		case repeated:
			p.refuse(e.at("prefix"), "subnet %q has the prefix %v too; prefixes must differ", other, prefix.Masked())
		default:
			prefixes[prefix.Masked()] = name
		}
	}
}

// findSubnet returns none if there is no such subnet.
func (p *plan) findSubnet(path, name string) int {
	index, ok := p.subnetNames[strings.TrimSpace(name)]
	if !ok {
		p.refuse(path, "no subnet is called %q%s", name, hint(name, p.subnetNames))
		return none
	}
	return index
}

const none = -1

func (p *plan) findDevices(e item, field string) []*device {
	found := p.deviceNames[e.name(field)]
	if found == nil {
		p.refuse(e.at(field), "no device is called %q%s", e.name(field), hint(e.name(field), p.deviceNames))
	}
	return found
}

func hint[T any](name string, known map[string]T) string {
	if len(known) == 0 {
		return "; there are none"
	}
	return suggest.Hint(name, slices.Sorted(maps.Keys(known)))
}

func (p *plan) findRouter(e item, field string) *device {
	switch found := p.findDevices(e, field); {
	case found == nil:
	case len(found) > 1:
		p.refuse(e.at(field), "%q is %d devices; name one, such as %s", e.name(field), len(found), found[0].name)
	case found[0].role != router:
		p.refuse(e.at(field), "%q is not a router", e.name(field))
	default:
		return found[0]
	}
	return nil
}

func (p *plan) readLinks() {
	for _, e := range items(p.values, "", "links") {
		switch from, to := p.findRouter(e, "from"), p.findRouter(e, "to"); {
		case from == nil || to == nil:
		case from == to:
			p.refuse(e.at("to"), "the link joins %q to itself", to.name)
		case max(len(from.ports), len(to.ports)) == stack.MostInterfaces:
			p.refuse(e.path, "the limit is %d subnets and links on one router", stack.MostInterfaces)
		default:
			line := port{kind: wiredLink, subnet: p.addSubnet(p.readWire(e, "link_delay", true))}
			p.plug(from, line)
			p.plug(to, line)
		}
	}
}

// readHomes gives each mobile node its home agent.
func (p *plan) readHomes() {
	first := slices.IndexFunc(p.devices, func(d *device) bool { return d.homeAgent })
	for _, d := range p.devices {
		e := d.entry
		switch {
		case d.role != mobile || !d.has(mobileIPv6):
			continue
		case e.name("home_agent") != "":
			if d.agent = p.findRouter(e, "home_agent"); d.agent != nil && !d.agent.homeAgent {
				p.refuse(e.at("home_agent"), "router %q is no home agent; give it home_agent: true", d.agent.name)
			}
		case first < 0:
			p.refuse(e.path, "a mobile node needs a router with home_agent: true; or list it under hosts")
		default:
			d.agent = p.devices[first]
		}
		d.mobile = ip6.MobileConfig{Policy: ip6.Policy(inherit[string](p, e, "multihoming", "multihoming")),
			Optimise: inherit[bool](p, e, "route_optimisation", "route_optimisation")}
	}
}
