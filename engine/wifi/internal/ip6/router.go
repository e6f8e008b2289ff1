package ip6

import (
	"strconv"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

const (
	solicitationSize  = 56
	advertisementSize = 104
)

type (
	// fast asks for an answer with no delay. In a real network that is a setting of the router; here it
	// travels with the request, so that nodes with different schemes can share a router.
	routerSolicitation struct{ fast bool }
	// The router's address gives the prefix too.
	routerAdvertisement struct{ router Address }
)

func (l *link) startAdvertising() {
	config, random := l.node.network.Config, l.stream("advertisement")
	var timer *stack.Timer
	timer = l.node.Timer(func() {
		timer.Set(random.Between(config.MinRAInterval, config.MaxRAInterval))
		l.emit(routerAdvertisement{l.address}, advertisementSize, stack.Broadcast)
	})
	timer.Set(random.Between(0, config.MaxRAInterval))
	l.delays = l.stream("answer")
}

func (l *link) stream(purpose string) sim.Stream {
	return l.node.Stream(purpose + " " + strconv.Itoa(l.index))
}

// answerSolicitation answers by unicast, which RFC 4861 allows and does not limit in rate.
func (l *link) answerSolicitation(rs routerSolicitation, asker stack.LinkAddress) {
	if !l.Advertise {
		return
	}
	if l.node.access != nil {
		l.node.access.recall(l, asker)
	}
	delay := l.delays.Between(0, l.node.network.MaxRADelay)
	if rs.fast {
		delay = 0
	}
	l.node.Timer(func() { l.emit(routerAdvertisement{l.address}, advertisementSize, asker) }).Set(delay)
}
