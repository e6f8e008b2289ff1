package mote

import (
	"cmp"
	"slices"

	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
)

// An atlas knows who hears whom.
type atlas struct {
	channel  *radio.Medium
	measured *radio.Links
	seed     int64

	stations []*station // by rising id
	index    *space.Index
	stale    bool
	cached   int
	near     []int
}

type station struct {
	radio.Site
	dice     sim.Stream
	links    []link // nil until they are needed
	din      din
	expected int // packets that were meant for it
}

type link struct {
	to *station
	radio.Link
	milliwatts float64
}

// maxCachedLinks bounds the memory of a network in which everyone hears everyone.
const maxCachedLinks = 1 << 21

func (a *atlas) find(id int) (int, bool) {
	return slices.BinarySearchFunc(a.stations, id, func(s *station, id int) int { return cmp.Compare(s.Node, id) })
}

func (a *atlas) linksFrom(i int) []link {
	if a.stale {
		points := make([]space.Point, len(a.stations))
		for j, s := range a.stations {
			points[j], s.links = s.Point, nil
		}
		a.index, a.stale, a.cached = space.NewIndex(points, a.channel.Reach()), false, 0
	}
	from := a.stations[i]
	if from.links != nil {
		return from.links
	}
	links := []link{}
	add := func(to int, l radio.Link) {
		if to != i && l.Delivery > 0 {
			links = append(links, link{a.stations[to], l, radio.Milliwatts(l.Power)})
		}
	}
	if a.measured == nil {
		a.near = a.index.Near(a.near[:0], from.Point)
		for _, to := range a.near {
			add(to, a.channel.Link(a.seed, from.Site, a.stations[to].Site))
		}
	} else if row, listed := a.measured.Index(from.Node); listed {
		for column, l := range a.measured.From(row, a.channel) {
			if to, present := a.find(a.measured.IDs[column]); present {
				add(to, l)
			}
		}
	}
	if a.cached+len(links) <= maxCachedLinks {
		from.links, a.cached = links, a.cached+len(links)
	}
	return links
}
