package mesh

import (
	"context"
	"fmt"
	"math"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/internal/portable"
)

// maxRouteCorners bounds what a layout shows of one node's movement.
const maxRouteCorners = 64

// Layout draws the network at the start of a seed's run.
func (p *plan) Layout(seed int64) (*engine.Layout, error) {
	r := newRun()
	if err := r.start(context.Background(), p, seed); err != nil {
		return nil, err
	}
	layout := &engine.Layout{Links: r.drawLinks()}
	cutOff, reach := r.cutOff(), 0.0
	if nominal := p.medium.NominalRange(); p.measured == nil && !math.IsInf(nominal, 0) {
		reach = nominal
	}
	for _, id := range p.everyone {
		at := r.net.points[id]
		d := engine.Device{
			Node: r.idOf(id), Roles: r.roleNames(id), X: at.X, Y: at.Y, Z: at.Z, Range: reach, Unreachable: r.sends(id) && cutOff[id],
		}
		if p.roster.Names != nil {
			d.Name = p.roster.Names[id]
		}
		if p.positionsListed {
			d.Origin = fmt.Sprintf("positions[%d]", id)
		}
		if !p.placed { // a circle hides no link behind another
			radius := float64(len(p.everyone))
			sin, cos := portable.Sincos(2 * math.Pi * float64(id) / radius)
			d.X, d.Y = radius*cos, radius*sin
		}
		layout.Devices = append(layout.Devices, d)
	}
	if !p.motion.Static() {
		starts := p.placement.Points(seed)
		for _, id := range p.mobile {
			route, d := p.motion.Mobility.Route(seed, r.idOf(id), starts[id]), &layout.Devices[id]
			for reached := sim.Time(0); reached < p.duration && len(d.Route) < maxRouteCorners; {
				corner, ok := route()
				if !ok {
					break
				}
				d.Route, reached = append(d.Route, [2]float64{corner.X, corner.Y}), corner.At
			}
		}
	}
	for _, wall := range p.medium.Walls {
		layout.Walls = append(layout.Walls, [4]float64{wall.From.X, wall.From.Y, wall.To.X, wall.To.Y})
	}
	return layout, nil
}

// drawLinks gives a link that works both ways once, with the mean of its two qualities.
func (r *run) drawLinks() []engine.Link {
	out, links := &r.net.links.out, []engine.Link{}
	for _, from := range r.net.everyone {
		for k, to := range out.row(from) {
			quality := out.delivery[int(out.starts[from])+k]
			if back, both := out.find(to, from); both && to < from {
				continue
			} else if both {
				quality = (quality + out.delivery[back]) / 2
			}
			links = append(links, engine.Link{From: r.idOf(from), To: r.idOf(to), Quality: math.Round(float64(quality)*1e4) / 1e4})
		}
	}
	return links
}

func (r *run) roleNames(id int32) (names []string) {
	n := &r.nodes[id]
	for _, role := range []struct {
		name string
		has  bool
	}{
		{"off", !n.set.Powered}, {"sink", len(r.net.senders[id]) > 0}, {"low_power", n.set.LowPower},
		{"friend", n.friend}, {"relay", n.relay}, {"source", r.sends(id)},
	} {
		if role.has {
			names = append(names, role.name)
		}
	}
	return names
}
