package mesh

import (
	"fmt"
	"math"
	"slices"
)

// maxLinks bounds a network's memory. A link that works both ways counts twice.
const maxLinks = 20_000_000

var errTooManyLinks = fmt.Errorf("the network has more links than the limit of %d; "+
	"spread the nodes, or lower range or tx_power", maxLinks)

// A graph holds the links of a network, by sender and by receiver.
type graph struct {
	out, in adjacency
}

// An adjacency lists each node's peers in ascending order, one row after another.
type adjacency struct {
	starts   []int32
	peers    []int32
	delivery []float32 // by sender only
	power    []float32 // dBm
}

func (a *adjacency) row(id int32) []int32 { return a.peers[a.starts[id]:a.starts[id+1]] }

func (a *adjacency) find(id, peer int32) (link int, found bool) {
	k, found := slices.BinarySearch(a.row(id), peer)
	return int(a.starts[id]) + k, found
}

func (a *adjacency) clear() {
	a.starts, a.peers, a.delivery, a.power = append(a.starts[:0], 0), a.peers[:0], a.delivery[:0], a.power[:0]
}

// add extends the row that is being built.
func (a *adjacency) add(peer int, delivery, power float32) {
	if delivery > 0 {
		a.peers, a.delivery, a.power = append(a.peers, int32(peer)), append(a.delivery, delivery), append(a.power, power)
	}
}

func (a *adjacency) endRow() error {
	if len(a.peers) > maxLinks {
		return errTooManyLinks
	}
	a.starts = append(a.starts, int32(len(a.peers)))
	return nil
}

// index sorts the links by receiver, once those by sender are complete.
func (g *graph) index() {
	out, in := &g.out, &g.in
	in.starts = zeroed(in.starts, len(out.starts))
	in.peers, in.power = resized(in.peers, len(out.peers)), resized(in.power, len(out.peers))
	for _, to := range out.peers {
		in.starts[to]++
	}
	for i := 1; i < len(in.starts); i++ {
		in.starts[i] += in.starts[i-1]
	}
	for from := int32(len(out.starts)) - 2; from >= 0; from-- {
		for link := out.starts[from]; link < out.starts[from+1]; link++ {
			at := &in.starts[out.peers[link]]
			*at--
			in.peers[*at], in.power[*at] = from, out.power[link]
		}
	}
}

// power is what one node receives from another, in dBm. It is minus infinity if they have moved apart.
func (g *graph) power(from, to int32) float64 {
	if link, found := g.in.find(to, from); found {
		return float64(g.in.power[link])
	}
	return math.Inf(-1)
}

// twoWay is the delivery probability of the worse direction between two nodes.
func (g *graph) twoWay(a, b int32) float32 {
	there, found := g.out.find(a, b)
	back, foundBack := g.out.find(b, a)
	if !found || !foundBack {
		return 0
	}
	return min(g.out.delivery[there], g.out.delivery[back])
}

// dependable lists the neighbours that are worth planning with: those linked both ways at least half
// as well as the network's best link.
func (g *graph) dependable() [][]int {
	neighbours := make([][]int, len(g.out.starts)-1)
	if len(g.out.peers) == 0 {
		return neighbours
	}
	least, all := slices.Max(g.out.delivery)/2, make([]int, 0, len(g.out.peers))
	for i := range neighbours {
		first := len(all)
		for _, j := range g.out.row(int32(i)) {
			if g.twoWay(int32(i), j) >= least {
				all = append(all, int(j))
			}
		}
		neighbours[i] = slices.Clip(all[first:])
	}
	return neighbours
}
