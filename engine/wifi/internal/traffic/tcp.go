package traffic

import (
	"time"

	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

const (
	tcpHeader = 20
	ackDelay  = 200 * time.Millisecond
)

type segmentKind uint8

const (
	syn segmentKind = iota
	synAck
	payload
	acknowledgement
)

// A segment's number counts whole segments. In an acknowledgement it is the next one expected.
type segment struct {
	kind   segmentKind
	number int
}

// A connection is known by the device at its other end, and its flow.
type connection struct{ peer, flow int }

// NewReno returns TCP with a receive window of some segments. Each message from above is one segment.
func NewReno(m *stack.Module, window int) stack.Protocol {
	return &tcp{Plain: stack.Plain{Module: m}, window: window,
		senders: map[connection]*sender{}, receivers: map[connection]*receiver{}}
}

type tcp struct {
	stack.Plain
	window    int
	senders   map[connection]*sender
	receivers map[connection]*receiver
}

func (t *tcp) Down(msg *stack.Message) {
	c := connection{msg.To, msg.Flow}
	s := t.senders[c]
	if s == nil {
		s = newSender(t, c, msg.Size)
		t.senders[c] = s
	}
	s.buffer.Push(msg)
	s.pump()
}

func (t *tcp) Up(msg *stack.Message) {
	seg, ok := stack.Pop[segment](msg)
	if !ok {
		t.Drop(msg, stack.NoProtocol)
		return
	}
	switch c := (connection{msg.From, msg.Flow}); seg.kind {
	case syn:
		if t.receivers[c] == nil {
			r := &receiver{tcp: t, connection: c, early: map[int]*stack.Message{}}
			r.delay = t.Timer(r.acknowledge)
			t.receivers[c] = r
		}
		t.control(c, segment{kind: synAck})
	case synAck:
		t.senders[c].establish()
	case payload:
		t.receivers[c].take(msg, seg.number)
	case acknowledgement:
		t.senders[c].acknowledged(seg.number)
	}
}

func (t *tcp) control(c connection, seg segment) {
	msg := t.Message(c.peer, 0)
	msg.Flow = c.flow
	t.Push(msg, seg, tcpHeader)
	t.SendDown(msg)
}

type receiver struct {
	connection
	tcp   *tcp
	next  int
	early map[int]*stack.Message
	delay *stack.Timer
}

// take delivers in order. It acknowledges every second segment, and at once any that is out of turn or fills
// a gap (RFC 5681, 4.2).
func (r *receiver) take(msg *stack.Message, number int) {
	urgent := number != r.next || len(r.early) > 0 || r.delay.Pending()
	if number >= r.next {
		r.early[number] = msg
	}
	for ready := r.early[r.next]; ready != nil; ready = r.early[r.next] {
		delete(r.early, r.next)
		r.next++
		r.tcp.SendUp(ready)
	}
	if urgent {
		r.acknowledge()
	} else {
		r.delay.Set(ackDelay)
	}
}

func (r *receiver) acknowledge() {
	r.delay.Cancel()
	r.tcp.control(r.connection, segment{acknowledgement, r.next})
}
