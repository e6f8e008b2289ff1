package mesh

import (
	"container/heap"
	"fmt"
	"math"
	"slices"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
)

// A RelayStrategy picks the relays of a network. Its method may be called from many goroutines.
type RelayStrategy interface {
	// Relays returns indexes into the topology, and depends on nothing else. Any that are not eligible are ignored.
	Relays(Topology) []int
}

// A Topology is a network as a [RelayStrategy] sees it. Its slices have an element for each node,
// in order of id, and must not be changed.
type Topology struct {
	// Neighbours are linked both ways, at least half as well as the network's best link.
	Neighbours [][]int
	Points     []space.Point
	// Eligible is false for a node that is low-power or off.
	Eligible []bool
	// Sink is the only destination, or -1 if there are several.
	Sink int
	// Count is the number of relays that relay_fraction asks for.
	Count int
	Seed  int64
}

// strategyNames are the built-in choices of relays that depend on the network.
var strategyNames = []string{"betweenness", "closeness", "degree", "random", "dominating"}

func builtInStrategy(name string, redundancy int) RelayStrategy {
	switch name {
	case "random":
		return randomRelays{}
	case "dominating":
		return dominatingSet{redundancy}
	}
	if rank, ok := centralities[name]; ok {
		return rank
	}
	return nil
}

// eligibleAtStart says which nodes may be made relays at first. A strategy passes over those that the
// schedule's per-node settings switch off or put to sleep; a listed relay keeps its role for later.
func (p *plan) eligibleAtStart() []bool {
	if p.strategy == nil {
		return p.mayRelay
	}
	awake, off := slices.Clone(p.mayRelay), make([]bool, len(p.mayRelay))
	for i := 0; i < len(p.schedule) && p.schedule[i].at == 0; i++ {
		for _, id := range p.schedule[i].nodes {
			s := Settings{Powered: !off[id], LowPower: !awake[id]}
			p.schedule[i].applyTo(&s)
			awake[id], off[id] = !s.LowPower, !s.Powered
		}
	}
	for id := range awake {
		awake[id] = awake[id] && !off[id]
	}
	return awake
}

// pickRelays returns whether each node is a relay.
func (p *plan) pickRelays(net *network, seed int64, eligible []bool) ([]bool, error) {
	relays := make([]bool, len(eligible))
	if p.strategy == nil {
		for _, id := range p.relays {
			relays[id] = eligible[id]
		}
		return relays, nil
	}
	for _, i := range p.strategy.Relays(Topology{
		Neighbours: net.links.dependable(), Points: net.points, Eligible: eligible, Sink: net.sink, Seed: seed,
		Count: int(math.Round(p.relayFraction * float64(len(eligible)))),
	}) {
		if i < 0 || i >= len(relays) {
			return nil, fmt.Errorf("the relay strategy picked index %d in a network of %d nodes", i, len(relays))
		}
		relays[i] = eligible[i]
	}
	return relays, nil
}

// best spends none of the count on the sink, which has nothing to relay.
func (t Topology) best(scores []float64) []int {
	eligible := slices.Clone(t.Eligible)
	if t.Sink >= 0 {
		eligible[t.Sink] = false
	}
	return highest(scores, eligible, t.Count)
}

func (rank centrality) Relays(t Topology) []int {
	return t.best(rank(t.Neighbours))
}

// randomRelays gives each node one draw, so a larger fraction keeps the relays of a smaller one.
type randomRelays struct{}

func (randomRelays) Relays(t Topology) []int {
	scores := make([]float64, len(t.Eligible))
	for i := range scores {
		random := sim.NewStream(t.Seed, "relays", i)
		scores[i] = random.Float()
	}
	return t.best(scores)
}

// dominatingSet is a connected set of relays that has every node for a neighbour, as far as the links allow.
// It grows greedily, by the neighbour that covers most new nodes.
type dominatingSet struct {
	// redundancy is how many relays beyond one each node should have in range.
	redundancy int
}

func (d dominatingSet) Relays(t Topology) []int {
	chosen, covered := make([]bool, len(t.Eligible)), make([]bool, len(t.Eligible))
	byDegree := highest(degree(t.Neighbours), t.Eligible, len(chosen))
	if t.Sink >= 0 && t.Eligible[t.Sink] {
		grow(t, t.Sink, chosen, covered)
	}
	for _, root := range byDegree {
		if !covered[root] {
			grow(t, root, chosen, covered)
		}
	}
	if d.redundancy > 0 {
		d.reinforce(t, byDegree, chosen)
	}
	return slices.DeleteFunc(byDegree, func(i int) bool { return !chosen[i] })
}

// grow covers the part of the network that can be reached from a root.
func grow(t Topology, root int, chosen, covered []bool) {
	gain := func(i int) (uncovered int) {
		for _, j := range t.Neighbours[i] {
			if !covered[j] {
				uncovered++
			}
		}
		return uncovered
	}
	covered[root] = true
	for fringe := (&candidates{{root, gain(root)}}); fringe.Len() > 0; {
		c := heap.Pop(fringe).(candidate)
		// Gains only fall, so a candidate whose gain is still as noted is the best.
		if now := gain(c.node); now < c.gain {
			heap.Push(fringe, candidate{c.node, now})
			continue
		} else if now == 0 {
			continue
		}
		chosen[c.node] = true
		for _, j := range t.Neighbours[c.node] {
			if !covered[j] && t.Eligible[j] {
				heap.Push(fringe, candidate{j, len(t.Neighbours[j])})
			}
			covered[j] = true
		}
	}
}

// reinforce adds relays, the best connected first, next to nodes that have too few.
func (d dominatingSet) reinforce(t Topology, byDegree []int, chosen []bool) {
	inRange := make([]int, len(chosen))
	count := func(relay int) {
		for _, j := range t.Neighbours[relay] {
			inRange[j]++
		}
	}
	for i, relay := range chosen {
		if relay {
			count(i)
		}
	}
	for _, i := range byDegree {
		if !chosen[i] && slices.ContainsFunc(t.Neighbours[i], func(j int) bool { return inRange[j] <= d.redundancy }) {
			chosen[i] = true
			count(i)
		}
	}
}

type candidate struct{ node, gain int }

// candidates is a heap with the greatest gain on top, and of those the lowest index.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c candidates) Less(i, j int) bool {
	return c[i].gain > c[j].gain || c[i].gain == c[j].gain && c[i].node < c[j].node
}
func (c *candidates) Push(x any) { *c = append(*c, x.(candidate)) }
func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
