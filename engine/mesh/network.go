package mesh

import (
	"cmp"
	"context"
	"slices"

	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/space"
)

// A network is where the nodes are, who hears whom, and who sends to whom. If it does not depend on
// the seed and nothing moves, all runs of a point share one.
type network struct {
	links    graph
	points   []space.Point
	everyone []int32 // 0, 1, 2 and so on

	streams      []stream  // by source
	firstStream  []int32   // of each node, and one past the last
	flows        int       // pairs of a stream and one of its destinations
	senders      [][]int32 // for each node, the sources that send to it
	sources      []bool    // the nodes that start as sources
	destinations int       // how many nodes have senders
	sink         int       // the only destination, or noPeer if there are several

	plan *plan
	seed int64
	// What a moving network keeps between updates.
	index    *space.Index
	previous adjacency
	moved    []bool
	near     []int
}

// newEmptyNetwork has its nodes placed, and nothing else.
func (p *plan) newEmptyNetwork(seed int64) *network {
	return &network{plan: p, seed: seed, everyone: p.everyone, points: p.placement.Points(seed)}
}

func (p *plan) newNetwork(ctx context.Context, seed int64) (*network, *space.Crowd, error) {
	net := p.newEmptyNetwork(seed)
	crowd := p.motion.Start(seed, net.points)
	if err := net.link(ctx); err != nil {
		return nil, nil, err
	}
	net.address()
	return net, crowd, nil
}

func (net *network) link(ctx context.Context) error {
	if net.plan.measured != nil {
		return net.readLinks()
	}
	net.index = space.NewIndex(net.points, net.plan.medium.Reach())
	return net.computeLinks(ctx)
}

func (net *network) site(id int32) radio.Site {
	return radio.Site{Node: net.plan.roster.IDs[id], Point: net.points[id]}
}

func (net *network) readLinks() error {
	out := &net.links.out
	out.clear()
	for from := range net.points {
		for to, link := range net.plan.measured.From(from, net.plan.medium) {
			if to != from {
				out.add(to, float32(link.Delivery), float32(link.Power))
			}
		}
		if err := out.endRow(); err != nil {
			return err
		}
	}
	net.links.index()
	return nil
}

// relink renews the links of the nodes that have moved.
func (net *network) relink(ctx context.Context, moved []int) error {
	net.moved = zeroed(net.moved, len(net.points))
	for _, i := range moved {
		net.moved[i] = true
	}
	net.index.Update()
	net.previous, net.links.out = net.links.out, net.previous
	return net.computeLinks(ctx)
}

// computeLinks asks the medium about each pair in reach, except those that have not moved since it last did.
func (net *network) computeLinks(ctx context.Context) error {
	out, old := &net.links.out, &net.previous
	out.clear()
	for _, from := range net.everyone {
		net.near = net.index.Near(net.near[:0], net.points[from])
		for _, to := range net.near {
			switch {
			case to == int(from):
			case net.moved == nil || net.moved[from] || net.moved[to]:
				link := net.plan.medium.Link(net.seed, net.site(from), net.site(int32(to)))
				out.add(to, float32(link.Delivery), float32(link.Power))
			default:
				if link, found := old.find(from, int32(to)); found {
					out.add(to, old.delivery[link], old.power[link])
				}
			}
		}
		if err := cmp.Or(out.endRow(), ctx.Err()); err != nil {
			return err
		}
	}
	net.links.index()
	return nil
}

// address works out the streams of traffic, once the links can say which node is central.
func (net *network) address() {
	p, count := net.plan, len(net.points)
	net.sources = make([]bool, count)
	streams := slices.Clone(p.listedStreams)
	for _, s := range streams {
		net.sources[s.source] = true
	}
	if len(streams) == 0 || len(p.laterSources) > 0 {
		streams = append(streams, net.streamsToDestinations()...)
	}
	slices.SortStableFunc(streams, func(a, b stream) int { return cmp.Compare(a.source, b.source) })

	net.streams, net.firstStream, net.senders = streams, make([]int32, count+1), make([][]int32, count)
	for _, s := range streams {
		net.firstStream[s.source+1]++
		net.flows += len(s.to)
		for _, id := range s.to {
			senders := &net.senders[id]
			if len(*senders) == 0 {
				net.sink, net.destinations = int(id), net.destinations+1
			}
			if len(*senders) == 0 || (*senders)[len(*senders)-1] != s.source {
				*senders = append(*senders, s.source)
			}
		}
	}
	if net.destinations != 1 {
		net.sink = noPeer
	}
	for i := range count {
		net.firstStream[i+1] += net.firstStream[i]
	}
}

// streamsToDestinations joins each source, and each node that may become one, to the sink or the destinations.
func (net *network) streamsToDestinations() (streams []stream) {
	p := net.plan
	to := p.destinations
	if to == nil {
		to = []int32{net.centralNode()}
	}
	var first []int32
	if len(p.listedStreams) == 0 {
		first = p.sources
		if p.allSources && len(to) < len(net.points) {
			first = slices.DeleteFunc(slices.Clone(first), func(id int32) bool { return contains(to, id) })
		}
	}
	for _, id := range union(first, p.laterSources) {
		if s, ok := newStream(id, to, p.groupAddress && len(to) > 1); ok && !net.sources[id] {
			streams = append(streams, s)
			net.sources[id] = contains(first, id)
		}
	}
	return streams
}

// centralNode is the sink that a centrality picks. It passes over low-power nodes if it can.
func (net *network) centralNode() int32 {
	scores := centralities[net.plan.sinkBy](net.links.dependable())
	if best := highest(scores, net.plan.mayRelay, 1); len(best) > 0 {
		return int32(best[0])
	}
	return 0
}

// newStream reports false if the source is the only destination.
func newStream(source int32, to []int32, group bool) (stream, bool) {
	if at, found := slices.BinarySearch(to, source); found {
		to = slices.Concat(to[:at], to[at+1:])
	}
	return stream{source, to, group}, len(to) > 0
}

func contains(ascending []int32, id int32) bool {
	_, found := slices.BinarySearch(ascending, id)
	return found
}
