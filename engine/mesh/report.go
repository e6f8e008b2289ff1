package mesh

import (
	"math"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
)

func (r *run) report(rec *engine.Recorder) {
	r.reportDelivery(rec)
	r.reportRadios(rec)
	rec.Metric("reachable", r.reachable.value())
	rec.Metric("friendless", r.friendless.value())
	r.leaveNotes(rec)
	if rows := rec.Table("nodes"); rows != nil {
		cutOff := r.cutOff()
		for _, id := range r.net.everyone {
			r.logNode(rows, id, cutOff[id])
		}
	}
}

var lossMetrics = lossPlot().Metrics

func (r *run) reportDelivery(rec *engine.Recorder) {
	l := &r.ledger
	var all score
	worst := math.Inf(1)
	for i := range l.sources {
		if s := &l.sources[i]; s.expected > 0 {
			all.add(s)
			worst = min(worst, s.pdr())
		}
		if in := l.inboxes[i]; in.expected > 0 {
			worst = min(worst, ratio(in.received, in.expected))
		}
	}
	rec.Metric("pdr", all.pdr())
	rec.Metric("pdr_worst_node", worst)
	rec.Metric("latency_ms", all.latency/float64(all.delivered))
	rec.Metric("latency_p50_ms", l.latencies.percentile(50))
	rec.Metric("latency_p95_ms", l.latencies.percentile(95))
	rec.Metric("latency_p99_ms", l.latencies.percentile(99))
	rec.Metric("hops", ratio(all.hops, all.delivered))
	rec.Metric("generated", float64(all.generated))
	rec.Metric("delivered", float64(all.delivered))
	if all.expected > 0 {
		rec.Metric("burst_loss", all.burstLoss())
		rec.Metric("burst_loss_max", float64(all.longestBurst))
	}
	if r.acknowledged {
		rec.Metric("response_ratio", ratio(all.answered, all.expected))
		rec.Metric("rtt_ms", all.roundTrip/float64(all.answered))
		rec.Metric("rtt_p95_ms", l.roundTrip.percentile(95))
	}
	for c, name := range lossMetrics {
		rec.Metric(name, ratio(all.lost[c], all.expected))
	}
}

// A drain sums up the energy of some nodes.
type drain struct {
	nodes             int
	sum, most, lowest float64 // mJ, mJ, days
}

func (d *drain) add(energy, life float64) {
	if d.nodes++; d.nodes == 1 || life < d.lowest {
		d.lowest = life
	}
	d.sum, d.most = d.sum+energy, max(d.most, energy)
}

func (r *run) reportRadios(rec *engine.Recorder) {
	var all, lowPower drain
	var total usage
	relays := 0
	for i := range r.nodes {
		n, u := &r.nodes[i], &r.measure[i]
		energy, life := r.hardware.Energy(u.times()), r.hardware.BatteryLife(u.times())
		if all.add(energy, life); n.set.LowPower {
			lowPower.add(energy, life)
		}
		if n.relay {
			relays++
		}
		total.transmissions += u.transmissions
		total.drops += u.drops
		total.collisions += u.collisions
		total.friendDrops += u.friendDrops
	}
	rec.Metric("energy_mj", all.sum/float64(all.nodes))
	rec.Metric("energy_max_mj", all.most)
	rec.Metric("battery_life_days", all.lowest)
	if lowPower.nodes > 0 {
		rec.Metric("energy_low_power_mj", lowPower.sum/float64(lowPower.nodes))
		rec.Metric("battery_life_days", lowPower.lowest)
	}
	rec.Metric("relay_count", float64(relays))
	rec.Metric("transmissions", float64(total.transmissions))
	rec.Metric("buffer_drops", float64(total.drops))
	rec.Metric("collisions", float64(total.collisions))
	rec.Metric("friend_queue_drops", float64(total.friendDrops))
}

// leaveNotes words each note the same for every run, so that a sweep shows it once.
func (r *run) leaveNotes(rec *engine.Recorder) {
	p := r.plan
	note := func(holds bool, text string) {
		if holds && text != "" {
			rec.Note(text)
		}
	}
	note(true, p.placement.Description)
	note(true, p.motion.Description)
	if p.measured != nil {
		note(true, p.measured.Description)
	}
	note(r.reachable.value() < 1, "some sources have no path through relays to their destination; see the metric reachable")
	note(r.friendless.value() > 0, "some low-power nodes were without a friend; see the metric friendless")
	note(!p.allSources && len(p.listedStreams) == 0 && r.net.sink != noPeer && contains(p.sources, int32(r.net.sink)),
		"the sink is among the listed sources, and sends nothing")
	note(p.searchesPaths && pivotCount(len(r.nodes), len(r.net.links.out.peers)) < len(r.nodes),
		"in a network this large, closeness and betweenness are estimated from a sample of the nodes")
}

// cutOff says which sources now lack a path to any of their destinations.
func (r *run) cutOff() []bool {
	cut := make([]bool, len(r.nodes))
	for id, senders := range r.net.senders {
		if len(senders) > 0 && r.stopped() == nil {
			for _, source := range senders {
				cut[source] = cut[source] || r.distance(source, int32(id)) == unreachable
			}
		}
	}
	return cut
}

func (r *run) sends(id int32) bool {
	return r.nodes[id].set.Source && r.net.firstStream[id] < r.net.firstStream[id+1]
}

func (r *run) logNode(rows *engine.Rows, id int32, cutOff bool) {
	set, s, in, u := r.nodes[id].set, &r.ledger.sources[id], r.ledger.inboxes[id], &r.measure[id]
	if rows.Int(r.idOf(id)); r.plan.roster.Names != nil {
		rows.Text(r.plan.roster.Names[id])
	} else {
		rows.Null()
	}
	if at := r.net.points[id]; r.plan.placed {
		rows.Number(at.X).Number(at.Y).Number(at.Z)
	} else {
		rows.Null().Null().Null()
	}
	rows.Bool(r.sends(id)).Bool(len(r.net.senders[id]) > 0).Bool(set.Relay && !set.LowPower).Bool(set.Friend && !set.LowPower)
	rows.Bool(set.LowPower).Bool(set.Powered).Int(len(r.net.links.in.row(id)))
	if r.sends(id) {
		rows.Bool(!cutOff)
	} else {
		rows.Null()
	}
	rows.Int(s.generated).Int(s.delivered).Number(s.pdr()).Number(s.latency / float64(s.delivered)).Number(ratio(s.hops, s.delivered))
	rows.Number(s.burstLoss()).Int(s.longestBurst)
	if most := slices.Max(s.lost[:]); most > 0 {
		rows.Text(cause(slices.Index(s.lost[:], most)).String())
	} else {
		rows.Null()
	}
	rows.Number(s.roundTrip / float64(s.answered)).Int(in.received).Number(ratio(in.received, in.expected))
	times := u.times()
	rows.Int(u.transmissions).Int(u.drops).Int(u.collisions).Number(r.hardware.Energy(times)).Number(r.hardware.BatteryLife(times))
	for _, span := range [...]sim.Time{times.Transmit, times.Receive, times.Switch, times.Sleep} {
		rows.Number(sim.Milliseconds(span))
	}
	rows.End()
}

func (r *run) idOf(index int32) int { return r.plan.roster.IDs[index] }

func (r *run) logPackets(m *message) {
	if r.packets == nil || !r.measured(m) {
		return
	}
	for i, id := range m.to {
		d, rows := &m.outcomes[i], r.packets
		rows.Int(m.number).Int(r.idOf(m.source)).Int(r.idOf(id)).Text(m.kind.String()).Int(int(m.sequence)).Number(sim.Milliseconds(m.made))
		switch {
		case d.at != sim.Never:
			rows.Number(sim.Milliseconds(d.at)).Number(sim.Milliseconds(d.at - m.made)).Int(int(d.hops))
			if d.answeredAt != sim.Never {
				rows.Number(sim.Milliseconds(d.answeredAt - m.made))
			}
		case m.kind == kindData:
			rows.Null().Null().Null().Null().Text(d.cause.String())
		}
		rows.End()
	}
}
