package mote

import (
	"fmt"
	"math"

	"github.com/airsweep/airsweep/engine"
)

// maxDrawnLinks is more than a map can show.
const maxDrawnLinks = 200_000

// Layout makes a network an engine.Mapper.
func (n *network) Layout(seed int64) (*engine.Layout, error) {
	medium, points, _, err := n.start(seed)
	if err != nil {
		return nil, err
	}
	reach := medium.channel.NominalRange()
	if medium.measured != nil || math.IsInf(reach, 0) {
		reach = 0
	}
	layout := &engine.Layout{}
	for i, id := range n.roster.IDs {
		device := engine.Device{Node: id, X: points[i].X, Y: points[i].Y, Z: points[i].Z, Range: reach}
		if app := n.own[i].Text("app"); app == "base_station" {
			device.Roles = []string{"sink", app}
		} else if app != "" {
			device.Roles = []string{app}
		}
		if n.roster.Names != nil {
			device.Name = n.roster.Names[i]
		}
		if n.values.List("positions") != nil {
			device.Origin = fmt.Sprintf("positions[%d]", i)
		}
		layout.Devices = append(layout.Devices, device)
		if len(layout.Links) < maxDrawnLinks {
			for _, l := range medium.linksFrom(i) {
				layout.Links = append(layout.Links, engine.Link{From: id, To: l.to.Node, Quality: l.Delivery})
			}
		}
	}
	for _, wall := range medium.channel.Walls {
		layout.Walls = append(layout.Walls, [4]float64{wall.From.X, wall.From.Y, wall.To.X, wall.To.Y})
	}
	return layout, nil
}
