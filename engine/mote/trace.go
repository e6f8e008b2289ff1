package mote

import (
	"cmp"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
)

// A trace writes events as rows. A message is one packet over one hop, numbered in the order of sending.
type trace struct {
	rows    *engine.Rows
	packets int
	latest  map[int]int // the number of each sender's last packet
	// With repeats, a frame that was missed does not mean that its packet is lost.
	repeats bool
}

// none stands for a null peer or message.
const none = -1

// newTrace returns nil if the table is not logged.
func newTrace(rows *engine.Rows, repeats bool) *trace {
	if rows == nil {
		return nil
	}
	return &trace{rows: rows, latest: map[int]int{}, repeats: repeats}
}

func (t *trace) add(e Event) {
	f := e.Frame
	switch {
	case f == nil:
		t.row(e, e.Kind, none, none)
	case e.Kind == engine.EventTransmit:
		to := f.To
		if to == Broadcast {
			to = none
		}
		t.row(e, engine.EventGenerate, to, t.packets)
		t.row(e, e.Kind, to, t.packets)
		t.latest[e.Node] = t.packets
		t.packets++
	default:
		message := t.latest[f.From]
		t.row(e, e.Kind, f.From, message)
		if meant := f.To == e.Node || f.To == Broadcast; meant && e.Kind == engine.EventReceive {
			t.row(e, engine.EventDeliver, f.From, message)
		} else if meant && !t.repeats {
			e.Detail = cmp.Or(e.Detail, e.Kind)
			t.row(e, engine.EventLost, f.From, message)
		}
	}
}

func (t *trace) row(e Event, kind string, peer, message int) {
	row := t.rows.Number(sim.Milliseconds(e.At)).Text(kind).Int(e.Node)
	for _, number := range [...]int{peer, message} {
		if number == none {
			row.Null()
		} else {
			row.Int(number)
		}
	}
	if row.Null().Null(); e.Detail != "" {
		row.Text(e.Detail)
	}
	row.End()
}

func (t *trace) move(at devs.Time, node int, to space.Point) {
	if t != nil {
		t.rows.Number(sim.Milliseconds(at)).Text(engine.EventMove).Int(node).Null().Null().Number(to.X).Number(to.Y).End()
	}
}
