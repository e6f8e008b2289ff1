package explain

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/airsweep/airsweep/engine"
)

// A Journey collects what a trace says about one message.
type Journey struct {
	Message int
	events  []event
}

type event struct {
	time               float64
	name               string
	node, peer, detail any
}

// Add takes a batch of a run's rows.
func (j *Journey) Add(rows *engine.Rows) error {
	if rows.Table.Name != "trace" {
		return nil
	}
	for row := range rows.Len() {
		if rows.Value(row, "message") != j.Message {
			continue
		}
		// A flood has several ignored duplicates for each frame that matters.
		if name, _ := rows.Value(row, "event").(string); name != "ignore" {
			time, _ := rows.Value(row, "time_ms").(float64)
			j.events = append(j.events, event{time, name, rows.Value(row, "node"), rows.Value(row, "peer"), rows.Value(row, "detail")})
		}
	}
	return nil
}

// Found reports whether the trace had the message.
func (j *Journey) Found() bool { return len(j.events) > 0 }

// Write lists the message's events, then how it ended at each destination.
func (j *Journey) Write(w io.Writer) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "Message %d\n  time_ms\tevent\tnode\tpeer\tdetail\n", j.Message)
	start := j.events[0]
	heardFrom := map[any]any{start.node: nil}
	var endings []string
	for _, e := range j.events {
		fmt.Fprintf(out, "  %.3f\t%s\t%s\t%s\t%s\n", e.time, e.name, cell(e.node), cell(e.peer), cell(e.detail))
		switch _, heard := heardFrom[e.node]; {
		case e.name == engine.EventReceive && !heard:
			heardFrom[e.node] = e.peer
		case e.name == engine.EventDeliver:
			endings = append(endings, fmt.Sprintf("Delivered after %s ms: %s", cell(e.time-start.time), path(heardFrom, e.node)))
		case e.name == engine.EventLost:
			endings = append(endings, fmt.Sprintf("Never reached node %s: %s", cell(e.node), cell(e.detail)))
		}
	}
	if len(endings) > 0 {
		fmt.Fprintf(out, "\n%s\n", strings.Join(endings, "\n"))
	}
	return out.Flush()
}

// path follows each node's first reception back to the source.
func path(heardFrom map[any]any, node any) string {
	var hops []string
	for ; node != nil && len(hops) <= len(heardFrom); node = heardFrom[node] {
		hops = append(hops, cell(node))
	}
	slices.Reverse(hops)
	return strings.Join(hops, " > ")
}

// FirstMessage returns the message of the first row that has the event.
func FirstMessage(rows *engine.Rows, event string) (message int, found bool) {
	for row := 0; rows.Table.Name == "trace" && row < rows.Len() && !found; row++ {
		if rows.Value(row, "event") == event {
			message, found = rows.Value(row, "message").(int)
		}
	}
	return message, found
}
