package wifi

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/traffic"
)

// A mean of nothing is NaN, which a recorder takes as undefined.
type mean struct {
	sum   float64
	count int
}

func (m *mean) add(sum float64, count int) { m.sum, m.count = m.sum+sum, m.count+count }
func (m *mean) value() float64             { return m.sum / float64(m.count) }

func (r *run) report(rec *engine.Recorder) {
	r.reportHandovers(rec)
	r.reportFlows(rec)
	var failure mean
	for _, node := range r.meter.Nodes {
		failure.add(float64(node.Failures), node.Attempts)
	}
	rec.Metric("frame_failure", failure.value())
	for _, definition := range r.added {
		for _, metric := range definition.Metrics {
			rec.Metric(metric.Name, 0)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.world.Counts)) {
		rec.Metric(name, r.world.Counts[name])
	}
	if rows := rec.Table("nodes"); rows != nil {
		r.reportNodes(rows)
	}
}

func (r *run) reportHandovers(rec *engine.Recorder) {
	var whole, lost mean
	var shares [meter.Parts]mean
	rows := rec.Table("handovers")
	for _, h := range r.meter.Handovers {
		rows.Int(h.Node)
		meter.Optional(rows, h.From)
		meter.Optional(rows, h.To)
		rows.Number(sim.Milliseconds(h.Start)).Int(h.Lost)
		if h.Finished {
			whole.add(sim.Milliseconds(h.End-h.Start), 1)
			lost.add(float64(h.Lost), 1)
			rows.Number(sim.Milliseconds(h.End - h.Start))
			for part, span := range h.Parts {
				shares[part].add(sim.Milliseconds(span), 1)
				rows.Number(sim.Milliseconds(span))
			}
		}
		rows.End()
	}
	rec.Metric("handover_ms", whole.value())
	for i, part := range parts {
		rec.Metric(part.name, shares[i].value())
	}
	rec.Metric("lost_per_handover", lost.value())
	rec.Metric("handovers", float64(whole.count))
	rec.Metric("unfinished_handovers", float64(len(r.meter.Handovers)-whole.count))
	rec.Metric("interruptions", float64(r.meter.Interruptions))
}

func (r *run) reportFlows(rec *engine.Recorder) {
	var pdr, latency, jitter, rtt, transfer mean
	var throughput, packets float64
	rows := rec.Table("flows")
	for i, flow := range r.flows {
		f := r.meter.Flows[i]
		pdr.add(float64(f.Delivered), f.Delivered+f.Lost)
		if f.RoundTrip {
			rtt.add(f.Delay, f.Delivered)
		} else {
			latency.add(f.Delay, f.Delivered)
			jitter.add(f.Jitter, max(f.Delivered-1, 0))
		}
		span, took := flowSpan(flow, f), math.NaN()
		if f.Reliable && flow.Bytes > 0 && f.Bytes == flow.Bytes {
			took = sim.Milliseconds(span)
			transfer.add(took, 1)
		}
		mbps := float64(f.Bytes) * 8000 / float64(span)
		throughput, packets = throughput+mbps, packets+float64(f.Delivered)/span.Seconds()
		if f.Delivered == 0 && f.LastCause != "" {
			rec.Note(fmt.Sprintf("a flow from %s to %s delivered nothing in some runs: %s",
				r.devices[f.From].entry.name("name"), r.devices[f.To].entry.name("name"), f.LastCause))
		}
		if rows != nil {
			delivered := float64(f.Delivered)
			rows.Int(f.Number).Text(string(flow.Kind)).Int(f.From).Int(f.To).Int(f.Sent).Int(f.Delivered).Int(f.Lost).
				Number(delivered / float64(f.Delivered+f.Lost)).Number(f.Delay / delivered).Number(f.Jitter / max(delivered-1, 0)).
				Number(mbps).Number(took).End()
		}
	}
	rec.Metric("pdr", pdr.value())
	rec.Metric("latency_ms", latency.value())
	rec.Metric("jitter_ms", jitter.value())
	rec.Metric("rtt_ms", rtt.value())
	rec.Metric("transfer_ms", transfer.value())
	rec.Metric("throughput_mbps", throughput)
	rec.Metric("packets_per_s", packets)
}

// flowSpan lasts from a flow's start until its stop or its last delivery. A flow of limited size that has run
// its course ends with the latter.
func flowSpan(flow *traffic.Flow, f *meter.Flow) sim.Time {
	spent := flow.Bytes > 0 && (f.Delivered+f.Lost)*flow.Size >= flow.Bytes
	if spent && f.LastDelivery > flow.Start {
		return f.LastDelivery - flow.Start
	}
	return max(flow.Stop, f.LastDelivery) - flow.Start
}

func (r *run) reportNodes(rows *engine.Rows) {
	tallies := make([]struct {
		sent, received, handovers int
		pdr                       mean
	}, len(r.devices))
	for _, f := range r.meter.Flows {
		from, to := &tallies[f.From], &tallies[f.To]
		from.sent, to.received = from.sent+f.Sent, to.received+f.Delivered
		from.pdr.add(float64(f.Delivered), f.Delivered+f.Lost)
		to.pdr.add(float64(f.Delivered), f.Delivered+f.Lost)
	}
	for _, h := range r.meter.Handovers {
		if h.Finished {
			tallies[h.Node].handovers++
		}
	}
	for _, d := range r.devices {
		start, tally, node := r.mover(d, r.world.Seed).At(0), &tallies[d.node], &r.meter.Nodes[d.node]
		rows.Int(d.node).Text(d.name).Text(d.roles()[0]).Number(start.X).Number(start.Y).
			Int(tally.sent).Int(tally.received).Number(tally.pdr.value()).Int(node.Drops).Int(tally.handovers).
			Int(node.Attempts).Int(node.Failures).Number(sim.Milliseconds(node.Airtime)).End()
	}
}
