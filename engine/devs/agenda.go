package devs

// An agenda is a heap of the models that are due later. Unlike sim.Calendar it can move an entry, which
// every external transition may need.
type agenda []appointment

type appointment struct {
	at    Time
	model *Base
}

// set moves, adds or, for Infinity, removes a model's appointment.
func (a *agenda) set(b *Base, at Time) {
	switch i := int(b.slot) - 1; {
	case i < 0 && at == Infinity:
	case i < 0:
		*a = append(*a, appointment{})
		a.settle(len(*a)-1, appointment{at, b})
	case at == Infinity:
		end := len(*a) - 1
		last := (*a)[end]
		*a, b.slot = (*a)[:end], 0
		if i < end {
			a.settle(i, last)
		}
	case at != (*a)[i].at:
		a.settle(i, appointment{at, b})
	}
}

// settle puts e in the gap at i, or as far above or below it as the order requires.
func (a *agenda) settle(i int, e appointment) {
	h := *a
	move := func(to int, e appointment) { h[to], e.model.slot = e, int32(to+1) }
	for ; i > 0 && h[(i-1)/2].at > e.at; i = (i - 1) / 2 {
		move(i, h[(i-1)/2])
	}
	for child := 2*i + 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].at < h[child].at {
			child++
		}
		if h[child].at >= e.at {
			break
		}
		move(i, h[child])
	}
	move(i, e)
}
