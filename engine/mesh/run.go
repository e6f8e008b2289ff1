package mesh

import (
	"context"
	"sync"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
)

// An event has four small fields, so that Go passes it in registers.
type event struct {
	node int32
	arg  int32
	tag  uint16
	kind eventKind
}

type eventKind uint8

const (
	eventStop     eventKind = iota
	eventSend               // arg is a queue, and tag the node's epoch
	eventReceive            // arg is the sender, and tag the channel
	eventGenerate           // arg is a publisher
	eventTimer              // arg is a message, and tag one of its timers
	eventHeartbeat
	eventPoll
	eventAnswer   // arg is the low-power node
	eventSchedule // arg is an entry of the schedule
	eventUpdate
	eventOverhear // as eventReceive, but only for the trace
)

// The wheel spans the usual waits between copies, with enough slots that few events share one.
const (
	wheelSpan         = 60 * time.Millisecond
	wheelSlotsPerNode = 24
	maxWheelSlots     = 1 << 20
)

// A run is the state of one simulation.
type run struct {
	// config is copied from the plan, which saves the event loop a pointer.
	config
	now            sim.Time
	net            *network
	trace, packets *engine.Rows
	memory

	plan                  *plan
	seed                  int64
	made, inFlight        int // messages so far, and the bytes of those still open
	started               bool
	crowd                 *space.Crowd
	configurator          Configurator
	relaysDue             sim.Time
	reachable, friendless timeAverage
	bystanders            *bystanders // nil unless the run is traced
	// stopped is the context's error. Searching paths can take long, so it gives up once there is one.
	stopped func() error
}

// memory is what one run leaves for the next, so that a sweep soon stops allocating.
type memory struct {
	events   sim.Wheel[event]
	nodes    []node
	ears     []ear
	queues   []queue
	fresh    []int32 // scratch: for reach
	ahead    prefetcher
	pages    pagePool
	pdus     arena[pdu]
	serials  []uint32 // how often each PDU has been recycled
	messages arena[message]

	publishers []publisher
	flows      []flow
	routes     routes
	culprits   []culprit // scratch: for explain
	ledger     ledger
	// changed holds the settings of the nodes that no longer share the plan's.
	changed []Settings
	// Readings of each node's usage: at the end of the warm-up, over the measured time, at the last update.
	atWarmup, measure, atUpdate []usage
}

func newRun() *run { return &run{memory: memory{routes: routes{ends: map[int32]int{}}}} }

var spareRuns = sync.Pool{New: func() any { return newRun() }}

// Run simulates one seed.
func (p *plan) Run(ctx context.Context, seed int64, rec *engine.Recorder) error {
	r := spareRuns.Get().(*run)
	err := r.simulate(ctx, p, seed, rec)
	// A run that panics is not put back, as its memory may be in any state.
	*r = run{memory: r.memory}
	spareRuns.Put(r)
	return err
}

func (r *run) simulate(ctx context.Context, p *plan, seed int64, rec *engine.Recorder) error {
	r.trace, r.packets = rec.Table("trace"), rec.Table("packets")
	if err := r.start(ctx, p, seed); err != nil {
		return err
	}
	if err := r.advance(ctx); err != nil {
		return err
	}
	for i := range r.nodes {
		r.atWarmup[i] = r.reading(&r.nodes[i])
	}
	if err := r.advance(ctx); err != nil {
		return err
	}
	for i := range r.nodes {
		r.measure[i] = r.reading(&r.nodes[i]).since(r.atWarmup[i])
	}
	r.reachable.set(r.duration, 0, 0)
	r.friendless.set(r.duration, 0, 0)
	if err := r.advance(ctx); err != nil {
		return err
	}
	r.closeAll()
	r.report(rec)
	return ctx.Err()
}

// start builds the network as it is at time 0, and schedules what happens first.
func (r *run) start(ctx context.Context, p *plan, seed int64) (err error) {
	r.plan, r.config, r.seed, r.stopped = p, p.config, seed, ctx.Err
	if r.net = p.shared; r.net == nil {
		if r.net, r.crowd, err = p.newNetwork(ctx, seed); err != nil {
			return err
		}
	}
	r.clearMemory(len(r.net.points))
	// These come first among events of their time, so the measured time is half open.
	for _, at := range []sim.Time{r.warmup, r.duration, r.duration + r.cooldown} {
		r.events.Add(at, event{kind: eventStop})
	}
	if r.trace != nil {
		if r.bystanders = newBystanders(seed, len(r.nodes)); p.placed {
			r.traceMoves(r.net.everyone)
		}
	}

	relays := p.sharedRelays
	if relays == nil {
		if relays, err = p.pickRelays(r.net, seed, p.eligibleAtStart()); err != nil {
			return err
		}
	}
	for i := range r.nodes {
		n := &r.nodes[i]
		n.set, n.random = p.initialSettings(r.net, relays, i), sim.NewStream(seed, "radio", i)
	}
	if err := r.startUpdater(); err != nil {
		return err
	}
	r.started = true
	for _, id := range r.net.everyone {
		r.takeRoles(id)
		r.tuneScanner(id)
		r.restartHeartbeat(id)
	}
	for _, id := range r.net.everyone {
		if r.nodes[id].set.polls() {
			r.startPolling(id)
		}
	}
	r.startTraffic()
	r.survey()
	return nil
}

func (r *run) clearMemory(nodes int) {
	r.events.Reset(wheelSpan, min(wheelSlotsPerNode*nodes, maxWheelSlots))
	r.nodes = resized(r.nodes, nodes)
	for i := range r.nodes {
		r.nodes[i].reset()
	}
	r.queues = resized(r.queues, nodes*int(r.queuesPerNode))
	for i := range r.queues {
		r.queues[i] = queue{ring: r.queues[i].ring}
	}
	r.ears, r.fresh = zeroed(r.ears, nodes), resized(r.fresh, nodes)
	r.atWarmup, r.measure = resized(r.atWarmup, nodes), resized(r.measure, nodes)
	r.pdus.reset()
	r.messages.reset()
	r.routes.forget()
	r.ledger.reset(nodes, r.seed)
}

// eventsPerLook is how many events pass between two looks at the context.
const eventsPerLook = 2048

// advance plays events up to the next stop.
func (r *run) advance(ctx context.Context) error {
	for ctx.Err() == nil {
		for i := range eventsPerLook {
			if i%prefetchBatch == 0 && len(r.nodes) >= prefetchNodes {
				r.prefetch()
			}
			var e event
			r.now, e = r.events.Pop()
			if e.kind == eventSend {
				r.send(e)
			} else if e.kind == eventReceive {
				r.receive(e)
			} else if e.kind == eventStop {
				return nil
			} else if err := r.handle(ctx, e); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// handle plays the events that are rare beside sending and receiving.
func (r *run) handle(ctx context.Context, e event) (err error) {
	switch e.kind {
	case eventGenerate:
		r.generate(e)
	case eventTimer:
		r.timerExpired(e)
	case eventHeartbeat:
		r.heartbeat(e)
	case eventPoll:
		r.pollDue(e)
	case eventAnswer:
		r.answerPoll(e)
	case eventSchedule:
		r.follow(&r.plan.schedule[e.arg])
	case eventUpdate:
		err = r.update(ctx)
	case eventOverhear:
		r.overhear(e)
	}
	if r.survey(); r.inFlight > maxInFlight {
		return errTooManyInFlight
	}
	return err
}
