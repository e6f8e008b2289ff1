package wifi

import (
	"math"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// mostCorners bounds the route that is drawn for a device.
const mostCorners = 200

// Layout shows the cables, the access point that each station would join, and the wireless links of flows.
func (s *scenario) Layout(seed int64) (*engine.Layout, error) {
	layout, f := &engine.Layout{Links: s.cables()}, s.field(seed, &stack.Clock{})
	for _, wall := range s.medium.Walls {
		layout.Walls = append(layout.Walls, [4]float64{wall.From.X, wall.From.Y, wall.To.X, wall.To.Y})
	}
	for _, d := range s.devices {
		at := f.site(d.node)
		drawn := engine.Device{Node: d.node, Name: d.name, Roles: d.roles(), X: at.X, Y: at.Y, Z: at.Z, Route: s.corners(d, seed), Origin: d.entry.path}
		if slices.ContainsFunc(d.ports, func(p port) bool { return p.kind != wiredLink }) {
			drawn.Range = s.air.Roaming.Reach
		}
		if point := s.firstAccessPoint(d, f); point != nil {
			layout.Links = append(layout.Links, engine.Link{From: d.node, To: point.node, Quality: 1})
		}
		layout.Devices = append(layout.Devices, drawn)
	}
	for _, flow := range s.flows {
		from, to := s.devices[flow.From], s.devices[flow.To]
		if s.shareAir(from, to) && f.Signal(from.node, to.node) >= s.air.Sensitivity() {
			layout.Links = append(layout.Links, engine.Link{From: from.node, To: to.node, Quality: 1})
		}
	}
	layout.Links = append(layout.Links, s.routedAir(f)...)
	s.markUnreachable(layout)
	return layout, nil
}

func (d *device) roles() []string {
	switch {
	case d.homeAgent:
		return []string{"home_agent", string(router)}
	case d.role == mobile:
		return []string{string(mobile), "station"}
	}
	return []string{string(d.role)}
}

// cables draws each subnet as a star around its gateway, or else its first member.
func (s *scenario) cables() (links []engine.Link) {
	for index, subnet := range s.subnets {
		if subnet.wire == nil || len(subnet.members) == 0 {
			continue
		}
		hub, ok := s.gateway(index)
		if !ok {
			hub = subnet.members[0]
		}
		for _, member := range subnet.members {
			if member.Node() != hub.Node() {
				links = append(links, engine.Link{From: hub.Node(), To: member.Node(), Wired: true, Quality: 1})
			}
		}
	}
	return links
}

// routedAir joins each device on an ad hoc channel to its gateway, and the routers to each other, within range.
func (s *scenario) routedAir(f *field) (links []engine.Link) {
	for index, subnet := range s.subnets {
		gateway, ok := s.gateway(index)
		if subnet.wire != nil || !ok {
			continue
		}
		var routers []int
		for _, member := range subnet.members {
			node, hubs := member.Node(), []int{gateway.Node()}
			if s.devices[node].role == router {
				hubs, routers = routers, append(routers, node)
			}
			for _, hub := range hubs {
				if f.Signal(hub, node) >= s.air.Sensitivity() {
					links = append(links, engine.Link{From: hub, To: node, Quality: 1})
				}
			}
		}
	}
	return links
}

// corners is a device's waypoints, or the part of a mobility model's path that the run covers.
func (s *scenario) corners(d *device, seed int64) (route [][2]float64) {
	if !d.moves() {
		return nil
	}
	end, most := s.values.Duration("duration"), mostCorners
	if d.movement.mobility == nil {
		end, most = sim.Never, len(d.movement.waypoints)+1
	}
	mover := s.mover(d, seed)
	for now := sim.Time(0); len(route) < most; now = min(mover.Next().At, end) {
		at := mover.At(now)
		if route = append(route, [2]float64{at.X, at.Y}); now == end || mover.Next().At == sim.Never {
			break
		}
	}
	return route
}

func (s *scenario) firstAccessPoint(d *device, f *field) (best *device) {
	strongest := math.Nextafter(s.air.Sensitivity(), math.Inf(-1))
	for _, port := range d.ports {
		for _, point := range s.devices {
			if point.role != accessPoint || !slices.Contains(port.channels, point.ports[0].channel) {
				continue
			}
			if signal := f.Signal(point.node, d.node); signal > strongest {
				best, strongest = point, signal
			}
		}
	}
	return best
}

func (s *scenario) shareAir(a, b *device) bool {
	return slices.ContainsFunc(a.ports, func(p port) bool {
		return (p.kind == adHocLink || p.kind == plainLink) && slices.ContainsFunc(b.ports, func(q port) bool { return q.subnet == p.subnet })
	})
}

// markUnreachable flags the end of each flow that no chain of links joins to the other: the wireless one, if
// only one is.
func (s *scenario) markUnreachable(layout *engine.Layout) {
	parent := make([]int, len(s.devices))
	for node := range parent {
		parent[node] = node
	}
	root := func(node int) int {
		for parent[node] != node {
			parent[node] = parent[parent[node]]
			node = parent[node]
		}
		return node
	}
	for _, link := range layout.Links {
		parent[root(link.From)] = root(link.To)
	}
	for _, flow := range s.flows {
		switch from, to := &layout.Devices[flow.From], &layout.Devices[flow.To]; {
		case root(flow.From) == root(flow.To):
		case from.Range == 0 && to.Range > 0:
			to.Unreachable = true
		default:
			from.Unreachable = true
		}
	}
}
