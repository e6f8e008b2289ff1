package wifi

import (
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/ip6"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// gateway is the first router on a subnet.
func (p *plan) gateway(subnet int) (stack.LinkAddress, bool) {
	for _, member := range p.subnets[subnet].members {
		if p.devices[member.Node()].role == router {
			return member, true
		}
	}
	return 0, false
}

// accessRouters gives the gateway behind each access point, where it has Mobile IPv6.
func (p *plan) accessRouters() map[int]ip6.Router {
	access := map[int]ip6.Router{}
	for _, d := range p.devices {
		if d.role != accessPoint {
			continue
		}
		subnet := d.ports[0].subnet
		if gateway, ok := p.gateway(subnet); ok && p.devices[gateway.Node()].has(mobileIPv6) {
			access[d.node] = ip6.Router{Address: ip6.InterfaceAddress(subnet, gateway), Link: gateway}
		}
	}
	return access
}

// configure gives a device its addresses, routes and roles. Wired and ad hoc interfaces start out configured.
func (p *plan) configure(d *device) *ip6.NodeConfig {
	config := &ip6.NodeConfig{Mobility: d.has(mobileIPv6), HomeAgent: d.homeAgent, Links: make([]ip6.LinkConfig, len(d.ports))}
	for i, port := range d.ports {
		if port.subnet == none {
			continue
		}
		link, own := &config.Links[i], stack.AddressOf(d.node, i)
		link.Address = ip6.InterfaceAddress(port.subnet, own)
		subnet := p.subnets[port.subnet]
		switch gateway, ok := p.gateway(port.subnet); {
		case ok && subnet.wire != nil && subnet.wire.Duplex:
			link.FarEnd = &subnet.members[1-slices.Index(subnet.members, own)]
		case ok && d.role == router:
			link.Advertise = gateway == own && subnet.wire != nil // only stations need it
		case ok:
			link.Gateway = ip6.InterfaceAddress(port.subnet, gateway)
		}
	}
	if d.role == router {
		config.Routes = p.routes(d)
	}
	if d.role == router || d.role == accessPoint {
		return config
	}
	config.Scheme, config.InterfaceID = ip6.Scheme(inherit[string](p, d.entry, "l3_handover", "l3_handover")), d.entry.Int("interface_id")
	if d.agent != nil {
		config.Mobile = &d.mobile
		config.Mobile.Agent = ip6.InterfaceAddress(d.agent.ports[0].subnet, stack.AddressOf(d.agent.node, 0))
	}
	return config
}

// routes finds a router's paths of least delay, by Dijkstra's method. Each hop costs a little more than its
// delay, so that ties go to the fewest hops.
func (p *plan) routes(source *device) []ip6.Route {
	type step struct {
		router *device
		first  ip6.Route
	}
	routes, settled := make([]ip6.Route, len(p.subnets)), map[*device]bool{}
	reached := make([]bool, len(p.subnets))
	var frontier sim.Calendar[step]
	for frontier.Add(0, step{router: source}); frontier.Len() > 0; {
		cost, at := frontier.Pop()
		if settled[at.router] {
			continue
		}
		settled[at.router] = true
		for link, port := range at.router.ports {
			if reached[port.subnet] {
				continue
			}
			reached[port.subnet], routes[port.subnet] = true, at.first
			for _, member := range p.subnets[port.subnet].members {
				next := step{p.devices[member.Node()], at.first}
				if at.router == source {
					next.first = ip6.Route{Link: link, Via: ip6.InterfaceAddress(port.subnet, member)}
				}
				if next.router.role == router {
					frontier.Add(cost+p.subnets[port.subnet].delay()+time.Microsecond, next)
				}
			}
		}
	}
	return routes
}
