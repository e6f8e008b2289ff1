package mote

import (
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
)

// A trace writes events as rows. It numbers the packets of the whole run in the order of their sending.
type trace struct {
	rows    *engine.Rows
	packets int
	latest  map[int]int // the number of each sender's last packet
}

// newTrace returns nil if the table is not logged.
func newTrace(rows *engine.Rows) *trace {
	if rows == nil {
		return nil
	}
	return &trace{rows: rows, latest: map[int]int{}}
}

func (t *trace) add(e Event) {
	row := t.rows.Number(sim.Milliseconds(e.At)).Text(e.Kind).Int(e.Node)
	switch {
	case e.Frame == nil:
		row.Null().Null()
	case e.Kind == engine.EventTransmit:
		if e.Frame.To == Broadcast {
			row.Null()
		} else {
			row.Int(e.Frame.To)
		}
		t.latest[e.Node] = t.packets
		row.Int(t.packets)
		t.packets++
	default:
		row.Int(e.Frame.From).Int(t.latest[e.Frame.From])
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
