package engine

// A Mapper is a Scenario that can be drawn on a map.
type Mapper interface {
	// Layout is the network at the start of a seed's run.
	Layout(seed int64) (*Layout, error)
}

// A Layout is a picture of a network. Lengths are in metres.
type Layout struct {
	Devices []Device `json:"devices"`
	Links   []Link   `json:"links"`
	// Walls are x1, y1, x2, y2.
	Walls [][4]float64 `json:"walls,omitempty"`
}

// A Device is one node on the map.
type Device struct {
	// Node is its number in the nodes and trace tables.
	Node int    `json:"node"`
	Name string `json:"name,omitempty"`
	// Roles are words such as "sink", "relay" or "access_point", the most telling first.
	Roles []string `json:"roles,omitempty"`
	X     float64  `json:"x"`
	Y     float64  `json:"y"`
	Z     float64  `json:"z,omitempty"`
	// Range is how far it is heard in the open, or 0 if that is not known.
	Range float64 `json:"range,omitempty"`
	// Unreachable says that it has no path to where its traffic must go.
	Unreachable bool `json:"unreachable,omitempty"`
	// Route is the x, y corners of its movement.
	Route [][2]float64 `json:"route,omitempty"`
	// Origin is the entry that made it, such as "access_points[1]", or empty if it was placed by a rule.
	Origin string `json:"origin,omitempty"`
}

// A Link joins two devices, named by their Node.
type Link struct {
	From  int  `json:"from"`
	To    int  `json:"to"`
	Wired bool `json:"wired,omitempty"`
	// Quality is the share of frames that arrive.
	Quality float64 `json:"quality"`
}
