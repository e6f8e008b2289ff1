package mesh

import (
	"math"
	"slices"
	"testing"

	graphs "gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/airsweep/airsweep/engine/sim"
)

// randomTopology is connected: a random tree, and some more links.
func randomTopology(seed int64, nodes int) (Topology, *simple.UndirectedGraph) {
	random, g := sim.NewStream(seed, "test", 0), simple.NewUndirectedGraph()
	t := Topology{Neighbours: make([][]int, nodes), Eligible: slices.Repeat([]bool{true}, nodes), Sink: random.Intn(nodes), Seed: seed}
	for k := range 2 * nodes {
		a := 1 + k%(nodes-1)
		if b := random.Intn(a); !slices.Contains(t.Neighbours[a], b) {
			t.Neighbours[a], t.Neighbours[b] = append(t.Neighbours[a], b), append(t.Neighbours[b], a)
			g.SetEdge(simple.Edge{F: simple.Node(a), T: simple.Node(b)})
		}
	}
	return t, g
}

func TestCentralitiesAgreeWithGonum(t *testing.T) {
	const nodes = 30
	for seed := range int64(10) {
		topology, g := randomTopology(seed, nodes)
		between, closest := graphs.Betweenness(g), graphs.Closeness(g, path.DijkstraAllPaths(g))
		ourBetween, ourClosest := betweenness(topology.Neighbours), closeness(topology.Neighbours)
		for i := range int64(nodes) {
			if math.Abs(ourBetween[i]-between[i]) > 1e-9 || math.Abs(ourClosest[i]/(nodes-1)/(nodes-1)-closest[i]) > 1e-12 {
				t.Fatalf("seed %d, node %d: %v and %v, against %v and %v", seed, i, ourBetween[i], ourClosest[i], between[i], closest[i])
			}
		}
	}
}

func TestSampledClosenessFindsTheMiddle(t *testing.T) {
	const nodes = 10_000
	neighbours := make([][]int, nodes)
	for i := 1; i < nodes; i++ {
		neighbours[i], neighbours[i-1] = append(neighbours[i], i-1), append(neighbours[i-1], i)
	}
	middle := highest(closeness(neighbours), slices.Repeat([]bool{true}, nodes), 1)[0]
	if len(pivots(neighbours)) > nodes/10 || middle < 0.45*nodes || middle > 0.55*nodes {
		t.Errorf("%d pivots found node %d", len(pivots(neighbours)), middle)
	}
}

func TestDominatingSetIsConnectedAndCoversEveryNode(t *testing.T) {
	for seed := range int64(30) {
		topology, _ := randomTopology(seed, 40)
		redundancy := int(seed % 3)
		relays := dominatingSet{redundancy}.Relays(topology)
		among := make([][]int, 40)
		for i, row := range topology.Neighbours {
			among[i] = slices.DeleteFunc(slices.Clone(row), func(j int) bool { return !slices.Contains(relays, j) })
			if len(among[i]) < min(1+redundancy, len(row)) {
				t.Fatalf("seed %d: node %d has the relays %v in range", seed, i, among[i])
			}
		}
		if joined := search(among, relays[0], make([]int, 40), nil); len(joined) != len(relays) || redundancy == 0 && len(relays) > 20 {
			t.Fatalf("seed %d: %d of %d relays are joined", seed, len(joined), len(relays))
		}
	}
}

func TestRankedStrategiesPassOverTheSinkAndTheIneligible(t *testing.T) {
	topology, _ := randomTopology(1, 20)
	topology.Sink, topology.Eligible[1] = 0, false
	for _, name := range []string{"betweenness", "closeness", "degree", "random"} {
		topology.Count = 5
		few := builtInStrategy(name, 0).Relays(topology)
		topology.Count = 20
		all := builtInStrategy(name, 0).Relays(topology)
		if len(all) != 18 || slices.Min(all) != 2 || !slices.Equal(few, all[:5]) {
			t.Errorf("%s picks %v, and of all %v", name, few, all)
		}
	}
}
