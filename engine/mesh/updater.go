package mesh

import (
	"context"
	"fmt"

	"github.com/airsweep/airsweep/engine/sim"
)

// startUpdater applies the settings for time 0, and schedules the later ones. A network in which
// nothing moves or adapts gets no update events.
func (r *run) startUpdater() (err error) {
	p := r.plan
	if r.configurator, err = p.newConfigurator(); err != nil {
		return err
	}
	for i := range p.schedule {
		if entry := &p.schedule[i]; entry.at == 0 {
			r.follow(entry)
		} else {
			r.events.Add(entry.at, event{arg: int32(i), kind: eventSchedule})
		}
	}
	if r.configurator != nil {
		r.atUpdate = zeroed(r.atUpdate, len(r.nodes))
	}
	r.relaysDue = sim.Never
	if r.relayUpdateInterval > 0 && p.strategy != nil {
		r.relaysDue = r.relayUpdateInterval
	}
	if !p.motion.Static() || r.configurator != nil || r.relaysDue != sim.Never {
		r.events.Add(r.updateInterval, event{kind: eventUpdate})
	}
	return nil
}

func (r *run) follow(entry *change) {
	for _, id := range entry.nodes {
		set := *r.nodes[id].set
		entry.applyTo(&set)
		r.configure(id, &set)
	}
}

// update moves the nodes, renews the links that changed, picks relays again when that is due,
// and lets the configurator see each node.
func (r *run) update(ctx context.Context) error {
	r.events.Add(r.now+r.updateInterval, event{kind: eventUpdate})
	if !r.plan.motion.Static() {
		if moved := r.crowd.Advance(r.now); len(moved) > 0 {
			if err := r.net.relink(ctx, moved); err != nil {
				return err
			}
			r.routes.forget()
		}
		if r.trace != nil {
			r.traceMoves(r.plan.mobile)
		}
	}
	if r.now >= r.relaysDue {
		r.relaysDue = r.now + r.relayUpdateInterval
		if err := r.pickRelaysAgain(); err != nil {
			return err
		}
	}
	if r.configurator != nil {
		return r.adapt(ctx)
	}
	return ctx.Err()
}

func (r *run) pickRelaysAgain() error {
	eligible := make([]bool, len(r.nodes))
	for i := range r.nodes {
		set := r.nodes[i].set
		eligible[i] = set.Powered && !set.LowPower
	}
	relays, err := r.plan.pickRelays(r.net, r.seed, eligible)
	for id, relay := range relays {
		set := *r.nodes[id].set
		set.Relay = relay
		r.configure(int32(id), &set)
	}
	return err
}

func (r *run) adapt(ctx context.Context) error {
	for _, id := range r.net.everyone {
		if err := ctx.Err(); err != nil {
			return err
		}
		n := &r.nodes[id]
		total := r.reading(n)
		recent := total.since(r.atUpdate[id])
		r.atUpdate[id] = total
		set := r.configurator.Configure(Status{
			Time: r.now, Node: r.plan.roster.IDs[id], Position: r.net.points[id], Destination: len(r.net.senders[id]) > 0,
			Neighbours: len(r.net.links.in.row(id)), QueueLength: n.queueLength(), Energy: r.hardware.Energy(total.times()),
			Transmissions: recent.transmissions, Receptions: recent.receptions, Collisions: recent.collisions,
			BufferDrops: recent.drops,
		}, *n.set)
		if set == *n.set {
			continue
		}
		if err := set.check(n.set); err != nil {
			return fmt.Errorf("the configurator, at node %d: %w", r.plan.roster.IDs[id], err)
		}
		r.configure(id, &set)
	}
	return nil
}

// configure gives a node new settings, and starts or stops whatever they affect.
func (r *run) configure(id int32, settings *Settings) {
	n := &r.nodes[id]
	old := *n.set
	if *settings == old {
		return
	}
	r.changed = resized(r.changed, len(r.nodes))
	set := &r.changed[id]
	*set, n.set = *settings, set
	if r.trace != nil {
		r.traceSettings(id, &old, set)
	}
	if !r.started {
		return
	}

	if old.Powered != set.Powered || old.Source != set.Source || old.Relay != set.Relay || old.LowPower != set.LowPower {
		r.routes.forget()
	}
	r.takeRoles(id)
	if !n.friend {
		for len(n.sleepers) > 0 {
			r.endFriendship(n.sleepers[0])
		}
	}
	switch {
	case old.polls() && !set.polls():
		r.stopPolling(id)
	case !old.polls() && set.polls():
		r.startPolling(id)
	case set.polls() && old.PollInterval != set.PollInterval:
		r.restartPolling(id)
	}
	if old.Powered && !set.Powered {
		r.flush(id)
	}
	if old.Powered != set.Powered || old.LowPower != set.LowPower ||
		old.ScanInterval != set.ScanInterval || old.ScanWindow != set.ScanWindow {
		r.tuneScanner(id)
	}
	if old.HeartbeatInterval != set.HeartbeatInterval {
		r.restartHeartbeat(id)
	}
	if old.GenInterval != set.GenInterval {
		for i := r.net.firstStream[id]; i < r.net.firstStream[id+1]; i++ {
			r.restartPublisher(i)
		}
	}
}

func (r *run) takeRoles(id int32) {
	n := &r.nodes[id]
	awake := n.set.Powered && !n.set.LowPower
	n.relay, n.friend = awake && n.set.Relay, awake && n.set.Friend
}

func (r *run) tuneScanner(id int32) {
	n := &r.nodes[id]
	n.settle(r.now)
	random := sim.NewStream(r.seed, "scanning", int(id))
	n.scanner = scanner{
		phase:    random.Between(0, channels*n.set.ScanInterval),
		interval: n.set.ScanInterval, window: min(n.set.ScanWindow, n.set.ScanInterval),
	}
	if n.set.LowPower {
		n.window = n.interval // it listens without a break, but only after a poll
	} else if n.set.Powered {
		n.closes = sim.Never
	}
	n.unbroken = n.closes == sim.Never && n.window == n.interval
}
