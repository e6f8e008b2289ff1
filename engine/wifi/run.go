package wifi

import (
	"context"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/dot11"
	"github.com/airsweep/airsweep/engine/wifi/internal/ip6"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
	"github.com/airsweep/airsweep/engine/wifi/internal/traffic"
	"github.com/airsweep/airsweep/engine/wifi/internal/wire"
)

// plainHeader is the size of the header of plain_transport and of plain_network.
const plainHeader = 4

// A scenario is what the runs of a point share. They only read it.
type scenario struct {
	*plan
	added []Definition
	// configs has an entry for each device that has IPv6.
	configs []*ip6.NodeConfig
}

func newScenario(p *plan, added []Definition) *scenario {
	s := &scenario{plan: p, added: added, configs: make([]*ip6.NodeConfig, len(p.devices))}
	p.ip.Access = p.accessRouters()
	for _, d := range p.devices {
		if d.has(ipv6) {
			s.configs[d.node] = p.configure(d)
		}
	}
	return s
}

func (s *scenario) Run(ctx context.Context, seed int64, rec *engine.Recorder) error {
	r := s.newRun(seed, rec)
	if err := r.simulate(ctx); err != nil {
		return err
	}
	r.report(rec)
	return nil
}

// A run is the network of one seed.
type run struct {
	*scenario
	world   stack.World
	meter   *meter.Meter
	field   *field
	air     *dot11.Medium
	ether   *dot11.Ether
	wires   []*wire.Link
	network *ip6.Network
}

func (s *scenario) newRun(seed int64, rec *engine.Recorder) *run {
	r := &run{scenario: s, wires: make([]*wire.Link, len(s.subnets))}
	r.meter = meter.New(&r.world.Clock, len(s.devices), rec.Table("packets"), rec.Table("trace"))
	r.world.Seed, r.world.Dropped, r.world.Counts = seed, r.meter.Dropped, map[string]float64{}
	r.field = s.field(seed, &r.world.Clock)
	r.air = dot11.NewMedium(&s.air, r.field, &r.world.Clock, r.meter)
	r.ether, r.network = r.air.Ether(), ip6.NewNetwork(&s.ip, r.meter)
	for i, subnet := range s.subnets {
		if subnet.wire != nil {
			r.wires[i] = wire.New(*subnet.wire, r.meter)
		}
	}
	for _, flow := range s.flows {
		r.meter.Flows = append(r.meter.Flows, &meter.Flow{Number: flow.Number, From: flow.From, To: flow.To,
			Reliable: flow.Kind == traffic.Transfer, RoundTrip: flow.Kind == traffic.Ping})
	}
	return r
}

func (r *run) simulate(ctx context.Context) error {
	var devices []*stack.Device
	for _, d := range r.devices {
		devices = append(devices, r.build(d))
		if r.meter.Tracing() {
			r.traceMovement(d)
		}
	}
	for _, d := range devices {
		d.Start()
	}
	if err := r.world.Run(ctx, r.values.Duration("duration")); err != nil {
		return err
	}
	r.meter.Finish()
	for _, d := range r.devices {
		if r.meter.Tracing() && d.moves() {
			at := r.field.site(d.node)
			r.meter.Moved(d.node, at.X, at.Y)
		}
	}
	return nil
}

// traceMovement logs a device's start and each corner of its path.
func (r *run) traceMovement(d *device) {
	mover := r.mover(d, r.world.Seed)
	var timer *stack.Timer
	log := func() {
		at := mover.At(r.world.Now())
		r.meter.Moved(d.node, at.X, at.Y)
		if next := mover.Next().At; next != sim.Never {
			timer.Set(max(next-r.world.Now(), 1))
		}
	}
	timer = r.world.Timer(log)
	log()
}

// build stacks a device's protocols, from its interfaces up.
func (r *run) build(d *device) *stack.Device {
	built := r.world.Device(d.node)
	r.meter.Nodes[d.node].Roamer.Top = meter.Authentication
	add := func(name string, build func(*Module) Protocol) {
		if d.has(name) {
			built.Add(name, build)
		}
	}
	addUsers := func(layer Layer) {
		for _, definition := range r.added {
			if definition.Layer != layer {
				continue
			}
			if layer != ServiceLayer {
				built.NextTier()
			}
			add(definition.Name, func(m *Module) Protocol { return definition.New(m, r.values) })
		}
		built.NextTier()
	}

	for _, port := range d.ports {
		built.Add(port.kind, func(m *Module) Protocol { return r.buildPort(d, port, m) })
	}
	addUsers(LinkLayer)
	add(plainNetwork, stack.Framing(plainHeader))
	add(ipv6, func(m *Module) Protocol { return r.network.Node(m, r.configs[d.node]) })
	addUsers(NetworkLayer)
	add(plainTransport, stack.Framing(plainHeader)) // first, so that it takes what asks for a missing transport
	add(traffic.UDP, stack.Framing(traffic.UDPHeader))
	add(traffic.TCP, func(m *Module) Protocol { return traffic.NewReno(m, r.values.Int("tcp_window")) })
	add(traffic.ICMP, traffic.Echo)
	addUsers(TransportLayer)
	built.Add(flowService, func(m *Module) Protocol { return traffic.Service(m, d.flows, r.meter) })
	addUsers(ServiceLayer)
	return built
}

func (r *run) buildPort(d *device, port port, m *Module) Protocol {
	switch {
	case d.role == accessPoint:
		return r.air.AccessPoint(m, port.channel, port.subnet, r.wires[port.subnet])
	case port.kind == wifiLink:
		return r.air.Station(m, dot11.Scheme(inherit[string](r.plan, d.entry, "l2_handover", "l2_handover")), port.channels)
	case port.kind == adHocLink:
		return r.air.AdHoc(m, port.channel)
	case port.kind == plainLink:
		return r.ether.Interface(m)
	}
	return r.wires[port.subnet].Interface(m, port.subnet, port.outages)
}
