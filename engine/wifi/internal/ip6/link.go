package ip6

import (
	"slices"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// mostVisited is how many routers DNA probes (RFC 6059, 5.5.3).
const mostVisited = 6

// A link is the IPv6 state of one interface: where it believes it is, and its address there.
type link struct {
	LinkConfig
	node       *node
	index      int
	neighbours map[Address]*neighbour
	delays     sim.Stream

	address, router Address
	id              int32
	up, tentative   bool
	// confirmed says that the router has been heard since the link came up, and seeking that any router will do.
	confirmed, seeking bool
	// leaving lasts from the warning that the link is going down until it has.
	leaving bool
	// stranger is another subnet's router, heard while the old one was not yet given up.
	stranger Address
	// visited holds the routers of the subnets on which an address has passed duplicate detection, the latest last.
	visited       []Router
	published     bool
	solicitations int

	silence, resolicit, probe *stack.Timer
}

func newLink(n *node, index int, config LinkConfig) *link {
	l := &link{LinkConfig: config, node: n, index: index, neighbours: map[Address]*neighbour{},
		address: config.Address, router: config.Gateway}
	l.id = l.ownID()
	if n.InterfaceID != 0 {
		l.id = chosenIDs + int32(n.InterfaceID)
	}
	l.silence, l.resolicit, l.probe = n.Timer(l.giveUpRouter), n.Timer(l.solicitRouter), n.Timer(l.passProbe)
	if l.static() {
		if n.mobile != nil && l.address.Subnet == n.mobile.home.Subnet {
			l.address = n.mobile.home
		}
		n.publish(l.address)
	}
	return l
}

func (l *link) ownID() int32 { return InterfaceAddress(0, stack.AddressOf(l.node.Node(), l.index)).ID }

func (l *link) static() bool { return l.Address.valid() }

// isolated links, such as ad hoc ones, lead nowhere else.
func (l *link) isolated() bool { return l.static() && !l.router.valid() && l.node.Routes == nil }

func (l *link) usable() bool { return l.up && l.address.valid() && !l.tentative }

// testing lasts through duplicate detection, whether the address is tentative or optimistic.
func (l *link) testing() bool { return l.probe.Pending() }

// ready says that the interface is known to reach the rest of the network.
func (l *link) ready() bool { return l.usable() && l.confirmed && !l.leaving && !l.isolated() }

func (l *link) mark(part meter.Part) { l.node.roamer.Mark(l.index, part) }

// changed lets a mobile node think again about its care-of address.
func (l *link) changed() {
	if l.node.mobile != nil {
		l.node.mobile.choose()
	}
}

// connect follows a link coming up, at an access point or none.
func (l *link) connect(point int) {
	n := l.node
	l.up, l.stranger = true, Address{}
	switch {
	case l.static():
		l.confirmed = true
		l.mark(meter.Address)
		l.changed()
	case n.mobile != nil && n.mobile.arrive(l, point):
	case n.Scheme != Standard || n.network.DNA || l.seeking || !l.router.valid():
		l.seek()
	}
}

func (l *link) disconnect() {
	l.up, l.confirmed, l.leaving = false, false, false
	l.resolicit.Cancel()
	if l.testing() { // nobody could have objected, so the address is still untested
		l.probe.Cancel()
		l.address, l.router = Address{}, Address{}
	}
	l.changed()
}

// seek asks for a router. DNA also asks, in parallel, each router that the interface has had before.
func (l *link) seek() {
	l.seeking, l.solicitations = true, 0
	l.solicitRouter()
	if l.node.network.DNA {
		for _, router := range l.visited {
			source := Address{router.Address.Subnet, l.id}
			l.emit(neighbourSolicitation{source, router.Address}, discoverySize, router.Link)
		}
	}
}

func (l *link) solicitRouter() {
	if l.solicitations++; l.solicitations < maxSolicitations {
		l.resolicit.Set(solicitInterval)
	}
	scheme := l.node.Scheme
	l.emit(routerSolicitation{fast: scheme == FastRA || scheme == Anticipated}, solicitationSize, stack.Broadcast)
}

func (l *link) hearRouter(ra routerAdvertisement, at stack.LinkAddress) {
	if l.static() {
		return
	}
	l.learn(ra.router, at)
	switch {
	case ra.router == l.router:
		l.confirm()
		l.changed()
	case l.seeking:
		l.move(ra.router, false)
	default:
		l.stranger = ra.router
	}
}

// hearNeighbour looks in an advertisement for a rival for the address, or for DNA's answer.
func (l *link) hearNeighbour(target Address) {
	switch {
	case target == l.address && l.testing():
		l.yield()
	case l.seeking && l.knows(target):
		l.move(target, false)
	}
}

func (l *link) knows(router Address) bool {
	return slices.ContainsFunc(l.visited, func(r Router) bool { return r.Address == router })
}

func (l *link) confirm() {
	config := l.node.network.Config
	l.confirmed, l.seeking, l.stranger = true, false, Address{}
	l.resolicit.Cancel()
	l.silence.Set(sim.Time(config.MissedRAs) * config.MaxRAInterval)
}

// giveUpRouter follows too long a silence.
func (l *link) giveUpRouter() {
	l.confirmed, l.seeking = false, true
	switch {
	case !l.up:
	case l.stranger.valid():
		l.move(l.stranger, false)
	default:
		l.seek()
		l.changed()
	}
}

// move takes up a router's subnet. The address needs no test if it was prepared, or if DNA vouches for it.
func (l *link) move(router Address, prepared bool) {
	n := l.node
	for address, e := range l.neighbours { // they may have moved while the node was elsewhere
		e.resolved = e.resolved && address == router
	}
	l.router, l.address = router, Address{router.Subnet, l.id}
	l.confirm()
	l.probe.Cancel()
	l.mark(meter.Detection)
	switch {
	case n.mobile != nil && router.Subnet == n.mobile.home.Subnet:
		l.address = n.mobile.home
		l.adopt()
	case l.knows(router):
		l.remember()
		l.adopt()
	case prepared:
		l.adopt()
	default:
		l.test()
	}
}

// test starts duplicate address detection. An optimistic address is used meanwhile.
func (l *link) test() {
	l.tentative = true
	l.probe.Set(l.node.network.RetransTimer)
	l.emit(neighbourSolicitation{target: l.address}, discoverySize, stack.Broadcast)
	if l.node.network.Optimistic {
		l.adopt()
	}
}

func (l *link) passProbe() {
	if l.node.network.DNA {
		l.remember()
	}
	if l.tentative {
		l.adopt()
	}
}

// remember makes the router the latest of those visited.
func (l *link) remember() {
	others := slices.DeleteFunc(l.visited, func(r Router) bool { return r.Address == l.router })
	l.visited = others[max(len(others)+1-mostVisited, 0):]
	l.visited = append(l.visited, Router{l.router, l.entry(l.router).at})
}

// yield gives up a duplicate address for one made from the link address, which is unique.
func (l *link) yield() {
	directory := l.node.network.directory[l.node.Node()]
	if at := slices.Index(directory, l.address); at >= 0 {
		directory[at].ID = l.ownID()
	}
	l.id = l.ownID()
	l.address.ID = l.id
	l.test()
}

func (l *link) adopt() {
	l.tentative = false
	if !l.published && l.node.mobile == nil {
		l.published = true
		l.node.publish(l.address)
	}
	l.mark(meter.Address)
	l.changed()
}
