package mesh_test

import (
	"container/heap"
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

// A flood is the core rules written the obvious way, sharing no code with the model: closures on
// container/heap, a map for each node's cache, an event for every frame and receiver.
// It is a second opinion on the model's figures, and a baseline for its speed.
type flood struct {
	side, repeats, buffer, cacheSize int
	spacing                          float64
	interval, duration, window       time.Duration

	now    time.Duration
	agenda agenda
	random *rand.Rand

	generated, delivered, transmissions, collisions, latency float64
}

type floodMessage struct {
	source  *floodNode
	made    time.Duration
	arrived bool
}

type floodCopy struct {
	*floodMessage
	ready time.Duration
	ttl   int
}

type floodQueue struct {
	items []floodCopy
	free  time.Duration
}

type floodNode struct {
	sink         bool
	neighbours   []*floodNode
	phase        time.Duration
	starts       []time.Duration // of its advertising events
	cached       map[*floodMessage]bool
	order        []*floodMessage
	own, relayed floodQueue
}

const (
	floodFrame = 376 * time.Microsecond
	floodSlot  = floodFrame + 150*time.Microsecond
	floodEvent = 2*floodSlot + floodFrame
	floodScan  = 30 * time.Millisecond
)

type appointment struct {
	at time.Duration
	do func()
}

type agenda []appointment

func (a agenda) Len() int           { return len(a) }
func (a agenda) Less(i, j int) bool { return a[i].at < a[j].at }
func (a agenda) Swap(i, j int)      { a[i], a[j] = a[j], a[i] }
func (a *agenda) Push(x any)        { *a = append(*a, x.(appointment)) }
func (a *agenda) Pop() (x any) {
	x, *a = (*a)[len(*a)-1], (*a)[:len(*a)-1]
	return x
}

func (f *flood) at(t time.Duration, do func()) { heap.Push(&f.agenda, appointment{max(t, f.now), do}) }

func (f *flood) upTo(limit time.Duration) time.Duration {
	return time.Duration(f.random.Int64N(int64(limit)))
}

func (f flood) run(seed uint64) flood {
	f.random = rand.New(rand.NewPCG(seed, 1))
	nodes := make([]floodNode, f.side*f.side)
	for i := range nodes {
		n := &nodes[i]
		n.sink, n.phase, n.cached = i == len(nodes)/2, f.upTo(3*floodScan), map[*floodMessage]bool{}
		for j := range nodes {
			if j != i && f.spacing*math.Hypot(float64(i%f.side-j%f.side), float64(i/f.side-j/f.side)) <= 11.26 {
				n.neighbours = append(n.neighbours, &nodes[j])
			}
		}
		for t := f.upTo(f.interval); t < f.duration && !n.sink; t += f.interval {
			f.at(t, func() {
				f.generated++
				f.queue(n, &n.own, &floodMessage{source: n, made: f.now}, 127)
			})
		}
	}
	for len(f.agenda) > 0 && f.agenda[0].at < f.duration {
		next := heap.Pop(&f.agenda).(appointment)
		f.now = next.at
		next.do()
	}
	return f
}

func (f *flood) queue(n *floodNode, q *floodQueue, m *floodMessage, ttl int) {
	if q.items = append(q.items, floodCopy{m, f.now + f.upTo(10*time.Millisecond), ttl}); len(q.items) == 1 {
		f.at(max(q.free, q.items[0].ready), func() { f.send(n, q, 0) })
	}
}

func (f *flood) send(n *floodNode, q *floodQueue, sent int) {
	if last := len(n.starts) - 1; last >= 0 && f.now < n.starts[last]+floodEvent {
		f.at(n.starts[last]+floodEvent, func() { f.send(n, q, sent) })
		return
	}
	f.transmissions++
	n.starts = append(n.starts, f.now)
	head := q.items[0]
	for _, to := range n.neighbours {
		for channel := range time.Duration(3) {
			f.at(f.now+channel*floodSlot+floodFrame, func() { f.hear(to, n, channel, head) })
		}
	}
	if sent == 0 && q == &n.relayed {
		q.free = f.now + 20*time.Millisecond + f.upTo(10*time.Millisecond)
	}
	if sent < f.repeats {
		f.at(f.now+20*time.Millisecond+f.upTo(10*time.Millisecond), func() { f.send(n, q, sent+1) })
	} else if q.items = q.items[1:]; len(q.items) > 0 {
		f.at(max(q.free, q.items[0].ready), func() { f.send(n, q, 0) })
	}
}

// onAir reports whether some part of a node's advertising events overlaps the frame that ends now.
func (f *flood) onAir(n *floodNode, offset, length time.Duration) bool {
	for _, start := range n.starts[max(len(n.starts)-2, 0):] {
		if start+offset < f.now && start+offset+length > f.now-floodFrame {
			return true
		}
	}
	return false
}

func (f *flood) hear(n, from *floodNode, channel time.Duration, c floodCopy) {
	began := f.now - floodFrame + n.phase
	if c.source == n || n.cached[c.floodMessage] || began/floodScan%3 != channel ||
		began%floodScan+floodFrame > f.window || f.onAir(n, 0, floodEvent) {
		return
	}
	for _, other := range n.neighbours {
		if other != from && f.onAir(other, channel*floodSlot, floodFrame) {
			f.collisions++
			return
		}
	}
	n.cached[c.floodMessage] = true
	if n.order = append(n.order, c.floodMessage); len(n.order) > f.cacheSize {
		delete(n.cached, n.order[0])
		n.order = n.order[1:]
	}
	if n.sink && !c.arrived {
		c.arrived = true
		f.delivered++
		f.latency += float64(f.now-c.made) / 1e6
	} else if !n.sink && c.ttl >= 2 && len(n.relayed.items) < f.buffer {
		f.queue(n, &n.relayed, c.floodMessage, c.ttl-1)
	}
}

func newFlood(side int, change func(*flood)) flood {
	f := flood{side: side, spacing: 9, buffer: 32, cacheSize: 256, interval: time.Second, duration: 10 * time.Second, window: floodScan}
	if change != nil {
		change(&f)
	}
	return f
}

func (f flood) params() params {
	return params{
		"nodes": f.side * f.side, "spacing": f.spacing, "sink": f.side * f.side / 2, "gen_interval": f.interval,
		"duration": f.duration, "cooldown": "0s", "scan_window": f.window, "relay_buffer": f.buffer, "cache_size": f.cacheSize,
		"network_transmit_count": f.repeats, "relay_retransmit_count": f.repeats,
	}
}

// A spread is the mean of some runs and its uncertainty.
type spread struct{ n, sum, squares float64 }

func (s *spread) add(x float64)    { s.n, s.sum, s.squares = s.n+1, s.sum+x, s.squares+x*x }
func (s spread) mean() float64     { return s.sum / s.n }
func (s spread) variance() float64 { return (s.squares/s.n - s.mean()*s.mean()) / (s.n - 1) }

func TestAgreesWithANaiveFlood(t *testing.T) {
	for name, change := range map[string]func(*flood){
		"plain":        func(*flood) {},
		"short window": func(f *flood) { f.window, f.repeats = 10*time.Millisecond, 2 },
		"overload":     func(f *flood) { f.interval, f.buffer = 100*time.Millisecond, 4 },
		"tiny cache":   func(f *flood) { f.interval, f.cacheSize = 400*time.Millisecond, 2 },
		"dense":        func(f *flood) { f.spacing = 1 },
	} {
		t.Run(name, func(t *testing.T) {
			naive := newFlood(3, change)
			naive.duration = 4 * time.Second
			names := []string{"pdr", "latency_ms", "transmissions", "collisions"}
			var ours, theirs [4]spread
			for seed := range 60 {
				f, result := naive.run(uint64(seed)), simulate(t, naive.params(), int64(seed), 0)
				for i, value := range []float64{f.delivered / f.generated, f.latency / f.delivered, f.transmissions, f.collisions} {
					ours[i].add(result.Metric(names[i]))
					theirs[i].add(value)
				}
			}
			for i, name := range names {
				near(t, name, ours[i].mean(), theirs[i].mean(), 4*math.Sqrt(ours[i].variance()+theirs[i].variance()))
			}
		})
	}
}

// BenchmarkNaiveFlood is the baseline for BenchmarkGrid49, BenchmarkDense and BenchmarkShortRun.
func BenchmarkNaiveFlood(b *testing.B) {
	for _, c := range []struct {
		name string
		flood
	}{
		{"grid49", newFlood(7, nil)},
		{"dense", newFlood(10, func(f *flood) { f.spacing, f.interval = 0.5, 10*time.Second })},
		{"short", newFlood(3, func(f *flood) { f.duration = time.Second })},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			var seed uint64
			transmissions := 0.0
			for b.Loop() {
				seed++
				transmissions += c.run(seed).transmissions
			}
			b.ReportMetric(float64(b.Elapsed())/transmissions, "ns/transmission")
		})
	}
}
