package wifi

import (
	"cmp"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/ip6"
	"github.com/airsweep/airsweep/engine/wifi/internal/traffic"
)

// mostEmptyBursts bounds the work that an on_off source does between two packets.
const mostEmptyBursts = 1000

func (p *plan) readFlows() {
	for _, e := range items(p.values, "", "flows") {
		template := p.readFlow(e)
		senders, receivers := p.findDevices(e, "from"), p.findDevices(e, "to")
		if len(p.flows)+len(senders)*len(receivers) > mostFlows {
			p.refuse(e.path, "it makes %d flows; the limit is %d in all", len(senders)*len(receivers), mostFlows)
			return
		}
		if len(senders) == 1 && len(receivers) == 1 && senders[0] == receivers[0] {
			p.refuse(e.at("to"), "the flow goes from %q to itself", senders[0].name)
		}
		for _, from := range senders {
			for _, to := range receivers {
				if from != to {
					p.addFlow(e, template, from, to)
				}
			}
		}
	}
}

func (p *plan) readFlow(e item) traffic.Flow {
	duration := p.values.Duration("duration")
	flow := traffic.Flow{
		Kind: traffic.Kind(inherit[string](p, e, "kind", "traffic")), Size: inherit[int](p, e, "size", "packet_size"), Bytes: e.Int("bytes"),
		Interval: inherit[sim.Time](p, e, "interval", "packet_interval"), Start: inherit[sim.Time](p, e, "start", "traffic_start"),
		Stop: min(inherit[sim.Time](p, e, "stop", "duration"), duration), On: e.Duration("on_time"), Off: e.Duration("off_time"),
	}
	switch {
	case flow.Start >= duration && e.Get("start") == nil:
		p.refuse("duration", "the run ends at %v, but traffic starts at %v; lengthen it, or lower traffic_start", duration, flow.Start)
	case flow.Start >= duration:
		p.refuse(e.at("start"), "the flow starts at %v, but the run ends at %v", flow.Start, duration)
	case flow.Start >= flow.Stop:
		p.refuse(e.at("stop"), "the flow stops at %v, but starts at %v", flow.Stop, flow.Start)
	case flow.Kind == traffic.OnOff && flow.Interval > mostEmptyBursts*flow.On:
		p.refuse(e.at("on_time"), "bursts of %v would hardly ever hold a packet sent every %v; the limit is %d times less",
			flow.On, flow.Interval, mostEmptyBursts)
	}
	return flow
}

func (p *plan) addFlow(e item, flow traffic.Flow, from, to *device) {
	flow.Number, flow.From, flow.To = len(p.flows)+1, from.node, to.node
	p.flows, from.flows = append(p.flows, &flow), append(from.flows, &flow)
	p.checkStacks(e, flow.Kind, from, to)
	link := e.Int("interface") - 1
	if link < 0 {
		return
	}
	fits := false
	for _, end := range []*device{from, to} {
		if end.role == mobile && link < len(end.ports) {
			fits = true
			end.mobile.Preferences = append(end.mobile.Preferences, ip6.Preference{Flow: flow.Number, Link: link})
		}
	}
	// Under other policies the field has no effect, so that a study can sweep policies and radios together.
	if !fits && (from.mobile.Policy == ip6.PerFlow || to.mobile.Policy == ip6.PerFlow || from.role != mobile && to.role != mobile) {
		p.refuse(e.at("interface"), "neither end is a mobile node with %d interfaces", link+1)
	}
}

// checkStacks refuses a flow whose ends could not understand each other.
func (p *plan) checkStacks(e item, kind traffic.Kind, from, to *device) {
	for _, end := range []*device{from, to} {
		if _, ok := end.carrier(kind); !ok {
			p.refuse(e.path, "a %s flow needs %s among the protocols of %q", kind, kind.Transport(), end.name)
			return
		}
	}
	sent, _ := from.carrier(kind)
	taken, _ := to.carrier(kind)
	for _, pair := range [][2]string{{sent, taken}, {from.network(), to.network()}} {
		if pair[0] != pair[1] {
			p.refuse(e.path, "%q has %s where %q has %s; give them the same protocols",
				from.name, cmp.Or(pair[0], "nothing"), to.name, cmp.Or(pair[1], "nothing"))
		}
	}
}

// carrier is the transport of a kind of flow. Datagrams can do with the plain one, or with no transport layer at all.
func (d *device) carrier(kind traffic.Kind) (string, bool) {
	switch wanted := kind.Transport(); {
	case d.has(wanted):
		return wanted, true
	case wanted != traffic.UDP:
		return "", false
	case d.has(plainTransport):
		return plainTransport, true
	}
	return "", !d.has(traffic.TCP) && !d.has(traffic.ICMP)
}

func (d *device) network() string {
	for _, protocol := range []string{ipv6, plainNetwork} {
		if d.has(protocol) {
			return protocol
		}
	}
	return ""
}
