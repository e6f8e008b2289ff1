package wifi

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/ip6"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
	"github.com/airsweep/airsweep/engine/wifi/internal/traffic"
	"github.com/airsweep/airsweep/engine/wifi/internal/wire"
)

// A role is a kind of ready-made device. Its list in a study is its name with an s.
type role string

const (
	mobile      role = "mobile_node"
	host        role = "host"
	accessPoint role = "access_point"
	router      role = "router"
)

type device struct {
	node  int
	name  string
	role  role
	entry item
	// rank is its place among the devices of its entry.
	rank      int
	movement  movement
	ports     []port
	protocols []any
	flows     []*traffic.Flow

	homeAgent bool
	// agent is nil unless it is a mobile node with Mobile IPv6.
	agent  *device
	mobile ip6.MobileConfig
}

func (d *device) has(protocol string) bool { return slices.Contains(d.protocols, any(protocol)) }

// A port is an interface.
type port struct {
	kind string
	// subnet is none for a station, which finds its own.
	subnet   int
	channel  int
	channels []int
	outages  []wire.Outage
}

// readDevices reports false if there are too many to go on. Mobile nodes come first, so that they keep their
// numbers, and so their random streams, when the network around them changes.
func (p *plan) readDevices() bool {
	radios, routers := 0, 0
	for _, role := range []role{mobile, host, accessPoint, router} {
		for _, e := range items(p.values, "", string(role)+"s") {
			count := cmp.Or(e.Int("count"), p.values.Int("stations"))
			d := p.readDevice(role, e)
			for _, port := range d.ports {
				if port.kind != wiredLink {
					radios += count
				}
			}
			if role == router {
				routers += count
			}
			if len(p.devices)+count > mostDevices || radios > mostRadios || routers > mostRouters {
				p.refuse(e.path, "the limit is %d devices, with %d radios and %d routers", mostDevices, mostRadios, mostRouters)
				return false
			}
			p.expand(d, count)
		}
	}
	return true
}

// expand makes the devices of an entry. They are numbered whenever the count could be other than one.
func (p *plan) expand(template device, count int) {
	first, numbered := len(p.devices), template.entry.Int("count") != 1
	for rank := range count {
		d := template
		d.node, d.rank, d.ports = len(p.devices), rank, nil
		for _, port := range template.ports {
			p.plug(&d, port)
		}
		if p.devices = append(p.devices, &d); numbered {
			d.name += strconv.Itoa(rank + 1)
			p.christen(d.name, d.entry, []*device{&d})
		}
	}
	p.christen(template.name, template.entry, slices.Clone(p.devices[first:]))
}

func (p *plan) christen(name string, e item, devices []*device) {
	if others := p.deviceNames[name]; others != nil {
		p.refuse(e.at("name"), "%s has the name %q too; names must differ", others[0].entry.path, name)
		return
	}
	p.deviceNames[name] = devices
}

func (p *plan) plug(d *device, port port) {
	if port.subnet != none {
		s := p.subnets[port.subnet]
		s.members = append(s.members, stack.AddressOf(d.node, len(d.ports)))
	}
	d.ports = append(d.ports, port)
}

func (p *plan) readDevice(role role, e item) device {
	d := device{name: e.name("name"), role: role, entry: e}
	if d.name == "" {
		p.refuse(e.at("name"), "the name is empty")
	}
	d.movement = p.readMovement(role, e)
	d.protocols = e.List("protocols")
	switch role {
	case accessPoint:
		d.ports = []port{{kind: wifiLink, subnet: p.findSubnet(e.at("subnet"), e.Text("subnet")), channel: e.Int("channel")}}
	case router:
		p.readRouter(&d)
	case mobile, host:
		d.ports = p.readPorts(role, e)
	}
	switch {
	case d.has(ipv6) && d.has(plainNetwork):
		p.refuse(e.at("protocols"), "ipv6 and plain_network are both the network layer; choose one")
	case !d.has(ipv6) && (d.has(mobileIPv6) || role == router):
		p.refuse(e.at("protocols"), "routers and mobile_ipv6 need ipv6; add it")
	case d.homeAgent && !d.has(mobileIPv6):
		p.refuse(e.at("protocols"), "a home agent needs mobile_ipv6; add it")
	}
	return d
}

func (p *plan) readRouter(d *device) {
	e := d.entry
	for i, name := range e.List("subnets") {
		path := fmt.Sprintf("%s[%d]", e.at("subnets"), i)
		index := p.findSubnet(path, name.(string))
		if index != none && slices.ContainsFunc(d.ports, func(other port) bool { return other.subnet == index }) {
			p.refuse(path, "subnet %q is listed twice", name)
		}
		d.ports = append(d.ports, port{kind: wiredLink, subnet: index})
	}
	if d.homeAgent = e.Bool("home_agent"); d.homeAgent && len(d.ports) == 0 {
		p.refuse(e.at("home_agent"), "a home agent needs a home subnet; name it first in subnets")
	}
	for _, radio := range items(e.Values, e.path+".", "interfaces") {
		added := p.readPort(radio)
		if slices.ContainsFunc(d.ports, func(other port) bool { return other.subnet == added.subnet }) {
			p.refuse(radio.path, "the router has such a radio already; give each a channel of its own")
		}
		d.ports = append(d.ports, added)
	}
}

func (p *plan) readPorts(role role, e item) (ports []port) {
	listed := items(e.Values, e.path+".", "interfaces")
	switch {
	case e.name("subnet") != "" && len(listed) > 0:
		p.refuse(e.at("subnet"), "give subnet or interfaces, not both; a wired interface is {subnet: %s}", e.name("subnet"))
	case e.name("subnet") != "":
		return []port{{kind: wiredLink, subnet: p.findSubnet(e.at("subnet"), e.Text("subnet"))}}
	case len(listed) == 0:
		ports = []port{p.stationPort("scan_channels", p.values.List("scan_channels"))}
		if role == mobile {
			ports = slices.Repeat(ports, p.values.Int("radios"))
		}
	}
	for _, i := range listed {
		ports = append(ports, p.readPort(i))
	}
	return ports
}

func (p *plan) stationPort(path string, channels []any) port {
	station := port{kind: wifiLink, subnet: none}
	for _, channel := range channels {
		station.channels = append(station.channels, channel.(int))
	}
	if len(channels) == 0 {
		p.refuse(path, "there is no channel to scan; list at least one")
	}
	return station
}

func (p *plan) readPort(e item) port {
	kind := e.Text("kind")
	for _, rule := range [][2]string{{"channels", wifiLink}, {"channel", adHocLink}, {"subnet", wiredLink}, {"outages", wiredLink}} {
		field, owner := rule[0], rule[1]
		if _, declared := e.Type().Field(field); declared && kind != owner && e.Get(field) != nil {
			p.refuse(e.at(field), "%s is for an interface of kind %s, and this one is %s", field, owner, kind)
		}
	}
	switch kind {
	case wifiLink:
		return p.stationPort(e.at("channels"), inherit[[]any](p, e, "channels", "scan_channels"))
	case wiredLink:
		return port{kind: kind, subnet: p.findSubnet(e.at("subnet"), e.Text("subnet")), outages: p.readOutages(e)}
	}
	channel := 0
	if kind == adHocLink {
		channel = cmp.Or(e.Int("channel"), 1)
	}
	if _, known := p.wireless[channel]; !known {
		p.wireless[channel] = p.addSubnet(nil)
	}
	return port{kind: kind, subnet: p.wireless[channel], channel: channel}
}

func (p *plan) readOutages(e item) (outages []wire.Outage) {
	for i, value := range e.List("outages") {
		span := value.([]any)
		outage := wire.Outage{From: span[0].(sim.Time), To: span[1].(sim.Time)}
		if outage.To <= outage.From || i > 0 && outage.From <= outages[i-1].To {
			p.refuse(fmt.Sprintf("%s[%d]", e.at("outages"), i), "the times must rise, within each outage and from one to the next")
		}
		outages = append(outages, outage)
	}
	return outages
}
