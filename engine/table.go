package engine

// A Table holds rows that runs log beside their metrics. Tools know three by name:
//
//   - "nodes" has node, x_m and y_m, and where they apply pdr and energy_mj.
//   - "packets" has a row per message and destination, whose latency_ms is null if it never arrived.
//   - "trace" is made by [TraceTable].
type Table struct {
	Name string `json:"name"`
	// Level is the lowest at which the table is logged.
	Level   Level    `json:"level"`
	Help    string   `json:"help"`
	Columns []Column `json:"columns"`
}

// A Column of a table. Its name ends in its unit.
type Column struct {
	Name string `json:"name"`
	// Kind is KindBool, KindInt, KindNumber or KindText.
	Kind Kind   `json:"kind"`
	Unit string `json:"unit,omitempty"`
	Help string `json:"help"`
}

// The events of a trace that a replay draws. A model may add its own.
const (
	EventMove      = "move"      // the node is at x_m, y_m, and goes straight on to its next move
	EventGenerate  = "generate"  // the node makes a message, for peer if that is set
	EventTransmit  = "transmit"  // the node starts to send
	EventReceive   = "receive"   // the node hears peer
	EventDeliver   = "deliver"   // the message has reached a destination
	EventCollision = "collision" // the node loses a frame from peer to an overlap
	EventDrop      = "drop"      // the node discards or misses a message; detail says why
	EventLost      = "lost"      // the message never reached the node, its destination; detail is the cause
	EventLEDs      = "leds"      // detail is a digit for each LED, such as "101"
	EventHandover  = "handover"  // the node attaches to peer, or to nothing
	EventState     = "state"     // detail is "name=value"
)

// TraceTable declares a trace whose first columns are those that every model shares. Rows are in order of time.
func TraceTable(more ...Column) Table {
	return Table{Name: "trace", Level: LogTrace, Help: "Every event, in order of time", Columns: append([]Column{
		{"time_ms", KindNumber, "ms", "When it happened"},
		{"event", KindText, "", "What happened"},
		{"node", KindInt, "", "Where it happened"},
		{"peer", KindInt, "", "The other node, if any"},
		{"message", KindInt, "", "The message's number within the run, the same on every hop"},
		{"x_m", KindNumber, "m", "The node's position after a move"},
		{"y_m", KindNumber, "m", "The node's position after a move"},
		{"detail", KindText, "", "A cause, a state or printed text"},
	}, more...)}
}

// A PlotKind is a way to draw a model's results.
type PlotKind string

// The kinds of plot.
const (
	// PlotShares stacks Metrics, the parts of one whole, in a bar for each point.
	PlotShares PlotKind = "shares"
	// PlotDots draws column Y of each row of Table as a dot, in a strip for each point.
	PlotDots PlotKind = "dots"
	// PlotScatter draws column Y of Table against column X, for one run of each point.
	PlotScatter PlotKind = "scatter"
)

// A Plot is a figure that a model asks for in reports.
type Plot struct {
	Name    string   `json:"name"`
	Title   string   `json:"title"`
	Kind    PlotKind `json:"kind"`
	Metrics []string `json:"metrics,omitempty"`
	Table   string   `json:"table,omitempty"`
	X       string   `json:"x,omitempty"`
	Y       string   `json:"y,omitempty"`
}
