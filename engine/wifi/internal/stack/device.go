package stack

// A World is what the devices of one run share.
type World struct {
	Clock
	Seed int64
	// Dropped hears of every message that a module discards.
	Dropped func(node int, msg *Message, cause string)
	// Counts holds what modules have added to metrics of their own.
	Counts map[string]float64
}

// A Device is tiers of modules, built from the bottom. Every module of a tier is a target of every module
// of the tiers next to it, so a layer that is left out leaves no gap.
type Device struct {
	world   *World
	node    int
	modules []*Module
	tier    int
	lower   []*Module
	current []*Module
}

// Device returns a device with no modules yet.
func (w *World) Device(node int) *Device { return &Device{world: w, node: node} }

// Add puts a module in the current tier. Those of the lowest tier are the interfaces, numbered from 0.
func (d *Device) Add(name string, build func(*Module) Protocol) {
	m := &Module{PickAbove: byHeader, PickBelow: byRequest,
		name: name, device: d, clock: &d.world.Clock, tier: d.tier, link: -1, below: d.lower}
	if d.tier == 0 {
		m.link = len(d.current)
	}
	for _, lower := range d.lower {
		lower.above = append(lower.above, m)
	}
	m.protocol = build(m)
	d.modules, d.current = append(d.modules, m), append(d.current, m)
}

// NextTier finishes the current tier, which may be empty.
func (d *Device) NextTier() {
	d.tier++
	if len(d.current) > 0 {
		d.lower, d.current = d.current, nil
	}
}

// Start starts the modules from the top, so that all are ready when an interface raises its first trigger.
func (d *Device) Start() {
	for i := len(d.modules) - 1; i >= 0; i-- {
		d.modules[i].protocol.Start()
	}
}

// Address is the link address of a module that is an interface.
func Address(m *Module) LinkAddress { return AddressOf(m.device.node, m.link) }
