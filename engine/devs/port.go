package devs

import "fmt"

// socket is the part of a port that does not depend on its type.
type socket struct {
	owner *node
	name  string
	input bool
}

func (s *socket) String() string { return s.owner.Path() + ":" + s.name }

// A Port carries messages of one type into or out of a model.
type Port[T any] struct {
	bag    []T
	reader *Base // set for the input of an atomic model, where messages end
	links  []*Port[T]
	taps   []func(T)
	socket
}

// Input gives a model an input port.
func Input[T any](owner Model, name string) *Port[T] {
	p := Output[T](owner, name)
	p.input, p.reader = true, p.owner.base
	return p
}

// Output gives a model an output port.
func Output[T any](owner Model, name string) *Port[T] {
	p := &Port[T]{socket: socket{owner: owner.place(), name: name}}
	p.owner.ports = append(p.owner.ports, &p.socket)
	return p
}

// Messages returns what has arrived at an atomic model's input. It is valid during the transition only.
func (p *Port[T]) Messages() []T { return p.bag }

// Send puts a message on a port. A model sends on its outputs, in its Output method. Between steps, whoever
// runs the simulator may send on an input; the message arrives in the next step, at the present time.
func (p *Port[T]) Send(message T) {
	switch s := p.owner.simulator; {
	case s == nil:
		panic("devs: port " + p.name + " is used before its model has a simulator")
	case s.err != nil:
	case s.changing:
		s.fail(fmt.Errorf("%v is sent on during a transition; send in Output", &p.socket))
	default:
		if !s.stepping {
			s.instant = 0
		}
		p.carry(message)
	}
}

// Watch calls f with each message that passes the port. This is how a root model's output is read.
func (p *Port[T]) Watch(f func(T)) { p.taps = append(p.taps, f) }

// maxBag stops a loop that multiplies its messages before it takes all memory.
const maxBag = 1 << 22

func (p *Port[T]) carry(message T) {
	if b := p.reader; b != nil {
		switch len(p.bag) {
		case 0:
			if len(b.filled) == 0 && !b.due {
				b.simulator.reached = append(b.simulator.reached, b.order)
			}
			b.filled = append(b.filled, p)
		case maxBag:
			b.simulator.fail(fmt.Errorf("%v gets more than the limit of %d messages in a step", &p.socket, maxBag))
			return
		}
		p.bag = append(p.bag, message)
	}
	for _, to := range p.links {
		to.carry(message)
	}
	for _, tap := range p.taps {
		tap(message)
	}
}

func (p *Port[T]) empty() { p.bag = p.bag[:0] }
